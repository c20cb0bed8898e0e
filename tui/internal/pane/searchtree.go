package pane

import (
	"slices"
	"time"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/tui/internal/icicle"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/workspace"
)

// SearchTree shows the decisions made by hand and by search as an icicle: each node above its children, and as
// wide as its share of the nodes.
type SearchTree struct {
	*workspace.Workspace
	version  int
	counted  time.Time
	tallies  map[*explore.Node]explore.Tally
	failures failureSums
	here     icicle.Path
	cursor   icicle.Path
	zooms    []*explore.Node // the top of each picture that was zoomed into, the present one last

	// picture and blocks are nil when they have to be laid out again.
	picture       *icicle.Icicle
	blocks        []icicle.Block
	width, height int  // of the picture
	rows          list // which of its rows are in the window
}

// NewSearchTree returns the view, at the present node.
func NewSearchTree(w *workspace.Workspace) *SearchTree { return &SearchTree{Workspace: w, version: -1} }

func (v *SearchTree) node() *explore.Node { return v.cursor[len(v.cursor)-1] }

func (v *SearchTree) top() *explore.Node { return v.zooms[len(v.zooms)-1] }

// refresh follows the exploration, whenever that has moved, and lays out what has changed.
func (v *SearchTree) refresh() {
	if x := v.Exploration; v.version != v.Version {
		v.version, v.tallies, v.failures = v.Version, x.Root().Tallies(), sumFailures(v.Workspace)
		v.here, v.picture = icicle.PathTo(x.Node()), nil
		v.moveTo(x.Node())
	} else if v.IsSearching() && time.Since(v.counted) > recountEvery {
		v.tallies, v.failures, v.picture = x.Root().Tallies(), sumFailures(v.Workspace), nil
		v.counted = time.Now()
		v.moveTo(v.keptAbove(v.node()))
	}
	if v.picture == nil {
		v.picture, v.blocks = icicle.New(v.Model(), v.top(), v.tallies, v.width, v.height, v.here), nil
	}
	if v.blocks == nil {
		marked := []icicle.Path{v.here, v.cursor}
		for _, node := range v.Exploration.Bookmarks() {
			marked = append(marked, icicle.PathTo(node))
		}
		v.blocks = v.picture.Blocks(marked...)
	}
}

// recountEvery is how often the picture follows a running search. More often, it would not keep still to be read.
const recountEvery = 500 * time.Millisecond

// keptAbove returns a node, or the nearest above it that the search has not thinned out since.
func (v *SearchTree) keptAbove(node *explore.Node) *explore.Node {
	for v.tallies[node].Nodes == 0 {
		node = node.Parent()
	}
	return node
}

// moveTo zooms out as far as it takes to have the node in the picture.
func (v *SearchTree) moveTo(node *explore.Node) {
	v.cursor, v.blocks = icicle.PathTo(node), nil
	if root := v.Exploration.Root(); len(v.zooms) == 0 || v.zooms[0] != root {
		v.zooms, v.picture = []*explore.Node{root}, nil
	}
	for len(v.zooms) > 1 && !v.cursor.Has(v.top()) {
		v.zoomOut()
	}
}

func (v *SearchTree) zoomOut() { v.zooms, v.picture = v.zooms[:len(v.zooms)-1], nil }

func (v *SearchTree) cursorBlock() icicle.Block {
	return v.blocks[max(0, slices.IndexFunc(v.blocks, v.cursor.EndsIn))]
}

