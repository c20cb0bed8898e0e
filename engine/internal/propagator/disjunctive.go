package propagator

import (
	"math"
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// disjunctive enforces that no two tasks overlap. Its rules take each task at its shortest. Tasks fall into groups
// whose windows overlap, and a run looks only at the groups in which a task has changed.
type disjunctive struct {
	allStarts, allDurations []Var
	strict                  bool // a task of no duration cannot lie inside another either
	taskMemory
	byStart moments

	// The group that the timeline holds, with each task's place among all.
	starts, durations []Var
	places            []int32
	timeline
	reasons *taskReasons
}

// The timeline adds times up unchecked. So it is given windows widened, and lengths cut, to where no sum can
// wrap: times within the horizon or else far beyond it, and lengths that come to one horizon in all.
const (
	horizon   = 1 << 60
	unbounded = 4 * horizon
)

func postDisjunctive(s *site, c model.Constraint) Propagator {
	s.setLowPriority()
	n := len(c.Vars) / 2
	p := &disjunctive{
		allStarts: c.Vars[:n], allDurations: c.Vars[n:], strict: c.Const == 1,
		taskMemory: s.newTaskMemory(n), byStart: newMoments(n), timeline: newTimeline(n), reasons: &s.scratch.tasks,
		starts: make([]Var, n), durations: make([]Var, n), places: make([]int32, n),
	}
	s.watch(domain.OnBounds, p.allStarts...)
	s.watch(domain.OnMin, p.allDurations...)
	return p
}

func (p *disjunctive) Propagate(d *domain.Store) Status {
	if !noneNegative(d, p.allDurations) {
		return Failed
	}
	d.Work += int64(len(p.allStarts))
	changes := d.Changes()
	p.refresh(d, p.allStarts, p.allDurations, nil)
	for task := range p.seen {
		p.byStart.of[task] = p.seen[task].start.Min
	}
	p.byStart.order.sortBy(p.byStart.of)
	for rest := p.byStart.order; len(rest) > 0; {
		size, hasChanged := p.firstGroup(rest)
		if size > 1 && hasChanged && !p.narrowGroup(d, rest[:size]) {
			return Failed
		}
		rest = rest[size:]
	}
	if d.Changes() != changes {
		return Again
	}
	return entailedIf(allFixed(d, p.allStarts...) && allFixed(d, p.allDurations...))
}

func (p *disjunctive) Explain(past *domain.Past) bool {
	if anyNegative(past, p.allDurations) {
		return true
	}
	r := p.reasons
	r.load(past, p.allStarts, p.allDurations, nil)
	for i := range r.tasks {
		if t := &r.tasks[i]; t.length == 0 && !p.strict {
			t.demand = 0
		}
	}
	suspect := max(slices.Index(p.allStarts, past.Supposed()), slices.Index(p.allDurations, past.Supposed()))
	if suspect < 0 && past.Note >= 0 && past.Note < len(p.allStarts) {
		suspect = past.Note
	}
	return suspect >= 0 && r.cannotBeOrdered(past, suspect) || r.overloaded(past, resource{domain.NoVar, 1})
}

// firstGroup returns how many tasks, from the first on, have windows that are joined by overlaps.
func (p *disjunctive) firstGroup(byStart []int32) (size int, hasChanged bool) {
	end := int64(math.MinInt64)
	for _, task := range byStart {
		t := &p.seen[task]
		if size > 0 && t.start.Min >= end {
			break
		}
		size, end, hasChanged = size+1, max(end, t.lastEnd()), hasChanged || p.isChanged[task]
	}
	return size, hasChanged
}

func (p *disjunctive) narrowGroup(d *domain.Store, group []int32) bool {
	d.Work += int64(12 * len(group))
	// In their own order, the same tasks get the same places, and so are nearly sorted already.
	p.places = append(p.places[:0], group...)
	slices.Sort(p.places)
	p.starts, p.durations = p.starts[:0], p.durations[:0]
	for _, task := range p.places {
		p.starts, p.durations = append(p.starts, p.allStarts[task]), append(p.durations, p.allDurations[task])
	}
	p.resize(len(group))
	if exact := p.load(d); !exact && !p.orderPairs(d) {
		return false
	}
	for range 2 {
		if !p.findEdges() {
			return false
		}
		p.detectPrecedences()
		p.ruleOutLast()
		p.mirror()
	}
	for task, place := range p.places {
		d.Hint(int(place))
		if !p.narrowStart(d, task) || !p.limitDuration(d, task) {
			return false
		}
	}
	return true
}

func (p *disjunctive) takesPart(d *domain.Store, task int) bool {
	return p.strict || d.Min(p.durations[task]) > 0
}

// load fills the timeline, and reports whether it could do so without giving anything away.
func (p *disjunctive) load(d *domain.Store) (exact bool) {
	exact = true
	longest := horizon / int64(len(p.allStarts)+1)
	for task, x := range p.starts {
		if !p.takesPart(d, task) {
			p.place(task, -unbounded, unbounded, 0)
			continue
		}
		start, length := d.Bounds(x), d.Min(p.durations[task])
		p.place(task, noLaterThan(start.Min), -noLaterThan(-start.Max), min(length, longest))
		exact = exact && fitsTimeline(start.Min) && fitsTimeline(start.Max) && length <= longest
	}
	p.sort()
	return exact
}

func noLaterThan(time int64) int64 {
	if time < -horizon {
		return -unbounded
	}
	return min(time, horizon)
}

func fitsTimeline(time int64) bool { return -horizon <= time && time <= horizon || isInfinite(time) }

// narrowStart leaves out what the rules derived from a missing bound, which is all that lies so far out.
func (p *disjunctive) narrowStart(d *domain.Store, task int) bool {
	if !p.strict && p.length[task] == 0 {
		return true
	}
	x, first, last := p.starts[task], p.newFirstStart[task], p.newLastEnd[task]-p.length[task]
	return (first < -horizon || d.AtLeast(x, first)) && (last > horizon || d.AtMost(x, last))
}

// limitDuration ends a task by the last start of each other task that cannot come before it.
func (p *disjunctive) limitDuration(d *domain.Store, task int) bool {
	start, duration := d.Bounds(p.starts[task]), p.durations[task]
	if d.IsFixed(duration) {
		return true
	}
	reach := min(laterBy(start.Min, d.Max(duration)), horizon+1)
	for _, other := range p.lastStart.order {
		if p.lastStart.of[other] >= reach {
			break
		}
		if int(other) != task && p.firstEnd.of[other] > max(start.Max, -2*horizon) {
			return d.AtMost(duration, timeBetween(start.Min, p.lastStart.of[other]))
		}
	}
	return true
}

// orderPairs is the definition itself, which is weaker and slower than the rules but exact at any size.
func (p *disjunctive) orderPairs(d *domain.Store) bool {
	for i, first := range p.starts {
		length := d.Min(p.durations[i])
		for j, second := range p.starts {
			if i == j || !p.takesPart(d, i) || !p.takesPart(d, j) {
				continue
			}
			otherWayRound := laterBy(d.Min(second), d.Min(p.durations[j])) <= d.Max(first) || d.Max(first) == domain.Infinity
			if otherWayRound {
				continue
			}
			if !d.AtLeast(second, laterBy(d.Min(first), length)) || !d.AtMost(first, earlierBy(d.Max(second), length)) {
				return false
			}
		}
	}
	return true
}
