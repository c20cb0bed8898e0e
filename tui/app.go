package tui

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"time"

	"github.com/charmbracelet/bubbles/help"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/tui/internal/command"
	"fdtui/tui/internal/document"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/tutorial"
	"fdtui/tui/internal/workspace"
)

// mainPane is a pane of the main screen.
type mainPane interface {
	workspace.View
	// Focus makes what is under its cursor the selection.
	Focus()
}

// app is the root model.
type app struct {
	*workspace.Workspace
	ctx      context.Context
	options  Options
	document *document.Document
	tutorial *tutorial.Tutorial
	commands *command.Set

	width, height int
	// panes is those of the layout, which arrange picks from the ones below.
	panes, paper []mainPane
	source       *pane.Source
	choose       *pane.Choose
	solution     *pane.Solution
	focus        int
	zoomed       bool
	views        []workspace.View
	areas        []area   // where the last frame put each view
	body         []string // the last frame, less its bottom line
	keyLine      string   // that line, unless something else needs it
	help         help.Model
	offered      offer

	jobs
	// pending is the commands for Bubble Tea that the present update has asked for.
	pending []tea.Cmd
	// timer schedules a call on the update loop. Tests put their own clock here.
	timer func(time.Duration, func())
}

func newApp(ctx context.Context, t *theme.Theme, options Options) *app {
	a := &app{ctx: ctx, options: options, width: 80, height: 24, help: help.New(), jobs: newJobs(t)}
	a.Workspace = &workspace.Workspace{Host: a, Theme: t, KeyMap: keys.Default()}
	a.document = document.New(a.Workspace, options.Scheduler, a.makePanes)
	a.document.Request = options.Request
	a.tutorial = &tutorial.Tutorial{Document: a.document}
	a.commands = command.NewSet(a.document, a.tutorial, a)
	a.help.ShortSeparator = "  "
	a.help.Styles = help.Styles{ShortKey: t.Style(theme.Accent), ShortDesc: t.Style(theme.Plain)}
	a.timer = func(delay time.Duration, then func()) {
		a.Perform(tea.Tick(delay, func(time.Time) tea.Msg { return workspace.Call(then) }))
	}
	return a
}

// makePanes makes the main screen for a model that has just been adopted. After an edit, it looks as it did.
func (a *app) makePanes(isEdit bool) {
	a.commands.Player.Playing, a.tutorial.Active = false, false
	a.stopPrinting()
	before, focus, zoomed, showedPicture := a.solution, a.focus, a.zoomed, a.Top() == a.solution && !a.IsOnMainScreen()
	a.CloseAll()
	a.paper = []mainPane{pane.NewDomains(a.Workspace), pane.NewHeap(a.Workspace), pane.NewTree(a.Workspace)}
	a.solution, a.choose = pane.NewSolution(a.Workspace), pane.NewChoose(a.Workspace)
	if !isEdit {
		a.source = pane.NewSource(a.Workspace, -1)
	}
	a.SetLayout(a.Layout)
	if !isEdit {
		return
	}
	a.source.ShowEdit()
	a.solution.Succeed(before)
	a.focus, a.zoomed = min(focus, len(a.panes)-1), zoomed
	if showedPicture {
		a.Open(a.solution)
	}
}

func (a *app) stopPrinting() {
	if a.solution != nil {
		a.solution.StopPrinting()
	}
}

// Init implements tea.Model.
func (a *app) Init() tea.Cmd {
	_, cmd := a.Update(workspace.Call(a.begin))
	return cmd
}

func (a *app) begin() {
	switch o := a.options; {
	case o.Tour:
		a.tutorial.Begin()
	case o.Problem == nil && len(o.Request.Paths) == 0:
		a.Command("open")
	default:
		a.document.Load(document.Opening{
			Request: o.Request, Problem: o.Problem, Script: o.Script, ScriptPath: o.ScriptPath, Decisions: o.Decisions,
			Traced: o.Traced,
		}, func() {})
	}
}

// Update implements tea.Model.
func (a *app) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	a.setLock(true)
	a.recovering(func() {
		switch msg := msg.(type) {
		case tea.WindowSizeMsg:
			a.width, a.height = max(msg.Width, 1), max(msg.Height, 1)
		case tea.KeyMsg:
			a.keyboard(msg)
		case tea.MouseMsg:
			a.mouse(msg)
		case tea.ResumeMsg:
			a.Perform(tea.EnableMouseCellMotion)
		case workspace.Call:
			msg()
		}
	})
	a.recovering(a.LookAhead)
	a.recovering(a.draw)
	a.setLock(a.IsBusy())
	cmd := tea.Batch(a.pending...)
	a.pending = nil
	return a, cmd
}

// recovering turns a fault of ours into a message, so that the user can still save.
func (a *app) recovering(do func()) {
	defer func() {
		if cause := recover(); cause != nil {
			a.views = nil
			a.Fail(recovered(fmt.Sprint(cause)))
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

// Command implements workspace.Host.
func (a *app) Command(line string) { a.commands.RunLine(line) }

// Prompt implements workspace.Host.
func (a *app) Prompt(line string) { a.commands.Line.Begin(line) }

// shutDown ends all that is still running, and waits for a job, which may have a program to stop.
func (a *app) shutDown() {
	a.setLock(true)
	defer a.setLock(false)
	a.Drop(workspace.Searching)
	a.CloseAll()
	a.Ahead.End()
	a.document.StopWatching()
	defer a.StopChecking()
	a.stopPrinting()
	a.Drop(workspace.Reloading)
	a.running[workspace.Main].stop()
}
