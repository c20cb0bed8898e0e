// Package core joins domains, propagators and a scheduler, and holds the one propagation loop.
//
// Stepping by hand and solving at full speed both call Run. Observers wrap the propagators, so the loop
// has no hook, and an engine that nobody observes pays nothing. Where the store keeps a log, the clauses take in
// its changes before each run.
package core

import (
	"fmt"
	"sync/atomic"

	"fdtui/engine/internal/clause"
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

// NoCulprit is the culprit of a failure that no propagator found: a clause, or an empty domain, declared or decided.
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
	// Clauses and Guards are nil unless the store keeps a log.
	Clauses *clause.Base
	Guards  []model.Var

	// Stop may be set from any goroutine, and shared by several solvers. Run then pauses after the propagator that is running.
	Stop *atomic.Bool
	Runs int64
	// RunsElsewhere counts those that other solvers have made for a search of this one.
	RunsElsewhere int64
	// Culprit is the propagator that failed last.
	Culprit model.ConstraintID
	// Overflow is the first failure for want of wider integers. From then on, failures prove nothing.
	Overflow Overflow

	failed bool
}

// New returns a solver with every propagator queued, except those that are off.
func New(m *model.Model, scheduler string, off []model.ConstraintID) (*Core, error) {
	c := empty(m)
	c.Propagators = propagator.Post(m, c.Store, propagator.Options{})
	for _, id := range off {
		if id < 0 || int(id) >= m.NumConstraints() {
			return nil, fmt.Errorf("the model has no constraint %d to switch off", id)
		}
		if !c.Store.IsRetired(id) {
			c.Store.Retire(id)
		}
	}
	return c, c.start(scheduler)
}

// NewLogging returns a solver whose store keeps a log, and whose logical constraints are clauses. Guards is nil, or
// holds for each constraint a boolean that switches it on, or domain.NoVar.
func NewLogging(m *model.Model, scheduler string, guards []model.Var) (*Core, error) {
	c := empty(m)
	c.Store.StartLog()
	c.Clauses, c.Guards = clause.NewBase(c.Store, m.NumVars()), guards
	if !c.failed {
		c.Clauses.Adopt(m, guards)
	}
	c.Propagators = propagator.Post(m, c.Store, propagator.Options{Guards: guards, DefersFrom: defersFrom})
	c.failed = c.failed || !c.Clauses.Start()
	return c, c.start(scheduler)
}

// defersFrom is the number of variables from which a constraint waits for the shorter ones, under a log. Their
// reasons are shorter too.
const defersFrom = 8

func empty(m *model.Model) *Core {
	store, consistent := domain.New(m)
	return &Core{Model: m, Store: store, Stop: new(atomic.Bool), Culprit: NoCulprit, failed: !consistent}
}

func (c *Core) start(scheduler string) error {
	var known bool
	c.Scheduler, known = schedule.New(scheduler, c.Model, c.Store)
	if !known {
		return fmt.Errorf("unknown scheduler %q", scheduler)
	}
	for id := range model.ConstraintID(c.Model.NumConstraints()) {
		c.Store.Wake(id)
	}
	return nil
}

// Run runs woken propagators, at most budget of them, until none is left or Stop is set.
func (c *Core) Run(budget int64) Outcome { return c.isolv(budget, c.Stop) }

// RunUnstoppable is Run for work that a stop must not cut short, such as the check of a solution.
func (c *Core) RunUnstoppable(budget int64) Outcome { return c.isolv(budget, new(atomic.Bool)) }

// isolv is the paper's loop.
func (c *Core) isolv(budget int64, stop *atomic.Bool) Outcome {
	if c.failed {
		return Failed
	}
	store := c.Store
	for ; budget > 0 && !stop.Load(); budget-- {
		if store.HasUnread() && !c.Clauses.Propagate() {
			c.FailByClause()
			return Failed
		}
		p, ok := c.Scheduler.Next()
		if !ok {
			if p, ok = store.TakeLowPriority(); !ok {
				return Fixpoint
			}
		}
		c.Runs++
		store.Cause = domain.Cause(p)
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

// FailByClause makes the solver fail, after its clauses have.
func (c *Core) FailByClause() {
	c.failed, c.Culprit = true, NoCulprit
	c.noteOverflow(NoCulprit, c.Clauses.Overflowed)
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
type Relation = domain.Relation

// The relations.
const (
	Equal    = domain.Equal
	NotEqual = domain.NotEqual
	AtMost   = domain.AtMost
	AtLeast  = domain.AtLeast
)

// Decision narrows one variable.
type Decision = domain.Atom

// Decide applies a decision and wakes whom it concerns. One that leaves no value makes the solver fail.
func (c *Core) Decide(d Decision) {
	c.Store.Cause = domain.ByDecision
	if !c.failed && !c.Store.Impose(d) {
		c.noteOverflow(NoCulprit, d.Var)
		c.failed, c.Culprit = true, NoCulprit
	}
}

// Refute makes the solver fail, for a reason that was found outside the loop.
func (c *Core) Refute(culprit model.ConstraintID) { c.failed, c.Culprit = true, culprit }

// Work measures the effort so far, in units of about one short propagator run. It needs no clock.
func (c *Core) Work() int64 { return c.Runs + c.Store.Work }

// Stride bounds a number of runs by how many take some milliseconds. That matters where sums have many thousands of terms.
func (c *Core) Stride(runs int64) int64 {
	const leastRuns, mostWork = 4, 400_000
	return min(runs, leastRuns+mostWork*(c.Runs+1)/(c.Work()+1))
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
	runs, elsewhere, failed, culprit, overflow := c.Runs, c.RunsElsewhere, c.failed, c.Culprit, c.Overflow
	return func() {
		c.Undo(mark)
		restoreAgenda()
		restoreScheduler()
		c.Runs, c.RunsElsewhere, c.failed, c.Culprit, c.Overflow = runs, elsewhere, failed, culprit, overflow
	}
}
