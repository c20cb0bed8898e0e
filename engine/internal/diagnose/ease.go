package diagnose

import (
	"context"
	"slices"

	"fdtui/model"
)

// Easing is another constant with which an instance can stay: the total of its linear constraint, or the capacity of
// its cumulative.
type Easing struct {
	Instance model.InstanceID
	From, To int64
	// IsNearest is set if no constant closer to From leaves a solution.
	IsNearest bool
}

// ConstantOf returns the constraint of an instance whose constant can be eased, and that constant.
func (t *Theory) ConstantOf(instance model.InstanceID) (id model.ConstraintID, constant int64, ok bool) {
	id, ok = t.Statement(instance)
	if !ok {
		return 0, 0, false
	}
	isBool := func(v model.Var) bool { return t.Model.IsBool(v) }
	switch c := t.Model.Constraint(id); {
	case c.Reify != model.Always || len(c.Vars) == 0:
	case c.Kind == model.LinearLe || c.Kind == model.LinearEq:
		// Between one or two booleans the constant is logic, and no number that anybody wrote.
		return id, c.Const, len(c.Vars) > 2 || !slices.ContainsFunc(c.Vars, isBool)
	case c.Kind == model.Cumulative && t.Model.IsConstant(c.Vars[len(c.Vars)-1]):
		return id, t.Model.Bounds(c.Vars[len(c.Vars)-1]).Min, true
	}
	return 0, 0, false
}

// WithConstant returns a constraint that ConstantOf named, with another constant.
func WithConstant(b *model.Builder, c model.Constraint, constant int64) model.Constraint {
	if c.Kind == model.Cumulative {
		c.Vars = append(slices.Clone(c.Vars[:len(c.Vars)-1]), b.Constant(constant))
	} else {
		c.Const = constant
	}
	return c
}

// farthestEasing bounds how far a constant is moved.
const farthestEasing = 1 << 40

// Ease keeps as many of a repair's instances as it can by moving their constants, each as little as those before it
// allow. It returns the easings, and a solution with them that is as good as the effort can make it.
func (t *Theory) Ease(ctx context.Context, kept Instances, repair Repair, effort Effort) ([]Easing, Best, error) {
	var easings []Easing
	solution := repair.Solution
	for _, instance := range repair.Dropped {
		_, constant, ok := t.ConstantOf(instance)
		if !ok || ctx.Err() != nil {
			continue
		}
		x := t.easedExcerpt(kept, easings, instance)
		shift := t.loosen(x, instance, solution)
		best, err := t.optimise(ctx, x, effort)
		if err != nil {
			return nil, Best{}, err
		}
		if best.Verdict == Satisfiable {
			easings = append(easings, Easing{instance, constant, constant + best.Solution[shift], best.IsProved})
			solution = best.Solution[:t.Model.NumVars()]
		}
	}
	known := Best{Verdict: Satisfiable, Solution: solution, IsProved: t.Model.Plan().Goal == model.Satisfy}
	if known.IsProved {
		return easings, known, nil
	}
	x := t.easedExcerpt(kept, easings)
	x.Solve(t.planFrom(solution))
	best, err := t.optimise(ctx, x, effort)
	if best.Verdict != Satisfiable {
		return easings, known, err
	}
	best.Solution = best.Solution[:t.Model.NumVars()]
	return easings, best, err
}

// easedExcerpt holds the kept instances and the eased ones, and of the pending ones all but their statements.
func (t *Theory) easedExcerpt(kept Instances, easings []Easing, pending ...model.InstanceID) *excerpt {
	changed := slices.Clone(pending)
	for _, easing := range easings {
		changed = append(changed, easing.Instance)
	}
	inForce := t.InForce(union(kept, changed))
	x := t.newExcerpt(inForce, nil)
	for _, instance := range changed {
		id, _ := t.Statement(instance)
		inForce[id] = false
	}
	x.copyAll(inForce)
	for _, easing := range easings {
		id, _ := t.Statement(easing.Instance)
		x.Post(WithConstant(x.Builder, t.Model.Constraint(id), easing.To))
	}
	return x
}

// loosen posts an instance with a variable added to its constant, and makes it the goal to keep that near 0.
func (t *Theory) loosen(x *excerpt, instance model.InstanceID, start []int64) (shift model.Var) {
	id, constant, _ := t.ConstantOf(instance)
	c, plan := t.Model.Constraint(id), t.planFrom(start)
	plan.Goal, plan.Objective = model.Minimize, x.NewVar(model.Interval(0, farthestEasing))
	shift = plan.Objective
	if c.Kind == model.LinearEq {
		shift = x.NewVar(model.Interval(-farthestEasing, farthestEasing))
		x.Post(model.Constraint{Kind: model.Abs, Vars: []model.Var{shift, plan.Objective}})
	}
	if c.Kind == model.Cumulative {
		capacity := x.NewVar(model.Interval(constant, constant+farthestEasing))
		x.Linear([]int64{1, -1}, []model.Var{capacity, shift}, model.LinearEq, constant)
		c.Vars = append(slices.Clone(c.Vars[:len(c.Vars)-1]), capacity)
	} else {
		c.Vars, c.Ints = append(slices.Clone(c.Vars), shift), append(slices.Clone(c.Ints), -1)
	}
	x.Post(c)
	x.Solve(plan)
	return shift
}
