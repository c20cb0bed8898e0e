package relax

import (
	"math"
	"slices"

	"fdtui/engine/internal/simplify"
	"fdtui/model"
)

// relax posts rows that follow from a constraint.
func (b *builder) relax(c model.Constraint) {
	if f, ok := b.asFunction(c); ok && b.isEncoded(f.x) {
		b.relaxFunction(f)
		return
	}
	if x, holds, ok := b.asMember(c); ok && c.Reify != model.Always {
		b.relaxMember(c, x, holds)
		return
	}
	switch c.Kind {
	case model.LinearEq, model.LinearLe, model.LinearNe, model.Xor:
		if l, ok := b.asLinear(c); ok {
			b.relaxLinear(c, l)
		}
	case model.Or, model.And:
		b.relaxJunction(c)
	case model.Times:
		b.relaxProduct(c.Vars[0], c.Vars[1], c.Vars[2])
	case model.Div:
		b.relaxQuotient(c.Vars[0], c.Vars[1], c.Vars[2])
	case model.Abs:
		b.relaxAbs(c.Vars[0], c.Vars[1])
	case model.Maximum:
		b.relaxMaximum(1, c.Vars[0], c.Vars[1:])
	case model.Minimum:
		b.relaxMaximum(-1, c.Vars[0], c.Vars[1:])
	default:
		b.relaxGlobal(c)
	}
}

// condition is that a boolean has a value. The zero value is always true.
type condition struct {
	isOpen bool
	x      model.Var
	value  int64
}

// conditions returns when a constraint has to hold, and whether it has to fail otherwise.
func conditions(c model.Constraint) (holds, fails condition, isIff bool) {
	if c.Reify == model.Always {
		return condition{}, condition{}, false
	}
	return condition{true, c.Control, 1}, condition{true, c.Control, 0}, c.Reify == model.Iff
}

// addFalsity adds a multiple of 1 if a condition is false, and 0 if it is true.
func (b *builder) addFalsity(times int64, when condition) {
	if when.isOpen {
		b.addConstant(times * when.value)
		b.add(times*(1-2*when.value), when.x)
	}
}

func (b *builder) relaxLinear(c model.Constraint, l linear) {
	holds, fails, isIff := conditions(c)
	switch l.kind {
	case model.LinearLe:
		b.relaxAtMost(holds, 1, l.terms, l.total)
		if isIff {
			b.relaxAtMost(fails, -1, l.terms, -l.total-1)
		}
	case model.LinearEq:
		b.relaxEqual(holds, l)
		if isIff {
			b.relaxUnequal(fails, l)
		}
	default:
		b.relaxUnequal(holds, l)
		if isIff {
			b.relaxEqual(fails, l)
		}
	}
}

// most returns the greatest value of a multiple of a sum, unless that is too large.
func (b *builder) most(sign int64, terms []simplify.Term) (most int64, ok bool) {
	sum := 0.0
	for _, t := range terms {
		bounds, a := b.store.Bounds(t.Var), sign*t.Coefficient
		most, sum = most+max(a*bounds.Min, a*bounds.Max), sum+math.Abs(float64(a))*size(bounds)
	}
	return most, sum <= largestRow
}

// relaxAtMost posts that a multiple of a sum is at most a total under a condition, by the least big M.
func (b *builder) relaxAtMost(when condition, sign int64, terms []simplify.Term, total int64) {
	if most, ok := b.most(sign, terms); ok && most > total {
		b.addTerms(sign, terms)
		b.addFalsity(total-most, when)
		b.postAtMost(total)
	}
}

func (b *builder) relaxEqual(when condition, l linear) {
	switch {
	case b.arePaired(l):
		for i, t := range l.terms {
			for value, j := range b.indicators(t.Var) {
				b.addOwn(1, j)
				b.addPartner(-1, l, i, value)
				b.addFalsity(-1, when)
				b.postAtMost(0)
			}
		}
	case when.isOpen:
		b.relaxAtMost(when, 1, l.terms, l.total)
		b.relaxAtMost(when, -1, l.terms, -l.total)
	default:
		b.addTerms(1, l.terms)
		b.post(l.total, l.total)
		b.relaxIndex(l)
	}
}

