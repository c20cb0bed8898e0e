// Package ask is the front door to the engine. An [Asker] answers the questions that people have about a model:
//
//	What is a solution, or the best?     [Asker.Solve]
//	How many are there, and which        [Asker.Counter]
//	values are dead ends?
//	Why is there none?                   [Asker.Conflict]
//	What would give it one?              [Asker.Repairs]
//	Why not this value?                  [Asker.WhyNot]
//	Why not better?                      [Asker.WhyNotBetter]
//
// Every answer carries a [Confirmation]. To keep the author's constraints apart, MiniZinc has to compile a model with
// guards, and a compiler has faults. So what is found in a guarded model is checked against the plain compilation. If it
// proves false, the model is mended and the question is asked again. Any other model needs no check.
//
// When its context ends, a question returns what is known by then.
package ask

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/engine/internal/confirm"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// Asker answers questions about one situation. Any number of goroutines may ask at once.
type Asker struct {
	situation explore.Situation
	checker   *confirm.Checker // only to be forked
}

// About returns an asker for a problem under some decisions. For a model that was built in Go, the problem is
// &minizinc.Problem{Model: m}.
func About(problem *minizinc.Problem, decisions ...engine.Decision) *Asker {
	return At(explore.SituationOf(problem, decisions...), nil)
}

// At returns an asker for a place in an exploration. Unless the constraints have changed, it shares the plain
// compilations of an earlier asker, which may be nil.
func At(situation explore.Situation, earlier *Asker) *Asker {
	problem, whatIfs := situation.Problem(), situation.WhatIfs()
	if earlier != nil && earlier.checker.IsFor(problem, whatIfs) {
		return &Asker{situation, earlier.checker}
	}
	return &Asker{situation, confirm.New(problem, whatIfs)}
}

// Confirmation says whether an answer holds for the model as its author wrote it.
type Confirmation struct {
	IsConfirmed bool
	// Doubt says why not, in words that follow "since". It is empty while the check is still under way.
	Doubt string
	// Mended is set if the problem proved wrong, and was compiled again. The variables, constraints and instances in the
	// answer are then those of this one.
	Mended *minizinc.Problem
	// Warnings tell of the faults of the compiler that the check has found.
	Warnings []*model.Error
}

// note takes in a finding that is no refutation. The first doubt stands.
func (c *Confirmation) note(finding confirm.Finding) {
	switch {
	case finding.Outcome != confirm.Confirmed && c.Doubt == "":
		c.Doubt = finding.Remark
	case finding.Outcome == confirm.Confirmed && finding.Remark != "":
		c.warn(finding.Remark)
	}
	c.IsConfirmed = c.Doubt == ""
}

func (c *Confirmation) warn(message string) {
	if !slices.ContainsFunc(c.Warnings, func(old *model.Error) bool { return old.Message == message }) {
		c.Warnings = append(slices.Clip(c.Warnings), &model.Error{Message: message})
	}
}

// attempt is one try at a question. Only a refutation leads to another.
type attempt struct {
	Confirmation
	situation explore.Situation
	checker   *confirm.Checker
	mends     int
}

// mostMends ends a question whose answers go on being refuted. One mend deals with all that one witness shows, so a
// model hardly ever needs a second.
const mostMends = 8

func (a *Asker) begin() *attempt { return &attempt{situation: a.situation, checker: a.checker.Fork()} }

// repeat tries a question until the check of its answer stands.
func (t *attempt) repeat(ctx context.Context, try func() (confirm.Finding, error)) error {
	for {
		finding, err := try()
		if err != nil {
			return err
		} else if finding.Outcome != confirm.Refuted {
			t.note(finding)
			return nil
		}
		if err := t.mend(ctx, finding); err != nil {
			return err
		}
	}
}

// isStop reports whether an error only says that the context has ended. Whatever was found by then may have been refuted.
func isStop(ctx context.Context, err error) bool {
	return ctx.Err() != nil && errors.Is(err, ctx.Err())
}

// mend moves the attempt to a compilation that is right where a finding has refuted the present one.
func (t *attempt) mend(ctx context.Context, refuted confirm.Finding) error {
	t.warn(refuted.Remark)
	if t.mends == mostMends {
		return errors.New("the model is still wrong with its constraints kept apart, however often it is mended")
	}
	mended, warnings, err := refuted.Mend(ctx)
	var situation explore.Situation
	if err == nil {
		situation, err = t.situation.In(ctx, mended)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	} else if err != nil {
		return fmt.Errorf("%s, and it could not be mended: %w", refuted.Remark, err)
	}
	t.mends++
	t.situation, t.checker = situation, confirm.New(mended, situation.WhatIfs())
	t.Confirmation = Confirmation{Mended: mended, Warnings: slices.Concat(t.Warnings, warnings)}
	return nil
}

// premises returns all the decisions that have to hold.
func (t *attempt) premises() []engine.Decision {
	return slices.Concat(t.situation.Decisions, t.situation.Demands)
}
