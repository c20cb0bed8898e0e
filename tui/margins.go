package tui

import (
	"fmt"
	"slices"

	"github.com/charmbracelet/bubbles/key"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// header is the top line: what is open, and how far it has come.
func (a *app) header() text.Line {
	if a.Exploration == nil {
		return text.In(theme.Strong, " fdtui").Add(theme.Faint, "   a workbench for finite-domain constraint models")
	}
	x, m, state := a.Exploration, a.Model(), a.Solver().State()
	scheduler := x.Scheduler()
	if toured, _, isAuto := a.Solver().Choices(); isAuto && a.Solver().Heap(0).Toured {
		scheduler += " (tour)"
	} else if isAuto && toured > 0 {
		scheduler += " (fifo; toured " + phrase.Grouped(toured) + ")"
	} else if isAuto {
		scheduler += " (fifo)"
	}
	line := text.In(theme.Strong, " "+a.document.Title()).Cut(a.width/4).Add(theme.Plain, "   "+scheduler+"   ").
		Add([...]theme.Ink{theme.Accent, theme.Strong, theme.Good, theme.Bad}[state], phrase.State(a.Solver())).
		Add(theme.Plain, fmt.Sprintf("   %s   depth %d", phrase.Count(a.Solver().Runs(), "run"), x.Node().Depth()))
	if a.commands.Player.Playing {
		line = line.Add(theme.Changed, fmt.Sprintf("   playing %v/s", a.commands.Player.Speed))
	}
	if a.document.IsBroken() {
		line = line.Add(theme.Bad, "   file has errors")
	}
	if off := len(x.Off()); off > 0 {
		line = line.Add(theme.Changed, fmt.Sprintf("   %d off", off))
	}
	if plan := m.Plan(); plan.Goal != model.Satisfy && state != engine.Failed {
		values := a.Solver().Domain(plan.Objective)
		hull := model.Interval(values[0].Min, values[len(values)-1].Max)
		goal := [...]string{model.Minimize: "min", model.Maximize: "max"}[plan.Goal]
		line = line.Add(theme.Plain, "   "+goal+" "+m.SetName(plan.Objective, hull))
	}
	return line
}

// keyLine offers the keys of the top view, as many as fit, and always help and quit.
func (a *app) keyLine() string {
	k := a.KeyMap
	bindings := []key.Binding{
		k.Step, k.Propagate, k.Enter, k.Undo, k.Next, k.Compare, k.Find, k.Command,
		k.Why, k.Explain, k.SearchTree, k.Play, k.NextPane,
	}
	if a.width < 100 {
		bindings[4] = keys.As(k.Next, "solve")
	}
	if a.commands.Player.Playing {
		bindings = []key.Binding{keys.As(k.Play, "pause"), k.Faster, k.Slower}
	} else if a.Top() != nil && a.Top().Keys() != nil {
		bindings = a.Top().Keys()
	}
	always := []key.Binding{k.Help, k.Quit}
	if len(a.views) > 0 {
		always = nil
	}
	for ; ; bindings = bindings[:len(bindings)-1] {
		line := " " + a.help.ShortHelpView(slices.Concat(bindings, always))
		if len(bindings) == 0 || text.Width(line) <= a.width {
			return line
		}
	}
}
