// Package tutorial teaches the workbench in a few lessons on sendmoney, each of which waits for the user to do
// something.
package tutorial

import (
	"fmt"

	"fdtui/engine"
	"fdtui/model/minizinc"
	"fdtui/tui/internal/document"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Tutorial is how far the user has come.
type Tutorial struct {
	*document.Document
	Active bool
	lesson int
}

type lesson struct {
	words string
	done  func() bool
}

func (t *Tutorial) lessons() []lesson {
	isAt := func(state engine.State) bool { return t.Solver().State() == state }
	hasDecided := func() bool { return t.Exploration.Node().Depth() > 0 }
	return []lesson{{
		"SEND + MORE = MONEY. Domains shows the digits that each letter can still be. " +
			"The heap holds the constraints that wait to run. Press s to run the first.",
		func() bool { return t.Solver().Runs() > 0 },
	}, {
		"The constraints run in the order of a tour round the BCC tree, whose nodes are the tightly knit parts " +
			"of the model. Press s until a domain changes.",
		func() bool { return t.Solver().Runs() >= 5 },
	}, {
		"e5 made M = 1. Fixed variables leave the graph, so their BCC is gone. " +
			"Now move down to E with j or the arrow keys.",
		func() bool { return t.Selected == workspace.AVariable && t.Model().VarName(t.Var) == "E" },
	}, {
		"E is on the cycles that hold b3 together. Press enter, type 4, and press enter again to fix it.",
		hasDecided,
	}, {
		"b3 has split at once. Its pieces have new deltas, and the rest of the tree keeps its own. " +
			"Press p to propagate.",
		func() bool { return !isAt(engine.Propagating) },
	}, {
		"With E = 4, a constraint fails. Press w to ask why.",
		func() bool { return !t.IsOnMainScreen() || !isAt(engine.Failed) },
	}, {
		"Each step is one constraint, from your decision to the contradiction. " +
			"Then press esc, and u to take the decision back.",
		func() bool { return t.IsOnMainScreen() && (!hasDecided() || !isAt(engine.Failed)) },
	}, {
		"Press N, and the solver searches by itself. That turns to the Solve layout; the header names all three.",
		func() bool { return isAt(engine.Solved) },
	}, {
		"Your own model would be solved again at each save. Try a rule without a file: type :post E != 5 and enter.",
		func() bool { return t.IsRefuted() && !t.IsOnMainScreen() },
	}, {
		"That took the only solution away, so fdtui says why. Press esc to see the conflict in the source, then u.",
		func() bool { return t.IsOnMainScreen() && !t.IsRefuted() },
	}, {
		"Press u once more, and 3 for the last layout. Choose shows which values still lead to a solution.",
		func() bool { return t.Layout == workspace.Choose },
	}}
}

// Begin opens the tutorial's model at the first lesson.
func (t *Tutorial) Begin() {
	t.Scheduler = "bcc-dynamic"
	request := minizinc.Request{Paths: []string{"samples/sendmoney"}}
	t.Load(document.Opening{Request: request}, func() { t.Active, t.lesson = true, 0 })
}

// Leave ends the tutorial early.
func (t *Tutorial) Leave() {
	t.Active = false
	t.Say("You have left the tutorial; :tutorial starts it again.")
}

// Advance goes past the lessons that the user has done.
func (t *Tutorial) Advance() {
	all := t.lessons()
	for t.Active && all[t.lesson].done() {
		t.lesson++
		if t.lesson == len(all) {
			t.Active = false
			t.Say("That is the tutorial. ? lists the keys of each view, : the commands, and o opens another model.")
		}
	}
}

// Draw returns the rows of the present lesson, if there is one.
func (t *Tutorial) Draw(width int) []string {
	if !t.Active {
		return nil
	}
	all := t.lessons()
	badge := text.In(theme.Cursor, fmt.Sprintf(" Lesson %d/%d ", t.lesson+1, len(all)))
	lines := badge.Add(theme.Accent, " "+all[t.lesson].words).Wrap(width, 1)
	return text.Block(t.Theme, lines, width, min(len(lines), 4))
}
