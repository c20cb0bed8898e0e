package parts

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"fdtui/model"
)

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
	f.steps += int64(stepsPerSurveyed * (n + f.edges()))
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

// A tree is measured with an allowance that is linear in its size. One that needs more has contexts too wide to matter.
const surveyAllowance, surveyAllowancePerUse = 1 << 12, 48

func (s *survey) measureTree(top, end int32) {
	granted := surveyAllowance
	for _, x := range s.order[top:end] {
		granted += surveyAllowancePerUse * len(s.uses(x))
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
