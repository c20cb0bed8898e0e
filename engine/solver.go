// Package engine is a finite-domain solver whose every step can be watched.
//
// A [Solver] starts paused, with every propagator queued. [Solver.Search] solves at full speed, and
// [Solver.Step] and [Solver.Decide] go one propagator or decision at a time; both run the same loop. A
// Solver belongs to one goroutine at a time. Any number of them can share a model.
package engine

import (
	"cmp"
	"context"
	"math"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/schedule"
	"fdtui/model"
)

// Schedulers lists the names that Options.Scheduler takes.
func Schedulers() []string { return schedule.Names() }

// Options say how a solver propagates.
type Options struct {
	// Scheduler orders the propagators. The default is "auto".
	Scheduler string
	// Off lists constraints to leave out.
	Off []model.ConstraintID
}

// Solver holds the domains and queues of one attempt at a model.
type Solver struct {
	core      *core.Core
	scheduler string
	off       []model.ConstraintID
	observation
	trees treeCache
	// unfixed is the variable that was last found unfixed, and so the first place to look for one.
	unfixed model.Var
}

// New returns a solver for m.
func New(m *model.Model, options Options) (*Solver, error) {
	s := &Solver{scheduler: cmp.Or(options.Scheduler, "auto"), off: options.Off}
	var err error
	if s.core, err = core.New(m, s.scheduler, options.Off); err != nil {
		return nil, err
	}
	return s, nil
}

// Model returns the model being solved.
func (s *Solver) Model() *model.Model { return s.core.Model }

// Domain returns the values that v has left.
func (s *Solver) Domain(v model.Var) model.Set { return s.core.Store.Set(v) }

// Size counts the values that v has left.
func (s *Solver) Size(v model.Var) uint64 { return s.core.Store.Size(v) }

// Value returns the least value that v has left, which in a solution is its only one.
func (s *Solver) Value(v model.Var) int64 { return s.core.Store.Min(v) }

// Runs counts the propagator runs so far.
func (s *Solver) Runs() int64 { return s.core.Runs + s.core.RunsElsewhere }

// State is how far a solver has come.
type State uint8

// The states.
const (
	Propagating State = iota // propagators are queued
	Fixpoint                 // none is, and some variable is not fixed
	Solved                   // none is, and every variable is fixed
	Failed                   // no solution is left
)

func (s State) String() string { return [...]string{"propagating", "fixpoint", "solved", "failed"}[s] }

// State returns how far the solver has come.
func (s *Solver) State() State {
	c := s.core
	if c.HasFailed() {
		return Failed
	}
	if c.Scheduler.Absorb(); c.Store.HasWoken() || c.Scheduler.Tour() != nil && c.Scheduler.Tour().HasWork() {
		return Propagating
	}
	count := model.Var(c.Model.NumVars())
	for range count {
		if !c.Store.IsFixed(s.unfixed) {
			return Fixpoint
		}
		s.unfixed = (s.unfixed + 1) % count
	}
	return Solved
}

// Culprit returns the constraint that failed. It reports false if the solver has not failed, or if a
// decision or a declaration left a variable without values.
func (s *Solver) Culprit() (model.ConstraintID, bool) {
	return s.core.Culprit, s.core.HasFailed() && s.core.Culprit != core.NoCulprit
}

// Overflow returns a *model.Error that names the constraint or variable, if the solver has failed only because an
// unbounded variable needed more than 64 bits. Failures then no longer prove that there is no solution.
func (s *Solver) Overflow() error {
	overflow, m := s.core.Overflow, s.core.Model
	id := overflow.Constraint
	switch {
	case !overflow.Happened:
		return nil
	case id == core.NoCulprit:
		return &model.Error{Message: m.VarName(overflow.Var) + " could take values beyond 64 bits; give it bounds"}
	}
	return m.Fault(m.Origin(id).Position, "constraint "+m.ConstraintName(id)+" ("+m.Describe(id)+
		") needs a value beyond 64 bits; give its variables bounds")
}

// Propagate runs propagators to the fixpoint, a failure, or the end of the context.
func (s *Solver) Propagate(ctx context.Context) State { return s.Advance(ctx, math.MaxInt64) }

// Advance is Propagate, but runs no more than that many propagators.
func (s *Solver) Advance(ctx context.Context, runs int64) State {
	defer s.stopWith(ctx)()
	s.core.Run(runs)
	return s.State()
}

// stopWith makes the end of the context pause the loop, until the returned function is called.
func (s *Solver) stopWith(ctx context.Context) func() {
	s.core.Stop.Store(ctx.Err() != nil)
	if ctx.Done() == nil {
		return func() {}
	}
	stopped := make(chan struct{})
	cancel := context.AfterFunc(ctx, func() {
		s.core.Stop.Store(true)
		close(stopped)
	})
	return func() {
		if !cancel() {
			<-stopped
		}
		s.core.Stop.Store(false)
	}
}

// Save returns a function that brings back the present state exactly: domains, queues, tree and run count.
// It works any number of times, until the solver is taken back to a state that was saved earlier.
// A Search cannot go on after it.
func (s *Solver) Save() (restore func()) { return s.core.Save() }
