package bcc

import "slices"

// history lets splits be undone. A split only appends to the arenas, so undoing it is cutting them back
// and restoring the few entries that it overwrote.
type history struct {
	losers    []ID // the BCCs that have lost a member, in that order
	nextLoser int
	changes   []change

	oldNodes    []oldNode
	oldHomes    []oldHome
	oldChildren []oldChild

	// Working memory of one split.
	liveNodes  []Node
	liveEdges  []Edge
	neighbours []neighbour
	orphans    []ID
	upperBCC   ID // the BCC beyond the cut node above, where it is in the region
}

// change holds the lengths and counters from before one split.
type change struct {
	nodes, children, members, edges         int
	oldNodes, oldHomes, oldChildren, losers int
	labels                                  int32
	unit                                    Number
	// anchor is above all that the split moved, so its first visit is the same before and after.
	anchor      ID
	anchorStart Number
}

type oldNode struct {
	node treeNode
	id   ID
}

type oldHome struct {
	n    Node
	home ID
}

type oldChild struct {
	index int32
	id    ID
}

// Mark is a state of the tree that Undo can return to.
type Mark struct{ Changes, Losers, NextLoser int }

// Mark returns the current state.
func (t *Tree) Mark() Mark { return Mark{len(t.changes), len(t.losers), t.nextLoser} }

func (t *Tree) beginChange(anchor ID) {
	t.changes = append(t.changes, change{
		len(t.nodes), len(t.children), len(t.members), len(t.edges),
		len(t.oldNodes), len(t.oldHomes), len(t.oldChildren), len(t.losers),
		t.labels, t.unit, anchor, t.start(anchor),
	})
}

func (t *Tree) endChange() {
	last := &t.changes[len(t.changes)-1]
	t.anchor(len(t.nodes), last.anchor, last.anchorStart)
}

func (t *Tree) save(id ID) { t.oldNodes = append(t.oldNodes, oldNode{t.nodes[id], id}) }

func (t *Tree) saveHome(n Node, next ID) {
	if t.home[n] != next {
		t.oldHomes = append(t.oldHomes, oldHome{n, t.home[n]})
	}
}

func (t *Tree) setChild(index int32, id ID) {
	t.oldChildren = append(t.oldChildren, oldChild{index, t.children[index]})
	t.children[index] = id
}

// Undo returns the tree to a mark.
func (t *Tree) Undo(mark Mark) {
	for len(t.changes) > mark.Changes {
		c := &t.changes[len(t.changes)-1]
		t.forgetLosers(c.losers)
		for _, old := range slices.Backward(t.oldNodes[c.oldNodes:]) {
			t.nodes[old.id] = old.node
		}
		for _, old := range t.oldHomes[c.oldHomes:] {
			t.home[old.n] = old.home
		}
		for _, old := range t.oldChildren[c.oldChildren:] {
			t.children[old.index] = old.id
		}
		t.oldNodes, t.oldHomes, t.oldChildren = t.oldNodes[:c.oldNodes], t.oldHomes[:c.oldHomes], t.oldChildren[:c.oldChildren]
		t.nodes, t.children, t.members, t.edges = t.nodes[:c.nodes], t.children[:c.children], t.members[:c.members], t.edges[:c.edges]
		t.labels, t.unit = c.labels, c.unit
		t.endChange()
		t.changes = t.changes[:len(t.changes)-1]
	}
	t.forgetLosers(mark.Losers)
	t.nextLoser = mark.NextLoser
}

func (t *Tree) forgetLosers(keep int) {
	for _, id := range t.losers[keep:] {
		t.nodes[id].lost = false
	}
	t.losers = t.losers[:keep]
}

// Past is the tree at an earlier mark, as far as it differs from the present one.
type Past struct {
	nodes  int
	unit   Number
	deltas map[ID]Number
}

// Since returns how the tree stood at a mark.
func (t *Tree) Since(mark Mark) Past {
	if mark.Changes >= len(t.changes) {
		return Past{nodes: len(t.nodes), unit: t.unit}
	}
	c := &t.changes[mark.Changes]
	past := Past{c.nodes, c.unit, map[ID]Number{}}
	for _, old := range slices.Backward(t.oldNodes[c.oldNodes:]) {
		// Most of the saved nodes are subtrees that only moved.
		if _, listed := past.deltas[old.id]; listed || old.node.span != t.nodes[old.id].span {
			past.deltas[old.id] = old.node.span
		}
	}
	return past
}

// Delta returns the delta that a tree node was shown with, or false if it is newer.
func (p Past) Delta(t *Tree, id ID) (int64, bool) {
	delta, changed := p.deltas[id]
	if !changed {
		delta = t.nodes[id].span
	}
	return int64(delta / p.unit), int(id) < p.nodes
}
