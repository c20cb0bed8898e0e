package lookahead

import (
	"cmp"
	"context"
	"slices"
	"time"

	"fdtui/engine"
	"fdtui/model"
)

// Sort returns which of some values of v are in no solution, and of which that is not known.
func (l *Lookahead) Sort(v model.Var, values model.Set) (dead, unknown model.Set) {
	switch {
	case l.findings == nil:
		return nil, nil
	case l.total.IsNone():
		return values, nil
	case l.values == nil || l.values[v] == nil:
		return nil, values
	}
	known := l.values[v]
	return values.Without(known.Viable).Without(known.Unknown), values.Intersect(known.Unknown)
}

func sortValues(limit time.Duration) task {
	isNeeded := func(f *findings) bool { return !f.allKnown && !f.total.IsNone() }
	return task{limit, isNeeded, func(ctx context.Context, f *findings) func() {
		found, err := f.counter.Viability(ctx, f.vars)
		values, anyViable := make([]*engine.Viability, f.model.NumVars()), false
		for i, each := range found.Values {
			values[f.vars[i]], anyViable = &found.Values[i], anyViable || len(each.Viable) > 0
		}
		return func() {
			// A later look that got less far must not take back what an earlier one found.
			if err == nil || f.values == nil || settled(values) > settled(f.values) {
				f.values = values
			}
			f.allKnown, f.doubt = err == nil, cmp.Or(f.doubt, found.Doubt)
			if anyViable {
				f.improveTotal(atLeastOne)
			}
		}
	}}
}

// settled counts the variables whose values are all sorted.
func settled(values []*engine.Viability) (count int) {
	for _, v := range values {
		if v != nil && len(v.Unknown) == 0 {
			count++
		}
	}
	return count
}

// ByValue holds the solutions for each value of a variable.
type ByValue struct {
	counts map[int64]Count
	// isWhole is set if the values that are missing have no solution.
	isWhole bool
}

// Of returns the solutions that have a value.
func (b *ByValue) Of(value int64) Count {
	if count, known := b.counts[value]; known {
		return count
	}
	return Count{Exact: b.isWhole}
}

// ByValue returns what is known of the count for each value of v. The first call for a variable puts that question
// before all others. It is nil while the lookahead is idle.
func (l *Lookahead) ByValue(v model.Var) *ByValue {
	if l.findings == nil {
		return nil
	}
	if l.byValue[v] == nil {
		l.byValue[v] = &ByValue{}
		l.agenda = slices.Insert(l.agenda, 0, countByValue(v))
		l.interrupt()
		l.proceed()
	}
	return l.byValue[v]
}

func countByValue(v model.Var) task {
	isNeeded := func(f *findings) bool { return !f.byValue[v].isWhole }
	return task{patience, isNeeded, func(ctx context.Context, f *findings) func() {
		found, _ := f.counter.Count(ctx, engine.CountOptions{By: &v, CacheBytes: cacheBytes})
		counts, total := make(map[int64]Count, len(found.By)), newCount(found.Solutions, found.Exact)
		for _, value := range found.By {
			counts[value.Value] = newCount(value.Solutions, found.Exact)
		}
		// An absent variable has no value, and 0 stands for that unless it is one of its own.
		if _, hasZero := counts[0]; found.Absent != nil && !hasZero {
			counts[0] = newCount(found.Absent, found.Exact)
		}
		return func() {
			*f.byValue[v] = ByValue{counts: counts, isWhole: found.Exact}
			f.improveTotal(total)
		}
	}}
}
