package explore

import (
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/model"
)

// Node is a node of the decision tree.
type Node struct {
	parent    *Node
	children  []*Node
	decisions []engine.Decision
	after     int64 // the runs that its parent made before it
	depth     int
	searched  bool // a search made it, and not a person
	pinned    bool // it or a node below it was made by hand or has a bookmark
	detached  bool
	asserted  bool              // its decisions are no choice, but follow from nogoods
	nogood    []engine.Decision // the one that failed here, if any

	state     engine.State // Propagating until its end has been seen
	objective int64
	bookmark  string
	dropped   Tally // what was below it and is no longer kept
	search    int   // the number of the search that entered it last
	below     Tally // its whole subtree, as thin last counted it
}

// Tally counts what lies in a subtree.
type Tally struct{ Nodes, Failures, Solutions int64 }

func (t *Tally) add(other Tally) {
	t.Nodes, t.Failures, t.Solutions = t.Nodes+other.Nodes, t.Failures+other.Failures, t.Solutions+other.Solutions
}

// less never goes below zero, since a new search forgets what an old one had counted.
func (t Tally) less(other Tally) Tally {
	return Tally{max(t.Nodes-other.Nodes, 0), max(t.Failures-other.Failures, 0), max(t.Solutions-other.Solutions, 0)}
}

// Parent returns the node above, or nil at the root.
func (n *Node) Parent() *Node { return n.parent }

// Children lists the nodes below that are kept, oldest first.
func (n *Node) Children() []*Node { return n.children }

// Depth counts the nodes above.
func (n *Node) Depth() int { return n.depth }

// ByHand reports whether a person made the decision, and not a search.
func (n *Node) ByHand() bool { return !n.searched }

// Decisions lists what was decided at the node: a choice, and then what came with it, which is a bound on the
// objective or what nogoods asserted.
func (n *Node) Decisions() []engine.Decision { return n.decisions }

// IsAsserted reports whether the node is no choice, since all its decisions follow from nogoods.
func (n *Node) IsAsserted() bool { return n.asserted }

// Nogood returns the nogood that a search failed on at the node, if it did. The node's last decision is then what that
// nogood asserts, so that propagation fails there too.
func (n *Node) Nogood() []engine.Decision { return n.nogood }

// State returns how propagation, or a search's stronger reasoning, ended at the node, or Propagating if that has not
// been seen.
func (n *Node) State() engine.State { return n.state }

// Objective returns the objective's value at a node that is Solved.
func (n *Node) Objective() int64 { return n.objective }

// Bookmark returns the node's bookmark, if it has one.
func (n *Node) Bookmark() string { return n.bookmark }

// Describe writes all the node's decisions.
func (n *Node) Describe(m *model.Model) string {
	if !n.fits(m) {
		return "(on a constraint that is no longer posted)"
	}
	parts := make([]string, len(n.decisions))
	for i, decision := range n.decisions {
		parts[i] = decision.Describe(m)
	}
	return strings.Join(parts, conjunction)
}

const conjunction = ` /\ `

// fits is false for a decision on a variable that came with a post that has been undone.
func (n *Node) fits(m *model.Model) bool {
	return !slices.ContainsFunc(n.decisions, func(d engine.Decision) bool { return int(d.Var) >= m.NumVars() })
}

// Tallies counts, for this node and each below, what lies in its subtree.
func (n *Node) Tallies() map[*Node]Tally {
	tallies := map[*Node]Tally{}
	n.tally(func(node *Node, t Tally) { tallies[node] = t })
	return tallies
}

// own counts the node alone.
func (n *Node) own() Tally {
	switch n.state {
	case engine.Failed:
		return Tally{Nodes: 1, Failures: 1}
	case engine.Solved:
		return Tally{Nodes: 1, Solutions: 1}
	default:
		return Tally{Nodes: 1}
	}
}

func (n *Node) tally(visit func(*Node, Tally)) Tally {
	t := n.own()
	t.add(n.dropped)
	for _, child := range n.children {
		t.add(child.tally(visit))
	}
	visit(n, t)
	return t
}

func (n *Node) pin() {
	for ; n != nil && !n.pinned; n = n.parent {
		n.pinned = true
	}
}

type tree struct {
	root      *Node
	size      int // the weight of its nodes
	thinnedTo int // its size after it was last thinned
	searches  int
	bookmarks []*Node
}

// Root returns the node before any decision.
func (t *tree) Root() *Node { return t.root }

// child returns the child with those decisions, which it adds if there is none.
func (t *tree) child(parent *Node, decisions []engine.Decision, after int64, searched bool) *Node {
	for _, node := range parent.children {
		if node.after == after && node.searched == searched && slices.Equal(node.decisions, decisions) {
			return node
		}
	}
	return t.addChild(parent, decisions, after, searched)
}

func (t *tree) addChild(parent *Node, decisions []engine.Decision, after int64, searched bool) *Node {
	node := &Node{
		parent: parent, decisions: slices.Clone(decisions), after: after, depth: parent.depth + 1, searched: searched,
	}
	parent.children = append(parent.children, node)
	t.size += node.weight()
	return node
}

// told returns the decisions as the search told them.
func (n *Node) told() []engine.Decision { return n.decisions[:len(n.decisions)-min(len(n.nogood), 1)] }

// setNogood says which nogood has failed at a node, or with nil that none has. Propagation knows no nogoods, so what
// this one asserts becomes a decision.
func (t *tree) setNogood(node *Node, nogood []engine.Decision) {
	before := node.weight()
	node.decisions, node.nogood = node.told(), nogood
	if nogood != nil {
		node.decisions = append(slices.Clip(node.decisions), decisionOf(atomOf(nogood[0]).Opposite()))
	}
	if !node.detached {
		t.size += node.weight() - before
	}
}

func (e *Exploration) noteOutcome() { e.Node().noteOutcome(e.solver) }

func (n *Node) noteOutcome(s *engine.Solver) {
	// Propagation alone may come to a fixpoint where a search has failed.
	if state := s.State(); state != engine.Propagating && n.state != engine.Failed {
		n.state = state
	}
	if plan := s.Model().Plan(); n.state == engine.Solved && plan.Goal != model.Satisfy && s.State() == engine.Solved {
		n.objective = s.Value(plan.Objective)
	}
}

// Bookmarks lists the nodes with a bookmark, oldest first.
func (t *tree) Bookmarks() []*Node { return t.bookmarks }

// SetBookmark names a node, and takes the name from any other. An empty name removes its bookmark.
func (t *tree) SetBookmark(node *Node, name string) {
	t.bookmarks = slices.DeleteFunc(slices.Clone(t.bookmarks), func(other *Node) bool {
		gone := other == node || other.bookmark == name
		if gone {
			other.bookmark = ""
		}
		return gone
	})
	if name = strings.Join(strings.Fields(name), " "); name != "" {
		t.attach(node)
		node.pin()
		node.bookmark, t.bookmarks = name, append(t.bookmarks, node)
	}
}
