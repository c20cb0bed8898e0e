package propagator

import (
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// disjunctive enforces that no two tasks overlap. Its rules take each task at its shortest.
type disjunctive struct {
	starts, durations []Var
	strict            bool // a task of no duration cannot lie inside another either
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
	p := &disjunctive{c.Vars[:n], c.Vars[n:], c.Const == 1, newTimeline(n), &s.scratch.tasks}
	s.watch(domain.OnBounds, p.starts...)
	s.watch(domain.OnMin, p.durations...)
	return p
}

func (p *disjunctive) Propagate(d *domain.Store) Status {
	if !noneNegative(d, p.durations) {
		return Failed
	}
	d.Work += int64(12 * len(p.starts))
	changes := d.Changes()
	if exact := p.load(d); !exact && !p.orderPairs(d) {
		return Failed
	}
	for range 2 {
		if !p.findEdges() {
			return Failed
		}
		p.detectPrecedences()
		p.ruleOutLast()
		p.mirror()
	}
	for task := range p.starts {
		d.Hint(task)
		if !p.narrowStart(d, task) || !p.limitDuration(d, task) {
			return Failed
		}
	}
	if d.Changes() != changes {
		return Again
	}
	return entailedIf(allFixed(d, p.starts...) && allFixed(d, p.durations...))
}

func (p *disjunctive) Explain(past *domain.Past) bool {
	if anyNegative(past, p.durations) {
		return true
	}
	r := p.reasons
	r.load(past, p.starts, p.durations, nil)
	for i := range r.tasks {
		if t := &r.tasks[i]; t.length == 0 && !p.strict {
			t.demand = 0
		}
	}
	suspect := max(slices.Index(p.starts, past.Supposed()), slices.Index(p.durations, past.Supposed()))
	if suspect < 0 && past.Note >= 0 && past.Note < len(p.starts) {
		suspect = past.Note
	}
	return suspect >= 0 && r.cannotBeOrdered(past, suspect) || r.overloaded(past, resource{domain.NoVar, 1})
}

func (p *disjunctive) takesPart(d *domain.Store, task int) bool {
	return p.strict || d.Min(p.durations[task]) > 0
}

// load fills the timeline, and reports whether it could do so without giving anything away.
func (p *disjunctive) load(d *domain.Store) (exact bool) {
	exact = true
	longest := horizon / int64(len(p.starts)+1)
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
