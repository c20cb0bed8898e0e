package propagator

import (
	"math"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// cumulative enforces that the tasks running at any one time demand no more than the capacity. It fits each
// task around the compulsory parts of the others, and checks that no window has more work than room.
type cumulative struct {
	starts, durations, demands []Var
	capacity                   Var
	profile
	taskMemory
	seenCapacity int64

	firstStart, lastEnd moments
	leafOf              []int32
	tree                taskTree
	reasons             *taskReasons
}

func postCumulative(s *site, c model.Constraint) Propagator {
	s.setLowPriority()
	n := len(c.Vars) / 3
	// MiniZinc asks nothing of the capacity when there are no tasks, not even that it is at least 0.
	if n == 0 {
		return constant(true)
	}
	p := &cumulative{
		starts: c.Vars[:n], durations: c.Vars[n : 2*n], demands: c.Vars[2*n : 3*n], capacity: c.Vars[3*n],
		profile: newProfile(n), taskMemory: s.newTaskMemory(n),
		firstStart: newMoments(n), lastEnd: newMoments(n), leafOf: make([]int32, n), tree: newTaskTree(n),
		reasons: &s.scratch.tasks,
	}
	s.watch(domain.OnBounds, p.starts...)
	s.watch(domain.OnBounds, p.durations...)
	s.watch(domain.OnMin, p.demands...)
	s.watch(domain.OnMax, p.capacity)
	return p
}

func (p *cumulative) Propagate(d *domain.Store) Status {
	if !noneNegative(d, p.durations) || !noneNegative(d, p.demands) {
		return Failed
	}
	d.Work += int64(2 * len(p.starts))
	grown := p.updateProfile(d)
	if !d.AtLeast(p.capacity, p.peak) {
		return Failed
	}
	changes, capacity, open := d.Changes(), d.Max(p.capacity), false
	if capacity != p.seenCapacity {
		p.seenCapacity, grown = capacity, model.Range{Min: math.MinInt64, Max: math.MaxInt64}
	}
	for task := range p.starts {
		if p.seen[task].isSettled() {
			continue
		}
		open = true
		needsFitting := p.isChanged[task] || p.seen[task].dependsOn(grown)
		if needsFitting && capacity < domain.Infinity && !p.fit(d, task, capacity) {
			return Failed
		}
	}
	switch {
	case d.Changes() != changes:
		return Again
	case open && p.isOverloaded(d, capacity):
		return Failed
	}
	return entailedIf(!open)
}

func (p *cumulative) Explain(past *domain.Past) bool {
	if anyNegative(past, p.durations) || anyNegative(past, p.demands) || outside(past, p.capacity, 0, domain.Infinity) {
		return true
	}
	r := p.reasons
	r.load(past, p.starts, p.durations, p.demands)
	room := resource{p.capacity, past.Max(p.capacity)}
	if past.Note >= 0 && past.Note < len(p.starts) && r.cannotFit(past, past.Note, room) {
		return true
	}
	for task := range p.starts {
		if r.tasks[task].hasPart() && r.cannotFit(past, task, room) {
			return true
		}
	}
	return r.overloaded(past, room)
}

// updateProfile returns the time in which the profile may have grown since the last run.
func (p *cumulative) updateProfile(d *domain.Store) model.Range {
	continues, grown := p.refresh(d, p.starts, p.durations, p.demands), nothing()
	for task, t := range p.seen {
		if !p.isChanged[task] {
			continue
		}
		firstEnd := laterBy(t.start.Min, t.duration.Min)
		if t.start.Max == domain.Infinity {
			firstEnd = min(firstEnd, domain.Infinity) // no last start, so no part
		}
		p.lastStart.of[task], p.firstEnd.of[task], p.demand[task] = t.start.Max, firstEnd, t.demand.Min
		if p.hasPart(int32(task)) {
			grown = hull(grown, model.Range{Min: t.start.Max, Max: firstEnd - 1})
		}
	}
	if !continues || !isEmpty(grown) {
		p.build()
	}
	return grown
}

// isSettled reports whether the profile already shows all that the task can ever use.
func (t *taskBounds) isSettled() bool {
	isFixed := t.start.Min == t.start.Max && t.duration.Min == t.duration.Max && t.demand.Min == t.demand.Max
	return isFixed || t.duration.Max == 0 || t.demand.Max == 0
}

// dependsOn reports whether the profile in some time bears on fitting the task. For one of fixed size, only its
// first and last places count.
func (t *taskBounds) dependsOn(time model.Range) bool {
	meets := func(from, to int64) bool { return from <= time.Max && time.Min < to }
	if t.duration.Min != t.duration.Max || t.demand.Min != t.demand.Max {
		return meets(t.start.Min, t.lastEnd())
	}
	return meets(t.start.Min, laterBy(t.start.Min, t.duration.Min)) || meets(t.start.Max, t.lastEnd())
}

func (p *cumulative) fit(d *domain.Store, task int, capacity int64) bool {
	x, duration, demand := p.starts[task], p.durations[task], p.demands[task]
	d.Hint(task)
	length, room := d.Min(duration), capacity-p.demand[task]
	if room < 0 {
		return d.AtMost(duration, 0)
	}
	if length > 0 && d.Max(demand) > capacity-p.peak && !d.IsFixed(demand) && !d.AtMost(demand, capacity-p.peakBeside(task)) {
		return false
	}
	if p.peak <= room {
		return true
	}
	if start := d.Bounds(x); length > 0 && start.Min < start.Max {
		if !isInfinite(start.Min) && !p.pushLater(d, task, x, length, room) ||
			!isInfinite(start.Max) && !p.pushEarlier(d, task, x, length, room) {
			return false
		}
	}
	if d.IsFixed(duration) {
		return true
	}
	clash := p.firstClash(task, d.Max(x), laterBy(d.Min(x), d.Max(duration)), room)
	return d.AtMost(duration, timeBetween(d.Min(x), clash))
}

// isOverloaded reports whether some window must hold more work than the capacity gets through in it. It
// counts time in units of work, and leaves out tasks so far away that this could wrap.
func (p *cumulative) isOverloaded(d *domain.Store, capacity int64) bool {
	if capacity == 0 || capacity > horizon {
		return false
	}
	for task := range p.seen {
		p.firstStart.of[task], p.lastEnd.of[task] = p.seen[task].start.Min, p.seen[task].lastEnd()
	}
	p.lastEnd.order.sortBy(p.lastEnd.of)
	if p.hasRoomToSpare(capacity) {
		return false
	}
	d.Work += int64(2 * len(p.starts))
	p.firstStart.order.sortBy(p.firstStart.of)
	for leaf, task := range p.firstStart.order {
		p.leafOf[task] = int32(leaf)
	}
	p.tree.empty()
	reach := horizon / capacity
	for _, task := range p.lastEnd.order {
		start, end := p.firstStart.of[task], p.lastEnd.of[task]
		work := product(d.Min(p.durations[task]), p.demand[task])
		if work == 0 || start < -reach || end > reach {
			continue
		}
		if p.tree.set(p.leafOf[task], workload{work, capacity*start + work}); p.tree.done() > capacity*end {
			return true
		}
	}
	return false
}

// hasRoomToSpare reports whether the deadlines are met by doing all work in their order, which takes linear time to
// see. Settled tasks alone need no checking, as the profile shows them whole.
func (p *cumulative) hasRoomToSpare(capacity int64) bool {
	reach, done, anyOpen := horizon/capacity, int64(-horizon), false
	for _, task := range p.lastEnd.order {
		t, end := &p.seen[task], p.lastEnd.of[task]
		if t.start.Min < -reach || end > reach {
			return false
		}
		done = laterBy(max(done, capacity*t.start.Min), product(t.duration.Min, t.demand.Min))
		anyOpen = anyOpen || !t.isSettled()
		if anyOpen && done > capacity*end {
			return false
		}
	}
	return true
}
