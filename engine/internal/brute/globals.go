package brute

import (
	"math/big"
	"slices"

	"fdtui/model"
)

var globalRules = []Rule{
	{Name: "alldifferent", Make: allDifferent(model.DefaultStrength), Holds: allDifferentHolds},
	{Name: "alldifferent by value", Make: allDifferent(model.ValueStrength), Holds: allDifferentHolds},
	{Name: "alldifferent by bounds", Make: allDifferent(model.BoundsStrength), Holds: allDifferentHolds},
	{Name: "alldifferent by domain", Make: allDifferent(model.DomainStrength), Holds: allDifferentHolds, KeepsOnlySupported: true},
	{Name: "table", Make: table, Holds: tableHolds, KeepsOnlySupported: true},
	{Name: "regular", Make: regular, Holds: regularHolds, KeepsOnlySupported: true},
	{Name: "cumulative", Make: cumulative, Holds: cumulativeHolds},
	{Name: "cumulative of fixed sizes", Make: packing, Holds: cumulativeHolds},
	{Name: "disjunctive", Make: disjunctive, Holds: disjunctiveHolds},
	{Name: "disjunctive of fixed lengths", Make: sequencing, Holds: disjunctiveHolds},
	{Name: "circuit", Make: circuit, Holds: circuitHolds},
	{Name: "subcircuit", Make: subcircuit, Holds: subcircuitHolds},
	{Name: "lex", Make: lex, Holds: lexHolds},
	{Name: "inverse", Make: inverse(model.DefaultStrength), Holds: inverseHolds},
	{Name: "inverse by domain", Make: inverse(model.DomainStrength), Holds: inverseHolds, KeepsOnlySupported: true},
}

// farCentre returns 0 or, by the chance Huge, a number far out that leaves room for 20 more on either side.
func (g *Gen) farCentre() int64 {
	if g.Float64() >= g.Huge {
		return 0
	}
	return []int64{1 << 31, 1 << 60, 1 << 62, model.Infinity - 21}[g.IntN(4)] * (1 - 2*g.Int64N(2))
}

// around returns a variable with most of the values low..high, where Int would leave too few for a solution.
func (g *Gen) around(low, high int64) model.Var {
	if g.IntN(5) == 0 {
		return g.Int(low, high)
	}
	values := model.Interval(low, high)
	if high-low > 1 {
		values = values.Without(model.SetOf(g.Numbers(g.IntN(3), low, high)...))
	}
	v := g.declare(g.Builder.NewVar(values), values)
	g.ints = append(g.ints, v)
	return v
}

func (g *Gen) constants(n int, low, high int64) []model.Var {
	return Several(n, func() model.Var { return g.Builder.Constant(g.Between(low, high)) })
}

func allDifferent(strength model.Strength) func(*Gen) model.Constraint {
	return func(g *Gen) model.Constraint {
		c := over(model.AllDifferent, 0, 5)(g)
		c.Strength = strength
		return c
	}
}

func allDifferentHolds(_ model.Constraint, v []int64) bool {
	return model.SetOf(v...).Size() == uint64(len(v))
}

func table(g *Gen) model.Constraint {
	arity, rows, centre := g.IntN(5), []int{0, 1, 5, 20, 150}[g.IntN(5)], g.farCentre()
	c := model.Constraint{Kind: model.Table, Const: int64(rows), Vars: g.Ints(arity, centre-3, centre+3)}
	c.Ints = g.Numbers(rows*arity, centre-2, centre+3)
	if len(c.Ints) > 0 && g.IntN(2) == 0 {
		c.Ints[g.IntN(len(c.Ints))] = 1 << 40
	}
	return c
}

func tableHolds(c model.Constraint, v []int64) bool {
	for row := range int(c.Const) {
		if slices.Equal(v, c.Ints[row*len(v):][:len(v)]) {
			return true
		}
	}
	return false
}

func regular(g *Gen) model.Constraint {
	states, symbols := []int64{1, 2, 4, 70}[g.IntN(4)], g.Between(1, 4)
	header := []int64{states, symbols, g.Between(1, states)}
	next, finals := g.Numbers(int(states*symbols), 0, states), g.Numbers(g.IntN(int(states)+2), 1, states)
	vars := Several(g.IntN(6), func() model.Var { return g.around(g.Between(0, 1), min(symbols+1, 4)) })
	return model.Constraint{Kind: model.Regular, Vars: vars, Ints: slices.Concat(header, next, finals)}
}

func regularHolds(c model.Constraint, v []int64) bool {
	states, symbols, state := c.Ints[0], c.Ints[1], c.Ints[2]
	for _, symbol := range v {
		if state == 0 || symbol < 1 || symbol > symbols {
			return false
		}
		state = c.Ints[3+(state-1)*symbols+symbol-1]
	}
	return slices.Contains(c.Ints[3+states*symbols:], state)
}

// amount returns a duration, demand or capacity: mostly small, and now and then negative or huge.
func (g *Gen) amount(high int64) model.Var {
	if centre := g.farCentre(); centre > 0 {
		return g.Int(centre-1, centre+1)
	}
	if g.IntN(3) == 0 {
		return g.Builder.Constant(g.Between(0, high))
	}
	return g.Int(-g.Int64N(4)/3, high)
}

// starts returns start times that lie close together, or by the chance Huge in two groups far apart.
func (g *Gen) starts(n int, reach int64) []model.Var {
	centres := [...]int64{g.farCentre(), g.farCentre()}
	return Several(n, func() model.Var {
		centre := centres[g.IntN(4)/3]
		return g.Int(centre-reach, centre+reach)
	})
}

