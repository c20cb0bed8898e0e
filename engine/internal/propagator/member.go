package propagator

import (
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

func postMember(s *site, c model.Constraint) Propagator {
	return s.postUnary(c, c.Vars[0], c.Set())
}

// postUnary posts x in set, reified as c asks. Every constraint on one variable comes here.
func (s *site) postUnary(c model.Constraint, x Var, set model.Set) Propagator {
	if c.Reify == model.Always {
		return &member{x, set}
	}
	rest := model.Interval(-domain.Infinity, domain.Infinity).Without(set)
	s.watch(domain.OnDomain, x)
	return s.reify(c, &member{x, set}, &member{x, rest})
}

// member enforces x in set.
type member struct {
	x   Var
	set model.Set
}

func (p *member) Propagate(d *domain.Store) Status { return settled(d.KeepSet(p.x, p.set)) }

func (p *member) Explain(past *domain.Past) bool {
	bounds := past.Bounds(p.x)
	below, beyond := -domain.Infinity, domain.Infinity
	for _, r := range p.set {
		low, high := max(r.Min, bounds.Min), min(r.Max, bounds.Max)
		if low <= high && uint64(high-low) > mostCitedValues {
			return false
		}
		for v := low; v <= high; v++ {
			if !lacks(past, p.x, v) {
				return false
			}
		}
		if r.Min < bounds.Min {
			below = min(r.Max+1, bounds.Min)
		}
		if r.Max > bounds.Max {
			beyond = min(beyond, max(r.Min-1, bounds.Max))
		}
	}
	past.CiteMin(p.x, below)
	past.CiteMax(p.x, beyond)
	return true
}

func (p *member) truth(d *domain.Store) truth {
	var inside, outside bool
	unseen, last := d.Min(p.x), d.Max(p.x)
	for _, r := range p.set {
		if r.Max < unseen {
			continue
		}
		outside = outside || unseen < r.Min
		inside = inside || d.Next(p.x, r.Min) <= min(r.Max, last)
		if r.Max >= last || inside && outside {
			return truthOf(!outside, !inside)
		}
		unseen = d.Next(p.x, r.Max+1)
	}
	return truthOf(false, !inside)
}

// equalsIff enforces that control is true exactly when x = value. Flattened models are full of these, so
// it wakes for that one value alone.
type equalsIff struct {
	x       Var
	control literal
	value   int64
}

func (s *site) postEqualsIff(x Var, value int64, control literal) Propagator {
	s.watchValue(x, value)
	s.watch(domain.OnFix, control.x)
	return &equalsIff{x, control, value}
}

func (p *equalsIff) Propagate(d *domain.Store) Status {
	switch p.control.truth(d) {
	case holds:
		return settled(d.Fix(p.x, p.value))
	case fails:
		return settled(d.Remove(p.x, p.value))
	}
	if !d.Contains(p.x, p.value) {
		return settled(p.control.negated().makeTrue(d))
	}
	return p.control.follow(d, truthOf(d.IsFixed(p.x), false))
}

func (p *equalsIff) Explain(past *domain.Past) bool {
	if p.control.isFalse(past) {
		return citeValues(past, p.x) && past.Min(p.x) == p.value
	}
	return p.control.negated().isFalse(past) && lacks(past, p.x, p.value)
}

// atMostIff enforces that control is true exactly when x <= limit.
type atMostIff struct {
	x       Var
	control literal
	limit   int64
}

func (s *site) postAtMostIff(x Var, limit int64, control literal) Propagator {
	s.watchValue(x, limit)
	s.watchValue(x, limit+1)
	s.watch(domain.OnFix, control.x)
	return &atMostIff{x, control, limit}
}

func (p *atMostIff) Propagate(d *domain.Store) Status {
	switch p.control.truth(d) {
	case holds:
		return settled(d.AtMost(p.x, p.limit))
	case fails:
		return settled(d.AtLeast(p.x, p.limit+1))
	}
	return p.control.follow(d, truthOf(d.Max(p.x) <= p.limit, d.Min(p.x) > p.limit))
}

func (p *atMostIff) Explain(past *domain.Past) bool {
	if p.control.isFalse(past) {
		return outside(past, p.x, p.limit+1, domain.Infinity)
	}
	return p.control.negated().isFalse(past) && outside(past, p.x, -domain.Infinity, p.limit)
}
