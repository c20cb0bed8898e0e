package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/model/minizinc"
	"fdtui/tui/internal/phrase"
)

// asker holds what explain and repair share: their flags, and the problem that they ask about.
type asker struct {
	*input
	asJSON       bool
	milliseconds int64
	most         int

	progress *progress
	warner   *warner
	door     *ask.Asker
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
func (a *asker) run(command *cobra.Command, paths []string, stage string, answer func(context.Context) error) error {
	if a.most < 0 {
		return wrongCall{errors.New("-n cannot be negative")}
	}
	problem, decisions, err := a.load(command.Context(), command, paths, true)
	if err != nil {
		return err
	}
	a.problem, a.door = problem, ask.About(problem, decisions...)
	ctx, cancel, err := withTimeLimit(command.Context(), a.milliseconds)
	if err != nil {
		return err
	}
	defer cancel()
	a.progress = newProgress(command.ErrOrStderr(), stage)
	defer a.progress.clear()
	a.warner = newWarner(a.progress.println)
	return answer(ctx)
}

// heed takes in how an answer was confirmed. From then on the problem is the one that the answer is about.
func (a *asker) heed(c ask.Confirmation) {
	a.warner.warn(c)
	a.problem, a.unconfirmed = cmp.Or(c.Mended, a.problem), c.Doubt
}

func (a *asker) words() phrase.Book { return phrase.Book{Model: a.problem.Model} }

// explainer is one call of explain.
type explainer struct {
	*asker
	all, better, chain, thorough bool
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
	flags.BoolVar(&e.better, "better", false, "find the optimum, what forbids anything better, and what easing each limit is worth")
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
	question := e.door.Conflict
	if e.better && e.problem.Model.Plan().Goal == model.Satisfy {
		return wrongCall{errors.New("--better needs a model that minimizes or maximizes")}
	} else if e.better {
		question = e.door.WhyNotBetter
		e.progress.show("looking for the optimum")
	}
	options := ask.WhyOptions{Argue: e.chain, Thorough: e.thorough, Worth: true, Show: e.showSize}
	first, err := question(ctx, options)
	if e.heed(first.Confirmation); err != nil {
		return err
	}
	if err := w.write(ctx, first); err != nil || first.Verdict != explore.Unsatisfiable || !e.wantsMore(1) {
		return err
	}
	e.progress.show("looking for another conflict")
	var writeErr error
	isComplete, err := first.Others(ctx, nil, options, func(other ask.Explanation) bool {
		writeErr = w.write(ctx, other)
		return writeErr == nil && e.wantsMore(w.written)
	})
	return errors.Join(err, writeErr, w.conclude(isComplete, ctx.Err() != nil))
}

func (e *explainer) wantsMore(written int) bool { return e.all && e.most == 0 || written < e.most }

func (e *explainer) showSize(c ask.Explanation) {
	if c.Verdict != explore.Unsatisfiable {
		return
	}
	instances := len(c.Decisions)
	for _, part := range c.Parts {
		instances += len(part.Instances)
	}
	e.progress.show(fmt.Sprintf("no solution; narrowing down %s of %s",
		phrase.Count(int64(instances), "instance"), phrase.Count(int64(len(c.Sources)), "constraint")))
}
