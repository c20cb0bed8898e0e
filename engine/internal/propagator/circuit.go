package propagator

import (
	"math/bits"
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// circuit enforces that following next from any node leads through all the others and back. It reasons
// about chains: the longest paths along fixed successors, each ending at a node whose successor is open.
// They are kept in cells, and joined as successors are fixed.
type circuit struct {
	next     []Var
	first    int64 // the value that stands for node 0
	distinct Propagator
	started  domain.Cell

	heads, tails cellSet
	joins        domain.Cell // how many successors the chains include
	// ends has two cells for each node: the tail of the chain that it heads, and the head of the one that it ends.
	// Each is xored with the node, so that 0 stands for a chain of one.
	ends domain.Cell

	chains        []chain
	chainAt       []int32 // for the head of a chain, its index
	graph         *digraph
	reached, once []uint64 // sets of heads
}

type chain struct {
	head, tail int32
	entries    int32 // how many tails can lead to its head
	enteredBy  int32 // one of them
}

func postCircuit(s *site, c model.Constraint) Propagator {
	s.setLowPriority()
	// A lone node would be its own successor, which MiniZinc forbids.
	if len(c.Vars) <= 1 {
		return constant(len(c.Vars) == 0)
	}
	if s.handlesRepeats = true; s.repeatsAVariable(c) {
		return constant(false)
	}
	s.watch(domain.OnDomain, c.Vars...)
	n := len(c.Vars)
	p := &circuit{
		next: c.Vars, first: c.Const, started: s.NewCells(1),
		heads: s.newFullSet(n), tails: s.newFullSet(n), joins: s.NewCells(1), ends: s.NewCells(2 * n),
		chainAt: make([]int32, n), graph: &s.scratch.graph,
		reached: make([]uint64, wordsFor(n)), once: make([]uint64, wordsFor(n)),
	}
	if c.Strength == model.DomainStrength {
		p.distinct = s.newDistinctDomains(c.Vars)
	} else {
		p.distinct = s.newDistinctValues(c.Vars)
	}
	return p
}

func (p *circuit) Propagate(d *domain.Store) Status {
	if updateCell(d, p.started, 1) && !p.keepOtherNodes(d) {
		return Failed
	}
	for {
		if p.distinct.Propagate(d) == Failed {
			return Failed
		}
		before := d.Changes()
		if status := p.joinChains(d); status != Fixpoint {
			return status
		}
		if d.Changes() == before && !p.connectChains(d) {
			return Failed
		}
		if d.Changes() == before {
			return Fixpoint
		}
	}
}

func (p *circuit) Explain(past *domain.Past) bool {
	return p.hasSubtour(past) || attempt(past, p.distinct.Explain) || p.isCut(past)
}

// hasSubtour argues that the supposed successor closes a cycle too soon.
func (p *circuit) hasSubtour(past *domain.Past) bool {
	start, n := slices.Index(p.next, past.Supposed()), int64(len(p.next))
	if start < 0 {
		return false
	}
	cited := len(past.Premises)
	for node, length := int64(start), int64(1); length < n && citeValues(past, p.next[node]); length++ {
		node = past.Min(p.next[node]) - p.first
		if node == int64(start) {
			return true
		}
		if node < 0 || node >= n {
			break
		}
	}
	past.Premises = past.Premises[:cited]
	return false
}

// isCut argues that some set of nodes cannot be left, or cannot be entered. It takes the smallest that it finds.
func (p *circuit) isCut(past *domain.Past) bool {
	g, n := p.graph, int32(len(p.next))
	past.Spend(len(p.next) * len(p.next) / 3)
	g.reset()
	for _, x := range p.next {
		successors := meet(past.Bounds(x), p.first, p.first+int64(n)-1)
		for v := successors.Min; v <= successors.Max; v++ {
			if past.Contains(x, v) {
				g.addArc(int32(v - p.first))
			}
		}
		g.endNode()
	}
	if g.findComponents() == 1 {
		return false
	}
	closed, isEntered := g.smallestEnd()
	for from, x := range p.next {
		for to := range n {
			leaves, enters := g.component[from] == closed, g.component[to] == closed
			if leaves != enters && leaves == isEntered {
				past.CiteLack(x, p.first+int64(to))
			}
		}
	}
	return true
}

func (p *circuit) keepOtherNodes(d *domain.Store) bool {
	for node, x := range p.next {
		if !d.Within(x, p.first, p.first+int64(len(p.next))-1) || !d.Remove(x, p.first+int64(node)) {
			return false
		}
	}
	return true
}

func (p *circuit) tailOf(d *domain.Store, head int32) int32 {
	return head ^ int32(d.Cell(p.ends+domain.Cell(2*head)))
}

func (p *circuit) headOf(d *domain.Store, tail int32) int32 {
	return tail ^ int32(d.Cell(p.ends+domain.Cell(2*tail+1)))
}

// joinChains joins each chain whose tail has got a successor to the next.
func (p *circuit) joinChains(d *domain.Store) Status {
	for word := range p.reached {
		for rest := p.tails.word(d, word); rest != 0; rest &= rest - 1 {
			tail := int32(64*word + bits.TrailingZeros64(rest))
			if !d.IsFixed(p.next[tail]) {
				continue
			}
			if status := p.join(d, tail); status != Fixpoint {
				return status
			}
		}
	}
	return Fixpoint
}

// join keeps the longer chain from closing, unless it is the only one left.
func (p *circuit) join(d *domain.Store, tail int32) Status {
	head, successor := p.headOf(d, tail), int32(d.Min(p.next[tail])-p.first)
	joins := int(d.Cell(p.joins)) + 1
	if successor == head || !p.heads.contains(d, successor) {
		return settled(successor == head && joins == len(p.next))
	}
	last := p.tailOf(d, successor)
	p.tails.remove(d, tail)
	p.heads.remove(d, successor)
	d.SetCell(p.joins, uint64(joins))
	d.SetCell(p.ends+domain.Cell(2*head), uint64(head^last))
	d.SetCell(p.ends+domain.Cell(2*last+1), uint64(head^last))
	if joins+1 == len(p.next) {
		return settled(d.Fix(p.next[last], p.first+int64(head)))
	}
	if !d.Remove(p.next[last], p.first+int64(head)) {
		return Failed
	}
	return Fixpoint
}
