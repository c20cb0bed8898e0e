package pane

import (
	"fmt"
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// SearchTree shows the decisions made by hand and by search. Subtrees with only failures start folded.
type SearchTree struct {
	*workspace.Workspace
	list
	toggled map[*explore.Node]bool
	tallies map[*explore.Node]explore.Tally
	shown   []searchRow
	deepest int
	version int
}

type searchRow struct {
	twig
	node   *explore.Node
	folded bool
}

// NewSearchTree returns the view, at the present node.
func NewSearchTree(w *workspace.Workspace) *SearchTree {
	return &SearchTree{Workspace: w, toggled: map[*explore.Node]bool{}, version: -1}
}

// refresh follows the exploration, whenever that has moved.
func (v *SearchTree) refresh() {
	if v.version != v.Version {
		v.version, v.tallies = v.Version, v.Exploration.Root().Tallies()
		v.lay()
		v.moveTo(slices.IndexFunc(v.shown, func(row searchRow) bool { return row.node == v.Exploration.Node() }))
	}
}

func (v *SearchTree) lay() {
	leadsHere := map[*explore.Node]bool{}
	for node := v.Exploration.Node().Parent(); node != nil; node = node.Parent() {
		leadsHere[node] = true
	}
	v.shown, v.deepest = v.shown[:0], 0
	for pending := []searchRow{{twig: twig{parent: -1, isLast: true}, node: v.Exploration.Root()}}; len(pending) > 0; {
		row := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		tally, children := v.tallies[row.node], row.node.Children()
		failed := tally.Solutions == 0 && tally.Failures > 0 && !row.node.ByHand() && !leadsHere[row.node]
		row.folded = len(children) > 0 && failed != v.toggled[row.node]
		v.shown, v.deepest = append(v.shown, row), max(v.deepest, row.depth)
		for i := len(children) - 1; i >= 0 && !row.folded; i-- {
			below := twig{len(v.shown) - 1, row.depth + 1, row.branches + 1, i == len(children)-1}
			if below.isLast {
				below.branches--
			}
			pending = append(pending, searchRow{twig: below, node: children[i]})
		}
	}
	v.rows = len(v.shown)
}

// Key implements workspace.View.
func (v *SearchTree) Key(msg tea.KeyMsg) bool {
	v.refresh()
	switch k, row := v.KeyMap, v.shown[v.cursor]; {
	case key.Matches(msg, k.Enter):
		v.CloseAll()
		v.Jump(row.node)
	case key.Matches(msg, k.Next, k.Best):
		v.SearchFrom(row.node, key.Matches(msg, k.Best))
	case key.Matches(msg, k.Bookmark):
		v.ToggleBookmark(row.node)
	case key.Matches(msg, k.Diff):
		DiffWithBookmark(v.Workspace, row.node)
	case key.Matches(msg, k.SearchTree):
		v.Close()
	case key.Matches(msg, k.Fold), key.Matches(msg, k.Right) && row.folded,
		key.Matches(msg, k.Left) && !row.folded && len(row.node.Children()) > 0:
		v.toggled[row.node] = !v.toggled[row.node]
		v.lay()
	case key.Matches(msg, k.Left):
		v.moveTo(max(row.parent, 0))
	default:
		return v.move(k, msg)
	}
	return true
}

// Click selects a node.
func (v *SearchTree) Click(_, row int) { v.click(row) }

// Keys implements workspace.View.
func (v *SearchTree) Keys() []key.Binding {
	k := v.KeyMap
	return []key.Binding{
		keys.As(k.Enter, "jump"), keys.As(k.Next, "next"), keys.As(k.Best, "best"), k.Fold, k.Bookmark, k.Diff, k.Back,
	}
}

func tallyText(t explore.Tally) string {
	return phrase.Count(t.Nodes, "node") + ", " + phrase.Count(t.Failures, "failure") + ", " +
		phrase.Count(t.Solutions, "solution")
}

// Draw implements workspace.View.
func (v *SearchTree) Draw(width, height int) text.Page {
	v.refresh()
	t := v.Theme
	page := text.Page{Title: title("Search tree").Add(theme.Faint, "  "+tallyText(v.tallies[v.Exploration.Root()]))}
	first, end := v.window(len(v.shown), height)
	drawn := guides(t, first, end, v.deepest, max(2, width/6), func(row int) twig { return v.shown[row].twig })
	for i, row := range v.shown[first:end] {
		here := mark(row.node == v.Exploration.Node(), theme.Accent, t.Next)
		line := v.pointer(t, first+i).Then(here).Add(theme.Faint, " "+drawn[i])
		page.Lines = append(page.Lines, line.Then(v.describe(row)))
	}
	if len(v.shown) == 1 {
		const empty = "No decisions yet. n searches, and its decisions appear here."
		page.Lines = append(append(page.Lines, nil), paragraph(theme.Faint, empty, width)...)
	}
	page.Foot = footnote(v.position(), text.In(theme.Faint, t.Next+" you are here"))
	return page
}

func (v *SearchTree) describe(row searchRow) text.Line {
	t, node, m, tally := v.Theme, row.node, v.Model(), v.tallies[row.node]
	line := text.In(theme.Plain, node.Describe(m))
	switch {
	case node.Parent() == nil:
		line = text.In(theme.Strong, "start")
	case node.ByHand():
		line = text.In(theme.Strong, node.Describe(m)).Add(theme.Faint, "  by hand")
	}
	switch {
	case node.State() == engine.Failed:
		line = line.Add(theme.Bad, "  "+t.Failed+" failed")
	case node.State() == engine.Solved && m.Plan().Goal != model.Satisfy:
		line = line.Add(theme.Good, fmt.Sprintf("  %s solution, objective %d", t.Solved, node.Objective()))
	case node.State() == engine.Solved:
		line = line.Add(theme.Good, "  "+t.Solved+" solution")
	case row.folded:
		line = line.Add(theme.Faint, "  "+t.Folded+" "+tallyText(tally))
	case len(node.Children()) == 0 && tally.Nodes > 1:
		line = line.Add(theme.Faint, "  "+tallyText(tally)+" (not kept; n searches it again)")
	}
	if node.Bookmark() != "" {
		line = line.Add(theme.Changed, "  "+t.Bookmark+" "+node.Bookmark())
	}
	return line
}
