package propagator

import (
	"cmp"
	"slices"

	"fdtui/engine/internal/domain"
)

// taskReasons holds the arguments that cumulative and disjunctive explain themselves by.
type taskReasons struct {
	tasks  []pastTask
	chosen []*pastTask
	// mirrored is set while time runs backwards, so that one argument serves both ends of a window.
	mirrored bool
}

// pastTask is a task at its shortest. One without demand takes no part in any argument.
type pastTask struct {
	firstStart, lastStart, length, demand int64
	start, duration, height               Var
}

// resource is what tasks share, and the most that it offers. A disjunctive one has no variable.
type resource struct {
	x        Var
	capacity int64
}

// The arguments add and multiply unchecked, so they leave out tasks beyond these sizes.
const (
	farTime     = 1 << 36
	hugeDemand  = 1 << 20
	mostWeighed = 1 << 62
)

func (t *pastTask) firstEnd() int64 { return t.firstStart + t.length }

func (t *pastTask) lastEnd() int64 { return t.lastStart + t.length }

func (t *pastTask) hasPart() bool { return t.demand > 0 && t.lastStart < t.firstEnd() }

func (r *taskReasons) load(past *domain.Past, starts, durations, demands []Var) {
	r.tasks, r.mirrored = resized(r.tasks, len(starts)), false
	for i, x := range starts {
		t := pastTask{past.Min(x), past.Max(x), max(past.Min(durations[i]), 0), 1, x, durations[i], domain.NoVar}
		if demands != nil {
			t.demand, t.height = max(past.Min(demands[i]), 0), demands[i]
		}
		if t.firstStart < -farTime || t.lastStart > farTime || t.length > farTime || t.demand > hugeDemand {
			t = pastTask{}
		}
		r.tasks[i] = t
	}
}

func (r *taskReasons) mirror() {
	r.mirrored = !r.mirrored
	for i := range r.tasks {
		t := &r.tasks[i]
		t.firstStart, t.lastStart = -t.lastEnd(), -t.firstEnd()
	}
}

// cite cites the size of a task, and that it starts in from..to.
func (r *taskReasons) cite(past *domain.Past, t *pastTask, from, to int64) {
	if r.mirrored {
		from, to = -to-t.length, -from-t.length
	}
	past.CiteMin(t.start, from)
	past.CiteMax(t.start, to)
	if t.length > 0 {
		past.CiteMin(t.duration, t.length)
	}
	if t.height != domain.NoVar {
		past.CiteMin(t.height, t.demand)
	}
}

// cannotFit argues that wherever a task starts, it meets compulsory parts that leave it no room.
func (r *taskReasons) cannotFit(past *domain.Past, task int, room resource) bool {
	t := &r.tasks[task]
	if t.demand == 0 || t.length == 0 {
		return false
	}
	from, to := min(t.lastStart, t.firstEnd()-1), max(t.lastStart, t.firstEnd()-1)
	r.chosen = r.chosen[:0]
	for i := range r.tasks {
		if other := &r.tasks[i]; i != task && other.hasPart() && other.lastStart <= to && from < other.firstEnd() {
			r.chosen = append(r.chosen, other)
		}
	}
	if !t.hasPart() {
		return r.crowdOut(past, t, from, to, room)
	}
	// The load rises only where a part begins.
	for _, other := range r.chosen {
		if other.lastStart > from && r.crowdOut(past, t, other.lastStart, other.lastStart, room) {
			return true
		}
	}
	return r.crowdOut(past, t, from, from, room)
}

// crowdOut argues that a task runs at some time in from..to, and that chosen tasks fill all of that too high.
func (r *taskReasons) crowdOut(past *domain.Past, t *pastTask, from, to int64, room resource) bool {
	covers := func(other *pastTask) bool { return other.lastStart <= from && to < other.firstEnd() }
	load := t.demand
	for _, other := range r.chosen {
		if covers(other) {
			load += other.demand
		}
	}
	if load <= room.capacity {
		return false
	}
	for _, other := range r.chosen {
		switch {
		case !covers(other):
		case load-other.demand > room.capacity:
			load -= other.demand
		default:
			r.cite(past, other, to+1-other.length, from)
		}
	}
	r.cite(past, t, from+1-t.length, to)
	past.CiteMax(room.x, load-1)
	return true
}

