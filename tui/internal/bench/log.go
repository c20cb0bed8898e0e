package bench

import (
	"fdtui/engine"
	"fdtui/engine/explore"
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
func (b *Bench) Say(remark string) {
	b.Log.Begin()
	b.Log.Add(text.In(theme.Plain, remark))
}

// Refuse says why something was not done.
func (b *Bench) Refuse(reason string) {
	b.Log.Begin()
	b.Log.Add(text.In(theme.Bad, reason))
}

// longestFormula leaves room on a narrow screen for what the constraint did.
const longestFormula = 30

// LogProgress tells what the last action did, and where that has left the solver.
func (b *Bench) LogProgress() {
	b.logReport()
	b.logState()
}

// logReport tells what the last action did on its way forward.
func (b *Bench) logReport() {
	words, report := b.Words(), b.Exploration.Last()
	for _, decided := range report.Decisions {
		b.Log.Add(text.In(theme.Accent, "decide "+decided.Describe(b.Model())).Add(theme.Plain, "   "+words.Effect(decided.Effect)))
	}
	if run := report.Run; run != nil {
		ink := theme.Plain
		if len(run.Changes) > 0 {
			ink = theme.Changed
		}
		formula := text.In(theme.Plain, b.Formula(run.Constraint)).Cut(longestFormula)
		b.Log.Add(text.In(theme.Accent, words.Turn(run.Turn)+"  ").Then(formula).Add(ink, "  "+words.Outcome(*run)))
	}
	for _, split := range report.Splits {
		b.Log.Add(text.In(theme.Changed, words.Split(split)))
		if split.PieceCount > 0 || len(split.Deltas) > 0 {
			b.Log.Add(text.In(theme.Plain, "  "+words.Deltas(split)))
		}
	}
	if report.Run == nil && report.Runs > 0 {
		summary := "propagated in " + phrase.Count(report.Runs, "run")
		if report.SplitCount > 0 {
			summary += ", with " + phrase.Count(int64(report.SplitCount), "split")
		}
		b.Log.Add(text.In(theme.Plain, summary))
	}
}

// logState says how propagation has ended, if it has, and what can be done next.
func (b *Bench) logState() {
	switch b.Solver().State() {
	case engine.Failed:
		b.logFailure()
	case engine.Solved:
		line := text.In(theme.Good, b.Theme.Solved+" solution")
		if m := b.Model(); m.Plan().Goal != model.Satisfy {
			line = line.Add(theme.Good, " with objective "+m.ValueName(m.Plan().Objective, b.Solver().Value(m.Plan().Objective)))
		}
		b.Log.Add(line)
	case engine.Fixpoint:
		b.Log.Add(text.In(theme.Strong, "fixpoint").Add(theme.Plain, ": nothing is queued. enter fixes a variable, n searches."))
	case engine.Propagating:
	}
}

func (b *Bench) logFailure() {
	line := text.In(theme.Bad, b.Theme.Failed+" no value is left")
	if id, ok := b.Solver().Culprit(); ok {
		line = text.In(theme.Bad, b.Theme.Failed+" "+b.Model().ConstraintName(id)+" failed: ").
			Then(text.In(theme.Plain, b.Formula(id)).Cut(2 * longestFormula))
	}
	b.Log.Add(line)
	switch {
	case b.Solver().Overflow() != nil:
		b.Log.Add(text.In(theme.Bad, "  a value went beyond 64 bits, so this proves nothing; give the variables bounds"))
	case b.Exploration.Node().Depth() == 0:
		b.Log.Add(text.In(theme.Plain, "  There is no solution. x finds the constraints to blame, w walks back."))
	default:
		b.Log.Add(text.In(theme.Plain, "  u takes it back, w says why, x finds a minimal conflict."))
	}
}

func searchSummary(found explore.Found) string {
	return phrase.Count(found.Nodes, "node") + ", " + phrase.Count(found.Failures, "failure")
}
