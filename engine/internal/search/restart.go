package search

import (
	"math/bits"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// restarts sends a free search back to its oldest open choice after ever longer runs of failures, so that
// what the failures taught can steer the first decisions.
type restarts struct {
	root  domain.Mark
	depth int   // of the node that root marks
	since int64 // the failures before the latest restart
}

// restartScale is the failures in the shortest run.
const restartScale = 100

func (s *Search) restartIfDue() bool {
	// After one solution of a satisfaction problem, starting over could find that one again.
	if !s.options.Free || s.plan.Goal == model.Satisfy && s.Solutions > 0 ||
		s.Failures-s.restart.since < restartScale*luby(uint64(s.Restarts+1)) {
		return false
	}
	s.Restarts++
	s.restart.since, s.choices, s.depth = s.Failures, s.choices[:0], s.restart.depth
	s.core.Undo(s.restart.root)
	if s.bound != nil {
		s.enter(*s.bound, nil)
	}
	return true
}

// luby returns term i of 1, 1, 2, 1, 1, 2, 4, ..., which grows without bound and so keeps search complete.
func luby(i uint64) int64 {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len64(i)-1) - 1
	}
	return int64(i+1) / 2
}
