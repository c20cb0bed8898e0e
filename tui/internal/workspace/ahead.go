package workspace

import (
	"slices"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/lookahead"
)

// ahead keeps the lookahead on the state that is shown.
type ahead struct {
	// Ahead is idle unless that state has values left to choose.
	Ahead lookahead.Lookahead
	// isAheadToggled reverses, for each layout, whether it looks ahead. Only Choose does unasked.
	isAheadToggled [len(Layouts)]bool
	aheadOf        question
	offThen        []model.SourceID
}

// question is all that the answers depend on, besides what is switched off. A step changes none of it.
type question struct {
	node           *explore.Node
	model          *model.Model
	withIntroduced bool
}

// LookAhead starts or stops the lookahead as the state asks. It is called before each frame. While the first
// propagation is still to be stepped through, it holds back what that will find.
func (w *Workspace) LookAhead() { w.lookAhead(false) }

// LookAheadNow is LookAhead for someone who is about to decide, and so wants to know even then.
func (w *Workspace) LookAheadNow() { w.lookAhead(true) }

func (w *Workspace) lookAhead(insists bool) {
	if w.Exploration == nil || !w.looksAhead() || w.IsBusy() || w.IsPaging() || w.IsSearching() {
		w.Ahead.End()
		return
	}
	x, state := w.Exploration, w.Solver().State()
	now := question{x.Node(), w.Model(), w.ShowIntroduced}
	switch {
	case state == engine.Solved || state == engine.Failed:
		w.Ahead.End()
	case w.Ahead.IsActive() && now == w.aheadOf && slices.Equal(x.Off(), w.offThen):
	case state == engine.Propagating && now.node.Depth() == 0 && !insists && w.Layout != Choose:
		w.Ahead.End()
	default:
		w.aheadOf, w.offThen = now, slices.Clone(x.Off())
		w.Ahead.Begin(w.Asker(explore.Question{}), w.Model(), w.nearestFirst(), w.Checking)
	}
}

// nearestFirst lists the variables that the domains show, from a screenful above the selected one.
func (w *Workspace) nearestFirst() []model.Var {
	const screenful = 50
	vars, first := w.index.Named, 0
	if w.ShowIntroduced || len(vars) == 0 {
		vars = w.index.All
	}
	if w.Selected == AVariable {
		first = min(max(w.index.Row(w.Var)-screenful, 0), len(vars))
	}
	return slices.Concat(vars[first:], vars[:first])
}

func (w *Workspace) looksAhead() bool { return (w.Layout == Choose) != w.isAheadToggled[w.Layout] }

// ToggleLookahead switches the lookahead on or off in the present layout.
func (w *Workspace) ToggleLookahead() {
	w.isAheadToggled[w.Layout] = !w.isAheadToggled[w.Layout]
	if !w.looksAhead() {
		w.Say("lookahead off: no counts, and no marks on dead ends")
	} else {
		w.Say("lookahead on")
		w.LookAheadNow()
	}
}