func (b *builder) relaxUnequal(when condition, l linear) {
	if b.arePaired(l) {
		for value, j := range b.indicators(l.terms[0].Var) {
			b.addOwn(1, j)
			b.addPartner(1, l, 0, value)
			b.addFalsity(-1, when)
			b.postAtMost(1)
		}
		return
	}
	for _, sign := range [...]int64{1, -1} {
		if most, ok := b.most(sign, l.terms); ok && most == sign*l.total {
			b.relaxAtMost(when, sign, l.terms, most-1)
		}
	}
}

// arePaired reports whether a linear constraint compares two encoded variables.
func (b *builder) arePaired(l linear) bool {
	return len(l.terms) == 2 && b.areEncoded(l.terms)
}

func (b *builder) areEncoded(terms []simplify.Term) bool {
	const largestTerm = 1 << 20 // so that no value of a view overflows
	return !slices.ContainsFunc(terms, func(t simplify.Term) bool {
		v := b.viewOf(t.Var)
		return !b.isEncoded(t.Var) || math.Abs(float64(t.Coefficient)*float64(v.scale)) > largestTerm
	})
}

// addPartner adds the indicator with which the other variable of a pair makes up the total.
func (b *builder) addPartner(times int64, l linear, place int, value int64) {
	other := l.terms[1-place]
	if rest := l.total - l.terms[place].Coefficient*value; rest%other.Coefficient == 0 {
		b.addIndicator(times, other.Var, rest/other.Coefficient)
	}
}

// relaxIndex ties an index into a flattened matrix to its row and its column, value by value.
func (b *builder) relaxIndex(l linear) {
	if len(l.terms) != 3 {
		return
	}
	for place, index := range l.terms {
		others := slices.Delete(slices.Clone(l.terms), place, place+1)
		if !b.areEncoded(l.terms[place:place+1]) || !b.areEncoded(others) || index.Coefficient*index.Coefficient != 1 ||
			b.store.Size(others[0].Var)*b.store.Size(others[1].Var) > 2*b.store.Size(index.Var) {
			continue
		}
		for i, t := range others {
			for value, j := range b.indicators(t.Var) {
				b.addOwn(1, j)
				for second := range b.indicators(others[1-i].Var) {
					rest := l.total - t.Coefficient*value - others[1-i].Coefficient*second
					b.addIndicator(-1, index.Var, rest*index.Coefficient)
				}
				b.postAtMost(0)
			}
		}
	}
}

// relaxMember posts the convex hull of a reified test of one variable.
func (b *builder) relaxMember(c model.Constraint, x model.Var, holds model.Set) {
	if b.isEncoded(x) {
		b.addExpression(1, b.tabulate(x, func(value int64) int64 { return truth(holds.Contains(value)) }))
		b.add(-1, c.Control)
		b.postAtLeast(0)
		return
	}
	inside, outside := b.store.Set(x).Intersect(holds), b.store.Set(x)
	if c.Reify == model.Iff {
		outside = outside.Without(holds)
	}
	if len(inside) == 0 || len(outside) == 0 || size(b.store.Bounds(x)) > largestRow {
		return
	}
	b.add(1, x)
	b.add(outside[0].Min-inside[0].Min, c.Control)
	b.postAtLeast(outside[0].Min)
	mostInside, mostOutside := inside[len(inside)-1].Max, outside[len(outside)-1].Max
	b.add(1, x)
	b.add(mostOutside-mostInside, c.Control)
	b.postAtMost(mostOutside)
}

func (b *builder) relaxJunction(c model.Constraint) {
	holds, fails, isIff := conditions(c)
	b.relaxLiterals(holds, c, 0, c.Kind == model.And)
	if isIff {
		b.relaxLiterals(fails, c, 1, c.Kind != model.And)
	}
}

// relaxLiterals posts that all or any of the literals of a constraint are true, or if flipped false.
func (b *builder) relaxLiterals(when condition, c model.Constraint, flipped int64, all bool) {
	for i, x := range c.Vars {
		b.addFalsity(1, condition{true, x, 1 ^ c.Ints[i] ^ flipped})
		if all {
			b.addFalsity(1, when)
			b.postAtLeast(1)
		}
	}
	if !all {
		b.addFalsity(1, when)
		b.postAtLeast(1)
	}
}

