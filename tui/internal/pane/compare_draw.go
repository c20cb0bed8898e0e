package pane

import (
	"fmt"
	"slices"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/results"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// Draw implements workspace.View.
func (v *Compare) Draw(width, height int) text.Page {
	page := text.Page{Title: title("Compare").Add(theme.Faint, "  "+phrase.Count(int64(v.decisions), "decision")+" ")}
	for i, name := range engine.Schedulers() {
		if slices.Contains(v.schedulers, name) {
			page.Title = page.Title.Add(theme.Plain, fmt.Sprintf(" [%d %s]", i+1, name))
		} else {
			page.Title = page.Title.Add(theme.Faint, fmt.Sprintf(" %d %s", i+1, name))
		}
	}
	columnWidth := max(1, width/len(v.standings)-2)
	page.Lines = make([]text.Line, max(height, 0))
	for _, s := range v.standings {
		column := v.column(s, columnWidth, height)
		for y := range page.Lines {
			var cell text.Line
			if y < len(column) {
				cell = column[y]
			}
			page.Lines[y] = page.Lines[y].Add(theme.Plain, " ").Then(cell.Fit(columnWidth)).Add(theme.Plain, " ")
		}
	}
	switch {
	case results.Overflow(v.standings) != nil:
		page.Foot = text.In(theme.Bad, "a value went beyond 64 bits, so this proves nothing; give the variables bounds")
	case v.finished > 0 && !v.agree:
		page.Foot = text.In(theme.Bad, results.Agreement(false, v.finished, len(v.standings)))
	case v.finished == len(v.standings) && results.Status(v.standings[0], v.goal) == results.Unsatisfiable:
		page.Foot = text.In(theme.Good, v.Theme.Solved+" all agree that there is no solution")
	case v.finished == len(v.standings):
		agreement := results.Agreement(true, v.finished, v.finished)
		page.Foot = text.In(theme.Good, v.Theme.Solved+" at the "+v.goal.String()+", "+agreement)
	case v.stop != nil:
		page.Foot = text.In(theme.Accent, "running to the "+v.goal.String()+"; esc stops")
	default:
		page.Foot = text.In(theme.Accent, "paused: s steps them together, p runs to the fixpoint, n to a solution")
	}
	return page
}

func (v *Compare) column(s explore.Standing, width, height int) []text.Line {
	var mostRuns int64
	var longest float64
	for _, other := range v.standings {
		mostRuns, longest = max(mostRuns, other.Runs), max(longest, other.Time.Seconds())
	}
	figure := func(name, value string) text.Line {
		return text.In(theme.Faint, name).Then(text.In(theme.Plain, value).Right(width - len(name)))
	}
	status := results.Status(s, v.goal)
	if status == results.Unfinished {
		status = "under way"
	}
	first, auto := v.standings[0], text.Line{}
	// Figures from different points of the search do not compare.
	if s.Reached < v.goal || first.Reached < v.goal {
		first = explore.Standing{}
	}
	if s.Toured >= 0 && s.Runs > 0 {
		auto = text.In(theme.Changed, results.Choice(s.Toured, s.Runs))
	}
	lines := []text.Line{
		text.In(theme.Strong, s.Scheduler).Add(theme.Faint, "  "+status),
		figure("runs", phrase.Grouped(s.Runs)),
		v.ratioBar(float64(s.Runs), float64(mostRuns), float64(first.Runs), width),
		figure("pruned nothing", phrase.Grouped(s.Idle)),
		figure("time", phrase.Duration(s.Time)),
		v.ratioBar(s.Time.Seconds(), longest, first.Time.Seconds(), width),
		figure("nodes", phrase.Grouped(s.Nodes)),
	}
	if width < 22 {
		lines[3] = figure("idle", phrase.Grouped(s.Idle))
		lines = slices.Replace(lines, 0, 1, text.In(theme.Strong, s.Scheduler), text.In(theme.Faint, status))
	}
	if slices.Contains(v.schedulers, "auto") {
		lines = append(lines, auto)
	}
	queueHeight := max(1, min((height-len(lines))/4, shownQueues))
	lines = append(lines, v.queue(s.Heap, queueHeight)...)
	lines = append(lines, text.In(theme.Faint, "who ran when"))
	return append(lines, v.picture(s, mostRuns, width, height-len(lines))...)
}

// ratioBar draws a figure against the largest, followed by the first column's figure over this one.
func (v *Compare) ratioBar(value, largest, first float64, width int) text.Line {
	var ratio text.Line
	if first > 0 && value > 0 {
		ratio = text.In(theme.Strong, results.Ratio(first, value)+"x")
	}
	return text.Bar(v.Theme, theme.Accent, value/max(largest, 1e-12), width-7).Then(ratio.Right(7))
}

func (v *Compare) queue(heap engine.Heap, height int) []text.Line {
	lines, words := make([]text.Line, height), v.Words()
	lines[0] = text.In(theme.Faint, "queue: empty")
	for i, row := range heapRows(heap, 0) {
		if i == height {
			break
		}
		lines[i] = mark(i == 0, theme.Accent, v.Theme.Next).Add(theme.Faint, row.heading)
		for _, id := range row.constraints {
			lines[i] = lines[i].Add(theme.Plain, " "+words.Constraint(id))
		}
	}
	return lines
}

// picture plots constraints from top to bottom against runs from left to right. Braille gives a cell eight
// dots. The columns share a time scale for as long as the longest has a dot for each run.
func (v *Compare) picture(s explore.Standing, mostRuns int64, width, height int) []text.Line {
	across, down := 2, 4
	if v.Theme.ASCII {
		across, down = 1, 1
	}
	height = min(height, 16, max(4, 2*v.constraints/down))
	if height < 1 {
		return nil
	}
	dots := s.Timeline.Plot(width*across, height*down, min(mostRuns, int64(2*width*across)))
	lines := make([]text.Line, height)
	for y := range lines {
		cells := make([]rune, width)
		for x := range cells {
			for i := range across * down {
				if dots[y*down+i/across][x*across+i%across] {
					cells[x] |= [...]rune{0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80}[i]
				}
			}
			switch {
			case cells[x] == 0:
				cells[x] = ' '
			case v.Theme.ASCII:
				cells[x] = '#'
			default:
				cells[x] += '\u2800'
			}
		}
		lines[y] = text.In(theme.Accent, string(cells))
	}
	return lines
}
