package engine

import (
	"slices"
	"strconv"

	"fdtui/engine/internal/bcc"
	"fdtui/engine/internal/schedule"
	"fdtui/model"
)

// TreeID identifies a node of the BCC tree. It is negative for none.
type TreeID int32

// Member is a node of the constraint graph: a variable, or else a constraint.
type Member struct {
	IsVar      bool
	Var        model.Var
	Constraint model.ConstraintID
}

// Name returns the member's name in the model.
func (m Member) Name(in *model.Model) string {
	if m.IsVar {
		return in.VarName(m.Var)
	}
	return in.ConstraintName(m.Constraint)
}

// TreeNode is a BCC or a cut node, as one row of a Tree.
type TreeNode struct {
	ID      TreeID
	Label   string // "b3"; empty for a cut node
	Members []Member
	Size    int     // the count of all members, where Members holds only the first
	Visits  []int64 // its visitation numbers
	Degree  int     // the count of all visits, where Visits holds only the first
	// Delta is how long the tour spends in its subtree, and OldDelta the same at TreeOptions.Since.
	Delta, OldDelta int64
	IsNew           bool // it was not there at TreeOptions.Since
	IsPending       bool // it has lost members, and bcc-dynamic has put off splitting it

	Parent int // the row of its parent, or -1 at the root of a tree
	Depth  int
	// Branches counts the ancestors, itself included, that have a later sibling. Indenting by it keeps a
	// long path in one column.
	Branches            int
	IsLast, HasChildren bool
}

// TreeMark is a moment in the life of a solver's tree. The zero value is the present.
type TreeMark struct{ changes int }

// TreeOptions say how to list a tree.
type TreeOptions struct {
	Folded map[TreeID]bool // nodes whose subtrees are left out
	Since  TreeMark        // the moment to compare with
	// Ignored lists constraints to leave out of the graph. The tree is then not the one that any tour follows,
	// and has identities and labels of its own.
	Ignored []model.ConstraintID
}

// Tree is a solver's BCC tree as rows, each tree of the forest in the order of its tour. Under a scheduler
// that follows no tour, it is the tree that bcc would follow. It is good until the solver next changes or
// is asked for its tree again.
type Tree struct {
	graph   *schedule.Graph
	tree    *bcc.Tree
	tour    *schedule.Tour
	outline *bcc.Outline
	past    bcc.Past
}

type treeCache struct {
	reference *bcc.Tree
	outline   bcc.Outline
	// ignoring is the tree without the constraints that are ignored.
	ignoring *bcc.Tree
	ignored  []model.ConstraintID
}

func (s *Solver) graph() *schedule.Graph {
	return &schedule.Graph{Model: s.core.Model, Store: s.core.Store}
}

func (s *Solver) currentTree() *bcc.Tree {
	if !s.core.HasFailed() {
		s.core.Scheduler.Absorb()
	}
	if tour := s.core.Scheduler.Tour(); tour != nil {
		return tour.Tree()
	}
	if s.trees.reference == nil {
		s.trees.reference = s.declaredTree(nil, bcc.Dense)
	}
	return s.trees.reference
}

// declaredTree builds the tree of the model as it is before any propagation, without some constraints.
func (s *Solver) declaredTree(ignored []model.ConstraintID, spacing bcc.Spacing) *bcc.Tree {
	g := s.graph()
	isOut := make([]bool, g.Model.NumConstraints())
	for _, id := range slices.Concat(s.off, ignored) {
		if id >= 0 && int(id) < len(isOut) {
			isOut[id] = true
		}
	}
	return g.NewTree(func(n bcc.Node) bool {
		if v, ok := g.Var(n); ok {
			return g.Model.Bounds(v).Min != g.Model.Bounds(v).Max
		}
		return !isOut[n] && !g.Store.IsLowPriority(model.ConstraintID(n))
	}, spacing)
}

// treeIgnoring returns the tree without some constraints, split as far as the solver's own would be. It splits
// one tree again and again, so that the BCCs that a step does not touch keep their identities.
func (s *Solver) treeIgnoring(ignored []model.ConstraintID) *bcc.Tree {
	cache, spacing := &s.trees, bcc.Dense
	if s.Splits() {
		spacing = bcc.BySize
	}
	if cache.ignoring == nil || !slices.Equal(cache.ignored, ignored) {
		cache.ignoring, cache.ignored = s.declaredTree(ignored, spacing), slices.Clone(ignored)
	}
	tree, g := cache.ignoring, s.graph()
	if s.Splits() {
		tree.Undo(bcc.Mark{})
		for n := range g.VarNode(model.Var(g.Model.NumVars())) {
			if !g.Alive(n) {
				tree.Lose(n)
			}
		}
		for tree.HasPending() {
			tree.SplitNext()
		}
	}
	return tree
}

// unlistedTree is a Tree without its rows.
func (s *Solver) unlistedTree() *Tree {
	return &Tree{graph: s.graph(), tree: s.currentTree(), tour: s.core.Scheduler.Tour(), outline: &s.trees.outline}
}

// MarkTree returns the present moment, for a later Tree to compare with.
func (s *Solver) MarkTree() TreeMark { return TreeMark{s.currentTree().Mark().Changes + 1} }

