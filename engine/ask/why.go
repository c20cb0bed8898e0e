package ask

import (
	"context"
	"errors"
	"slices"
	"time"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/engine/internal/confirm"
	"fdtui/model"
)

// WhyOptions say how much of an explanation is wanted. The zero value asks for a minimal conflict and its bounds.
type WhyOptions struct {
	// Argue adds the argument, step by step.
	Argue bool
	// Thorough narrows down to the fewest turns of loops, and proves each worth, however long that takes.
	Thorough bool
	// Direct settles for what propagation alone shows, if that is enough. It is quick, but may not be minimal.
	Direct bool
	// From is a known solution, if it has values. WhyNot compares with it. WhyNotBetter starts from it, or takes it as
	// the optimum if it says that it is.
	From explore.Solution
	// Worth has WhyNotBetter also find what easing each limit by one would gain.
	Worth bool
	// Show, if set, is told of the explanation each time that it has grown, from the goroutine that asked.
	Show func(Explanation)
}

// Explanation says why something has no solution, by a conflict. If it has one, the conflict's Verdict says so.
type Explanation struct {
	explore.Conflict
	Confirmation
	// Demands is what was asked for: the value, or a better objective than that of Best.
	Demands []engine.Decision
	Best    explore.Solution
	// Worth lists the limits that bind at Best or whose easing gains something, the most gain first.
	Worth []explore.Worth

	// Steps is the argument. Once IsArgued is set, nil means that it takes more than a few cases.
	Steps    []explore.Step
	IsArgued bool
	// IsDirect is set if propagation alone was enough. The conflict is then what the argument uses.
	IsDirect bool
	// Bounds lists the declared bounds that the conflict rests on.
	Bounds []explore.Bound
	// Causes lists its expressions that have no value, and Routes has its instances that lie in predicates.
	Causes []Cause
	Routes map[model.InstanceID]Route

	// Alternative is set if WhyNot finds that the value is possible.
	Alternative *Alternative

	attempt *attempt
	inquiry *explore.Inquiry
}

// Alternative is a solution that has what was asked for.
type Alternative struct {
	Solution explore.Solution
	// Before is what to compare it with: WhyOptions.From, or else the best solution. Without either it has no values.
	Before explore.Solution
	// IsNearest is set if no solution that is as good differs from Before in fewer values.
	IsNearest bool
}

// Conflict asks why there is no solution.
func (a *Asker) Conflict(ctx context.Context, options WhyOptions) (Explanation, error) {
	return a.begin().explain(ctx, options, (*explainer).findConflict)
}

// WhyNot asks what forbids a decision, or else what it costs.
func (a *Asker) WhyNot(ctx context.Context, decision engine.Decision, options WhyOptions) (Explanation, error) {
	t := a.begin()
	t.situation.Demands = append(slices.Clip(t.situation.Demands), decision)
	return t.explain(ctx, options, (*explainer).findConflictOrAlternative)
}

// WhyNotBetter finds the optimum, and asks what forbids anything better. If there is no solution at all, it asks why.
func (a *Asker) WhyNotBetter(ctx context.Context, options WhyOptions) (Explanation, error) {
	if a.situation.Model().Plan().Goal == model.Satisfy {
		return Explanation{}, errors.New("the model neither minimizes nor maximizes")
	}
	return a.begin().explain(ctx, options, (*explainer).findWhatForbidsBetter)
}

// explainer works out one explanation.
type explainer struct {
	Explanation
	options WhyOptions
	// atOptimum is the inquiry without the demand for better, if worths are being found.
	atOptimum *explore.Inquiry
}

func (t *attempt) explain(
	ctx context.Context, options WhyOptions, find func(*explainer, context.Context) (confirm.Finding, error),
) (Explanation, error) {
	e := &explainer{options: options}
	err := t.repeat(ctx, func() (_ confirm.Finding, err error) {
		if t.mends > 0 {
			e.options.From = explore.Solution{}
		}
		e.Explanation, e.atOptimum = Explanation{Demands: t.situation.Demands, attempt: t}, nil
		if e.inquiry, err = t.situation.Inquire(); err != nil {
			return confirm.Finding{}, err
		}
		return find(e, ctx)
	})
	if isStop(ctx, err) {
		e.Explanation, err = Explanation{Demands: t.situation.Demands, attempt: t}, nil
	}
	e.show()
	if err == nil && options.Thorough && ctx.Err() == nil {
		err = e.beThorough(ctx)
	}
	return e.Explanation, err
}

