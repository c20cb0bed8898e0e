package brute

import (
	"slices"
	"strconv"

	"fdtui/model"
)

// planner builds a model as planners write them.
type planner struct {
	*Gen
	rules []Rule
	// amounts are the variables that sums are made of, and guess their values in a plan that the limits are set round.
	amounts []model.Var
	guess   []int64
}

// Planning returns a model of choices, quantities, set-ups and perhaps a tour, under weighted limits and a cost. It has
// about that many decisions. Its relaxation is mostly fractional, and now and then it has no solution.
func Planning(seed uint64, decisions int, goal model.Goal) (Problem, error) {
	g := &planner{Gen: NewGen(seed)}
	if seed%4 == 0 {
		g.tour(min(3+decisions/3, 9), seed%8 == 0)
		decisions /= 3
	}
	for range decisions {
		[]func(){g.option, g.option, g.choice, g.quantity}[g.IntN(4)]()
	}
	for range 2 + decisions/2 {
		g.limit()
	}
	plan := model.Plan{Goal: goal}
	if goal != model.Satisfy {
		plan.Objective = g.Builder.NewVar(model.Interval(-1<<20, 1<<20))
		costs := g.Numbers(len(g.amounts), -9, 30)
		g.linear(model.LinearEq, append(costs, -1), append(slices.Clone(g.amounts), plan.Objective), g.Between(-5, 5))
	}
	g.Builder.Solve(plan)
	m, err := g.Builder.Build()
	return Problem{Model: m, Rules: g.rules}, err
}

func (g *planner) post(rule string, c model.Constraint) {
	g.Builder.Post(c)
	g.rules = append(g.rules, Rules[slices.IndexFunc(Rules, func(r Rule) bool { return r.Name == rule })])
}

func (g *planner) linear(kind model.Kind, coefficients []int64, vars []model.Var, total int64) {
	g.post("sum", model.Constraint{Kind: kind, Ints: coefficients, Vars: vars, Const: total})
}

func (g *planner) decision(x model.Var) model.Var {
	g.Builder.Declare(model.Declaration{Name: "v" + strconv.Itoa(int(x)), Vars: []model.Var{x}, Output: true})
	return x
}

func (g *planner) amount(x model.Var, guess int64) {
	g.amounts, g.guess = append(g.amounts, x), append(g.guess, guess)
}

func (g *planner) option() { g.amount(g.decision(g.Builder.NewBool()), g.Between(0, 1)) }

// test returns a boolean that says whether a linear constraint on one variable holds.
func (g *planner) test(kind model.Kind, coefficient int64, x model.Var, total int64) model.Var {
	holds := g.Builder.NewBool()
	g.post("sum", model.Constraint{
		Kind: kind, Ints: []int64{coefficient}, Vars: []model.Var{x}, Const: total, Reify: model.Iff, Control: holds,
	})
	return holds
}

func (g *planner) priceOf(x model.Var, values int, guess int64) {
	prices, price := g.Numbers(values, 0, 6), g.Builder.NewVar(model.Interval(0, 6))
	g.post("lookup", model.Constraint{Kind: model.Lookup, Vars: []model.Var{x, price}, Ints: prices, Const: 1})
	g.amount(price, prices[guess-1])
}

func (g *planner) choice() {
	x, guess := g.decision(g.Builder.NewVar(model.Interval(1, 3))), g.Between(1, 3)
	g.priceOf(x, 3, guess)
	g.amount(g.test(model.LinearEq, 1, x, guess), 1)
}

func (g *planner) quantity() {
	x, guess := g.decision(g.Builder.NewVar(model.Interval(0, g.Between(2, 5)))), g.Between(0, 2)
	g.amount(x, guess)
	g.amount(g.test(model.LinearLe, -1, x, -1), min(guess, 1))
}

func (g *planner) tour(nodes int, mayLeaveOut bool) {
	next := Several(nodes, func() model.Var { return g.decision(g.Builder.NewVar(model.Interval(1, int64(nodes)))) })
	if mayLeaveOut {
		g.post("subcircuit", model.Constraint{Kind: model.Subcircuit, Vars: next, Const: 1})
	} else {
		g.post("circuit", model.Constraint{Kind: model.Circuit, Vars: next, Const: 1})
	}
	for node, x := range next {
		g.priceOf(x, nodes, int64((node+1)%nodes+1))
	}
}

func (g *planner) limit() {
	var vars []model.Var
	var weights []int64
	sign, heaviest, total := 1-2*g.Between(0, 1), []int64{1, 9, 60}[g.IntN(3)], int64(0)
	for _, place := range g.Perm(len(g.amounts))[:min(len(g.amounts), 2+g.IntN(8))] {
		weight := sign * g.Between(1, heaviest)
		vars, weights, total = append(vars, g.amounts[place]), append(weights, weight), total+weight*g.guess[place]
	}
	if g.IntN(8) == 0 {
		g.linear(model.LinearEq, weights, vars, total)
	} else {
		g.linear(model.LinearLe, weights, vars, total+g.Between(-heaviest/4, heaviest))
	}
}