// forbidUndefined rules out the values for which a function has no result that its variable allows.
func (b *builder) forbidUndefined(f function) {
	for value, j := range b.indicators(f.x) {
		if result, ok := f.of(value); !ok || !b.store.Contains(f.y, result) {
			b.addOwn(1, j)
		}
	}
	b.postAtMost(0)
}

func (b *builder) relaxFunction(f function) {
	b.forbidUndefined(f)
	if b.store.IsFixed(f.y) {
		return
	}
	resultOf := func(value int64) int64 {
		if result, ok := f.of(value); ok && b.store.Contains(f.y, result) {
			return result
		}
		return b.store.Min(f.y)
	}
	if !b.isEncoded(f.y) {
		b.addExpression(1, b.tabulate(f.x, resultOf))
		b.add(-1, f.y)
		b.post(0, 0)
		return
	}
	sources := map[int64][]int32{}
	for value, j := range b.indicators(f.x) {
		sources[resultOf(value)] = append(sources[resultOf(value)], j)
	}
	for result, j := range b.indicators(f.y) {
		for _, source := range sources[result] {
			b.addOwn(1, source)
		}
		b.addOwn(-1, j)
		b.post(0, 0)
	}
}

// relaxProduct posts McCormick's inequalities, which are exact where one factor is a boolean.
func (b *builder) relaxProduct(x, y, z model.Var) {
	xs, ys := b.store.Bounds(x), b.store.Bounds(y)
	if size(xs)*size(ys) > largestRow {
		return
	}
	for i, atX := range [...]int64{xs.Min, xs.Max} {
		for k, atY := range [...]int64{ys.Min, ys.Max} {
			b.add(atY, x)
			b.add(atX, y)
			b.add(-1, z)
			if i == k {
				b.postAtMost(atX * atY)
			} else {
				b.postAtLeast(atX * atY)
			}
		}
	}
	if x == y {
		b.relaxSquare(x, z)
	}
}

// relaxSquare posts the chords of a parabola between neighbouring integers, spread over a wide domain.
func (b *builder) relaxSquare(x, z model.Var) {
	const mostChords = 32
	bounds := b.store.Bounds(x)
	for at := bounds.Min; at < bounds.Max; at += 1 + (bounds.Max-bounds.Min)/mostChords {
		b.add(2*at+1, x)
		b.add(-1, z)
		b.postAtMost(at * (at + 1))
	}
}

func (b *builder) relaxQuotient(x, y, z model.Var) {
	if divisor := b.store.Min(y); b.store.IsFixed(y) && divisor > 0 && b.store.Min(x) >= 0 {
		b.add(1, x)
		b.add(-divisor, z)
		b.post(0, divisor-1)
	}
}

func (b *builder) relaxAbs(x, y model.Var) {
	for _, sign := range [...]int64{1, -1} {
		b.add(sign, x)
		b.add(-1, y)
		b.postAtMost(0)
	}
	// The chord from one end of the domain to the other.
	if bounds := b.store.Bounds(x); size(bounds)*size(bounds) <= largestRow {
		atMin, atMax := max(bounds.Min, -bounds.Min), max(bounds.Max, -bounds.Max)
		b.add(bounds.Max-bounds.Min, y)
		b.add(atMin-atMax, x)
		b.postAtMost(atMin*bounds.Max - atMax*bounds.Min)
	}
}

// relaxMaximum posts that the greatest is at least each item, and exceeds the greatest of their least values by no more
// than all of them together exceed theirs. With the sign -1 it is about the least.
func (b *builder) relaxMaximum(sign int64, greatest model.Var, items []model.Var) {
	for _, x := range items {
		b.add(sign, x)
		b.add(-sign, greatest)
		b.postAtMost(0)
	}
	floor := -unlimited
	for _, x := range items {
		bounds := b.store.Bounds(x)
		least := min(sign*bounds.Min, sign*bounds.Max)
		floor = max(floor, least)
		b.add(-sign, x)
		b.addConstant(least)
	}
	b.add(sign, greatest)
	b.postAtMost(floor)
}
