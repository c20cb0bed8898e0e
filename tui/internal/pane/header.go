package pane

import (
	"fmt"
	"slices"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/picture"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/values"
	"fdtui/tui/internal/workspace"
)

// Header is the top line: what is open, the layouts, and how far it has come. The flags are what only the caller knows.
func Header(w *workspace.Workspace, subject string, isPlaying bool, flags []text.Line, width int) text.Line {
	history := w.History()
	line := text.In(theme.Strong, " "+subject).Cut(max(width/4-6, 10)).Add(theme.Plain, " ").Then(layoutNames(w))
	var figures []text.Line
	switch {
	case w.IsSearching():
		figures = []text.Line{searchStanding(w, history)}
	case w.Layout == workspace.Choose:
		figures = slices.Concat(flags, chooseFigures(w), []text.Line{countOff(w)})
	default:
		state := standing(w, history, isPlaying, width)
		if w.IsUnconfirmed() {
			state = state.Add(theme.Changed, " (unconfirmed)")
		}
		figures = slices.Concat([]text.Line{state}, flags, []text.Line{countOff(w)}, propagateFigures(w))
	}
	// Part of a number would be another number.
	for _, figure := range figures {
		if longer := line.Add(theme.Plain, "  ").Then(figure); len(figure) > 0 && longer.Width() <= width {
			line = longer
		}
	}
	return withSparkline(w, line, history, width)
}

// layoutNames brackets the present layout, and gives the key of each other one.
func layoutNames(w *workspace.Workspace) (line text.Line) {
	for _, layout := range workspace.Layouts {
		line = line.Add(theme.Plain, " ")
		if layout == w.Layout {
			line = line.Add(theme.Cursor, "["+layout.String()+"]")
		} else {
			line = line.Add(theme.Accent, w.KeyMap.Layouts[layout].Help().Key).Add(theme.Faint, " "+layout.String())
		}
	}
	return line
}

func countOff(w *workspace.Workspace) text.Line {
	if off := w.CountOff(); off > 0 {
		return text.In(theme.Changed, fmt.Sprintf("%d off", off))
	}
	return nil
}

func propagateFigures(w *workspace.Workspace) []text.Line {
	if w.IsPaging() || w.Layout != workspace.Propagate {
		return nil
	}
	return []text.Line{
		text.In(theme.Plain, phrase.Count(w.Solver().Runs(), "run")),
		text.In(theme.Plain, fmt.Sprint("depth ", w.Exploration.Node().Depth())),
		solutionsLeft(w), text.In(theme.Plain, schedulerName(w)), objectiveRange(w),
	}
}

// objectiveRange says what the objective can still be, before there is a solution.
func objectiveRange(w *workspace.Workspace) text.Line {
	plan := w.Model().Plan()
	if plan.Goal == model.Satisfy || w.IsAtSolution() || w.Solver().State() == engine.Failed {
		return nil
	}
	hull := values.Hull(w.Solver().Domain(plan.Objective))
	goal := [...]string{model.Minimize: "min", model.Maximize: "max"}[plan.Goal]
	return text.In(theme.Plain, goal+" "+w.Model().SetName(plan.Objective, model.Interval(hull.Min, hull.Max)))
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
	line, latest := text.In(theme.Accent, "searching  "), history.Latest()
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
