package parts

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"fdtui/model"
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

// survey measures the contexts of a shape in two ways, of which the smaller holds: by the values of the variables
// above, and by the residuals of the constraints that they share with the subtree.
type survey struct {
	*functions
	shape
	placeOf             []int32   // by variable
	deepest             []int32   // by constraint, the last place of its variables
	byValues, byResidue []float64 // by place
	visitedBy           []int32   // by place, one more than the place whose value was last added to it
	pathTop             []int32   // by place, where the path of largest subtrees through it begins
	depth               []int32
	allowance           int
}

// measure returns the shape of an order.
func (f *functions) measure(order []Var) *shape {
	n := len(order)
	s := &survey{
		functions: f, placeOf: make([]int32, f.model.NumVars()), deepest: make([]int32, f.model.NumConstraints()),
		byValues: make([]float64, n), byResidue: make([]float64, n), visitedBy: make([]int32, n),
		pathTop: make([]int32, n), depth: make([]int32, n),
		shape: shape{
			order: make([]Var, n), parent: slices.Repeat([]int32{noPlace}, n), size: make([]int32, n),
			context: make([]float64, n), choice: make([]float64, n), cutLevel: make([]uint8, n),
		},
	}
	s.layOut(order)
	for top := int32(0); int(top) < n; top += s.size[top] {
		s.measureTree(top, top+s.size[top])
	}
	f.steps += int64(8 * (n + f.edges()))
	measured := s.shape
	return &measured
}

func (s *survey) layOut(order []Var) {
	parent := s.treeOf(order)
	place, size := preorder(parent)
	for i, x := range order {
		at := place[i]
		s.order[at], s.size[at], s.placeOf[x], s.pathTop[at] = x, size[i], at, at
		if parent[i] != noPlace {
			above := place[parent[i]]
			s.parent[at], s.depth[at] = above, s.depth[above]+1
			if at+s.size[at] == above+s.size[above] {
				s.pathTop[at] = s.pathTop[above]
			}
		}
		for _, id := range s.uses(x) {
			s.deepest[id] = max(s.deepest[id], at)
		}
	}
}

func (s *survey) measureTree(top, end int32) {
	granted := 1 << 12
	for _, x := range s.order[top:end] {
		granted += 48 * len(s.uses(x))
	}
	s.allowance = granted
	for at := top; at < end && s.allowance > 0; at++ {
		s.addValue(at)
		for _, id := range s.uses(s.order[at]) {
			if s.deepest[id] == at && s.isSummarised(id) {
				s.addResidual(id)
			}
		}
	}
	s.steps += int64(granted - s.allowance)
	for at := top; at < end; at++ {
		x := s.order[at]
		isFixedBy := func(id Prop) bool { return s.deepest[id] == at && s.determines(id, x) }
		if !slices.ContainsFunc(s.uses(x), isFixedBy) {
			s.choice[at] = s.bits(x)
		}
		s.context[at] = min(s.byValues[at], s.byResidue[at])
		if s.allowance <= 0 {
			s.context[at] = unknownBits
		}
		if above := s.parent[at]; above != noPlace {
			s.context[at] = min(s.context[at], s.context[above]+s.choice[above], unknownBits)
		} else {
			s.context[at] = 0
		}
	}
}

// isSummarised reports whether the residual of a constraint is worth measuring apart from its variables.
func (g *graph) isSummarised(id Prop) bool {
	arity := len(g.scope(id))
	return arity > longScope || arity > 2 && g.forms[id] != byValues && g.forms[id] != byIndex
}