// Tree lists the BCC tree.
func (s *Solver) Tree(options TreeOptions) *Tree {
	t := s.unlistedTree()
	if len(options.Ignored) > 0 {
		t.tree, t.tour, options.Since = s.treeIgnoring(options.Ignored), nil, TreeMark{}
	}
	since := t.tree.Mark()
	if options.Since.changes > 0 {
		since.Changes = options.Since.changes - 1
	}
	t.past = t.tree.Since(since)
	shown := func(bcc.Node) bool { return true }
	if s.Splits() {
		shown = t.graph.Matters
	}
	var folded func(bcc.ID) bool
	if len(options.Folded) > 0 {
		folded = func(id bcc.ID) bool { return options.Folded[TreeID(id)] }
	}
	t.tree.Outline(t.outline, shown, folded)
	return t
}

// Len counts the rows.
func (t *Tree) Len() int { return len(t.outline.Rows) }

// Period returns the length of the tour: the paper's M.
func (t *Tree) Period() int64 { return t.tree.Shown(t.tree.Period()) }

// Shape returns the number of BCCs, the depth of the deepest row, and the row of the largest BCC or -1.
func (t *Tree) Shape() (bccs, deepest, largest int) {
	return t.outline.BCCs, t.outline.Deepest, t.outline.RowOf(t.outline.Largest)
}

// RowOf returns the row of a tree node, or -1 if it has none.
func (t *Tree) RowOf(id TreeID) int { return t.outline.RowOf(bcc.ID(id)) }

// Node returns a row, with at most limit members and visits.
func (t *Tree) Node(index, limit int) TreeNode {
	row, tree := t.outline.Rows[index], t.tree
	node := TreeNode{
		ID: TreeID(row.ID), Label: labelOf(tree, row.ID),
		Members: membersOf(t.graph, tree.Members(row.ID), limit), Size: len(tree.Members(row.ID)),
		Delta: tree.Shown(tree.Delta(row.ID)), IsPending: tree.IsPending(row.ID),
		Parent: int(row.Parent), Depth: int(row.Depth), Branches: int(row.Branches),
		IsLast: row.Last, HasChildren: row.HasKids,
	}
	visits, degree := tree.Visits(row.ID, max(limit, 1))
	for _, visit := range visits {
		node.Visits = append(node.Visits, tree.Shown(visit))
	}
	oldDelta, existed := t.past.Delta(tree, row.ID)
	node.Degree, node.OldDelta, node.IsNew = degree, oldDelta, !existed
	return node
}

// Holds reports whether a tree node has that member.
func (t *Tree) Holds(id TreeID, m Member) bool {
	if id < 0 || int(id) >= t.tree.Len() {
		return false
	}
	_, found := slices.BinarySearch(t.tree.Members(bcc.ID(id)), nodeOf(t.graph, m))
	return found
}

// Home returns the cut node that a member is, or else its BCC. It is negative for one outside the graph.
func (t *Tree) Home(m Member) TreeID { return TreeID(t.tree.Home(nodeOf(t.graph, m))) }

// Stop is one visit of the tour.
type Stop struct {
	ID      TreeID
	Number  int64 // its visitation number
	Waiting int   // the propagators queued for it
	IsNext  bool  // the next propagator runs here
}

// Stops returns about that many visits in the order of the tour, around the one that runs next.
func (t *Tree) Stops(count int) []Stop {
	next := bcc.Visit(bcc.None)
	if t.tour != nil {
		next = t.tour.Coming()
	}
	var stops []Stop
	// walk gives up in a long stretch of nodes that have left the graph.
	walk := func(visit bcc.Visit, step func(bcc.Visit) bcc.Visit, until int) {
		for tries := 0; visit != 0 && len(stops) < until && tries < 1<<14; visit, tries = step(visit), tries+1 {
			if id := t.tree.At(visit); t.tree.Counts(visit) && t.outline.RowOf(id) >= 0 {
				stop := Stop{ID: TreeID(id), Number: t.tree.Shown(t.tree.Moment(visit)), IsNext: visit == next}
				if t.tour != nil {
					stop.Waiting = t.tour.WaitingAt(visit)
				}
				stops = append(stops, stop)
			}
		}
	}
	from := t.tree.Following(0)
	if next != bcc.None {
		from = next
		walk(t.tree.Preceding(from), t.tree.Preceding, count/2)
		slices.Reverse(stops)
	}
	walk(from, t.tree.Following, count)
	return stops
}

func labelOf(tree *bcc.Tree, id bcc.ID) string {
	if tree.Kind(id) == bcc.Cut {
		return ""
	}
	return "b" + strconv.Itoa(tree.Label(id))
}

func nodeOf(g *schedule.Graph, m Member) bcc.Node {
	if m.IsVar {
		return g.VarNode(m.Var)
	}
	return bcc.Node(m.Constraint)
}

func membersOf(g *schedule.Graph, nodes []bcc.Node, limit int) []Member {
	members := make([]Member, min(len(nodes), limit))
	for i := range members {
		if v, ok := g.Var(nodes[i]); ok {
			members[i] = Member{IsVar: true, Var: v}
		} else {
			members[i] = Member{Constraint: model.ConstraintID(nodes[i])}
		}
	}
	return members
}
