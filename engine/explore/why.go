package explore

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"fdtui/engine"
	"fdtui/model"
)

// mostLosses bounds the history that one question keeps. The older half goes when it is full.
const mostLosses = 1 << 19

// Reason is a decision or a propagator run that removed values, or that failed.
//
// Deprecated: An explanation of package ask has the argument as a list of [Step].
type Reason struct {
	// Decision is set if it was one. Otherwise Constraint is what ran.
	Decision   *engine.Decision
	Constraint model.ConstraintID
	Run        int64 // the runs made by then
	Failed     bool
	// Change is the loss that is being explained. It is empty for a propagator that failed.
	Change engine.Change

	history *history
	// began is how many losses there had been before it.
	began int
}

// Premise is a domain that a Reason saw.
type Premise struct {
	Var    model.Var
	Domain model.Set
	// Because is what last narrowed it. It is nil if the domain was as declared, or IsForgotten.
	Because     *Reason
	IsForgotten bool // what narrowed it is too far back for the history to hold
}

// history is the losses on the way to some moment, in order.
type history struct {
	model     *model.Model
	losses    []loss
	dropped   int
	latest    map[model.Var]int // the number of each variable's last loss
	forgotten map[model.Var]model.Set
}

type loss struct {
	engine.Change
	decision   *engine.Decision
	constraint model.ConstraintID
	run        int64
	began      int
	previous   int // the number of the same variable's loss before this, or -1
}

func (h *history) len() int { return h.dropped + len(h.losses) }

func (h *history) add(cause Reason, changes []engine.Change) {
	if half := len(h.losses) / 2; len(h.losses) >= mostLosses {
		for _, l := range h.losses[:half] {
			h.forgotten[l.Var] = l.After
		}
		h.losses, h.dropped = slices.Delete(h.losses, 0, half), h.dropped+half
	}
	for _, change := range changes {
		previous, known := h.latest[change.Var]
		if !known {
			previous = -1
		}
		h.latest[change.Var] = h.len()
		h.losses = append(h.losses, loss{change, cause.Decision, cause.Constraint, cause.Run, cause.began, previous})
	}
}

// Why finds what removed a value from a variable, by replaying the way to the present place.
//
// Deprecated: Use WhyNot of package ask, which also explains what propagation has not found, and confirms its answer.
func (e *Exploration) Why(ctx context.Context, v model.Var, value int64) (*Reason, error) {
	m := e.Model()
	switch name, valueName := m.VarName(v), m.ValueName(v, value); {
	case !m.Domain(v).Contains(value):
		return nil, fmt.Errorf("%s never had the value %s: it is declared over %s", name, valueName, m.SetName(v, m.Domain(v)))
	case e.solver.Domain(v).Contains(value):
		return nil, fmt.Errorf("%s can still be %s", name, valueName)
	}
	return e.replayUntil(ctx, func(r *Reason, changes []engine.Change) bool {
		i := slices.IndexFunc(changes, func(c engine.Change) bool { return c.Var == v && !c.After.Contains(value) })
		if i >= 0 {
			r.Change = changes[i]
		}
		return i >= 0
	})
}

// WhyFailed finds what failed at the present place.
//
// Deprecated: Use Conflict of package ask, with the option Direct.
func (e *Exploration) WhyFailed(ctx context.Context) (*Reason, error) {
	if e.solver.State() != engine.Failed {
		return nil, errors.New("nothing has failed here")
	}
	return e.replayUntil(ctx, func(r *Reason, _ []engine.Change) bool { return r.Failed })
}

func (e *Exploration) replayUntil(ctx context.Context, sought func(*Reason, []engine.Change) bool) (*Reason, error) {
	e.resetProgress()
	s, err := e.setup.newSolver()
	if err != nil {
		return nil, err
	}
	if s.State() == engine.Failed {
		return nil, errors.New(emptyDeclaration(e.Model()))
	}
	h := &history{model: e.Model(), latest: map[model.Var]int{}, forgotten: map[model.Var]model.Set{}}
	var found *Reason
	note := func(r Reason, changes []engine.Change) {
		if r.Run, r.history, r.began = s.Runs(), h, h.len(); found == nil && sought(&r, changes) {
			found = &r
		} else if found == nil {
			h.add(r, changes)
		}
	}
	e.replay(s, func(runs int64) {
		for ; runs > 0 && found == nil && ctx.Err() == nil; runs-- {
			run, _ := s.Step()
			note(Reason{Constraint: run.Constraint, Failed: run.Failed}, run.Changes)
			e.progress.runs.Add(1)
		}
	}, func(decision engine.Decision, effect engine.Effect) {
		note(Reason{Decision: &decision, Failed: s.State() == engine.Failed}, effect.Changes)
	})
	if found == nil {
		return nil, errors.Join(ctx.Err(), errors.New("the replay ended before the cause"))
	}
	return found, nil
}

// emptyDeclaration names a variable that has no values to begin with, if there is one.
func emptyDeclaration(m *model.Model) string {
	for v := range model.Var(m.NumVars()) {
		if bounds := m.Bounds(v); bounds.Min > bounds.Max {
			return m.VarName(v) + " is declared with no values"
		}
	}
	return ""
}

func (r *Reason) scope() []model.Var {
	switch {
	case r.Decision == nil:
		return r.history.model.Scope(r.Constraint)
	case r.Failed:
		return []model.Var{r.Decision.Var}
	}
	return nil
}

// lossBefore returns the number of the last loss of v before a moment, or -1. It may have been dropped.
func (h *history) lossBefore(v model.Var, moment int) int {
	number, known := h.latest[v]
	if !known {
		return -1
	}
	for number >= max(moment, h.dropped) {
		number = h.losses[number-h.dropped].previous
	}
	return number
}

func (h *history) reason(number int) *Reason {
	l := h.losses[number-h.dropped]
	return &Reason{Decision: l.decision, Constraint: l.constraint, Run: l.run, Change: l.Change, history: h, began: l.began}
}

// Premises lists the domains that the constraint saw. A decision rests on none, unless it failed.
func (r *Reason) Premises() []Premise {
	h := r.history
	var premises []Premise
	for _, v := range r.scope() {
		switch number := h.lossBefore(v, r.began); {
		case number < 0:
			premises = append(premises, Premise{Var: v, Domain: h.model.Domain(v)})
		case number < h.dropped:
			premises = append(premises, Premise{Var: v, Domain: h.forgotten[v], IsForgotten: true})
		default:
			because := h.reason(number)
			premises = append(premises, Premise{Var: v, Domain: because.Change.After, Because: because})
		}
	}
	return premises
}

// Decisions lists, oldest first, the decisions that some chain of premises leads back to. It reports false if
// a chain goes further back than the history.
func (r *Reason) Decisions() (decisions []engine.Decision, complete bool) {
	// Going backwards once is enough: a loss matters if any later reason that matters saw its variable.
	h, matters, seen := r.history, map[model.Var]bool{}, map[model.ConstraintID]bool{}
	include := func(r *Reason) {
		switch {
		case r.Decision != nil:
			decisions = append(decisions, *r.Decision)
		case seen[r.Constraint]:
			return
		default:
			seen[r.Constraint] = true
		}
		for _, v := range r.scope() {
			matters[v] = true
		}
	}
	include(r)
	for number := r.began - 1; number >= h.dropped; number-- {
		if matters[h.losses[number-h.dropped].Var] {
			include(h.reason(number))
		}
	}
	slices.Reverse(decisions)
	return decisions, h.dropped == 0
}
