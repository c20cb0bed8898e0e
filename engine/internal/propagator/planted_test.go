package propagator

import (
	"slices"

	"fdtui/engine/internal/brute"
	"fdtui/model"
)

// planter makes a constraint too large for brute force, around a solution chosen first.
type planter struct {
	*brute.Gen
	solution map[Var]int64
}

// variable returns one that has the value in the solution, and the others too.
func (g planter) variable(value int64, others ...int64) Var {
	x := g.Builder.NewVar(model.SetOf(append(others, value)...))
	g.solution[x] = value
	return x
}

// near returns a variable whose range reaches at most so far to either side of its value in the solution.
func (g planter) near(value, reach int64) Var {
	x := g.Builder.NewVar(model.Interval(value-g.Between(0, reach), value+g.Between(0, reach)))
	g.solution[x] = value
	return x
}

func plantDistinct(strength model.Strength) func(planter) model.Constraint {
	return func(g planter) model.Constraint {
		c := model.Constraint{Kind: model.AllDifferent, Strength: strength}
		spacing := []int64{1, 1, 1000}[g.IntN(3)]
		for _, place := range g.Perm(75)[:70] {
			value := int64(place)
			others := g.Numbers([]int{1, 2, 4, 300}[g.IntN(4)], value-3, value+3)
			if len(others) > 4 && g.IntN(4) == 0 {
				others = g.Numbers(len(others), -10, 90)
			}
			for i := range others {
				others[i] *= spacing
			}
			c.Vars = append(c.Vars, g.variable(value*spacing, others...))
		}
		return c
	}
}

func plantTable(g planter) model.Constraint {
	c := model.Constraint{Kind: model.Table, Const: 1500}
	widths := []int64{3, 100, 400, 700, 1 << 40}
	for range c.Const {
		for _, width := range widths {
			c.Ints = append(c.Ints, g.Between(-1, width))
		}
	}
	for i, value := range c.Ints[g.IntN(int(c.Const))*len(widths):][:len(widths)] {
		c.Vars = append(c.Vars, g.near(value, 2*widths[i]))
	}
	return c
}

func plantRegular(g planter) model.Constraint {
	const states, symbols = 70, 130
	next := make([]int64, states*symbols)
	for range 3 * states {
		next[g.IntN(len(next))] = g.Between(1, states)
	}
	c, state := model.Constraint{Kind: model.Regular}, int64(states)
	for range 12 {
		symbol := g.Between(1, symbols)
		target := &next[(state-1)*symbols+symbol-1]
		if *target == 0 {
			*target = g.Between(1, states)
		}
		c.Vars, state = append(c.Vars, g.near(symbol, 2*symbols)), *target
	}
	c.Ints = slices.Concat([]int64{states, symbols, states}, next, []int64{state, 65})
	return c
}

func plantInverse(g planter) model.Constraint {
	const n = 70
	vars := make([]Var, 2*n)
	for i, j := range g.Perm(n) {
		vars[i], vars[n+j] = g.near(int64(j)+5, 2*n), g.near(int64(i)-3, 2*n)
	}
	return model.Constraint{Kind: model.Inverse, Vars: vars, Ints: []int64{n, -3, 5}}
}

func plantCircuit(g planter) model.Constraint {
	const n = 70
	vars, tour := make([]Var, n), g.Perm(n)
	for i, node := range tour {
		vars[node] = g.variable(int64(tour[(i+1)%n])-9, g.Numbers(3, -9, n-9)...)
	}
	return model.Constraint{Kind: model.Circuit, Const: -9, Vars: vars}
}

func plantSubcircuit(g planter) model.Constraint {
	const n = 70
	vars, order, length := make([]Var, n), g.Perm(n), 2+g.IntN(n-1)
	for i, node := range order {
		successor := node
		if i < length {
			successor = order[(i+1)%length]
		}
		vars[node] = g.variable(int64(successor)-9, append(g.Numbers(3, -9, n-9), int64(node)-9)...)
	}
	return model.Constraint{Kind: model.Subcircuit, Const: -9, Vars: vars}
}

// plantTasks lays tasks end to end in lanes, with little idle time, so that every rule has work to do.
func (g planter) plantTasks(lanes int) (starts, durations []Var) {
	ends, reach := make([]int64, lanes), g.Between(2, 25)
	for task := range []int{7, 12, 70}[g.IntN(3)] {
		end, duration := &ends[task%lanes], g.Between(0, 8)
		*end += g.Between(0, 3) / 3
		starts, durations = append(starts, g.near(*end, reach)), append(durations, g.near(duration, g.Between(0, 3)/3*4))
		*end += duration
	}
	return starts, durations
}

func plantDisjunctive(g planter) model.Constraint {
	starts, durations := g.plantTasks(1)
	return model.Constraint{Kind: model.Disjunctive, Const: g.Between(0, 1), Vars: slices.Concat(starts, durations)}
}

func plantCumulative(g planter) model.Constraint {
	starts, durations := g.plantTasks(3)
	vars := slices.Concat(starts, durations)
	for task := range starts {
		vars = append(vars, g.near(int64(1+task%3), g.Between(0, 3)/3))
	}
	return model.Constraint{Kind: model.Cumulative, Vars: append(vars, g.near(6, 1))}
}
