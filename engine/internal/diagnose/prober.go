package diagnose

import (
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/learn"
	"fdtui/model"
)

// prober propagates an excerpt under suppositions, and keeps the reasons.
type prober struct {
	*learn.Solver
	theory  *Theory
	store   *domain.Store
	longest int64 // the runs of one fixpoint
}

// newProber reports false unless the root of the excerpt has a fixpoint.
func (t *Theory) newProber(x *excerpt) (*prober, bool) {
	m, err := x.Build()
	if err != nil {
		return nil, false
	}
	// A plain queue derives each fact in the fewest rounds.
	s, err := learn.New(m, learn.Options{Scheduler: "fifo", Guards: x.guards})
	if err != nil {
		return nil, false
	}
	p := &prober{Solver: s, theory: t, store: s.Core().Store, longest: 100_000 + 50*int64(m.NumConstraints())}
	t.spend(setupWork * Effort(m.NumVars()+m.NumConstraints()))
	return p, s.Settle(p.longest) == core.Fixpoint
}

func isOn(guard model.Var) domain.Atom { return domain.Atom{Var: guard, Value: 1} }

func (p *prober) suppose(atoms ...domain.Atom) core.Outcome {
	before := p.Core().Work()
	outcome := p.Suppose(p.longest, atoms...)
	p.theory.spend(1 + p.Core().Work() - before)
	return outcome
}

// try says what supposing an atom would lead to, and how many changes it would make.
func (p *prober) try(a domain.Atom) (outcome core.Outcome, changes int) {
	if p.store.Holds(a.Opposite()) {
		return core.Failed, 0
	}
	before := len(p.store.Logged)
	outcome = p.suppose(a)
	changes = len(p.store.Logged) - before
	p.Retract()
	return outcome, changes
}
