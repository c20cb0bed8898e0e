// Package search explores the solutions of a model depth first, with branch and bound for an objective.
//
// Every choice is binary: a decision, then its opposite. A Search can be paused anywhere, even in the middle
// of a fixpoint, and goes on from there at the next call.
package search

import (
	"math"
	"math/rand/v2"

	"fdtui/engine/internal/core"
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
	// Watcher, if set, is told of every node.
	Watcher Watcher
}

// Watcher follows the search tree as it is explored.
type Watcher interface {
	// Branch enters a child of the latest node at depth, where the node that the search began at has depth 0.
	// The bound, if not nil, applies with the decision; mostly it asks for a better objective.
	Branch(depth int, decision core.Decision, bound *core.Decision)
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

// Search is one depth-first search from the state that its solver was in.
type Search struct {
	Nodes, Failures, Solutions, Restarts int64

	core    *core.Core
	options Options
	plan    model.Plan
	brancher
	eliminator eliminator
	choices    []choice
	depth      int
	bound      *core.Decision
	best       core.Decision
	// leaving is set at a solution or a failure, from which the next step is back.
	leaving bool
	done    bool
	restart restarts
}

type choice struct {
	mark     domain.Mark
	opposite core.Decision
	depth    int32
	// completes is set where all that a solution shows is fixed, so that one way to finish is enough.
	completes bool
}

// New starts a search at the solver's present state.
func New(c *core.Core, options Options) *Search {
	s := &Search{core: c, options: options, plan: c.Model.Plan(), Nodes: 1}
	if options.AnySolution {
		s.plan.Goal = model.Satisfy
	}
	s.brancher = newBrancher(c, s.plan, options, rand.New(rand.NewPCG(options.Seed, 0)))
	s.eliminator = eliminator{model: c.Model, store: c.Store}
	return s
}

// Optimises reports whether each solution has to be better than the last.
func (s *Search) Optimises() bool { return s.plan.Goal != model.Satisfy }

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
		switch c.Run(end - c.Runs) {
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

// branch takes the first alternative of a new choice, or reports false if every variable is fixed.
func (s *Search) branch() bool {
	decision, completes, ok := s.choose()
	if !ok {
		return false
	}
	if s.boundByElimination(decision.Var) {
		return true
	}
	mark := s.core.Store.Mark()
	if s.options.Free && len(s.choices) == 0 {
		s.restart.root, s.restart.depth = mark, s.depth
	}
	s.choices = append(s.choices, choice{mark, decision.Opposite(), int32(s.depth), completes})
	s.enter(decision, nil)
	return true
}

func (s *Search) backtrack() bool {
	if len(s.choices) == 0 {
		return false
	}
	s.leaving = false
	if s.restartIfDue() {
		return true
	}
	last := s.choices[len(s.choices)-1]
	s.choices, s.depth = s.choices[:len(s.choices)-1], int(last.depth)
	s.core.Undo(last.mark)
	s.enter(last.opposite, s.bound)
	return true
}

func (s *Search) enter(decision core.Decision, bound *core.Decision) {
	if s.options.Watcher != nil {
		s.options.Watcher.Branch(s.depth, decision, bound)
	}
	s.Nodes++
	s.depth++
	s.core.Decide(decision)
	if bound != nil {
		s.core.Decide(*bound)
	}
}

func (s *Search) noteFailure() {
	s.Failures++
	s.leaving = true
	s.addWeight(s.core.Culprit, s.Failures)
	if s.options.Watcher != nil {
		s.options.Watcher.Fail()
	}
}

func (s *Search) noteSolution() {
	s.Solutions++
	s.leaving = true
	for len(s.choices) > 0 && s.choices[len(s.choices)-1].completes {
		s.choices = s.choices[:len(s.choices)-1]
	}
	if s.plan.Goal == model.Satisfy {
		return
	}
	s.best = core.Decision{Var: s.plan.Objective, Relation: core.AtLeast, Value: s.core.Store.Min(s.plan.Objective)}
	if s.plan.Goal == model.Maximize {
		s.best.Relation = core.AtMost
	}
	s.best, s.bound = s.best.Opposite(), &s.best
	s.savePhases()
}