func (e *explainer) beThorough(ctx context.Context) error {
	if e.atOptimum != nil {
		finding, err := e.appraise(ctx, true)
		if err != nil {
			return err
		}
		// Mending would outdate what has been confirmed, so a refutation only becomes a doubt.
		e.attempt.note(finding)
		e.show()
	}
	if e.mayShrink() {
		return e.complete(ctx, true)
	}
	return nil
}

// appraise finds the worths, and checks the solutions that are new.
func (e *explainer) appraise(ctx context.Context, thorough bool) (finding confirm.Finding, err error) {
	checked := e.Worth
	searching := ctx
	// The checks and the conflict still need some of the time.
	if deadline, isLimited := ctx.Deadline(); isLimited {
		var stop context.CancelFunc
		searching, stop = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer stop()
	}
	e.Worth, err = e.atOptimum.Worths(searching, e.Best, thorough, func(worths []explore.Worth) {
		e.Worth = worths
		e.show()
	})
	// As for a repair, the plain model has to do without the whole of the item that is eased.
	checkers, m := map[model.SourceID]*confirm.Checker{}, e.attempt.situation.Model()
	for _, worth := range e.Worth {
		isSame := func(old explore.Worth) bool { return slices.Equal(old.Solution.Values, worth.Solution.Values) }
		if source := m.Instance(worth.Instance).Source; worth.Gains && !slices.ContainsFunc(checked, isSame) {
			if checkers[source] == nil {
				checkers[source] = e.attempt.checker.Without([]model.SourceID{source})
			}
			finding = finding.And(checkers[source].Solution(ctx, worth.Solution.Value))
		}
	}
	return finding, err
}

func (e *explainer) mayShrink() bool {
	return e.Verdict == explore.Unsatisfiable && !e.IsDirect && e.Grain < explore.ByInstance
}

func (e *explainer) show() {
	e.Confirmation = e.attempt.Confirmation
	if e.options.Show != nil {
		e.options.Show(e.Explanation)
	}
}

// showConflict puts a smaller conflict in the place of the last, and of what was said about that.
func (e *explainer) showConflict(c explore.Conflict) {
	e.Conflict, e.Steps, e.IsArgued, e.Bounds = c, nil, false, nil
	e.show()
}

func (e *explainer) findConflict(ctx context.Context) (confirm.Finding, error) {
	if e.options.Direct {
		if conflict, steps := e.inquiry.Propagated(ctx); steps != nil {
			e.Conflict, e.Steps, e.IsArgued, e.IsDirect = conflict, steps, true, true
			e.show()
			return e.check(ctx), e.locate(ctx)
		}
	}
	var err error
	if e.Conflict, err = e.inquiry.Conflict(ctx, e.showConflict); err != nil {
		return confirm.Finding{}, err
	} else if e.Verdict != explore.Unsatisfiable {
		return e.check(ctx), nil
	}
	// The plain model can only check whole constraints, so that need not wait for the conflict to be narrowed further.
	return beside(ctx, e.check, func(ctx context.Context) error { return e.complete(ctx, false) })
}

func (e Explanation) check(ctx context.Context) confirm.Finding {
	switch checker := e.attempt.checker; e.Verdict {
	case explore.Satisfiable:
		return checker.Solution(ctx, e.Solution.Value)
	case explore.Unsatisfiable:
		var sources []model.SourceID
		for _, culprit := range e.Sources {
			sources = append(sources, culprit.Source)
		}
		return checker.Conflict(ctx, sources, slices.Concat(e.Decisions, e.Demands))
	}
	return confirm.Finding{}
}

// complete narrows the conflict down to instances, and then finds its argument and its bounds.
func (e *explainer) complete(ctx context.Context, thorough bool) error {
	conflict, err := e.inquiry.Refine(ctx, e.Conflict, thorough, e.showConflict)
	if err != nil {
		return err
	}
	e.Conflict = conflict
	return e.argue(ctx)
}

