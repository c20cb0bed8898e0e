package subset

import (
	"math"
	"math/bits"

	"fdtui/model"
	"fdtui/model/internal/algebra"
)

// Every value lies strictly between -model.Infinity and model.Infinity. As a bound, those two mean "none".

var everything = model.Interval(-model.Infinity, model.Infinity)

func overflow(e *node) { fail(e.at, "this can be too large for exact 64-bit arithmetic") }

func add(e *node, a, b int64) int64 {
	sum, fits := algebra.Add(a, b)
	if !fits {
		overflow(e)
	}
	return sum
}

func multiply(e *node, a, b int64) int64 {
	product, fits := algebra.Multiply(a, b)
	if !fits {
		overflow(e)
	}
	return product
}

func magnitude(a int64) int64 { return max(a, -a) }

func saturatedProduct(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	if high != 0 {
		return math.MaxUint64
	}
	return low
}

func isInfinite(bound int64) bool { return magnitude(bound) == model.Infinity }

// addBounds adds two lower bounds, or two upper ones.
func addBounds(e *node, a, b int64) int64 {
	switch {
	case isInfinite(a):
		return a
	case isInfinite(b):
		return b
	}
	return add(e, a, b)
}

func multiplyBounds(e *node, a, b int64) int64 {
	switch {
	case a == 0 || b == 0 || !isInfinite(a) && !isInfinite(b):
		return multiply(e, a, b)
	case a < 0 == (b < 0):
		return model.Infinity
	}
	return -model.Infinity
}

func point(number int64) model.Range { return model.Range{Min: number, Max: number} }

func hull(a, b model.Range) model.Range {
	return model.Range{Min: min(a.Min, b.Min), Max: max(a.Max, b.Max)}
}

func within(inner, outer model.Range) bool { return inner.Min >= outer.Min && inner.Max <= outer.Max }

func productBounds(e *node, x, y model.Range) model.Range {
	a, b := multiplyBounds(e, x.Min, y.Min), multiplyBounds(e, x.Min, y.Max)
	c, d := multiplyBounds(e, x.Max, y.Min), multiplyBounds(e, x.Max, y.Max)
	return model.Range{Min: min(a, b, c, d), Max: max(a, b, c, d)}
}

// quotientBounds needs only the ends of y and the divisors next to zero, between which division is monotone.
func quotientBounds(x, y model.Range) model.Range {
	var bounds model.Range
	found := false
	for _, divisor := range []int64{y.Min, -1, 1, y.Max} {
		if divisor == 0 || !within(point(divisor), y) {
			continue
		}
		for _, dividend := range []int64{x.Min, x.Max} {
			quotient := point(dividend / divisor)
			if isInfinite(dividend) {
				quotient = point(dividend * (divisor / magnitude(divisor)))
			}
			if !found {
				bounds, found = quotient, true
			}
			bounds = hull(bounds, quotient)
		}
	}
	return bounds
}

// remainderBounds rests on the remainder having the sign of the dividend, and being smaller than the divisor.
func remainderBounds(x, y model.Range) model.Range {
	largest := absBounds(y).Max
	if largest > 0 && !isInfinite(largest) {
		largest--
	}
	return model.Range{Min: max(min(x.Min, 0), -largest), Max: min(max(x.Max, 0), largest)}
}

func absBounds(x model.Range) model.Range {
	return model.Range{Min: max(0, x.Min, -x.Max), Max: max(0, -x.Min, x.Max)}
}
