package pane

import (
	"context"
	"errors"
	"slices"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/confirm"
	"fdtui/tui/internal/workspace"
)

// This file holds the questions that an Answer is worked out for.

// Explain asks why there is no solution.
func Explain(w *workspace.Workspace) {
	v := &Answer{Workspace: w, title: "Why is there no solution?"}
	v.ask("looking for a conflict", v.findConflict)
}

// AskWhyFailed asks why propagation has failed here.
func AskWhyFailed(w *workspace.Workspace) {
	v := &Answer{Workspace: w, title: "Why did it fail?"}
	v.ask("tracing the failure", func(ctx context.Context, q *explore.Inquiry, post poster) error {
		if v.findPropagated(ctx, q, post) {
			return nil
		}
		return v.findConflict(ctx, q, post)
	})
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
	v.title, v.question = "Why not "+v.asked+"?", explore.Question{Demands: []engine.Decision{d}, SkipsSearch: present != nil}
	v.ask("trying "+v.asked, func(ctx context.Context, q *explore.Inquiry, post poster) error {
		if v.findPropagated(ctx, q, post) {
			return nil
		}
		conflict, err := v.findCoarse(ctx, q, post)
		if err != nil || conflict.Verdict != explore.Satisfiable {
			return errors.Join(err, v.refine(ctx, q, conflict, post))
		}
		return v.findAlternative(ctx, q, m, conflict.Solution, present, post)
	})
}

// AskWhyNotBetter finds the optimum under the decisions made by hand, and asks what forbids a better one.
func AskWhyNotBetter(w *workspace.Workspace) {
	words, present := w.Words(), presentSolution(w)
	plan := w.Model().Plan()
	v := &Answer{Workspace: w, title: "Why not better?", question: explore.Question{SkipsSearch: true}}
	v.ask("looking for the optimum", func(ctx context.Context, q *explore.Inquiry, post poster) error {
		verdict, best, err := q.Optimum(ctx, present)
		switch {
		case err != nil:
			return err
		case verdict != explore.Satisfiable:
			return v.findConflict(ctx, q, post)
		}
		objective := best.Value(plan.Objective)
		better := confirm.Better(plan, objective)
		if q, err = q.Demanding(better); err != nil {
			return err
		}
		post(func() {
			v.inquiry, v.question.Demands = q, []engine.Decision{better}
			v.asked, v.best = words.Beating(objective), best
			v.arrange()
		})
		return v.findConflict(ctx, q, post)
	})
}

// presentSolution returns the values of the solution that the exploration is at, or nil.
func presentSolution(w *workspace.Workspace) (values []int64) {
	if w.Solver().State() != engine.Solved {
		return nil
	}
	for x := range model.Var(w.Model().NumVars()) {
		values = append(values, w.Solver().Value(x))
	}
	return values
}

// ask opens the view once the work has something to show.
func (v *Answer) ask(label string, work func(context.Context, *explore.Inquiry, poster) error) {
	exploration, question := v.Exploration, v.question
	v.start(v.Workspace, label, func(ctx context.Context, post poster) error {
		q, err := exploration.Inquire(question)
		if err != nil {
			return err
		}
		v.inquiry = q
		return work(ctx, q, post)
	}, func() {
		v.arrange()
		v.selectCurrent()
		v.Open(v)
	})
}

// findPropagated answers by propagation alone, if that is enough.
func (v *Answer) findPropagated(ctx context.Context, q *explore.Inquiry, post poster) bool {
	conflict, steps := q.Propagated(ctx)
	if steps != nil {
		v.show(post, 0, section{conflict: conflict, steps: steps, isArgued: true, isDone: true, isByPropagation: true})
	}
	return steps != nil
}

func (v *Answer) findConflict(ctx context.Context, q *explore.Inquiry, post poster) error {
	conflict, err := v.findCoarse(ctx, q, post)
	if err != nil {
		return err
	}
	if conflict.Verdict == explore.Satisfiable {
		v.show(post, 0, section{conflict: conflict, isDone: true})
	}
	return v.refine(ctx, q, conflict, post)
}

func (v *Answer) findCoarse(ctx context.Context, q *explore.Inquiry, post poster) (explore.Conflict, error) {
	conflict, err := q.Conflict(ctx, func(c explore.Conflict) { v.show(post, 0, section{conflict: c}) })
	if err == nil {
		post(func() { v.ConfirmConflict(conflict, v.question.Demands) })
	}
	return conflict, err
}

// refine completes the first section: with the usual effort, and then for as long as the view stays open.
func (v *Answer) refine(ctx context.Context, q *explore.Inquiry, conflict explore.Conflict, post poster) (err error) {
	if conflict.Verdict == explore.Unknown {
		v.show(post, 0, section{conflict: conflict, isDone: true})
	}
	if conflict.Verdict != explore.Unsatisfiable {
		return nil
	}
	for _, thorough := range []bool{false, true} {
		show := func(c explore.Conflict) { v.show(post, 0, section{conflict: c}) }
		if conflict, err = q.Refine(ctx, conflict, thorough, show); err != nil {
			return err
		}
		if err = v.complete(ctx, q, 0, conflict, post); err != nil || conflict.Grain == explore.ByInstance {
			break
		}
	}
	return err
}

// complete shows a conflict with its argument, and then with the bounds that it rests on, which take longer.
func (v *Answer) complete(ctx context.Context, q *explore.Inquiry, place int, c explore.Conflict, post poster) (err error) {
	s := section{conflict: c, steps: q.Argue(ctx, c), isArgued: place == 0}
	s.isDone = ctx.Err() == nil
	v.show(post, place, s)
	s.bounds, err = q.Bounds(ctx, c)
	v.show(post, place, s)
	return err
}

func (v *Answer) show(post poster, place int, s section) {
	post(func() {
		if place == len(v.sections) {
			v.sections = append(v.sections, nil)
		}
		v.sections[place] = &s
		v.arrange()
	})
}

// findAlternative makes the most of a solution that has what was asked for, and compares it with the present one or,
// if there is an objective, with the best that does without.
func (v *Answer) findAlternative(
	ctx context.Context, q *explore.Inquiry, m *model.Model, known explore.Solution, present []int64, post poster,
) error {
	found := alternative{solution: known, before: explore.Solution{Values: present}, isPresent: present != nil}
	show := func(a alternative) {
		post(func() {
			v.alternative = &a
			v.arrange()
		})
	}
	show(found)
	if present == nil && m.Plan().Goal != model.Satisfy {
		free, err := q.Demanding()
		if err != nil {
			return err
		}
		if found.before, _, err = free.Improve(ctx, known, nil); err != nil {
			return err
		}
	}
	var err error
	found.solution, found.isNearest, err = q.Improve(ctx, known, found.before.Values)
	show(found)
	return err
}

// moreAtOnce is how many conflicts one request adds.
const moreAtOnce = 9

// askForMore adds other conflicts below those that are shown.
func (v *Answer) askForMore() {
	var known []explore.Conflict
	for _, s := range v.sections {
		s.isArgued, known = false, append(known, s.conflict)
	}
	q, first := v.inquiry, len(known)
	v.start(v.Workspace, "looking for more conflicts", func(ctx context.Context, post poster) error {
		var failure error
		place := first
		isComplete, err := q.MoreConflicts(ctx, known, false, func(c explore.Conflict) bool {
			failure = v.complete(ctx, q, place, c, post)
			place++
			return failure == nil && place < first+moreAtOnce
		})
		post(func() {
			v.isComplete = isComplete
			v.arrange()
		})
		return errors.Join(err, failure)
	}, v.arrange)
}
