// Package tui is the workbench. Its root model only lays out the panes and routes keys to them and to the
// commands. Under internal, pane holds the views, command the commands, document the open model with its files,
// and workspace what they all share.
package tui

import (
	"context"
	"errors"
	"os"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model/minizinc"
	"fdtui/tui/internal/theme"
)

// Options say what the workbench opens with.
type Options struct {
	Scheduler string
	// Problem is what Request loaded. Without one the workbench loads Request's paths itself, or if there
	// are none, starts with the picker or the tutorial.
	Request   minizinc.Request
	Problem   *minizinc.Problem
	Decisions []engine.Decision
	// Traced is what the model traced while it loaded, for the log.
	Traced []string
	// Tour starts the tutorial.
	Tour bool
	// Script, if set, is replayed before the decisions are made. It was read from ScriptPath.
	Script     *explore.Script
	ScriptPath string
}

// Run runs the workbench on the terminal until the user quits or the context ends.
func Run(ctx context.Context, options Options) error {
	a := newApp(ctx, theme.New(lipgloss.DefaultRenderer(), os.Getenv), options)
	// The caller's context carries the signals, and a panic must not print its stack.
	program := tea.NewProgram(a, tea.WithAltScreen(), tea.WithMouseCellMotion(),
		tea.WithoutSignalHandler(), tea.WithoutCatchPanics())
	defer context.AfterFunc(ctx, program.Quit)()
	defer a.shutDown()
	defer program.Kill()
	_, err := program.Run()
	return errors.Join(err, ctx.Err())
}
