package bcc

import "slices"

// Lose notes that a graph node has left, which leaves each cyclic BCC that held it waiting to be split.
// A BCC of one node just stays in the tour, unused.
func (t *Tree) Lose(n Node) {
	t.BCCsOf(n, func(id ID) {
		if node := &t.nodes[id]; node.kind == Cyclic && !node.lost {
			node.lost = true
			t.losers = append(t.losers, id)
		}
	})
}

// HasPending reports whether some BCC is waiting to be split.
func (t *Tree) HasPending() bool { return t.nextLoser < len(t.losers) }

// IsPending reports whether this BCC is waiting to be split.
func (t *Tree) IsPending(id ID) bool { return t.nodes[id].lost }

// SplitNext splits the BCC that has waited longest. It returns the work done, in nodes and edges.
func (t *Tree) SplitNext() int {
	broken := t.losers[t.nextLoser]
	t.nextLoser++
	before, old := t.Mark(), t.nodes[broken]
	top := t.topAround(broken)
	oldTop := t.nodes[top]
	t.beginChange(oldTop.parent)
	t.save(broken)
	t.nodes[broken].kind, t.nodes[broken].lost = Holder, false

	nodes, edges := t.survivors(&old, None)
	t.finder.run(len(t.home), nodes, edges)
	t.region.reset(ID(len(t.nodes)))
	t.nodes = slices.Grow(t.nodes, t.finder.treeNodes()+1)
	t.neighbours = t.neighbours[:0]
	t.decompose(nodes, edges, broken)

	newTop := t.rearrange(broken, &old, top, &oldTop, nodes)
	shares, fits := t.sharesWithin(oldTop.span)
	if !fits {
		// With no finer unit left, the BCC stays whole: a coarser tree, but still a valid one.
		t.Undo(before)
		return int(old.members.count + old.inner.count)
	}
	t.layOut(shares)
	t.nodes[newTop].offset, t.nodes[newTop].span = oldTop.offset, oldTop.span
	t.replaceChild(oldTop.parent, top, newTop, oldTop.offset+oldTop.span)
	t.endChange()
	if t.OnSplit != nil {
		t.OnSplit(t.describeSplit(broken, &old, nodes))
	}
	return int(old.members.count+old.inner.count) + len(t.region.order) + len(t.region.hanging)
}

// survivors lists what is left of a cyclic BCC, less one more node if that is not None.
func (t *Tree) survivors(block *treeNode, without Node) ([]Node, []Edge) {
	t.liveNodes, t.liveEdges = t.liveNodes[:0], t.liveEdges[:0]
	placeOf := t.finder.placeOf
	for _, n := range view(t.members, block.members) {
		if placeOf[n] = None; n != without && t.alive(n) {
			placeOf[n] = 0
			t.liveNodes = append(t.liveNodes, n)
		}
	}
	for _, e := range view(t.edges, block.inner) {
		if placeOf[e.Constraint] != None && placeOf[e.Variable] != None {
			t.liveEdges = append(t.liveEdges, e)
		}
	}
	return t.liveNodes, t.liveEdges
}

// topAround returns the highest tree node that splitting a BCC may rearrange: the cut node above it, or
// even the BCC above that, into which the cut node may dissolve.
func (t *Tree) topAround(broken ID) ID {
	node := &t.nodes[broken]
	t.upperBCC = None
	if !node.inParent() || !t.alive(node.up) {
		return broken
	}
	if cut := &t.nodes[node.parent]; cut.inParent() && cut.inner.count == 1 {
		t.upperBCC = cut.parent
		return cut.parent
	}
	return node.parent
}

// neighbour is a tree node beside the broken BCC that joins the region, with the children that it had.
type neighbour struct {
	id, becomes ID
	children    stretch
}

func (t *Tree) addNeighbour(id, becomes ID) {
	t.save(id)
	t.neighbours = append(t.neighbours, neighbour{id, becomes, t.nodes[id].children})
	t.enterRegion(id)
}

// keepOrDissolve returns the new home of a cut node of the broken BCC that is in that many of its cyclic
// pieces. If only one other BCC holds it now, it is a cut node no more.
func (t *Tree) keepOrDissolve(cut ID, pieces int, broken ID) ID {
	node := t.nodes[cut]
	others, other := 0, ID(None)
	for _, child := range view(t.children, node.inner) {
		if child != broken {
			others, other = others+1, child
		}
	}
	if node.inParent() && node.parent != broken {
		others, other = others+1, node.parent
	}
	dissolves := others+pieces == 1
	if dissolves || other == t.upperBCC {
		t.addNeighbour(other, other)
	}
	if dissolves {
		t.addNeighbour(cut, other)
		t.nodes[cut].kind = Holder
		t.region.size--
		return other
	}
	t.addNeighbour(cut, cut)
	if other == t.upperBCC {
		t.tie(cut, other, node.up, node.up)
	}
	return cut
}

// rearrange hangs the region, and all that hung from it, from the parent of its old top. It returns the
// new top.
func (t *Tree) rearrange(broken ID, old *treeNode, top ID, oldTop *treeNode, nodes []Node) ID {
	t.orphans = t.orphans[:0]
	newTop := ID(None)
	if top == broken && oldTop.up != None && t.alive(oldTop.down) {
		newTop = t.home[oldTop.down]
	}
	for _, n := range t.neighbours {
		if n.id == top && oldTop.up != None {
			newTop = n.becomes
		}
		t.rehang(n.children, broken, func(*treeNode) ID { return n.becomes })
	}
	t.rehang(old.children, broken, func(child *treeNode) ID {
		if child.up == None || !t.alive(child.up) {
			return None
		}
		return t.home[child.up]
	})
	if newTop != None {
		t.place(newTop, oldTop.parent, oldTop.up, oldTop.down)
	} else {
		newTop = t.holderUnder(oldTop.parent)
	}
	t.hangTheRest(nodes, newTop)
	for _, orphan := range t.orphans {
		t.place(orphan, t.holderUnder(newTop), None, None)
	}
	t.gatherChildren()
	return newTop
}

// rehang ties those of the children that are outside the region to their new parents, or orphans them.
func (t *Tree) rehang(children stretch, broken ID, parentOf func(*treeNode) ID) {
	for _, id := range view(t.children, children) {
		child := &t.nodes[id]
		if id == broken || child.parent == unplaced {
			continue
		}
		t.save(id)
		child.parent = unplacedSubtree
		if parent := parentOf(child); parent != None {
			t.tieOneWay(parent, id, child.up, child.down)
		} else {
			t.orphans = append(t.orphans, id)
		}
	}
}

// replaceChild puts the region's new top in the place of the old one, whose subtree ended at end.
func (t *Tree) replaceChild(parent, old, replacement ID, end Number) {
	lists := [...]stretch{t.nodes[parent].children, {}}
	if t.nodes[parent].kind == Cut {
		lists[1] = t.nodes[parent].inner
	}
	for _, list := range lists {
		siblings := view(t.children, list)
		i, found := slices.BinarySearchFunc(siblings, end, func(sibling ID, end Number) int {
			if sibling == old {
				return 0
			}
			return int(min(max(t.end(sibling)-end, -1), 1))
		})
		if found {
			t.setChild(list.start+int32(i), replacement)
		}
	}
}
