package tui

import (
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"
)

// keyboard takes apart what the terminal delivers as one message when keys come quickly.
func (a *app) keyboard(msg tea.KeyMsg) {
	switch {
	case msg.Paste:
		if a.prompt.active {
			a.Press(msg)
		}
	case msg.Alt && !a.prompt.active:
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

// Press implements bench.Host.
func (a *app) Press(msg tea.KeyMsg) {
	k := a.Keys
	switch {
	case msg.Type == tea.KeyCtrlC:
		a.quit()
	case key.Matches(msg, k.Suspend):
		a.pending = append(a.pending, tea.Suspend)
	case a.job != nil:
		a.pressWhileBusy(msg)
	case a.prompt.active:
		a.pressInPrompt(msg)
	case a.top() != nil && a.top().Key(msg):
	case key.Matches(msg, k.Back):
		a.back()
	case key.Matches(msg, k.Command):
		a.Prompt("")
	case key.Matches(msg, k.NextPane, k.PreviousPane) && len(a.views) == 0 && len(a.panes) > 0:
		step := 1
		if key.Matches(msg, k.PreviousPane) {
			step = len(a.panes) - 1
		}
		a.focus = (a.focus + step) % len(a.panes)
		a.panes[a.focus].Focus()
	default:
		if i := slices.IndexFunc(a.commands, func(c command) bool { return key.Matches(msg, c.key) }); i >= 0 {
			a.runByKey(a.commands[i])
		}
	}
}

// back leaves the innermost thing that can be left.
func (a *app) back() {
	switch {
	case a.player.playing:
		a.player.playing = false
	case len(a.views) > 0:
		a.Close()
	case a.zoomed:
		a.zoomed = false
	case a.guide.active:
		a.guide.active = false
		a.Say("You have left the tour; :tour starts it again.")
	}
}

// wheelRows is how many rows one notch of the wheel moves.
const wheelRows = 3

func (a *app) mouse(msg tea.MouseMsg) {
	i := slices.IndexFunc(a.areas, func(area area) bool { return area.contains(msg.X, msg.Y) })
	if i < 0 || a.job != nil || a.prompt.active || msg.Action != tea.MouseActionPress {
		return
	}
	under := a.areas[i]
	if focus := slices.IndexFunc(a.panes, func(p mainPane) bool { return under.view == p }); focus >= 0 && len(a.views) == 0 {
		a.focus = focus
	}
	if under.view != a.top() {
		return
	}
	arrows := map[tea.MouseButton]tea.KeyType{tea.MouseButtonWheelUp: tea.KeyUp, tea.MouseButtonWheelDown: tea.KeyDown}
	if arrow, isWheel := arrows[msg.Button]; isWheel {
		for range wheelRows {
			under.view.Key(tea.KeyMsg{Type: arrow})
		}
	} else if view, ok := under.view.(clickable); ok && msg.Button == tea.MouseButtonLeft {
		view.Click(msg.X-under.x-1, msg.Y-under.y-1)
	}
}
