package lookahead

import (
	"context"
	"slices"
	"time"

	"fdtui/engine"
	"fdtui/model"
)

// Status says whether a value is in some solution.
type Status uint8

// The statuses.
const (
	Unknown Status = iota
	Live
	Dead
)

// sorted is what is known of the values of one variable.
type sorted struct {
	live, dead model.Set
	counts     map[int64]Count
	// isCounted is set if the counts are exact, so that the values which they lack have no solution.
	isCounted bool
}

func (f *findings) valuesOf(v model.Var) *sorted {
	if f.values[v] == nil {
		f.values[v] = &sorted{}
	}
	return f.values[v]
}

func union(a, b model.Set) model.Set {
	all := model.Interval(-model.Infinity, model.Infinity)
	return all.Without(all.Without(a).Without(b))
}

// Status says whether a value can be had, in place of what has been chosen for its variable.
func (l *Lookahead) Status(v model.Var, value int64) Status {
	if l.findings == nil {
		return Unknown
	}
	return l.status(v, value)
}

func (f *findings) status(v model.Var, value int64) Status {
	switch live, dead := f.sort(v); {
	case live.Contains(value):
		return Live
	case dead.Contains(value):
		return Dead
	}
	return Unknown
}

// sort returns the values of v that are known to be in some solution, and those known to be in none.
func (f *findings) sort(v model.Var) (live, dead model.Set) {
	if known := f.values[v]; known != nil {
		live, dead = known.live, known.dead
	}
	switch declared := f.model.Domain(v); {
	case f.isChosen(v):
	case f.total.IsNone():
		return nil, declared
	case f.left != nil:
		dead = union(dead, declared.Without(f.left.Of(v)).Without(live))
	}
	return live, dead
}

// Open returns the values of v that are not known to be dead ends.
func (l *Lookahead) Open(v model.Var) model.Set {
	if l.findings == nil {
		return nil
	}
	_, dead := l.sort(v)
	return l.model.Domain(v).Without(dead)
}

// sorting returns a task for the variables in sight that are still open, and one for each of those that has been chosen.
func (f *findings) sorting(limit time.Duration) (tasks []*task) {
	var free []model.Var
	var subjects []subject
	for _, v := range f.sight.Listed {
		live, dead := f.sort(v)
		switch s := about(viability, v); {
		case f.tried[attempt{s, limit}] || len(f.model.Domain(v).Without(live).Without(dead)) == 0:
		case f.isChosen(v):
			tasks = append(tasks, &task{[]subject{s}, limit, f.sortValues(f.outlookFor(v), []model.Var{v})})
		default:
			free, subjects = append(free, v), append(subjects, s)
		}
	}
	if len(free) == 0 {
		return tasks
	}
	return append([]*task{{subjects, limit, f.sortValues(f.outlook, free)}}, tasks...)
}

func (f *findings) sortValues(o *outlook, vars []model.Var) work {
	return func(ctx context.Context) func() {
		counter, err := o.ready(ctx)
		if err != nil {
			return func() {}
		}
		found, _ := counter.Viability(ctx, vars)
		wasCutShort := ctx.Err() != nil
		return func() {
			for i, each := range found.Values {
				known := f.valuesOf(vars[i])
				known.live = union(known.live, each.Viable)
				known.dead = union(known.dead, f.model.Domain(vars[i]).Without(each.Viable).Without(each.Unknown))
				if len(each.Viable) > 0 && o == f.outlook {
					f.improveTotal(atLeastOne)
				}
			}
			f.note(found.Confirmation, wasCutShort)
		}
	}
}

// CountOf returns how many solutions have a value, in place of what has been chosen for its variable.
func (l *Lookahead) CountOf(v model.Var, value int64) Count {
	if l.findings == nil {
		return Count{}
	}
	if known := l.values[v]; known != nil {
		if count, isKnown := known.counts[value]; isKnown {
			return count
		}
	}
	switch status := l.status(v, value); {
	case status == Dead:
		return Count{Exact: true}
	case status == Live && !l.lacksCounts(v):
		return l.total
	case status == Live:
		return atLeastOne
	}
	return Count{}
}

func (f *findings) lacksCounts(v model.Var) bool {
	_, dead := f.sort(v)
	isCounted := f.values[v] != nil && f.values[v].isCounted
	return !isCounted && (f.isChosen(v) || f.mayBeAbsent(v) || f.model.Domain(v).Without(dead).Size() > 1)
}

func (f *findings) mayBeAbsent(v model.Var) bool {
	return slices.ContainsFunc(f.model.Declarations(), func(d model.Declaration) bool { return d.Optional && slices.Contains(d.Vars, v) })
}

func (f *findings) countByValue(v model.Var) work {
	o := f.outlookFor(v)
	return func(ctx context.Context) func() {
		counter, err := o.ready(ctx)
		if err != nil {
			return func() {}
		}
		found, _ := counter.Count(ctx, engine.CountOptions{By: &v, CacheBytes: cacheBytes})
		counts, total := make(map[int64]Count, len(found.By)), newCount(found.Solutions, found.Exact)
		var live []int64
		for _, value := range found.By {
			counts[value.Value], live = newCount(value.Solutions, found.Exact), append(live, value.Value)
		}
		// An absent variable has no value, and 0 stands for that unless it is one of its own.
		if _, hasZero := counts[0]; found.Absent != nil && !hasZero {
			counts[0] = newCount(found.Absent, found.Exact)
		}
		return func() {
			known := f.valuesOf(v)
			known.counts, known.isCounted, known.live = counts, found.Exact, union(known.live, model.SetOf(live...))
			if found.Exact {
				// A value that an optional variable has only while it is absent is not live.
				known.live = model.SetOf(live...)
				known.dead = f.model.Domain(v).Without(known.live)
			}
			if o == f.outlook {
				f.improveTotal(total)
			}
			f.note(found.Confirmation, !found.Exact)
		}
	}
}
