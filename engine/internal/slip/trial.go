package slip

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/diagnose"
	"fdtui/engine/internal/portfolio"
	"fdtui/engine/internal/search"
	"fdtui/engine/internal/slip/source"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// Trial is a model with an edit made.
type Trial struct {
	Model *model.Model
	// Off lists the constraints that are switched off, and Decisions have to hold.
	Off       []model.ConstraintID
	Decisions []core.Decision
}

// try makes the trial of an edit.
func (s Subject) try(ctx context.Context, edit minizinc.Edit) (Trial, error) {
	if s.Load != nil {
		return s.Load(ctx, edit)
	}
	return s.draft(ctx, edit)
}

func (s Subject) draft(ctx context.Context, edits ...minizinc.Edit) (Trial, error) {
	problem, err := s.Problem.Draft(ctx, edits...)
	if err != nil {
		return Trial{}, err
	}
	return Trial{Model: problem.Model}, nil
}

// outcome is what the search of a trial found.
type outcome struct {
	verdict   diagnose.Verdict
	solution  []int64
	solutions int // an estimate, up to mostCounted, unless isCounted
	isCounted bool
	work      diagnose.Effort
}

const (
	// mostCounted solutions are enough to tell a rule that bites from one that an edit has emptied.
	mostCounted = 100
	// countingEffort is spent on counting them, beyond as much again as the first took.
	countingEffort diagnose.Effort = 300_000
	// slice is the work between two looks at the context.
	slice diagnose.Effort = 50_000
)

// solve looks for a solution, and then counts for a while.
func (t Trial) solve(ctx context.Context, effort diagnose.Effort) (o outcome) {
	c, err := core.New(t.Model, "auto", t.Off)
	if err != nil {
		return o
	}
	for _, d := range t.Decisions {
		c.Decide(d)
	}
	s := portfolio.New(c, portfolio.Options{
		Options: search.Options{Free: true, AnySolution: true}, Learning: portfolio.WherePaying, Scheduler: "auto",
	})
	for o.work < effort && o.solutions < mostCounted && ctx.Err() == nil {
		before := c.Work()
		switch s.Advance(slice) {
		case search.Paused:
			o.work += slice
		case search.Solution:
			if o.work += min(slice, c.Work()-before); o.solutions == 0 {
				o.verdict, o.solution, effort = diagnose.Satisfiable, c.Store.AppendValues(nil), 2*o.work+countingEffort
			}
			o.solutions++
		default:
			if o.work += min(slice, c.Work()-before); o.solutions == 0 && !c.Overflow.Happened {
				o.verdict = diagnose.Unsatisfiable
			}
			o.isCounted = true
			return o
		}
	}
	// A search that was slow to find more has found about all.
	o.solutions = min(4*o.solutions, mostCounted)
	return o
}

// odds favours an edit that keeps a rule's bite, given the outcome without the rule. Almost any edit can empty a rule, but
// it would be chance for a wrong one to leave just a few of those solutions.
func (o outcome) odds(without outcome) float64 {
	// Many models are puzzles, whose authors mean them to have one solution.
	odds := when(o.solutions <= 2, 1.7) * when(o.solutions < mostCounted, 1.5)
	if without.verdict != diagnose.Satisfiable {
		return odds
	}
	isEmptied := o.isCounted && without.isCounted && o.solutions >= without.solutions
	return odds * when(isEmptied, 0.4) * math.Cbrt(float64(max(without.solutions, o.solutions))/float64(o.solutions))
}

// without returns the outcome without the rules that depend on a node, if that lies in a constraint or a function.
func (f *finder) without(ctx context.Context, n *source.Node) outcome {
	if s := subjectOf(n.Item()); s != nil && s.Role != source.Function {
		return outcome{}
	}
	gone := dependents(f.rules, conjunctOf(n))
	o, isKnown := f.outcomesWithout[fmt.Sprint(gone)]
	if isKnown {
		return o
	}
	kept := slices.Clone(f.Question.Firm)
	for number, r := range f.rules {
		if !slices.Contains(gone, number) {
			kept = append(kept, r.instances...)
		}
	}
	// A draft shows all its variables, so its solutions are counted over all.
	b, trial := f.Theory.Model.Extend(), Trial{}
	for _, d := range f.Theory.Model.Declarations() {
		if !d.Output {
			d.Name, d.Output = d.Name+"'", true
			b.Declare(d)
		}
	}
	for id, holds := range f.Theory.InForce(kept) {
		if !holds {
			trial.Off = append(trial.Off, model.ConstraintID(id))
		}
	}
	var err error
	if trial.Model, err = b.Build(); err == nil {
		o = trial.solve(ctx, trialEffort)
	}
	f.outcomesWithout[fmt.Sprint(gone)] = o
	return o
}

// isAboutUndefined reports whether a reader's warning says that an expression has no value.
func isAboutUndefined(warning *model.Error) bool {
	return strings.Contains(warning.Message, "undefined result") || strings.Contains(warning.Message, "around this is false")
}

func undefinedIn(m *model.Model) (places []model.Position) {
	for _, warning := range m.Warnings() {
		if isAboutUndefined(warning) {
			places = append(places, warning.Position)
		}
	}
	return places
}
