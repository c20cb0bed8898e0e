package diagnose

import (
	"cmp"
	"context"
	"math"
	"slices"

	"fdtui/engine/internal/search"
	"fdtui/model"
)

// Worth is what moving the constant of one instance by one does to an optimum.
type Worth struct {
	Easing
	// Best has the best solution that is known with the eased constant. If that is no better, it is the optimum itself.
	Best  Best
	Gains bool
	// Binds is set if the optimum leaves the instance no slack.
	Binds bool
}

// Limits returns the instances whose constants might be worth easing at an optimum, the likeliest first: those that the
// relaxation prices, then those with the least slack. None has been tried yet.
func (t *Theory) Limits(ctx context.Context, instances Instances, optimum []int64) []Worth {
	x, prices := t.excerptOf(t.InForce(instances)), shares{}
	if certificate, ok := t.certify(ctx, x, t.Model.Plan()); ok {
		prices = x.sharesOf(certificate)
	}
	type candidate struct {
		Worth
		price float64
		slack int64
	}
	var candidates []candidate
	for _, instance := range instances {
		id, constant, ok := t.ConstantOf(instance)
		c := t.Model.Constraint(id)
		step := max(c.Scale, 1)
		// An equation has no easy side, so only its price can say which way to move it.
		if !ok || c.Kind == model.LinearEq && prices[id] == 0 {
			continue
		} else if c.Kind == model.LinearEq && prices[id] < 0 {
			step = -step
		}
		slack := slackOf(c, constant, optimum)
		worth := Worth{Easing: Easing{Instance: instance, From: constant, To: constant + step}, Binds: slack == 0}
		worth.Best = Best{Verdict: Satisfiable, Solution: optimum}
		candidates = append(candidates, candidate{worth, math.Abs(prices[id]), slack})
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(b.price, a.price), cmp.Compare(a.slack, b.slack))
	})
	limits := make([]Worth, len(candidates))
	for i, each := range candidates {
		limits[i] = each.Worth
	}
	return limits
}

// slackOf returns how much of its constant a solution leaves unused. A solution's sums fit in 64 bits, even where a part
// of one wraps.
func slackOf(c model.Constraint, constant int64, solution []int64) int64 {
	if c.Kind != model.Cumulative {
		for i, v := range c.Vars {
			constant -= c.Ints[i] * solution[v]
		}
		return constant
	}
	n, peak := len(c.Vars)/3, int64(0)
	for _, start := range c.Vars[:n] {
		used := int64(0)
		for i := range n {
			if since := solution[start] - solution[c.Vars[i]]; since >= 0 && since < solution[c.Vars[n+i]] {
				used += solution[c.Vars[2*n+i]]
			}
		}
		peak = max(peak, used)
	}
	return constant - peak
}

// Appraise searches on from what is known of a worth, for as long as the effort lasts. It began at a proved optimum.
func (t *Theory) Appraise(ctx context.Context, instances Instances, known Worth, effort Effort) (Worth, error) {
	x := t.easedExcerpt(instances, nil, known.Instance)
	id, _ := t.Statement(known.Instance)
	eased := WithConstant(x.Builder, t.Model.Constraint(id), known.To)
	// Whatever beats the optimum breaks the old limit, so it meets the new one exactly unless decimals lie between.
	if eased.Kind == model.LinearLe && known.To == known.From+1 {
		eased.Kind = model.LinearEq
	}
	x.Post(eased)
	plan := t.planFrom(known.Best.Solution)
	x.Post(Unary(search.Better(plan, known.Best.Solution[plan.Objective])))
	x.Solve(plan)
	best, err := t.optimise(ctx, x, effort)
	if best.Verdict == Satisfiable {
		best.Solution = best.Solution[:t.Model.NumVars()]
		known.Best, known.Gains = best, true
	} else {
		known.Best.IsProved = best.Verdict == Unsatisfiable
	}
	return known, err
}
