package pane

import (
	"fmt"
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Tree shows the BCC tree with its deltas and visitation numbers.
type Tree struct {
	*workspace.Workspace
	list
	version, serial int
}

// NewTree returns the pane.
func NewTree(w *workspace.Workspace) *Tree { return &Tree{Workspace: w} }

// Focus makes the row under the cursor the selection: its one member, or else the BCC.
func (p *Tree) Focus() {
	tree := p.Tree()
	if tree.Len() == 0 {
		return
	}
	p.cursor = min(p.cursor, tree.Len()-1)
	if node := tree.Node(p.cursor, 1); node.Size == 1 {
		p.Select(node.Members[0])
	} else {
		p.SelectBCC(node.ID)
	}
	p.serial = p.Serial
}

// Key implements workspace.View.
func (p *Tree) Key(msg tea.KeyMsg) bool {
	k, tree := p.KeyMap, p.Tree()
	p.rows = tree.Len()
	if p.rows == 0 {
		return false
	}
	p.cursor = min(p.cursor, p.rows-1)
	switch node := tree.Node(p.cursor, 1); {
	case key.Matches(msg, k.Enter) && p.Selected == workspace.AVariable:
		return false
	case key.Matches(msg, k.Fold, k.Enter):
		p.Fold(node.ID, node.HasChildren && !p.Folded[node.ID])
	case key.Matches(msg, k.Right):
		p.Fold(node.ID, false)
	case key.Matches(msg, k.Left) && node.HasChildren && !p.Folded[node.ID]:
		p.Fold(node.ID, true)
	case key.Matches(msg, k.Left):
		if node.Parent >= 0 {
			p.moveTo(node.Parent)
		}
	case !p.move(k, msg):
		return false
	}
	p.Focus()
	return true
}

// Click selects a row.
func (p *Tree) Click(_, row int) {
	p.click(row)
	p.Focus()
}

// Keys implements workspace.View.
func (p *Tree) Keys() []key.Binding {
	k := p.KeyMap
	return []key.Binding{k.Splitter, k.Structure, k.Fold}
}

// follow brings into view the tour's position, what has just split, and the selection.
func (p *Tree) follow(tree *engine.Tree, next engine.TreeID) {
	p.rows = tree.Len()
	if p.serial != p.Serial {
		row := tree.RowOf(p.BCC)
		if member, ok := p.Member(); ok {
			row = tree.RowOf(tree.Home(member))
		}
		if row >= 0 && p.Selected != workspace.Nothing {
			p.moveTo(row)
		}
	}
	if splits := p.Exploration.Last().Splits; p.version != p.Version && !p.IsIgnoring() {
		p.reveal(tree.RowOf(next))
		if len(splits) > 0 {
			for _, piece := range slices.Backward(splits[len(splits)-1].Pieces) {
				p.reveal(tree.RowOf(piece.ID))
			}
		}
	}
	p.version, p.serial = p.Version, p.Serial
}

// Visitation numbers take a pane of roomForLongNumbers if the tour has longPeriod or more, and one of roomForSums
// beside a BCC that is summed up.
const (
	longPeriod         = 100000
	roomForLongNumbers = 76
	roomForSums        = 56
)

// Draw implements workspace.View.
func (p *Tree) Draw(width, height int) text.Page {
	tree, heap, next := p.Tree(), p.Solver().Heap(1), engine.TreeID(-1)
	if len(heap.Queues) > 0 && p.Solver().State() != engine.Failed && !p.IsIgnoring() {
		next = heap.Queues[0].BCC
	}
	p.follow(tree, next)
	bccs, deepest, _ := tree.Shape()
	page := text.Page{Title: title("BCC tree").Add(theme.Faint, "  "+phrase.Count(int64(bccs), "BCC"))}
	switch {
	case p.IsIgnoring():
		page.Title = page.Title.Add(theme.Changed, ", ignoring "+p.ignoredNames(width-page.Title.Width()-16))
	case !heap.Toured:
		page.Title = page.Title.Add(theme.Faint, ", not being followed")
	case p.HasGlobals():
		page.Title = page.Title.Add(theme.Faint, ", without the globals")
	}
	if tree.Len() == 0 {
		const empty = "Empty: fixed variables and entailed constraints have left the graph."
		page.Lines = paragraph(theme.Faint, empty, width)
		return page
	}
	below := p.remarks(tree, width, height)
	first, end := p.window(tree.Len(), height-len(below))
	nodes := make([]engine.TreeNode, end-first)
	deltaWidth, visitsWidth := 0, 0
	for i := range nodes {
		nodes[i] = tree.Node(first+i, 1+width/2)
		deltaWidth = max(deltaWidth, p.delta(nodes[i]).Width())
		visitsWidth = max(visitsWidth, len(phrase.Numbers(nodes[i].Visits)))
	}
	visitsWidth, legend := min(visitsWidth, width/4), "+delta, visits; "
	// Long numbers would leave no room for the names. The selection's details have them in full.
	if tree.Period() >= longPeriod && width < roomForLongNumbers || p.featured(tree) >= 0 && width < roomForSums {
		visitsWidth, legend = 0, "+delta; "
	}
	treeWidth := width - deltaWidth - visitsWidth - 3
	drawn := guides(p.Theme, first, end, deepest, max(2, (treeWidth-8)/2), func(row int) twig {
		node := tree.Node(row, 0)
		return twig{node.Parent, node.Depth, node.Branches, node.IsLast}
	})
	for i, node := range nodes {
		line := p.marks(tree, node, first+i, next).Add(theme.Faint, drawn[i])
		delta := p.delta(node)
		room := width - delta.Width() - visitsWidth - 3
		line = line.Then(p.members(node, first+i, room-line.Width())).Fit(room).Add(theme.Plain, " ")
		visits := text.In(theme.Plain, phrase.Numbers(node.Visits)).Cut(visitsWidth)
		page.Lines = append(page.Lines, line.Then(delta).Add(theme.Plain, "  ").Then(visits))
	}
	page.Lines = append(append(page.Lines, make([]text.Line, max(0, height-len(below)-len(nodes)))...), below...)
	page.Foot = footnote(p.position(), text.In(theme.Faint, legend+p.Theme.Cut+" cut node"))
	return page
}

func (p *Tree) ignoredNames(width int) string {
	ignored := p.Exploration.Ignored()
	names := make([]string, len(ignored))
	for i, source := range ignored[:min(len(ignored), max(width, 1))] {
		names[i] = p.Words().SourceLabel(source)
	}
	return phrase.ListWithin(names, width)
}

// leastSummedUp is the size of BCC from which its members are counted, and not listed.
const leastSummedUp = 16

// featured returns the row of the BCC to sum up below the tree: the selected one, or else the largest unless it is
// lost among the others. It is negative for none.
func (p *Tree) featured(tree *engine.Tree) int {
	if row := tree.RowOf(p.BCC); p.Selected == workspace.ABCC && row >= 0 && tree.Node(row, 0).Size >= leastSummedUp {
		return row
	}
	if _, _, row := tree.Shape(); row >= 0 && tree.Node(row, 0).Size >= max(leastSummedUp, tree.Len()/50) {
		return row
	}
	return -1
}

// remarks returns what goes below the rows: a large BCC summed up, the hint for a model that is one big BCC, and
// the strip.
func (p *Tree) remarks(tree *engine.Tree, width, height int) (lines []text.Line) {
	row := p.featured(tree)
	if hint := p.hint(tree, row >= 0); hint != "" && height > 5 {
		lines = paragraph(theme.Accent, hint, width)
	}
	if row >= 0 && height > 8 {
		room := max(height*3/5, height-tree.Len()) - len(lines) - 1
		table := censusTable(p.Workspace, tree.Node(row, 0), p.Census(row), width, max(room, 2))
		lines = slices.Concat([]text.Line{nil}, table, lines)
	}
	if p.ShowStrip && height > 3 {
		lines = append(lines, p.strip(tree, width)...)
	}
	return lines
}

// hint is brief where a BCC is summed up above it.
func (p *Tree) hint(tree *engine.Tree, isBrief bool) string {
	_, _, largest := tree.Shape()
	if largest < 0 {
		return ""
	}
	size := tree.Node(largest, 0).Size
	isNearlyAll := len(p.Folded) == 0 && size > 3 && size >= 4*(tree.Len()-1)
	switch {
	case isNearlyAll && isBrief:
		return "Mostly one big BCC. * splits it, M maps it."
	case isBrief:
		return "* seeks a split, and M maps the model."
	case isNearlyAll && tree.Len() == 1:
		return "This model is one big BCC. Press * for the variable that splits it best."
	case isNearlyAll:
		return "Nearly all is one big BCC. Press * for the variable that splits it best."
	}
	return ""
}

func (p *Tree) marks(tree *engine.Tree, node engine.TreeNode, row int, next engine.TreeID) text.Line {
	member, isMember := p.Member()
	holds := isMember && tree.Holds(node.ID, member)
	line := mark(holds, theme.Related, p.Theme.Related)
	if p.Selected == workspace.ABCC && p.BCC == node.ID || holds && node.Size == 1 && row == p.cursor {
		line = text.In(theme.Accent, p.Theme.Cursor)
	}
	return line.Then(mark(node.ID == next, theme.Accent, p.Theme.Next))
}

func (p *Tree) members(node engine.TreeNode, row, width int) text.Line {
	words, ink := p.Words(), theme.Strong
	switch {
	case p.Selected == workspace.ABCC && p.BCC == node.ID:
		ink = theme.Cursor
	case node.IsNew:
		ink = theme.Changed
	}
	line := text.In(ink, node.Label)
	if node.Label == "" {
		line = text.In(ink, p.Theme.Cut)
	}
	if p.Folded[node.ID] && node.HasChildren {
		line = line.Add(theme.Accent, " "+p.Theme.Folded+"folded")
	}
	if node.IsPending {
		line = line.Add(theme.Changed, " (to split)")
	}
	label := line.Add(theme.Plain, " ")
	summedUp := func() text.Line { return label.Then(censusLine(p.Workspace, p.Census(row), width-label.Width())) }
	switch first := node.Members[0]; {
	case node.Size == 1 && isPart(p.Workspace, first):
		return label.Then(constraintLine(p.Workspace, first.Constraint))
	case node.Size > 1 && !isListable(p.Workspace, node):
		return summedUp()
	}
	named, selected := 0, engine.Member{Constraint: -1}
	if member, ok := p.Member(); ok {
		selected = member
	}
	roomForCount := len(fmt.Sprintf(" (%d more)", node.Size))
	fitsWhole := len(node.Members) == node.Size &&
		line.Width()+1+text.Width(words.Members(node.Members, node.Size)) <= width
	for _, member := range node.Members {
		if member.IsVar && words.Folds(member.Var) && node.Size > 1 {
			continue
		}
		name, ink := " "+words.Member(member), theme.Plain
		if member == selected {
			ink = theme.Related
		}
		if node.Size > 1 && !fitsWhole && line.Width()+text.Width(name)+roomForCount > width {
			break
		}
		line, named = line.Add(ink, name), named+1
	}
	switch first := node.Members[0]; {
	case 2*named < node.Size && node.Size > 1:
		return summedUp()
	case named < node.Size:
		line = line.Add(theme.Faint, fmt.Sprintf(" (%d more)", node.Size-named))
	case node.Size == 1 && first.IsVar:
		line = line.Add(theme.Faint, "  "+p.Meaning(first.Var))
	case node.Size == 1 && width > 36:
		line = line.Add(theme.Faint, "  "+p.Formula(first.Constraint))
	}
	return line
}

func (p *Tree) delta(node engine.TreeNode) text.Line {
	delta, old := "+"+phrase.Rounded(node.Delta), "+"+phrase.Rounded(node.OldDelta)
	switch {
	case node.IsNew:
		return text.In(theme.Changed, "new "+delta)
	case old != delta:
		return text.In(theme.Changed, old+p.Theme.Arrow+delta)
	case node.OldDelta != node.Delta:
		return text.In(theme.Changed, "*"+delta)
	}
	return text.In(theme.Faint, delta)
}

// strip draws the tour as two lines, its stops above their numbers. A star marks a stop with work queued.
func (p *Tree) strip(tree *engine.Tree, width int) []text.Line {
	names, numbers := text.In(theme.Faint, " tour"), text.In(theme.Faint, "   at")
	stops := tree.Stops(width / 3)
	if next := slices.IndexFunc(stops, func(s engine.Stop) bool { return s.IsNext }); next > width/12 {
		stops = stops[next-width/12:]
	}
	for _, stop := range stops {
		name, ink := tree.Node(tree.RowOf(stop.ID), 0).Label, theme.Faint
		if name == "" {
			name = p.Theme.Cut
		}
		switch {
		case stop.IsNext:
			name, ink = p.Theme.Next+name, theme.Accent
		case stop.Waiting > 0:
			name, ink = name+"*", theme.Changed
		}
		number := fmt.Sprint(stop.Number)
		cell := 1 + max(text.Width(name), len(number))
		names, numbers = names.Then(text.In(ink, name).Right(cell)), numbers.Then(text.In(ink, number).Right(cell))
	}
	return []text.Line{names, numbers}
}
