package ask

import (
	"context"
	"math"
	"slices"

	"fdtui/engine/explore"
	"fdtui/engine/internal/confirm"
	"fdtui/model"
)

// RepairOptions say which repairs are wanted. The zero value asks for all of the smallest size.
type RepairOptions struct {
	// Most, unless it is 0, bounds how many sets of instances are given.
	Most int
	// Keep lists the instances that no repair may give up.
	Keep []model.InstanceID
	// Show, if set, is told of the answer each time that it has grown, from the goroutine that asked.
	Show func(Repairs)
}

// Repairs is the changes that give a model a solution.
type Repairs struct {
	// Verdict is that on the model as it is.
	Verdict explore.Verdict
	// Repairs has the smallest sets of instances to give up, and then the declared bounds to move.
	Repairs []explore.Repair
	Confirmation
}

// Repairs asks what would give the model a solution. Decisions and declarations are never given up.
func (a *Asker) Repairs(ctx context.Context, options RepairOptions) (Repairs, error) {
	r := &repairer{attempt: a.begin(), options: options}
	if options.Most == 0 {
		r.options.Most = math.MaxInt
	}
	err := r.attempt.repeat(ctx, func() (confirm.Finding, error) {
		r.options.Keep = sameInstances(options.Keep, a.situation.Model(), r.attempt.situation.Model())
		return r.find(ctx)
	})
	r.show()
	return r.Repairs, err
}

// repairer works out one answer.
type repairer struct {
	Repairs
	attempt *attempt
	options RepairOptions
}

func (r *repairer) show() {
	r.Confirmation = r.attempt.Confirmation
	if r.options.Show != nil {
		r.options.Show(r.Repairs)
	}
}

func (r *repairer) find(ctx context.Context) (confirm.Finding, error) {
	r.Repairs = Repairs{}
	q, err := r.attempt.situation.Inquire()
	if err != nil {
		return confirm.Finding{}, err
	}
	verdict, repairs, err := q.Repairs(ctx, r.options.Keep, r.options.Most, func(repair explore.Repair) {
		isProvisional := func(old explore.Repair) bool { return old.IsProvisional }
		settled := slices.DeleteFunc(slices.Clone(r.Repairs.Repairs), isProvisional)
		r.Repairs = Repairs{Verdict: explore.Unsatisfiable, Repairs: append(settled, repair)}
		r.show()
	})
	if r.Repairs = (Repairs{Verdict: verdict, Repairs: repairs}); err != nil {
		return confirm.Finding{}, err
	}
	switch verdict {
	case explore.Unknown:
		return confirm.Finding{}, nil
	case explore.Satisfiable:
		conflict, err := q.Conflict(ctx, nil)
		if conflict.Verdict != explore.Satisfiable {
			return confirm.Stopped(), err
		}
		return r.attempt.checker.Solution(ctx, conflict.Solution.Value), err
	}
	check := func(ctx context.Context) confirm.Finding { return r.attempt.checkRepairs(ctx, repairs) }
	return beside(ctx, check, func(ctx context.Context) error {
		moved, err := q.Redeclarations(ctx)
		r.Repairs.Repairs = slices.Concat(repairs, moved)
		r.show()
		return err
	})
}

// checkRepairs tries each solution on the plain model, which can only leave out the whole of each item that a repair
// touches, and then that the model has no solution as it is.
func (t *attempt) checkRepairs(ctx context.Context, repairs []explore.Repair) (finding confirm.Finding) {
	m := t.situation.Model()
	for _, repair := range repairs {
		var touched []model.SourceID
		var changesGiven bool
		for _, concession := range repair.Concessions {
			instance := m.Instance(concession.Instance)
			touched, changesGiven = append(touched, instance.Source), changesGiven || instance.Role == model.Given
		}
		// The plain model has its givens built in.
		if changesGiven {
			continue
		}
		if finding = finding.And(t.checker.Without(touched).Solution(ctx, repair.Solution.Value)); finding.Outcome == confirm.Refuted {
			return finding
		}
	}
	return finding.And(t.checker.NoSolution(ctx, t.premises(), nil))
}

// sameInstances returns the instances of a mended model that stand for some of the old one's. A constraint that has
// lost its guard may have become one instance.
func sameInstances(instances []model.InstanceID, from, to *model.Model) (same []model.InstanceID) {
	if from == to {
		return instances
	}
	type place struct {
		item    model.Position
		indices string
	}
	wanted := map[place]bool{}
	for _, id := range instances {
		old := from.Instance(id)
		item := from.Source(old.Source).Position
		wanted[place{item, old.Indices}], wanted[place{item, ""}] = true, true
	}
	for id := range model.InstanceID(to.NumInstances()) {
		if each := to.Instance(id); wanted[place{to.Source(each.Source).Position, each.Indices}] {
			same = append(same, id)
		}
	}
	return same
}
