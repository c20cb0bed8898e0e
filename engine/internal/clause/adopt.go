package clause

import (
	"math"
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// adopter turns constraints into clauses.
type adopter struct {
	*Base
	id    model.ConstraintID
	guard Literal
	terms []term
	// Working lists of literals: the parts of a disjunction, and a clause.
	parts, clause []Literal
	primes        [1 << 8][]cube
}

type term struct {
	coefficient int64
	x           domain.Var
}

// Adopt takes over the constraints that are plain logic over atoms, and retires them in the store. Guards is nil,
// or holds for each constraint a boolean that switches it on, or domain.NoVar.
func (b *Base) Adopt(m *model.Model, guards []domain.Var) {
	a := &adopter{Base: b}
	// Mirrors go first, because a boolean can share a literal only while it has none of its own.
	for _, adopt := range [...]func(model.Constraint) bool{a.adoptMirror, a.adopt} {
		for id := range model.ConstraintID(m.NumConstraints()) {
			if b.store.IsRetired(id) {
				continue
			}
			a.id, a.guard = id, True
			if guards != nil && guards[id] != domain.NoVar {
				a.guard = a.boolean(guards[id], 1)
			}
			if adopt(m.Constraint(id)) {
				b.store.Retire(id)
			}
		}
	}
}

func (a *adopter) boolean(x domain.Var, value int64) Literal {
	return a.Literal(domain.Atom{Var: x, Relation: domain.Equal, Value: value})
}

func (a *adopter) adoptMirror(c model.Constraint) bool {
	if c.Reify != model.Iff || a.guard != True || len(c.Vars) > 2 || !a.fold(&c) || len(a.terms) != 1 {
		return false
	}
	return !a.store.IsBoolean(a.terms[0].x) && a.makeTwin(c.Control, a.comparison(c))
}

func (a *adopter) adopt(c model.Constraint) bool {
	a.parts = a.parts[:0]
	switch {
	case c.Kind == model.Or || c.Kind == model.And:
		for i, x := range c.Vars {
			a.parts = append(a.parts, a.boolean(x, c.Ints[i]))
		}
		a.addJunction(c, c.Kind == model.And)
	case c.Kind == model.AllDifferent:
		a.addPermutation(c.Vars)
		return false
	case c.Kind == model.Member:
		return a.adoptMember(c)
	case len(c.Vars) <= mostTabulated+1 && a.adoptTruthTable(c):
	case !a.fold(&c):
		return false
	case len(a.terms) == 1:
		a.parts = append(a.parts, a.comparison(c))
		a.addJunction(c, false)
	default:
		return a.adoptDisguisedClause(c)
	}
	return true
}

// fold lists the open terms of a linear constraint, and moves the rest into its total. It reports false for other
// constraints, and where the arithmetic could wrap.
func (a *adopter) fold(c *model.Constraint) bool {
	if c.Kind > model.LinearNe {
		return false
	}
	a.terms = a.terms[:0]
	size := math.Abs(float64(c.Const))
	for i, x := range c.Vars {
		size += math.Abs(float64(c.Ints[i]))
		if a.store.IsFixed(x) {
			size += math.Abs(float64(c.Ints[i]) * float64(a.store.Min(x)))
			c.Const -= c.Ints[i] * a.store.Min(x)
		} else if c.Ints[i] != 0 {
			a.terms = append(a.terms, term{c.Ints[i], x})
		}
	}
	return size < 1<<60
}

// comparison returns the literal for a folded constraint of one term.
func (a *adopter) comparison(c model.Constraint) Literal {
	t := a.terms[0]
	quotient, isExact := c.Const/t.coefficient, c.Const%t.coefficient == 0
	if c.Kind != model.LinearLe {
		equal := False
		if isExact {
			equal = a.Literal(domain.Atom{Var: t.x, Relation: domain.Equal, Value: quotient})
		}
		if c.Kind == model.LinearNe {
			return equal.Not()
		}
		return equal
	}
	size := max(t.coefficient, -t.coefficient)
	limit := c.Const / size
	if !isExact && c.Const < 0 {
		limit--
	}
	if t.coefficient < 0 {
		return a.Literal(domain.Atom{Var: t.x, Relation: domain.AtLeast, Value: -limit})
	}
	return a.Literal(domain.Atom{Var: t.x, Relation: domain.AtMost, Value: limit})
}

// longestPermutation is the most variables for which each value gets a clause.
const longestPermutation = 200

// addPermutation adds that each value is taken, where distinct variables have only as many values as they number.
// Their own propagator looks only at the values of each variable.
func (a *adopter) addPermutation(vars []domain.Var) {
	var values []int64
	for _, x := range vars {
		if len(vars) > longestPermutation || a.store.Size(x) > uint64(len(vars)) {
			return
		}
		for v := a.store.Min(x); v <= a.store.Max(x); v = a.store.Next(x, v+1) {
			if place, isKnown := slices.BinarySearch(values, v); !isKnown {
				values = slices.Insert(values, place, v)
			}
		}
		if len(values) > len(vars) {
			return
		}
	}
	for _, v := range values {
		a.parts = a.parts[:0]
		for _, x := range vars {
			a.parts = append(a.parts, a.Literal(domain.Atom{Var: x, Relation: domain.Equal, Value: v}))
		}
		a.add(False, a.parts...)
	}
}

// adoptMember takes membership of one value, or of all values up to or from one.
func (a *adopter) adoptMember(c model.Constraint) bool {
	bounds := a.store.Bounds(c.Vars[0])
	set := c.Set().Intersect(model.Interval(bounds.Min, bounds.Max))
	atom := domain.Atom{Var: c.Vars[0]}
	switch {
	case len(set) != 1:
		return false
	case set[0].Min == set[0].Max:
		atom.Relation, atom.Value = domain.Equal, set[0].Min
	case set[0].Min == bounds.Min:
		atom.Relation, atom.Value = domain.AtMost, set[0].Max
	case set[0].Max == bounds.Max:
		atom.Relation, atom.Value = domain.AtLeast, set[0].Min
	default:
		return false
	}
	a.parts = append(a.parts, a.Literal(atom))
	a.addJunction(c, false)
	return true
}

// adoptDisguisedClause recognises an inequality over booleans that only one assignment breaks, or only one meets.
func (a *adopter) adoptDisguisedClause(c model.Constraint) bool {
	if c.Kind != model.LinearLe || slices.ContainsFunc(a.terms, func(t term) bool { return !a.store.IsBoolean(t.x) }) {
		return false
	}
	var least, most int64
	smallest := int64(math.MaxInt64)
	for _, t := range a.terms {
		least, most = least+min(t.coefficient, 0), most+max(t.coefficient, 0)
		smallest = min(smallest, max(t.coefficient, -t.coefficient))
	}
	needsAny, needsAll := c.Const < most && most-c.Const <= smallest, least <= c.Const && c.Const-least < smallest
	if !needsAny && !needsAll {
		return false
	}
	for _, t := range a.terms {
		lowering := a.boolean(t.x, 0)
		if t.coefficient < 0 {
			lowering = lowering.Not()
		}
		a.parts = append(a.parts, lowering)
	}
	a.addJunction(c, !needsAny)
	return true
}

// addJunction adds the disjunction or the conjunction of the parts, reified as c asks.
func (a *adopter) addJunction(c model.Constraint, isConjunction bool) {
	control := True
	if c.Reify != model.Always {
		control = a.boolean(c.Control, 1)
	}
	a.addImplied(control, isConjunction)
	if c.Reify == model.Iff {
		for i, part := range a.parts {
			a.parts[i] = part.Not()
		}
		a.addImplied(control.Not(), !isConjunction)
	}
}

func (a *adopter) addImplied(control Literal, isConjunction bool) {
	if !isConjunction {
		a.add(control.Not(), a.parts...)
		return
	}
	for _, part := range a.parts {
		a.add(control.Not(), part)
	}
}

// add adds a clause under the present guard.
func (a *adopter) add(first Literal, rest ...Literal) {
	a.clause = append(append(a.clause[:0], a.guard.Not(), first), rest...)
	switch clause, isTrue := Tidy(a.clause); {
	case isTrue:
	case len(clause) == 0:
		a.units = append(a.units, False)
	case len(clause) == 1:
		a.units = append(a.units, clause[0])
	default:
		a.allocate(clause, int32(a.id), 0)
	}
}

// Tidy sorts a clause in place and drops False and repeats, or reports that it is true anyway.
func Tidy(clause []Literal) (tidied []Literal, isTrue bool) {
	slices.Sort(clause)
	clause = slices.Compact(clause)
	for i, l := range clause {
		if l == True || i > 0 && l == clause[i-1].Not() {
			return nil, true
		}
	}
	if len(clause) > 0 && clause[0] == False {
		return clause[1:], false
	}
	return clause, false
}
