package workspace

import (
	"slices"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/confirm"
)

// followedSearch is what it takes to check the verdict of a search, which may run over several actions.
type followedSearch struct {
	number    int
	decisions []engine.Decision // where it began
	found     *confirm.Solutions
	best      int64
	verdict   engine.Verdict // until its check has been started
}

// follow notes a search's report, and the solution that the solver holds, if any. The search has gone on from a node
// with the given decisions.
func (w *Workspace) follow(report explore.Found, from []engine.Decision, solver *engine.Solver) {
	if w.under == nil {
		return
	}
	m, search := w.Problem.Model, &w.followed
	if search.found == nil || search.number != report.Search {
		*search = followedSearch{number: report.Search, decisions: from, found: confirm.NewSolutions(m)}
	}
	search.verdict = report.Verdict
	switch {
	case solver.State() != engine.Solved:
	case m.Plan().Goal == model.Satisfy:
		search.found.Add(solver.Value)
	default:
		search.best = solver.Value(m.Plan().Objective)
	}
}

// confirmSearch starts to check the verdict of the search that has been followed.
func (w *Workspace) confirmSearch() {
	search := w.followed
	w.followed.verdict = engine.Unknown
	switch verdict := search.verdict; {
	case w.under == nil:
	case verdict == engine.Optimal:
		better := confirm.Better(w.Problem.Model.Plan(), search.best)
		w.confirmVerdict("the optimum", noSolution(append(slices.Clone(search.decisions), better), nil))
	case verdict == engine.AllFound:
		w.confirmVerdict("that there are no more", noSolution(search.decisions, search.found))
	case verdict == engine.Unsatisfiable:
		w.confirmVerdict("that there is none", noSolution(search.decisions, nil))
	}
}
