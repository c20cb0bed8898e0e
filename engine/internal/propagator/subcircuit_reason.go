package propagator

import (
	"slices"

	"fdtui/engine/internal/domain"
)

func (p *subcircuit) Explain(past *domain.Past) bool {
	return p.leadsNowhere(past) || attempt(past, p.distinct.Explain) || p.hasUnenteredNode(past) || p.isCut(past)
}

// leadsNowhere argues that the supposed successor is no node.
func (p *subcircuit) leadsNowhere(past *domain.Past) bool {
	if !slices.Contains(p.next, past.Supposed()) {
		return false
	}
	bounds := past.Free(past.Supposed())
	return bounds.Max < p.first || bounds.Min > p.value(len(p.next)-1)
}

// hasUnenteredNode argues that some node can have no predecessor.
func (p *subcircuit) hasUnenteredNode(past *domain.Past) bool {
	for node := range p.next {
		leadsThere := func(x Var) bool { return past.Contains(x, p.value(node)) }
		if leadsThere(p.next[node]) || slices.ContainsFunc(p.next, leadsThere) {
			continue
		}
		for _, x := range p.next {
			past.CiteLack(x, p.value(node))
		}
		return true
	}
	return false
}

// isCut argues that one required node cannot lead to another. One of the two is the supposed node, if that is required.
func (p *subcircuit) isCut(past *domain.Past) bool {
	past.Spend(len(p.next) * len(p.next) / 3)
	node := slices.Index(p.next, past.Supposed())
	if node < 0 || past.Contains(p.next[node], p.value(node)) {
		node = p.firstRequired(past, nil)
	}
	if node < 0 {
		return false
	}
	for _, isForward := range [...]bool{true, false} {
		near := p.spread(past, node, isForward, p.ahead)
		other := p.firstRequired(past, p.ahead)
		if other < 0 {
			continue
		}
		past.CiteLack(p.next[node], p.value(node))
		past.CiteLack(p.next[other], p.value(other))
		// What the one can reach and what can reach the other are both sides of a cut. The smaller has fewer arcs.
		if p.spread(past, other, !isForward, p.behind) < near {
			p.citeCut(past, p.behind, !isForward)
		} else {
			p.citeCut(past, p.ahead, isForward)
		}
		return true
	}
	return false
}

// firstRequired returns the node outside a set, which may be nil, that was the first to be required; or -1.
func (p *subcircuit) firstRequired(past *domain.Past, except []uint64) int {
	first, since := -1, domain.Never
	for node, x := range p.next {
		if at := past.LostAt(x, p.value(node)); at < since && (except == nil || !hasNode(except, node)) {
			first, since = node, at
		}
	}
	return first
}

func (p *subcircuit) isLeftOut(past *domain.Past, node int) bool {
	value, isFixed := past.Value(p.next[node])
	return isFixed && value == p.value(node)
}

// spread fills a set with the nodes that one can reach, or else be reached from, and counts them.
func (p *subcircuit) spread(past *domain.Past, root int, isForward bool, set []uint64) int {
	clear(set)
	addNode(set, root)
	p.reached = append(p.reached[:0], root)
	for i := 0; i < len(p.reached); i++ {
		for node := range p.next {
			from, to := p.reached[i], node
			if !isForward {
				from, to = to, from
			}
			if !hasNode(set, node) && past.Contains(p.next[from], p.value(to)) && !p.isLeftOut(past, node) {
				addNode(set, node)
				p.reached = append(p.reached, node)
			}
		}
	}
	return len(p.reached)
}

// citeCut cites that no arc leaves a set, or else that none enters it. A node that is left out takes no arc at all.
func (p *subcircuit) citeCut(past *domain.Past, set []uint64, isLeaving bool) {
	leftOut, cited := p.once, p.twice
	clear(leftOut)
	clear(cited)
	for node := range p.next {
		if p.isLeftOut(past, node) {
			addNode(leftOut, node)
		}
	}
	for from, x := range p.next {
		if hasNode(set, from) != isLeaving || hasNode(leftOut, from) {
			continue
		}
		if value, isFixed := past.Value(x); isFixed && p.staysOnItsSide(value, leftOut) {
			past.CiteValue(x, value)
			continue
		}
		for to := range p.next {
			switch {
			case past.LacksFreely(x, p.value(to)):
			case hasNode(leftOut, to) && !hasNode(cited, to):
				addNode(cited, to)
				past.CiteValue(p.next[to], p.value(to))
			case !hasNode(leftOut, to) && hasNode(set, to) != isLeaving:
				past.CiteLack(x, p.value(to))
			}
		}
	}
}

// staysOnItsSide reports whether a fixed successor is enough to cite, which it is not if that node is left out.
func (p *subcircuit) staysOnItsSide(successor int64, leftOut []uint64) bool {
	return successor < p.first || successor > p.value(len(p.next)-1) || !hasNode(leftOut, int(successor-p.first))
}
