package tui

import (
	"slices"
	"strings"

	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/workspace"
)

// Top implements workspace.Views.
func (a *app) Top() workspace.View {
	switch {
	case len(a.views) > 0:
		return a.views[len(a.views)-1]
	case len(a.panes) > 0:
		return a.panes[a.focus]
	}
	return nil
}

// IsOnMainScreen implements workspace.Views.
func (a *app) IsOnMainScreen() bool { return len(a.views) == 0 }

// Open implements workspace.Views.
func (a *app) Open(view workspace.View) {
	a.views = append(a.views, view)
	if isSnapshot(view) {
		a.commands.Player.Playing = false
	}
	if _, small := view.(workspace.Popup); !small {
		a.Log.Begin()
	}
}

// Show implements workspace.Views.
func (a *app) Show(view workspace.View) {
	a.CloseAll()
	a.Open(view)
}

// Close implements workspace.Views. Until a model is open, the picker stays.
func (a *app) Close() {
	if len(a.views) > 1 || len(a.views) == 1 && a.Exploration != nil {
		leave(a.Top())
		a.views = a.views[:len(a.views)-1]
	}
}

// CloseAll implements workspace.Views.
func (a *app) CloseAll() {
	for range a.views {
		a.Close()
	}
}

// DropSnapshots implements workspace.Views.
func (a *app) DropSnapshots() {
	for _, view := range a.views {
		leave(view)
	}
	a.views = slices.DeleteFunc(a.views, isSnapshot)
}

func isSnapshot(view workspace.View) bool {
	_, frozen := view.(workspace.Snapshot)
	return frozen
}

func leave(view workspace.View) {
	if leaving, ok := view.(workspace.Leaving); ok {
		leaving.Leave()
	}
}

// Fail implements workspace.Host.
func (a *app) Fail(err error) {
	a.commands.Player.Playing = false
	if !strings.Contains(err.Error(), "\n") && text.Width(err.Error()) < 2*a.width && a.Exploration != nil {
		a.Refuse(err.Error())
		return
	}
	if a.Top() == nil {
		a.Command("open")
	}
	a.Open(pane.NewFaults(a.Workspace, "Error", "Nothing has changed. esc goes back.", err))
}
