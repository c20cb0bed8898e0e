package relax

import (
	"math"
	"slices"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/simplex"
	"fdtui/model"
)

// Certificate is a sum of a model's constraints that refutes it, or that bounds its objective. The sum has been checked
// in integers. It also rests on the solver's domains, and on the constraints that only rename or tabulate a variable.
type Certificate struct {
	// Refutes says that there is no solution. Otherwise no solution's objective is better than Bound.
	Refutes bool
	Bound   int64
	// Shares lists the constraints in the sum, in the model's order.
	Shares []Share
}

// Share is one constraint's part in a sum.
type Share struct {
	Constraint model.ConstraintID
	// Times is its multiplier, as a floating-point guide. In a bound, it is what easing a linear constraint by one
	// would gain in the relaxation. In a refutation the smallest is 1. It is negative where the lower side of an equation is used.
	Times float64
}

// Certify solves the relaxation of a solver's model within its present domains, without cuts.
// It reports false if that shows nothing, if the work runs out, or if the solver is stopped.
func Certify(c *core.Core, plan model.Plan, work int64) (Certificate, bool) {
	r := start(linearise(c.Model, plan, c.Store, true), c.Store)
	r.limit, r.trustsCutoff = r.costs.most, false
	const slice = 100_000
	for ; work > 0 && !c.Stop.Load(); work -= slice {
		switch r.lp.Solve(math.Inf(1), slice) {
		case simplex.Infeasible:
			return Certificate{Refutes: true, Shares: r.shares(false)}, r.slack(r.combine(false)) < 0
		case simplex.Optimal:
			if r.noteOptimum(); r.stage == pruning {
				return r.boundCertificate()
			}
			work += slice - r.lp.Work()
		}
	}
	return Certificate{}, false
}

func (r *Relaxation) boundCertificate() (Certificate, bool) {
	if !r.objective.exists {
		return Certificate{}, false
	}
	sum := r.combine(true)
	slack := r.slack(sum)
	if sum.scale == 0 || slack < 0 {
		return Certificate{}, false
	}
	return Certificate{Bound: r.objectiveBound(sum, slack).Value, Shares: r.shares(true)}, true
}

func (r *Relaxation) shares(withCost bool) (shares []Share) {
	r.proposeMultipliers(withCost)
	// The nudges give tiny duals to rows that the true costs do not need.
	const negligible = 1e-3
	floor, smallest := negligible, math.Inf(1)
	if !withCost {
		floor = 1e-9
	}
	for i, w := range r.rows {
		if times := r.multipliers[i]; w.origin != noOrigin && math.Abs(times)*w.norm > floor {
			shares, smallest = append(shares, Share{w.origin, times}), min(smallest, math.Abs(times))
		}
	}
	slices.SortStableFunc(shares, func(a, b Share) int { return int(a.Constraint - b.Constraint) })
	shares = slices.CompactFunc(shares, func(a, b Share) bool { return a.Constraint == b.Constraint })
	for i := range shares {
		if !withCost {
			shares[i].Times /= smallest
		}
	}
	return shares
}
