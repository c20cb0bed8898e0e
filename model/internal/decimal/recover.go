package decimal

import (
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// MiniZinc works out constants in floating point and writes 16 digits, so 0.8 * 1.07 comes as 0.8560000000000001 and a
// third as 0.3333333333333333. Any number has a simpler one nearby. The author meant that one only if chance would
// hardly have put it so near.
const (
	// typedDigits is the most digits that a number has if it is taken as written.
	typedDigits = 12
	// unitError is the relative error of one rounding.
	unitError = 2e-16
	// roundingError is what the few roundings of a product or a sum add up to, relative to the result.
	roundingError = 4e-15
	// cancellationError is what a difference such as 1234.56 - 1234.55 may be off by, however small it is.
	cancellationError = 1e-9
	// largestError keeps the cents of a very large amount.
	largestError = 1e-6
	// A simpler number is accepted if the chance of finding one so near is below these.
	roundingChance, cancellationChance = 1e-2, 1e-5
	// residueBits is how many bits are left of a difference that should be zero, such as 0.1 + 0.2 - 0.3.
	residueBits = 10
	// leastComputed is below what any sum leaves. MiniZinc writes "above zero" as the least float there is.
	leastComputed = 1e-100
)

// Recover returns the number that a float literal of FlatZinc stands for. Without a better candidate that is the number
// as written, and it is then only approximate if it has many digits, as a root has.
func Recover(text string) (number *big.Rat, isApproximate, ok bool) {
	written, ok := Exact(text)
	if !ok || written.IsInt() || significantDigits(text) <= typedDigits {
		return written, false, ok
	}
	value, _ := written.Float64()
	if math.Abs(value) < leastComputed {
		return written, true, true
	}
	if isResidue(value) {
		return new(big.Rat), false, true
	}
	best := candidate{written, 1}
	best.tryDecimals(value)
	best.tryFractions(written, value)
	return best.number, best.number == written, true
}

func significantDigits(text string) int {
	mantissa, _, _ := strings.Cut(strings.ToLower(text), "e")
	return len(strings.Trim(strings.Replace(mantissa, ".", "", 1), "+-0"))
}

func isResidue(value float64) bool {
	fraction, _ := math.Frexp(value)
	bits := math.Ldexp(fraction, residueBits)
	return math.Abs(value) < cancellationError && math.Abs(bits-math.Round(bits)) < 1e-9
}

// candidate is the likeliest meaning so far, with the chance that it is near only by accident.
type candidate struct {
	number *big.Rat
	chance float64
}

// try weighs a number of which there are about rivals as simple between 0 and value.
func (c *candidate) try(number *big.Rat, rivals, value float64) {
	near, _ := number.Float64()
	distance := math.Abs(near - value)
	relative := max(distance/math.Abs(value), unitError)
	chance := relative * rivals
	isRounding := relative <= roundingError && distance <= largestError && chance <= roundingChance
	isCancellation := distance <= cancellationError && chance <= cancellationChance
	if (isRounding || isCancellation) && chance < c.chance {
		c.number, c.chance = number, chance
	}
}

func (c *candidate) tryDecimals(value float64) {
	for digits := 1; digits <= typedDigits; digits++ {
		if rounded, ok := Exact(strconv.FormatFloat(value, 'e', digits-1, 64)); ok {
			c.try(rounded, math.Pow10(digits), value)
		}
	}
}

// tryFractions goes through the convergents of the continued fraction.
func (c *candidate) tryFractions(written *big.Rat, value float64) {
	const mostRivals = roundingChance / unitError
	rest := new(big.Rat).Abs(written)
	p, q, earlierP, earlierQ := 1.0, 0.0, 0.0, 1.0
	for {
		whole := Floor(rest)
		quotient, _ := whole.Float64()
		p, q, earlierP, earlierQ = quotient*p+earlierP, quotient*q+earlierQ, p, q
		if !(p*q <= mostRivals) {
			return
		}
		if p > 0 {
			c.try(big.NewRat(int64(math.Copysign(p, value)), int64(q)), p*q, value)
		}
		if rest.Sub(rest, new(big.Rat).SetInt(whole)).Sign() == 0 {
			return
		}
		rest.Inv(rest)
	}
}

// longNumber has a point, and is no part of a word.
var longNumber = regexp.MustCompile(`\b\d+\.\d{6,}(e-\d+)?\b`)

// Tidy rids a text that MiniZinc printed of its rounding errors, so that 0.8560000000000001 reads 0.856.
func Tidy(text string) string {
	// MiniZinc writes 16 digits, less the zeros at the end. More are a width that the author asked for.
	const printedDigits = 16
	return longNumber.ReplaceAllStringFunc(text, func(printed string) string {
		number, isApproximate, ok := Recover(printed)
		if digits := significantDigits(printed); !ok || isApproximate || digits <= typedDigits || digits > printedDigits {
			return printed
		}
		places, ends := number.FloatPrec()
		if !ends || strings.HasSuffix(printed, "0") {
			return printed
		}
		return number.FloatString(max(places, 1))
	})
}
