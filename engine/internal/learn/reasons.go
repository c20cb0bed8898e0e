package learn

import (
	"fdtui/engine/internal/clause"
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/propagator"
	"fdtui/model"
)

// The functions here push reasons on the stack s.past.Premises, and return where they begin.

// explain pushes the reason for a fact that a change made true. The change must not be a decision.
func (s *Solver) explain(id domain.ChangeID, fact domain.Atom) (from int) {
	past, change := &s.past, &s.store.Logged[id]
	from = len(past.Premises)
	switch change.Cause {
	case domain.ByClause:
		past.Premises = s.clauses.AppendReason(past.Premises, clause.Ref(change.Note))
	case domain.ByMirror:
		past.Premises = append(past.Premises, s.clauses.Premise(clause.Literal(change.Note)))
	case domain.ByHoles, domain.ByValue, domain.ByBounds:
		past.CiteOwn(s.store, id, fact)
	case domain.ByRelaxation:
		past.Before(s.store, id, fact)
		s.relaxation.Explain(past)
	default:
		past.Before(s.store, id, fact)
		s.askPropagator(model.ConstraintID(change.Cause))
	}
	s.resolveGaps(from)
	return from
}

// explainFailure pushes the reason for the present failure.
func (s *Solver) explainFailure() (from int) {
	past := &s.past
	from = len(past.Premises)
	past.Now(s.store)
	switch {
	case s.creep.Proof != nil:
		for _, a := range s.creep.Proof.Atoms {
			past.Cite(a)
		}
	case s.core.Culprit == core.NoCulprit:
		past.Premises = append(past.Premises, s.clauses.Conflict...)
	default:
		s.askPropagator(s.core.Culprit)
	}
	s.resolveGaps(from)
	return from
}

func (s *Solver) askPropagator(id model.ConstraintID) {
	c := s.core.Model.Constraint(id)
	s.store.Work += int64(2 + len(c.Vars)/2)
	propagator.Explain(s.core.Propagators[id], c, &s.past)
	s.citeGuard(id)
}

func (s *Solver) citeGuard(id model.ConstraintID) {
	if guards := s.core.Guards; guards != nil && guards[id] != domain.NoVar {
		s.past.CiteMin(guards[id], 1)
	}
}

// resolveGaps replaces each loss of a whole stretch of values, which no atom can name, by what it followed from.
func (s *Solver) resolveGaps(from int) {
	if !s.store.HasGaps() {
		return
	}
	past, resolved := &s.past, map[domain.ChangeID]bool{}
	for i := from; i < len(past.Premises); {
		id := past.Premises[i].Change
		change := &s.store.Logged[id]
		if !change.IsGap() {
			i++
			continue
		}
		last := len(past.Premises) - 1
		past.Premises[i], past.Premises = past.Premises[last], past.Premises[:last]
		if !resolved[id] {
			resolved[id] = true
			past.Before(s.store, id, change.Fact())
			past.Forget()
			propagator.CiteScope(s.core.Model.Constraint(model.ConstraintID(change.Cause)), past)
			s.citeGuard(model.ConstraintID(change.Cause))
		}
	}
}

// culprit returns the constraint that failed, or core.NoCulprit for a nogood.
func (s *Solver) culprit() model.ConstraintID {
	if s.core.Culprit != core.NoCulprit {
		return s.core.Culprit
	}
	return s.constraintOfClause(s.clauses.Violated)
}

func (s *Solver) constraintOfClause(ref clause.Ref) model.ConstraintID {
	if ref == clause.NoRef || s.clauses.IsNogood(ref) {
		return core.NoCulprit
	}
	return s.clauses.Constraint(ref)
}
