// Package core joins domains, propagators and a scheduler, and holds the one propagation loop.
//
// Stepping by hand and solving at full speed both call Run. Observers wrap the propagators, so the loop
// has no hook, and an engine that nobody observes pays nothing.
package core

import (
	"fmt"
	"sync/atomic"

	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/propagator"
	"fdtui/engine/internal/schedule"
	"fdtui/model"
)

// Outcome is why Run returned.
type Outcome uint8

// The outcomes.
const (
	Fixpoint Outcome = iota
	Failed
	Paused // the budget ran out, or Stop was set
)

// NoCulprit is the culprit of a failure that no propagator found: an empty domain, declared or decided.
const NoCulprit model.ConstraintID = -1

// Overflow says what needed a value beyond 64 bits: a constraint, or with NoCulprit a decision on a variable.
type Overflow struct {
	Happened   bool
	Constraint model.ConstraintID
	Var        model.Var
}

// Core is the state of one solver.
type Core struct {
	Model       *model.Model
	Store       *domain.Store
	Scheduler   schedule.Scheduler
	Propagators []propagator.Propagator

	// Stop may be set from any goroutine. Run then pauses after the propagator that is running.
	Stop atomic.Bool
	Runs int64
	// Culprit is the propagator that failed last.
	Culprit model.ConstraintID
	// Overflow is the first failure for want of wider integers. From then on, failures prove nothing.
	Overflow Overflow

	failed bool
}

// New returns a solver with every propagator queued, except those that are off.
func New(m *model.Model, scheduler string, off []model.ConstraintID) (*Core, error) {
	store, consistent := domain.New(m)
	c := &Core{Model: m, Store: store, Culprit: NoCulprit, failed: !consistent}
	c.Propagators = propagator.Post(m, store)
	for _, id := range off {
		if id < 0 || int(id) >= m.NumConstraints() {
			return nil, fmt.Errorf("the model has no constraint %d to switch off", id)
		}
		if !store.IsRetired(id) {
			store.Retire(id)
		}
	}
	var known bool
	if c.Scheduler, known = schedule.New(scheduler, m, store); !known {
		return nil, fmt.Errorf("unknown scheduler %q", scheduler)
	}
	for id := range model.ConstraintID(m.NumConstraints()) {
		store.Wake(id)
	}
	return c, nil
}

// Run is the paper's isolv. It runs woken propagators, at most budget of them, until none is left.
func (c *Core) Run(budget int64) Outcome {
	if c.failed {
		return Failed
	}
	store := c.Store
	for ; budget > 0 && !c.Stop.Load(); budget-- {
		p, ok := c.Scheduler.Next()
		if !ok {
			if p, ok = store.TakeLowPriority(); !ok {
				return Fixpoint
			}
		}
		c.Runs++
		switch c.Propagators[p].Propagate(store) {
		case propagator.Fixpoint:
			store.Rest(p)
		case propagator.Entailed:
			store.Retire(p)
		case propagator.Again:
			store.Requeue(p)
		case propagator.Failed:
			c.fail(p)
			return Failed
		}
	}
	return Paused
}

func (c *Core) fail(p model.ConstraintID) {
	c.Store.Rest(p)
	c.failed, c.Culprit = true, p
	c.noteOverflow(p, 0)
}

func (c *Core) noteOverflow(p model.ConstraintID, x model.Var) {
	overflowed := c.Store.TakeOverflow()
	if overflowed && !c.Overflow.Happened {
		c.Overflow = Overflow{true, p, x}
	}
}

// HasFailed reports whether a domain has emptied since the last Undo.
func (c *Core) HasFailed() bool { return c.failed }

// Relation is how a decision compares a variable with a value.
type Relation uint8

// The relations. Opposite relies on their coming in pairs.
const (
	Equal Relation = iota
	NotEqual
	AtMost
	AtLeast
)

// Decision narrows one variable.
type Decision struct {
	Var      model.Var
	Relation Relation
	Value    int64
}

// Opposite returns the decision that allows exactly the other values.
func (d Decision) Opposite() Decision {
	return Decision{d.Var, d.Relation ^ 1, d.Value + [...]int64{AtMost: 1, AtLeast: -1}[d.Relation]}
}

// Decide applies a decision and wakes whom it concerns. One that leaves no value makes the solver fail.
func (c *Core) Decide(d Decision) {
	if c.failed {
		return
	}
	var consistent bool
	switch d.Relation {
	case Equal:
		consistent = c.Store.Fix(d.Var, d.Value)
	case NotEqual:
		consistent = c.Store.Remove(d.Var, d.Value)
	case AtMost:
		consistent = c.Store.AtMost(d.Var, d.Value)
	case AtLeast:
		consistent = c.Store.AtLeast(d.Var, d.Value)
	}
	if !consistent {
		c.noteOverflow(NoCulprit, d.Var)
		c.failed, c.Culprit = true, NoCulprit
	}
}

// Undo returns to a mark of the store that was taken at a fixpoint.
func (c *Core) Undo(mark domain.Mark) {
	c.Store.Undo(mark)
	c.Scheduler.Reset()
	c.failed = false
}

// Save returns a function that brings back the present state exactly, queues and run count included. It
// works any number of times, until the solver has been taken back to an earlier state.
func (c *Core) Save() func() {
	if !c.failed {
		c.Scheduler.Absorb()
	}
	mark, restoreAgenda, restoreScheduler := c.Store.Mark(), c.Store.Save(), c.Scheduler.Save()
	runs, failed, culprit, overflow := c.Runs, c.failed, c.Culprit, c.Overflow
	return func() {
		c.Undo(mark)
		restoreAgenda()
		restoreScheduler()
		c.Runs, c.failed, c.Culprit, c.Overflow = runs, failed, culprit, overflow
	}
}
