package pane

import (
	"context"
	"slices"

	"fdtui/engine"
	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// This file holds the questions that an Answer is worked out for.

// Explain asks why there is no solution.
func Explain(w *workspace.Workspace) {
	v := &Answer{Workspace: w, title: "Why is there no solution?"}
	if changed, was := w.WhatChanged(); changed != "" && (w.IsRefuted() || w.IsAtFailure()) {
		v.preface = []entry{remark(theme.Changed, "There was a solution until "+changed)}
		if was != "" {
			v.preface = append(v.preface, remark(theme.Faint, "It was: "+was))
		}
	}
	v.ask("looking for a conflict", ask.WhyOptions{}, w.Asker(v.question).Conflict)
}

// AskWhyFailed asks why propagation has failed here.
func AskWhyFailed(w *workspace.Workspace) {
	v := &Answer{Workspace: w, title: "Why did it fail?"}
	v.ask("tracing the failure", ask.WhyOptions{Direct: true}, w.Asker(v.question).Conflict)
}

// AskWhy asks why a variable does not have a value. Of the one value that it has, it asks why not another.
func AskWhy(w *workspace.Workspace, x model.Var, value int64) { AskWhyNot(w, whyNot(w, x, value)) }

func whyNot(w *workspace.Workspace, x model.Var, value int64) engine.Decision {
	d := engine.Decision{Var: x, Value: value}
	if slices.Equal(w.Solver().Domain(x), model.SetOf(value)) {
		d.Relation = engine.NotEqual
	}
	return d
}

// AskWhyNot tries a decision. At a solution, it does without the decisions that the search made on the way there.
func AskWhyNot(w *workspace.Workspace, d engine.Decision) {
	m, present := w.Model(), presentSolution(w)
	if declared := m.Domain(d.Var); len(declared.Intersect(d.Allowed())) == 0 {
		w.Refuse(m.VarName(d.Var) + " is declared over " + m.SetName(d.Var, declared))
		return
	}
	v := &Answer{Workspace: w, asked: w.Words().Fact(d)}
	v.title, v.question = "Why not "+v.asked+"?", explore.Question{SkipsSearch: present.Values != nil}
	asker := w.Asker(v.question)
	v.ask("trying "+v.asked, ask.WhyOptions{Direct: true, From: present},
		func(ctx context.Context, options ask.WhyOptions) (ask.Explanation, error) {
			return asker.WhyNot(ctx, d, options)
		})
}

// AskWhyNotBetter searches for the optimum under the decisions made by hand, unless that is known, and asks what forbids
// a better one.
func AskWhyNotBetter(w *workspace.Workspace) {
	w.WithOptimum(func() {
		w.DropSnapshots()
		v := &Answer{Workspace: w, title: "Why not better?", question: explore.Question{SkipsSearch: true}}
		options := ask.WhyOptions{Worth: true}
		if best, known := w.Optimum(); known {
			options.From = explore.Solution{Values: best.Values, IsOptimal: true}
		}
		v.ask("looking for what forbids better", options, w.Asker(v.question).WhyNotBetter)
	})
}

// presentSolution returns the solution that the exploration is at, or one without values.
func presentSolution(w *workspace.Workspace) (present explore.Solution) {
	if w.Solver().State() != engine.Solved {
		return present
	}
	for x := range model.Var(w.Model().NumVars()) {
		present.Values = append(present.Values, w.Solver().Value(x))
	}
	return present
}

// ask opens the view once the question has something to show. The conflict is narrowed down for as long as it stays open.
func (v *Answer) ask(
	label string, options ask.WhyOptions, question func(context.Context, ask.WhyOptions) (ask.Explanation, error),
) {
	v.isFromPresent = options.From.Values != nil
	v.start(v.Workspace, label, func(ctx context.Context, post poster) error {
		options.Argue, options.Thorough = true, true
		options.Show = func(e ask.Explanation) { post(func() { v.take(e) }) }
		_, err := question(ctx, options)
		return err
	}, func() {
		if !v.isOutdated {
			v.arrange()
			v.selectCurrent()
			v.Open(v)
		}
	})
}

// take shows the answer as far as it has been worked out.
func (v *Answer) take(e ask.Explanation) {
	if !v.heed(v.Workspace, v, e.Confirmation) {
		return
	}
	v.question.Demands = e.Demands
	if e.Best.Values != nil {
		v.asked = v.Words().Beating(e.Best.Value(v.Model().Plan().Objective))
	}
	if len(v.sections) == 0 {
		v.sections = []*section{{showsSteps: true}}
	}
	first := v.sections[0]
	if len(first.Steps) != len(e.Steps) || first.Grain != e.Grain {
		first.unfolded = nil
	}
	first.Explanation = e
	if v.asked == "" || e.Best.Values != nil {
		v.TakeBlame(e)
	}
	hadRows := v.current().isStop
	if v.arrange(); !hadRows && v.Top() == v {
		v.selectCurrent()
	}
}

// moreAtOnce is how many conflicts one request adds.
const moreAtOnce = 9

// askForMore adds other conflicts below those that are shown.
func (v *Answer) askForMore() {
	var known []ask.Explanation
	for _, s := range v.sections {
		s.showsSteps, known = false, append(known, s.Explanation)
	}
	v.start(v.Workspace, "looking for more conflicts", func(ctx context.Context, post poster) error {
		added := 0
		isComplete, err := known[0].Others(ctx, known[1:], ask.WhyOptions{Argue: true}, func(e ask.Explanation) bool {
			post(func() {
				v.sections = append(v.sections, &section{Explanation: e})
				v.arrange()
			})
			added++
			return added < moreAtOnce
		})
		post(func() {
			v.isComplete = isComplete
			v.arrange()
		})
		return err
	}, v.arrange)
}
