package tui

import (
	"fmt"
	"slices"

	"github.com/charmbracelet/bubbles/key"

	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// header is the top line: what is open, and how far it has come.
func (a *app) header() text.Line {
	if a.Exploration == nil {
		return text.In(theme.Strong, " fdtui").Add(theme.Faint, "   a workbench for finite-domain constraint models")
	}
	var flags []text.Line
	player := a.commands.Player
	if player.Playing {
		flags = append(flags, text.In(theme.Changed, fmt.Sprintf("playing %v/s", player.Speed)))
	}
	if a.document.IsBroken() {
		flags = append(flags, text.In(theme.Bad, "file has errors"))
	}
	return pane.Header(a.Workspace, a.document.Title(), player.Playing, flags, a.width)
}

// offerKeys lists the keys of the top view, as many as fit, and always help and quit.
func (a *app) offerKeys() string {
	k := a.KeyMap
	bindings := []key.Binding{
		k.Step, k.Propagate, k.Enter, k.Undo, k.Next, k.Compare, k.Find, k.Command,
		k.Why, k.Explain, k.SearchTree, k.Play, k.NextPane,
	}
	if a.width < 100 {
		bindings[4] = keys.As(k.Next, "solve")
	}
	switch {
	case a.Exploration == nil:
	case a.IsAtSolution():
		bindings = append(pane.KeysAtSolution(a.Workspace), k.Picture)
		bindings = append(bindings, k.Undo, k.Why, k.SearchTree, k.Command, k.NextPane)
	case a.IsAtFailure() && a.Exploration.Node().Depth() > 0:
		bindings = []key.Binding{k.Undo, k.Why, k.Explain, k.Nogood, k.Backjump, k.SearchTree, k.StepBack, k.Command}
	case len(a.Index().Pictures) > 0:
		bindings = slices.Insert(bindings, 5, k.Picture)
	case a.solution.HasPicture():
		bindings = slices.Insert(bindings, 6, k.Picture)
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
