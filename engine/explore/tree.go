package explore

import (
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/model"
)

// mostNodes is the size from which the tree keeps only counts for the subtrees that a search has finished.
// The paths to the latest solution, to bookmarks and to decisions made by hand are always kept.
const mostNodes = 20000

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

	state     engine.State // Propagating until its end has been seen
	objective int64
	bookmark  string
	dropped   Tally // what was below it and is no longer kept
	// solution is the number of the latest solution found at or below it.
	solution int64
}

// Tally counts what lies in a subtree.
type Tally struct{ Nodes, Failures, Solutions int64 }

func (t *Tally) add(other Tally) {
	t.Nodes, t.Failures, t.Solutions = t.Nodes+other.Nodes, t.Failures+other.Failures, t.Solutions+other.Solutions
}

// Parent returns the node above, or nil at the root.
func (n *Node) Parent() *Node { return n.parent }

// Children lists the nodes below that are kept, oldest first.
func (n *Node) Children() []*Node { return n.children }

// Depth counts the nodes above.
func (n *Node) Depth() int { return n.depth }

// ByHand reports whether a person made the decision, and not a search.
func (n *Node) ByHand() bool { return !n.searched }

// State returns how propagation ended at the node, or Propagating if that has not been seen.
func (n *Node) State() engine.State { return n.state }

// Objective returns the objective's value at a node that is Solved.
func (n *Node) Objective() int64 { return n.objective }

// Bookmark returns the node's bookmark, if it has one.
func (n *Node) Bookmark() string { return n.bookmark }

// Describe writes the node's decision, and the bound on the objective that came with it.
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

func (n *Node) tally(visit func(*Node, Tally)) Tally {
	t := n.dropped
	t.Nodes++
	switch n.state {
	case engine.Failed:
		t.Failures++
	case engine.Solved:
		t.Solutions++
	default:
	}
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
	size      int
	solutions int64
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
	node := &Node{parent: parent, decisions: slices.Clone(decisions), after: after, depth: parent.depth + 1, searched: searched}
	parent.children = append(parent.children, node)
	t.size++
	return node
}

// attach puts back a node that was dropped while undo still knew it.
func (t *tree) attach(node *Node) {
	for ; node.detached; node = node.parent {
		node.detached, node.parent.children = false, append(node.parent.children, node)
		node.parent.dropped = Tally{}
		t.size++
	}
}

// dropBelow keeps only the counts of a node's children, except for those that are pinned.
func (t *tree) dropBelow(node *Node) {
	node.children = slices.DeleteFunc(node.children, func(child *Node) bool {
		if !child.pinned {
			node.dropped.add(child.tally(func(gone *Node, _ Tally) {
				gone.detached, gone.children = true, nil
				t.size--
			}))
		}
		return !child.pinned
	})
}

// forgetOutcomes drops what searches found and what was seen, since the constraints have changed.
func (t *tree) forgetOutcomes() {
	for pending := []*Node{t.root}; len(pending) > 0; {
		node := pending[len(pending)-1]
		t.dropBelow(node)
		node.state, node.dropped = engine.Propagating, Tally{}
		pending = append(pending[:len(pending)-1], node.children...)
	}
}

func (e *Exploration) noteOutcome() { e.Node().noteOutcome(e.solver) }

func (n *Node) noteOutcome(s *engine.Solver) {
	if state := s.State(); state != engine.Propagating {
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