// chooseByStart chooses the tasks that take part and pass a test, latest first start first.
func (r *taskReasons) chooseByStart(test func(*pastTask) bool) {
	r.chosen = r.chosen[:0]
	for i := range r.tasks {
		if t := &r.tasks[i]; t.demand > 0 && test(t) {
			r.chosen = append(r.chosen, t)
		}
	}
	slices.SortFunc(r.chosen, func(a, b *pastTask) int { return cmp.Compare(b.firstStart, a.firstStart) })
}

// overloaded argues that some window must hold more work than the resource gets through in it.
func (r *taskReasons) overloaded(past *domain.Past, room resource) bool {
	if room.capacity > hugeDemand {
		return false
	}
	r.chooseByStart(func(t *pastTask) bool { return t.length > 0 })
	for _, last := range r.chosen {
		end, work := last.lastEnd(), int64(0)
		for i, t := range r.chosen {
			if t.lastEnd() > end {
				continue
			}
			work = min(work+t.length*t.demand, mostWeighed)
			if work <= room.capacity*(end-t.firstStart) {
				continue
			}
			for _, inside := range r.chosen[:i+1] {
				if inside.lastEnd() <= end {
					r.cite(past, inside, t.firstStart, end-inside.length)
				}
			}
			if room.x != domain.NoVar {
				past.CiteMax(room.x, room.capacity)
			}
			return true
		}
	}
	return false
}

// cannotBeOrdered argues that a task on a disjunctive resource has no place among the others.
func (r *taskReasons) cannotBeOrdered(past *domain.Past, task int) bool {
	t := &r.tasks[task]
	if t.demand == 0 {
		return false
	}
	for _, argue := range [...]func(*taskReasons, *domain.Past, *pastTask) bool{
		(*taskReasons).followsTooMany, (*taskReasons).endsSetTooLate,
	} {
		if argue(r, past, t) {
			return true
		}
		r.mirror()
		found := argue(r, past, t)
		r.mirror()
		if found {
			return true
		}
	}
	return false
}

// lateGroup returns the fewest chosen tasks, from the first on, that cannot be done by a time, and their work.
func (r *taskReasons) lateGroup(time int64) (group []*pastTask, work int64) {
	for i, t := range r.chosen {
		work += t.length
		if t.firstStart+work > time {
			return r.chosen[:i+1], work
		}
	}
	return nil, 0
}

// followsTooMany argues that the tasks which must start before a task ends cannot be done before it starts.
func (r *taskReasons) followsTooMany(past *domain.Past, t *pastTask) bool {
	r.chooseByStart(func(other *pastTask) bool { return other != t && other.lastStart < t.firstEnd() })
	group, work := r.lateGroup(t.lastStart)
	for _, other := range group {
		r.cite(past, other, t.lastStart+1-work, t.firstEnd()-1)
	}
	if group != nil {
		r.cite(past, t, t.firstStart, t.lastStart)
	}
	return group != nil
}

// endsSetTooLate is edge finding: a task cannot be done by the deadline of a set, so it follows all of the set,
// which is done too late for it.
func (r *taskReasons) endsSetTooLate(past *domain.Past, t *pastTask) bool {
	for i := range r.tasks {
		deadline := r.tasks[i].lastEnd()
		if r.tasks[i].demand == 0 || deadline >= t.lastEnd() {
			continue
		}
		r.chooseByStart(func(other *pastTask) bool { return other.lastEnd() <= deadline })
		late, lateWork := r.lateGroup(t.lastStart)
		work := t.length
		for count := 0; late != nil && count <= len(r.chosen); count++ {
			from := t.firstStart
			if count > 0 {
				work += r.chosen[count-1].length
				from = min(from, r.chosen[count-1].firstStart)
			}
			if from+work <= deadline {
				continue
			}
			for _, other := range r.chosen[:count] {
				r.cite(past, other, deadline+1-work, deadline-other.length)
			}
			for _, other := range late {
				r.cite(past, other, t.lastStart+1-lateWork, deadline-other.length)
			}
			r.cite(past, t, deadline+1-work, t.lastStart)
			return true
		}
	}
	return false
}
