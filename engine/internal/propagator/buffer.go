package propagator

import (
	"cmp"
	"slices"
)

// resized returns a buffer of n elements, whose contents are left over from earlier use.
func resized[T any](buffer []T, n int) []T { return slices.Grow(buffer[:0], n)[:n] }

func filled[T any](buffer []T, n int, value T) []T {
	buffer = resized(buffer, n)
	for i := range buffer {
		buffer[i] = value
	}
	return buffer
}

// ordering lists the places of an array by rising key. Ties go by place, so the order that an earlier run
// left behind makes sorting quick but never shows in the result.
type ordering []int32

func newOrdering(n int) ordering {
	order := make(ordering, n)
	for i := range order {
		order[i] = int32(i)
	}
	return order
}

// sortBy sorts by insertion, as few keys move between two runs, unless that turns out to be slow.
func (order ordering) sortBy(keys []int64) {
	budget := 16 * len(order)
	for i := 1; i < len(order); i++ {
		place, key, j := order[i], keys[order[i]], i
		for ; j > 0 && (keys[order[j-1]] > key || keys[order[j-1]] == key && order[j-1] > place); j-- {
			order[j] = order[j-1]
		}
		order[j] = place
		if budget -= i - j; budget < 0 {
			slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(keys[a], keys[b]), cmp.Compare(a, b)) })
			return
		}
	}
}
