package portfolio

import (
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/learn"
	"fdtui/engine/internal/search"
)

// stepper asks for an objective that is better by a step, which doubles for as long as that is granted. It wakes
// when solutions come one after another, and sleeps for more of them each time that it has been of no use.
type stepper struct {
	*improver
	step   int64 // 0 while asleep
	target int64
	// wakesAt is the count of solutions at which it wakes, and sleep how many the next rest lasts.
	wakesAt, sleep int
}

const (
	firstStepAfter = 4
	stepPatience   = 200
)

func (s *stepper) isAwake(now standing) bool {
	return (s.step > 0 || now.solutions >= s.wakesAt) && distance(now.objective, now.bound) > 2 && learn.Tune("step", 1) == 1
}

func (s *stepper) begin(now standing) []core.Decision {
	if s.step == 0 {
		s.step = 4 * min(max(now.gain, 1), 1<<59)
	}
	s.step = min(s.step, (distance(now.objective, now.bound)+1)/2)
	s.target = s.towardsBetter(now.objective, s.step)
	return []core.Decision{s.atLeastAsGood(s.target)}
}

func (s *stepper) patience() int64 { return int64(learn.Tune("spat", stepPatience)) }

func (s *stepper) end(result search.Result, _ int64) {
	switch result {
	case search.Solution:
		s.step, s.sleep = 2*s.step, firstStepAfter
	case search.Exhausted:
		s.board.tighten(s.towardsBetter(s.target, -1))
	case search.Paused:
		s.step /= 4
	}
	if now := s.board.read(); s.step <= max(1, now.gain/4) {
		s.step, s.wakesAt, s.sleep = 0, now.solutions+s.sleep, 2*s.sleep
	}
}
