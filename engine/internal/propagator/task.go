package propagator

import (
	"math"

	"fdtui/engine/internal/domain"
)

// laterBy returns time+length for a length that is not negative. A missing lower bound stays missing, and a
// sum too large for 64 bits comes out later than every value.
func laterBy(time, length int64) int64 {
	switch {
	case time <= -domain.Infinity:
		return time
	case time > math.MaxInt64-length:
		return math.MaxInt64
	}
	return time + length
}

// earlierBy is the mirror image of laterBy.
func earlierBy(time, length int64) int64 { return -laterBy(-time, length) }

// timeBetween returns how long it is from one time to another, which is 0 if the second is not later.
func timeBetween(from, to int64) int64 {
	switch {
	case to <= from:
		return 0
	case isInfinite(from) || isInfinite(to):
		return domain.Infinity
	}
	return int64(min(uint64(to-from), uint64(domain.Infinity)))
}

func noneNegative(d *domain.Store, vars []Var) bool {
	for _, x := range vars {
		if !d.AtLeast(x, 0) {
			return false
		}
	}
	return true
}

// anyNegative argues that one of the variables is below zero.
func anyNegative(past *domain.Past, vars []Var) bool {
	for _, x := range vars {
		if past.Free(x).Min < 0 && outside(past, x, 0, domain.Infinity) {
			return true
		}
	}
	return false
}
