package portfolio

import (
	"math/rand/v2"

	"fdtui/model"
)

// graph finds the variables near one another in a model.
type graph struct {
	model *model.Model
	// The constraints on x are uses[starts[x]:starts[x+1]].
	starts []int32
	uses   []model.ConstraintID

	// These hold the number of the last walk that wanted or reached each variable, or passed each constraint.
	wanted, reached, passed []int32
	walk                    int32
	frontier                []model.Var
}

func newGraph(m *model.Model) *graph {
	g := &graph{
		model: m, starts: make([]int32, m.NumVars()+2),
		wanted: make([]int32, m.NumVars()), reached: make([]int32, m.NumVars()), passed: make([]int32, m.NumConstraints()),
	}
	eachUse := func(visit func(model.Var, model.ConstraintID)) {
		for id := range model.ConstraintID(m.NumConstraints()) {
			for x := range m.Constraint(id).Operands() {
				visit(x, id)
			}
		}
	}
	eachUse(func(x model.Var, _ model.ConstraintID) { g.starts[x+2]++ })
	for i := 1; i < len(g.starts); i++ {
		g.starts[i] += g.starts[i-1]
	}
	g.uses = make([]model.ConstraintID, g.starts[len(g.starts)-1])
	eachUse(func(x model.Var, id model.ConstraintID) {
		g.uses[g.starts[x+1]] = id
		g.starts[x+1]++
	})
	return g
}

// spread walks outwards from a variable until it has taken count of vars, and returns its work. It passes through
// no constraint so wide that it would join everything.
func (g *graph) spread(centre model.Var, vars []model.Var, count int, random *rand.Rand, take func(model.Var)) (work int64) {
	g.walk++
	for _, x := range vars {
		g.wanted[x] = g.walk
	}
	widest := max(4, min(count, len(vars)/2))
	g.frontier = g.frontier[:0]
	reach := func(x model.Var) {
		if bounds := g.model.Bounds(x); g.reached[x] != g.walk && bounds.Min < bounds.Max {
			g.reached[x], g.frontier = g.walk, append(g.frontier, x)
		}
	}
	reach(centre)
	for next := 0; count > 0; next++ {
		for next == len(g.frontier) {
			reach(vars[random.IntN(len(vars))])
		}
		other := next + random.IntN(len(g.frontier)-next)
		g.frontier[next], g.frontier[other] = g.frontier[other], g.frontier[next]
		x := g.frontier[next]
		if g.wanted[x] == g.walk {
			take(x)
			count--
		}
		for _, id := range g.uses[g.starts[x]:g.starts[x+1]] {
			work++
			if c := g.model.Constraint(id); g.passed[id] != g.walk && len(c.Vars) <= widest {
				g.passed[id] = g.walk
				for y := range c.Operands() {
					reach(y)
				}
			}
		}
	}
	return work
}
