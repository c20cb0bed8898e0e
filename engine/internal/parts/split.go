package parts

import (
	"cmp"
	"slices"
)

// splitter finds the parts that a branch leaves. One search starts from each neighbour of what the branch removed.
// They take turns, merge when they meet, and stop when only one goes on: whatever it has not reached is its too.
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
	// edgesPerTurn keeps a search that meets a long constraint from running ahead of the others.
	edgesPerTurn = 8
)

func newSplitter(g *graph) splitter {
	return splitter{visits: make([]visit, g.nodes()), examined: make([]int64, g.model.NumConstraints())}
}

// split sets the children and the free variables of a choice whose branch is at its fixpoint.
func (w *walker) split(c *choice) {
	w.round++
	w.searches, w.leader, w.running = w.searches[:0], w.leader[:0], w.running[:0]
	w.reached, w.arrivals = w.reached[:0], w.arrivals[:0]
	w.retireEntailed(c)
	w.findArrivals(c)
	unexplored := 1
	if c.part.id == wholePart {
		unexplored = 0
		for _, x := range c.part.vars {
			w.seedVariable(x, wholePart)
		}
	}
	c.free = w.varStack[c.before.vars:]
	pieces := w.explore(unexplored)
	w.gatherVariables(c, pieces)
	c.children = w.partStack[c.before.parts:]
	w.shareFrontier(c, pieces)
	for i := range c.children {
		w.finish(&c.children[i], c.part)
	}
	if len(c.children) > 1 {
		slices.SortStableFunc(c.children, func(a, b part) int { return cmp.Compare(len(a.vars), len(b.vars)) })
	}
}

func (w *walker) retireEntailed(c *choice) {
	for _, changed := range [...][]Var{w.fixedIn(c), w.narrowed} {
		for _, x := range changed {
			w.steps += int64(len(w.uses(x)))
			for _, id := range w.uses(x) {
				if w.examined[id] == w.round || !w.binds(id, x) {
					continue
				}
				w.examined[id] = w.round
				w.steps += int64(len(w.scope(id)))
				if w.isEntailed(id) {
					w.store.Retire(id)
				}
			}
		}
	}
}

// findArrivals starts a search from each node that has lost a neighbour or a value to the branch.
func (w *walker) findArrivals(c *choice) {
	for _, x := range w.fixedIn(c) {
		w.owner[x] = noPart
	}
	for _, x := range w.fixedIn(c) {
		for _, id := range w.uses(x) {
			if !w.binds(id, x) || w.visits[w.nodeOf(id)].round == w.round {
				continue
			}
			w.seed(w.nodeOf(id))
			w.arrivals = append(w.arrivals, w.nodeOf(id))
			if w.forms[id] == byIndex {
				w.releaseItems(id, c.part.id)
			}
		}
	}
	for _, id := range w.store.Retired()[c.before.retired:] {
		w.steps += int64(len(w.scope(id)))
		for _, x := range w.scope(id) {
			w.arrive(x, c.part.id)
		}
	}
	for _, x := range w.narrowed {
		w.arrive(x, c.part.id)
	}
}

// releaseItems brings to the frontier those items of an element constraint that its index has passed over.
func (w *walker) releaseItems(id Prop, parent partID) {
	for _, x := range w.scope(id) {
		if !w.joins(id, x) {
			w.arrive(x, parent)
		}
	}
}

func (w *walker) arrive(x Var, parent partID) {
	if w.seedVariable(x, parent) {
		w.arrivals = append(w.arrivals, node(x))
	}
}

// seedVariable reports whether it started a search from x. If x has no constraint left, it is set aside as free.
func (w *walker) seedVariable(x Var, parent partID) bool {
	if w.owner[x] != parent || w.visits[x].round == w.round {
		return false
	}
	for _, id := range w.uses(x) {
		w.steps++
		if w.binds(id, x) {
			w.seed(node(x))
			return true
		}
	}
	w.owner[x], w.varStack = noPart, append(w.varStack, x)
	return false
}

func (w *walker) seed(n node) {
	number := int32(len(w.searches))
	w.searches, w.leader = append(w.searches, flood{n, n, remainder}), append(w.leader, number)
	w.running, w.reached = append(w.running, number), append(w.reached, n)
	w.visits[n] = visit{w.round, number, noNode, 0}
}

// explore runs the searches until only so many have not ended, and returns how many have.
func (w *walker) explore(unexplored int) (pieces int32) {
	for w.unended = len(w.searches); w.unended > unexplored; {
		kept := w.running[:0]
		for _, number := range w.running {
			if w.leader[number] != number || w.unended <= unexplored {
				continue
			}
			w.takeTurn(number)
			if w.searches[number].head != noNode {
				kept = append(kept, number)
				continue
			}
			w.searches[number].piece = pieces
			pieces++
			w.unended--
		}
		w.running = kept
	}
	return pieces
}

