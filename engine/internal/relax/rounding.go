package relax

import (
	"math"
	"slices"

	"fdtui/engine/internal/integer"
)

// rounding is an equation over integers that are not negative: the distances of columns from one of their bounds, and
// the slacks of rows. Mixed-integer rounding turns it into a cut.
type rounding struct {
	items []item
	// moving lists the items that are not 0 at the optimum. Only they decide whether a cut is broken.
	moving     []int
	total      int64
	activities []float64 // of the LP's rows at the optimum
}

// item is sign·(a column or a row's sum - bound), with its coefficient in the equation and its value at the optimum.
type item struct {
	coefficient, sign, bound int64
	value                    float64
	column                   int32
	row                      *row // nil for a column
}

// largestEquation leaves room for the sums that turn a rounded equation back into columns.
const largestEquation = 1 << 56

// round offers the best cut that it finds for a sum of rows, and reports whether there was one.
func (r *Relaxation) round(shares []share, isTableauRow bool) bool {
	scale, ok := r.writeEquation(shares)
	if !ok {
		return false
	}
	e := &r.rounding
	divisors := []int64{scale}
	if !isTableauRow {
		divisors = e.divisors()
	}
	var best int64
	depth := leastEfficacy
	try := func(divisor int64) bool {
		r.steps += int64(10 * len(e.moving))
		own := e.depth(divisor)
		if own <= depth*(1+1e-6) {
			return false
		}
		best, depth = divisor, own
		return true
	}
	for _, divisor := range divisors {
		try(divisor)
	}
	if best == 0 {
		return false
	}
	for _, divisor := range [...]int64{best / 2, best / 4, best / 8} {
		try(divisor)
	}
	const mostComplemented = 20
	for _, k := range e.moving[:min(len(e.moving), mostComplemented)] {
		if it := &e.items[k]; it.row == nil && !isTableauRow {
			r.complement(it)
			if !try(best) {
				r.complement(it)
			}
		}
	}
	offered := len(r.offered)
	r.offerRounded(best)
	return len(r.offered) > offered
}

// writeEquation adds up the shares exactly, scaled by a power of two unless they are integers.
func (r *Relaxation) writeEquation(shares []share) (scale int64, ok bool) {
	total, areIntegers := 1.0, true
	for _, s := range shares {
		total += math.Abs(s.times) * r.rows[s.row].size
		areIntegers = areIntegers && s.times == math.Round(s.times)
	}
	if !(total < largestEquation) {
		return 0, false
	}
	scale = 1
	if !areIntegers {
		_, exponent := math.Frexp(largestEquation / total)
		scale <<= exponent - 1
	}
	e := &r.rounding
	e.items, e.moving, e.total = e.items[:0], e.moving[:0], 0
	for _, s := range shares {
		w, activity, times := r.rows[s.row], e.activities[s.row], int64(math.Round(s.times*float64(scale)))
		r.sum.addRow(w, times)
		r.steps += int64(2 * len(w.columns))
		it := item{sign: -1, bound: w.upper, row: w}
		if activity-float64(w.lower) < float64(w.upper)-activity {
			it.sign, it.bound = 1, w.lower
		}
		e.total += times * it.bound
		if w.lower != w.upper {
			it.coefficient, it.value = -times*it.sign, float64(it.sign)*(activity-float64(it.bound))
			e.add(it)
		}
	}
	for _, j := range r.sum.listed {
		a, root := r.sum.coefficients[j], r.columns[j].root
		it := item{sign: 1, bound: root.Min, column: j}
		if 2*r.values[j] > float64(root.Min+root.Max) {
			it.sign, it.bound = -1, root.Max
		}
		e.total -= a * it.bound
		if a != 0 && root.Min < root.Max {
			it.coefficient, it.value = a*it.sign, float64(it.sign)*(r.values[j]-float64(it.bound))
			e.add(it)
		}
	}
	r.steps += int64(8 * len(r.sum.listed))
	r.sum.clear()
	return scale, true
}

func (e *rounding) add(it item) {
	if it.value > integral {
		e.moving = append(e.moving, len(e.items))
	}
	e.items = append(e.items, it)
}

// complement measures a column from its other bound.
func (r *Relaxation) complement(it *item) {
	width := r.columns[it.column].width()
	r.rounding.total -= it.coefficient * width
	it.coefficient, it.bound, it.sign, it.value = -it.coefficient, it.bound+it.sign*width, -it.sign, float64(width)-it.value
}

