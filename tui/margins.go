package tui

import (
	"fmt"
	"slices"

	"github.com/charmbracelet/bubbles/key"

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

// mostOffered keeps a wide window from turning the bottom line into a manual.
const mostOffered = 9

// offerKeys lists the keys of the top view, as many as fit, and on the main screen always the ways to find more.
func (a *app) offerKeys() string {
	k := a.KeyMap
	bindings, always := a.commands.KeysHere(), []key.Binding{k.Help, k.Command}
	if len(a.views) > 0 {
		always = nil
	}
	bindings = bindings[:min(len(bindings), mostOffered)]
	for ; ; bindings = bindings[:len(bindings)-1] {
		line := " " + a.help.ShortHelpView(slices.Concat(bindings, always))
		if len(bindings) == 0 || text.Width(line) <= a.width {
			return line
		}
	}
}
