package bcc

import "slices"

// Visit identifies one arrival of the tour at a tree node. It is below twice Tree.Len.
type Visit int32

func entering(id ID) Visit { return Visit(2 * id) }

func returningFrom(child ID) Visit { return Visit(2*child + 1) }

// At returns the tree node at which a visit arrives.
func (t *Tree) At(v Visit) ID {
	if id := ID(v / 2); v == returningFrom(id) {
		return t.nodes[id].parent
	}
	return ID(v / 2)
}

// NextVisit returns the first visit at or after the moment now to a BCC that holds n, and how far off it is.
// Equality counts, so a BCC reaches its own fixpoint before the tour moves on.
func (t *Tree) NextVisit(n Node, now Number) (Visit, Number) {
	id := t.home[n]
	cut := &t.nodes[id]
	if cut.kind != Cut {
		return t.nextVisitTo(id, now)
	}
	best, distance := Visit(None), t.Period()
	consider := func(block ID) {
		if visit, far := t.nextVisitTo(block, now); far < distance {
			best, distance = visit, far
		}
	}
	if cut.inParent() {
		consider(cut.parent)
	}
	// Of the BCCs below, it is the one whose subtree the tour is in, or the one after that.
	below := view(t.children, cut.inner)
	i := t.firstEnding(below, now-t.start(id)+1)
	consider(below[i%len(below)])
	consider(below[(i+1)%len(below)])
	return best, distance
}

func (t *Tree) nextVisitTo(id ID, now Number) (Visit, Number) {
	elapsed := now - t.start(id)
	if elapsed <= 0 {
		return entering(id), -elapsed
	}
	children := t.returns(id)
	if i := t.firstEnding(children, elapsed); i < len(children) {
		return returningFrom(children[i]), t.end(children[i]) - elapsed
	}
	return entering(id), t.Period() - elapsed
}

// returns lists the children after which the tour visits id again.
func (t *Tree) returns(id ID) []ID {
	children := t.childrenOf(id)
	if t.nodes[id].open && len(children) > 0 {
		return children[:len(children)-1]
	}
	return children
}

// end is the delta from a parent's first visit until the tour is back from this child.
func (t *Tree) end(child ID) Number { return t.nodes[child].offset + t.nodes[child].span }

// firstEnding returns the index of the first sibling whose end is at or after elapsed.
func (t *Tree) firstEnding(siblings []ID, elapsed Number) int {
	low, high := 0, len(siblings)
	for low < high {
		if middle := (low + high) / 2; t.end(siblings[middle]) < elapsed {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// Visits returns the first visitation numbers of a tree node, at most limit of them, and how many it has.
func (t *Tree) Visits(id ID, limit int) ([]Number, int) {
	start, children := t.start(id), t.returns(id)
	visits := []Number{start}
	for _, child := range children[:min(len(children), limit-1)] {
		visits = append(visits, start+t.end(child))
	}
	return visits, len(children) + 1
}

// Moment returns the visitation number of a visit.
func (t *Tree) Moment(v Visit) Number {
	id := ID(v / 2)
	if v == entering(id) {
		return t.start(id)
	}
	return t.start(id) + t.nodes[id].span
}

// Following returns the tour's next stop after v, which may be at a holder.
func (t *Tree) Following(v Visit) Visit {
	id := t.At(v)
	children, next := t.childrenOf(id), 0
	if v != entering(id) {
		next = t.firstEnding(children, t.end(ID(v/2))) + 1
	}
	switch {
	case next < len(children):
		return entering(children[next])
	case id == root:
		return entering(root)
	}
	return returningFrom(id)
}

// Preceding is the inverse of Following.
func (t *Tree) Preceding(v Visit) Visit {
	id := ID(v / 2)
	parent, before := id, t.childrenOf(id)
	if v == entering(id) && id != root {
		parent = t.nodes[id].parent
		before = t.childrenOf(parent)
		before = before[:t.firstEnding(before, t.end(id))]
	}
	if len(before) == 0 {
		return entering(parent)
	}
	return returningFrom(before[len(before)-1])
}

// Counts reports whether a stop of Following is a visit with a number of its own.
func (t *Tree) Counts(v Visit) bool {
	id := t.At(v)
	children := t.childrenOf(id)
	return t.nodes[id].kind != Holder && (v == entering(id) || !t.nodes[id].open || children[len(children)-1] != ID(v/2))
}

// positions remembers the first visits that have been added up from the deltas since the tree last changed.
// They spread from one known node near that change, so each costs only its distance from there.
type positions struct {
	known   []position
	epoch   uint64
	highest ID // the highest known ancestor of that node
	trail   []ID
}

type position struct {
	start Number
	epoch uint64
}

// anchor forgets all but the first visit of one node.
func (p *positions) anchor(nodes int, id ID, start Number) {
	p.known = slices.Grow(p.known[:0], nodes)[:nodes]
	p.epoch++
	p.highest, p.known[id] = id, position{start, p.epoch}
}

// start returns the first visitation number of a tree node.
func (t *Tree) start(id ID) Number {
	if known := t.known[id]; known.epoch == t.epoch {
		return known.start
	}
	return t.addUp(id)
}

func (t *Tree) addUp(id ID) Number {
	// The known ancestors climb twice as fast as the walk from id, so the two meet soon after they can.
	t.trail = t.trail[:0]
	for t.known[id].epoch != t.epoch {
		for i := 0; i < 2 && t.highest != root; i++ {
			node := &t.nodes[t.highest]
			t.known[node.parent] = position{t.known[t.highest].start - node.offset, t.epoch}
			t.highest = node.parent
		}
		if id != root {
			t.trail = append(t.trail, id)
			id = t.nodes[id].parent
		}
	}
	start := t.known[id].start
	for _, below := range slices.Backward(t.trail) {
		start += t.nodes[below].offset
		t.known[below] = position{start, t.epoch}
	}
	return start
}
