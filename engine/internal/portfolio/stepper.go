package portfolio

import (
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/search"
)

// stepper asks for an objective that is better by a step, which doubles for as long as that is granted and shrinks
// when the answer takes too long. It wakes when solutions come one after another, and sleeps for more of them each
// time that it has been of no use. A search that has to follow its annotations has no other way out of a barren
// subtree, so in a long one the stepper also wakes as work goes by, each time with more patience.
type stepper struct {
	*improver
	step       int64 // 0 while asleep
	target     int64
	wasGranted bool  // the last step
	failures   int64 // that one attempt may take
	// wakesAt is the count of solutions at which it wakes, and sleep how many the next rest lasts.
	wakesAt, sleep int
	// wakesBy is the prover's work at which it wakes anyway.
	wakesBy int64
}

const (
	firstStepAfter = 4
	stepPatience   = 200
	firstWakingBy  = 200 // turns
	// The prover gets this many times the stepper's work before that wakes again.
	restFactor = 4
)

func newStepper(m *improver) stepper {
	return stepper{improver: m, wakesAt: firstStepAfter, sleep: firstStepAfter, wakesBy: firstWakingBy * m.pace.turn}
}

// isOverdue may read the prover's work, since an improver without neighbourhoods is on the same thread.
func (s *stepper) isOverdue() bool {
	return !s.mayRelax && s.prover.spent() >= s.wakesBy
}

func (s *stepper) isAwake(now standing) bool {
	return (s.step > 0 || now.solutions >= s.wakesAt || s.isOverdue()) && distance(now.objective, now.bound) > 2
}

func (s *stepper) begin(now standing) []core.Decision {
	switch {
	case s.step > 0:
	case s.isOverdue():
		s.step, s.failures = distance(now.objective, now.bound), stepPatience+s.prover.failures()/64
	default:
		s.step, s.failures = 4*min(max(now.gain, 1), 1<<59), stepPatience
	}
	s.step = min(s.step, (distance(now.objective, now.bound)+1)/2)
	s.target = s.towardsBetter(now.objective, s.step)
	return []core.Decision{s.atLeastAsGood(s.target)}
}

func (s *stepper) patience() int64 { return s.failures }

func (s *stepper) end(result search.Result, _ int64) {
	s.wasGranted = result == search.Solution
	switch result {
	case search.Solution:
		s.step, s.sleep = 2*s.step, firstStepAfter
	case search.Exhausted:
		s.board.tighten(s.towardsBetter(s.target, -1))
	case search.Paused:
		s.step /= 3
	}
	if now := s.board.read(); s.step <= max(1, now.gain/4) {
		s.step, s.wakesAt, s.sleep = 0, now.solutions+s.sleep, 2*s.sleep
		if !s.mayRelax {
			s.wakesBy = max(s.wakesBy, s.prover.spent()+s.pace.turn, restFactor*(s.spent()-s.improvedAt/2))
		}
	}
}
