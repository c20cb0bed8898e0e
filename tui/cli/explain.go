package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/model/minizinc"
	"fdtui/tui/internal/confirm"
	"fdtui/tui/internal/phrase"
)

// asker holds what explain and repair share: their flags, and a question that is checked against the plain model.
type asker struct {
	*input
	asJSON       bool
	milliseconds int64
	most         int

	progress *progress
	problem  *minizinc.Problem
	// unconfirmed says why the answer could not be checked, if it could not.
	unconfirmed string
}

func newAsker(command *cobra.Command) *asker {
	a := &asker{input: newInput(command, "")}
	a.listen = func(request *minizinc.Request) { request.KeepGivens = true }
	command.Flags().BoolVar(&a.asJSON, "json", false, "print JSON")
	command.Flags().Int64VarP(&a.milliseconds, "time-limit", "t", 0, "stop this many `milliseconds` after the model is loaded")
	return a
}

// run loads the model, and calls answer under the time limit and a line of progress.
func (a *asker) run(command *cobra.Command, paths []string, stage string, answer func(context.Context) error) (err error) {
	if a.most < 0 {
		return wrongCall{errors.New("-n cannot be negative")}
	}
	if a.problem, _, err = a.load(command.Context(), command, paths, true); err != nil {
		return err
	}
	ctx, cancel, err := withTimeLimit(command.Context(), a.milliseconds)
	if err != nil {
		return err
	}
	defer cancel()
	a.progress = newProgress(command.ErrOrStderr(), stage)
	defer a.progress.clear()
	return answer(ctx)
}

// ask repeats a question on a mended problem for as long as the check of its answer refutes it.
func (a *asker) ask(ctx context.Context, question func(*explore.Inquiry) (*confirm.Checker, confirm.Finding, error)) error {
	warn := func(warning *model.Error) { a.progress.println(asWarning(warning)) }
	_, finding, err := confirm.Ask(ctx, a.problem, warn, func(p *minizinc.Problem) (*confirm.Checker, confirm.Finding, error) {
		a.problem = p
		inquiry, err := a.inquire()
		if err != nil {
			return nil, confirm.Finding{}, err
		}
		return question(inquiry)
	})
	if finding.Outcome == confirm.Unconfirmed {
		a.unconfirmed = finding.Remark
	} else if finding.Remark != "" {
		warn(&model.Error{Message: finding.Remark})
	}
	return err
}

func (a *asker) inquire() (*explore.Inquiry, error) {
	decisions, err := a.decisions(a.problem.Model)
	if err != nil {
		return nil, err
	}
	// The exploration never propagates, so it takes the scheduler that costs least to set up.
	exploration, err := explore.Open(a.problem, "fifo")
	if err != nil {
		return nil, err
	}
	if len(decisions) > 0 {
		exploration.Decide(decisions...)
	}
	return exploration.Inquire(explore.Question{})
}

func (a *asker) words() phrase.Book { return phrase.Book{Model: a.problem.Model} }

// explainer is one call of explain.
type explainer struct {
	*asker
	all, better, chain, thorough bool

	inquiry  *explore.Inquiry
	conflict explore.Conflict
	// best is the solution that --better tries to beat.
	best explore.Solution
}

func newExplain() *cobra.Command {
	command := &cobra.Command{
		Use:   "explain MODEL [DATA...]",
		Short: "Print a minimal set of constraints that cannot hold together",
		Long: "Print a minimal set of constraints, givens and decisions of --fix that cannot hold together, narrowed down\n" +
			"to conjuncts and turns of loops. A time limit or an interrupt prints what is known by then.",
		Example: "  fdtui explain roster --chain\n  fdtui explain sendmoney --fix E=4 --json\n  fdtui explain jobshop --better",
	}
	e, flags := &explainer{asker: newAsker(command)}, command.Flags()
	flags.BoolVarP(&e.all, "all", "a", false, "list every minimal conflict, the independent ones first")
	flags.IntVarP(&e.most, "num-conflicts", "n", 0, "list up to `N` conflicts")
	flags.BoolVar(&e.better, "better", false, "find the optimum, and what forbids anything better")
	flags.BoolVar(&e.chain, "chain", false, "add the argument, step by step")
	flags.BoolVar(&e.thorough, "thorough", false, "narrow down to the fewest turns, however long that takes")
	command.RunE = func(command *cobra.Command, paths []string) error {
		return e.run(command, paths, "looking for a conflict", func(ctx context.Context) error {
			return e.explain(ctx, &conflictWriter{explainer: e, out: command.OutOrStdout()})
		})
	}
	return command
}

