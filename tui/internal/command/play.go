package command

import (
	"fmt"
	"strconv"
	"time"

	"fdtui/engine"
)

// Player steps by itself.
type Player struct {
	Playing bool
	Speed   float64 // runs a second
	// round tells the present timer from those of earlier plays.
	round int
}

const (
	defaultSpeed = 2
	leastSpeed   = 0.25
	mostSpeed    = 1 << 16
	// mostFrames is the steps a second beyond which each takes several runs.
	mostFrames = 32
)

func (s *Set) play(argument string) error {
	p := &s.Player
	if argument != "" {
		speed, err := strconv.ParseFloat(argument, 64)
		if inRange := speed >= leastSpeed && speed <= mostSpeed; err != nil || !inRange {
			return fmt.Errorf("the speed is a number of runs a second, from %v to %v", leastSpeed, mostSpeed)
		}
		p.Speed, p.Playing = speed, false
	}
	p.round++
	p.Playing = !p.Playing
	if p.Playing {
		s.playStep(p.round)
	}
	return nil
}

func (s *Set) playStep(round int) {
	p := &s.Player
	if !p.Playing || round != p.round {
		return
	}
	if !s.IsBusy() && !s.Line.Active {
		s.Step(int64(max(1, p.Speed/mostFrames)))
		p.Playing = s.IsBusy() || s.Solver().State() == engine.Propagating
	}
	s.After(time.Duration(float64(time.Second)/min(p.Speed, mostFrames)), func() { s.playStep(round) })
}

func (s *Set) changeSpeed(factor float64) {
	s.Player.Speed = min(max(s.Player.Speed*factor, leastSpeed), mostSpeed)
	if !s.Player.Playing {
		s.Say(fmt.Sprintf("space plays at %v runs a second", s.Player.Speed))
	}
}