// Key implements workspace.View.
func (v *SearchTree) Key(msg tea.KeyMsg) bool {
	v.refresh()
	switch k, node := v.KeyMap, v.node(); {
	case key.Matches(msg, k.Enter):
		v.CloseAll()
		v.Jump(node)
	case key.Matches(msg, k.Next):
		v.SearchFrom(node, workspace.NextSolution)
	case key.Matches(msg, k.Best):
		v.SearchFrom(node, workspace.BestSolution)
	case key.Matches(msg, k.Nogood) && node.State() == engine.Failed:
		v.Jump(node)
		v.WhenIdle(func() { OpenDerivation(v.Workspace) })
	case key.Matches(msg, k.Bookmark):
		v.ToggleBookmark(node)
		v.blocks = nil
	case key.Matches(msg, k.Diff):
		DiffWithBookmark(v.Workspace, node)
	case key.Matches(msg, k.SearchTree):
		v.Close()
	case key.Matches(msg, k.NextPane, k.PreviousPane):
		OpenSlow(v.Workspace, FailuresPage, UsualMeasuring)
	case key.Matches(msg, k.Zoom) && node != v.top():
		v.zooms, v.picture = append(v.zooms, node), nil
	case key.Matches(msg, k.Zoom, k.Back) && len(v.zooms) > 1:
		v.zoomOut()
	case key.Matches(msg, k.Zoom):
	default:
		target, moves := v.target(msg)
		if target != nil {
			v.moveTo(target)
		}
		return moves
	}
	return true
}

// target returns where a key leads, which is nil at an edge, and whether it is a key that moves.
func (v *SearchTree) target(msg tea.KeyMsg) (*explore.Node, bool) {
	switch k, node := v.KeyMap, v.node(); {
	case key.Matches(msg, k.Up):
		return node.Parent(), true
	case key.Matches(msg, k.Down):
		return v.picture.Heaviest(node), true
	case key.Matches(msg, k.PageUp):
		return v.cursorBlock().First.Parent(), true
	case key.Matches(msg, k.PageDown) && node != v.cursorBlock().Last:
		return v.cursorBlock().Last, true
	case key.Matches(msg, k.PageDown):
		return v.picture.Heaviest(node), true
	case key.Matches(msg, k.Left):
		return v.beside(-1), true
	case key.Matches(msg, k.Right):
		return v.beside(1), true
	case key.Matches(msg, k.Top):
		return v.Exploration.Root(), true
	case key.Matches(msg, k.Bottom):
		return v.Exploration.Node(), true
	case key.Matches(msg, k.Splitter):
		return v.picture.Heavy, true
	}
	return nil, false
}

// beside returns the next sibling on one side, or else the nearest block on that side in the row.
func (v *SearchTree) beside(side int) (nearest *explore.Node) {
	if node := v.node(); node != v.top() {
		siblings := node.Parent().Children()
		if i := slices.Index(siblings, node) + side; i >= 0 && i < len(siblings) {
			return siblings[i]
		}
	}
	from, least := v.cursorBlock(), v.width+1
	for _, b := range v.blocks {
		distance := (b.Left - from.Left) * side
		if b.Row == from.Row && !b.IsDropped && distance > 0 && distance < least {
			nearest, least = b.First, distance
		}
	}
	return nearest
}

// Click selects a node.
func (v *SearchTree) Click(column, row int) {
	v.refresh()
	for _, b := range slices.Backward(v.blocks) {
		if row < v.rows.height && b.Row == v.rows.top+row && b.Left <= column && column < b.Right {
			v.moveTo(b.First)
			return
		}
	}
}

// Keys implements workspace.View.
func (v *SearchTree) Keys() []key.Binding {
	k := v.KeyMap
	back := k.Back
	if len(v.zooms) > 1 {
		back = keys.As(k.Back, "zoom out")
	}
	if len(v.cursor) > 0 && v.node().State() == engine.Failed {
		return []key.Binding{keys.As(k.Enter, "jump"), k.Nogood, keys.As(k.NextPane, "failures"), back, k.Bookmark, k.Diff}
	}
	return []key.Binding{
		keys.As(k.Enter, "jump"), keys.As(k.Zoom, "zoom in"), keys.As(k.Splitter, "most work"), keys.As(k.NextPane, "failures"),
		keys.As(k.Next, "search"), back, k.Bookmark, k.Diff, keys.As(k.Best, "best"),
	}
}
