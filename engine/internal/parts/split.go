package parts

import (
	"cmp"
	"slices"
)

// splitter finds the parts that a branch leaves. One search starts from each neighbour of what the branch removed.
// They run in slices, merge when they meet, and stop when only one goes on: whatever it has not reached is its too.
type splitter struct {
	visits   []visit // by node
	examined []int64 // by constraint, the latest round that asked whether it is entailed
	round    int64
	searches []flood
	leader   []int32 // union-find over searches
	running  []int32
	unended  int
	reached  []node
	arrivals []node   // the nodes that join the frontier
	sorted   []uint64 // a piece in the upper half, and a rank or node in the lower
}

type visit struct {
	round  int64
	search int32
	next   node  // in the queue of that search
	edge   int32 // how many of its edges have been followed
}

type flood struct {
	head, tail node
	piece      int32 // its number once it has ended; otherwise remainder
}

const (
	noNode    node  = -1
	remainder int32 = 1<<31 - 1
	// edgesPerSlice keeps a search that meets a long constraint from running ahead of the others.
	edgesPerSlice = 8
)

func newSplitter(g *graph) splitter {
	return splitter{visits: make([]visit, g.nodes()), examined: make([]int64, g.model.NumConstraints())}
}

// split sets the children and the free variables of a choice whose branch is at its fixpoint.
func (ao *andOr) split(c *choice) {
	ao.round++
	ao.searches, ao.leader, ao.running = ao.searches[:0], ao.leader[:0], ao.running[:0]
	ao.reached, ao.arrivals = ao.reached[:0], ao.arrivals[:0]
	ao.retireEntailed(c)
	ao.findArrivals(c)
	unexplored := 1
	if c.part.id == wholePart {
		unexplored = 0
		for _, x := range c.part.vars {
			ao.seedVariable(x, wholePart)
		}
	}
	c.free = ao.varStack[c.before.vars:]
	pieces := ao.explore(unexplored)
	ao.gatherVariables(c, pieces)
	c.children = ao.partStack[c.before.parts:]
	ao.shareFrontier(c, pieces)
	for i := range c.children {
		ao.finish(&c.children[i], c.part)
	}
	if len(c.children) > 1 {
		slices.SortStableFunc(c.children, func(a, b part) int { return cmp.Compare(len(a.vars), len(b.vars)) })
	}
}

func (ao *andOr) retireEntailed(c *choice) {
	for _, changed := range [...][]Var{ao.fixedIn(c), ao.narrowed} {
		for _, x := range changed {
			ao.steps += int64(len(ao.uses(x)))
			for _, id := range ao.uses(x) {
				if ao.examined[id] == ao.round || !ao.binds(id, x) {
					continue
				}
				ao.examined[id] = ao.round
				ao.steps += int64(len(ao.scope(id)))
				if ao.isEntailed(id) {
					ao.store.Retire(id)
				}
			}
		}
	}
}

// findArrivals starts a search from each node that has lost a neighbour or a value to the branch.
func (ao *andOr) findArrivals(c *choice) {
	for _, x := range ao.fixedIn(c) {
		ao.owner[x] = noPart
	}
	for _, x := range ao.fixedIn(c) {
		for _, id := range ao.uses(x) {
			if !ao.binds(id, x) || ao.visits[ao.nodeOf(id)].round == ao.round {
				continue
			}
			ao.seed(ao.nodeOf(id))
			ao.arrivals = append(ao.arrivals, ao.nodeOf(id))
			if ao.forms[id] == byIndex {
				ao.releaseItems(id, c.part.id)
			}
		}
	}
	for _, id := range ao.store.Retired()[c.before.retired:] {
		ao.steps += int64(len(ao.scope(id)))
		for _, x := range ao.scope(id) {
			ao.arrive(x, c.part.id)
		}
	}
	for _, x := range ao.narrowed {
		ao.arrive(x, c.part.id)
	}
}

// releaseItems brings to the frontier those items of an element constraint that its index has passed over.
func (ao *andOr) releaseItems(id Prop, parent partID) {
	for _, x := range ao.scope(id) {
		if !ao.joins(id, x) {
			ao.arrive(x, parent)
		}
	}
}

func (ao *andOr) arrive(x Var, parent partID) {
	if ao.seedVariable(x, parent) {
		ao.arrivals = append(ao.arrivals, node(x))
	}
}

// seedVariable reports whether it started a search from x. If x has no constraint left, it is set aside as free.
func (ao *andOr) seedVariable(x Var, parent partID) bool {
	if ao.owner[x] != parent || ao.visits[x].round == ao.round {
		return false
	}
	for _, id := range ao.uses(x) {
		ao.steps++
		if ao.binds(id, x) {
			ao.seed(node(x))
			return true
		}
	}
	ao.owner[x], ao.varStack = noPart, append(ao.varStack, x)
	return false
}

func (ao *andOr) seed(n node) {
	number := int32(len(ao.searches))
	ao.searches, ao.leader = append(ao.searches, flood{n, n, remainder}), append(ao.leader, number)
	ao.running, ao.reached = append(ao.running, number), append(ao.reached, n)
	ao.visits[n] = visit{ao.round, number, noNode, 0}
}

