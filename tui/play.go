package tui

import (
	"fmt"
	"strconv"
	"time"

	"fdtui/engine"
)

// player steps by itself.
type player struct {
	playing bool
	speed   float64 // runs a second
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

func (a *app) play(argument string) error {
	p := &a.player
	if argument != "" {
		speed, err := strconv.ParseFloat(argument, 64)
		if inRange := speed >= leastSpeed && speed <= mostSpeed; err != nil || !inRange {
			return fmt.Errorf("the speed is a number of runs a second, from %v to %v", leastSpeed, mostSpeed)
		}
		p.speed, p.playing = speed, false
	}
	p.round++
	if p.playing = !p.playing; p.playing {
		a.playStep(p.round)
	}
	return nil
}

func (a *app) playStep(round int) {
	p := &a.player
	if !p.playing || round != p.round {
		return
	}
	if a.job == nil && !a.prompt.active {
		a.Step(int64(max(1, p.speed/mostFrames)))
		p.playing = a.job != nil || a.Solver().State() == engine.Propagating
	}
	a.after(time.Duration(float64(time.Second)/min(p.speed, mostFrames)), func() { a.playStep(round) })
}

func (a *app) changeSpeed(factor float64) {
	a.player.speed = min(max(a.player.speed*factor, leastSpeed), mostSpeed)
	if !a.player.playing {
		a.Say(fmt.Sprintf("space plays at %v runs a second", a.player.speed))
	}
}
