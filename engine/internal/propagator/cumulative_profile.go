package propagator

import (
	"math"
	"sort"

	"fdtui/engine/internal/domain"
)

// profile is the use of a resource over time by compulsory parts: the stretches in which a task runs
// wherever it starts. Its size depends on the number of tasks, not on the length of time.
type profile struct {
	// A task's part lasts from its last start to its first end, and is empty unless they come in that order.
	lastStart, firstEnd moments
	demand              []int64

	steps []step // the last has height 0 and only marks the end of the one before
	peak  int64
}

// step has the same height from its time until that of the next.
type step struct{ time, height int64 }

func newProfile(tasks int) profile {
	return profile{lastStart: newMoments(tasks), firstEnd: newMoments(tasks), demand: make([]int64, tasks)}
}

func (p *profile) hasPart(task int32) bool {
	return p.lastStart.of[task] < p.firstEnd.of[task] && p.demand[task] > 0
}

// build stops early at a peak that no capacity can meet.
func (p *profile) build() {
	p.lastStart.order.sortBy(p.lastStart.of)
	p.firstEnd.order.sortBy(p.firstEnd.of)
	p.steps, p.peak = append(p.steps[:0], step{time: math.MinInt64}), 0
	height, waiting := int64(0), p.lastStart.order
	for _, ending := range p.firstEnd.order {
		if !p.hasPart(ending) {
			continue
		}
		end := p.firstEnd.of[ending]
		for ; len(waiting) > 0 && p.lastStart.of[waiting[0]] < end; waiting = waiting[1:] {
			if task := waiting[0]; p.hasPart(task) {
				height = laterBy(height, p.demand[task])
				if p.peak = max(p.peak, height); p.peak >= domain.Infinity {
					return
				}
				p.stepTo(p.lastStart.of[task], height)
			}
		}
		height -= p.demand[ending]
		p.stepTo(end, height)
	}
}

// stepTo keeps neighbours of equal height apart, so that each step lies wholly in or out of any task's part.
func (p *profile) stepTo(time, height int64) {
	if last := &p.steps[len(p.steps)-1]; last.time == time {
		last.height = height
	} else {
		p.steps = append(p.steps, step{time, height})
	}
}

// stepAt returns the index of the step that holds a time.
func (p *profile) stepAt(time int64) int {
	return sort.Search(len(p.steps), func(i int) bool { return p.steps[i].time > time }) - 1
}

// others returns how much of a step's height is not the task's own.
func (p *profile) others(task, i int) int64 {
	s := p.steps[i]
	if p.lastStart.of[task] <= s.time && s.time < p.firstEnd.of[task] {
		return s.height - p.demand[task]
	}
	return s.height
}

// pushLater moves a start on until the others stay within room for so long. It goes one step of the profile at a
// time, so that each move has a short reason.
func (p *profile) pushLater(d *domain.Store, task int, x Var, length, room int64) bool {
	for i := p.stepAt(d.Min(x)); i+1 < len(p.steps) && p.steps[i].time < laterBy(d.Min(x), length); i++ {
		if p.others(task, i) > room && !d.AtLeast(x, p.steps[i+1].time) {
			return false
		}
	}
	return true
}

// pushEarlier is the mirror image of pushLater.
func (p *profile) pushEarlier(d *domain.Store, task int, x Var, length, room int64) bool {
	for i := p.stepAt(laterBy(d.Max(x), length) - 1); i > 0 && (i+1 == len(p.steps) || p.steps[i+1].time > d.Max(x)); i-- {
		if p.others(task, i) > room && !d.AtMost(x, earlierBy(p.steps[i].time, length)) {
			return false
		}
	}
	return true
}

// firstClash returns the first time in from..to-1 at which the others exceed room, or else Infinity.
func (p *profile) firstClash(task int, from, to, room int64) int64 {
	for i := p.stepAt(from); i < len(p.steps) && p.steps[i].time < to; i++ {
		if p.others(task, i) > room {
			return max(from, p.steps[i].time)
		}
	}
	return domain.Infinity
}

// peakBeside returns the most that the others use at a time when the task certainly runs.
func (p *profile) peakBeside(task int) (peak int64) {
	from, to := p.lastStart.of[task], p.firstEnd.of[task]
	for i := p.stepAt(from); from < to && i < len(p.steps) && p.steps[i].time < to; i++ {
		peak = max(peak, p.others(task, i))
	}
	return peak
}
