package ask

import (
	"context"

	"fdtui/engine/internal/confirm"
	"fdtui/model"
)

// This file serves those who step or search by themselves, as the workbench does, and want the same check.

// Found is the solutions that a search has given. The zero value has none.
type Found struct {
	count int64
	best  int64              // the objective of the latest
	set   *confirm.Solutions // nil if there is an objective
}

// Add notes a solution of a model.
func (f *Found) Add(m *model.Model, value func(model.Var) int64) {
	f.count++
	if plan := m.Plan(); plan.Goal != model.Satisfy {
		f.best = value(plan.Objective)
		return
	}
	if f.set == nil {
		f.set = confirm.NewSolutions(m)
	}
	f.set.Add(m, value)
}

// covers reports whether a solution, or one as good, has been found.
func (f *Found) covers(m *model.Model, value func(model.Var) int64) bool {
	if plan := m.Plan(); plan.Goal != model.Satisfy {
		return f.count > 0 && !confirm.Better(plan, f.best).Allowed().Contains(value(plan.Objective))
	}
	return f.set.Has(m, value)
}

func (t *attempt) checkNoMore(ctx context.Context, found *Found) confirm.Finding {
	decisions := t.premises()
	if plan := t.situation.Model().Plan(); plan.Goal != model.Satisfy && found.count > 0 {
		decisions = append(decisions, confirm.Better(plan, found.best))
	}
	return t.checker.NoSolution(ctx, decisions, found.set)
}

// ConfirmSolution checks that some values of the model's variables are a solution. If they are none, the confirmation
// has the mended problem, in which to look again.
func (a *Asker) ConfirmSolution(ctx context.Context, value func(model.Var) int64) (Confirmation, error) {
	t := a.begin()
	return t.conclude(ctx, t.checker.Solution(ctx, value))
}

// ConfirmNoMore checks that there is no solution but those found, or with an objective none better than the latest.
// If there is, the confirmation has the mended problem, in which to look again.
func (a *Asker) ConfirmNoMore(ctx context.Context, found *Found) (Confirmation, error) {
	t := a.begin()
	return t.conclude(ctx, t.checkNoMore(ctx, found))
}

func (t *attempt) conclude(ctx context.Context, finding confirm.Finding) (_ Confirmation, err error) {
	if finding.Outcome == confirm.Refuted {
		err = t.mend(ctx, finding)
	}
	t.note(finding)
	return t.Confirmation, err
}
