package pane

import (
	"fmt"
	"math"
	"slices"
	"strings"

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
	// The layouts and the state need three quarters of a narrow window. The names of the data files go first.
	room := max(width/4-6, 10)
	if text.Width(subject) >= room {
		subject, _, _ = strings.Cut(subject, " ")
	}
	line := text.In(theme.Strong, " "+subject).Cut(room).Add(theme.Plain, " ").Then(layoutNames(w))
	figures := slices.Concat(flags, chooseFigures(w), []text.Line{countUnwritten(w), countWhatIfs(w)})
	if w.Layout != workspace.Choose || w.IsSearching() {
		state := standing(w, history, isPlaying)
		if w.IsUnconfirmed() && !w.IsSearching() {
			state = state.Add(theme.Changed, " (unconfirmed)")
		}
		figures = slices.Concat([]text.Line{state}, flags, searchFigures(w, history), propagateFigures(w))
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

func countWhatIfs(w *workspace.Workspace) text.Line {
	var whatIfs []string
	if off := w.CountOff(); off > 0 {
		whatIfs = append(whatIfs, fmt.Sprintf("%d off", off))
	}
	if eased := w.Exploration.Easings(); eased > 0 {
		whatIfs = append(whatIfs, fmt.Sprintf("%d eased", eased))
	}
	if whatIfs == nil {
		return nil
	}
	return text.In(theme.Changed, strings.Join(whatIfs, ", "))
}

// countUnwritten comes before other figures, since the solution on the screen is not yet the file's.
func countUnwritten(w *workspace.Workspace) text.Line {
	edits := len(w.Exploration.Edits())
	if edits == 0 {
		return nil
	}
	return text.In(theme.Changed, phrase.Count(int64(edits), "edit")+" not written")
}

func propagateFigures(w *workspace.Workspace) []text.Line {
	if w.IsPaging() || w.IsSearching() || w.Layout != workspace.Propagate {
		return nil
	}
	return []text.Line{
		text.In(theme.Plain, phrase.Count(w.Solver().Runs(), "run")),
		text.In(theme.Plain, fmt.Sprint("depth ", w.Exploration.Node().Depth())),
		text.In(theme.Plain, schedulerName(w)), objectiveRange(w),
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

// standing says what the state is, and of a solution how good it is known to be.
func standing(w *workspace.Workspace, history values.History, isPlaying bool) text.Line {
	plan, state, shown := w.Model().Plan(), w.Solver().State(), w.Shown(history)
	switch {
	case w.IsPaging():
		line := text.In(theme.Changed, fmt.Sprintf("solution %d of %d", shown.Number, history.Latest().Number))
		if plan.Goal != model.Satisfy {
			line = line.Add(theme.Plain, "  objective "+objectiveName(w, shown.Objective))
		}
		return line
	case w.IsSearching() && (shown == nil || plan.Goal == model.Satisfy):
		return text.In(theme.Accent, "searching")
	case w.IsSearching():
		return text.In(theme.Accent, "searching  ").Add(theme.Good, "best "+objectiveName(w, shown.Objective))
	case w.IsRefuted():
		return text.In(theme.Bad, "no solution")
	case w.Layout == workspace.Solve && (state == engine.Propagating || state == engine.Fixpoint):
		return text.In(theme.Faint, "not solved yet")
	case state == engine.Propagating && !isPlaying:
		return text.In(theme.Accent, "paused")
	case state != engine.Solved || plan.Goal == model.Satisfy:
		ink := [...]theme.Ink{theme.Accent, theme.Strong, theme.Good, theme.Bad}[state]
		return text.In(ink, phrase.State(w.Solver()))
	}
	return quality(w, history)
}

// quality says how good the solution that the solver is at is known to be.
func quality(w *workspace.Workspace, history values.History) text.Line {
	value, found := w.Solver().Value(w.Model().Plan().Objective), history.Found
	objective, isBest := objectiveName(w, value), history.Latest() != nil && history.Latest().Objective == value
	switch isProved := found.Verdict == engine.Optimal; {
	case isBest && isProved && found.FromStart:
		return text.In(theme.Good, "optimal "+objective)
	case isBest && isProved && w.Shown(history) != nil:
		return text.In(theme.Good, "best under decisions "+objective)
	case isBest:
		return text.In(theme.Changed, "best so far "+objective)
	}
	return text.In(theme.Good, "solved").Add(theme.Plain, "  objective "+objective)
}

func objectiveName(w *workspace.Workspace, value int64) string {
	return w.Model().ValueName(w.Model().Plan().Objective, value)
}

// searchFigures says how far the best solution may be from the optimum, what it was before the last edit, and how long
// it took.
func searchFigures(w *workspace.Workspace, history values.History) []text.Line {
	var gap, bound, was, took text.Line
	found, best := history.Found, history.Latest()
	isBest := best != nil && w.Shown(history) == best
	if found.HasBound && !found.Exhausted && (isBest || w.IsSearching()) {
		bound = text.In(theme.Plain, "bound "+objectiveName(w, found.Bound))
		if isBest {
			gap = text.In(theme.Plain, "gap "+gapBetween(best.Objective, found.Bound))
		}
	}
	if isBest {
		was = text.In(theme.Changed, w.Was(history))
	}
	if isBest && w.Layout == workspace.Solve && !w.IsSearching() {
		took = text.In(theme.Faint, phrase.Duration(found.Time))
	}
	return []text.Line{countUnwritten(w), gap, was, countWhatIfs(w), bound, took}
}

// gapBetween is the distance from a solution to the bound, as a share of the larger. It is rounded up, so that only a
// proof makes it nothing.
func gapBetween(best, bound int64) string {
	if best == bound {
		return "0%"
	}
	a, b := float64(best), float64(bound)
	percent := max(100*math.Abs(a-b)/max(math.Abs(a), math.Abs(b)), 0.1)
	if percent < 10 {
		return fmt.Sprintf("%.1f%%", math.Ceil(10*percent)/10)
	}
	return fmt.Sprintf("%.0f%%", math.Ceil(percent))
}

// withSparkline ends a line with the course of the objective, if there is room.
func withSparkline(w *workspace.Workspace, line text.Line, history values.History, width int) text.Line {
	const leastBars, mostBars = 3, 24
	if len(history.Points) < 2 || w.Index().Model().Plan().Goal == model.Satisfy {
		return line
	}
	room := width - line.Width() - 1
	bars := room - 2 - picture.Sparkline(w.Theme, w.Words(), history.Points, 0).Width()
	if bars < min(leastBars, len(history.Points)) {
		return line
	}
	return line.Then(picture.Sparkline(w.Theme, w.Words(), history.Points, min(bars, mostBars)).Right(room))
}
