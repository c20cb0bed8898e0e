package pane

import (
	"fmt"
	"strings"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/icicle"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// The fills of a block, by what lies under it.
var (
	openFill   = theme.Fill(0)
	heavyFill  = theme.Fill(1)
	solvedFill = theme.Fill(2)
	failedFill = theme.Fill(7)
)

// leastHeavy is the size of tree from which the picture points to where most of the work lies.
const leastHeavy = 20

func tallyText(t explore.Tally) string {
	return phrase.Count(t.Nodes, "node") + ", " + phrase.Count(t.Failures, "failure") + ", " +
		phrase.Count(t.Solutions, "solution")
}

// Draw implements workspace.View.
func (v *SearchTree) Draw(width, height int) text.Page {
	// The cursor's node takes two lines and the heavy one a third. The failures take a line, or a table.
	failureRows := 1
	if height >= 30 {
		failureRows = 8
	}
	if room := max(1, height-3-failureRows); v.width != width || v.height != room {
		v.width, v.height, v.picture = width, room, nil
	}
	v.refresh()
	t := v.Theme
	page := text.Page{Title: title("Search tree").Add(theme.Faint, "  "+tallyText(v.tallies[v.Exploration.Root()]))}
	if len(v.zooms) > 1 {
		page.Title = page.Title.Add(theme.Changed, "  zoomed to "+v.shareOfAll(v.top()))
	}
	v.rows.reveal(v.cursorBlock().Row)
	first, end := v.rows.window(icicle.Rows(v.blocks), v.height)
	page.Lines = v.paint(first, end)
	if len(v.tallies) == 1 {
		const hint = "No decisions yet. n searches, and its decisions appear here."
		page.Lines = append(append(page.Lines, nil), paragraph(theme.Faint, hint, width)...)
		return page
	}
	page.Lines = append(page.Lines, make([]text.Line, v.height-len(page.Lines))...)
	page.Lines = append(append(page.Lines, v.describe(v.node())...), v.pointToWork())
	page.Lines = append(page.Lines, v.failures.brief(v.Workspace, width, failureRows)...)
	legend := fmt.Sprintf("width: nodes  %s you are here  %s solution  %c not kept", t.Next, t.Solved, t.Track)
	page.Foot = footnote(v.rows.position(), text.In(theme.Faint, legend))
	return page
}

// paint draws some rows of the picture.
func (v *SearchTree) paint(first, end int) []text.Line {
	owners := make([][]*icicle.Block, end-first)
	for row := range owners {
		owners[row] = make([]*icicle.Block, v.width)
	}
	claim := func(b *icicle.Block) {
		for x := b.Left; x < b.Right && b.Row >= first && b.Row < end; x++ {
			owners[b.Row-first][x] = b
		}
	}
	for i := range v.blocks {
		claim(&v.blocks[i])
	}
	cursor := v.cursorBlock()
	claim(&cursor)
	lines := make([]text.Line, len(owners))
	for row, cells := range owners {
		for left, right := 0, 1; left < len(cells); left, right = right, right+1 {
			for right < len(cells) && cells[right] == cells[left] {
				right++
			}
			lines[row] = append(lines[row], v.paintBlock(cells[left], right-left, cells[left] == &cursor)...)
		}
	}
	return lines
}

func (v *SearchTree) paintBlock(b *icicle.Block, width int, hasCursor bool) text.Line {
	t := v.Theme
	switch {
	case b == nil:
		return text.In(theme.Plain, text.Spaces(width))
	case b.IsDropped:
		return text.In(theme.Faint, strings.Repeat(string(t.Track), width))
	}
	ink, tally, isHeavy := openFill, v.tallies[b.First], b.Last == v.picture.Heavy && v.pointsToWork()
	switch {
	case hasCursor:
		ink = theme.Cursor
	case isHeavy:
		ink = heavyFill
	case tally.Solutions > 0:
		ink = solvedFill
	case tally.Failures > 0:
		ink = failedFill
	}
	label, edge := v.marks(*b, isHeavy), "▏"
	if t.ASCII {
		edge = "|"
	}
	if hasCursor {
		edge = t.Cursor
	}
	if width > 1 || label == "" || hasCursor {
		label = edge + label
	}
	if room := width - text.Width(label); room > 1 {
		label += v.label(*b, room, hasCursor)
	}
	line := text.In(ink, label).Cut(width)
	if width <= 2 {
		line = text.In(ink, string([]rune(label)[:min(width, len([]rune(label)))]))
	}
	return line.Add(ink, text.Spaces(width-line.Width()))
}

// marks returns the glyphs before a block's words, the most telling first.
func (v *SearchTree) marks(b icicle.Block, isHeavy bool) (marks string) {
	t := v.Theme
	if v.here.EndsIn(b) {
		marks += t.Next
	}
	if b.Last.Bookmark() != "" {
		marks += t.Bookmark + " " + b.Last.Bookmark() + " "
	}
	if isHeavy {
		marks += "*"
	}
	if v.tallies[b.First].Solutions > 0 {
		marks += t.Solved
	}
	if b.Last == b.First && b.Last.State() == engine.Failed && b.Right-b.Left > 1 {
		marks += t.Failed
	}
	return marks
}

// label names a block's decisions, as fully as there is room for.
func (v *SearchTree) label(b icicle.Block, room int, hasCursor bool) string {
	brief := func(node *explore.Node) string {
		decision, _, _ := strings.Cut(v.decision(node), ` /\ `)
		return strings.ReplaceAll(decision, " ", "")
	}
	first, run := brief(b.First), b.Last.Depth()-b.First.Depth()+1
	labels := []string{first}
	switch {
	case run > 1 && hasCursor:
		at := v.node().Depth() - b.First.Depth() + 1
		labels = []string{fmt.Sprintf("%s (%d of %d decisions)", brief(v.node()), at, run), brief(v.node())}
	case run > 1:
		labels = []string{
			fmt.Sprintf("%s … %s (%d decisions)", first, brief(b.Last), run),
			fmt.Sprintf("%s +%d", first, run-1), first,
		}
	}
	// The indexes and the value tell a decision from its neighbours better than the array's name does.
	for _, from := range []string{"[", "!<>="} {
		labels = append(labels, first[max(0, strings.IndexAny(first, from)):])
	}
	for _, label := range labels {
		if text.Width(label) <= room {
			return label
		}
	}
	return ""
}

func (v *SearchTree) decision(node *explore.Node) string {
	if node.Parent() == nil {
		return "(start)"
	}
	return v.NodeWords(node)
}

func (v *SearchTree) shareOfAll(node *explore.Node) string {
	return phrase.Percent(v.tallies[node].Nodes, v.tallies[v.Exploration.Root()].Nodes)
}

func (v *SearchTree) describe(node *explore.Node) []text.Line {
	t, tally := v.Theme, v.tallies[node]
	var line text.Line
	if node.Parent() != nil {
		line = line.Add(theme.Faint, fmt.Sprintf("  depth %d", node.Depth()))
	}
	if node.Parent() != nil && node.ByHand() {
		line = line.Add(theme.Faint, ", by hand")
	}
	if node.IsAsserted() {
		line = line.Add(theme.Faint, ", from nogoods")
	}
	switch {
	case node.Nogood() != nil:
		line = line.Add(theme.Bad, "  "+t.Failed+" a nogood failed")
	case node.State() == engine.Failed:
		line = line.Add(theme.Bad, "  "+t.Failed+" failed")
	case node.State() == engine.Solved && v.Model().Plan().Goal != model.Satisfy:
		line = line.Add(theme.Good, fmt.Sprintf("  %s solution, objective %s", t.Solved, v.Words().Value(node.Objective())))
	case node.State() == engine.Solved:
		line = line.Add(theme.Good, "  "+t.Solved+" solution")
	}
	if node.Bookmark() != "" {
		line = line.Add(theme.Changed, "  "+t.Bookmark+" "+node.Bookmark())
	}
	counts := text.In(theme.Plain, " "+tallyText(tally)).Add(theme.Faint, "  "+v.shareOfAll(node)+" of all")
	if len(node.Children()) == 0 && tally.Nodes > 1 {
		counts = counts.Add(theme.Faint, "; n searches it again")
	}
	decision := text.In(theme.Accent, t.Cursor).Add(theme.Strong, v.decision(node))
	return []text.Line{decision.Cut(max(v.width-line.Width(), v.width/3)).Then(line), counts}
}

func (v *SearchTree) pointsToWork() bool {
	return v.tallies[v.top()].Nodes >= leastHeavy && v.picture.Heavy != v.top() && v.tallies[v.top()].Failures > 0
}

func (v *SearchTree) pointToWork() text.Line {
	heavy, all := v.picture.Heavy, v.tallies[v.top()]
	switch {
	case v.pointsToWork():
		return text.In(theme.Changed, "*"+phrase.Percent(v.tallies[heavy].Nodes, all.Nodes)+" of the work is under ").
			Add(theme.Strong, v.decision(heavy)).Add(theme.Faint, fmt.Sprintf(", at depth %d", heavy.Depth()))
	case all.Nodes >= leastHeavy && all.Failures > 0:
		return text.In(theme.Faint, " No one decision has most of the work under it.")
	}
	return nil
}
