package parts

import (
	"math"
	"slices"

	"fdtui/model"
)

// objective is what is to be least, as a sum over variables that lie in different parts. It comes from putting the
// sums that define the model's objective in its place, one after another, and dropping them from the graph.
type objective struct {
	weight   []int64 // by variable
	constant int64
	// cheapest is the value of each weighted variable that costs nothing, so that no cost is negative.
	cheapest []int64
	dropped  []definition
	// relaxed lists the dropped sums whose variable's domain may forbid some results. The optimum without those
	// domains is the true one if it happens to respect them.
	relaxed []definition
	bulk    float64 // bounds the magnitude of all terms together
}

// unfoldObjective relaxes the domains that mayRelax accepts. It reports false if the objective lacks safe bounds.
func unfoldObjective(r *root, plan model.Plan, mayRelax func(Var) bool) (*objective, bool) {
	f := newFunctions(newGraph(r, nil))
	o := &objective{weight: make([]int64, r.model.NumVars()), cheapest: make([]int64, r.model.NumVars())}
	if plan.Goal != model.Satisfy {
		o.weight[plan.Objective], o.bulk = sense(plan), magnitude(r.store.Bounds(plan.Objective))
	}
	o.dropped = f.peel(func(d definition) bool {
		isPure := f.isPureDefinition(d)
		if o.weight[d.defined] == 0 {
			return isPure
		}
		if !isPure && !mayRelax(d.defined) || !o.substitute(f.graph, d) {
			return false
		}
		if !isPure {
			o.relaxed = append(o.relaxed, d)
		}
		return true
	})
	if o.bulk >= safeMagnitude {
		return nil, false
	}
	for x, weight := range o.weight {
		bounds := r.store.Bounds(Var(x))
		o.cheapest[x] = betterEnd(bounds, weight)
		o.constant += weight * o.cheapest[x]
	}
	return o, true
}

// sense is what the objective is multiplied by to make less better.
func sense(plan model.Plan) int64 {
	if plan.Goal == model.Maximize {
		return -1
	}
	return 1
}

func betterEnd(bounds model.Range, weight int64) int64 {
	if weight < 0 {
		return bounds.Max
	}
	return bounds.Min
}

// substitute passes the weight of a variable on to the sum that it equals, or that it is pressed against.
func (o *objective) substitute(g *graph, d definition) bool {
	c := g.model.Constraint(d.by)
	place, once := placeOf(d.defined, c.Vars)
	if g.forms[d.by] != bySum || c.Reify != model.Always || !once || c.Ints[place] != 1 && c.Ints[place] != -1 {
		return false
	}
	factor := o.weight[d.defined] * c.Ints[place]
	if c.Kind == model.LinearNe || c.Kind == model.LinearLe && factor > 0 {
		return false
	}
	bulk := math.Abs(float64(c.Const))
	for i, x := range c.Vars {
		bulk += math.Abs(float64(c.Ints[i])) * magnitude(g.store.Bounds(x))
	}
	bulk = o.bulk + bulk*math.Abs(float64(factor))
	if bulk >= safeMagnitude {
		return false
	}
	o.bulk = bulk
	o.constant += factor * c.Const
	for i, x := range c.Vars {
		o.weight[x] -= factor * c.Ints[i]
	}
	return true
}

func (o *objective) cost(x Var, value int64) int64 { return o.weight[x] * (value - o.cheapest[x]) }

// violated completes an assignment by the dropped sums, and lists their variables that then leave their domains.
func (o *objective) violated(r *root, values []int64) (vars []Var) {
	for _, d := range slices.Backward(o.dropped) {
		c := r.model.Constraint(d.by)
		if r.forms[d.by] != bySum || c.Reify != model.Always {
			continue
		}
		rest := c.Const
		for i, x := range c.Vars {
			if x != d.defined {
				rest -= c.Ints[i] * values[x]
			}
		}
		value, bounds := rest*coefficientOf(d.defined, &c), r.store.Bounds(d.defined)
		if !r.store.Contains(d.defined, value) {
			vars = append(vars, d.defined)
		}
		// Clamping keeps the sums that build on this one from being blamed too.
		values[d.defined] = min(max(value, bounds.Min), bounds.Max)
	}
	return vars
}
