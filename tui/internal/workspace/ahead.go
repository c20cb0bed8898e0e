package workspace

import (
	"context"
	"slices"

	"fdtui/engine"
	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/lookahead"
)

// ahead is what the Choose layout works with: the choices, which are the decisions made by hand, and the aim.
type ahead struct {
	Ahead   lookahead.Lookahead
	aheadOf constraintsOn
	// The aim goes by name, so that it outlasts an edit.
	aimName string
	aimGoal model.Goal
}

// constraintsOn is all that the answers depend on, besides the choices.
type constraintsOn struct {
	model   *model.Model
	off     []model.SourceID
	dropped []model.InstanceID
}

// LookAhead keeps the lookahead on the present choices. It is called before each frame. Only the Choose layout sets it
// to work, and a search has the processor to itself.
func (w *Workspace) LookAhead() {
	if w.Exploration == nil || w.IsBusy() {
		return
	}
	if w.Layout != Choose {
		w.Ahead.Interrupt()
		return
	}
	x, before := w.Exploration, w.aheadOf
	situation := x.Situation(explore.Question{SkipsSearch: true})
	isSame := before.model == w.Model() && slices.Equal(before.off, x.Off()) && slices.Equal(before.dropped, x.OffInstances())
	if !isSame || !w.Ahead.IsActive() || !slices.Equal(situation.Decisions, w.Ahead.Choices()) {
		w.aheadOf = constraintsOn{w.Model(), slices.Clone(x.Off()), slices.Clone(x.OffInstances())}
		w.Ahead.Begin(situation, w.askerAt(situation), lookahead.Host{Background: w.Checking, Heed: w.heedLater})
	}
	if w.IsSearching() {
		w.Ahead.Interrupt()
	}
	w.shareSolution()
}

func (w *Workspace) heedLater(c ask.Confirmation) {
	of := w.Model()
	w.WhenIdle(func() {
		if of == w.Model() {
			w.Heed(c)
		}
	})
}

// shareSolution lets the lookahead know of the solution on the screen, if a search for the objective has found it.
func (w *Workspace) shareSolution() {
	shown := w.Shown(w.History())
	if aim := w.Aim(); shown != nil && aim.IsSet() && w.AimsAtObjective() && !w.IsPaging() {
		_, isProved := w.Optimum()
		w.Ahead.Offer(aim, shown.Values, isProved && !w.IsUnconfirmed())
	}
}

// Aim returns the number that Choose makes least or greatest, which is the model's objective until another is set.
func (w *Workspace) Aim() lookahead.Aim {
	if v, found := w.Model().FindVar(w.aimName); found && w.aimGoal != model.Satisfy {
		return lookahead.Aim{Goal: w.aimGoal, Var: v}
	}
	if plan := w.Model().Plan(); plan.Goal != model.Satisfy {
		return lookahead.Aim{Goal: plan.Goal, Var: plan.Objective}
	}
	return lookahead.Aim{}
}

// AimsAtObjective reports whether a search would do what the aim asks for.
func (w *Workspace) AimsAtObjective() bool {
	aim, plan := w.Aim(), w.Model().Plan()
	return aim.Goal == plan.Goal && (!aim.IsSet() || aim.Var == plan.Objective)
}

// AimWords writes "least price".
func (w *Workspace) AimWords() string {
	aim, name := w.Aim(), "objective"
	if m := w.Model(); !m.IsIntroduced(aim.Var) && !m.IsConstant(aim.Var) {
		name = m.VarName(aim.Var)
	}
	return [...]string{model.Minimize: "least ", model.Maximize: "greatest "}[aim.Goal] + name
}

// SetAim sets the aim. With none, the model's own objective is the aim again.
func (w *Workspace) SetAim(aim lookahead.Aim) {
	w.aimName, w.aimGoal = "", aim.Goal
	if aim.IsSet() {
		w.aimName = w.Model().VarName(aim.Var)
	}
	if w.Aim().IsSet() {
		w.Say("the aim is the " + w.AimWords() + "; N takes the best completion")
	} else {
		w.Say("there is no aim now")
	}
}

// ChoicesOn lists what has been chosen for a variable.
func (w *Workspace) ChoicesOn(v model.Var) (own []engine.Decision) {
	for _, d := range w.Ahead.Choices() {
		if d.Var == v {
			own = append(own, d)
		}
	}
	return own
}

// Rechoose puts some decisions in place of all that has been chosen for some variables, and leaves any solution.
func (w *Workspace) Rechoose(vars []model.Var, decisions []engine.Decision, remark string) {
	all := w.Exploration.Situation(explore.Question{SkipsSearch: true}).Decisions
	all = append(slices.DeleteFunc(slices.Clone(all), func(d engine.Decision) bool { return slices.Contains(vars, d.Var) }), decisions...)
	w.StopPaging()
	w.hasJustWritten = false
	w.actThen("choosing", func(context.Context) (string, error) {
		w.Exploration.Revise(all)
		return remark, nil
	}, func() {})
}

// choose is Decide in the Choose layout. A value replaces what was chosen before, and a known dead end is refused.
func (w *Workspace) choose(d engine.Decision) {
	w.SelectVar(d.Var)
	own := slices.DeleteFunc(w.ChoicesOn(d.Var), func(old engine.Decision) bool {
		return d.Relation == engine.Equal || old.Relation == engine.Equal || old == d ||
			old.Relation == d.Relation && d.Relation != engine.NotEqual
	})
	own = append(own, d)
	if len(w.LeftBy(d.Var, own)) == 0 {
		w.Refuse(w.Fact(d) + " would leave no solution")
		return
	}
	w.Rechoose([]model.Var{d.Var}, own, "chose "+w.Fact(d))
}

// LeftBy returns the values of v that some decisions allow, and that are not known to be dead ends.
func (w *Workspace) LeftBy(v model.Var, decisions []engine.Decision) model.Set {
	left := w.Model().Domain(v)
	if w.Layout == Choose && w.Ahead.IsActive() {
		left = w.Ahead.Open(v)
	}
	for _, d := range decisions {
		left = left.Intersect(d.Allowed())
	}
	return left
}

// Complete goes to the best completion for the aim that has been found so far.
func (w *Workspace) Complete() {
	best := w.Ahead.Best(w.Aim())
	switch {
	case w.Ahead.Total().IsNone():
		w.Refuse("these choices leave no solution")
		return
	case best.Values == nil:
		w.Refuse("no completion has been found yet")
		return
	}
	from := w.Exploration.Node()
	for from.Parent() != nil && !from.ByHand() {
		from = from.Parent()
	}
	var values []engine.Decision
	for _, v := range w.index.All {
		values = append(values, engine.Decision{Var: v, Value: best.Values[v]})
	}
	remark := "this solution has the " + w.AimWords()
	if !best.IsProved {
		remark += " found so far"
	}
	w.StopPaging()
	w.actThen("going to the solution", func(ctx context.Context) (string, error) {
		w.Exploration.Visit(ctx, from, values)
		return remark + "; 2 shows it whole, and u goes back", nil
	}, w.confirmState)
}
