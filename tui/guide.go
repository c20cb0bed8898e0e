package tui

import (
	"fmt"

	"fdtui/engine"
	"fdtui/model/minizinc"
	"fdtui/tui/internal/bench"
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// guide is the guided tour: a few lessons on sendmoney, each of which waits for the user to do something.
type guide struct {
	active bool
	lesson int
}

type lesson struct {
	words string
	done  func(*app) bool
}

func lessons() []lesson {
	isAt := func(state engine.State) func(*app) bool {
		return func(a *app) bool { return a.Solver().State() == state }
	}
	hasSelected := func(a *app) bool { return a.Selected == bench.AVariable && a.Model().VarName(a.Var) == "E" }
	decided := func(a *app) bool { return a.Exploration.Node().Depth() > 0 }
	return []lesson{
		{"SEND + MORE = MONEY. Domains shows the digits that each letter can still be. The heap holds the constraints that wait to run. Press s to run the first.",
			func(a *app) bool { return a.Solver().Runs() > 0 }},
		{"The constraints run in the order of a tour round the BCC tree, whose nodes are the tightly knit parts of the model. Press s until a domain changes.",
			func(a *app) bool { return a.Solver().Runs() >= 5 }},
		{"e5 made M = 1. Fixed variables leave the graph, so their BCC is gone. Now move down to E with j or the arrow keys.", hasSelected},
		{"E is on the cycles that hold b3 together. Press enter, type 4, and press enter again to fix it.", decided},
		{"b3 has split at once. Its pieces have new deltas, and the rest of the tree keeps its own. Press p to propagate.",
			func(a *app) bool { return a.Solver().State() != engine.Propagating }},
		{"With E = 4, a constraint fails. Press w to ask why.",
			func(a *app) bool { return len(a.views) > 0 || a.Solver().State() != engine.Failed }},
		{"Each enter goes one link back, until you reach your decision. Then press esc, and u to take the decision back.",
			func(a *app) bool { return len(a.views) == 0 && (!decided(a) || a.Solver().State() != engine.Failed) }},
		{"Press n, and the solver searches for the solution itself.", isAt(engine.Solved)},
		{"Solved. Press u to go back, and c to race the schedulers on this model.", func(a *app) bool {
			_, comparing := a.top().(*pane.Compare)
			return comparing
		}},
		{"Press n to run them all to the solution. On so small a model they are close; on nplus1 and wheel they are not. Then press esc.",
			func(a *app) bool { return len(a.views) == 0 }},
	}
}

func (a *app) startTour() {
	a.options.Scheduler = "bcc-dynamic"
	a.load(minizinc.Request{Paths: []string{"samples/sendmoney"}}, func() { a.guide = guide{active: true} })
}

func (g *guide) advance(a *app) {
	all := lessons()
	for g.active && all[g.lesson].done(a) {
		if g.lesson++; g.lesson == len(all) {
			g.active = false
			a.Say("That is the tour. ? lists every key, and o opens the other samples and your own models.")
		}
	}
}

func (g *guide) draw(a *app) []string {
	if !g.active || a.height < stackedRows+4 {
		return nil
	}
	all := lessons()
	lines := text.In(theme.Cursor, fmt.Sprintf(" Tour %d/%d ", g.lesson+1, len(all))).Add(theme.Accent, " "+all[g.lesson].words).Wrap(a.width, 1)
	return text.Block(a.Theme, lines, a.width, min(len(lines), 4))
}
