// Package algebra is the arithmetic on constraints that the readers share. It is exact: a result that does
// not lie strictly between -model.Infinity and model.Infinity is reported, never wrapped.
package algebra

import (
	"math/bits"

	"fdtui/model"
)

// Add returns a + b, and whether that is a value.
func Add(a, b int64) (int64, bool) {
	if b > 0 && a >= model.Infinity-b || b < 0 && a <= -model.Infinity-b {
		return 0, false
	}
	return a + b, true
}

// Multiply returns a * b, and whether that is a value.
func Multiply(a, b int64) (int64, bool) {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	if high != 0 || low >= uint64(model.Infinity) {
		return 0, false
	}
	return a * b, true
}

// Fold moves the term coefficient*value of a linear constraint into its total, and reports whether it could.
func Fold(c *model.Constraint, coefficient, value int64) bool {
	product, fits := Multiply(coefficient, value)
	if !fits {
		return false
	}
	total, fits := Add(c.Const, -product)
	if fits {
		c.Const = total
	}
	return fits
}

// FlipSigns multiplies the coefficients by -1, in place.
func FlipSigns(coefficients []int64) {
	for i, coefficient := range coefficients {
		coefficients[i] = -coefficient
	}
}

// Negate turns a constraint of a kind that can be reified into its opposite, and overwrites its Ints. The
// opposite of a membership holds only values of the universe. A control is left as it is.
func Negate(c *model.Constraint, universe model.Range) {
	switch c.Kind {
	case model.LinearEq:
		c.Kind = model.LinearNe
	case model.LinearNe:
		c.Kind = model.LinearEq
	case model.LinearLe:
		FlipSigns(c.Ints)
		c.Const = -c.Const - 1
	case model.Member:
		c.Ints = model.In(c.Vars[0], model.Interval(universe.Min, universe.Max).Without(c.Set())).Ints
	default:
		c.Kind = model.Or + model.And - c.Kind
		for i, wanted := range c.Ints {
			c.Ints[i] = 1 - wanted
		}
	}
}