func (e *explainer) argue(ctx context.Context) (err error) {
	if e.options.Argue {
		e.Steps = e.inquiry.Argue(ctx, e.Conflict)
		e.IsArgued = e.Steps != nil || ctx.Err() == nil
	}
	e.show()
	if err = e.locate(ctx); err != nil {
		return err
	}
	e.Bounds, err = e.inquiry.Bounds(ctx, e.Conflict)
	e.show()
	return err
}

func (e *explainer) findWhatForbidsBetter(ctx context.Context) (confirm.Finding, error) {
	best, err := e.optimum(ctx)
	if err != nil {
		return confirm.Finding{}, err
	} else if best.Values == nil {
		return e.findConflict(ctx)
	}
	ofBest := e.attempt.checker.Solution(ctx, best.Value)
	if ofBest.Outcome == confirm.Refuted {
		return ofBest, nil
	}
	plan := e.attempt.situation.Model().Plan()
	e.Best, e.Demands = best, append(slices.Clip(e.Demands), confirm.Better(plan, best.Value(plan.Objective)))
	e.show()
	if e.options.Worth && best.IsOptimal {
		e.atOptimum = e.inquiry
		ofWorth, err := e.appraise(ctx, false)
		if ofBest = ofBest.And(ofWorth); err != nil || ofBest.Outcome == confirm.Refuted {
			return ofBest, err
		}
	}
	if e.inquiry, err = e.inquiry.Demanding(e.Demands...); err != nil {
		return confirm.Finding{}, err
	}
	finding, err := e.findConflict(ctx)
	return finding.And(ofBest), err
}

// optimum returns no values if it finds no solution.
func (e *explainer) optimum(ctx context.Context) (explore.Solution, error) {
	if e.options.From.IsOptimal {
		return e.options.From, nil
	}
	verdict, best, err := e.inquiry.Optimum(ctx, e.options.From.Values)
	if verdict != explore.Satisfiable {
		return explore.Solution{}, err
	}
	return best, err
}

// findConflictOrAlternative makes the most of a solution that has what was asked for.
func (e *explainer) findConflictOrAlternative(ctx context.Context) (confirm.Finding, error) {
	finding, err := e.findConflict(ctx)
	if err != nil || e.Verdict != explore.Satisfiable || finding.Outcome == confirm.Refuted {
		return finding, err
	}
	known, before := e.Solution, e.options.From
	e.Alternative = &Alternative{Solution: known, Before: before}
	e.show()
	if before.Values == nil && e.attempt.situation.Model().Plan().Goal != model.Satisfy {
		free, err := e.inquiry.Demanding(e.Demands[:len(e.Demands)-1]...)
		if err != nil {
			return finding, err
		}
		if before, _, err = free.Improve(ctx, known, nil); err != nil {
			return finding, err
		}
	}
	improved, isNearest, err := e.inquiry.Improve(ctx, known, before.Values)
	e.Alternative = &Alternative{improved, before, isNearest}
	return e.attempt.checker.Solution(ctx, improved.Value), err
}

// Others tells yield of the minimal conflicts other than this one and some known ones, until it returns false. Those
// that share nothing with any before them come first. It reports whether none is left. Of the options it heeds Argue and
// Thorough. One goroutine at a time may call it, once the question has returned.
func (e Explanation) Others(
	ctx context.Context, known []Explanation, options WhyOptions, yield func(Explanation) bool,
) (bool, error) {
	if e.Verdict != explore.Unsatisfiable {
		return e.Verdict == explore.Satisfiable, nil
	}
	conflicts := []explore.Conflict{e.Conflict}
	for _, other := range known {
		conflicts = append(conflicts, other.Conflict)
	}
	var failure error
	isComplete, err := e.inquiry.MoreConflicts(ctx, conflicts, options.Thorough, func(c explore.Conflict) bool {
		own := &attempt{Confirmation: Confirmation{Mended: e.Mended}, situation: e.attempt.situation, checker: e.attempt.checker}
		other := explainer{
			Explanation: Explanation{Conflict: c, Demands: e.Demands, Best: e.Best, attempt: own, inquiry: e.inquiry},
			options:     WhyOptions{Argue: options.Argue},
		}
		// Mending would outdate the conflicts that have been given, so a refutation only becomes a doubt.
		own.note(other.check(ctx))
		failure = other.argue(ctx)
		return failure == nil && yield(other.Explanation)
	})
	return isComplete, errors.Join(err, failure)
}
