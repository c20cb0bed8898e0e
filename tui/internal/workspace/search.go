package workspace

import (
	"context"
	"time"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/values"
)

// Wish is what a search is asked for.
type Wish uint8

// The wishes.
const (
	noWish Wish = iota
	NextSolution
	BestSolution
)

// running is a search in the background. The exploration stays where it was until the search ends.
type running struct {
	search *explore.Search
	// spent is how long it had run before it went on at since.
	spent time.Duration
	since time.Time
	// isAfterEdit is set if nobody pressed a key for it.
	isAfterEdit bool
	// then, if set, is called once it has run to its end.
	then func()
}

// Search goes on to the next solution, or to the best.
func (w *Workspace) Search(wish Wish) { w.startSearch(wish, explore.SearchRequest{}, &running{}) }

// SearchFrom is Search from another node.
func (w *Workspace) SearchFrom(node *explore.Node, wish Wish) {
	if node == w.Exploration.Node() {
		w.StopSearch(func() { w.Search(wish) })
		return
	}
	w.actThen("replaying", func(ctx context.Context) (string, error) {
		w.Exploration.Jump(ctx, node)
		return "", nil
	}, func() { w.Search(wish) })
}

// WithOptimum calls then once the best solution under the decisions made by hand is known, or that there is none.
func (w *Workspace) WithOptimum(then func()) {
	if _, known := w.Optimum(); known {
		then()
		return
	}
	w.startSearch(BestSolution, explore.SearchRequest{SkipsSearch: true}, &running{then: then})
}

// SolveAgain repeats the last search on a model that has changed, if a solution was the last thing asked for.
// Otherwise it tells where the change has left the solver.
func (w *Workspace) SolveAgain() {
	if w.wish == noWish {
		w.LogProgress()
		return
	}
	w.startSearch(w.wish, explore.SearchRequest{JoinsLastAction: true}, &running{isAfterEdit: true})
}

func (w *Workspace) startSearch(wish Wish, request explore.SearchRequest, run *running) {
	w.dropSearch()
	m, x, series := w.Model(), w.Exploration, w.series
	request.ToTheEnd = wish == BestSolution && m.Plan().Goal != model.Satisfy
	request.WarmStart = w.warmStart(run.isAfterEdit)
	run.search, run.since = x.StartSearch(request), time.Now()
	run.spent = run.search.Found().Time
	from := decisionsAt(run.search.Found().Origin)
	x.OnSolution = func(found explore.Found, solver *engine.Solver) {
		series.Add(m, found, solver)
		w.follow(found, from, solver)
	}
	w.running, w.wish, w.paged = run, wish, nil
	if !run.isAfterEdit {
		w.Log.Begin()
	}
	solved := w.lastSolved
	w.Start(Job{
		Label: "searching", Lane: Searching, Progress: x.Progress,
		Work: func(ctx context.Context, _ func(string)) error {
			series.CompareWith(solved.in(m))
			return run.search.Run(ctx)
		},
		Done: func(stopped bool) {
			if !stopped {
				w.arrive(run, func() { w.afterSearch(run) })
			}
		},
		Failed: func(err error) { w.arrive(run, func() { w.Fail(err) }) },
	})
}

// warmStart starts from the solution before an edit, or else from the best that any view has found, unless that has been
// proved. Whoever presses a key for a search by a strategy of their own wants to see that strategy alone.
func (w *Workspace) warmStart(isAfterEdit bool) func() []model.Assignment {
	m, history, solved := w.Model(), w.series.History(), w.lastSolved
	switch {
	case isAfterEdit:
		return func() []model.Assignment { return solved.in(m).Assignments() }
	case m.Plan().Goal == model.Satisfy || w.Exploration.Strategy() != "":
		return nil
	}
	best := history.Latest()
	if history.Found.Exhausted {
		best = nil
	}
	if w.Solver().State() == engine.Solved {
		present := values.SolutionOf(m, w.Solver())
		if best == nil || (present.Objective < best.Objective) == (m.Plan().Goal == model.Minimize) {
			best = present
		}
	}
	if best == nil {
		return nil
	}
	return func() []model.Assignment { return values.Translate(m, best, m).Assignments() }
}

func decisionsAt(node *explore.Node) (decisions []engine.Decision) {
	for ; node != nil; node = node.Parent() {
		decisions = append(decisions, node.Decisions()...)
	}
	return decisions
}

