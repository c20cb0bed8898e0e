// Package decimal reads and writes the numbers of a model with decimals. A variable holds such a number as a whole
// count of steps of 1/scale.
package decimal

import (
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// shortPlaces is the fewest places with which Format writes a number that never ends, such as a third.
const shortPlaces = 4

// Format writes steps/scale as MiniZinc writes a float, as in "10.95" or "3.0". A number that never ends is rounded,
// but keeps enough places to tell it from its neighbours.
func Format(steps, scale int64) string {
	number := big.NewRat(steps, scale)
	places, ends := number.FloatPrec()
	if !ends {
		places = max(shortPlaces, len(strconv.FormatInt(scale, 10)))
	}
	return number.FloatString(max(places, 1))
}

// Literal is Format for a program to read: a number that never ends gets all the digits of a float.
func Literal(steps, scale int64) string {
	number := big.NewRat(steps, scale)
	if _, ends := number.FloatPrec(); ends {
		return Format(steps, scale)
	}
	nearest, _ := number.Float64()
	text := strconv.FormatFloat(nearest, 'f', -1, 64)
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

// numeral keeps exponents short, since big.Rat would work out any power of ten.
var numeral = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?$`)

// Exact reads a number in decimal notation as it is written.
func Exact(text string) (*big.Rat, bool) {
	if !numeral.MatchString(text) {
		return nil, false
	}
	return new(big.Rat).SetString(text)
}

// Parse returns the steps of 1/scale next below and above a number, which are the same if it lies on one. What Format
// or Literal wrote counts as the number that it was written for.
func Parse(text string, scale int64) (below, above int64, ok bool) {
	number, ok := Exact(text)
	if !ok {
		return 0, 0, false
	}
	number.Mul(number, big.NewRat(scale, 1))
	floor, ceiling := Floor(number), Ceiling(number)
	if !floor.IsInt64() || !ceiling.IsInt64() {
		return 0, 0, false
	}
	below, above = floor.Int64(), ceiling.Int64()
	for _, steps := range []int64{below, above} {
		if text == Format(steps, scale) || text == Literal(steps, scale) {
			return steps, steps, true
		}
	}
	return below, above, true
}

// Floor returns the greatest integer that is not above a number.
func Floor(number *big.Rat) *big.Int { return new(big.Int).Div(number.Num(), number.Denom()) }

// Ceiling returns the least integer that is not below a number.
func Ceiling(number *big.Rat) *big.Int {
	floor := Floor(new(big.Rat).Neg(number))
	return floor.Neg(floor)
}
