package bcc

import (
	"cmp"
	"math"
	"slices"
)

// region is the connected part of the tree that is being arranged: all of it in Build, and in a split the
// pieces and the neighbours whose children change. The subtrees that hang from it move as they are.
type region struct {
	firstNew ID   // the tree nodes from here on are new
	blocks   []ID // the tree node of each of the finder's blocks
	holder   ID
	size     int  // how many nodes it has, placed or not
	order    []ID // the region's nodes, parents first
	hanging  []ID // the subtrees that hang from it
	ties     []tie
	lastTie  []int32 // for each tree node, one more than the index of its latest tie

	// Its nodes' arcs, and the members of its cyclic BCCs beyond the first of each.
	arcs, furtherMembers Number
}

// tie leads from one tree node to another, through the graph nodes near and far.
type tie struct {
	to        ID
	near, far Node
	previous  int32
}

// The parents of tree nodes that are waiting for their place.
const (
	unplaced        = -2
	unplacedSubtree = -3
)

const noVariable Node = math.MaxInt32

func (r *region) reset(firstNew ID) {
	r.firstNew, r.holder, r.size, r.arcs, r.furtherMembers = firstNew, None, 0, 0, 0
	r.blocks, r.order, r.hanging, r.ties = r.blocks[:0], r.order[:0], r.hanging[:0], r.ties[:0]
}

func (r *region) grow(nodes int) {
	r.order, r.ties = slices.Grow(r.order, nodes+1), slices.Grow(r.ties, 2*nodes)
	r.lastTie = slices.Grow(r.lastTie, nodes+1)
}

func (t *Tree) enterRegion(id ID) {
	if r := &t.region; int(id) >= len(r.lastTie) {
		r.lastTie = append(r.lastTie, 0)
	}
	t.region.lastTie[id] = 0
	t.region.size++
	node := &t.nodes[id]
	node.parent, node.children, node.open = unplaced, stretch{}, false
}

func (t *Tree) tie(a, b ID, inA, inB Node) {
	t.tieOneWay(a, b, inA, inB)
	t.tieOneWay(b, a, inB, inA)
}

func (t *Tree) tieOneWay(from, to ID, near, far Node) {
	r := &t.region
	r.ties = append(r.ties, tie{to, near, far, r.lastTie[from]})
	r.lastTie[from] = int32(len(r.ties))
}

// place gives a tree node its parent, and does the same for all that is tied to it, breadth first.
func (t *Tree) place(id, parent ID, up, down Node) {
	r := &t.region
	adopt := func(id, parent ID, up, down Node) {
		node := &t.nodes[id]
		if node.parent == unplaced {
			r.order = append(r.order, id)
		} else {
			r.hanging = append(r.hanging, id)
		}
		node.parent, node.up, node.down = parent, up, down
		if id != r.order[0] {
			t.nodes[parent].children.count++
		}
	}
	next := len(r.order)
	for adopt(id, parent, up, down); next < len(r.order); next++ {
		from := r.order[next]
		for i := r.lastTie[from]; i != 0; i = r.ties[i-1].previous {
			if tie := r.ties[i-1]; t.nodes[tie.to].parent <= unplaced {
				adopt(tie.to, from, tie.near, tie.far)
			}
		}
	}
}

// holderUnder returns the region's holder, which it first puts under top if there is none yet.
func (t *Tree) holderUnder(top ID) ID {
	if t.region.holder == None {
		t.region.holder = t.addNode(Holder, stretch{})
		t.place(t.region.holder, top, None, None)
	}
	return t.region.holder
}

// hangTheRest roots each tree that is still unplaced at the BCC of its first declared variable.
func (t *Tree) hangTheRest(nodes []Node, top ID) {
	constraints, _ := slices.BinarySearch(nodes, t.firstVariable)
	for _, group := range [...][]Node{nodes[constraints:], nodes[:constraints]} {
		for _, n := range group {
			if t.region.size == len(t.region.order) {
				return
			}
			if id := t.home[n]; t.nodes[id].parent == unplaced {
				id = t.rootFor(id)
				t.nodes[id].open = true
				t.place(id, t.holderUnder(top), None, None)
			}
		}
	}
}

// rootFor returns id if it is a BCC. For a cut node it returns the BCC, of those around it in the region,
// whose own variables begin earliest.
func (t *Tree) rootFor(id ID) ID {
	r, best := &t.region, id
	for i := r.lastTie[id]; i != 0 && t.nodes[id].kind == Cut; i = r.ties[i-1].previous {
		tie := r.ties[i-1]
		if tie.near == tie.far && t.nodes[tie.to].parent == unplaced && (best == id || t.ownFirst(tie.to) <= t.ownFirst(best)) {
			best = tie.to
		}
	}
	return best
}

// ownFirst returns the first declared variable whose home is id.
func (t *Tree) ownFirst(id ID) Node {
	members := t.Members(id)
	if len(members) > 1 {
		constraints, _ := slices.BinarySearch(members, t.firstVariable)
		members = members[constraints:]
	}
	for _, n := range members {
		if n >= t.firstVariable && t.home[n] == id {
			return n
		}
	}
	return noVariable
}

// gatherChildren lists the children of each placed node, ordered by the first variable in their subtrees.
func (t *Tree) gatherChildren() {
	r := &t.region
	next := reserve(&t.children, int32(len(r.order)-1+len(r.hanging))).start
	enlist := func(id ID) {
		children := &t.nodes[t.nodes[id].parent].children
		t.children[children.start+children.count] = id
		children.count++
	}
	for i, id := range r.order {
		children := &t.nodes[id].children
		if *children, next = (stretch{next, 0}), next+children.count; i > 0 {
			enlist(id)
		}
		if node := &t.nodes[id]; node.kind == Cyclic {
			r.furtherMembers += Number(node.members.count - 1)
		}
	}
	for _, id := range r.hanging {
		enlist(id)
	}
	for i := len(r.order) - 1; i >= 0; i-- {
		t.orderChildren(r.order[i])
		r.arcs += t.nodes[r.order[i]].arcs()
	}
}

func (t *Tree) orderChildren(id ID) {
	node, children := &t.nodes[id], t.childrenOf(id)
	if len(children) > 1 {
		slices.SortFunc(children, func(a, b ID) int {
			return cmp.Or(cmp.Compare(t.nodes[a].first, t.nodes[b].first), cmp.Compare(a, b))
		})
	}
	if node.first = t.ownFirst(id); len(children) > 0 {
		node.first = min(node.first, t.nodes[children[0]].first)
	}
	if node.kind == Cut {
		node.inner = stretch{int32(len(t.children)), 0}
		for _, child := range children {
			if t.nodes[child].inParent() {
				t.children = append(t.children, child)
				node.inner.count++
			}
		}
	}
}
