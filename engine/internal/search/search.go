// Package search explores the solutions of a model depth first, with branch and bound for an objective.
//
// Every choice is binary: a decision, then its opposite. A Search can be paused anywhere, even in the middle
// of a fixpoint, and goes on from there at the next call.
package search

import (
	"math"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/creep"
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// Options say how to search.
type Options struct {
	Free bool // ignore the model's annotations, and restart now and then
	Seed uint64
	// DomainsOnly keeps the solver's own rule from learning from failures, whose culprits differ from one
	// scheduler to another.
	DomainsOnly bool
	// AnySolution ignores the objective.
	AnySolution bool
	// Probing leaves it to the caller to ask for a better objective after a solution.
	Probing bool
	// RefutesCycles cuts short a fixpoint whose bounds creep round a cycle.
	RefutesCycles bool
	// WarmStart, if not nil, replaces the model's.
	WarmStart []model.Assignment
	// Watcher, if set, is told of every node.
	Watcher Watcher
}

// Plan returns the plan of a model as these options see it.
func (o Options) Plan(m *model.Model) model.Plan {
	plan := m.Plan()
	if o.AnySolution {
		plan.Goal = model.Satisfy
	}
	if o.WarmStart != nil {
		plan.WarmStart = o.WarmStart
	}
	return plan
}

// Watcher follows the search tree as it is explored.
type Watcher interface {
	// Branch enters a child of the latest node at depth, where the node that the search began at has depth 0.
	// Any decisions after the first apply with it; mostly they ask for a better objective. The slice is reused.
	Branch(depth int, decisions []core.Decision)
	// Fail says that the node entered last has failed.
	Fail()
}

// Result is why Next returned.
type Result uint8

// The results.
const (
	Solution  Result = iota // the store holds one
	Exhausted               // there is none, or none better, left
	Paused
)

// Counts is what a search has done.
type Counts struct{ Nodes, Failures, Solutions, Restarts, Nogoods, PeakDepth int64 }

// Add adds the counts of another search.
func (c *Counts) Add(other Counts) {
	c.Nodes, c.Failures, c.Solutions = c.Nodes+other.Nodes, c.Failures+other.Failures, c.Solutions+other.Solutions
	c.Restarts, c.Nogoods, c.PeakDepth = c.Restarts+other.Restarts, c.Nogoods+other.Nogoods, max(c.PeakDepth, other.PeakDepth)
}

// Search is one depth-first search from the state that its solver was in.
type Search struct {
	Counts

	core    *core.Core
	options Options
	plan    model.Plan
	*Brancher
	creep   creep.Detector
	restart restarts

	base    domain.Mark
	path    []core.Decision
	choices []choice
	pending Path // steps to take before choosing any
	depth   int
	bound   *core.Decision
	best    core.Decision
	watched [2]core.Decision
	// leaving is set at a solution or a failure, from which the next step is back.
	leaving bool
	done    bool
	// enumerates is set once the path stands for solutions that must not recur, so that it may not restart.
	enumerates bool

	unsquashable               int
	sampleWork, sampleFailures int64
	sampled                    Subtree
	solvedAt                   int64 // the work done when the last solution was found
}

// choice is a decision of the path whose opposite is still to be searched.
type choice struct {
	mark           domain.Mark
	place, depth   int32
	completes      bool
	work, failures int64 // before it
}

// New starts a search at the solver's present state.
func New(c *core.Core, options Options) *Search {
	s := &Search{core: c, options: options, plan: options.Plan(c.Model), base: c.Store.Mark(), solvedAt: -1}
	s.Nodes, s.Brancher = 1, NewBrancher(c, options)
	s.restart.policy = s.plan.Restart
	if options.Free {
		s.restart.policy = FreeRestarts()
	}
	return s
}

// Core returns the solver that is being searched.
func (s *Search) Core() *core.Core { return s.core }

// Tally returns the counts so far.
func (s *Search) Tally() Counts { return s.Counts }

// Watch replaces the watcher. It may be nil.
func (s *Search) Watch(watcher Watcher) { s.options.Watcher = watcher }

// Optimises reports whether each solution has to be better than the last.
func (s *Search) Optimises() bool { return s.plan.Goal != model.Satisfy }

// Require imposes a bound on the objective from the next failure on, unless it has a tighter one.
func (s *Search) Require(bound core.Decision) {
	if s.bound == nil || bound.Implies(s.best) {
		s.best, s.bound = bound, &s.best
	}
}

// Better returns the bound that asks for a better objective than a value.
func Better(plan model.Plan, value int64) core.Decision {
	if plan.Goal == model.Maximize {
		return core.Decision{Var: plan.Objective, Relation: core.AtLeast, Value: value + 1}
	}
	return core.Decision{Var: plan.Objective, Relation: core.AtMost, Value: value - 1}
}

// Next searches on until the next solution. With an objective, each is better than the last.
func (s *Search) Next() Result { return s.Advance(math.MaxInt64) }

// Advance is Next, but pauses once that many more propagators have run.
func (s *Search) Advance(budget int64) Result {
	c := s.core
	for end := c.Runs + min(budget, math.MaxInt64-c.Runs); ; {
		if s.done || s.leaving && !s.backtrack() {
			s.done = true
			return Exhausted
		}
		switch s.propagate(end - c.Runs) {
		case core.Paused:
			return Paused
		case core.Failed:
			s.noteFailure()
		case core.Fixpoint:
			if !s.branch() {
				s.noteSolution()
				return Solution
			}
		}
	}
}

func (s *Search) propagate(budget int64) core.Outcome {
	if s.options.RefutesCycles {
		return s.creep.Run(s.core, budget)
	}
	return s.core.Run(budget)
}

// branch takes the first alternative of a new choice, or reports false if every variable is fixed.
func (s *Search) branch() bool {
	if len(s.pending) > 0 {
		s.take(s.pending[0])
		s.pending = s.pending[1:]
		return true
	}
	decision, completes, ok := s.Choose()
	if ok && !s.boundByElimination(decision.Var) {
		s.squash()
		s.take(Step{decision, true, completes})
	}
	return ok
}

func (s *Search) take(step Step) {
	if step.Open {
		mark := s.core.Store.Mark()
		if len(s.choices) == 0 {
			s.restart.root, s.restart.depth = mark, s.depth
		}
		// Below a choice that completes a solution, every choice does.
		completes := step.Completes || len(s.choices) > 0 && s.choices[len(s.choices)-1].completes
		opened := choice{mark, int32(len(s.path)), int32(s.depth), completes, s.core.Work(), s.Failures}
		s.choices = append(s.choices, opened)
		s.PeakDepth = max(s.PeakDepth, int64(len(s.choices)))
	}
	s.enter(step.Decision, nil)
}

func (s *Search) backtrack() bool {
	if len(s.choices) == 0 {
		return false
	}
	s.leaving = false
	if s.restartIfDue() {
		return true
	}
	last := &s.choices[len(s.choices)-1]
	if s.sampleWork > 0 {
		s.sample(*last)
	}
	opposite := s.path[last.place].Opposite()
	s.choices, s.path, s.depth = s.choices[:len(s.choices)-1], s.path[:last.place], int(last.depth)
	s.core.Undo(last.mark)
	s.enter(opposite, s.bound)
	return true
}

func (s *Search) enter(decision core.Decision, bound *core.Decision) {
	if s.options.Watcher != nil {
		decisions := append(s.watched[:0], decision)
		if bound != nil {
			decisions = append(decisions, *bound)
		}
		s.options.Watcher.Branch(s.depth, decisions)
	}
	s.Nodes++
	s.depth++
	s.path = append(s.path, decision)
	s.core.Decide(decision)
	if bound != nil {
		s.core.Decide(*bound)
	}
}

func (s *Search) noteFailure() {
	s.Failures++
	s.leaving, s.pending = true, nil
	s.AddWeight(s.core.Culprit, s.Failures)
	if s.options.Watcher != nil {
		s.options.Watcher.Fail()
	}
}

func (s *Search) noteSolution() {
	s.Solutions++
	s.leaving, s.solvedAt, s.enumerates = true, s.core.Work(), !s.Optimises()
	for len(s.choices) > 0 && s.choices[len(s.choices)-1].completes {
		s.choices = s.choices[:len(s.choices)-1]
	}
	if !s.Optimises() || s.options.Probing {
		return
	}
	s.Require(Better(s.plan, s.core.Store.Min(s.plan.Objective)))
	if s.options.Free {
		s.SavePhases(s.core.Store.AppendValues(nil))
	}
}
