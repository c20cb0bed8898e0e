package workspace

import (
	"slices"
	"time"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/values"
)

// solutions is what searches have found under one version of the constraints. All views read it from here.
type solutions struct {
	seriesOf version
	series   *values.Series
	// latestAt is the node of the series' latest solution, and refuted the last node that was shown to have none.
	latestAt, refuted *explore.Node
	blame             *Blame
	// leaptTo is the solution at which a search for the best has ended. Nobody has had time to read the one before it.
	leaptTo *values.Solution
}

// version is the constraints that hold.
type version struct {
	model   *model.Model
	off     []model.SourceID
	dropped []model.InstanceID
}

func (v version) equal(other version) bool {
	return v.model == other.model && slices.Equal(v.off, other.off) && slices.Equal(v.dropped, other.dropped)
}

// mostShelved is how many what-ifs can be undone without having to solve again.
const mostShelved = 4

// touchSolutions returns to the present, and puts aside the solutions that the constraints may no longer allow.
func (w *Workspace) touchSolutions() {
	w.paged = nil
	now := version{w.Model(), w.Exploration.Off(), w.Exploration.OffInstances()}
	if w.seriesOf.equal(now) {
		return
	}
	w.keepLastSolution()
	if w.series != nil {
		w.shelved = append(w.shelved[max(0, len(w.shelved)-mostShelved+1):], w.solutions)
	}
	w.solutions = solutions{seriesOf: now, series: &values.Series{}}
	if i := slices.IndexFunc(w.shelved, func(s solutions) bool { return s.seriesOf.equal(now) }); i >= 0 {
		w.solutions = w.shelved[i]
		w.shelved = slices.Delete(w.shelved, i, i+1)
	}
}

// History returns the solutions of the running search, or else of the latest that has found any under the present
// constraints.
func (w *Workspace) History() values.History {
	history := w.series.History()
	if w.running == nil {
		return history
	}
	found := w.running.search.Found()
	if found.Search != history.Found.Search {
		history = values.History{}
	}
	history.Found = found
	history.Found.Time = w.running.spent + time.Since(w.running.since)
	return history
}

// Shown returns the solution of a history that is on the screen: the one paged to, the best of a running search,
// or the one that the exploration is at. It is nil if none is.
func (w *Workspace) Shown(history values.History) *values.Solution {
	switch {
	case w.paged != nil:
		return w.paged
	case w.running != nil, w.Exploration.Node() == w.latestAt && w.Solver().State() == engine.Solved:
		return history.Latest()
	}
	return nil
}

// Optimum returns the best solution under the decisions made by hand, if a search has proved it so.
func (w *Workspace) Optimum() (*values.Solution, bool) {
	history := w.History()
	if history.Found.Verdict != engine.Optimal {
		return nil, false
	}
	var byHand []engine.Decision
	for node := w.Exploration.Node(); node != nil; node = node.Parent() {
		if node.ByHand() {
			byHand = append(byHand, node.Decisions()...)
		}
	}
	return history.Latest(), slices.Equal(byHand, decisionsAt(history.Found.Origin))
}

// IsRefuted reports whether a search has shown that no solution lies below the present node.
func (w *Workspace) IsRefuted() bool {
	for node := w.Exploration.Node(); node != nil && w.refuted != nil; node = node.Parent() {
		if node == w.refuted {
			return true
		}
	}
	return false
}

// IsPaging reports whether a kept solution is shown in place of the present state.
func (w *Workspace) IsPaging() bool { return w.paged != nil }

// IsAtSolution reports whether what is on the screen is a solution.
func (w *Workspace) IsAtSolution() bool {
	return w.Solver().State() == engine.Solved || w.Shown(w.History()) != nil
}

// Reading returns the domains to draw.
func (w *Workspace) Reading() values.Reading {
	history := w.History()
	switch shown := w.Shown(history); {
	case shown == nil:
	case shown == w.leaptTo && history.ComparedWith(shown) == nil:
		return shown.Alone()
	default:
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
	case wanted == nil && !w.IsPaging() && w.IsSearching():
		w.Say("this is the best so far")
	case wanted == nil && !w.IsPaging() && history.Found.Exhausted:
		w.Say("that search has no later solution")
	case wanted == nil && !w.IsPaging():
		w.Say("no later solution has been found; n searches")
	default:
		w.paged, w.leaptTo = nil, nil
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
