package explore

import (
	"cmp"
	"context"
	"slices"

	"fdtui/engine/internal/diagnose"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// Worth is what easing one limit by one does to an optimum.
type Worth struct {
	// Concession is the limit. It always has an Easing, and makes a repair that Exploration.Apply can try.
	Concession
	// Solution is the best that is known with the limit eased, and is optimal if none is better. Unless it gains, it is
	// the old optimum.
	Solution Solution
	Gains    bool
}

// appraisal is how far the worths at one optimum have been worked out.
type appraisal struct {
	limits []diagnose.Worth
	gauges map[model.InstanceID]minizinc.Gauge
	worded map[model.InstanceID]Worth
	effort diagnose.Effort // for each limit in the next round
}

const (
	// mostLimits are tried, since each takes an optimisation. That is more than anybody reads.
	mostLimits = 48
	// optimaForWorths is how many times the work of finding the optimum the worths get, since each is as hard as that.
	optimaForWorths = 4
	// Each round gives the limits that are still open so many times the effort of the last. An easy limit then need not
	// wait for a hard one, and the early rounds waste a third of the work at most.
	firstWorthEffort, worthEffortGrowth = briefEffort / 10, 4
)

// Worths returns the limits that bind at a proved optimum or whose easing gains something, the most gain first. A limit
// is a number with which its author compares variables. Unless it is thorough, it gives up after some seconds' work or a
// few times that of the optimum, and a later call goes on from there. show, which may be nil, is told of each change.
func (q *Inquiry) Worths(ctx context.Context, optimum Solution, thorough bool, show func([]Worth)) ([]Worth, error) {
	if q.appraisal == nil {
		q.appraisal = q.newAppraisal(ctx, optimum)
	}
	a, left := q.appraisal, max(refiningEffort(thorough), optimaForWorths*q.theory.Spent())
	isOpen := func(limit diagnose.Worth) bool { return !limit.Best.IsProved }
	mayGoOn := func() bool { return left > 0 && ctx.Err() == nil && a.effort < diagnose.Unlimited/worthEffortGrowth }
	for ; mayGoOn() && slices.ContainsFunc(a.limits, isOpen); a.effort *= worthEffortGrowth {
		for i, limit := range a.limits {
			if !isOpen(limit) || !mayGoOn() {
				continue
			}
			before := q.theory.Spent()
			found, err := q.theory.Appraise(ctx, q.all(), limit, min(a.effort, left))
			if err != nil {
				return nil, err
			}
			a.limits[i], left = found, left-(q.theory.Spent()-before)
			if q.word(ctx, found); show != nil {
				show(q.worths())
			}
		}
	}
	return q.worths(), nil
}

func (q *Inquiry) newAppraisal(ctx context.Context, optimum Solution) *appraisal {
	m, problem := q.setup.model, q.setup.problem
	limits := slices.DeleteFunc(q.theory.Limits(ctx, q.all(), optimum.Values), func(limit diagnose.Worth) bool {
		return q.decisionOf(limit.Instance) != nil || m.Instance(limit.Instance).Role != model.Rule
	})
	if q.hasText() {
		limits = q.withAuthorsLimits(ctx, limits)
	}
	a := &appraisal{limits: limits[:min(len(limits), mostLimits)], worded: map[model.InstanceID]Worth{}, effort: firstWorthEffort}
	var instances []model.InstanceID
	for _, limit := range a.limits {
		instances = append(instances, limit.Instance)
	}
	a.gauges = problem.Gauges(ctx, m, instances)
	return a
}

// hasText reports whether the model was read from MiniZinc, which alone tells a limit from any other constant.
func (q *Inquiry) hasText() bool { return q.setup.problem.DeclaredRanges() != nil }

// withAuthorsLimits leaves out the constants that are no limit, such as the duration in a precedence. One turn of a
// conjunct tells for all.
func (q *Inquiry) withAuthorsLimits(ctx context.Context, limits []diagnose.Worth) []diagnose.Worth {
	m, firsts := q.setup.model, map[model.Instance]model.InstanceID{}
	var samples []model.InstanceID
	for _, limit := range limits {
		if _, known := firsts[conjunctOf(m, limit.Instance)]; !known {
			firsts[conjunctOf(m, limit.Instance)], samples = limit.Instance, append(samples, limit.Instance)
		}
	}
	gauges, isLimit := q.setup.problem.Gauges(ctx, m, samples), map[model.InstanceID]bool{}
	for _, id := range samples {
		_, hasGauge := gauges[id]
		isLimit[id] = hasGauge || q.worded(ctx, diagnose.Easing{Instance: id, To: 1}, nil, nil).Term != ""
	}
	return slices.DeleteFunc(limits, func(limit diagnose.Worth) bool { return !isLimit[firsts[conjunctOf(m, limit.Instance)]] })
}

// word puts what is known of a limit in its author's terms, if it is worth listing.
func (q *Inquiry) word(ctx context.Context, found diagnose.Worth) {
	a, statement := q.appraisal, found.Instance
	worth, isKnown := a.worded[statement]
	gauge, hasGauge := a.gauges[statement]
	switch {
	case !found.Gains && (!found.Binds || hasGauge && gauge.Direction == 0):
		return
	case isKnown && worth.Gains == found.Gains && !hasGauge:
	case hasGauge && !found.Gains:
		scale := gauge.Model.Scale(gauge.Needed)
		to := gauge.Value + gauge.Direction*max(scale, 1)
		worth.Easing = &Easing{Term: gauge.Text, From: gauge.Value, To: to, Scale: scale, constant: found.To}
	default:
		worth.Easing = q.worded(ctx, found.Easing, a.gauges, found.Best.Solution)
	}
	worth.Instance, worth.Gains, worth.Solution = found.Instance, found.Gains, q.solutionOf(found.Best)
	if worth.Easing.Term != "" || !q.hasText() {
		a.worded[statement] = worth
	}
}

func (q *Inquiry) worths() (worths []Worth) {
	for _, limit := range q.appraisal.limits {
		if worth, isListed := q.appraisal.worded[limit.Instance]; isListed {
			worths = append(worths, worth)
		}
	}
	plan := q.setup.model.Plan()
	slices.SortFunc(worths, func(a, b Worth) int {
		order := cmp.Compare(a.Solution.Value(plan.Objective), b.Solution.Value(plan.Objective))
		if plan.Goal == model.Maximize {
			order = -order
		}
		return cmp.Or(order, cmp.Compare(a.Instance, b.Instance))
	})
	return worths
}
