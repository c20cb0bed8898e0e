package propagator

import (
	"math/bits"
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// distinctDomains keeps only the values that some matching of variables to distinct values uses.
//
// A value is lost only to a Hall set: k other variables with k values between them. No variable of more than
// k values is in one, so wide domains stay out of the matching and nothing is missed.
type distinctDomains struct {
	*distinctValues
	// hints is each variable's value in the last matching. Any matching leads to the same pruning.
	hints    []int64
	matching *matching
	graph    *digraph
}

func (s *site) newDistinctDomains(vars []Var) *distinctDomains {
	return &distinctDomains{s.newDistinctValues(vars), make([]int64, len(vars)), &s.scratch.matching, &s.scratch.graph}
}

func (p *distinctDomains) Propagate(d *domain.Store) Status {
	if status := p.distinctValues.Propagate(d); status != Fixpoint {
		return status
	}
	m := p.matching
	if m.chooseNarrow(d, p.vars); len(m.narrow) == 0 {
		return Fixpoint
	}
	m.listChoices(d, p.vars)
	d.Work += int64(len(p.vars) + len(m.listed)/2)
	if !m.matchAll(p.hints) {
		return Failed
	}
	if p.linkRivals(); p.graph.findComponents() > 1 && !p.removeHallValues(d) {
		return Failed
	}
	return Fixpoint
}

func (p *distinctDomains) Explain(past *domain.Past) bool {
	if p.distinctValues.Explain(past) {
		return true
	}
	m := p.matching
	m.listPastChoices(past, p.vars)
	past.Spend(len(m.listed))
	if m.matchAll(p.hints) {
		return false
	}
	// The nodes that the failed search reached have fewer values between them than they number.
	m.listed = m.listed[:0]
	for _, node := range m.queue {
		for _, value := range m.choices.arcs(node) {
			m.listed = append(m.listed, m.values[value])
		}
	}
	slices.Sort(m.listed)
	shared := slices.Compact(m.listed)
	if len(shared) == 0 {
		return false
	}
	for _, node := range m.queue {
		x := p.vars[m.narrow[node]]
		// A bound that the supposition has moved may lie in a hole, and so outside the shared values.
		span := hull(past.Bounds(x), model.Range{Min: shared[0], Max: shared[len(shared)-1]})
		past.CiteMin(x, span.Min)
		past.CiteMax(x, span.Max)
		for v, rest := span.Min, shared; v <= span.Max; v++ {
			if len(rest) > 0 && v == rest[0] {
				rest = rest[1:]
			} else {
				past.CiteLack(x, v)
			}
		}
	}
	return true
}

// linkRivals draws an arc from each variable to those whose value it could take. One more node owns all
// unmatched values and takes any value given up, so that every possible exchange is a cycle.
func (p *distinctDomains) linkRivals() {
	m, g := p.matching, p.graph
	spare := int32(len(m.narrow))
	g.reset()
	for node := range spare {
		for _, value := range m.choices.arcs(node) {
			if owner := m.owner[value]; owner != none {
				g.addArc(owner)
			} else {
				g.addArc(spare)
			}
		}
		g.endNode()
	}
	for node := range spare {
		g.addArc(node)
	}
	g.endNode()
}

func (p *distinctDomains) removeHallValues(d *domain.Store) bool {
	m, component := p.matching, p.graph.component
	for node, place := range m.narrow {
		for _, value := range m.choices.arcs(int32(node)) {
			owner := m.owner[value]
			if owner != none && component[owner] != component[node] && !d.Remove(p.vars[place], m.values[value]) {
				return false
			}
		}
	}
	for value, owner := range m.owner {
		if owner == none || component[owner] == component[len(m.narrow)] {
			continue
		}
		for _, place := range m.wide {
			if !d.Remove(p.vars[place], m.values[value]) {
				return false
			}
		}
	}
	return true
}

// matching gives distinct values to the narrow variables. A node is an index into narrow.
type matching struct {
	narrow, wide []int32 // the places of the unfixed variables
	sizes        []uint64
	withSize     []int32
	listed       []int64
	values       []int64 // ascending; elsewhere a value is an index into this
	choices      digraph // from nodes to values
	owner        []int32 // for each value, its node
	valueOf      []int32 // for each node, its value
	cameFrom     []int32 // for each node, the one that wants its value
	searchedBy   []int32
	queue        []int32
}

// chooseNarrow finds the greatest k for which k variables have at most k values each, and takes those.
func (m *matching) chooseNarrow(d *domain.Store, vars []Var) {
	m.sizes, m.withSize = resized(m.sizes, len(vars)), filled(m.withSize, len(vars)+1, 0)
	open := int32(0)
	for place, x := range vars {
		if m.sizes[place] = d.Size(x); m.sizes[place] > 1 {
			m.withSize[min(m.sizes[place], uint64(len(vars)))]++
			open++
		}
	}
	var limit, count int32
	for k := range open {
		if count += m.withSize[k]; count >= k {
			limit = k
		}
	}
	m.narrow, m.wide = m.narrow[:0], m.wide[:0]
	for place, size := range m.sizes {
		if size > 1 && size <= uint64(limit) {
			m.narrow = append(m.narrow, int32(place))
		} else if size > 1 {
			m.wide = append(m.wide, int32(place))
		}
	}
}

func (m *matching) listChoices(d *domain.Store, vars []Var) {
	span := nothing()
	m.choices.reset()
	m.listed = m.listed[:0]
	for _, place := range m.narrow {
		span = hull(span, d.Bounds(vars[place]))
		m.listed = appendValues(m.listed, d, vars[place])
		m.choices.starts = append(m.choices.starts, int32(len(m.listed)))
	}
	m.numberValues(span)
}

// listPastChoices takes the variables that had fewer values than there are variables, unless those lie far apart.
func (m *matching) listPastChoices(past *domain.Past, vars []Var) {
	span := nothing()
	m.choices.reset()
	m.listed, m.narrow = m.listed[:0], m.narrow[:0]
	for place, x := range vars {
		bounds, first := past.Bounds(x), len(m.listed)
		if wider := hull(span, bounds); uint64(wider.Max-wider.Min) > mostCitedValues {
			continue
		}
		for v := bounds.Min; v <= bounds.Max && len(m.listed)-first < len(vars); v++ {
			if past.Contains(x, v) {
				m.listed = append(m.listed, v)
			}
		}
		if len(m.listed)-first == len(vars) {
			m.listed = m.listed[:first]
			continue
		}
		span, m.narrow = hull(span, bounds), append(m.narrow, int32(place))
		m.choices.starts = append(m.choices.starts, int32(len(m.listed)))
	}
	m.numberValues(span)
}

// numberValues turns the listed values, which lie in span, into arcs.
func (m *matching) numberValues(span model.Range) {
	// Numbering every value of a short span is cheaper than sorting those that occur.
	if width := uint64(span.Max - span.Min); width < 4*uint64(len(m.listed))+64 {
		m.values = resized(m.values, int(width)+1)
		for i := range m.values {
			m.values[i] = span.Min + int64(i)
		}
		for _, value := range m.listed {
			m.choices.addArc(int32(value - span.Min))
		}
		return
	}
	m.values = append(m.values[:0], m.listed...)
	slices.Sort(m.values)
	m.values = slices.Compact(m.values)
	for _, value := range m.listed {
		i, _ := slices.BinarySearch(m.values, value)
		m.choices.addArc(int32(i))
	}
}

func appendValues(values []int64, d *domain.Store, x Var) []int64 {
	for base := d.Min(x); ; base = d.Next(x, base+64) {
		for rest := d.Bits(x, base); rest != 0; rest &= rest - 1 {
			values = append(values, base+int64(bits.TrailingZeros64(rest)))
		}
		if uint64(d.Max(x)-base) < 64 {
			return values
		}
	}
}

// matchAll starts from the hints that still hold, and leaves the new matching in them.
func (m *matching) matchAll(hints []int64) bool {
	nodes := len(m.narrow)
	m.owner, m.valueOf = filled(m.owner, len(m.values), none), filled(m.valueOf, nodes, none)
	m.cameFrom, m.searchedBy = resized(m.cameFrom, nodes), filled(m.searchedBy, nodes, none)
	for node, place := range m.narrow {
		for _, value := range m.choices.arcs(int32(node)) {
			if m.values[value] == hints[place] && m.owner[value] == none {
				m.owner[value], m.valueOf[node] = int32(node), value
				break
			}
		}
	}
	for node := range int32(nodes) {
		if m.valueOf[node] == none && !m.augment(node) {
			return false
		}
	}
	for node, place := range m.narrow {
		hints[place] = m.values[m.valueOf[node]]
	}
	return true
}

// augment finds a value for root, by the shortest chain of nodes that each move to another.
func (m *matching) augment(root int32) bool {
	m.queue, m.cameFrom[root] = append(m.queue[:0], root), none
	for i := 0; i < len(m.queue); i++ {
		node := m.queue[i]
		for _, value := range m.choices.arcs(node) {
			owner := m.owner[value]
			if owner == none {
				for ; node != none; node = m.cameFrom[node] {
					m.owner[value] = node
					m.valueOf[node], value = value, m.valueOf[node]
				}
				return true
			}
			if m.searchedBy[owner] != root {
				m.searchedBy[owner], m.cameFrom[owner] = root, node
				m.queue = append(m.queue, owner)
			}
		}
	}
	return false
}
