// Package portfolio solves with several searches, the subsolvers, that share solutions, bounds and nogoods.
//
// It opens with the main search alone, which settles most small models before anything else is built. Then the others
// join, and the time is sliced among them by counted work, so one thread is deterministic.
//
// # The contract
//
// A subsolver reads the problem, which never changes, and talks only to the [exchange]. It knows no other subsolver.
// To add one, write a file that implements [subsolver], and a line in [subsolvers].
//
// Any of them may find the first solution of a satisfaction problem. From then on only the main search runs, and lists
// the rest; see listing.go.
//
// A stop pauses every subsolver where it is. A solution that was found before it is still shown.
package portfolio

import (
	"math"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/creep"
	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/learn"
	"fdtui/engine/internal/search"
)

// Use says when to use a method.
type Use uint8

// The choices.
const (
	WherePaying Use = iota
	Never
	Always
)

// Options say how to solve.
type Options struct {
	search.Options
	Learning, Relaxing Use
	Threads            int
	Scheduler          string
	// IgnoresParts is for a caller that searches by parts itself.
	IgnoresParts bool
	// OnNogood, if set, is told of each nogood of the search that a watcher follows.
	OnNogood func(*learn.Analysis)
}

// Portfolio is one search of a solver, whose store shows each solution.
type Portfolio struct {
	problem
	solver *core.Core
	cycles creep.Detector
	// failedAtRoot is set if propagation alone refuted the model.
	failedAtRoot bool

	shared      shared
	main        *mainSearch // nil until the root has propagated
	slicer      slicer      // empty during the opening
	runsCounted int64
}

// New starts a search at the solver's present state.
func New(c *core.Core, options Options) *Portfolio {
	options.RefutesCycles = true
	p := &Portfolio{solver: c, cycles: creep.Detector{IsPatient: true}}
	p.problem = problem{options: options, plan: options.Plan(c.Model), pace: usualPace, stop: c.Stop}
	p.shared.plan = p.plan
	return p
}

// Advance searches on until the next solution, or for about as long as that many propagator runs take.
func (p *Portfolio) Advance(budget int64) search.Result {
	if p.main == nil && !p.propagateRoot(budget) {
		if p.failedAtRoot {
			return search.Exhausted
		}
		return search.Paused
	}
	for budget > 0 && !p.shared.hasNews.Load() && !p.stop.Load() {
		budget -= p.work(budget)
	}
	p.countRuns()
	if p.shared.takeSolution() {
		p.main.show(p.shared.solution)
		return search.Solution
	}
	if p.shared.isClosed {
		return search.Exhausted
	}
	return search.Paused
}

func (p *Portfolio) propagateRoot(budget int64) bool {
	if p.failedAtRoot {
		return false
	}
	switch p.cycles.Run(p.solver, budget) {
	case core.Paused:
		return false
	case core.Failed:
		p.failedAtRoot = true
		if p.options.Watcher != nil {
			p.options.Watcher.Fail()
		}
		return false
	}
	if p.optimises() {
		p.shared.now.bound = p.betterEnd(p.solver.Store.Bounds(p.plan.Objective))
	}
	p.main = newMainSearch(p.problem, &p.shared, p.solver)
	return true
}

func (p *Portfolio) work(budget int64) int64 {
	if p.main.isOpening && p.main.isOpeningOver() {
		p.main.endOpening()
		p.recruit()
	}
	switch {
	case p.main.isOpening:
		return runSlice(p.main, min(budget, p.pace.slice/8))
	case p.isListing():
		p.main.followFirstSolution()
		return runSlice(p.main, min(budget, p.pace.slice))
	case p.options.Threads > 1:
		return p.slicer.runInParallel(budget)
	}
	return p.slicer.runNext(min(budget, p.pace.slice), true)
}

func (p *Portfolio) isListing() bool { return !p.optimises() && p.shared.now.solutions > 0 }

// recruit adds the subsolvers that suit the problem. Each builds its own solver at its first slice.
func (p *Portfolio) recruit() {
	p.slicer.problem, p.slicer.shared = &p.problem, &p.shared
	p.slicer.add(p.main)
	if p.isListing() {
		return
	}
	p.simplified = p.main.simplify()
	p.cost, p.penalties = p.main.cost, p.main.penalties
	for _, create := range subsolvers {
		for _, s := range create(p.problem, &p.shared) {
			p.slicer.add(s)
		}
	}
}

func (p *Portfolio) total() (total effort) {
	if len(p.slicer.slots) == 0 {
		return p.main.effort()
	}
	for _, s := range p.slicer.slots {
		total.add(s.effort())
	}
	return total
}

func (p *Portfolio) countRuns() {
	if !p.main.isOpening {
		runs := p.total().runs
		p.solver.RunsElsewhere += runs - p.runsCounted
		p.runsCounted = runs
	}
}

// Tally adds up what all searches have done.
func (p *Portfolio) Tally() search.Counts {
	switch {
	case p.failedAtRoot:
		return search.Counts{Nodes: 1, Failures: 1}
	case p.main == nil:
		return search.Counts{Nodes: 1}
	}
	return p.total().Counts
}

// Bound returns a value that no solution's objective can beat, or false if none is known yet.
func (p *Portfolio) Bound() (int64, bool) {
	bound := p.shared.now.bound
	if p.shared.isClosed && p.shared.now.solutions > 0 && !p.solver.Overflow.Happened {
		bound = p.shared.now.objective
	}
	return bound, p.main != nil && p.optimises() && max(bound, -bound) < domain.Infinity
}

// unlimited is a budget that never runs out.
const unlimited = math.MaxInt64
