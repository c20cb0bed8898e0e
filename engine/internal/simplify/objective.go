package simplify

import (
	"math"
	"slices"

	"fdtui/model"
)

// Term is a multiple of a variable.
type Term struct {
	Coefficient int64
	Var         model.Var
}

// Cost is an objective as a sum to minimise. In every solution, Sense times the objective is Constant plus the Terms.
type Cost struct {
	Sense, Constant int64
	Terms           []Term
	// Totals maps each equation that was unfolded to the variable that it adds up.
	Totals map[model.ConstraintID]model.Var
}

// Domains is a model, or a store over it.
type Domains interface{ Bounds(model.Var) model.Range }

func isFixed(domains Domains, x model.Var) bool {
	return domains.Bounds(x).Min == domains.Bounds(x).Max
}

// largestCost keeps every partial sum of a cost far from an overflow.
const largestCost = 1 << 52

// UnfoldCost replaces the objective by the sum that defines it, and each total in that by its own sum.
func UnfoldCost(m *model.Model, plan model.Plan, domains Domains) Cost {
	cost := Cost{Sense: 1, Totals: map[model.ConstraintID]model.Var{}}
	if plan.Goal == model.Maximize {
		cost.Sense = -1
	}
	definitions := findTotals(m, plan.Objective, domains)
	place := map[model.Var]int{plan.Objective: 0}
	cost.Terms = []Term{{cost.Sense, plan.Objective}}
	size := 0.0
	for next := 0; next < len(cost.Terms); next++ {
		total := cost.Terms[next]
		id, isTotal := definitions[total.Var]
		if _, isUnfolded := cost.Totals[id]; !isTotal || isUnfolded {
			continue
		}
		c := m.Constraint(id)
		size += math.Abs(float64(total.Coefficient)) * sizeOf(c, domains)
		if size > largestCost {
			break
		}
		times := -total.Coefficient * c.Ints[slices.Index(c.Vars, total.Var)]
		cost.Totals[id], cost.Constant = total.Var, cost.Constant-times*c.Const
		for i, x := range c.Vars {
			if _, isKnown := place[x]; !isKnown {
				place[x], cost.Terms = len(cost.Terms), append(cost.Terms, Term{0, x})
			}
			if isFixed(domains, x) {
				cost.Constant += times * c.Ints[i] * domains.Bounds(x).Min
			} else {
				cost.Terms[place[x]].Coefficient += times * c.Ints[i]
			}
		}
	}
	cost.Terms = slices.DeleteFunc(cost.Terms, func(t Term) bool { return t.Coefficient == 0 })
	return cost
}

// sizeOf bounds the numbers that unfolding an equation adds to a cost.
func sizeOf(c model.Constraint, domains Domains) float64 {
	size := math.Abs(float64(c.Const))
	for i, x := range c.Vars {
		if isFixed(domains, x) {
			size += math.Abs(float64(c.Ints[i]) * float64(domains.Bounds(x).Min))
		} else {
			size += math.Abs(float64(c.Ints[i]))
		}
	}
	return size
}

// findTotals returns an equation for the objective, and for each variable that is alone on its side of an equation of
// its own and at least as wide as the terms on the other.
func findTotals(m *model.Model, objective model.Var, domains Domains) map[model.Var]model.ConstraintID {
	equations := make([]int32, m.NumVars())
	totals := map[model.Var]model.ConstraintID{}
	isEquation := func(c model.Constraint) bool {
		return c.Kind == model.LinearEq && (c.Reify == model.Always || domains.Bounds(c.Control).Min == 1)
	}
	for id := range model.ConstraintID(m.NumConstraints()) {
		if c := m.Constraint(id); isEquation(c) {
			for _, x := range c.Vars {
				equations[x]++
			}
		}
	}
	for id := range model.ConstraintID(m.NumConstraints()) {
		c := m.Constraint(id)
		if !isEquation(c) {
			continue
		}
		widest := 0.0
		for i, x := range c.Vars {
			widest = max(widest, widthOf(c.Ints[i], domains.Bounds(x)))
		}
		for i, x := range c.Vars {
			_, isKnown := totals[x]
			isDefined := c.Defines && c.Defined == x
			isWide := widthOf(1, domains.Bounds(x)) >= max(widest, 2)
			isTotal := x == objective && (!isKnown || isDefined) || !isKnown && equations[x] == 2 && isWide && isAlone(c, i)
			if isTotal && max(c.Ints[i], -c.Ints[i]) == 1 && !isFixed(domains, x) && !slices.Contains(c.Vars[i+1:], x) &&
				!slices.Contains(c.Vars[:i], x) {
				totals[x] = id
			}
		}
	}
	return totals
}

func widthOf(coefficient int64, bounds model.Range) float64 {
	return math.Abs(float64(coefficient)) * (float64(bounds.Max) - float64(bounds.Min))
}

// isAlone reports whether no other coefficient has the sign of one, unless that is the variable defined.
func isAlone(c model.Constraint, place int) bool {
	if c.Defines {
		return c.Defined == c.Vars[place]
	}
	for i, coefficient := range c.Ints {
		if i != place && (coefficient > 0) == (c.Ints[place] > 0) {
			return false
		}
	}
	return true
}
