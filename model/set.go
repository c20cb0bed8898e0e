package model

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Infinity as a bound, or its negation, means that there is no bound. Every value lies strictly between
// the two, which leaves room to negate any value and to step past it.
const Infinity int64 = math.MaxInt64 - 1

// Range holds the integers from Min to Max, both included.
type Range struct{ Min, Max int64 }

// Set is a set of integers as ascending ranges that neither touch nor overlap.
type Set []Range

// Interval returns the set low..high, which is empty when low exceeds high.
func Interval(low, high int64) Set {
	if low > high {
		return nil
	}
	return Set{{max(low, -Infinity), min(high, Infinity)}}
}

// SetOf returns the set of the given values, which may repeat and come in any order.
func SetOf(values ...int64) Set {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	var set Set
	for _, value := range sorted {
		if last := len(set) - 1; last >= 0 && (value == set[last].Max || value-1 == set[last].Max) {
			set[last].Max = value
		} else {
			set = append(set, Range{value, value})
		}
	}
	return set
}

// Contains reports whether value is in the set.
func (s Set) Contains(value int64) bool {
	i, _ := slices.BinarySearchFunc(s, value, func(r Range, value int64) int { return cmp.Compare(r.Max, value) })
	return i < len(s) && s[i].Min <= value
}

// Size counts the values.
func (s Set) Size() uint64 {
	var size uint64
	for _, r := range s {
		size += uint64(r.Max-r.Min) + 1
	}
	return size
}

// Intersect returns the values in both sets.
func (s Set) Intersect(other Set) Set {
	var both Set
	for len(s) > 0 && len(other) > 0 {
		if low, high := max(s[0].Min, other[0].Min), min(s[0].Max, other[0].Max); low <= high {
			both = append(both, Range{low, high})
		}
		if s[0].Max < other[0].Max {
			s = s[1:]
		} else {
			other = other[1:]
		}
	}
	return both
}

// Without returns the values of s that are not in other.
func (s Set) Without(other Set) Set {
	var gaps Set
	next := -Infinity
	for _, r := range other {
		if next < r.Min {
			gaps = append(gaps, Range{next, r.Min - 1})
		}
		next = min(r.Max, Infinity) + 1
	}
	return s.Intersect(append(gaps, Interval(next, Infinity)...))
}

// String writes the set as "5", "0..9" or "{1,3..5}".
func (s Set) String() string { return s.format(formatInt) }

func (s Set) format(value func(int64) string) string {
	parts := make([]string, len(s))
	for i, r := range s {
		parts[i] = value(r.Min)
		if r.Max != r.Min {
			parts[i] += ".." + value(r.Max)
		}
	}
	if len(s) == 1 {
		return parts[0]
	}
	return "{" + strings.Join(parts, ",") + "}"
}

func formatInt(value int64) string {
	switch {
	case value >= Infinity:
		return "infinity"
	case value <= -Infinity:
		return "-infinity"
	}
	return strconv.FormatInt(value, 10)
}
