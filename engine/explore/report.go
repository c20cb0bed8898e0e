package explore

import (
	"fdtui/engine"
	"fdtui/model"
)

// Report tells what the last action did on its way forward. A jump, an undo or a search leaves it empty.
type Report struct {
	Decisions  []Decided
	Run        *engine.Run // the last run, if it was made as a single step
	Runs       int64
	Splits     []engine.Split // the last few
	SplitCount int
	// Since is the tree before the action.
	Since engine.TreeMark

	changes map[model.Var]Loss
	before  *engine.Domains
	causes  []model.ConstraintID
}

// Decided is a decision and what it did.
type Decided struct {
	engine.Decision
	engine.Effect
}

// Loss is how a variable lost values in the last action.
type Loss struct {
	Before     model.Set
	ByDecision bool
	By         model.ConstraintID // the last constraint to prune it, unless ByDecision
}

// mostSplits is how many splits a Report holds.
const mostSplits = 8

// Last returns the report of the last action.
func (e *Exploration) Last() *Report { return &e.last }

// Loss returns how v lost values, or false if it lost none.
func (r *Report) Loss(v model.Var) (Loss, bool) {
	if r.before != nil && r.causes[v] >= 0 {
		return Loss{Before: r.before.Of(v), By: r.causes[v]}, true
	}
	loss, ok := r.changes[v]
	return loss, ok
}

// act begins an action, and returns what ends it.
func (e *Exploration) act() func() {
	e.last = Report{}
	e.resetProgress()
	return func() {
		e.settle()
		e.solver.ObserveSplits(nil)
		e.noteOutcome()
	}
}

func (e *Exploration) resetProgress() {
	e.progress.runs.Store(0)
	e.progress.nodes.Store(0)
}

// watch starts the report afresh, from the present state.
func (e *Exploration) watch() {
	r := &e.last
	*r = Report{Since: e.solver.MarkTree(), changes: map[model.Var]Loss{}}
	e.solver.ObserveSplits(func(split engine.Split) {
		r.Splits = append(r.Splits[max(0, len(r.Splits)-mostSplits+1):], split)
		r.SplitCount++
	})
}

func (r *Report) noteDecision(decision engine.Decision, effect engine.Effect) {
	r.Decisions = append(r.Decisions, Decided{decision, effect})
	for _, change := range effect.Changes {
		r.changes[change.Var] = Loss{Before: change.Before, ByDecision: true}
	}
}

func (r *Report) noteRun(run engine.Run) {
	r.Run = &run
	r.Runs++
	for _, change := range run.Changes {
		r.changes[change.Var] = Loss{Before: change.Before, By: run.Constraint}
	}
}

// followCauses notes which constraint last pruned each variable, until the returned function is called.
func (r *Report) followCauses(s *engine.Solver) func() {
	m, before := s.Model(), s.Domains()
	sizes := make([]uint64, m.NumVars())
	r.before, r.causes = &before, make([]model.ConstraintID, m.NumVars())
	for v := range sizes {
		sizes[v], r.causes[v] = s.Size(model.Var(v)), -1
	}
	s.Observe(func(run engine.Sighting) {
		if !run.Pruned {
			return
		}
		for v := range m.Constraint(run.Constraint).Operands() {
			if size := s.Size(v); size != sizes[v] {
				sizes[v], r.causes[v] = size, run.Constraint
			}
		}
	})
	return func() { s.Observe(nil) }
}
