package propagator

import (
	"math/bits"
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// circuit enforces that following next from any node leads through all the others and back. It reasons
// about chains: the longest paths along fixed successors, each ending at a node whose successor is open.
type circuit struct {
	next     []Var
	first    int64 // the value that stands for node 0
	distinct Propagator
	started  domain.Cell

	chains  []chain
	chainAt []int32 // for the head of a chain its index, and for other nodes none
	graph   *digraph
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
	p := &circuit{
		next: c.Vars, first: c.Const, started: s.NewCells(1),
		chainAt: make([]int32, len(c.Vars)), graph: &s.scratch.graph,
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
		if onChains := p.findChains(d); len(p.chains) == 0 {
			return settled(p.cycleLength(d) == len(p.next))
		} else if onChains < len(p.next) {
			return Failed
		}
		if len(p.chains) == 1 {
			return settled(d.Fix(p.next[p.chains[0].tail], p.first+int64(p.chains[0].head)))
		}
		if !p.keepChainsOpen(d) || d.Changes() == before && !p.connectChains(d) {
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

func (p *circuit) successorOf(d *domain.Store, node int32) int32 {
	return int32(d.Min(p.next[node]) - p.first)
}

// findChains counts the nodes on chains. As fixed successors are distinct, the rest lie on closed cycles.
func (p *circuit) findChains(d *domain.Store) (onChains int) {
	clear(p.chainAt)
	for node, x := range p.next {
		if d.IsFixed(x) {
			p.chainAt[p.successorOf(d, int32(node))] = none
		}
	}
	p.chains = p.chains[:0]
	for head := range int32(len(p.next)) {
		if p.chainAt[head] == none {
			continue
		}
		tail := head
		for onChains++; d.IsFixed(p.next[tail]); onChains++ {
			tail = p.successorOf(d, tail)
		}
		p.chainAt[head] = int32(len(p.chains))
		p.chains = append(p.chains, chain{head: head, tail: tail})
	}
	return onChains
}

func (p *circuit) cycleLength(d *domain.Store) int {
	length := 1
	for node := p.successorOf(d, 0); node != 0; node = p.successorOf(d, node) {
		length++
	}
	return length
}

func (p *circuit) keepChainsOpen(d *domain.Store) bool {
	for _, c := range p.chains {
		if !d.Remove(p.next[c.tail], p.first+int64(c.head)) {
			return false
		}
	}
	return true
}

// connectChains requires that every chain can reach every other, and takes the only way into a chain.
func (p *circuit) connectChains(d *domain.Store) bool {
	p.graph.reset()
	for i := range p.chains {
		tail := p.chains[i].tail
		x := p.next[tail]
		for base := d.Min(x); base <= d.Max(x); base = d.Next(x, base+64) {
			for rest := d.Bits(x, base); rest != 0; rest &= rest - 1 {
				target := p.chainAt[base-p.first+int64(bits.TrailingZeros64(rest))]
				p.graph.addArc(target)
				p.chains[target].entries++
				p.chains[target].enteredBy = tail
			}
		}
		p.graph.endNode()
	}
	d.Work += int64(len(p.next) + len(p.graph.targets)/3)
	if p.graph.findComponents() > 1 {
		return false
	}
	for _, c := range p.chains {
		if c.entries == 1 && !d.Fix(p.next[c.enteredBy], p.first+int64(c.head)) {
			return false
		}
	}
	return true
}
