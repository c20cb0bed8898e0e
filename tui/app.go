package tui

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"time"

	"github.com/charmbracelet/bubbles/help"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/tui/internal/bench"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/theme"
)

// mainPane is a pane of the main screen.
type mainPane interface {
	bench.View
	// Focus makes what is under its cursor the selection.
	Focus()
}

// The traits that a view may have besides.
type (
	clickable interface{ Click(column, row int) }
	// A snapshot shows an answer worked out earlier, so the exploration must not move behind it.
	snapshot interface{ IsSnapshot() }
	// A popup is small, and leaves what is below it in sight.
	popup   interface{ IsPopup() }
	leaving interface{ Leave() }
)

// app is the root model.
type app struct {
	*bench.Bench
	ctx      context.Context
	options  Options
	commands []command

	width, height int
	panes         []mainPane
	tree          *pane.Tree
	focus         int
	zoomed        bool
	views         []bench.View
	areas         []area   // where the last frame put each view
	body          []string // the last frame, less its bottom line
	help          help.Model
	helpView      bench.View

	prompt     prompt
	lastSought string
	jobs
	player player
	guide  guide
	disk   disk

	// pending is the commands for Bubble Tea that the present update has asked for.
	pending []tea.Cmd
	// after schedules a call on the update loop. Tests put their own clock here.
	after func(time.Duration, func())
}

// call is a message that runs on the update loop.
type call func()

func newApp(ctx context.Context, t *theme.Theme, options Options) *app {
	a := &app{ctx: ctx, options: options, width: 80, height: 24, help: help.New(), player: player{speed: defaultSpeed}}
	a.Bench = &bench.Bench{Host: a, Theme: t, Keys: keys.Default()}
	a.commands, a.prompt, a.jobs = a.allCommands(), newPrompt(t), newJobs(t)
	a.help.ShortSeparator = "  "
	a.help.Styles = help.Styles{ShortKey: t.Style(theme.Accent), ShortDesc: t.Style(theme.Plain)}
	a.after = func(delay time.Duration, then func()) {
		a.pending = append(a.pending, tea.Tick(delay, func(time.Time) tea.Msg { return call(then) }))
	}
	return a
}

// Init implements tea.Model.
func (a *app) Init() tea.Cmd {
	_, cmd := a.Update(call(func() {
		switch {
		case a.options.Tour:
			a.Command("tour")
		case a.options.Problem == nil:
			a.Command("open")
		default:
			a.openFirst()
		}
	}))
	return cmd
}

// Update implements tea.Model.
func (a *app) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	a.guarded(func() {
		switch msg := msg.(type) {
		case tea.WindowSizeMsg:
			a.width, a.height = max(msg.Width, 1), max(msg.Height, 1)
		case tea.KeyMsg:
			a.keyboard(msg)
		case tea.MouseMsg:
			a.mouse(msg)
		case tea.ResumeMsg:
			a.pending = append(a.pending, tea.EnableMouseCellMotion)
		case call:
			msg()
		}
	})
	a.guarded(a.draw)
	cmd := tea.Batch(a.pending...)
	a.pending = nil
	return a, cmd
}

// guarded turns a fault of ours into a message, so that the user can still save.
func (a *app) guarded(do func()) {
	defer func() {
		if cause := recover(); cause != nil {
			a.views = nil
			a.fail(recovered(fmt.Sprint(cause)))
		}
	}()
	do()
}

// recovered describes a panic. Only FDTUI_DEBUG adds the stack.
func recovered(cause string) error {
	if os.Getenv("FDTUI_DEBUG") != "" {
		cause += "\n" + string(debug.Stack())
	}
	return errors.New("internal error in fdtui: " + cause)
}

// top returns the view that gets the keys first, or nil if no model is open and no view either.
func (a *app) top() bench.View {
	switch {
	case len(a.views) > 0:
		return a.views[len(a.views)-1]
	case len(a.panes) > 0:
		return a.panes[a.focus]
	}
	return nil
}

// Open implements bench.Host.
func (a *app) Open(view bench.View) {
	a.views = append(a.views, view)
	if _, frozen := view.(snapshot); frozen {
		a.player.playing = false
	}
	if _, small := view.(popup); !small {
		a.Log.Begin()
	}
}

// Close implements bench.Host. Until a model is open, the picker stays.
func (a *app) Close() {
	if len(a.views) > 1 || len(a.views) == 1 && a.Exploration != nil {
		if view, ok := a.top().(leaving); ok {
			view.Leave()
		}
		a.views = a.views[:len(a.views)-1]
	}
}

// CloseAll implements bench.Host.
func (a *app) CloseAll() {
	for range a.views {
		a.Close()
	}
}

// show opens a view in place of all others.
func (a *app) show(view bench.View) {
	a.CloseAll()
	a.Open(view)
}

// DropSnapshots implements bench.Host.
func (a *app) DropSnapshots() {
	a.views = slices.DeleteFunc(a.views, func(view bench.View) bool {
		if view, ok := view.(leaving); ok {
			view.Leave()
		}
		_, frozen := view.(snapshot)
		return frozen
	})
}

func (a *app) quit() { a.pending = append(a.pending, tea.Quit) }

// shutDown ends all that is still running, and waits for a job, which may have a program to stop.
func (a *app) shutDown() {
	a.CloseAll()
	a.disk.stopWatching()
	if a.job != nil {
		a.job.cancel()
		select {
		case <-a.job.ended:
		case <-time.After(2 * time.Second):
		}
	}
}
