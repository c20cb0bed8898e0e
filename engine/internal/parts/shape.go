package parts

import (
	"cmp"
	"math"
	"slices"
)

// shape is the tree of parts that an order of branching makes if nothing propagates, and a forecast of its cost.
// Its slices go by place in the order.
type shape struct {
	// order lists each subtree in one stretch: its top, and then its subtrees from the smallest up.
	order  []Var
	parent []int32 // noPlace at the top of a tree
	size   []int32
	// context is the logarithm of how many keys a subtree may have, and choice that of its top's values.
	context, choice []float64
	// cutLevel is higher for a variable in the context of a place that halves a longer stretch of its path.
	cutLevel []uint8
}

const noPlace = -1

const (
	// longScope is the arity from which a constraint counts only by its residual, and not by its variables.
	longScope = 16
	// hopelessBits is a context so wide that its keys will not recur.
	hopelessBits = 40
	// unknownBits stands for a context that took too long to measure.
	unknownBits = 500
)

// preorder lays out a forest whose parents come before their children. It returns each node's new place, and the
// size of its subtree.
func preorder(parent []int32) (place, size []int32) {
	place, size = make([]int32, len(parent)), make([]int32, len(parent))
	bySize := make([]uint64, len(parent))
	for i, p := range slices.Backward(parent) {
		size[i]++
		if p != noPlace {
			size[p] += size[i]
		}
		bySize[i] = uint64(size[i])<<32 | uint64(i)
	}
	slices.Sort(bySize)
	// Going from the largest subtree down meets each parent before its children, which fill it from the end.
	end, forestEnd := make([]int32, len(parent)), int32(len(parent))
	for _, packed := range slices.Backward(bySize) {
		i, room := int32(uint32(packed)), &forestEnd
		if parent[i] != noPlace {
			room = &end[parent[i]]
		}
		end[i] = *room
		*room -= size[i]
		place[i] = *room
	}
	return place, size
}

// treeOf returns for each place in an order the latest earlier one whose variable's part holds it.
func (g *graph) treeOf(order []Var) []int32 {
	parent, top := slices.Repeat([]int32{noPlace}, len(order)), make([]int32, len(order))
	latest := slices.Repeat([]int32{noPlace}, g.model.NumConstraints())
	for i := int32(len(order)) - 1; i >= 0; i-- {
		top[i] = i
		for _, id := range g.uses(order[i]) {
			if latest[id] != noPlace {
				if below := findSet(top, latest[id]); below != i {
					parent[below], top[below] = i, i
				}
			}
			latest[id] = i
		}
	}
	return parent
}

// findSet is the find of union-find.
func findSet(leader []int32, i int32) int32 {
	for leader[i] != i {
		leader[i] = leader[leader[i]]
		i = leader[i]
	}
	return i
}

// cost forecasts the work on a stretch of places, if each decision runs at most reach propagators.
func (s *shape) cost(from, to int32, reach float64) (work float64) {
	// A decision costs about this many runs even if nothing propagates.
	const overhead = 8
	for at := from; at < to; at++ {
		if s.size[at] > 1 {
			work += math.Exp2(s.context[at]+s.choice[at]) * (overhead + min(reach, float64(s.size[at])))
		}
	}
	return work
}

func (s *shape) wholeCost(reach float64) float64 { return s.cost(0, int32(len(s.order)), reach) }

// bisected returns an order that cuts each long path in the middle first, and then each half in its middle.
func (s *shape) bisected() []Var {
	// Below this level a stretch is so short that walking along it is cheaper than halving it.
	const shortestCut = 3
	places, sideSteps := make([]int32, len(s.order)), make([]int32, len(s.order))
	for at, above := range s.parent {
		places[at] = int32(at)
		if above != noPlace {
			sideSteps[at] = sideSteps[above]
			if int32(at)+s.size[at] != above+s.size[above] {
				sideSteps[at]++
			}
		}
	}
	slices.SortStableFunc(places, func(a, b int32) int {
		byLevel := cmp.Compare(max(s.cutLevel[b], shortestCut-1), max(s.cutLevel[a], shortestCut-1))
		return cmp.Or(cmp.Compare(sideSteps[a], sideSteps[b]), byLevel)
	})
	order := make([]Var, len(places))
	for i, at := range places {
		order[i] = s.order[at]
	}
	return order
}

// cluster is a group of variables whose order does not matter to the cache, so that the search may choose.
type cluster struct {
	top, last int32 // places
	// isDense is set where the cluster is most of its subtree, whose keys will then seldom recur.
	isDense bool
}

// clusters returns the cluster of each place.
func (s *shape) clusters() []cluster {
	// A cluster is dense from a quarter of its subtree on, unless it has so few assignments that their keys do recur.
	const denseShare, fewestDenseBits = 4, 12
	n := len(s.order)
	of, members, choices := make([]cluster, n), make([]int32, n), make([]float64, n)
	for at, above := range s.parent {
		top := int32(at)
		if above != noPlace && s.continuesCluster(top, above) {
			top = of[above].top
		}
		of[at].top, of[top].last = top, int32(at)
		members[top]++
		choices[top] += s.choice[at]
	}
	for at := range of {
		top := of[at].top
		of[at] = cluster{top, of[top].last, denseShare*members[top] >= s.size[top] && choices[top] >= fewestDenseBits}
	}
	return of
}

func (s *shape) continuesCluster(at, above int32) bool {
	const roundingBits = 0.01
	forgetsNothing := s.context[at] > s.context[above]+s.choice[above]-roundingBits
	return s.context[at] > hopelessBits || forgetsNothing && isNearlyAll(s.size[at], s.size[above]-1)
}

// isNearlyAll reports whether so little is left beside a subtree that splitting it off would save nothing.
func isNearlyAll(size, whole int32) bool { return 8*int(size) >= 7*int(whole) }