func cumulative(g *Gen) model.Constraint {
	n := g.IntN(4)
	starts, sizes := g.starts(n, 2), Several(2*n, func() model.Var { return g.amount(3) })
	return model.Constraint{Kind: model.Cumulative, Vars: append(slices.Concat(starts, sizes), g.amount(4))}
}

func packing(g *Gen) model.Constraint {
	n := 3 + g.IntN(3)
	return model.Constraint{Kind: model.Cumulative, Vars: slices.Concat(g.starts(n, 3), g.constants(2*n, 1, 3), g.Ints(1, 2, 5))}
}

// endsBy reports whether start+duration <= time, for a duration that is not negative.
func endsBy(start, duration, time int64) bool {
	return start <= time && uint64(duration) <= uint64(time-start)
}

func cumulativeHolds(_ model.Constraint, v []int64) bool {
	n := len(v) / 3
	starts, durations, demands, capacity := v[:n], v[n:2*n], v[2*n:3*n], big.NewInt(v[3*n])
	if n > 0 && slices.Min(v[n:]) < 0 {
		return false
	}
	var used, demand big.Int
	for _, time := range starts {
		used.SetInt64(0)
		for task, start := range starts {
			if start <= time && !endsBy(start, durations[task], time) {
				used.Add(&used, demand.SetInt64(demands[task]))
			}
		}
		if used.Cmp(capacity) > 0 {
			return false
		}
	}
	return true
}

func disjunctive(g *Gen) model.Constraint {
	n := g.IntN(5)
	starts, durations := g.starts(n, 4), Several(n, func() model.Var { return g.amount(3) })
	return model.Constraint{Kind: model.Disjunctive, Const: g.Between(0, 1), Vars: slices.Concat(starts, durations)}
}

func sequencing(g *Gen) model.Constraint {
	n := 3 + g.IntN(3)
	return model.Constraint{Kind: model.Disjunctive, Const: g.Between(0, 1), Vars: slices.Concat(g.starts(n, 6), g.constants(n, 0, 4))}
}

func disjunctiveHolds(c model.Constraint, v []int64) bool {
	starts, durations := v[:len(v)/2], v[len(v)/2:]
	for i := range starts {
		if durations[i] < 0 {
			return false
		}
		for j := range i {
			exempt := c.Const == 0 && (durations[i] == 0 || durations[j] == 0)
			if !exempt && !endsBy(starts[i], durations[i], starts[j]) && !endsBy(starts[j], durations[j], starts[i]) {
				return false
			}
		}
	}
	return true
}

// indexes returns n variables whose values are mostly among the count indexes from first on.
func (g *Gen) indexes(n int, first int64, count int) []model.Var {
	return Several(n, func() model.Var {
		return g.around(first-g.Int64N(6)/5, first+int64(max(count, 1))-1+g.Int64N(6)/5)
	})
}

func circuit(g *Gen) model.Constraint {
	n, first := g.IntN(7), g.farCentre()/2+g.Between(-2, 2)
	return model.Constraint{Kind: model.Circuit, Strength: model.Strength(g.IntN(4)), Const: first, Vars: g.indexes(n, first, n)}
}

func circuitHolds(c model.Constraint, v []int64) bool {
	node := int64(0)
	for step := range v {
		if v[node] < c.Const || v[node] >= c.Const+int64(len(v)) {
			return false
		}
		if node = v[node] - c.Const; (node == 0) != (step == len(v)-1) {
			return false
		}
	}
	return len(v) != 1
}

func subcircuit(g *Gen) model.Constraint {
	c := circuit(g)
	c.Kind = model.Subcircuit
	return c
}

func subcircuitHolds(c model.Constraint, v []int64) bool {
	var members []int64
	for node, successor := range v {
		if successor < c.Const || successor >= c.Const+int64(len(v)) {
			return false
		}
		if successor-c.Const != int64(node) {
			members = append(members, int64(node))
		}
	}
	if len(members) == 0 {
		return true
	}
	node := members[0]
	for step := range members {
		if node = v[node] - c.Const; (node == members[0]) != (step == len(members)-1) {
			return false
		}
	}
	return true
}

func lex(g *Gen) model.Constraint {
	centre := g.farCentre()
	return model.Constraint{Kind: model.Lex, Const: g.Between(0, 1), Vars: g.Ints(2*g.IntN(4), centre-1, centre+1)}
}

func lexHolds(c model.Constraint, v []int64) bool {
	order := slices.Compare(v[:len(v)/2], v[len(v)/2:])
	return order < 0 || order == 0 && c.Const == 0
}

func inverse(strength model.Strength) func(*Gen) model.Constraint {
	return func(g *Gen) model.Constraint {
		n, firstF, firstG := g.IntN(5), g.farCentre()/2+g.Between(-1, 1), g.Between(-1, 1)
		m := n
		if g.IntN(10) == 0 {
			m = g.IntN(4)
		}
		vars := slices.Concat(g.indexes(n, firstG, m), g.indexes(m, firstF, n))
		if g.Reuse > 0 && g.IntN(3) == 0 {
			vars, firstF = slices.Repeat(vars[:n], 2), firstG
		}
		return model.Constraint{Kind: model.Inverse, Strength: strength, Vars: vars, Ints: []int64{int64(n), firstF, firstG}}
	}
}

func inverseHolds(c model.Constraint, v []int64) bool {
	undoes := func(f []int64, firstF int64, g []int64, firstG int64) bool {
		for i, value := range f {
			if value < firstG || value >= firstG+int64(len(g)) || g[value-firstG] != firstF+int64(i) {
				return false
			}
		}
		return true
	}
	f, g := v[:c.Ints[0]], v[c.Ints[0]:]
	return undoes(f, c.Ints[1], g, c.Ints[2]) && undoes(g, c.Ints[2], f, c.Ints[1])
}
