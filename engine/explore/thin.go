package explore

import (
	"math/bits"
	"slices"

	"fdtui/engine"
)

// mostNodes is the size at which the tree is thinned. Its smallest subtrees then leave only their counts, so
// that a search of any length keeps its shape. Some paths are always kept, and come on top of this.
const mostNodes = 20000

// factsPerNode take about as much memory as a node does.
const factsPerNode = 8

// weight is how many nodes this one counts as.
func (n *Node) weight() int { return 1 + (len(n.decisions)+len(n.nogood))/factsPerNode }

func (t *tree) isOvergrown() bool { return t.size > max(mostNodes, t.thinnedTo*3/2) }

// thin drops small subtrees until at most half of mostNodes is left, beside the paths to the nodes that are
// pinned or wanted.
func (t *tree) thin(wanted ...*Node) {
	needed := map[*Node]bool{}
	for _, node := range wanted {
		for ; node != nil && !needed[node]; node = node.parent {
			needed[node] = true
		}
	}
	var byMagnitude [65]int
	magnitude := func(node *Node) int { return bits.Len64(uint64(node.below.Nodes)) }
	t.root.tally(func(node *Node, below Tally) {
		node.below = below
		if !needed[node] {
			byMagnitude[magnitude(node)] += node.weight()
		}
	})
	least, kept := len(byMagnitude), 0
	for least > 0 && kept+byMagnitude[least-1] <= mostNodes/2 {
		least--
		kept += byMagnitude[least]
	}
	t.dropAll(func(node *Node) bool { return !needed[node] && magnitude(node) < least })
	t.thinnedTo = t.size
}

// dropAll takes out the subtrees that are unwanted and not pinned.
func (t *tree) dropAll(unwanted func(*Node) bool) {
	for pending := []*Node{t.root}; len(pending) > 0; {
		node := pending[len(pending)-1]
		node.children = slices.DeleteFunc(node.children, func(child *Node) bool {
			if child.pinned || !unwanted(child) {
				return false
			}
			node.dropped.add(child.tally(t.detach))
			return true
		})
		pending = append(pending[:len(pending)-1], node.children...)
	}
}

// detach leaves a node the counts of its subtree, for the case that undo brings it back.
func (t *tree) detach(node *Node, subtree Tally) {
	node.detached, node.children, node.dropped = true, nil, subtree.less(node.own())
	t.size -= node.weight()
}

// attach puts back a node that was dropped while undo still knew it.
func (t *tree) attach(node *Node) {
	var missing []*Node
	for ; node.detached; node = node.parent {
		missing = append(missing, node)
	}
	for _, node := range slices.Backward(missing) {
		node.detached, node.parent.children = false, append(node.parent.children, node)
		node.parent.dropped = node.parent.dropped.less(node.own()).less(node.dropped)
		t.size += node.weight()
	}
}

// forgetOutcomes drops what searches found and what was seen, since it no longer holds.
func (t *tree) forgetOutcomes() {
	var all []*Node
	t.root.tally(func(node *Node, _ Tally) { all = append(all, node) })
	t.dropAll(func(*Node) bool { return true })
	for _, node := range all {
		node.state, node.dropped = engine.Propagating, Tally{}
		t.setNogood(node, nil)
	}
	t.thinnedTo = 0
}
