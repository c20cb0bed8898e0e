package confirm

import (
	"context"
	"slices"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// Ask puts a question to a problem until the check of its answer stands, and mends the problem in between. It returns
// the last problem, and what the check found, which is never a refutation.
func Ask(
	ctx context.Context, problem *minizinc.Problem, warn func(*model.Error),
	question func(*minizinc.Problem) (*Checker, Finding, error),
) (*minizinc.Problem, Finding, error) {
	for mends := 1; ; mends++ {
		checker, finding, err := question(problem)
		if err != nil || finding.Outcome != Refuted {
			return problem, finding, err
		}
		if problem, err = mendAndTell(ctx, checker, finding, mends, warn); err != nil {
			return nil, Finding{}, err
		}
	}
}

// Conflict checks that some source constraints and decisions cannot hold together, while the constraints in off are
// switched off. It returns the checker that made the finding.
func Conflict(
	ctx context.Context, problem *minizinc.Problem, sources, off []model.SourceID, decisions []engine.Decision,
) (*Checker, Finding) {
	var others []model.SourceID
	for source := range model.SourceID(problem.Model.NumSources()) {
		if problem.IsGuarded() && !slices.Contains(sources, source) {
			others = append(others, source)
		}
	}
	// The members alone are the stronger claim, and mostly the quicker one to check.
	alone, whole := New(problem, others), New(problem, off)
	alone.Options.Free, whole.Options.Free = true, true
	ofMembers := alone.NoSolution(ctx, decisions, nil)
	if ofMembers.Outcome == Confirmed || len(others) == len(off) {
		return alone, ofMembers
	}
	ofModel := whole.NoSolution(ctx, decisions, nil)
	if ofModel.Outcome == Confirmed && ofMembers.Outcome == Refuted {
		return whole, Finding{Outcome: Unconfirmed, Remark: "these constraints alone have a solution as they are " +
			"written; the whole model has none, but MiniZinc has folded a part of the reason into them"}
	}
	return whole, ofModel
}
