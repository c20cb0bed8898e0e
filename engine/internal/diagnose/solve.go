package diagnose

import (
	"context"
	"math"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/portfolio"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// Verdict is what a check found.
type Verdict uint8

// The verdicts.
const (
	Undecided Verdict = iota // more work might tell
	Satisfiable
	Unsatisfiable
	Overflowed // no amount of work will tell
)

// Effort is an amount of work. Some millions take a second.
type Effort = int64

// The usual efforts.
const (
	// Unlimited leaves room to add to it.
	Unlimited Effort = math.MaxInt64 / 4
	// slice is the work between two looks at the context.
	slice Effort = 100_000
)

// job is a search of one model by all the means of the solver, which can be taken up again.
type job struct {
	theory *Theory
	core   *core.Core
	search *portfolio.Portfolio
	spent  Effort
}

func (t *Theory) newJob(x *excerpt, anySolution bool) (*job, error) {
	return t.newJobOn(1, x, anySolution)
}

func (t *Theory) newJobOn(threads int, x *excerpt, anySolution bool) (*job, error) {
	m, err := x.Build()
	if err != nil {
		return nil, err
	}
	c, err := core.New(m, "auto", nil)
	if err != nil {
		return nil, err
	}
	options := portfolio.Options{
		Options: search.Options{Free: true, AnySolution: anySolution}, Learning: portfolio.WherePaying, Scheduler: "auto",
		Threads: threads,
	}
	return &job{theory: t, core: c, search: portfolio.New(c, options)}, nil
}

// advance searches until the next solution, or until the job has had that much effort in all.
func (j *job) advance(ctx context.Context, effort Effort) Verdict {
	for j.spent < effort && ctx.Err() == nil {
		result := j.search.Advance(slice)
		done := slice
		if result != search.Paused {
			done /= 8
		}
		j.spent += done
		j.theory.spend(done)
		switch {
		case result == search.Solution:
			return Satisfiable
		case result == search.Exhausted && j.core.Overflow.Happened:
			return Overflowed
		case result == search.Exhausted:
			return Unsatisfiable
		}
	}
	return Undecided
}

func (j *job) solution() []int64 { return j.core.Store.AppendValues(nil) }

// Best is the outcome of an optimisation.
type Best struct {
	// Verdict is Satisfiable if there is a solution, which has a value for each variable.
	Verdict  Verdict
	Solution []int64
	IsProved bool // no solution is better
}

// optimise improves on the objective of an excerpt's plan, if it has one, for as long as the effort lasts.
func (t *Theory) optimise(ctx context.Context, x *excerpt, effort Effort) (Best, error) {
	j, err := t.newJob(x, false)
	if err != nil {
		return Best{}, err
	}
	var best Best
	for {
		switch verdict := j.advance(ctx, effort); {
		case verdict == Satisfiable && j.core.Model.Plan().Goal == model.Satisfy:
			return Best{Satisfiable, j.solution(), true}, nil
		case verdict == Satisfiable:
			best = Best{Verdict: Satisfiable, Solution: j.solution()}
		case best.Verdict == Satisfiable:
			best.IsProved = verdict == Unsatisfiable
			return best, nil
		default:
			return Best{Verdict: verdict}, nil
		}
	}
}

// Optimise looks for the best solution of some instances. If start is not nil, the search tries its values first.
func (t *Theory) Optimise(ctx context.Context, instances Instances, start []int64, effort Effort) (Best, error) {
	x := t.excerptOf(t.InForce(instances))
	x.Solve(t.planFrom(start))
	return t.optimise(ctx, x, effort)
}

func (t *Theory) planFrom(start []int64) model.Plan {
	m, plan := t.Model, t.Model.Plan()
	if start != nil {
		plan.WarmStart = nil
		for v := range model.Var(m.NumVars()) {
			if !m.IsIntroduced(v) && !m.IsConstant(v) {
				plan.WarmStart = append(plan.WarmStart, model.Assignment{Var: v, Value: start[v]})
			}
		}
	}
	return plan
}

// Nearest returns a solution of some instances that is as good as a known one, and shows as few values as possible
// that differ from those of a target. It reports whether that is proved.
func (t *Theory) Nearest(
	ctx context.Context, instances Instances, known, target []int64, effort Effort,
) ([]int64, bool, error) {
	m, plan := t.Model, t.planFrom(target)
	inForce := t.InForce(instances)
	x := t.newExcerpt(inForce, nil)
	x.copyAll(inForce)
	if plan.Goal != model.Satisfy {
		asGood := search.Better(plan, known[plan.Objective])
		asGood.Value = known[plan.Objective]
		x.Post(Unary(asGood))
	}
	var changes []model.Var
	var ones []int64
	var loose []model.Var
	knownChanges := int64(0)
	for v, isShown := range search.Shown(m) {
		switch bounds := x.Bounds(model.Var(v)); {
		case !isShown:
		case bounds.Min == bounds.Max:
			loose = append(loose, model.Var(v))
		default:
			differs := Unary(core.Decision{Var: model.Var(v), Relation: core.NotEqual, Value: target[v]})
			differs.Reify, differs.Control = model.Iff, x.NewBool()
			x.Post(differs)
			changes, ones = append(changes, differs.Control), append(ones, 1)
			if known[v] != target[v] {
				knownChanges++
			}
		}
	}
	plan.Goal, plan.Objective = model.Minimize, x.NewVar(model.Interval(0, knownChanges))
	x.Linear(append(ones, -1), append(changes, plan.Objective), model.LinearEq, 0)
	x.Solve(plan)
	best, err := t.optimise(ctx, x, effort)
	if best.Verdict != Satisfiable {
		return known, false, err
	}
	// No constraint is about these, so the excerpt gave them any value.
	for _, v := range loose {
		if m.Domain(v).Contains(target[v]) {
			best.Solution[v] = target[v]
		}
	}
	return best.Solution[:m.NumVars()], best.IsProved, err
}

// Unary returns the constraint that says what an atom does.
func Unary(a core.Decision) model.Constraint {
	c := model.Constraint{Kind: model.LinearLe, Vars: []model.Var{a.Var}, Ints: []int64{1}, Const: a.Value}
	switch a.Relation {
	case core.Equal:
		c.Kind = model.LinearEq
	case core.NotEqual:
		c.Kind = model.LinearNe
	case core.AtLeast:
		c.Ints[0], c.Const = -1, -a.Value
	}
	return c
}
