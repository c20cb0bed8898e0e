package brute

import (
	"slices"

	"fdtui/model"
)

// planter builds a model round a solution.
type planter struct {
	*Gen
	values    []int64 // by variable
	withValue map[int64][]model.Var
	booleans  [2][]model.Var
}

// Planted returns a model that has a solution, and takes search to solve: that many constraints of all sorts share a
// few variables. A third of those are shown. Where the goal has an objective, it is a sum of them.
func Planted(seed uint64, constraints int, goal model.Goal) (Problem, error) {
	g := &planter{Gen: NewGen(seed), withValue: map[int64][]model.Var{}}
	var p Problem
	for len(p.Rules) < constraints {
		rule := Rules[g.IntN(len(Rules))]
		if g.IntN(2) == 0 {
			rule = gentleRule
		}
		if g.plant(rule) {
			p.Rules = append(p.Rules, rule)
		}
	}
	var open []model.Var
	for x := range model.Var(len(g.values)) {
		if !g.Builder.IsConstant(x) && max(g.values[x], -g.values[x]) < 1<<20 {
			open = append(open, x)
		}
	}
	g.Shuffle(len(open), func(i, j int) { open[i], open[j] = open[j], open[i] })
	plan := model.Plan{Goal: goal}
	if goal != model.Satisfy {
		plan.Objective = g.Builder.NewVar(model.Interval(-1<<30, 1<<30))
		g.Builder.Linear(append(g.Numbers(len(open), -5, 5), 1), append(slices.Clone(open), plan.Objective), model.LinearEq, 0)
		p.Rules = append(p.Rules, gentleRule)
	}
	if g.IntN(3) > 0 {
		variable := []model.VariableChoice{model.InputOrder, model.FirstFail, model.Smallest, model.DomWDeg}[g.IntN(4)]
		value := []model.ValueChoice{model.IndomainMin, model.IndomainMedian, model.IndomainSplit, model.OutdomainMax}[g.IntN(4)]
		plan.Phases = []model.Phase{{Vars: open[:g.IntN(len(open)+1)], Variable: variable, Value: value}}
	}
	g.Builder.Solve(plan)
	var err error
	p.Model, err = g.Builder.Build()
	return p, err
}

// plant solves a random constraint on its own, and posts it on variables whose planted values are that solution.
func (g *planter) plant(rule Rule) bool {
	alone := NewGen(g.Uint64())
	alone.Post(rule)
	m, err := alone.Builder.Build()
	if err != nil {
		return false
	}
	single := Problem{Model: m, Rules: []Rule{rule}}
	if single.Assignments() > 2000 {
		return false
	}
	solutions := single.Solutions(m.Domain)
	if len(solutions) == 0 {
		return false
	}
	solution := solutions[g.IntN(len(solutions))]
	standIn := func(x model.Var) model.Var {
		if m.IsConstant(x) {
			return g.noted(g.Builder.Constant(solution[x]), solution[x])
		}
		return g.variableWith(solution[x], m.IsBool(x))
	}
	c := m.Constraint(0)
	c.Vars = slices.Clone(c.Vars)
	for i, x := range c.Vars {
		c.Vars[i] = standIn(x)
	}
	if c.Reify != model.Always {
		c.Control = standIn(c.Control)
	}
	g.Builder.Post(c)
	return true
}

func (g *planter) noted(x model.Var, value int64) model.Var {
	if int(x) == len(g.values) {
		g.values = append(g.values, value)
	}
	return x
}

func (g *planter) variableWith(value int64, isBool bool) model.Var {
	known := g.withValue[value]
	if isBool {
		known = g.booleans[value]
	}
	if len(known) > 0 && g.IntN(len(known)+1) > 0 {
		return known[g.IntN(len(known))]
	}
	var x model.Var
	if isBool {
		x = g.Builder.NewBool()
		g.booleans[value] = append(known, x)
	} else {
		x = g.Builder.NewVar(model.Interval(value-g.Between(1, 5), value+g.Between(1, 5)))
		g.withValue[value] = append(known, x)
	}
	g.Builder.Declare(model.Declaration{Name: "v", Vars: []model.Var{x}, Output: g.IntN(3) == 0})
	return g.noted(x, value)
}
