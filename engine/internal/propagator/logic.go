package propagator

import (
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// literal says that a boolean has a value.
type literal struct {
	x     Var
	value int32
}

func (l literal) negated() literal { return literal{l.x, 1 - l.value} }

func (l literal) makeTrue(d *domain.Store) bool {
	if l.value == 1 {
		return d.AtLeast(l.x, 1)
	}
	return d.AtMost(l.x, 0)
}

func (l literal) truth(d *domain.Store) truth {
	b := d.Bounds(l.x)
	if b.Min != b.Max {
		return undecided
	}
	return truthOf(b.Min == int64(l.value), true)
}

// isFalse argues that the literal was false.
func (l literal) isFalse(past *domain.Past) bool { return lacks(past, l.x, int64(l.value)) }

// watchFalsified wakes the propagator only when l becomes false.
func (s *site) watchFalsified(l literal) {
	if l.value == 1 {
		s.watch(domain.OnMax, l.x)
	} else {
		s.watch(domain.OnMin, l.x)
	}
}

func postLogic(s *site, c model.Constraint) Propagator {
	// A conjunction is the negation of the disjunction of its negated literals.
	literals, control := make([]literal, len(c.Vars), len(c.Vars)+1), literal{c.Control, 1}
	for i, x := range c.Vars {
		if literals[i] = (literal{x, int32(c.Ints[i])}); c.Kind == model.And {
			literals[i] = literals[i].negated()
		}
	}
	switch {
	case c.Reify == model.Iff:
		if c.Kind == model.And {
			control = control.negated()
		}
		s.watch(domain.OnFix, c.Control)
		s.watch(domain.OnFix, c.Vars...)
		return &clauseIff{clause{literals}, control}
	case c.Kind == model.And:
		s.watch(domain.OnFix, c.Vars...)
		return s.reify(c, &noneOf{literals}, nil)
	case c.Reify == model.Implied:
		literals = append(literals, control.negated())
	}
	for _, l := range literals {
		s.watchFalsified(l)
	}
	return &clause{literals}
}

// clause enforces that some literal is true.
type clause struct{ literals []literal }

func (p *clause) Propagate(d *domain.Store) Status {
	bounds, open := d.AllBounds(), -1
	for i, l := range p.literals {
		switch b := bounds[l.x]; {
		case b.Min != b.Max && open >= 0:
			return Fixpoint
		case b.Min != b.Max:
			open = i
		case b.Min == int64(l.value):
			return Entailed
		}
	}
	return settled(open >= 0 && p.literals[open].makeTrue(d))
}

func (p *clause) Explain(past *domain.Past) bool {
	for _, l := range p.literals {
		if !l.isFalse(past) {
			return false
		}
	}
	return true
}

func (p *clause) truth(d *domain.Store) truth {
	bounds, open := d.AllBounds(), int64(0)
	for _, l := range p.literals {
		b := bounds[l.x]
		if b.Min+b.Max == 2*int64(l.value) {
			return holds
		}
		open |= b.Max - b.Min
	}
	return truthOf(false, open == 0)
}

// noneOf enforces that every literal is false.
type noneOf clause

func (p *noneOf) Propagate(d *domain.Store) Status {
	for _, l := range p.literals {
		if !l.negated().makeTrue(d) {
			return Failed
		}
	}
	return Entailed
}

func (p *noneOf) Explain(past *domain.Past) bool {
	for _, l := range p.literals {
		if past.LacksFreely(l.x, int64(1-l.value)) {
			return true
		}
	}
	return slices.ContainsFunc(p.literals, func(l literal) bool { return l.negated().isFalse(past) })
}

func (p *noneOf) truth(d *domain.Store) truth { return (*clause)(p).truth(d).negated() }

// clauseIff enforces that control is true exactly when the clause is.
type clauseIff struct {
	clause  clause
	control literal
}

func (p *clauseIff) Propagate(d *domain.Store) Status {
	switch p.control.truth(d) {
	case holds:
		return p.clause.Propagate(d)
	case fails:
		return (*noneOf)(&p.clause).Propagate(d)
	}
	return p.control.follow(d, p.clause.truth(d))
}

func (p *clauseIff) Explain(past *domain.Past) bool {
	if p.control.isFalse(past) {
		return (*noneOf)(&p.clause).Explain(past)
	}
	return p.control.negated().isFalse(past) && p.clause.Explain(past)
}

// follow gives an unfixed control literal the truth of its condition.
func (l literal) follow(d *domain.Store, t truth) Status {
	switch t {
	case holds:
		return settled(l.makeTrue(d))
	case fails:
		return settled(l.negated().makeTrue(d))
	}
	return Fixpoint
}

// parity enforces that an odd number of booleans are true.
type parity struct{ vars []Var }

func postXor(s *site, c model.Constraint) Propagator {
	s.watch(domain.OnFix, c.Vars...)
	return &parity{c.Vars}
}

func (p *parity) Propagate(d *domain.Store) Status {
	open, odd := -1, int64(0)
	for i, x := range p.vars {
		switch {
		case d.IsFixed(x):
			odd ^= d.Min(x)
		case open >= 0:
			return Fixpoint
		default:
			open = i
		}
	}
	if open < 0 {
		return settled(odd == 1)
	}
	return settled(d.Fix(p.vars[open], 1-odd))
}

func (p *parity) Explain(past *domain.Past) bool {
	odd := int64(0)
	for _, x := range p.vars {
		odd ^= past.Min(x)
	}
	return odd == 0 && citeValues(past, p.vars...)
}
