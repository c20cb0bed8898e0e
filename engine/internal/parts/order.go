package parts

import (
	"math"
	"slices"

	"fdtui/model"
)

// chooseShape tries a few orders, and takes for each tree the one with the best forecast.
func chooseShape(f *functions) *shape {
	declared := f.measure(f.withConsequences(f.declaredOrder()))
	// No other order could save much where a variable costs no more than this.
	const cheapVariable = 1 << 9
	if declared.wholeCost(0) <= cheapVariable*float64(len(f.vars)) {
		return declared
	}
	// The author's order often follows rows or stages, which have far fewer states than the forecast allows them.
	const authorsBonus = 4
	type candidate struct {
		shape *shape
		order []Var
		cost  float64
	}
	best := map[Var]candidate{} // by the least variable of a tree
	consider := func(s *shape, discount float64) {
		for top := int32(0); int(top) < len(s.order); top += s.size[top] {
			order, cost := s.order[top:top+s.size[top]], s.cost(top, top+s.size[top], 0)/discount
			if old, known := best[slices.Min(order)]; !known || cost < old.cost {
				best[slices.Min(order)] = candidate{s, order, cost}
			}
		}
	}
	consider(declared, authorsBonus)
	consider(f.measure(f.withConsequences(f.sweepOrder())), 1)
	consider(f.measure(f.withConsequences(f.eliminationOrder())), 1)
	order, first, isMixed := make([]Var, 0, len(f.vars)), best[f.vars[0]].shape, false
	for _, x := range f.vars {
		if tree, isLeast := best[x]; isLeast {
			order, isMixed = append(order, tree.order...), isMixed || len(tree.order) > 1 && tree.shape != first
		}
	}
	if !isMixed {
		return first
	}
	return f.measure(order)
}

// withConsequences moves each variable up to where propagation will have fixed it.
func (f *functions) withConsequences(order []Var) []Var {
	follows := func(id Prop, x Var) bool {
		c := f.model.Constraint(id)
		return c.Reify == model.Implied && c.Control == x || f.determines(id, x)
	}
	f.forget()
	for _, x := range order {
		f.learn(x, follows)
	}
	return f.learnt
}

func (g *graph) declaredOrder() []Var {
	var named, introduced []Var
	for _, x := range g.vars {
		if g.model.IsIntroduced(x) {
			introduced = append(introduced, x)
		} else {
			named = append(named, x)
		}
	}
	return append(named, introduced...)
}

// sweep orders the variables breadth first from one end of the graph, which suits strips and chains of stages.
// Hubs and long constraints would bring everything close together: the former go first, the latter are not followed.
type sweep struct {
	*graph
	far     int
	visited []int32 // by node, the latest pass that reached it
	pass    int32
}

const (
	// A scope or a degree is far if it is more than a row and a column of a square of all the variables.
	farPerSide, leastFar = 2, 8
	// hubDegree is how many times the mean degree a hub has, so that a graph which is dense all over has none.
	hubDegree = 4
	// sweepPasses is one to find an end, one to find the other, and one to sweep from there.
	sweepPasses = 3
)

func (g *graph) sweepOrder() []Var {
	s := &sweep{graph: g, far: max(leastFar, int(farPerSide*math.Sqrt(float64(len(g.vars))))), visited: make([]int32, g.nodes())}
	order := make([]Var, 0, len(g.vars))
	for _, x := range g.vars {
		if s.isHub(x) {
			order = append(order, x)
		}
	}
	for _, x := range g.vars {
		if s.visited[x] != 0 || s.isHub(x) {
			continue
		}
		// The last variable that a pass reaches is at one end, and the pass from there finds the other.
		start := len(order)
		for range sweepPasses {
			order = s.appendFrom(order[:start], x)
			x = order[len(order)-1]
		}
	}
	g.steps += int64(sweepPasses * 2 * g.edges())
	return order
}

func (s *sweep) isHub(x Var) bool {
	return len(s.uses(x)) > s.far && len(s.uses(x))*len(s.vars) > hubDegree*s.edges()
}

func (s *sweep) appendFrom(order []Var, start Var) []Var {
	s.pass++
	s.visited[start] = s.pass
	order = append(order, start)
	for next := len(order) - 1; next < len(order); next++ {
		for _, id := range s.uses(order[next]) {
			if s.visited[s.nodeOf(id)] == s.pass || len(s.scope(id)) > s.far {
				continue
			}
			s.visited[s.nodeOf(id)] = s.pass
			for _, y := range s.scope(id) {
				if s.visited[y] != s.pass && !s.isHub(y) {
					s.visited[y], order = s.pass, append(order, y)
				}
			}
		}
	}
	return order
}
