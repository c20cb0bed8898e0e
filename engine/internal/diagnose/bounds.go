package diagnose

import (
	"context"
	"slices"

	"fdtui/model"
)

// Bound is one end of the declared domain of some variables.
type Bound struct {
	Vars    []model.Var
	IsUpper bool
}

// margin is how far beyond its declared bound a variable is let go, for each value between its bounds and besides.
const (
	marginEach  = 16
	leastMargin = 100
	widest      = 1 << 40
)

// Widened returns a range with one end moved out far enough to show whether that end matters.
func Widened(r model.Range, upper bool) model.Range {
	margin := leastMargin + marginEach*int64(min(uint64(r.Max-r.Min), widest))
	if upper {
		return model.Range{Min: r.Min, Max: min(r.Max, model.Infinity-margin) + margin}
	}
	return model.Range{Min: max(r.Min, margin-model.Infinity) - margin, Max: r.Max}
}

// RestsOn reports whether some instances that have no solution are found to have one beyond a bound, and returns the
// variables that went beyond it. Derived variables have bounds that only follow from the others', and lose them.
//
// A compiler drops what the declared domains make true, so the solution may be none of the model as written.
func (t *Theory) RestsOn(
	ctx context.Context, instances Instances, bound Bound, derived []model.Var, effort Effort,
) (beyond []model.Var, err error) {
	m, inForce := t.Model, t.InForce(instances)
	// An access whose index may be out of range defines nothing, but its result has only the bounds of what it can reach.
	isAccessed := map[model.Var]bool{}
	// A compiler may let an integer from 0 to 1 stand for a truth, and then no other value has a meaning.
	isTruth := map[model.Var]bool{}
	for id, holds := range inForce {
		switch c := m.Constraint(model.ConstraintID(id)); {
		case !holds:
		case c.Kind == model.Lookup || c.Kind == model.Element:
			isAccessed[c.Vars[1]] = true
		case c.Kind == model.Or || c.Kind == model.And || c.Kind == model.Xor:
			for v := range c.Operands() {
				isTruth[v] = true
			}
		case c.Reify != model.Always:
			isTruth[c.Control] = true
		}
	}
	x := t.newExcerpt(inForce, func(v model.Var) model.Set {
		_, isDefined := m.Definition(v)
		switch declared := m.Bounds(v); {
		case m.IsBool(v) || isTruth[v] || m.IsConstant(v) || declared.Min > declared.Max:
		case contains(bound.Vars, v) && bound.IsUpper:
			return slices.Concat(m.Domain(v)[:len(m.Domain(v))-1],
				model.Interval(m.Domain(v)[len(m.Domain(v))-1].Min, Widened(declared, true).Max))
		case contains(bound.Vars, v):
			return slices.Concat(model.Interval(Widened(declared, false).Min, m.Domain(v)[0].Max), m.Domain(v)[1:])
		case (isDefined || isAccessed[v]) && m.IsIntroduced(v) || contains(derived, v):
			return model.Interval(Widened(declared, false).Min, Widened(declared, true).Max)
		}
		return m.Domain(v)
	})
	x.copyAll(inForce)
	j, err := t.newJob(x, true)
	if err != nil || j.advance(ctx, effort) != Satisfiable {
		return nil, err
	}
	solution := j.solution()
	isWithin := func(v model.Var) bool { return m.Domain(v).Contains(solution[v]) }
	return slices.DeleteFunc(slices.Clone(bound.Vars), isWithin), nil
}

// Tightest looks for the solution of some instances that needs the least of a bound. It returns the value that the
// bound has to have for it.
func (t *Theory) Tightest(ctx context.Context, instances Instances, bound Bound, effort Effort) (int64, Best, error) {
	x, plan := t.excerptOf(t.InForce(instances)), t.Model.Plan()
	reach := x.Bounds(bound.Vars[0])
	for _, v := range bound.Vars {
		reach = model.Range{Min: min(reach.Min, x.Bounds(v).Min), Max: max(reach.Max, x.Bounds(v).Max)}
	}
	plan.Goal, plan.Objective = model.Maximize, x.NewVar(model.Set{reach})
	extreme := model.Constraint{Kind: model.Minimum, Vars: append([]model.Var{plan.Objective}, bound.Vars...)}
	if bound.IsUpper {
		plan.Goal, extreme.Kind = model.Minimize, model.Maximum
	}
	x.Post(extreme)
	x.Solve(plan)
	best, err := t.optimise(ctx, x, effort)
	if best.Verdict != Satisfiable {
		return 0, best, err
	}
	return best.Solution[plan.Objective], best, err
}
