package brute

import (
	"math/rand/v2"
	"strconv"

	"fdtui/model"
)

// Hiding returns the same problem under a plan, where each variable is left out of the solutions by that chance.
func (p Problem) Hiding(random *rand.Rand, chance float64, plan model.Plan) (Problem, error) {
	b := model.NewBuilder(p.Name())
	for v := range model.Var(p.NumVars()) {
		b.NewVar(p.Domain(v))
		name, isShown := "v"+strconv.Itoa(int(v)), random.Float64() >= chance
		if isShown || random.IntN(2) == 0 {
			b.Declare(model.Declaration{Name: name, Vars: []model.Var{v}, Output: isShown})
		}
	}
	for id := range model.ConstraintID(p.NumConstraints()) {
		b.Post(p.Constraint(id))
	}
	b.Solve(plan)
	var err error
	p.Model, err = b.Build()
	return p, err
}

// Tally counts solutions by what they show: in all, and for each value that they allow one variable.
func (p Problem) Tally(solutions [][]int64, by model.Var) (total int64, byValue map[int64]int64) {
	type sighting struct {
		shown string
		value int64
	}
	looks, sightings, byValue := map[string]bool{}, map[sighting]bool{}, map[int64]int64{}
	for _, solution := range solutions {
		var shown []byte
		for _, d := range p.Declarations() {
			for i := 0; d.Output && i < len(d.Vars); i++ {
				shown = append(strconv.AppendInt(shown, solution[d.Vars[i]], 10), ' ')
			}
		}
		looks[string(shown)] = true
		if seen := (sighting{string(shown), solution[by]}); !sightings[seen] {
			sightings[seen] = true
			byValue[seen.value]++
		}
	}
	return int64(len(looks)), byValue
}

// KeepLatest lets the rules reuse only the last few integers and booleans, which makes a model a chain.
func (g *Gen) KeepLatest(n int) {
	g.ints, g.bools = g.ints[max(0, len(g.ints)-n):], g.bools[max(0, len(g.bools)-n):]
}
