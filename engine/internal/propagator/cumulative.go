package propagator

import (
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// cumulative enforces that the tasks running at any one time demand no more than the capacity. It fits each
// task around the compulsory parts of the others, and checks that no window has more work than room.
type cumulative struct {
	starts, durations, demands []Var
	capacity                   Var
	profile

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
		profile:    newProfile(n),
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
	for task, x := range p.starts {
		p.lastStart.of[task], p.firstEnd.of[task] = d.Max(x), laterBy(d.Min(x), d.Min(p.durations[task]))
		p.demand[task] = d.Min(p.demands[task])
		if d.Max(x) == domain.Infinity {
			p.firstEnd.of[task] = min(p.firstEnd.of[task], domain.Infinity) // no last start, so no part
		}
	}
	if p.build(); !d.AtLeast(p.capacity, p.peak) {
		return Failed
	}
	changes, capacity, open := d.Changes(), d.Max(p.capacity), false
	for task := range p.starts {
		if p.isSettled(d, task) {
			continue
		}
		if open = true; capacity < domain.Infinity && !p.fit(d, task, capacity) {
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

// isSettled reports whether the profile already shows all that the task can ever use.
func (p *cumulative) isSettled(d *domain.Store, task int) bool {
	duration, demand := p.durations[task], p.demands[task]
	return d.Max(duration) == 0 || d.Max(demand) == 0 || d.IsFixed(p.starts[task]) && d.IsFixed(duration) && d.IsFixed(demand)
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
	for task, x := range p.starts {
		p.firstStart.of[task], p.lastEnd.of[task] = d.Min(x), laterBy(d.Max(x), d.Max(p.durations[task]))
	}
	p.firstStart.order.sortBy(p.firstStart.of)
	p.lastEnd.order.sortBy(p.lastEnd.of)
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
