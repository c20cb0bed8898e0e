package diagnose

import (
	"context"
	"iter"
	"slices"
)

// hitter lists the minimal sets that have a member in each of some ascending sets. It prefers low members.
type hitter struct {
	ctx  context.Context
	sets [][]int
	most int
	// pay, if set, is told of the work, and reports whether to go on.
	pay func(Effort) bool

	chosen   []int
	isBarred map[int]bool // by an earlier branch, which has listed all that has them
}

// hittingSets yields each minimal hitting set of up to most members once, in ascending order of its members.
func hittingSets(ctx context.Context, sets [][]int, most int, pay func(Effort) bool) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		h := &hitter{ctx: ctx, sets: sets, most: most, pay: pay, isBarred: map[int]bool{}}
		h.extend(yield)
	}
}

func (h *hitter) extend(yield func([]int) bool) bool {
	missed, isMinimal := h.survey()
	switch {
	case h.ctx.Err() != nil || h.pay != nil && !h.pay(Effort(len(h.sets)*(1+len(h.chosen)))):
		return false
	case !isMinimal:
		return true
	case len(missed) == 0:
		return yield(slices.Sorted(slices.Values(h.chosen)))
	case len(h.chosen) == h.most || len(h.chosen)+len(missed) > h.most && len(h.chosen)+h.disjoint(missed) > h.most:
		return true
	}
	branches := slices.DeleteFunc(slices.Clone(missed[0]), func(x int) bool { return h.isBarred[x] })
	for _, x := range branches {
		h.chosen = append(h.chosen, x)
		if !h.extend(yield) {
			return false
		}
		h.chosen, h.isBarred[x] = h.chosen[:len(h.chosen)-1], true
	}
	for _, x := range branches {
		delete(h.isBarred, x)
	}
	return true
}

// survey returns the sets that are not hit, the smallest first, and whether each chosen member alone hits some set.
func (h *hitter) survey() (missed [][]int, isMinimal bool) {
	isNeeded := make([]bool, len(h.chosen))
	for _, set := range h.sets {
		hits, by := 0, 0
		for i, x := range h.chosen {
			if contains(set, x) {
				hits, by = hits+1, i
			}
		}
		switch hits {
		case 0:
			missed = append(missed, set)
		case 1:
			isNeeded[by] = true
		}
	}
	slices.SortStableFunc(missed, func(a, b []int) int { return len(a) - len(b) })
	return missed, !slices.Contains(isNeeded, false)
}

// disjoint counts sets that share no member that may be chosen, each of which needs one of its own.
func (h *hitter) disjoint(sets [][]int) (count int) {
	isTaken := map[int]bool{}
	for _, set := range sets {
		if slices.ContainsFunc(set, func(x int) bool { return isTaken[x] }) {
			continue
		}
		count++
		for _, x := range set {
			isTaken[x] = !h.isBarred[x]
		}
	}
	return count
}
