package propagator

import (
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// truth is what the domains already say about a condition.
type truth uint8

const (
	undecided truth = iota
	holds
	fails
)

func truthOf(surelyHolds, surelyFails bool) truth {
	switch {
	case surelyHolds:
		return holds
	case surelyFails:
		return fails
	}
	return undecided
}

func (t truth) negated() truth { return truthOf(t == fails, t == holds) }

// condition is a constraint that can be reified. Its truth must be decided once its variables are fixed,
// and stay decided as domains shrink.
type condition interface {
	Propagator
	truth(d *domain.Store) truth
}

// reified ties a condition to a boolean. Without a negation the boolean only implies the condition.
type reified struct {
	control   Var
	condition condition
	negation  Propagator
}

// reify wraps a condition as c asks. The caller watches the condition's variables.
func (s *site) reify(c model.Constraint, positive condition, negation Propagator) Propagator {
	switch c.Reify {
	case model.Always:
		return positive
	case model.Implied:
		s.watch(domain.OnMin, c.Control)
		return &reified{c.Control, positive, nil}
	}
	s.watch(domain.OnFix, c.Control)
	return &reified{c.Control, positive, negation}
}

func (p *reified) Propagate(d *domain.Store) Status {
	control := d.Bounds(p.control)
	switch {
	case control.Min == 1:
		return p.condition.Propagate(d)
	case control.Max == 0 && p.negation == nil:
		return Entailed
	case control.Max == 0:
		return p.negation.Propagate(d)
	}
	switch p.condition.truth(d) {
	case holds:
		return settled(p.negation == nil || d.AtLeast(p.control, 1))
	case fails:
		return settled(d.AtMost(p.control, 0))
	}
	return Fixpoint
}

func (p *reified) Explain(past *domain.Past) bool {
	if lacks(past, p.control, 0) {
		return p.condition.Explain(past)
	}
	return p.negation != nil && lacks(past, p.control, 1) && p.negation.Explain(past)
}

// constant is a condition that no variable can change.
type constant bool

func (p constant) Propagate(*domain.Store) Status { return settled(bool(p)) }

func (p constant) Explain(*domain.Past) bool { return !bool(p) }

func (p constant) truth(*domain.Store) truth { return truthOf(bool(p), true) }
