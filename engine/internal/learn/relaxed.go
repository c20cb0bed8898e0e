package learn

import (
	"fdtui/engine/internal/clause"
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/relax"
	"fdtui/engine/internal/search"
)

// relaxing is the state of a search that has a linear relaxation.
type relaxing struct {
	relaxation *relax.Relaxation // nil until the root has first propagated
	// roundsAt is the count of failures from which an integral optimum is tried as a whole again. The wait doubles each
	// time that this fails, as it does where the relaxation lacks a constraint that matters.
	roundsAt, roundingWait int64
	// dives is set if the run since the last restart looks for a solution until its first failure.
	dives bool
}

// divingChance is the part of the runs that begin with a dive.
const divingChance = 0.3

// Relaxation returns the search's relaxation, or nil if it has none yet.
func (s *Solver) Relaxation() *relax.Relaxation { return s.relaxation }

// propagateRelaxation reports whether the relaxation has narrowed, failed or paused.
func (s *Solver) propagateRelaxation(work int64) bool {
	if s.relaxation == nil {
		// The objective steers the LP even where any solution will do, since its bound may be what makes that hard.
		s.relaxation = relax.New(s.core.Model, s.core.Model.Plan(), s.store)
		s.relaxation.Distort, s.relaxation.Suppose = s.options.Distort, s.supposeAtRoot
		return true
	}
	outcome := s.relaxation.Propagate(work)
	if outcome == relax.Failed {
		s.past.Now(s.store)
		from := len(s.past.Premises)
		for _, a := range s.relaxation.Conflict {
			s.past.Cite(a)
		}
		s.clauses.Conflict, s.clauses.Violated = append(s.clauses.Conflict[:0], s.past.Premises[from:]...), clause.NoRef
		s.past.Premises = s.past.Premises[:from]
		s.core.Refute(core.NoCulprit)
	}
	return outcome != relax.Fixpoint
}

func (s *Solver) supposeAtRoot(a domain.Atom, read func()) (hasFailed bool) {
	runs := s.core.Runs
	outcome := s.Suppose(longestRun, a)
	if outcome == core.Fixpoint {
		read()
	}
	s.Retract()
	s.Nodes--
	s.store.Work, s.core.Runs = s.store.Work+s.core.Runs-runs, runs // so that the relaxation sees what it spends
	return outcome == core.Failed
}

// chooseByRelaxation cuts off a fractional optimum, or else follows an integral one.
func (s *Solver) chooseByRelaxation() (domain.Atom, bool) {
	var guide []int64
	if s.guided {
		guide = s.best
	}
	aim := relax.Proving
	switch {
	case s.Failures == s.failuresAtRestart && (s.dives || s.Failures+s.Solutions == 0):
		aim, guide = relax.Diving, nil
	case len(s.path) > 0:
		aim = relax.Searching
	}
	if decision, ok := s.relaxation.Branch(aim, guide); ok {
		return decision, true
	}
	for a := range s.relaxation.Rounded() {
		if !s.store.Holds(a) && !s.store.Holds(a.Opposite()) {
			return a, true
		}
	}
	return domain.Atom{}, false
}

// takeRelaxedSolution tries all values of an integral optimum in one step, which spares a fixpoint for each. It reports
// whether that has led to a solution. If not, it leaves no trace.
func (s *Solver) takeRelaxedSolution() bool {
	if s.Failures < s.roundsAt || !s.relaxation.IsIntegral() {
		return false
	}
	depth := len(s.levels)
	s.openLevel(search.Step{})
	for a := range s.relaxation.Rounded() {
		s.core.Decide(a)
	}
	const runsForEachConstraint = 16
	end := s.core.Runs + runsForEachConstraint*int64(len(s.core.Propagators)) + longestRun
	for s.core.Run(end-s.core.Runs) == core.Fixpoint {
		decision, _, isOpen := s.brancher.Choose()
		if !isOpen {
			s.roundingWait = 0
			return true
		}
		s.core.Decide(decision)
	}
	s.core.Overflow = core.Overflow{}
	s.jumpTo(depth)
	s.roundingWait = 2*s.roundingWait + 1
	s.roundsAt = s.Failures + s.roundingWait
	return false
}
