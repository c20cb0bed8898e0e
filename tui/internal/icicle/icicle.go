// Package icicle lays out a search tree of any size in a fixed number of cells.
//
// A node lies above its children, and its width is its share of the nodes. Where the tree is deeper than the
// picture, a run of decisions that each keep nearly all of the width becomes one block, and whatever branches
// off the run hangs from that block. A node may have any number of children.
package icicle

import (
	"math"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
)

// Block is a node, or a run of nodes from First down to Last.
type Block struct {
	First, Last *explore.Node
	Row         int
	Left, Right int // its cells are Left..Right-1
	// IsDropped says that it stands for the nodes below Last of which only counts are kept.
	IsDropped bool
}

// Path is the nodes from the root down to one, by depth.
type Path []*explore.Node

// PathTo returns the path that ends at a node.
func PathTo(node *explore.Node) Path {
	path := make(Path, node.Depth()+1)
	for ; node != nil; node = node.Parent() {
		path[node.Depth()] = node
	}
	return path
}

// Has reports whether a node is on the path.
func (p Path) Has(node *explore.Node) bool { return node.Depth() < len(p) && p[node.Depth()] == node }

// EndsIn reports whether the path's last node is one of a block's.
func (p Path) EndsIn(b Block) bool {
	end := p[len(p)-1]
	if b.IsDropped || !p.Has(b.First) || end.Depth() > b.Last.Depth() {
		return false
	}
	node := b.Last
	for node.Depth() > end.Depth() {
		node = node.Parent()
	}
	return node == end
}

// Tallies is what explore.Node.Tallies returns.
type Tallies = map[*explore.Node]explore.Tally

// Icicle is the subtree under Top, fitted to a size.
type Icicle struct {
	Top *explore.Node
	// Heavy is the deepest decision with more than half of the nodes under it. It is Top if there is none.
	Heavy *explore.Node

	tallies Tallies
	width   int
	// keeps is the share of a block's nodes that a child must keep to join the block.
	keeps float64
}

// never is a share that no child keeps.
const never = 2

// New makes blocks no longer than they must be for the picture to fit that height, as far as it can.
func New(m *model.Model, top *explore.Node, tallies Tallies, width, height int, marked ...Path) *Icicle {
	c := &Icicle{Top: top, Heavy: top, tallies: tallies, width: max(width, 1)}
	for next := c.Heaviest(top); next != nil && 2*tallies[next].Nodes > tallies[top].Nodes; next = c.Heaviest(next) {
		if commits(m, next) {
			c.Heavy = next
		}
	}
	for _, c.keeps = range []float64{never, 0.97, 0.9, 0.8, 0.7, 0.6} {
		if Rows(c.Blocks(marked...)) <= height {
			break
		}
	}
	return c
}

// commits is false for a node that only goes on to a variable's other values. Most of the work lies under a chain
// of those, and the cause under none of them.
func commits(m *model.Model, node *explore.Node) bool {
	d := node.Decisions()[0]
	return node.ByHand() || d.Relation != engine.NotEqual || int(d.Var) >= m.NumVars() || m.Domain(d.Var).Size() <= 2
}

// Rows counts the rows that some blocks take.
func Rows(blocks []Block) (rows int) {
	for _, b := range blocks {
		rows = max(rows, b.Row+1)
	}
	return rows
}

// Heaviest returns the child with most nodes under it, or nil.
func (c *Icicle) Heaviest(node *explore.Node) (heaviest *explore.Node) {
	for _, child := range node.Children() {
		if heaviest == nil || c.tallies[child].Nodes > c.tallies[heaviest].Nodes {
			heaviest = child
		}
	}
	return heaviest
}

// Dropped counts the nodes below one of which only counts are kept, not those below a child that is kept.
func (c *Icicle) Dropped(node *explore.Node) int64 {
	dropped := c.tallies[node].Nodes - 1
	for _, child := range node.Children() {
		dropped -= c.tallies[child].Nodes
	}
	return dropped
}

// place is a node and its exact stretch of the width.
type place struct {
	node        *explore.Node
	left, right float64
	row         int
}

// Blocks lists the blocks that are at least a cell wide, and then in one cell each the thinner ones on the marked
// paths. Later ones are to be drawn over earlier ones.
func (c *Icicle) Blocks(marked ...Path) []Block {
	l := layout{Icicle: c, marked: marked}
	for l.pending = []place{{node: c.Top, right: float64(c.width)}}; len(l.pending) > 0; {
		last := len(l.pending) - 1
		at := l.pending[last]
		l.pending = l.pending[:last]
		l.lay(at)
	}
	return append(l.wide, l.thin...)
}

type layout struct {
	*Icicle
	marked     []Path
	pending    []place
	wide, thin []Block
}

func (at place) cells() (left, right int) { return int(math.Round(at.left)), int(math.Round(at.right)) }

func (at place) isThin() bool {
	left, right := at.cells()
	return left == right
}

func (l *layout) isMarked(node *explore.Node) bool {
	for _, path := range l.marked {
		if path.Has(node) {
			return true
		}
	}
	return false
}

// endsRun is true of the nodes that a person would look for.
func (l *layout) endsRun(node *explore.Node) bool {
	return node == l.Heavy || node.ByHand() || node.Bookmark() != ""
}

func (l *layout) lay(first place) {
	b := Block{First: first.node, Row: first.row}
	b.Left, b.Right = first.cells()
	for at, more := first, true; more; {
		b.Last = at.node
		at, more = l.branch(first, at)
	}
	if !first.isThin() {
		l.wide = append(l.wide, b)
		return
	}
	b.Left = min(int(first.left), l.width-1)
	b.Right = b.Left + 1
	l.thin = append(l.thin, b)
}

// branch shares a node's stretch among its children. It returns the one that joins the block, if any does.
func (l *layout) branch(first, at place) (next place, joins bool) {
	below := l.tallies[at.node].Nodes - 1
	if below == 0 {
		return next, false
	}
	child, unit := place{left: at.left, right: at.left, row: first.row + 1}, (at.right-at.left)/float64(below)
	least := l.keeps * (first.right - first.left)
	for _, node := range at.node.Children() {
		child.node, child.left, child.right = node, child.right, child.right+unit*float64(l.tallies[node].Nodes)
		shows := !child.isThin() || l.isMarked(node)
		// A block of one cell has no shape to show.
		fits := child.right-child.left >= least || l.keeps != never && first.right-first.left < 1.5
		switch {
		case shows && fits && !joins && !l.endsRun(at.node) && !node.ByHand():
			next, joins = child, true
		case shows:
			l.pending = append(l.pending, child)
		}
	}
	if rest := (place{left: child.right, right: at.right}); !rest.isThin() && l.Dropped(at.node) > 0 {
		left, right := rest.cells()
		l.wide = append(l.wide, Block{at.node, at.node, first.row + 1, left, right, true})
	}
	return next, joins
}
