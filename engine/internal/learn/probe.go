package learn

import (
	"slices"

	"fdtui/engine/internal/clause"
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// The methods here let a caller make the decisions and read the implication graph. They learn nothing, and are not to
// be mixed with Advance.

// Settle propagates at the root, with a budget of runs, and commits what follows.
func (s *Solver) Settle(runs int64) core.Outcome {
	outcome := s.creep.Run(s.core, runs)
	if outcome == core.Fixpoint {
		s.commit()
	}
	return outcome
}

// Suppose opens a level on some atoms, none of which may be false, and propagates. An overflow counts as a pause.
// Whatever the outcome, Retract has to follow.
func (s *Solver) Suppose(runs int64, atoms ...domain.Atom) core.Outcome {
	s.openLevel(search.Step{})
	for _, a := range atoms {
		s.core.Decide(a)
	}
	outcome := s.creep.Run(s.core, runs)
	if s.core.Overflow.Happened {
		s.core.Overflow = core.Overflow{}
		return core.Paused
	}
	return outcome
}

// Retract undoes the latest Suppose.
func (s *Solver) Retract() { s.jumpTo(len(s.levels) - 1) }

// ReasonFor returns what a fact of a change followed from, and by which constraint, or core.NoCulprit if by domains
// and mirrors alone. The change must not be a decision.
func (s *Solver) ReasonFor(id domain.ChangeID, fact domain.Atom) (model.ConstraintID, []domain.Premise) {
	change := s.store.Logged[id]
	by := max(model.ConstraintID(change.Cause), core.NoCulprit)
	if change.Cause == domain.ByClause {
		by = s.constraintOfClause(clause.Ref(change.Note))
	}
	return by, s.popPremises(s.explain(id, fact))
}

// ReasonForFailure is ReasonFor, after Suppose has failed.
func (s *Solver) ReasonForFailure() (model.ConstraintID, []domain.Premise) {
	return s.culprit(), s.popPremises(s.explainFailure())
}

func (s *Solver) popPremises(from int) []domain.Premise {
	premises := slices.Clone(s.past.Premises[from:])
	s.past.Premises = s.past.Premises[:from]
	return slices.DeleteFunc(premises, func(p domain.Premise) bool { return p.Change == domain.AtRoot })
}

// StopTracing ends the calls of Options.OnNogood, which slow the search.
func (s *Solver) StopTracing() { s.options.OnNogood, s.sources = nil, nil }
