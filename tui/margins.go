package tui

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/files"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// header is the top line: what is open, and how far it has come.
func (a *app) header() text.Line {
	if a.Exploration == nil {
		return text.In(theme.Strong, " fdtui").Add(theme.Faint, "   a workbench for finite-domain constraint models")
	}
	x, m, state := a.Exploration, a.Model(), a.Solver().State()
	scheduler := x.Scheduler()
	if toured, _, isAuto := a.Solver().Choices(); isAuto && a.Solver().Heap(0).Toured {
		scheduler += " (tour)"
	} else if isAuto && toured > 0 {
		scheduler += " (fifo; toured " + phrase.Grouped(toured) + ")"
	} else if isAuto {
		scheduler += " (fifo)"
	}
	line := text.In(theme.Strong, " "+a.subject()).Cut(a.width/4).Add(theme.Plain, "   "+scheduler+"   ").
		Add([...]theme.Ink{theme.Accent, theme.Strong, theme.Good, theme.Bad}[state], state.String()).
		Add(theme.Plain, fmt.Sprintf("   %s   depth %d", phrase.Count(a.Solver().Runs(), "run"), x.Node().Depth()))
	if a.player.playing {
		line = line.Add(theme.Changed, fmt.Sprintf("   playing %v/s", a.player.speed))
	}
	if a.disk.isBroken {
		line = line.Add(theme.Bad, "   file has errors")
	}
	if off := len(x.Off()); off > 0 {
		line = line.Add(theme.Changed, fmt.Sprintf("   %d off", off))
	}
	if plan := m.Plan(); plan.Goal != model.Satisfy && state != engine.Failed {
		values := a.Solver().Domain(plan.Objective)
		hull := model.Interval(values[0].Min, values[len(values)-1].Max)
		line = line.Add(theme.Plain, "   "+[...]string{model.Minimize: "min", model.Maximize: "max"}[plan.Goal]+" "+m.SetName(plan.Objective, hull))
	}
	return line
}

// subject names the model and its data files. A model that is only called "model" goes by its folder.
func (a *app) subject() string {
	words := []string{a.Model().Name()}
	for _, path := range a.options.Request.Paths {
		switch {
		case files.IsData(path):
			words = append(words, filepath.Base(path))
		case words[0] == "model":
			absolute, _ := filepath.Abs(path)
			words[0] = filepath.Base(filepath.Dir(absolute))
		}
	}
	return strings.Join(words, " ")
}

// keyLine offers the keys of the top view, as many as fit, and always help and quit.
func (a *app) keyLine() string {
	k := a.Keys
	bindings := []key.Binding{k.Step, k.Propagate, k.Enter, k.Undo, k.Next, k.Compare, k.Find, k.Command, k.Why, k.Explain, k.SearchTree, k.Play, k.NextPane}
	if a.width < 100 {
		bindings[4] = keys.As(k.Next, "solve")
	}
	if a.player.playing {
		bindings = []key.Binding{keys.As(k.Play, "pause"), k.Faster, k.Slower}
	} else if a.top() != nil && a.top().Keys() != nil {
		bindings = a.top().Keys()
	}
	always := []key.Binding{k.Help, k.Quit}
	if len(a.views) > 0 && a.Exploration != nil {
		always = nil
	}
	for ; ; bindings = bindings[:len(bindings)-1] {
		if line := " " + a.help.ShortHelpView(slices.Concat(bindings, always)); len(bindings) == 0 || text.Width(line) <= a.width {
			return line
		}
	}
}
