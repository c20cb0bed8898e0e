package tui

import (
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/tui/internal/workspace"
)

// keyboard takes apart what the terminal delivers as one message when keys come quickly.
func (a *app) keyboard(msg tea.KeyMsg) {
	switch {
	case msg.Paste:
		if a.commands.Line.Active {
			a.Press(msg)
		}
	case msg.Alt && !a.commands.Line.Active:
		a.Press(tea.KeyMsg{Type: tea.KeyEsc})
		msg.Alt = false
		a.keyboard(msg)
	case msg.Type == tea.KeyRunes:
		for _, r := range msg.Runes {
			a.Press(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}, Alt: msg.Alt})
		}
	default:
		a.Press(msg)
	}
}

// Press implements workspace.Host.
func (a *app) Press(msg tea.KeyMsg) {
	k := a.KeyMap
	switch {
	case key.Matches(msg, k.Interrupt):
		a.Perform(tea.Quit)
	case key.Matches(msg, k.Suspend):
		a.Perform(tea.Suspend)
	case a.IsBusy():
		a.pressWhileBusy(msg)
	case a.commands.Line.Active:
		a.commands.Line.Press(msg)
	default:
		a.route(msg)
	}
}

// route offers a key to the top view, and then to the commands.
func (a *app) route(msg tea.KeyMsg) {
	if top := a.Top(); top != nil {
		used := top.Key(msg)
		if used {
			return
		}
	}
	switch k := a.KeyMap; {
	case key.Matches(msg, k.Back):
		a.back()
	case key.Matches(msg, k.Command):
		a.Prompt("")
	case key.Matches(msg, k.NextPane):
		a.moveFocus(1)
	case key.Matches(msg, k.PreviousPane):
		a.moveFocus(-1)
	default:
		a.commands.RunKey(msg)
	}
}

func (a *app) moveFocus(step int) {
	if a.IsOnMainScreen() && len(a.panes) > 0 {
		a.focus = (a.focus + step + len(a.panes)) % len(a.panes)
		a.panes[a.focus].Focus()
	}
}

// back leaves the innermost thing that can be left.
func (a *app) back() {
	switch {
	case a.commands.Player.Playing:
		a.commands.Player.Playing = false
	case a.running[workspace.Reloading] != nil:
		a.foremost().cancel()
	case len(a.views) > 0:
		if _, works := a.Top().(workspace.Leaving); works && !a.IsSearching() {
			a.WindDown()
		}
		a.Close()
	case a.IsSearching():
		a.StopSearch(func() {})
	case a.IsPaging():
		a.StopPaging()
	case a.zoomed:
		a.zoomed = false
	case a.tutorial.Active:
		a.tutorial.Leave()
	default:
		a.WindDown()
	}
}

// wheelRows is how many rows one notch of the wheel moves.
const wheelRows = 3

func (a *app) mouse(msg tea.MouseMsg) {
	i := slices.IndexFunc(a.areas, func(area area) bool { return area.contains(msg.X, msg.Y) })
	if i < 0 || a.IsBusy() || a.commands.Line.Active || msg.Action != tea.MouseActionPress {
		return
	}
	under := a.areas[i]
	focus := slices.IndexFunc(a.panes, func(p mainPane) bool { return under.view == p })
	if focus >= 0 && a.IsOnMainScreen() {
		a.focus = focus
	}
	if under.view != a.Top() {
		return
	}
	arrows := map[tea.MouseButton]tea.KeyType{tea.MouseButtonWheelUp: tea.KeyUp, tea.MouseButtonWheelDown: tea.KeyDown}
	if arrow, isWheel := arrows[msg.Button]; isWheel {
		for range wheelRows {
			under.view.Key(tea.KeyMsg{Type: arrow})
		}
	} else if view, ok := under.view.(workspace.Clickable); ok && msg.Button == tea.MouseButtonLeft {
		view.Click(msg.X-under.x-1, msg.Y-under.y-1)
	}
}
