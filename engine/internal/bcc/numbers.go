package bcc

import "math/bits"

// finestUnitBits is how many times the unit can be halved to make room. Halving it doubles every number
// shown, and changes nothing that is stored.
const finestUnitBits = 16

// shares says how much of the tour a region's own arcs may take, in units.
type shares struct {
	spacing Spacing
	// In a split each node gets one unit for each arc, and each cyclic BCC one more for each further member.
	// What is left over, surplus, goes to the cyclic BCCs by their part of all those further members.
	limited          bool
	surplus, members Number
}

// arcs counts the arcs on which the tour leaves a node.
func (n *treeNode) arcs() Number {
	switch {
	case n.kind == Holder:
		return 0
	case n.open:
		return Number(max(n.children.count, 1))
	}
	return Number(n.children.count) + 1
}

// of returns the time on each arc that leaves a node, and the time that it keeps in reserve besides.
func (s shares) of(n *treeNode) (step, reserve Number) {
	size := Number(n.members.count)
	switch {
	case s.spacing == Dense || n.kind != Cyclic:
		return min(size, 1), 0
	case !s.limited:
		return size, 0
	}
	share := n.arcs() + (size-1)*(1+s.surplus/s.members) + (size-1)*(s.surplus%s.members)/s.members
	return share / n.arcs(), share % n.arcs()
}

func (t *Tree) initialShares(spacing Spacing) shares {
	t.unit = 1
	if spacing == BySize {
		var period Number
		for i := range t.nodes {
			period += t.nodes[i].arcs() * Number(t.nodes[i].members.count)
		}
		t.unit <<= max(0, min(finestUnitBits, 60-bits.Len64(uint64(period))))
	}
	return shares{spacing: spacing}
}

// sharesWithin fits the region into span. When the reserve has run out, it halves the unit until all fits.
func (t *Tree) sharesWithin(span Number) (shares, bool) {
	s := shares{spacing: BySize, limited: true, members: t.region.furtherMembers}
	for _, id := range t.region.hanging {
		span -= t.nodes[id].span
	}
	needed := t.region.arcs + s.members
	for ; span/t.unit < needed; t.unit /= 2 {
		if t.unit == 1 {
			return s, false
		}
	}
	s.surplus = span/t.unit - needed
	return s, true
}

// layOut sets the deltas of the region's nodes, and the offsets of what hangs from them.
func (t *Tree) layOut(s shares) {
	for i := len(t.region.order) - 1; i >= 0; i-- {
		id := t.region.order[i]
		node := &t.nodes[id]
		step, reserve := s.of(node)
		now := step * t.unit
		for _, child := range t.childrenOf(id) {
			t.nodes[child].offset = now
			now += t.nodes[child].span + step*t.unit
		}
		if node.open && node.children.count > 0 {
			now -= step * t.unit
		}
		node.span = now + reserve*t.unit
	}
}

// Shown converts a Number to the scale on which people see it.
func (t *Tree) Shown(n Number) int64 { return int64(n / t.unit) }

// Period returns the length of one tour: the paper's M.
func (t *Tree) Period() Number { return t.nodes[root].span }

// Delta returns how long the tour spends in the subtree at id.
func (t *Tree) Delta(id ID) Number { return t.nodes[id].span }
