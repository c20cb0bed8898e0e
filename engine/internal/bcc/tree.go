// Package bcc builds the tree of bi-connected components (BCCs) of a constraint graph, numbers its in-order
// tour, and splits it as nodes leave the graph.
//
// A BCC is a vertex-biconnected block that holds a cycle, or a single node that is in no such block. A node
// in two or more blocks is a cut node, and has a tree node of its own. A bridge joins the tree nodes of its
// two ends. The trees of a forest hang from holders, which take no time in the tour.
//
// No visitation number is stored. Each tree node keeps two deltas: from its parent's first visit to its own,
// and from there until the tour is back in the parent. A split lays its pieces out within the time that the
// old BCC had, so no delta outside it changes, and a subtree that moves keeps all of its own.
package bcc

import "slices"

// Node is a node of the constraint graph. All constraints are numbered before all variables.
type Node int32

// Edge joins a constraint to one of its variables.
type Edge struct{ Constraint, Variable Node }

// ID identifies a tree node.
type ID int32

// Number is a moment in the tour, or a delta between two. Tree.Shown scales it for people.
type Number int64

// None is the missing Node or ID.
const None = -1

// Kind says what a tree node stands for.
type Kind uint8

// The kinds of tree node.
const (
	Holder Kind = iota // nothing: it holds trees that no edge joins
	Single             // a BCC of one node
	Cyclic             // a BCC with a cycle
	Cut                // a node in several cyclic BCCs
)

// root is the holder of everything. Its span is the period of the tour.
const root ID = 0

type treeNode struct {
	offset Number // from the parent's first visit to this node's
	span   Number // from this node's first visit until the tour is back in the parent
	parent ID
	// up and down are the graph nodes that tie this node to its parent: the ends of a bridge, a cut node
	// twice, or None where nothing does.
	up, down Node
	first    Node // the first declared variable in the subtree, by which siblings are ordered
	label    int32

	children, members stretch
	// inner lists the edges of a cyclic BCC, and for a cut node those children that contain it.
	inner stretch

	kind Kind
	open bool // it is the root of its tree, and the tour does not come back after the last child
	lost bool // a member has left the graph, and it has not been split since
}

// stretch is a part of one of the tree's arenas.
type stretch struct{ start, count int32 }

func view[T Node | ID | Edge](arena []T, s stretch) []T { return arena[s.start : s.start+s.count] }

// reserve lengthens an arena by count.
func reserve[T Node | ID | Edge](arena *[]T, count int32) stretch {
	s := stretch{int32(len(*arena)), count}
	*arena = slices.Grow(*arena, int(count))[:s.start+count]
	return s
}

// Spacing says how far apart the tour's visits are.
type Spacing uint8

// The spacings.
const (
	Dense  Spacing = iota // every arc takes 1
	BySize                // an arc that leaves a BCC takes its size, which leaves room to split it
)

// Tree is the BCC tree of a graph, and its tour.
type Tree struct {
	firstVariable Node
	alive         func(Node) bool

	nodes    []treeNode
	home     []ID // for each graph node, its cut node or else its one BCC
	children []ID
	members  []Node
	edges    []Edge
	labels   int32
	unit     Number // the Number that is shown as 1

	positions
	history
	finder finder
	region region

	// OnSplit, if set, is told of every split as it happens.
	OnSplit func(Split)
}

// New returns an empty tree for a graph of that many constraints and variables. Splits ask alive which
// nodes are still in the graph.
func New(constraints, variables int, alive func(Node) bool) *Tree {
	return &Tree{firstVariable: Node(constraints), alive: alive, home: make([]ID, constraints+variables)}
}

// Build makes the tree of the given nodes and edges, in linear time but for sorting siblings. Nodes must
// ascend, and edges must be distinct and ascend by constraint.
func (t *Tree) Build(nodes []Node, edges []Edge, spacing Spacing) {
	t.nodes, t.children, t.members, t.edges = t.nodes[:0], t.children[:0], t.members[:0], t.edges[:0]
	t.labels, t.history = 0, history{}
	for n := range t.home {
		t.home[n] = None
	}
	t.finder.run(len(t.home), nodes, edges)
	t.region.reset(0)
	t.nodes = slices.Grow(t.nodes, t.finder.treeNodes()+1)
	t.region.holder = t.addNode(Holder, stretch{})
	t.decompose(nodes, edges, None)
	t.place(root, None, None, None)
	t.hangTheRest(nodes, root)
	t.gatherChildren()
	t.layOut(t.initialShares(spacing))
	t.anchor(len(t.nodes), root, 0)
}

// Home returns the cut node that n is, or else the BCC that it is in. It is None if n is not in the tree.
func (t *Tree) Home(n Node) ID { return t.home[n] }

// Kind returns what a tree node stands for.
func (t *Tree) Kind(id ID) Kind { return t.nodes[id].kind }

// Label returns the number by which a BCC is known, as in b3. Cut nodes have none.
func (t *Tree) Label(id ID) int { return int(t.nodes[id].label) }

// Members lists the graph nodes of a tree node, in ascending order.
func (t *Tree) Members(id ID) []Node { return view(t.members, t.nodes[id].members) }

// Len is one more than the greatest ID.
func (t *Tree) Len() int { return len(t.nodes) }

func (t *Tree) childrenOf(id ID) []ID { return view(t.children, t.nodes[id].children) }

// inParent reports whether the tie to the parent is a cut node's membership of a BCC, and not a bridge.
func (n *treeNode) inParent() bool { return n.up == n.down && n.up != None }

// BCCsOf calls visit with each BCC that holds n.
func (t *Tree) BCCsOf(n Node, visit func(ID)) {
	id := t.home[n]
	switch {
	case id == None:
	case t.nodes[id].kind != Cut:
		visit(id)
	default:
		if t.nodes[id].inParent() {
			visit(t.nodes[id].parent)
		}
		for _, child := range view(t.children, t.nodes[id].inner) {
			// A split of that child may have put a holder in its place.
			if t.nodes[child].parent == id && t.nodes[child].inParent() {
				visit(child)
			}
		}
	}
}
