package relax

import (
	"cmp"
	"slices"
)

// circuit is the graph of a circuit or a subcircuit constraint.
type circuit struct {
	nodes       int
	arcs        []arc
	mayLeaveOut bool
}

type arc struct{ tail, head, column int32 }

// takenArc is the column of an arc that was certain from the start.
const takenArc = -1

func (r *Relaxation) flowOn(a arc) float64 {
	if a.column == takenArc {
		return 1
	}
	return r.values[a.column]
}

// leastSubtourViolation leaves out the cuts that would hardly move the bound.
const leastSubtourViolation = 1e-3

// separateSubtours offers a cut for each set of nodes that the LP's tour leaves less than once. As much flows into a
// set as out of it, so the cuts of the undirected graph will do. It shrinks that graph as Stoer and Wagner do, and tries
// the cut of each phase.
func (r *Relaxation) separateSubtours(c *circuit) {
	weights := make([]float64, c.nodes*c.nodes)
	weight := func(from int) []float64 { return weights[from*c.nodes:][:c.nodes] }
	members, alive := make([][]int32, c.nodes), make([]int, c.nodes)
	for node := range members {
		members[node], alive[node] = []int32{int32(node)}, node
	}
	for _, a := range c.arcs {
		if a.tail != a.head {
			weight(int(a.tail))[a.head] += r.flowOn(a)
			weight(int(a.head))[a.tail] += r.flowOn(a)
		}
	}
	merge := func(into, node int) {
		members[into] = append(members[into], members[node]...)
		alive = slices.DeleteFunc(alive, func(other int) bool { return other == node })
		for _, other := range alive {
			if other != into {
				weight(into)[other] += weight(node)[other]
				weight(other)[into] = weight(into)[other]
			}
		}
	}
	try := func(node int) {
		across := 0.0
		for _, other := range alive {
			across += weight(node)[other]
		}
		if across/2 < 1-leastSubtourViolation && len(alive) > 1 && (len(r.offered) == 0 || !r.isRoundSpent()) {
			r.offerSubtour(c, members[node])
		}
	}
	// Some violated cut, if there is any, keeps the ends of a full edge together. Most edges are full.
	for _, a := range c.arcs {
		if c.mayLeaveOut || r.flowOn(a) < integral {
			continue
		}
		tail := slices.IndexFunc(alive, func(node int) bool { return slices.Contains(members[node], a.tail) })
		head := slices.IndexFunc(alive, func(node int) bool { return slices.Contains(members[node], a.head) })
		if into := alive[tail]; tail != head && weight(into)[alive[head]] > 1-integral {
			merge(into, alive[head])
			try(into)
		}
	}
	for attached := make([]float64, c.nodes); len(alive) > 1; {
		clear(attached)
		for next := 1; next < len(alive); next++ {
			tightest := next
			for k := next; k < len(alive); k++ {
				attached[alive[k]] += weight(alive[next-1])[alive[k]]
				if attached[alive[k]] > attached[alive[tightest]] {
					tightest = k
				}
			}
			alive[next], alive[tightest] = alive[tightest], alive[next]
		}
		r.steps += int64(len(alive) * len(alive))
		try(alive[len(alive)-1])
		merge(alive[len(alive)-2], alive[len(alive)-1])
	}
	r.steps += int64(4 * (c.nodes*c.nodes + len(c.arcs)))
}

// offerSubtour offers that a set holds fewer arcs than nodes. In a subcircuit that is so only if a node inside it and one
// outside are both on the tour.
func (r *Relaxation) offerSubtour(c *circuit, nodes []int32) {
	isListed := make([]bool, c.nodes)
	for _, node := range nodes {
		isListed[node] = true
	}
	// The smaller side says the same in fewer terms.
	side := 2*len(nodes) <= c.nodes
	most := int64(min(len(nodes), c.nodes-len(nodes)) - 1)
	add := func(a arc, times int64) {
		if a.column == takenArc {
			most -= times
		} else {
			r.sum.add(a.column, times)
		}
	}
	for _, a := range c.arcs {
		if isListed[a.tail] == side && isListed[a.head] == side {
			add(a, 1)
		}
	}
	if c.mayLeaveOut {
		for _, loop := range r.leastLoops(c, isListed) {
			add(loop, -1)
		}
	}
	r.steps += int64(len(c.arcs))
	cut := r.sum.take()
	cut.upper = most
	r.offer(cut)
}

// leastLoops returns, for each side of a cut, the loop that the LP takes least. A side with a node that has none gives none.
func (r *Relaxation) leastLoops(c *circuit, isListed []bool) (loops []arc) {
	for _, side := range [...]bool{false, true} {
		var own []arc
		for _, a := range c.arcs {
			if a.tail == a.head && isListed[a.tail] == side {
				own = append(own, a)
			}
		}
		nodes := 0
		for _, listed := range isListed {
			nodes += int(truth(listed == side))
		}
		if len(own) == nodes {
			loops = append(loops, slices.MinFunc(own, func(a, b arc) int { return cmp.Compare(r.flowOn(a), r.flowOn(b)) }))
		}
	}
	return loops
}