// addValue adds the variable at a place to the contexts below it, as far down as its constraints reach.
func (s *survey) addValue(at int32) {
	x := s.order[at]
	weight := s.bits(x)
	for _, summarised := range [...]bool{false, true} {
		for _, id := range s.uses(x) {
			if s.isSummarised(id) != summarised || len(s.scope(id)) > longScope {
				continue
			}
			for below := s.deepest[id]; below != at && s.visitedBy[below] != at+1; below = s.parent[below] {
				s.visitedBy[below] = at + 1
				s.allowance--
				s.byValues[below] += weight
				if !summarised {
					s.byResidue[below] += weight
				}
				if s.pathTop[below] == s.pathTop[at] {
					s.cutLevel[at] = max(s.cutLevel[at], uint8(bits.TrailingZeros32(uint32(s.depth[below]))))
				}
			}
		}
	}
}

// addResidual adds the states of a constraint to the contexts between its first variable and its last.
func (s *survey) addResidual(id Prop) {
	vars := slices.Clone(s.scope(id))
	slices.SortFunc(vars, func(x, y Var) int { return cmp.Compare(s.placeOf[x], s.placeOf[y]) })
	states := s.residualBits(id, vars)
	for i := 1; i < len(vars); i++ {
		for below := s.placeOf[vars[i]]; below != s.placeOf[vars[i-1]]; below = s.parent[below] {
			s.allowance--
			s.byResidue[below] += states[i]
			if len(vars) > longScope {
				s.byValues[below] += states[i]
			}
		}
	}
}

// residualBits returns, for each i, the logarithm of how many residuals a constraint may have once vars[:i] are fixed.
func (g *graph) residualBits(id Prop, vars []Var) []float64 {
	c, states := g.model.Constraint(id), make([]float64, len(vars))
	for i := 1; i < len(vars); i++ {
		states[i] = states[i-1] + g.bits(vars[i-1])
	}
	most := math.Inf(1)
	switch g.forms[id] {
	case bySum:
		g.capBySum(&c, vars, states)
	case byLiterals, byParity:
		most = 1
	case byExtreme:
		most = 2 * g.bits(c.Vars[0])
	case byDomains:
		span := g.store.Bounds(vars[0])
		for _, x := range vars {
			span = model.Range{Min: min(span.Min, g.store.Min(x)), Max: max(span.Max, g.store.Max(x))}
		}
		most = float64(span.Max) - float64(span.Min) + 1
	}
	for i := range states {
		states[i] = min(states[i], most)
	}
	return states
}

// capBySum uses that a partial sum matters only within the reach of the terms before, and of those to come.
func (g *graph) capBySum(c *model.Constraint, vars []Var, states []float64) {
	widths, divisor := make(map[Var]float64, len(vars)), int64(0)
	for i, x := range c.Vars {
		if b := g.store.Bounds(x); b.Min != b.Max {
			widths[x] += math.Abs(float64(c.Ints[i]) * float64(b.Max-b.Min))
			for rest := c.Ints[i]; rest != 0; {
				divisor, rest = rest, divisor%rest
			}
		}
	}
	reach := g.reach(c, NoVar)
	whole, before := float64(reach.Max-reach.Min), 0.0
	slack := max(0, float64(min(c.Const-reach.Min, reach.Max-c.Const)))
	for i, x := range vars {
		span := max(0, min(before, whole-before, slack)) / max(1, math.Abs(float64(divisor)))
		states[i] = min(states[i], math.Log2(span+1+float64(min(c.Reify, 1))))
		before += widths[x]
	}
}

// cost forecasts the work on a stretch of places, if each decision runs at most reach propagators.
func (s *shape) cost(from, to int32, reach float64) (work float64) {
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
	const fewestDenseBits = 12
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
		of[at] = cluster{top, of[top].last, 4*members[top] >= s.size[top] && choices[top] >= fewestDenseBits}
	}
	return of
}

func (s *shape) continuesCluster(at, above int32) bool {
	forgetsNothing := s.context[at] > s.context[above]+s.choice[above]-0.01
	isNearlyAll := 8*int(s.size[at]) >= 7*int(s.size[above]-1)
	return s.context[at] > hopelessBits || forgetsNothing && isNearlyAll
}
