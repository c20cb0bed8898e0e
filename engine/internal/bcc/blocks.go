package bcc

import "slices"

// finder finds the cyclic blocks of a graph, by Hopcroft and Tarjan's depth-first search. It keeps its own
// stack, because a path can be millions of nodes long, and reuses its memory from run to run.
type finder struct {
	// The results. A node is known by its place in the list given to run.
	blockOf     []int32      // for each edge, its cyclic block, or bridge
	blocks      []blockSize  // for each cyclic block
	memberships []membership // ascending by node
	blockCount  []int32      // for each node, the cyclic blocks that hold it

	placeOf []int32
	visits  []nodeVisit
	arcs    []arc
	path    []frame
	pending []int32 // edges met but not yet given to a block
}

const bridge = -1

type blockSize struct{ nodes, edges, lastNode int32 }

type membership struct{ node, block int32 }

type nodeVisit struct {
	firstArc int32
	order    int32 // from 1, in the order of discovery
	low      int32 // the earliest order that the subtree reaches by one back edge
}

type arc struct{ to, edge int32 }

type frame struct{ node, cameBy, nextArc int32 }

func resized[T int32 | nodeVisit | arc](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func (f *finder) run(graphSize int, nodes []Node, edges []Edge) {
	f.index(graphSize, nodes, edges)
	f.blockOf, f.blocks = resized(f.blockOf, len(edges)), f.blocks[:0]
	f.path, f.pending = slices.Grow(f.path, len(nodes)), slices.Grow(f.pending, len(edges))
	var discovered int32
	for start := range int32(len(nodes)) {
		if f.visits[start].order == 0 {
			discovered = f.search(start, discovered)
		}
	}
	f.listMemberships(len(nodes))
}

// index lists the arcs of each node side by side.
func (f *finder) index(graphSize int, nodes []Node, edges []Edge) {
	f.placeOf, f.arcs = resized(f.placeOf, graphSize), resized(f.arcs, 2*len(edges))
	f.visits = resized(f.visits, len(nodes)+1)
	clear(f.visits)
	for place, n := range nodes {
		f.placeOf[n] = int32(place)
	}
	for _, e := range edges {
		f.visits[f.placeOf[e.Constraint]].firstArc++
		f.visits[f.placeOf[e.Variable]].firstArc++
	}
	for place := 1; place < len(f.visits); place++ {
		f.visits[place].firstArc += f.visits[place-1].firstArc
	}
	for i, e := range slices.Backward(edges) {
		c, x := f.placeOf[e.Constraint], f.placeOf[e.Variable]
		f.visits[c].firstArc--
		f.visits[x].firstArc--
		f.arcs[f.visits[c].firstArc], f.arcs[f.visits[x].firstArc] = arc{x, int32(i)}, arc{c, int32(i)}
	}
}

func (f *finder) search(start, discovered int32) int32 {
	discover := func(node, by int32) {
		discovered++
		f.visits[node].order, f.visits[node].low = discovered, discovered
		f.path = append(f.path, frame{node, by, f.visits[node].firstArc})
	}
	for discover(start, None); len(f.path) > 0; {
		top := &f.path[len(f.path)-1]
		here := &f.visits[top.node]
		if top.nextArc == f.visits[top.node+1].firstArc {
			f.retreat()
			continue
		}
		next := f.arcs[top.nextArc]
		top.nextArc++
		if there := f.visits[next.to].order; there == 0 {
			f.pending = append(f.pending, next.edge)
			discover(next.to, next.edge)
		} else if there < here.order && next.edge != top.cameBy {
			f.pending = append(f.pending, next.edge)
			here.low = min(here.low, there)
		}
	}
	return discovered
}

// retreat leaves a finished node. If its subtree reaches no higher than its parent, a block ends here.
func (f *finder) retreat() {
	done := f.path[len(f.path)-1]
	if f.path = f.path[:len(f.path)-1]; len(f.path) == 0 {
		return
	}
	parent, low := &f.visits[f.path[len(f.path)-1].node], f.visits[done.node].low
	if low < parent.order {
		parent.low = min(parent.low, low)
		return
	}
	first := len(f.pending) - 1
	for f.pending[first] != done.cameBy {
		first--
	}
	block := int32(bridge)
	if count := len(f.pending) - first; count > 1 {
		block = int32(len(f.blocks))
		f.blocks = append(f.blocks, blockSize{edges: int32(count), lastNode: None})
	}
	for _, edge := range f.pending[first:] {
		f.blockOf[edge] = block
	}
	f.pending = f.pending[:first]
}

func (f *finder) listMemberships(nodes int) {
	f.memberships, f.blockCount = f.memberships[:0], resized(f.blockCount, nodes)
	clear(f.blockCount)
	for node := int32(0); int(node) < nodes && len(f.blocks) > 0; node++ {
		for _, a := range f.arcs[f.visits[node].firstArc:f.visits[node+1].firstArc] {
			if block := f.blockOf[a.edge]; block != bridge && f.blocks[block].lastNode != node {
				f.blocks[block].lastNode = node
				f.blocks[block].nodes++
				f.blockCount[node]++
				f.memberships = append(f.memberships, membership{node, block})
			}
		}
	}
}

// singles counts the nodes in no cyclic block.
func (f *finder) singles() (count int) {
	for _, blocks := range f.blockCount {
		if blocks == 0 {
			count++
		}
	}
	return count
}

// treeNodes is no less than the number of BCCs and cut nodes.
func (f *finder) treeNodes() int { return f.singles() + 2*len(f.blocks) }

// largest returns the cyclic block with most nodes, or None.
func (f *finder) largest() int {
	best := None
	for block, size := range f.blocks {
		if best == None || size.nodes > f.blocks[best].nodes {
			best = block
		}
	}
	return best
}
