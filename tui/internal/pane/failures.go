package pane

import (
	"cmp"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// failureSums is the failures of the latest search. Its lists have the most first.
type failureSums struct {
	total int64
	// sides has the sums by variable, and those by source constraint.
	sides  [2][]failureSum
	arrays []failureSum
}

// failureSum is the failures of a group, and the member of it with most. That is a constraint of -1 for the
// failures that no constraint of the model found, unless it is byNogoods.
type failureSum struct {
	engine.Member
	count, most int64
}

const byNogoods = -2

var failureHeadings = [2]string{"after a decision on", "found by"}

func sumFailures(w *workspace.Workspace) failureSums {
	failures, m, homes := w.Exploration.Failures(), w.Model(), w.Homes()
	vars, arrays, sources := failureGroups{}, failureGroups{}, failureGroups{}
	for v, count := range failures.ByVar {
		vars.add(int32(v), engine.Member{IsVar: true, Var: v}, count)
		arrays.add(homes[v], engine.Member{IsVar: true, Var: v}, count)
	}
	others := failures.Total - failures.ByNogoods
	if failures.ByNogoods > 0 {
		sources.add(byNogoods, engine.Member{Constraint: byNogoods}, failures.ByNogoods)
	}
	for id, count := range failures.ByConstraint {
		sources.add(int32(m.SourceOf(id)), engine.Member{Constraint: id}, count)
		others -= count
	}
	if others > 0 {
		sources.add(-1, engine.Member{Constraint: -1}, others)
	}
	return failureSums{failures.Total, [2][]failureSum{vars.sorted(), sources.sorted()}, arrays.sorted()}
}

type failureGroups map[int32]failureSum

func compareMembers(a, b engine.Member) int {
	return cmp.Or(cmp.Compare(a.Var, b.Var), cmp.Compare(a.Constraint, b.Constraint))
}

func (g failureGroups) add(group int32, member engine.Member, count int64) {
	sum := g[group]
	if count > sum.most || count == sum.most && compareMembers(member, sum.Member) < 0 {
		sum.Member, sum.most = member, count
	}
	sum.count += count
	g[group] = sum
}

func (g failureGroups) sorted() (sums []failureSum) {
	for _, sum := range g {
		sums = append(sums, sum)
	}
	slices.SortFunc(sums, func(a, b failureSum) int {
		return cmp.Or(cmp.Compare(b.count, a.count), compareMembers(a.Member, b.Member))
	})
	return sums
}

func (s failureSum) name(w *workspace.Workspace) text.Line {
	switch m := w.Model(); {
	case s.IsVar:
		return text.In(theme.Plain, w.Words().Var(s.Var)).Add(theme.Faint, " "+w.Meaning(s.Var))
	case s.Constraint >= 0:
		return sourceLine(w, m.SourceOf(s.Constraint))
	case s.Constraint == byNogoods:
		return text.In(theme.Plain, "nogoods").Add(theme.Faint, " that it had learned")
	case m.Plan().Goal != model.Satisfy:
		return text.In(theme.Plain, "the objective's bound").Add(theme.Faint, " or the search itself")
	}
	return text.In(theme.Plain, "the search itself")
}

// sourceLine names a source constraint, and follows that with its gist.
func sourceLine(w *workspace.Workspace, source model.SourceID) text.Line {
	return text.In(theme.Plain, w.Words().Label(source)).Add(theme.Faint, "  "+w.Words().Gist(source))
}

// brief gives the first of each side in one line, or in a table if there is more room.
func (s failureSums) brief(w *workspace.Workspace, width, height int) []text.Line {
	if len(s.sides[0]) == 0 {
		return nil
	}
	if height > 2 {
		return append([]text.Line{nil}, s.table(w, width, height-1, [2]*list{{}, {}}, -1)...)
	}
	line := text.In(theme.Faint, " Failures:")
	for side, sums := range s.sides {
		share := " " + phrase.Percent(sums[0].count, s.total) + " " + []string{"after ", "by "}[side]
		line = line.Add(theme.Faint, []string{"", ","}[side]+share).Then(sums[0].name(w)[:1].Cut(width / 3))
	}
	return []text.Line{line}
}

// table draws the two sides next to each other, with a cursor on one of them unless that is negative.
func (s failureSums) table(w *workspace.Workspace, width, height int, lists [2]*list, active int) []text.Line {
	lines, number := make([]text.Line, max(height, 1)), len(phrase.Grouped(s.total))+1
	for side, sums := range s.sides {
		column := []int{width * 9 / 20, width - width*9/20}[side]
		barWidth := column / 7
		nameWidth := column - number - barWidth - 8
		cells := []text.Line{text.In(theme.Faint, " failures "+failureHeadings[side])}
		first, end := lists[side].window(len(sums), height-1)
		for row := first; row < end; row++ {
			sum := sums[row]
			cell := mark(side == active && row == lists[side].cursor, theme.Accent, w.Theme.Cursor).
				Then(sum.name(w).Fit(nameWidth)).Then(text.In(theme.Plain, phrase.Grouped(sum.count)).Right(number))
			cells = append(cells, cell.Then(shareCell(w.Theme, theme.Bad, sum.count, s.total, barWidth)))
		}
		cells = append(cells, make([]text.Line, len(lines))...)
		for y := range lines {
			lines[y] = lines[y].Then(cells[y].Fit(column))
		}
	}
	return lines
}

// shareCell writes a percentage in six cells, and then a bar that stays empty for less than half a cell.
func shareCell(t *theme.Theme, ink theme.Ink, part, whole int64, barWidth int) text.Line {
	share := float64(part) / float64(max(whole, 1))
	if share*float64(barWidth) < 0.5 {
		share = 0
	}
	percent := text.In(theme.Plain, phrase.Percent(part, whole)+" ").Right(6)
	return percent.Then(text.Bar(t, ink, share, barWidth))
}

// Failures is the page of Slow that sums the failures of the latest search by variable and by source constraint.
type Failures struct {
	*workspace.Workspace
	sums         failureSums
	lists        [2]*list
	side         int
	above, width int
}

func newFailures(w *workspace.Workspace) *Failures {
	sums := sumFailures(w)
	v := &Failures{Workspace: w, sums: sums, lists: [2]*list{{rows: len(sums.sides[0])}, {rows: len(sums.sides[1])}}}
	v.selectCursor()
	return v
}

func (v *Failures) selectCursor() {
	if sums, row := v.sums.sides[v.side], v.lists[v.side].cursor; row < len(sums) && sums[row].Constraint >= 0 {
		v.Select(sums[row].Member)
	}
}

// Key implements workspace.View.
func (v *Failures) Key(msg tea.KeyMsg) bool {
	switch k := v.KeyMap; {
	case key.Matches(msg, k.Left, k.Right):
		v.side = 1 - v.side
	case key.Matches(msg, k.Enter) && v.side == 0:
		v.CloseAll()
	case key.Matches(msg, k.Enter):
		v.Command("source")
	case !v.lists[v.side].move(k, msg):
		return false
	}
	v.selectCursor()
	return true
}

// Click selects a row.
func (v *Failures) Click(column, row int) {
	v.side = min(1, column/max(1, v.width*9/20))
	v.lists[v.side].click(row - v.above)
	v.selectCursor()
}

// Keys implements workspace.View.
func (v *Failures) Keys() []key.Binding {
	k := v.KeyMap
	return []key.Binding{keys.As(k.Sideways, "other side"), keys.As(k.Enter, []string{"select", "source"}[v.side])}
}

// mostFailureArrays is how many arrays the summary names.
const mostFailureArrays = 6

// Draw implements workspace.View.
func (v *Failures) Draw(width, height int) text.Page {
	count := phrase.Grouped(v.sums.total) + " in the latest search"
	page := text.Page{Title: text.In(theme.Faint, count)}
	if v.sums.total == 0 {
		page.Lines = paragraph(theme.Faint, "None yet. n searches, and its failures are summed here.", width)
		return page
	}
	var arrays []string
	for _, sum := range v.sums.arrays[:min(len(v.sums.arrays), mostFailureArrays)] {
		arrays = append(arrays, v.ArrayName(sum.Var)+" "+phrase.Percent(sum.count, v.sums.total))
	}
	if len(arrays) > 0 {
		page.Lines = append(paragraph(theme.Plain, "By array: "+strings.Join(arrays, ", "), width), nil)
	}
	v.above, v.width = len(page.Lines)+1, width
	page.Lines = append(page.Lines, v.sums.table(v.Workspace, width, height-len(page.Lines), v.lists, v.side)...)
	page.Foot = v.lists[v.side].position()
	return page
}
