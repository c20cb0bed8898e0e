package propagator

import (
	"math/bits"
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// subcircuit enforces that the nodes which are not their own successors lie on one cycle. A node that can no longer be
// its own successor is required.
type subcircuit struct {
	next     []Var
	first    int64 // the value that stands for node 0
	distinct *distinctValues
	started  domain.Cell

	// These sets of nodes and this list last for one run.
	once, twice, ahead, behind []uint64
	reached                    []int
}

func postSubcircuit(s *site, c model.Constraint) Propagator {
	s.setLowPriority()
	if s.handlesRepeats = true; s.repeatsAVariable(c) {
		return constant(false)
	}
	s.watch(domain.OnDomain, c.Vars...)
	nodes := func() []uint64 { return make([]uint64, wordsFor(len(c.Vars))) }
	return &subcircuit{
		next: c.Vars, first: c.Const, distinct: s.newDistinctValues(c.Vars), started: s.NewCells(1),
		once: nodes(), twice: nodes(), ahead: nodes(), behind: nodes(), reached: make([]int, 0, len(c.Vars)),
	}
}

func (p *subcircuit) value(node int) int64 { return p.first + int64(node) }

// successors returns one word of the set of the nodes that can follow a node.
func (p *subcircuit) successors(d *domain.Store, node, word int) uint64 {
	return d.Bits(p.next[node], p.value(64*word))
}

func hasNode(set []uint64, node int) bool { return set[node/64]>>(node%64)&1 != 0 }

func addNode(set []uint64, node int) { set[node/64] |= 1 << (node % 64) }

func (p *subcircuit) Propagate(d *domain.Store) Status {
	if updateCell(d, p.started, 1) {
		for _, x := range p.next {
			if !d.Within(x, p.first, p.value(len(p.next)-1)) {
				return Failed
			}
		}
	}
	for {
		if p.distinct.Propagate(d) == Failed {
			return Failed
		}
		before := d.Changes()
		d.Work += int64(2 * len(p.next) * len(p.once))
		isKept := p.keepChainsOpen(d) &&
			(d.Changes() != before || p.takeOnlyEntries(d)) && (d.Changes() != before || p.leaveOutTheCutOff(d))
		if !isKept {
			return Failed
		}
		if d.Changes() == before {
			return entailedIf(allFixed(d, p.next...))
		}
	}
}

func (p *subcircuit) isRequired(d *domain.Store, node int) bool {
	return !d.Contains(p.next[node], p.value(node))
}

// keepChainsOpen stops each path along fixed successors from closing while it lacks a required node. The fixed
// successors are distinct, so every node on such a path is required.
func (p *subcircuit) keepChainsOpen(d *domain.Store) bool {
	isEntered, required := p.once, 0
	clear(isEntered)
	for node, x := range p.next {
		if p.isRequired(d, node) {
			required++
		}
		if d.IsFixed(x) {
			addNode(isEntered, int(d.Min(x)-p.first))
		}
	}
	for head, x := range p.next {
		if !d.IsFixed(x) || hasNode(isEntered, head) {
			continue
		}
		tail, length := head, 1
		for ; d.IsFixed(p.next[tail]); length++ {
			tail = int(d.Min(p.next[tail]) - p.first)
		}
		if length < required && !d.Remove(p.next[tail], p.value(head)) {
			return false
		}
		// A successor that has just become fixed may repeat another.
		if d.IsFixed(p.next[tail]) {
			break
		}
	}
	return true
}

// takeOnlyEntries gives each node a predecessor, which may be itself.
func (p *subcircuit) takeOnlyEntries(d *domain.Store) bool {
	clear(p.once)
	clear(p.twice)
	for node, x := range p.next {
		for word := range p.once {
			successors := p.successors(d, node, word)
			p.twice[word] |= p.once[word] & successors
			p.once[word] |= successors
		}
		if d.IsFixed(x) {
			addNode(p.twice, int(d.Min(x)-p.first))
		}
	}
	for node := range p.next {
		if hasNode(p.twice, node) {
			continue
		}
		from := slices.IndexFunc(p.next, func(x Var) bool { return d.Contains(x, p.value(node)) })
		if from < 0 || !d.Fix(p.next[from], p.value(node)) {
			return false
		}
	}
	return true
}

// leaveOutTheCutOff leaves out each node that a required one cannot reach, or be reached from.
func (p *subcircuit) leaveOutTheCutOff(d *domain.Store) bool {
	root := 0
	for root < len(p.next) && !p.isRequired(d, root) {
		root++
	}
	if root == len(p.next) {
		return true
	}
	p.reachAhead(d, root)
	p.reachBehind(d, root)
	for node, x := range p.next {
		if !hasNode(p.behind, node) && !d.Fix(x, p.value(node)) {
			return false
		}
	}
	return true
}

func (p *subcircuit) reachAhead(d *domain.Store, root int) {
	clear(p.ahead)
	addNode(p.ahead, root)
	p.reached = append(p.reached[:0], root)
	for i := 0; i < len(p.reached); i++ {
		for word := range p.ahead {
			fresh := p.successors(d, p.reached[i], word) &^ p.ahead[word]
			for p.ahead[word] |= fresh; fresh != 0; fresh &= fresh - 1 {
				p.reached = append(p.reached, 64*word+bits.TrailingZeros64(fresh))
			}
		}
	}
}

// reachBehind finds the reached nodes that lead back to the root. Taking the farthest first settles a chain in one pass.
func (p *subcircuit) reachBehind(d *domain.Store, root int) {
	clear(p.behind)
	addNode(p.behind, root)
	for hasGrown := true; hasGrown; {
		hasGrown = false
		for _, node := range slices.Backward(p.reached) {
			for word := 0; word < len(p.behind) && !hasNode(p.behind, node); word++ {
				if p.successors(d, node, word)&p.behind[word] != 0 {
					addNode(p.behind, node)
					hasGrown = true
				}
			}
		}
	}
}