// explore runs the searches until only so many have not ended, and returns how many have.
func (ao *andOr) explore(unexplored int) (pieces int32) {
	for ao.unended = len(ao.searches); ao.unended > unexplored; {
		kept := ao.running[:0]
		for _, number := range ao.running {
			if ao.leader[number] != number || ao.unended <= unexplored {
				continue
			}
			ao.runSlice(number)
			if ao.searches[number].head != noNode {
				kept = append(kept, number)
				continue
			}
			ao.searches[number].piece = pieces
			pieces++
			ao.unended--
		}
		ao.running = kept
	}
	return pieces
}

func (ao *andOr) runSlice(number int32) {
	s := &ao.searches[number]
	ao.steps += edgesPerSlice
	for left := int32(edgesPerSlice); left > 0 && s.head != noNode; {
		from := s.head
		first, degree := ao.visits[from].edge, int32(0)
		if from < ao.firstConstraint {
			uses := ao.uses(Var(from))
			degree = int32(len(uses))
			for _, id := range uses[first:min(degree, first+left)] {
				if ao.binds(id, Var(from)) {
					ao.meet(number, ao.nodeOf(id))
				}
			}
		} else {
			id := Prop(from - ao.firstConstraint)
			scope := ao.scope(id)
			degree = int32(len(scope))
			for _, x := range scope[first:min(degree, first+left)] {
				if !ao.store.IsFixed(x) && ao.joins(id, x) {
					ao.meet(number, node(x))
				}
			}
		}
		if first+left < degree {
			ao.visits[from].edge += left
			return
		}
		left -= degree - first
		s.head = ao.visits[from].next
	}
}

// meet adds a node to a search whose queue is not empty, or the search that has reached the node before.
func (ao *andOr) meet(number int32, n node) {
	s := &ao.searches[number]
	if ao.visits[n].round != ao.round {
		ao.visits[n] = visit{ao.round, number, noNode, 0}
		ao.visits[s.tail].next, s.tail = n, n
		ao.reached = append(ao.reached, n)
		return
	}
	if other := findSet(ao.leader, ao.visits[n].search); other != number {
		ao.leader[other] = number
		ao.visits[s.tail].next, s.tail = ao.searches[other].head, ao.searches[other].tail
		ao.unended--
	}
}

func (ao *andOr) pieceOf(n node) int32 {
	if ao.visits[n].round != ao.round {
		return remainder
	}
	return ao.searches[findSet(ao.leader, ao.visits[n].search)].piece
}

// gatherVariables pushes a part for each piece in turn, and then one for the remainder if there is any.
func (ao *andOr) gatherVariables(c *choice, pieces int32) {
	ao.sorted = ao.sorted[:0]
	for i := 0; pieces > 0 && i < len(ao.reached); i++ {
		if n := ao.reached[i]; n < ao.firstConstraint && ao.pieceOf(n) != remainder {
			ao.sorted = append(ao.sorted, uint64(ao.pieceOf(n))<<32|uint64(ao.rank[n]))
		}
	}
	slices.Sort(ao.sorted)
	ao.steps += int64(stepsPerSorted * len(ao.sorted))
	rest := ao.sorted
	for piece := range pieces {
		start := len(ao.varStack)
		id := wholePart + 1 + partID(start)
		for ; len(rest) > 0 && int32(rest[0]>>32) == piece; rest = rest[1:] {
			x := ao.shape.order[uint32(rest[0])]
			ao.owner[x], ao.varStack = id, append(ao.varStack, x)
		}
		vars := ao.varStack[start:]
		ao.partStack = append(ao.partStack, part{id: id, vars: vars, countable: vars})
	}
	if ao.unended > 0 {
		ao.partStack = append(ao.partStack, part{id: c.part.id, vars: c.part.vars, countable: c.part.countable})
	}
}

// shareFrontier gives each child the arrivals, and the live nodes of its parent's frontier, that lie in it.
func (ao *andOr) shareFrontier(c *choice, pieces int32) {
	ao.sorted = ao.sorted[:0]
	for _, nodes := range [...][]node{c.part.frontier, ao.arrivals} {
		for _, n := range nodes {
			if !ao.isLive(n) {
				continue
			}
			piece := pieces
			if pieces > 0 {
				piece = min(pieces, ao.pieceOf(n))
			}
			ao.sorted = append(ao.sorted, uint64(piece)<<32|uint64(n))
		}
	}
	slices.Sort(ao.sorted)
	rest := slices.Compact(ao.sorted)
	for i := range c.children {
		start := len(ao.nodeStack)
		for ; len(rest) > 0 && int(rest[0]>>32) == i; rest = rest[1:] {
			ao.nodeStack = append(ao.nodeStack, node(uint32(rest[0])))
		}
		c.children[i].frontier = ao.nodeStack[start:]
	}
}

func (ao *andOr) isLive(n node) bool {
	if n < ao.firstConstraint {
		return ao.owner[n] != noPart
	}
	return !ao.store.IsRetired(Prop(n - ao.firstConstraint))
}

// finish trims the lists of a new part, and gives it its key.
func (ao *andOr) finish(p, parent *part) {
	length := len(p.vars) + len(p.countable)
	for ao.owner[p.vars[0]] != p.id {
		p.vars = p.vars[1:]
	}
	for len(p.countable) > 0 && (ao.owner[p.countable[0]] != p.id || !ao.countable[p.countable[0]]) {
		p.countable = p.countable[1:]
	}
	ao.steps += int64(length - len(p.vars) - len(p.countable))
	ao.inheritLayers(p, parent.layers)
	if len(p.frontier) > longestFrontier {
		ao.foldFrontier(p)
	}
	ao.writeKey(p)
}
