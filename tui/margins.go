package tui

import (
	"fmt"
	"slices"
	"strings"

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
	for len(bindings) > 0 && text.Width(a.unstyled(slices.Concat(bindings, always))) > a.width {
		bindings = bindings[:len(bindings)-1]
	}
	bindings = slices.Concat(bindings, always)
	if words := a.unstyled(bindings); words != a.offered.words {
		a.offered = offer{words, " " + a.help.ShortHelpView(bindings)}
	}
	return a.offered.line
}

// offer is the bottom line. It is kept, since styling it would take a third of each frame.
type offer struct{ words, line string }

// unstyled writes the bottom line for some keys, without its colours.
func (a *app) unstyled(bindings []key.Binding) string {
	var items []string
	for _, binding := range bindings {
		if binding.Enabled() {
			items = append(items, binding.Help().Key+" "+binding.Help().Desc)
		}
	}
	return " " + strings.Join(items, a.help.ShortSeparator)
}
