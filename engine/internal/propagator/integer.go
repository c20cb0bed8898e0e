package propagator

import (
	"math"
	"math/bits"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

func isInfinite(v int64) bool { return v >= domain.Infinity || v <= -domain.Infinity }

// The functions below take numbers that are not negative, and give Infinity for whatever reaches it.

func product(a, b int64) int64 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	if high != 0 || low > uint64(domain.Infinity) {
		return domain.Infinity
	}
	return int64(low)
}

func successor(a int64) int64 { return min(a+1, domain.Infinity) }

func predecessor(a int64) int64 {
	if a == domain.Infinity {
		return a
	}
	return a - 1
}

func quotient(a, b int64) int64 {
	if a == domain.Infinity {
		return a
	}
	return a / b
}

func quotientUp(a, b int64) int64 {
	if a%b != 0 {
		return a/b + 1
	}
	return a / b
}

func power(base, exponent int64) int64 {
	if base <= 1 && exponent > 0 {
		return base
	}
	result := int64(1)
	for ; exponent > 0 && result < domain.Infinity; exponent-- {
		result = product(result, base)
	}
	return result
}

// root returns the greatest number whose power is at most value, for a positive exponent.
func root(value, exponent int64) int64 {
	if exponent == 1 || value == domain.Infinity {
		return value
	}
	guess := int64(math.Pow(float64(value), 1/float64(exponent))) + 1
	for power(guess, exponent) > value {
		guess--
	}
	return guess
}

func isEmpty(r model.Range) bool { return r.Min > r.Max }

func meet(r model.Range, low, high int64) model.Range {
	return model.Range{Min: max(r.Min, low), Max: min(r.Max, high)}
}

func hull(a, b model.Range) model.Range {
	return model.Range{Min: min(a.Min, b.Min), Max: max(a.Max, b.Max)}
}

// nothing is the empty range that leaves a hull as it is.
func nothing() model.Range { return model.Range{Min: math.MaxInt64, Max: -math.MaxInt64} }

// signed multiplies a range by 1 or -1.
func signed(r model.Range, sign int64) model.Range {
	if sign < 0 {
		return model.Range{Min: -r.Max, Max: -r.Min}
	}
	return r
}

// sizes returns the absolute values of the part of r that has the given sign, 0 included.
func sizes(r model.Range, sign int64) model.Range { return meet(signed(r, sign), 0, domain.Infinity) }
