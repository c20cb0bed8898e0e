package learn

import (
	"slices"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/creep"
	"fdtui/engine/internal/derivation"
	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/search"
)

// Retrace has a new solver make some decisions, a level each, and returns what it would learn from the first failure.
// If they propagate without one, violated is a nogood from elsewhere that may fail there instead. An analysis
// without a nogood says that the model fails whatever is decided. There is none if nothing fails, if the solver gives
// up, or if it is stopped.
func (s *Solver) Retrace(decisions, violated []domain.Atom) (found *Analysis) {
	s.options.OnNogood = func(d *Analysis) {
		kept := *d
		kept.Nogood, found = slices.Clone(d.Nogood), &kept
	}
	isFalse := func(a domain.Atom) bool { return !s.store.Holds(a) }
	for !s.core.Stop.Load() && !s.GaveUp() {
		outcome, depth := s.creep.Run(s.core, longestRun), len(s.levels)
		switch {
		case outcome == core.Paused:
			s.limitLog()
		case outcome == core.Failed:
			s.fail()
			if s.IsRefuted() {
				return &Analysis{}
			}
			return found
		case depth < len(decisions) && s.store.Holds(decisions[depth].Opposite()):
			return s.refusal(decisions[depth])
		case depth < len(decisions):
			if depth == 0 {
				s.commit()
			}
			s.path = append(s.path, search.Step{Decision: decisions[depth]})
			s.assumeNext()
		case len(violated) == 0 || depth == 0 || slices.ContainsFunc(violated, isFalse):
			return nil
		default:
			s.creep.Proof = &creep.Proof{Atoms: violated}
			s.core.Refute(core.NoCulprit)
			s.learn()
			if found != nil {
				failure := &found.Derivation[len(found.Derivation)-1]
				failure.By, failure.ByNogood = core.NoCulprit, true
			}
			return found
		}
	}
	return nil
}

// refusal derives the nogood for a decision that propagation has ruled out already: the reason for that.
func (s *Solver) refusal(decision domain.Atom) *Analysis {
	s.past.Now(s.store)
	s.past.Cite(decision.Opposite())
	s.resolveGaps(0)
	failure := derivation.Inference{Premises: s.premisesFrom(0), By: core.NoCulprit}
	if len(s.past.Premises) == 1 {
		if p, change := s.direct(s.past.Premises[0]); change.Level > 0 && change.Cause != domain.ByDecision {
			failure = s.inference(p.Change, p.Atom, s.explain(p.Change, p.Atom))
		}
	}
	failure.Premises, failure.Fails = slices.Insert(failure.Premises, 0, decision), true
	d := &Analysis{Derivation: derivation.Derivation{failure}, Nogood: failure.Premises, From: len(s.levels) + 1}
	d.Levels = []int{d.From}
	for _, a := range d.Nogood[1:] {
		level := int(s.store.Logged[s.store.Find(a)].Level)
		d.Levels, d.To = append(d.Levels, level), max(d.To, level)
	}
	return d
}
