package explore

import (
	"context"
	"slices"

	"fdtui/engine/internal/diagnose"
	"fdtui/engine/internal/slip"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// Repair is a change to the model that gives it a solution: some instances given up, a declared bound moved, or an edit.
type Repair struct {
	Concessions []Concession
	// IsSmallest is set if no fewer instances will do.
	IsSmallest bool
	// AtLeast is how many instances any repair has to give up, as far as is known.
	AtLeast int
	// IsProvisional marks one that is only shown while smaller ones are sought. It has no easings.
	IsProvisional bool
	Bound         *Redeclaration
	Edit          *minizinc.Edit
	// Solution has the concessions made as mildly as their easings say, and is one of Problem, which a moved bound or an
	// edit makes another.
	Solution Solution
	Problem  *minizinc.Problem
}

// Concession is an instance that a repair gives up.
type Concession struct {
	Instance model.InstanceID
	// Easing is set if the instance can stay, with another constant.
	Easing *Easing
}

// Easing is a change to the constant of an instance.
type Easing struct {
	// Term is the constant as its author wrote it, as in "due[Desk]", with the values From and To. If it is empty, only
	// their difference means anything to the author.
	Term     string
	From, To int64
	Scale    int64 // of From and To, if they are decimals
	// IsNearest is set if no smaller change will do, given the easings before it.
	IsNearest bool

	constant int64 // for the instance's constraint
}

// Number returns From, To or their difference in the author's units.
func (e *Easing) Number(value int64) model.Number { return model.Number{Steps: value, Scale: e.Scale} }

// Repairs returns up to most of the smallest sets of instances without which there is a solution, and the verdict on
// the model as it is. Decisions, declarations, definitions and the firm instances are never given up. If it is stopped, it
// returns the repairs so far, or one that may not be smallest. show, which may be nil, is told of each when it is ready,
// and before them of each better provisional one.
func (q *Inquiry) Repairs(
	ctx context.Context, firm []model.InstanceID, most int, show func(Repair),
) (Verdict, []Repair, error) {
	m, isFirm := q.setup.model, map[model.InstanceID]bool{}
	for _, id := range slices.Concat(firm, slip.Definitions(q.setup.problem, m, q.rules)) {
		isFirm[id] = true
	}
	var question diagnose.Question
	for _, id := range q.all() {
		_, statements := q.theory.Model.Statements(id)
		if q.decisionOf(id) != nil || isFirm[id] || m.Instance(id).Role == model.Declared || statements == 0 {
			question.Firm = append(question.Firm, id)
		} else {
			question.Open = append(question.Open, id)
		}
	}
	verdict, found, err := q.theory.Repairs(ctx, question, most, func(first diagnose.Repair) {
		repair := Repair{IsProvisional: true, AtLeast: first.AtLeast, Solution: Solution{Values: first.Solution}, Problem: q.setup.problem}
		for _, id := range first.Dropped {
			repair.Concessions = append(repair.Concessions, Concession{Instance: id})
		}
		if show != nil {
			show(repair)
		}
	})
	if err == nil && verdict == diagnose.Overflowed {
		err = q.overflow(ctx)
	}
	var repairs []Repair
	for i := 0; i < len(found) && err == nil; i++ {
		var repair Repair
		repair, err = q.ease(ctx, found[i])
		if repairs = append(repairs, repair); show != nil && err == nil {
			show(repair)
		}
	}
	return verdictOf(verdict), repairs, err
}

// mostEased bounds the repairs whose constants are moved. Each takes a search, and nobody changes more by hand.
const mostEased = 12

func (q *Inquiry) ease(ctx context.Context, found diagnose.Repair) (Repair, error) {
	dropped := found.Dropped
	kept := slices.DeleteFunc(q.all(), func(id model.InstanceID) bool {
		_, isDropped := slices.BinarySearch(dropped, id)
		return isDropped
	})
	if len(found.Dropped) > mostEased {
		found.Dropped = nil
	}
	easings, best, err := q.theory.Ease(ctx, kept, found, briefEffort)
	repair := Repair{IsSmallest: found.IsSmallest, AtLeast: found.AtLeast, Solution: q.solutionOf(best), Problem: q.setup.problem}
	worded := q.inAuthorsTerms(ctx, easings, best.Solution)
	for _, id := range dropped {
		repair.Concessions = append(repair.Concessions, Concession{id, worded[id]})
	}
	return repair, err
}

// Apply makes a repair of the present model a what-if, which one Undo takes back.
func (e *Exploration) Apply(ctx context.Context, repair Repair) error {
	if repair.Edit != nil {
		s, err := e.setup.edited(ctx, *repair.Edit)
		if err != nil {
			return err
		}
		return e.reread(ctx, s)
	}
	if repair.Bound != nil {
		return e.Redeclare(ctx, repair.Bound.Name, repair.Bound.IsUpper, repair.Bound.To)
	}
	var instances []model.InstanceID
	for _, concession := range repair.Concessions {
		instances = append(instances, concession.Instance)
	}
	s := e.setup.switchedInstances(instances, false)
	for _, concession := range repair.Concessions {
		if concession.Easing == nil {
			continue
		}
		var err error
		if s, err = s.eased(concession.Instance, concession.Easing.constant); err != nil {
			return err
		}
	}
	return e.change(ctx, s)
}
