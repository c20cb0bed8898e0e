package search

import (
	"math"
	"math/bits"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// restarts sends a search back to its oldest open choice after ever longer runs of failures, so that what the
// failures taught can steer the first decisions.
type restarts struct {
	policy model.Restart
	root   domain.Mark
	depth  int   // of the node that root marks
	since  int64 // the failures before the latest restart
}

// FreeRestarts is the policy of a free search, plain or learning.
func FreeRestarts() model.Restart { return model.Restart{Kind: model.RestartLuby, Scale: 100} }

func (s *Search) restartIfDue() bool {
	if s.restart.policy.Kind == "" || s.enumerates ||
		s.Failures-s.restart.since < Cutoff(s.restart.policy, s.Restarts) {
		return false
	}
	s.Restarts++
	s.path = s.path[:s.choices[0].place]
	s.restart.since, s.choices, s.depth = s.Failures, s.choices[:0], s.restart.depth
	s.core.Undo(s.restart.root)
	if s.bound != nil {
		s.enter(*s.bound, nil)
	}
	return true
}

// Cutoff returns how many failures a policy allows after so many restarts. It grows without bound, which keeps a
// search complete: runs that the policy leaves constant double after every thousand restarts.
func Cutoff(policy model.Restart, restarts int64) int64 {
	factor := math.Exp2(float64(restarts / 1000))
	switch policy.Kind {
	case model.RestartLuby:
		factor = float64(luby(uint64(restarts + 1)))
	case model.RestartLinear:
		factor = float64(restarts + 1)
	case model.RestartGeometric:
		factor = max(factor, math.Pow(max(policy.Base, 1), float64(restarts)))
	case model.RestartConstant:
	default:
		return math.MaxInt64
	}
	return int64(min(factor*float64(max(policy.Scale, 1)), 1<<62))
}

// luby returns term i of 1, 1, 2, 1, 1, 2, 4, ...
func luby(i uint64) int64 {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len64(i)-1) - 1
	}
	return int64(i+1) / 2
}
