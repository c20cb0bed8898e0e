package engine

import "fdtui/model"

// Cause is what is behind a node or a failure of a search.
type Cause struct {
	// Asserted is set for a node that is no choice: nogoods, or bounds on the objective, imply all its decisions.
	Asserted bool
	// Culprit is the constraint that failed. It is negative if none did.
	Culprit model.ConstraintID
	// Nogood is the one that failed, if one did. Its decisions cannot hold together.
	Nogood []Decision
}

// Cause says, within OnBranch or OnFailure, what is behind that call. Solver.Culprit cannot, since a search that
// learns works on solvers of its own.
func (s *Search) Cause() Cause {
	if s.portfolio == nil {
		if culprit, known := s.solver.Culprit(); known {
			return Cause{Culprit: culprit}
		}
		return Cause{Culprit: -1}
	}
	inner := s.portfolio.Cause()
	cause := Cause{Asserted: inner.Asserted, Culprit: inner.Culprit}
	for _, a := range inner.Nogood {
		cause.Nogood = append(cause.Nogood, decisionOf(a))
	}
	return cause
}
