package creep

import (
	"maps"
	"math"
	"slices"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

type term struct {
	coefficient int64
	x           model.Var
}

// inequality says that its terms add up to at most total, while its conditions hold.
type inequality struct {
	terms      []term
	total      int64
	conditions []domain.Atom
}

func (q inequality) coefficientOf(x model.Var) (coefficient int64) {
	for _, t := range q.terms {
		if t.x == x {
			coefficient += t.coefficient
		}
	}
	return coefficient
}

// reversed returns that the terms add up to at least total, or with a gap of 1 to more.
func (q inequality) reversed(gap int64) inequality {
	terms := slices.Clone(q.terms)
	for i := range terms {
		terms[i].coefficient = -terms[i].coefficient
	}
	return inequality{terms, -q.total - gap, q.conditions}
}

// inequalitiesOf lists the inequalities that a constraint implies in the present domains.
func inequalitiesOf(solver *core.Core, id model.ConstraintID) []inequality {
	c, store := solver.Model.Constraint(id), solver.Store
	var conditions []domain.Atom
	isFixed := func(x model.Var) bool {
		conditions = append(conditions, domain.Atom{Var: x, Relation: domain.Equal, Value: store.Min(x)})
		return store.IsFixed(x)
	}
	if solver.Guards != nil && solver.Guards[id] != domain.NoVar {
		if guard := solver.Guards[id]; !isFixed(guard) || store.Min(guard) == 0 {
			return nil
		}
	}
	atMost := func(x, y model.Var) inequality { return inequality{[]term{{1, x}, {-1, y}}, 0, conditions} }
	var implied []inequality
	switch {
	case c.Kind <= model.LinearNe && (c.Reify == model.Always || isFixed(c.Control)):
		return linearInequalities(c, c.Reify == model.Always || store.Min(c.Control) == 1, conditions)
	case c.Kind == model.Maximum:
		for _, x := range c.Vars[1:] {
			implied = append(implied, atMost(x, c.Vars[0]))
		}
	case c.Kind == model.Minimum:
		for _, x := range c.Vars[1:] {
			implied = append(implied, atMost(c.Vars[0], x))
		}
	case c.Kind == model.Element && isFixed(c.Vars[0]):
		if place := uint64(store.Min(c.Vars[0]) - c.Const); place < uint64(len(c.Vars)-2) {
			implied = append(implied, atMost(c.Vars[1], c.Vars[2+place]), atMost(c.Vars[2+place], c.Vars[1]))
		}
	}
	return implied
}

func linearInequalities(c model.Constraint, holds bool, conditions []domain.Atom) []inequality {
	q := inequality{total: c.Const, conditions: conditions}
	for i, x := range c.Vars {
		if max(c.Ints[i], -c.Ints[i]) > largestCoefficient {
			return nil
		}
		q.terms = append(q.terms, term{c.Ints[i], x})
	}
	switch {
	case !holds && c.Reify != model.Iff:
	case c.Kind == model.LinearLe && holds:
		return []inequality{q}
	case c.Kind == model.LinearLe:
		return []inequality{q.reversed(1)}
	case (c.Kind == model.LinearEq) == holds:
		return []inequality{q, q.reversed(0)}
	}
	return nil
}

// Within these sizes, the product of a coefficient and a total or another coefficient cannot wrap.
const (
	largestCoefficient = 1 << 20
	largestTotal       = 1 << 40
)

// sum is an inequality under construction.
type sum struct {
	coefficients map[model.Var]int64
	total        int64
}

// add adds a multiple of an inequality to a multiple of the sum, so that x cancels if it can. It reports false if
// the numbers grow too large.
func (s *sum) add(q inequality, x model.Var) bool {
	own, theirs := int64(1), int64(1)
	if a, b := s.coefficients[x], q.coefficientOf(x); a != 0 && b != 0 && (a < 0) != (b < 0) {
		own, theirs = max(b, -b), max(a, -a)
	}
	if own > largestCoefficient || max(q.total, -q.total) > largestTotal {
		return false
	}
	if own != 1 {
		for y := range s.coefficients {
			s.coefficients[y] *= own
		}
	}
	for _, t := range q.terms {
		s.coefficients[t.x] += theirs * t.coefficient
	}
	s.total = own*s.total + theirs*q.total
	return s.reduce()
}

// reduce divides by the greatest common divisor, rounding the total down.
func (s *sum) reduce() bool {
	var divisor, largest int64
	for x, coefficient := range s.coefficients {
		if coefficient == 0 {
			delete(s.coefficients, x)
		}
		largest = max(largest, coefficient, -coefficient)
		for rest := max(coefficient, -coefficient); rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	if divisor > 1 {
		for x := range s.coefficients {
			s.coefficients[x] /= divisor
		}
		s.total = (s.total - (s.total%divisor+divisor)%divisor) / divisor
		largest /= divisor
	}
	return largest <= largestCoefficient && max(s.total, -s.total) <= largestTotal
}

// contradiction returns the bounds that make the sum exceed its total, if they do.
func (s *sum) contradiction(store *domain.Store) (bounds []domain.Atom, ok bool) {
	least, size := int64(0), 0.0
	for _, x := range slices.Sorted(maps.Keys(s.coefficients)) {
		coefficient, bound := s.coefficients[x], domain.Atom{Var: x, Relation: domain.AtLeast, Value: store.Min(x)}
		if coefficient < 0 {
			bound.Relation, bound.Value = domain.AtMost, store.Max(x)
		}
		least, size = least+coefficient*bound.Value, size+math.Abs(float64(coefficient)*float64(bound.Value))
		bounds = append(bounds, bound)
	}
	return bounds, size < 1<<61 && least > s.total
}
