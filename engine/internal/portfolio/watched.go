package portfolio

import (
	"slices"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/learn"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// show puts a solution into the caller's solver, whose own propagators thereby check it. No stop interrupts that.
func (m *mainSearch) show(solution []int64) {
	var finder searcher
	if slices.Equal(m.found, solution) {
		finder = m.finder
	}
	// It may have been found there, but the rest of that slice can have used the solver for something else.
	if finder != nil && finder.Core() == m.solver && m.isShowing(solution) {
		return
	}
	m.clearSolver()
	if m.options.Watcher != nil {
		m.tellWayTo(finder, solution)
	}
	for x := range model.Var(m.solver.Model.NumVars()) {
		m.solver.Decide(core.Decision{Var: x, Value: solution[x]})
	}
	if m.solver.RunUnstoppable(unlimited) != core.Fixpoint {
		panic("a search returned something that is no solution")
	}
}

func (m *mainSearch) isShowing(solution []int64) bool {
	for x, bounds := range m.solver.Store.AllBounds() {
		if bounds.Min != solution[x] || bounds.Max != solution[x] {
			return false
		}
	}
	return true
}

// watch has the watcher follow one searcher, or none. That one then tells the whole way to where it is.
func (m *mainSearch) watch(s searcher) {
	if m.options.Watcher == nil || s == m.watched {
		return
	}
	m.watched = s
	m.dfs.Watch(nil)
	if m.learner != nil {
		m.learner.Watch(nil)
	}
	switch s {
	case nil:
	case m.dfs.Search:
		m.dfs.Watch(m.options.Watcher)
		m.dfs.park()
	default:
		m.learner.Watch(m.options.Watcher)
	}
}

// tellWayTo tells the watcher of decisions that lead to a solution by propagation alone: from the node that it is at if
// it has followed the finder, and otherwise from the root.
func (m *mainSearch) tellWayTo(finder searcher, solution []int64) {
	var told []core.Decision
	var depth int
	switch {
	case finder == nil || finder != m.watched:
		m.watch(nil)
	case finder == m.dfs.Search:
		told, depth = m.dfs.Told()
	default:
		told, depth = m.learner.Told()
	}
	brancher := search.NewBrancher(m.solver, search.Options{DomainsOnly: true})
	for _, decision := range told {
		m.solver.Decide(decision)
	}
	for ; m.solver.RunUnstoppable(unlimited) == core.Fixpoint; depth++ {
		next, _, ok := brancher.Choose()
		if !ok {
			break
		}
		decision := core.Decision{Var: next.Var, Value: solution[next.Var]}
		m.options.Watcher.Branch(depth, []core.Decision{decision})
		m.solver.Decide(decision)
	}
}

// Cause says what is behind the node or the failure that the watcher is being told of.
func (p *Portfolio) Cause() learn.Cause {
	cause, c := learn.Cause{Culprit: core.NoCulprit}, p.solver
	if p.main != nil && p.main.watched != nil {
		c = p.main.watched.Core()
	}
	switch {
	case p.main != nil && p.main.learner != nil && c == p.main.learner.Core():
		cause = p.main.learner.Cause()
	case c.HasFailed():
		cause.Culprit = c.Culprit
	}
	if c != p.solver && cause.Culprit != core.NoCulprit {
		cause.Culprit = p.Origin(cause.Culprit)
	}
	return cause
}

// Origin returns the constraint of the solver's own model behind one that a derivation names.
func (p *Portfolio) Origin(id model.ConstraintID) model.ConstraintID {
	return p.main.simplified.Origin(id)
}

// Nogoods lists those that the watched search keeps, with the constraints of the solver's own model.
func (p *Portfolio) Nogoods() []learn.Nogood {
	if p.main == nil || p.main.learner == nil {
		return nil
	}
	nogoods := p.main.learner.Kept()
	for i, nogood := range nogoods {
		nogoods[i].Constraints = nil
		for _, id := range nogood.Constraints {
			nogoods[i].Constraints = append(nogoods[i].Constraints, p.Origin(id))
		}
	}
	return nogoods
}
