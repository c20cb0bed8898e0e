package pane

import (
	"fmt"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/picture"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/values"
	"fdtui/tui/internal/workspace"
)

// Header is the top line: what is open, and how far it has come. The flags are what only the caller knows.
func Header(w *workspace.Workspace, subject string, isPlaying bool, flags text.Line, width int) text.Line {
	history := w.History()
	line := text.In(theme.Strong, " "+subject).Cut(width / 4)
	if w.IsSearching() {
		return withSparkline(w, line.Then(searchStanding(w, history)), history, width)
	}
	x := w.Exploration
	line = line.Add(theme.Plain, "   "+schedulerName(w)+"   ").Then(standing(w, history, isPlaying, width))
	if w.IsUnconfirmed() {
		line = line.Add(theme.Changed, " (unconfirmed)")
	}
	if !w.IsPaging() {
		runs := phrase.Count(w.Solver().Runs(), "run")
		line = line.Add(theme.Plain, fmt.Sprintf("   %s   depth %d", runs, x.Node().Depth()))
	}
	line = line.Then(flags)
	if off := w.CountOff(); off > 0 {
		line = line.Add(theme.Changed, fmt.Sprintf("   %d off", off))
	}
	// Part of a number would be another number.
	for _, figures := range []text.Line{text.In(theme.Plain, objectiveRange(w)), solutionsLeft(w)} {
		if line.Width()+figures.Width() <= width {
			line = line.Then(figures)
		}
	}
	return withSparkline(w, line, history, width)
}

// objectiveRange says what the objective can still be, before there is a solution.
func objectiveRange(w *workspace.Workspace) string {
	plan := w.Model().Plan()
	if plan.Goal == model.Satisfy || w.IsAtSolution() || w.Solver().State() == engine.Failed {
		return ""
	}
	hull := values.Hull(w.Solver().Domain(plan.Objective))
	goal := [...]string{model.Minimize: "min", model.Maximize: "max"}[plan.Goal]
	return "   " + goal + " " + w.Model().SetName(plan.Objective, model.Interval(hull.Min, hull.Max))
}

func schedulerName(w *workspace.Workspace) string {
	name := w.Exploration.Scheduler()
	switch toured, _, isAuto := w.Solver().Choices(); {
	case !isAuto:
		return name
	case w.Solver().Heap(0).Toured:
		return name + " (tour)"
	case toured > 0:
		return name + " (fifo; toured " + phrase.Grouped(toured) + ")"
	}
	return name + " (fifo)"
}

func searchStanding(w *workspace.Workspace, history values.History) text.Line {
	line, latest := text.In(theme.Accent, "   searching   "), history.Latest()
	switch {
	case latest == nil:
		return line.Add(theme.Plain, "no solution yet")
	case w.Index().Model().Plan().Goal == model.Satisfy:
		return line.Add(theme.Good, phrase.Count(int64(latest.Number), "solution")+" so far")
	}
	return line.Add(theme.Good, fmt.Sprintf("best so far %d", latest.Objective))
}

// standing says what the state is, and of a solution how good it is known to be.
func standing(w *workspace.Workspace, history values.History, isPlaying bool, width int) text.Line {
	plan, state, shown := w.Model().Plan(), w.Solver().State(), w.Shown(history)
	switch {
	case w.IsPaging():
		line := text.In(theme.Changed, fmt.Sprintf("solution %d of %d", shown.Number, history.Latest().Number))
		if plan.Goal != model.Satisfy {
			line = line.Add(theme.Plain, fmt.Sprintf("   objective %d", shown.Objective))
		}
		return line
	case state == engine.Propagating && !isPlaying:
		return text.In(theme.Accent, "paused")
	case state != engine.Solved || plan.Goal == model.Satisfy:
		ink := [...]theme.Ink{theme.Accent, theme.Strong, theme.Good, theme.Bad}[state]
		return text.In(ink, phrase.State(w.Solver()))
	}
	objective, found := w.Solver().Value(plan.Objective), history.Found
	isBest := history.Latest() != nil && history.Latest().Objective == objective
	switch isProved := found.Verdict == engine.Optimal; {
	case isBest && isProved && found.FromStart && width >= widthForProof:
		return text.In(theme.Good, fmt.Sprintf("optimal %d", objective)).
			Add(theme.Faint, ", proved in "+phrase.Duration(found.Time))
	case isBest && isProved && found.FromStart:
		return text.In(theme.Good, fmt.Sprintf("optimal %d", objective))
	case isBest && isProved && shown != nil:
		return text.In(theme.Good, fmt.Sprintf("best under decisions %d", objective))
	case isBest:
		return text.In(theme.Changed, fmt.Sprintf("best so far %d", objective))
	}
	return text.In(theme.Good, "solved").Add(theme.Plain, fmt.Sprintf("   objective %d", objective))
}

const widthForProof = 100

// withSparkline ends a line with the course of the objective, if there is room.
func withSparkline(w *workspace.Workspace, line text.Line, history values.History, width int) text.Line {
	const leastBars, mostBars = 3, 24
	if len(history.Points) < 2 || w.Index().Model().Plan().Goal == model.Satisfy {
		return line
	}
	room := width - line.Width() - 1
	bars := room - 2 - picture.Sparkline(w.Theme, history.Points, 0).Width()
	if bars < min(leastBars, len(history.Points)) {
		return line
	}
	return line.Then(picture.Sparkline(w.Theme, history.Points, min(bars, mostBars)).Right(room))
}
