package workspace

import (
	"fdtui/engine"
	"fdtui/engine/ask"
	"fdtui/engine/explore"
)

// followedSearch is what it takes to check the verdict of a search, which may run over several actions.
type followedSearch struct {
	number    int
	decisions []engine.Decision // where it began
	found     *ask.Found
	verdict   engine.Verdict // until its check has been started
}

// follow notes a search's report, and the solution that the solver holds, if any. The search has gone on from a node
// with the given decisions.
func (w *Workspace) follow(report explore.Found, from []engine.Decision, solver *engine.Solver) {
	if w.under == nil {
		return
	}
	search := &w.followed
	if search.found == nil || search.number != report.Search {
		*search = followedSearch{number: report.Search, decisions: from, found: &ask.Found{}}
	}
	search.verdict = report.Verdict
	if solver.State() == engine.Solved {
		search.found.Add(w.Problem.Model, solver.Value)
	}
}

// confirmSearch starts to check the verdict of the search that has been followed.
func (w *Workspace) confirmSearch() {
	search := w.followed
	w.followed.verdict = engine.Unknown
	if w.under == nil || search.verdict == engine.Unknown || search.verdict == engine.Satisfiable {
		return
	}
	w.ofVerdict.withdraw()
	w.verdictAt = w.Exploration.Node()
	w.confirmNoMore(&w.ofVerdict, search.decisions, search.found)
}
