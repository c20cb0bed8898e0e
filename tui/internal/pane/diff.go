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
	"fdtui/tui/internal/bench"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// Diff compares the domains at the fixpoints of two nodes.
type Diff struct {
	*bench.Bench
	snapshot
	list
	names   [2]string
	domains [2]engine.Domains
	vars    []model.Var
}

// DiffWithBookmark compares a node with the latest bookmark that is elsewhere.
func DiffWithBookmark(b *bench.Bench, node *explore.Node) {
	for _, other := range slices.Backward(b.Exploration.Bookmarks()) {
		if other != node {
			OpenDiff(b, other, node)
			return
		}
	}
	b.Refuse("bookmark another node first, with m; D then compares it with this one")
}

// OpenDiff opens the view on two nodes.
func OpenDiff(b *bench.Bench, first, second *explore.Node) {
	v := &Diff{Bench: b}
	b.Do("replaying", func(ctx context.Context) error {
		for i, node := range [...]*explore.Node{first, second} {
			domains, state, err := b.Exploration.DomainsAt(ctx, node)
			if err != nil {
				return err
			}
			v.domains[i], v.names[i] = domains, cmp.Or(node.Describe(b.Model()), "start")+" ("+state.String()+")"
			if node.Bookmark() != "" {
				v.names[i] = node.Bookmark() + ": " + v.names[i]
			}
		}
		v.vars = slices.DeleteFunc(v.domains[0].Differing(v.domains[1]), b.Words().Folds)
		return nil
	}, func(stopped bool) {
		if !stopped {
			b.Open(v)
		}
	})
}

// Key implements bench.View.
func (v *Diff) Key(msg tea.KeyMsg) bool { return v.move(v.Bench.Keys, msg) }

// Keys implements bench.View.
func (v *Diff) Keys() []key.Binding { return []key.Binding{v.Bench.Keys.Back} }

// Draw implements bench.View.
func (v *Diff) Draw(width, height int) text.Page {
	m := v.Model()
	first, end := v.window(len(v.vars), height-1)
	nameWidth := 4
	for _, x := range v.vars[first:end] {
		nameWidth = max(nameWidth, min(text.Width(m.VarName(x))+4, width/3))
	}
	column := (width - nameWidth) / 2
	lines := []text.Line{text.Line{}.Fit(nameWidth).Then(text.In(theme.Accent, v.names[0]).Fit(column-1)).Add(theme.Accent, " "+v.names[1])}
	for row := first; row < end; row++ {
		x := v.vars[row]
		line := v.pointer(v.Theme, row).Add(theme.Strong, " "+m.VarName(x)).Fit(nameWidth)
		for side, domains := range v.domains {
			// The crosses are the values that only the other node has.
			cell := bar(v.Theme, m.Domain(x), domains.Of(x), v.domains[1-side].Of(x), m.Bounds(x), min(10, column/3))
			line = line.Then(cell.Add(theme.Plain, " "+m.SetName(x, domains.Of(x))).Fit(column))
		}
		lines = append(lines, line)
	}
	heading := title("Two nodes").Add(theme.Faint, "  differ in "+phrase.Count(int64(len(v.vars)), "variable"))
	return text.Page{Title: heading, Lines: lines, Foot: footnote(v.position(), text.In(theme.Faint, v.Theme.JustGone+" only the other node has it"))}
}
