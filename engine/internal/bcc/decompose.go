package bcc

import "slices"

// decompose turns what the finder found into tree nodes, and ties them together in the region. When a BCC
// is being split, its largest cyclic piece keeps its identity.
func (t *Tree) decompose(nodes []Node, edges []Edge, broken ID) {
	f, r := &t.finder, &t.region
	heir := None
	if broken != None {
		heir = f.largest()
	}
	t.members = slices.Grow(t.members, len(nodes)+2*len(f.blocks))
	r.grow(f.treeNodes())
	for block, size := range f.blocks {
		members, id := stretch{reserve(&t.members, size.nodes).start, 0}, broken
		if block == heir {
			t.nodes[id].kind, t.nodes[id].members = Cyclic, members
			t.enterRegion(id)
		} else {
			id = t.addNode(Cyclic, members)
		}
		t.nodes[id].inner = stretch{reserve(&t.edges, size.edges).start, 0}
		r.blocks = append(r.blocks, id)
	}
	memberships := f.memberships
	for place, n := range nodes {
		count := f.blockCount[place]
		t.house(n, memberships[:count], broken)
		memberships = memberships[count:]
	}
	for i, e := range edges {
		if block := f.blockOf[i]; block == bridge {
			t.tie(t.home[e.Constraint], t.home[e.Variable], e.Constraint, e.Variable)
		} else {
			inner := &t.nodes[r.blocks[block]].inner
			t.edges[inner.start+inner.count] = e
			inner.count++
		}
	}
	t.labelPieces(nodes, edges)
}

// house gives a graph node its home, given the cyclic blocks just found to hold it.
func (t *Tree) house(n Node, memberships []membership, broken ID) {
	r, home := &t.region, t.home[n]
	switch wasCut := home != None && home != broken; {
	case wasCut:
		home = t.keepOrDissolve(home, len(memberships), broken)
	case len(memberships) == 1:
		home = r.blocks[memberships[0].block]
	default:
		kind := Cut
		if len(memberships) == 0 {
			kind = Single
		}
		t.members = append(t.members, n)
		home = t.addNode(kind, stretch{int32(len(t.members) - 1), 1})
	}
	if broken != None {
		t.saveHome(n, home)
	}
	t.home[n] = home
	for _, m := range memberships {
		block := r.blocks[m.block]
		members := &t.nodes[block].members
		t.members[members.start+members.count] = n
		members.count++
		if block != home {
			t.tie(home, block, n, n)
		}
	}
}

// labelPieces numbers the new BCCs as the paper does: the root, then constraint by constraint, those of one
// node first.
func (t *Tree) labelPieces(nodes []Node, edges []Edge) {
	label := func(id ID, kind Kind) {
		if node := &t.nodes[id]; node.kind == kind && node.label == 0 {
			t.labels++
			node.label = t.labels
		}
	}
	if constraints, _ := slices.BinarySearch(nodes, t.firstVariable); t.labels == 0 && constraints < len(nodes) {
		label(t.home[nodes[constraints]], Single)
	}
	for start, end := 0, 0; start < len(edges); start = end {
		label(t.home[edges[start].Constraint], Single)
		for ; end < len(edges) && edges[end].Constraint == edges[start].Constraint; end++ {
			label(t.home[edges[end].Variable], Single)
		}
		for _, block := range t.finder.blockOf[start:end] {
			if block != bridge {
				label(t.region.blocks[block], Cyclic)
			}
		}
	}
	for _, n := range nodes {
		label(t.home[n], Single)
	}
}

func (t *Tree) addNode(kind Kind, members stretch) ID {
	t.nodes = append(t.nodes, treeNode{kind: kind, members: members})
	id := ID(len(t.nodes) - 1)
	t.enterRegion(id)
	return id
}