func (e *explainer) explain(ctx context.Context, w *conflictWriter) error {
	if e.better && e.problem.Model.Plan().Goal == model.Satisfy {
		return wrongCall{errors.New("--better needs a model that minimizes or maximizes")}
	}
	err := e.ask(ctx, func(q *explore.Inquiry) (*confirm.Checker, confirm.Finding, error) { return e.findFirst(ctx, q) })
	if err != nil {
		return err
	}
	if e.conflict, err = e.inquiry.Refine(ctx, e.conflict, e.thorough, e.showSize); err != nil {
		return err
	}
	if err := w.write(ctx, e.conflict); err != nil || e.conflict.Verdict != explore.Unsatisfiable || !e.wantsMore(1) {
		return err
	}
	e.progress.show("looking for another conflict")
	var writeErr error
	isComplete, err := e.inquiry.MoreConflicts(ctx, []explore.Conflict{e.conflict}, e.thorough, func(c explore.Conflict) bool {
		writeErr = w.write(ctx, c)
		return writeErr == nil && e.wantsMore(w.written)
	})
	return errors.Join(err, writeErr, w.conclude(isComplete, ctx.Err() != nil))
}

func (e *explainer) wantsMore(written int) bool { return e.all && e.most == 0 || written < e.most }

func (e *explainer) showSize(c explore.Conflict) {
	instances := len(c.Decisions)
	for _, part := range c.Parts {
		instances += len(part.Instances)
	}
	e.progress.show(fmt.Sprintf("no solution; narrowing down %s of %s",
		phrase.Count(int64(instances), "instance"), phrase.Count(int64(len(c.Sources)), "constraint")))
}

// findFirst finds a conflict by source constraints, which is the claim that the plain model can check.
func (e *explainer) findFirst(ctx context.Context, q *explore.Inquiry) (_ *confirm.Checker, _ confirm.Finding, err error) {
	e.inquiry, e.conflict, e.best = q, explore.Conflict{}, explore.Solution{}
	var demands []engine.Decision
	var ofBest confirm.Finding
	if plan := e.problem.Model.Plan(); e.better {
		e.progress.show("looking for the optimum")
		var verdict explore.Verdict
		if verdict, e.best, err = q.Optimum(ctx, nil); err != nil {
			return nil, confirm.Finding{}, err
		}
		if verdict == explore.Satisfiable {
			checker := confirm.New(e.problem, nil)
			if ofBest = checker.Solution(ctx, e.best.Value); ofBest.Outcome == confirm.Refuted {
				return checker, ofBest, nil
			}
			demands = append(demands, confirm.Better(plan, e.best.Value(plan.Objective)))
			if e.inquiry, err = q.Demanding(demands...); err != nil {
				return nil, confirm.Finding{}, err
			}
		}
	}
	if e.conflict, err = e.inquiry.Conflict(ctx, e.showSize); err != nil {
		return nil, confirm.Finding{}, err
	}
	checker, finding := e.check(ctx, demands)
	if finding.Outcome == confirm.Confirmed && ofBest.Remark != "" {
		finding = ofBest
	}
	return checker, finding, nil
}

func (e *explainer) check(ctx context.Context, demands []engine.Decision) (*confirm.Checker, confirm.Finding) {
	switch e.conflict.Verdict {
	case explore.Satisfiable:
		checker := confirm.New(e.problem, nil)
		return checker, checker.Solution(ctx, e.conflict.Solution.Value)
	case explore.Unsatisfiable:
		var sources []model.SourceID
		for _, culprit := range e.conflict.Sources {
			sources = append(sources, culprit.Source)
		}
		return confirm.Conflict(ctx, e.problem, sources, nil, slices.Concat(e.conflict.Decisions, demands))
	}
	return nil, confirm.Finding{}
}