// Measure runs a search that is only there to be measured, in place of any other, and then calls done. Keys are answered
// meanwhile.
func (w *Workspace) Measure(label string, work func(context.Context) error, done func(error)) {
	w.dropSearch()
	w.Start(Job{
		Label: label, Lane: Searching, Progress: w.Exploration.Progress, Failed: done,
		Work: func(ctx context.Context, _ func(string)) error { return work(ctx) },
		Done: func(bool) { done(nil) },
	})
}

// IsSearching reports whether a search is running.
func (w *Workspace) IsSearching() bool { return w.running != nil }

// StopSearch ends the search, if one is running, goes to the best solution that it has found, and then calls then.
func (w *Workspace) StopSearch(then func()) {
	w.Drop(Searching)
	if w.running == nil {
		then()
		return
	}
	w.arrive(w.running, then)
}

// dropSearch ends the search where the exploration is about to move by itself. Its solutions are kept.
func (w *Workspace) dropSearch() {
	w.StopBlaming()
	w.Drop(Searching)
	if w.running != nil {
		w.series.Conclude(w.running.search.Found())
		w.running = nil
	}
}

// arrive takes the exploration to what a search has found, and tells of that.
func (w *Workspace) arrive(run *running, then func()) {
	found, paged := run.search.Found(), w.paged
	w.dropSearch()
	w.Do("going to the solution", func(context.Context) error {
		run.search.Arrive()
		return nil
	}, func(bool) {
		// A search that begins at a solution is not told of that one.
		isAtOrigin := w.Exploration.Node() == found.Origin && w.Solver().State() == engine.Solved
		if isAtOrigin && found.Exhausted && w.History().Found.Search != found.Search {
			w.series.Add(w.Model(), found, w.Solver())
		}
		if found.Solution || isAtOrigin && found.Exhausted {
			w.latestAt = w.Exploration.Node()
		}
		if found.Solution && w.wish == BestSolution && w.Model().Plan().Goal != model.Satisfy {
			w.leaptTo = w.History().Latest()
		}
		w.follow(found, decisionsAt(found.Origin), w.Solver())
		if !run.isAfterEdit {
			w.Log.Begin()
		}
		w.logSearch(found)
		if paged != w.History().Latest() {
			w.paged = paged
		}
		then()
	})
}

func (w *Workspace) afterSearch(run *running) {
	switch {
	case run.then != nil:
		run.then()
	case run.isAfterEdit && run.search.Found().Verdict == engine.Unsatisfiable:
		w.Command("explain")
	default:
		w.lookForBlame()
	}
}

func (w *Workspace) logSearch(found explore.Found) {
	if found.Verdict == engine.Unsatisfiable {
		w.refuted = found.Origin
	}
	w.Log.Add(text.In(theme.Plain, searchOutcome(w.Model(), found)))
	if changes := w.changesSinceEdit(); changes != nil && w.IsAtSolution() {
		w.Log.Add(changes)
	} else if found.Verdict != engine.Unsatisfiable {
		w.logState()
	}
	w.confirmState()
	w.confirmSearch()
}

func searchOutcome(m *model.Model, found explore.Found) string {
	summary := effort(found)
	where := " under these decisions"
	if found.FromStart {
		where = ""
	}
	switch {
	case !found.Exhausted && found.HasBound && found.Nogoods > 0:
		bound := m.ValueName(m.Plan().Objective, found.Bound)
		return "searched " + summary + "; no solution can be better than " + bound + "; n goes on"
	case !found.Exhausted:
		return "searched " + summary + "; n goes on"
	case found.Verdict == engine.Optimal:
		return "this is the optimum" + where + " (" + summary + ")"
	case found.Verdict == engine.AllFound:
		return "no more solutions" + where + " (" + summary + "); u goes back"
	case found.Verdict == engine.Unsatisfiable:
		return "no solution" + where + " (" + summary + "); w says why"
	}
	return "the search is over (" + summary + "), but a value went beyond 64 bits, so it proves nothing"
}

// effort sums up the work of a search.
func effort(found explore.Found) string {
	summary := phrase.Count(found.Nodes, "node") + ", " + phrase.Count(found.Failures, "failure")
	if found.Nogoods > 0 {
		summary += ", " + phrase.Count(found.Nogoods, "nogood")
	}
	return summary
}
