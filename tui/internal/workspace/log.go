package workspace

import (
	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// Log is what has happened lately, oldest first.
type Log struct {
	Entries []text.Line
	// Fresh counts the entries, at the end, that the last action made.
	Fresh int
}

const mostEntries = 2000

// Begin makes what is added next the news.
func (l *Log) Begin() { l.Fresh = 0 }

// Add adds an entry.
func (l *Log) Add(line text.Line) {
	l.Entries = append(l.Entries[max(0, len(l.Entries)-mostEntries+1):], line)
	l.Fresh = min(l.Fresh+1, mostEntries)
}

// Say makes one remark the news.
func (w *Workspace) Say(remark string) {
	w.Log.Begin()
	w.Log.Add(text.In(theme.Plain, remark))
}

// Refuse says why something was not done.
func (w *Workspace) Refuse(reason string) {
	w.Log.Begin()
	w.Log.Add(text.In(theme.Bad, reason))
}

// longestFormula leaves room on a narrow screen for what the constraint did.
const longestFormula = 30

// LogProgress tells what the last action did, and where that has left the solver, and starts to check what that claims.
func (w *Workspace) LogProgress() {
	w.logReport()
	w.logState()
	w.confirmState()
	w.confirmSearch()
}

// logReport tells what the last action did on its way forward.
func (w *Workspace) logReport() {
	words, report := w.Words(), w.Exploration.Last()
	for _, decided := range report.Decisions {
		decision := text.In(theme.Accent, "decide "+w.Fact(decided.Decision))
		w.Log.Add(decision.Add(theme.Plain, "   "+words.Effect(decided.Effect)))
	}
	if run := report.Run; run != nil {
		ink := theme.Plain
		if len(run.Changes) > 0 {
			ink = theme.Changed
		}
		formula := text.In(theme.Plain, w.Formula(run.Constraint)).Cut(longestFormula)
		w.Log.Add(text.In(theme.Accent, words.Turn(run.Turn)+"  ").Then(formula).Add(ink, "  "+words.Outcome(*run)))
	}
	for _, split := range report.Splits {
		w.Log.Add(text.In(theme.Changed, words.Split(split)))
		if split.PieceCount > 0 || len(split.Deltas) > 0 {
			w.Log.Add(text.In(theme.Plain, "  "+words.Deltas(split)))
		}
	}
	if report.Run == nil && report.Runs > 0 {
		summary := "propagated in " + phrase.Count(report.Runs, "run")
		if report.SplitCount > 0 {
			summary += ", with " + phrase.Count(int64(report.SplitCount), "split")
		}
		w.Log.Add(text.In(theme.Plain, summary))
	}
}

// logState says how propagation has ended, if it has, and what can be done next.
func (w *Workspace) logState() {
	if w.logLearnedFailure() {
		return
	}
	switch w.Solver().State() {
	case engine.Failed:
		w.logFailure()
	case engine.Solved:
		line := text.In(theme.Good, w.Theme.Solved+" solution")
		if m := w.Model(); m.Plan().Goal != model.Satisfy {
			objective := m.Plan().Objective
			line = line.Add(theme.Good, " with objective "+m.ValueName(objective, w.Solver().Value(objective)))
		}
		w.Log.Add(line)
	case engine.Fixpoint:
		if w.Layout == Propagate {
			const advice = ": nothing is queued. enter fixes a variable, n searches."
			w.Log.Add(text.In(theme.Strong, "fixpoint").Add(theme.Plain, advice))
		}
	case engine.Propagating:
	}
}

func (w *Workspace) logFailure() {
	line := text.In(theme.Bad, w.Theme.Failed+" no value is left")
	if id, ok := w.Solver().Culprit(); ok {
		line = text.In(theme.Bad, w.Theme.Failed+" "+w.Words().Constraint(id)+" failed: ").
			Then(text.In(theme.Plain, w.Formula(id)).Cut(2 * longestFormula))
	}
	w.Log.Add(line)
	switch {
	case w.Solver().Overflow() != nil:
		const warning = "  a value went beyond 64 bits, so this proves nothing; give the variables bounds"
		w.Log.Add(text.In(theme.Bad, warning))
	case w.Exploration.Node().Depth() == 0:
		w.Log.Add(text.In(theme.Plain, "  There is no solution. w says why, and F looks for a repair."))
	default:
		w.Log.Add(text.In(theme.Plain, "  w says why, and u takes it back."))
	}
}
