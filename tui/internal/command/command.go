// Package command holds all that the workbench can be told to do, by a key or by a name after a colon, and the
// line on which commands are typed. Each group of commands is a file that lists them, and a line
// in that list gives a command its key, its name, its help and its completion.
package command

import (
	"iter"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/tui/internal/document"
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/tutorial"
	"fdtui/tui/internal/workspace"
)

// Command is one thing that the workbench can do.
type Command struct {
	Key key.Binding
	// Usage is the name, and then the arguments, in brackets if they may be left out.
	Usage string
	Help  string
	// run gets the rest of the line, which is empty for a key.
	run    func(argument string) error
	offers func(typed string) iter.Seq[string]
	needs  need
	// formerly is a released name that still works.
	formerly string
}

// need is what must be so for a command to run.
type need uint8

const (
	// aLiveView is a model, no snapshot on top and no search: the command moves the exploration, or works on it.
	aLiveView need = iota
	// aLook is the same for a command that moves nothing but the selection, and so lets a search go on.
	aLook
	aModel
	nothing
)

// Name is what is typed after the colon.
func (c Command) Name() string {
	name, _, _ := strings.Cut(c.Usage, " ")
	return name
}

func (c Command) arguments() string {
	_, arguments, _ := strings.Cut(c.Usage, " ")
	return arguments
}

func (c Command) summary() string { return c.Usage + ": " + c.Help }

// takes reports whether the command can be called with that argument, or without any.
func (c Command) takes(argument string) bool {
	if argument != "" {
		return c.arguments() != ""
	}
	return c.arguments() == "" || strings.HasPrefix(c.arguments(), "[")
}

// plain makes a command of something that takes no argument and cannot fail.
func plain(do func()) func(string) error {
	return func(string) error {
		do()
		return nil
	}
}

// Screen is what the commands may ask of the main screen.
type Screen interface {
	IsWide() bool
	SetLayout(workspace.Layout)
	ToggleZoom()
	FocusValues()
	FocusTree()
	Solution() *pane.Solution
}

// Set is the commands of one workbench, and what they remember.
type Set struct {
	*workspace.Workspace
	Line   Line
	Player Player

	document *document.Document
	tutorial *tutorial.Tutorial
	screen   Screen
	all      []Command
	// insists is set while a command runs whose name ended in "!".
	insists    bool
	lastSought string
	helpView   workspace.View
}

// NewSet returns all the commands.
func NewSet(d *document.Document, t *tutorial.Tutorial, screen Screen) *Set {
	s := &Set{Workspace: d.Workspace, document: d, tutorial: t, screen: screen}
	s.Line, s.Player = newLine(s), Player{Speed: defaultSpeed}
	all := slices.Concat(
		s.experimenting(), s.filing(), s.asking(), s.deciding(), s.propagating(), s.picturing(), s.looking(),
	)
	hasKey := func(c Command) bool { return c.Key.Enabled() }
	hasNone := func(c Command) bool { return !hasKey(c) }
	s.all = slices.Concat(slices.DeleteFunc(slices.Clone(all), hasKey), slices.DeleteFunc(all, hasNone))
	return s
}

// All lists the commands. Those without a key come first, since the list after the colon is the only way to find them.
func (s *Set) All() []Command { return s.all }

// named finds a command. A name may be shortened while it stays unambiguous.
func (s *Set) named(name string) (Command, bool) {
	var fitting []Command
	for _, c := range s.all {
		if strings.HasPrefix(c.Name(), name) || strings.HasPrefix(c.formerly, name) {
			fitting = append(fitting, c)
		}
	}
	for _, c := range fitting {
		if c.Name() == name || len(fitting) == 1 {
			return c, true
		}
	}
	return Command{}, false
}

// RunLine runs what has been typed after the colon.
func (s *Set) RunLine(line string) {
	name, argument, _ := strings.Cut(strings.TrimSpace(line), " ")
	name, s.insists = strings.CutSuffix(name, "!")
	argument = strings.TrimSpace(argument)
	if name == "" {
		return
	}
	switch c, found := s.named(name); {
	case !found:
		s.Refuse("no command is called " + name + "; type : to see them all")
	case !c.takes(argument):
		s.Refuse("write :" + c.summary())
	default:
		s.run(c, argument)
	}
}

// RunKey runs the command that has this key, if there is one. Behind a snapshot, no key moves the exploration.
func (s *Set) RunKey(msg tea.KeyMsg) {
	for layout, binding := range s.KeyMap.Layouts {
		if key.Matches(msg, binding) {
			s.RunLine("view " + workspace.Layout(layout).String())
		}
	}
	_, frozen := s.Top().(workspace.Snapshot)
	for _, c := range s.all {
		if key.Matches(msg, c.Key) && (c.needs > aLook || !frozen) {
			s.run(c, "")
			return
		}
	}
}

func (s *Set) run(c Command, argument string) {
	if c.needs != nothing && s.Exploration == nil {
		s.Refuse("open a model first")
		return
	}
	// An answer lower in the stack would be out of date by the time that it showed again.
	if c.needs <= aLook {
		s.DropSnapshots()
	}
	carryOut := func() {
		if err := c.run(argument); err != nil {
			s.Fail(err)
		}
	}
	if c.needs != aLiveView {
		carryOut()
		return
	}
	s.StopPaging()
	s.StopSearch(carryOut)
}
