package workspace

import (
	"context"
	"slices"
	"strconv"
	"time"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/values"
)

// solutions is what searches have found, and which of it is on the screen.
type solutions struct {
	series *values.Series
	// seriesOf and seriesOff are the constraints under which the series was found.
	seriesOf      *model.Model
	seriesOff     []model.SourceID
	seriesDropped []model.InstanceID
	// latestAt is the node of the series' latest solution.
	latestAt *explore.Node
	// paged is the solution that is shown in place of the present state, if any.
	paged *values.Solution

	isSearching    bool
	searchingSince time.Time
	// outdated is the latest solution of an earlier search, while a new one has not found any.
	outdated *values.Solution
}

// touchSolutions returns to the present, and forgets solutions that the constraints may no longer allow.
func (w *Workspace) touchSolutions() {
	w.paged, w.isSearching, w.outdated = nil, false, nil
	off, dropped := w.Exploration.Off(), w.Exploration.OffInstances()
	if w.seriesOf != w.Model() || !slices.Equal(w.seriesOff, off) || !slices.Equal(w.seriesDropped, dropped) {
		w.solutions = solutions{series: &values.Series{}, seriesOf: w.Model(), seriesOff: slices.Clone(off)}
		w.seriesDropped = slices.Clone(dropped)
	}
}

// SearchFrom goes from a node to the next solution, or to the best.
func (w *Workspace) SearchFrom(node *explore.Node, best bool) {
	m, series, search := w.Model(), w.series, w.Exploration.NextSolution
	if best && m.Plan().Goal != model.Satisfy {
		search = w.Exploration.BestSolution
	}
	w.isSearching, w.searchingSince, w.paged = true, time.Now(), nil
	if node != w.latestAt {
		w.outdated = series.History().Latest()
	}
	var from []engine.Decision
	w.Exploration.OnSolution = func(found explore.Found, solver *engine.Solver) {
		series.Add(m, found, solver)
		w.follow(found, from, solver)
	}
	w.act("searching", func(ctx context.Context) (string, error) {
		if node != w.Exploration.Node() {
			w.Exploration.Jump(ctx, node)
		}
		from = w.Exploration.Decisions()
		found, err := search(ctx)
		// A search that begins at a solution is not told of that one.
		w.follow(found, from, w.Exploration.Solver())
		w.Exploration.OnSolution = nil
		series.Conclude(found)
		if found.Solution {
			w.latestAt = w.Exploration.Node()
		}
		return searchOutcome(found), err
	})
}

func searchOutcome(found explore.Found) string {
	summary := effort(found)
	where := " below where the search began"
	if found.FromStart {
		where = ""
	}
	switch {
	case !found.Exhausted && found.HasBound && found.Nogoods > 0:
		return "searched " + summary + "; none beats " + strconv.FormatInt(found.Bound, 10) + "; n goes on"
	case !found.Exhausted:
		return "searched " + summary + "; n goes on"
	case found.Verdict == engine.Optimal:
		return "this is the optimum" + where + " (" + summary + ")"
	case found.Verdict == engine.AllFound:
		return "no more solutions" + where + " (" + summary + "); u goes back"
	case found.Verdict == engine.Unsatisfiable:
		return "no solution from here (" + summary + "); x finds the constraints to blame"
	}
	return "the search is over (" + summary + "), but a value went beyond 64 bits, so it proves nothing"
}

// IsSearching reports whether a search is running. It owns the exploration, but History and Shown can be read.
func (w *Workspace) IsSearching() bool { return w.isSearching }

// SearchTime returns how long the search that found a history has run.
func (w *Workspace) SearchTime(history values.History) time.Duration {
	if w.isSearching {
		return history.Found.Time + time.Since(later(history.Told, w.searchingSince))
	}
	return history.Found.Time
}

func later(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}

// History returns the solutions of the latest search that has found any under the present constraints.
func (w *Workspace) History() values.History {
	history := w.series.History()
	if w.isSearching && history.Latest() == w.outdated {
		return values.History{}
	}
	return history
}

// Shown returns the solution of a history that is on the screen: the one paged to, the best of a running search,
// or the one that the exploration is at. It is nil if none is.
func (w *Workspace) Shown(history values.History) *values.Solution {
	switch {
	case w.paged != nil:
		return w.paged
	case w.isSearching, w.Exploration.Node() == w.latestAt && w.Solver().State() == engine.Solved:
		return history.Latest()
	}
	return nil
}

// IsPaging reports whether a kept solution is shown in place of the present state.
func (w *Workspace) IsPaging() bool { return w.paged != nil }

// IsAtSolution reports whether what is on the screen is a solution.
func (w *Workspace) IsAtSolution() bool { return w.IsPaging() || w.Solver().State() == engine.Solved }

// Reading returns the domains to draw. While a search runs, there are none before its first solution.
func (w *Workspace) Reading() values.Reading {
	history := w.History()
	if shown := w.Shown(history); shown != nil {
		return history.Reading(shown)
	}
	before := func(v model.Var) (model.Set, bool) {
		loss, changed := w.Exploration.Last().Loss(v)
		return loss.Before, changed
	}
	solver := w.Solver()
	return values.Reading{Domain: solver.Domain, Size: solver.Size, Before: before, Key: values.Key{Version: w.Version}}
}

// Page shows an earlier solution or a later one, without moving the exploration. After the last comes the present.
func (w *Workspace) Page(step int) {
	history := w.History()
	if history.Latest() == nil {
		w.Refuse("no solution has been found yet; n searches")
		return
	}
	number := history.Latest().Number + 1
	if shown := w.Shown(history); shown != nil {
		number = shown.Number
	}
	switch wanted := history.Numbered(number + step); {
	case wanted == nil && step < 0 && number == 1:
		w.Say("this is the first solution")
	case wanted == nil && step < 0:
		w.Say("earlier solutions have not been kept")
	case wanted == nil && !w.IsPaging() && history.Found.Exhausted:
		w.Say("that search has no later solution")
	case wanted == nil && !w.IsPaging():
		w.Say("no later solution has been found; n searches")
	default:
		w.StopPaging()
		if wanted != w.Shown(history) {
			w.paged = wanted
		}
		w.sayWhatChanged(history)
		w.confirmState()
	}
}

// StopPaging returns the screen to the present state.
func (w *Workspace) StopPaging() { w.paged = nil }

func (w *Workspace) sayWhatChanged(history values.History) {
	shown := w.Shown(history)
	if shown == nil {
		w.Say("back at the present state")
		return
	}
	said := "solution " + phrase.Grouped(int64(shown.Number))
	if history.Numbered(shown.Number-1) != nil {
		reading, changed := history.Reading(shown), int64(0)
		for _, v := range w.index.Named {
			if reading.Changed(v) {
				changed++
			}
		}
		said += " differs from the one before in " + phrase.Count(changed, "variable") + ", marked *"
	}
	w.Say(said)
}
