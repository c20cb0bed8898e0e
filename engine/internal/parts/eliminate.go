package parts

import (
	"cmp"
	"container/heap"
	"slices"
)

// elimination removes nodes by least weighted degree, each time joining the neighbours. What goes last separates
// most, and is branched on first. A constraint with a small residual is a node of its own and not a clique, so that
// a long sum does not hide the structure of the rest.
type elimination struct {
	*graph
	neighbours [][]node // may hold nodes that are gone
	joined     map[[2]node]struct{}
	weight     []int64 // in units of 1/bitWeight bit
	degree     []int64 // the weight of the neighbours
	goneAt     []int32 // one more than its place in gone, or 0
	gone       []node
	queue      byDegree
}

type queued struct {
	degree int64
	node   node
}

// byDegree is a heap in which later nodes win ties, so that branching starts from the earlier.
type byDegree []queued

func (q byDegree) Len() int      { return len(q) }
func (q byDegree) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q byDegree) Less(i, j int) bool {
	return cmp.Or(cmp.Compare(q[i].degree, q[j].degree), cmp.Compare(q[j].node, q[i].node)) < 0
}
func (q *byDegree) Push(item any) { *q = append(*q, item.(queued)) }
func (q *byDegree) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

const (
	// bitWeight makes a weight a whole number that still tells small domains apart.
	bitWeight = 16
	// The pairs that elimination may join are linear in the size of the graph, where it could take cubic time.
	joinAllowance, joinAllowancePerEdge = 1 << 16, 8
	// hopelessDegree ends the elimination. A degree overstates a context, so it is twice what is hopeless for that.
	hopelessDegree = 2 * hopelessBits * bitWeight
	// A constraint becomes a clique while that takes few edges, and sooner a node if its residual is small.
	largestClique, largestSummarisedClique = 6, 3
)

func (g *graph) eliminationOrder() []Var {
	e := &elimination{
		graph: g, neighbours: make([][]node, g.nodes()), joined: make(map[[2]node]struct{}, g.edges()),
		weight: make([]int64, g.nodes()), degree: make([]int64, g.nodes()), goneAt: make([]int32, g.nodes()),
	}
	nodes := e.addNodes()
	for _, n := range nodes {
		e.queue = append(e.queue, queued{e.degree[n], n})
	}
	heap.Init(&e.queue)
	granted := joinAllowance + joinAllowancePerEdge*g.edges()
	allowance := granted
	for len(e.queue) > 0 && allowance > 0 && e.queue[0].degree <= hopelessDegree {
		if next := heap.Pop(&e.queue).(queued); e.goneAt[next.node] == 0 && next.degree == e.degree[next.node] {
			allowance -= e.eliminate(next.node, allowance)
		}
	}
	g.steps += int64(stepsPerJoin * (g.edges() + granted - max(allowance, 0)))
	// What is left is too dense to be worth ordering well.
	ordered := len(e.gone)
	nodes = slices.DeleteFunc(nodes, func(n node) bool { return e.goneAt[n] != 0 })
	slices.SortStableFunc(nodes, func(a, b node) int { return cmp.Compare(e.degree[a], e.degree[b]) })
	for _, n := range nodes {
		e.gone = append(e.gone, n)
		e.goneAt[n] = int32(len(e.gone))
	}
	return e.depthFirst(ordered)
}

func (e *elimination) addNodes() (nodes []node) {
	for _, x := range e.vars {
		e.weight[x], nodes = int64(bitWeight*e.bits(x)), append(nodes, node(x))
	}
	for id := range Prop(e.model.NumConstraints()) {
		scope := e.scope(id)
		if len(scope) > largestClique || len(scope) > largestSummarisedClique && e.isSummarised(id) {
			n := e.nodeOf(id)
			e.weight[n], nodes = 1+int64(bitWeight*slices.Max(e.residualBits(id, scope))), append(nodes, n)
			for _, x := range scope {
				e.join(n, node(x))
			}
			continue
		}
		for i, x := range scope {
			for _, y := range scope[:i] {
				e.join(node(x), node(y))
			}
		}
	}
	return nodes
}

func (e *elimination) join(a, b node) {
	pair := [2]node{min(a, b), max(a, b)}
	if _, known := e.joined[pair]; !known {
		e.joined[pair] = struct{}{}
		e.neighbours[a], e.neighbours[b] = append(e.neighbours[a], b), append(e.neighbours[b], a)
		e.degree[a] += e.weight[b]
		e.degree[b] += e.weight[a]
	}
}

// eliminate returns how many pairs it has to join, and does nothing if they are more than allowed.
func (e *elimination) eliminate(n node, allowed int) (pairs int) {
	left := slices.DeleteFunc(e.neighbours[n], func(other node) bool { return e.goneAt[other] != 0 })
	e.neighbours[n], pairs = left, len(left)*(len(left)-1)/2
	if pairs > allowed {
		return pairs
	}
	e.gone = append(e.gone, n)
	e.goneAt[n] = int32(len(e.gone))
	for i, a := range left {
		e.degree[a] -= e.weight[n]
		for _, b := range left[:i] {
			e.join(a, b)
		}
	}
	for _, a := range left {
		heap.Push(&e.queue, queued{e.degree[a], a})
	}
	return pairs
}

// depthFirst lists the variables down the elimination tree, so that a long sum is worked off one subtree at a time.
// Only the first few nodes were really eliminated; the others form a path.
func (e *elimination) depthFirst(eliminated int) []Var {
	count := int32(len(e.gone))
	parent := slices.Repeat([]int32{noPlace}, len(e.gone))
	for i, n := range e.gone {
		at := count - e.goneAt[n]
		if i >= eliminated {
			parent[at] = at - 1
			continue
		}
		for _, other := range e.neighbours[n] {
			parent[at] = max(parent[at], count-e.goneAt[other])
		}
	}
	place, _ := preorder(parent)
	nodes := make([]node, count)
	for _, n := range e.gone {
		nodes[place[count-e.goneAt[n]]] = n
	}
	order := make([]Var, 0, len(e.vars))
	for _, n := range nodes {
		if n < e.firstConstraint {
			order = append(order, Var(n))
		}
	}
	return order
}