func (w *walker) takeTurn(number int32) {
	s := &w.searches[number]
	w.steps += edgesPerTurn
	for left := int32(edgesPerTurn); left > 0 && s.head != noNode; {
		from := s.head
		first, degree := w.visits[from].edge, int32(0)
		if from < w.firstConstraint {
			uses := w.uses(Var(from))
			degree = int32(len(uses))
			for _, id := range uses[first:min(degree, first+left)] {
				if w.binds(id, Var(from)) {
					w.meet(number, w.nodeOf(id))
				}
			}
		} else {
			id := Prop(from - w.firstConstraint)
			scope := w.scope(id)
			degree = int32(len(scope))
			for _, x := range scope[first:min(degree, first+left)] {
				if !w.store.IsFixed(x) && w.joins(id, x) {
					w.meet(number, node(x))
				}
			}
		}
		if first+left < degree {
			w.visits[from].edge += left
			return
		}
		left -= degree - first
		s.head = w.visits[from].next
	}
}

// meet adds a node to a search whose queue is not empty, or the search that has reached the node before.
func (w *walker) meet(number int32, n node) {
	s := &w.searches[number]
	if w.visits[n].round != w.round {
		w.visits[n] = visit{w.round, number, noNode, 0}
		w.visits[s.tail].next, s.tail = n, n
		w.reached = append(w.reached, n)
		return
	}
	if other := findSet(w.leader, w.visits[n].search); other != number {
		w.leader[other] = number
		w.visits[s.tail].next, s.tail = w.searches[other].head, w.searches[other].tail
		w.unended--
	}
}

func (w *walker) pieceOf(n node) int32 {
	if w.visits[n].round != w.round {
		return remainder
	}
	return w.searches[findSet(w.leader, w.visits[n].search)].piece
}

// gatherVariables pushes a part for each piece in turn, and then one for the remainder if there is any.
func (w *walker) gatherVariables(c *choice, pieces int32) {
	w.sorted = w.sorted[:0]
	for i := 0; pieces > 0 && i < len(w.reached); i++ {
		if n := w.reached[i]; n < w.firstConstraint && w.pieceOf(n) != remainder {
			w.sorted = append(w.sorted, uint64(w.pieceOf(n))<<32|uint64(w.rank[n]))
		}
	}
	slices.Sort(w.sorted)
	w.steps += int64(4 * len(w.sorted))
	rest := w.sorted
	for piece := range pieces {
		start := len(w.varStack)
		id := wholePart + 1 + partID(start)
		for ; len(rest) > 0 && int32(rest[0]>>32) == piece; rest = rest[1:] {
			x := w.shape.order[uint32(rest[0])]
			w.owner[x], w.varStack = id, append(w.varStack, x)
		}
		vars := w.varStack[start:]
		w.partStack = append(w.partStack, part{id: id, vars: vars, countable: vars})
	}
	if w.unended > 0 {
		w.partStack = append(w.partStack, part{id: c.part.id, vars: c.part.vars, countable: c.part.countable})
	}
}

// shareFrontier gives each child the arrivals, and the live nodes of its parent's frontier, that lie in it.
func (w *walker) shareFrontier(c *choice, pieces int32) {
	w.sorted = w.sorted[:0]
	for _, nodes := range [...][]node{c.part.frontier, w.arrivals} {
		for _, n := range nodes {
			if !w.isLive(n) {
				continue
			}
			piece := pieces
			if pieces > 0 {
				piece = min(pieces, w.pieceOf(n))
			}
			w.sorted = append(w.sorted, uint64(piece)<<32|uint64(n))
		}
	}
	slices.Sort(w.sorted)
	rest := slices.Compact(w.sorted)
	for i := range c.children {
		start := len(w.nodeStack)
		for ; len(rest) > 0 && int(rest[0]>>32) == i; rest = rest[1:] {
			w.nodeStack = append(w.nodeStack, node(uint32(rest[0])))
		}
		c.children[i].frontier = w.nodeStack[start:]
	}
}

func (w *walker) isLive(n node) bool {
	if n < w.firstConstraint {
		return w.owner[n] != noPart
	}
	return !w.store.IsRetired(Prop(n - w.firstConstraint))
}

// finish trims the lists of a new part, and gives it its key.
func (w *walker) finish(p, parent *part) {
	length := len(p.vars) + len(p.countable)
	for w.owner[p.vars[0]] != p.id {
		p.vars = p.vars[1:]
	}
	for len(p.countable) > 0 && (w.owner[p.countable[0]] != p.id || !w.countable[p.countable[0]]) {
		p.countable = p.countable[1:]
	}
	w.steps += int64(length - len(p.vars) - len(p.countable))
	w.inheritLayers(p, parent.layers)
	if len(p.frontier) > longestFrontier {
		w.foldFrontier(p)
	}
	w.writeKey(p)
}
