package propagator

import (
	"math/bits"
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// This file holds the arguments that several explainers share. Like them, each reports whether it holds, and may
// have cited something even if not.

// mostCitedValues is the widest stretch of values that an explainer walks through.
const mostCitedValues = 1 << 14

// sumExceeds argues that a sum is above total, or for side -1 below it. It spends the excess on citing less: first on
// leaving terms out, and what remains on weakening the latest bound, which a nogood is likeliest to assert.
func sumExceeds(past *domain.Past, terms []term, side, total int64) bool {
	// Looking into the past is what costs, so each bound is read once.
	bounds, excess := past.Scratch(len(terms)), -side*total-1
	for i, t := range terms {
		if side*t.coefficient < 0 {
			bounds[i] = past.Max(t.x)
		} else {
			bounds[i] = past.Min(t.x)
		}
		excess += side * t.coefficient * bounds[i]
	}
	if excess < 0 {
		return false
	}
	latest, latestAt := -1, 0 // the term whose bound moved last, and its place among the premises
	for i, t := range terms {
		free := past.Free(t.x)
		moved := uint64(bounds[i] - free.Min)
		if side*t.coefficient < 0 {
			moved = uint64(free.Max - bounds[i])
		}
		high, gain := bits.Mul64(moved, uint64(max(t.coefficient, -t.coefficient)))
		if high == 0 && gain <= uint64(excess) {
			excess -= int64(gain)
			continue
		}
		at := len(past.Premises)
		citeTerm(past, t, side, bounds[i], 0)
		if at < len(past.Premises) && (latest < 0 || past.Premises[at].Change > past.Premises[latestAt].Change) {
			latest, latestAt = i, at
		}
	}
	if latest >= 0 && excess > 0 {
		past.Premises = slices.Delete(past.Premises, latestAt, latestAt+1)
		citeTerm(past, terms[latest], side, bounds[latest], excess)
	}
	return true
}

// citeTerm cites that side times a term is no more than slack below its value at a bound.
func citeTerm(past *domain.Past, t term, side, bound, slack int64) {
	if size := max(t.coefficient, -t.coefficient); slack > 0 && size > 1 {
		slack /= size
	}
	if side*t.coefficient < 0 {
		past.CiteMax(t.x, bound+slack)
	} else {
		past.CiteMin(t.x, bound-slack)
	}
}

// sumMisses argues that a sum is above total or below it. It tries first the side that the supposition pushes.
func sumMisses(past *domain.Past, terms []term, total int64) bool {
	side := int64(1)
	for _, t := range terms {
		if t.x == past.Supposed() && past.SupposesUpperBound() == (t.coefficient > 0) {
			side = -1
		}
	}
	return sumExceeds(past, terms, side, total) || sumExceeds(past, terms, -side, total)
}

// above argues that x > y + offset.
func above(past *domain.Past, x, y Var, offset int64) bool {
	low, between := past.Min(x), past.Max(y)+offset
	if low <= between {
		return false
	}
	// Any number from there to below low parts the two. The best is one that makes either bound free.
	if free := past.Free(x).Min; free > between {
		between = free - 1
	} else if free := past.Free(y).Max; free < low-offset {
		between = free + offset
	}
	past.CiteMin(x, between+1)
	past.CiteMax(y, between-offset)
	return true
}

// disjoint argues that no value of x is a value of y plus offset. An offset other than 0 needs finite bounds.
func disjoint(past *domain.Past, x, y Var, offset int64) bool {
	if y == past.Supposed() {
		x, y, offset = y, x, -offset
	}
	a, b := past.Bounds(x), past.Bounds(y)
	b.Min, b.Max = b.Min+offset, b.Max+offset
	inside := func(r, other model.Range) bool { return r.Min == r.Max && other.Min <= r.Min && r.Min <= other.Max }
	switch free := past.Free(x); {
	case free.Min == free.Max || inside(a, b):
		return differs(past, x, a.Min, y, a.Min-offset)
	case inside(b, a):
		return differs(past, y, b.Min-offset, x, b.Min)
	case a.Min > b.Max:
		return above(past, x, y, offset)
	case a.Max < b.Min:
		return above(past, y, x, -offset)
	}
	low, high := max(a.Min, b.Min), min(a.Max, b.Max)
	if uint64(high-low) > mostCitedValues {
		return false
	}
	if a.Min == low {
		past.CiteMin(x, low)
	} else {
		past.CiteMin(y, low-offset)
	}
	if a.Max == high {
		past.CiteMax(x, high)
	} else {
		past.CiteMax(y, high-offset)
	}
	past.Spend(int(high-low) / 2)
	for v := low; v <= high; v++ {
		if !lacksEither(past, x, v, y, v-offset) {
			return false
		}
	}
	return true
}

// differs argues that x, which is fixed to v, has that value and that y lacks w.
func differs(past *domain.Past, x Var, v int64, y Var, w int64) bool {
	past.CiteValue(x, v)
	return lacks(past, y, w)
}

func lacks(past *domain.Past, x Var, v int64) bool {
	lostAt := past.LostAt(x, v)
	if lostAt != domain.Never {
		past.CiteLoss(x, v, lostAt)
	}
	return lostAt != domain.Never
}

// lacksEither argues that x lacks v or y lacks w, by the loss that came first.
func lacksEither(past *domain.Past, x Var, v int64, y Var, w int64) bool {
	first := past.LostAt(x, v)
	if first == domain.AtRoot {
		return true
	}
	if second := past.LostAt(y, w); second < first {
		x, v, first = y, w, second
	}
	if first != domain.Never {
		past.CiteLoss(x, v, first)
	}
	return first != domain.Never
}

// outside argues that x has no value in low..high, by its bounds.
func outside(past *domain.Past, x Var, low, high int64) bool {
	switch {
	case past.Max(x) < low:
		past.CiteMax(x, low-1)
	case past.Min(x) > high:
		past.CiteMin(x, high+1)
	default:
		return false
	}
	return true
}

// citeValues cites the values of variables, and reports false unless all are fixed.
func citeValues(past *domain.Past, vars ...Var) bool {
	for _, x := range vars {
		v, fixed := past.Value(x)
		if !fixed {
			return false
		}
		past.CiteValue(x, v)
	}
	return true
}

// refutedOnBounds cites the bounds of up to three variables, less those that a rule can do without.
func refutedOnBounds(past *domain.Past, refutes func([3]model.Range) bool, vars ...Var) bool {
	var ranges [3]model.Range
	for i, x := range vars {
		ranges[i] = past.Bounds(x)
	}
	if !refutes(ranges) {
		return false
	}
	for i, x := range vars {
		free, known := past.Free(x), ranges[i]
		ranges[i].Min = free.Min
		if known.Min != free.Min && !refutes(ranges) {
			ranges[i].Min = known.Min
			past.CiteMin(x, known.Min)
		}
		ranges[i].Max = free.Max
		if known.Max != free.Max && !refutes(ranges) {
			ranges[i].Max = known.Max
			past.CiteMax(x, known.Max)
		}
	}
	return true
}

// attempt tries an argument, and takes back what it cited if it does not hold.
func attempt(past *domain.Past, argue func(*domain.Past) bool) bool {
	cited := len(past.Premises)
	if argue(past) {
		return true
	}
	past.Premises = past.Premises[:cited]
	return false
}

// Explain adds to the premises why a constraint has no solution in the past domains. It reports false where the
// propagator knows no argument, and all that was known of the constraint's variables has to serve.
func Explain(p Propagator, c model.Constraint, past *domain.Past) bool {
	if attempt(past, p.Explain) {
		return true
	}
	CiteScope(c, past)
	return false
}

// CiteScope cites all that was known of a constraint's variables.
func CiteScope(c model.Constraint, past *domain.Past) {
	for x := range c.Operands() {
		past.CiteDomain(x)
	}
}
