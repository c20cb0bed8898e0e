package pane

import (
	"cmp"
	"context"
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Diff compares the domains at the fixpoints of two nodes.
type Diff struct {
	*workspace.Workspace
	snapshot
	list
	names   [2]string
	domains [2]engine.Domains
	vars    []model.Var
}

// DiffWithBookmark compares a node with the latest bookmark that is elsewhere.
func DiffWithBookmark(w *workspace.Workspace, node *explore.Node) {
	for _, other := range slices.Backward(w.Exploration.Bookmarks()) {
		if other != node {
			OpenDiff(w, other, node)
			return
		}
	}
	w.Refuse("bookmark another node first, to compare this one with")
}

// OpenDiff opens the view on two nodes.
func OpenDiff(w *workspace.Workspace, first, second *explore.Node) {
	v := &Diff{Workspace: w}
	w.Do("replaying", func(ctx context.Context) error {
		for i, node := range [...]*explore.Node{first, second} {
			domains, state, err := w.Exploration.DomainsAt(ctx, node)
			if err != nil {
				return err
			}
			v.domains[i], v.names[i] = domains, cmp.Or(w.NodeWords(node), "start")+" ("+state.String()+")"
			if node.Bookmark() != "" {
				v.names[i] = node.Bookmark() + ": " + v.names[i]
			}
		}
		v.vars = slices.DeleteFunc(v.domains[0].Differing(v.domains[1]), w.Words().Folds)
		return nil
	}, func(stopped bool) {
		if !stopped {
			w.Open(v)
		}
	})
}

// Key implements workspace.View.
func (v *Diff) Key(msg tea.KeyMsg) bool { return v.move(v.KeyMap, msg) }

// Keys implements workspace.View.
func (v *Diff) Keys() []key.Binding { return []key.Binding{v.KeyMap.Back} }

// Draw implements workspace.View.
func (v *Diff) Draw(width, height int) text.Page {
	m := v.Model()
	first, end := v.window(len(v.vars), height-1)
	nameWidth := 4
	for _, x := range v.vars[first:end] {
		nameWidth = max(nameWidth, min(text.Width(v.Words().Var(x))+4, width/3))
	}
	column := (width - nameWidth) / 2
	heads := text.In(theme.Accent, v.names[0]).Fit(column-1).Add(theme.Accent, " "+v.names[1])
	lines := []text.Line{text.Line{}.Fit(nameWidth).Then(heads)}
	for row := first; row < end; row++ {
		x := v.vars[row]
		line := v.pointer(v.Theme, row).Add(theme.Strong, " "+v.Words().Var(x)).Fit(nameWidth)
		for side, domains := range v.domains {
			// The crosses are the values that only the other node has.
			sets := barValues{declared: m.Domain(x), now: domains.Of(x), before: v.domains[1-side].Of(x)}
			cell := bar(v.Theme, sets, m.Bounds(x), min(10, column/3))
			line = line.Then(cell.Add(theme.Plain, " "+m.SetName(x, domains.Of(x))).Fit(column))
		}
		lines = append(lines, line)
	}
	heading := title("Two nodes").Add(theme.Faint, "  differ in "+phrase.Count(int64(len(v.vars)), "variable"))
	legend := text.In(theme.Faint, v.Theme.JustGone+" only the other node has it")
	return text.Page{Title: heading, Lines: lines, Foot: footnote(v.position(), legend)}
}