// divisors returns the coefficients of the columns that lie between their bounds, and one that is larger than all, which
// gives a cover of a knapsack.
func (e *rounding) divisors() (divisors []int64) {
	const mostDivisors = 8
	for _, k := range e.moving {
		it := e.items[k]
		if size := max(it.coefficient, -it.coefficient); it.row == nil && len(divisors) < mostDivisors && !slices.Contains(divisors, size) {
			divisors = append(divisors, size)
		}
	}
	var largest int64
	for _, it := range e.items {
		if it.row == nil && (it.sign < 0 || it.value > integral) {
			largest = max(largest, it.coefficient, -it.coefficient)
		}
	}
	return append(divisors, largest, largest+1)
}

// roundingFunction is superadditive and never falls, so it may be applied to both sides of an inequality over
// integers that are not negative.
type roundingFunction struct{ divisor, remainder int64 }

func (e *rounding) function(divisor int64) roundingFunction {
	return roundingFunction{divisor, e.total - integer.FloorDiv(e.total, divisor)*divisor}
}

func (f roundingFunction) unit() int64 { return f.divisor - f.remainder }

func (f roundingFunction) of(a int64) int64 {
	quotient := integer.FloorDiv(a, f.divisor)
	return f.unit()*quotient + max(0, a-quotient*f.divisor-f.remainder)
}

// depth estimates the efficacy of the cut for a divisor.
func (e *rounding) depth(divisor int64) float64 {
	if divisor < 2 {
		return 0
	}
	// Nearer to a multiple of the divisor, a remainder is mostly rounding noise.
	const leastRemainder = 0.002
	f := e.function(divisor)
	if float64(min(f.remainder, f.unit())) < leastRemainder*float64(divisor) {
		return 0
	}
	unit := float64(f.unit())
	violation, norm := -float64(f.of(e.total))/unit, 1.0
	for _, k := range e.moving {
		a := float64(f.of(e.items[k].coefficient)) / unit
		violation, norm = violation+a*e.items[k].value, norm+a*a
	}
	return violation / math.Sqrt(norm)
}

// offerRounded applies the rounding function, and writes the result in columns again.
func (r *Relaxation) offerRounded(divisor int64) {
	e := &r.rounding
	f := e.function(divisor)
	most, total := f.of(e.total), math.Abs(float64(f.of(e.total)))
	for _, it := range e.items {
		times := f.of(it.coefficient) * it.sign
		most += times * it.bound
		switch {
		case times == 0:
		case it.row != nil:
			r.sum.addRow(it.row, times)
			r.steps += int64(2 * len(it.row.columns))
			total += math.Abs(float64(times)) * it.row.size
		default:
			r.sum.add(it.column, times)
			total += 2 * math.Abs(float64(times)) * size(r.columns[it.column].root)
		}
	}
	r.steps += int64(16 * len(e.items))
	cut := r.sum.take()
	// A denser cut costs more in pivots than it saves in nodes.
	const shortCut, densestOneIn = 50, 5
	if total > largestSum/4 || len(cut.columns) > shortCut+len(r.columns)/densestOneIn {
		return
	}
	cut.upper, cut.isDisposable = most, true
	if cut.measure(r.columns); cut.size > largestCut && !r.shorten(cut, f.unit()) {
		return
	}
	if cut.dropSlackSides(r.columns) {
		cut.strengthen(r.columns)
		r.offer(cut)
	}
}

// largestCut leaves the multiplier of a cut enough digits for the bound to come out sharp.
const largestCut = 1 << 29

// shorten divides a cut down to small numbers, in which its unit has many divisors, so that simple fractions stay exact.
// The side gives way by the most that the remainders could add.
func (r *Relaxation) shorten(cut *row, unit int64) bool {
	var divisor int64
	for _, parts := range [...]int64{12, 60, 840, 5040, 55440, 720720} {
		if parts <= unit && cut.size/float64(unit/parts) <= largestCut {
			divisor = unit / parts
		}
	}
	if divisor == 0 {
		return false
	}
	const negligible = 1e-3
	for k, j := range cut.columns {
		a, root := cut.coefficients[k], r.columns[j].root
		rounded := integer.FloorDiv(a+divisor/2, divisor)
		if loss := math.Abs(float64(a-rounded*divisor)) * float64(root.Max-root.Min); loss > negligible*float64(divisor) {
			// This way the remainder costs nothing at the bound that the optimum is near.
			rounded = integer.FloorDiv(a, divisor) + truth(2*r.values[j] > float64(root.Min+root.Max))
		}
		remainder := a - rounded*divisor
		cut.upper -= min(remainder*root.Min, remainder*root.Max)
		r.sum.add(j, rounded)
	}
	short := r.sum.take()
	cut.columns, cut.coefficients, cut.upper = short.columns, short.coefficients, integer.FloorDiv(cut.upper, divisor)
	cut.measure(r.columns)
	return cut.size <= 4*largestCut
}
