package pane

import (
	"fmt"
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/results"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// Draw implements workspace.View.
func (v *Compare) Draw(width, height int) text.Page {
	page := text.Page{Title: v.title(width), Foot: v.verdict()}
	columnWidth := max(1, width/len(v.standings)-2)
	page.Lines = make([]text.Line, max(height, 0))
	for i, s := range v.standings {
		var column []text.Line
		if v.sameTree {
			column = v.schedulerColumn(s, columnWidth, height)
		} else {
			column = v.searchColumn(i, columnWidth, height)
		}
		for y := range page.Lines {
			var cell text.Line
			if y < len(column) {
				cell = column[y]
			}
			page.Lines[y] = page.Lines[y].Add(theme.Plain, " ").Then(cell.Fit(columnWidth)).Add(theme.Plain, " ")
		}
	}
	return page
}

// title names the race and numbers its field, with those that take part in brackets.
func (v *Compare) title(width int) text.Line {
	line := title("Compare").Add(theme.Strong, " "+v.name)
	decisions := 0
	for node := v.Exploration.Node(); node.Parent() != nil; node = node.Parent() {
		if v.sameTree || node.ByHand() {
			decisions++
		}
	}
	if decisions > 0 {
		line = line.Add(theme.Faint, " after "+phrase.Count(int64(decisions), "decision"))
	}
	line = line.Add(theme.Plain, " ")
	// Those that take part head their columns too, so a number is enough for them where room is short.
	isTight := line.Width()+text.Width(strings.Join(v.field, ""))+3*len(v.field)+2*len(v.chosen) > width-4
	for i, label := range v.field {
		switch {
		case !slices.Contains(v.chosen, label):
			line = line.Add(theme.Faint, fmt.Sprintf(" %d %s", i+1, label))
		case isTight:
			line = line.Add(theme.Plain, fmt.Sprintf(" [%d]", i+1))
		default:
			line = line.Add(theme.Plain, fmt.Sprintf(" [%d %s]", i+1, label))
		}
	}
	return line
}

func (v *Compare) verdict() text.Line {
	isOver := v.finished == len(v.standings)
	switch {
	case results.Overflow(v.standings) != nil:
		return text.In(theme.Bad, "a value went beyond 64 bits, so this proves nothing; give the variables bounds")
	case v.sameTree && v.finished > 0 && !v.agree:
		return text.In(theme.Bad, results.Agreement(false, v.finished, len(v.standings)))
	case isOver && !v.sameTree:
		return v.searchVerdict()
	case isOver && results.Status(v.standings[0], v.goal) == results.Unsatisfiable:
		return text.In(theme.Good, v.Theme.Solved+" all agree that there is no solution")
	case isOver:
		agreement := results.Agreement(true, v.finished, v.finished)
		return text.In(theme.Good, v.Theme.Solved+" at the "+v.goal.String()+", "+agreement)
	case v.stop != nil && !v.sameTree:
		return text.In(theme.Accent, "running"+v.leader()+"; esc stops")
	case !v.sameTree && v.goal == explore.ToEnd:
		return text.In(theme.Accent, "paused"+v.leader()+"; N goes on")
	case v.stop != nil:
		return text.In(theme.Accent, "running to the "+v.goal.String()+"; esc stops")
	case !v.sameTree:
		return text.In(theme.Accent, "paused: n races them to a solution, N to the end of the search")
	}
	return text.In(theme.Accent, "paused: s steps them together, p runs to the fixpoint, n to a solution")
}

func figure(name, value string, width int) text.Line {
	return text.In(theme.Faint, name).Then(text.In(theme.Plain, value).Right(width - len(name)))
}

func runsOf(s explore.Standing) float64 { return float64(s.Runs) }

// hasRun is false for a contestant that has only been set up, however long that took.
func hasRun(s explore.Standing) bool { return s.Runs > 0 || s.Nodes > 0 }

func secondsOf(s explore.Standing) float64 {
	if !hasRun(s) {
		return 0
	}
	return s.Time.Seconds()
}

func timeTaken(s explore.Standing) string {
	if !hasRun(s) {
		return "not run"
	}
	return phrase.Duration(s.Time)
}

func (v *Compare) most(measure func(explore.Standing) float64) (most float64) {
	for _, s := range v.standings {
		most = max(most, measure(s))
	}
	return most
}

func (v *Compare) schedulerColumn(s explore.Standing, width, height int) []text.Line {
	status := results.Status(s, v.goal)
	if status == results.Unfinished {
		status = "under way"
	}
	var auto text.Line
	if s.Toured >= 0 && s.Runs > 0 {
		auto = text.In(theme.Changed, results.Choice(s.Toured, s.Runs))
	}
	lines := []text.Line{
		text.In(theme.Strong, s.Scheduler).Add(theme.Faint, "  "+status),
		figure("runs", phrase.Grouped(s.Runs), width),
		v.ratioBar(s, runsOf, width),
		figure("pruned nothing", phrase.Grouped(s.Idle), width),
		figure("time", timeTaken(s), width),
		v.ratioBar(s, secondsOf, width),
		figure("nodes", phrase.Grouped(s.Nodes), width),
	}
	if width < 22 {
		lines[3] = figure("idle", phrase.Grouped(s.Idle), width)
		lines = slices.Replace(lines, 0, 1, text.In(theme.Strong, s.Scheduler), text.In(theme.Faint, status))
	}
	if slices.Contains(v.chosen, "auto") {
		lines = append(lines, auto)
	}
	queueHeight := max(1, min((height-len(lines))/4, shownQueues))
	lines = append(lines, v.queue(s.Heap, queueHeight)...)
	lines = append(lines, text.In(theme.Faint, "who ran when"))
	return append(lines, v.picture(s, width, height-len(lines))...)
}

// ratioBar draws a figure against the largest, followed by the first column's figure over this one.
func (v *Compare) ratioBar(s explore.Standing, measure func(explore.Standing) float64, width int) text.Line {
	var ratio text.Line
	// Figures from different points of the search do not compare.
	if first := v.standings[0]; s.Reached >= v.goal && first.Reached >= v.goal && measure(first) > 0 && measure(s) > 0 {
		ratio = text.In(theme.Strong, results.Ratio(measure(first), measure(s))+"x")
	}
	return text.Bar(v.Theme, theme.Accent, measure(s)/max(v.most(measure), 1e-12), width-7).Then(ratio.Right(7))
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
func (v *Compare) picture(s explore.Standing, width, height int) []text.Line {
	across, down := 2, 4
	if v.Theme.ASCII {
		across, down = 1, 1
	}
	height = min(height, 16, max(4, 2*v.Model().NumConstraints()/down))
	if height < 1 {
		return nil
	}
	dots := s.Timeline.Plot(width*across, height*down, min(int64(v.most(runsOf)), int64(2*width*across)))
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
