package search

import (
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// firstRing is how far from zero the values of an unbounded variable are sought at first.
const firstRing = 1 << 10

func isUnbounded(bounds model.Range) bool {
	return bounds.Min == -domain.Infinity || bounds.Max == domain.Infinity
}

// Eliminate returns the bounds that the linear constraints together give an unbounded variable, if they do.
func (b *Brancher) Eliminate(x model.Var) (model.Range, bool) {
	if !b.eliminator.isUnbounded(x) {
		return model.Range{}, false
	}
	bounds := b.eliminator.bounds(x)
	return bounds, !isUnbounded(bounds)
}

// boundByElimination enters a node without an alternative, if the linear constraints together bound x.
func (s *Search) boundByElimination(x model.Var) bool {
	bounds, ok := s.Eliminate(x)
	if !ok {
		return false
	}
	// Both bounds go in before any propagator runs, since either alone may send them off to infinity.
	atLeast := core.Decision{Var: x, Relation: core.AtLeast, Value: bounds.Min}
	atMost := core.Decision{Var: x, Relation: core.AtMost, Value: bounds.Max}
	s.enter(atLeast, &atMost)
	// They follow from the path, and a search that resumes it has to find them together again.
	s.path = s.path[:len(s.path)-1]
	return true
}

// unboundedFirst puts off a variable that was unbounded until the others are bounded too. Otherwise its first
// value might have no solution, and all of the next variable's infinite domain would be searched for one.
func (b *Brancher) unboundedFirst(x model.Var, vars []model.Var) model.Var {
	if b.wasUnbounded[x] {
		for _, other := range vars[:min(len(vars), window)] {
			if isUnbounded(b.store.Bounds(other)) {
				return other
			}
		}
	}
	return x
}

// outwardsFromZero makes an unbounded domain finite, in ever wider rings, so that small values come first.
func outwardsFromZero(x model.Var, bounds model.Range) core.Decision {
	ring := func(from int64) int64 { return from + min(max(from, firstRing), domain.Infinity-1-from) }
	if bounds.Min == -domain.Infinity {
		return core.Decision{Var: x, Relation: core.AtLeast, Value: -ring(max(-bounds.Max, 0))}
	}
	return core.Decision{Var: x, Relation: core.AtMost, Value: ring(max(bounds.Min, 0))}
}

// decide applies a value rule, once x is bounded and, if it was not always, on one side of zero.
func (b *Brancher) decide(x model.Var, value valueRule) core.Decision {
	switch bounds := b.store.Bounds(x); {
	case isUnbounded(bounds):
		b.wasUnbounded[x] = true
		return outwardsFromZero(x, bounds)
	case bounds.Min < 0 && bounds.Max >= 0 && b.wasUnbounded[x]:
		return core.Decision{Var: x, Relation: core.AtLeast, Value: 0}
	}
	return value(b, x)
}
