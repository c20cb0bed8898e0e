package pane

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Profile shows where a search spends its work, by source constraint or by BCC.
type Profile struct {
	*workspace.Workspace
	snapshot
	list
	profile explore.Profile
	byBCC   bool
	above   int
}

// OpenProfile solves for at most that long, and opens the view on the result.
func OpenProfile(w *workspace.Workspace, limit time.Duration) {
	view := &Profile{Workspace: w}
	x := w.Exploration
	w.Measure(fmt.Sprintf("profiling for up to %v", limit), func(ctx context.Context) (err error) {
		ctx, cancel := context.WithTimeout(ctx, limit)
		defer cancel()
		view.profile, err = x.Profile(ctx)
		return err
	}, func() {
		view.addIdle()
		view.selectCursor()
		w.Open(view)
	})
}

func (v *Profile) count() int {
	if v.byBCC {
		return len(v.profile.BCCs)
	}
	return len(v.profile.Sources)
}

// addIdle adds a row for each source constraint that did work in the profile before, and none in this one.
func (v *Profile) addIdle() {
	p := &v.profile
	if p.Before == nil {
		return
	}
	idle := maps.Clone(p.Before.Sources)
	for _, source := range p.Sources {
		delete(idle, source.Source)
	}
	for _, source := range slices.Sorted(maps.Keys(idle)) {
		first, _ := v.Index().First(source)
		p.Sources = append(p.Sources, explore.SourceCost{Source: source, Cost: explore.Cost{Busiest: first}})
	}
}

func (v *Profile) at(row int) (name text.Line, cost explore.Cost) {
	if !v.byBCC {
		source := v.profile.Sources[row]
		return sourceLine(v.Workspace, source.Source), source.Cost
	}
	words := v.Words()
	switch bcc := v.profile.BCCs[row]; {
	case bcc.Node.Size == 0:
		return text.In(theme.Plain, "lower priority").Add(theme.Faint, " the globals, outside the tree"), bcc.Cost
	case bcc.Node.Size == 1:
		label := text.In(theme.Plain, cmp.Or(bcc.Node.Label, v.Theme.Cut)+" ")
		return label.Then(constraintLine(v.Workspace, bcc.Node.Members[0].Constraint)), bcc.Cost
	case isListable(v.Workspace, bcc.Node):
		return text.In(theme.Plain, bcc.Node.Label+" "+words.Members(bcc.Node.Members, bcc.Node.Size)), bcc.Cost
	default:
		busiest := words.SourceLabel(v.Model().SourceOf(bcc.Busiest))
		size := phrase.Count(int64(bcc.Node.Size), "member")
		return text.In(theme.Plain, bcc.Node.Label+" "+size).Add(theme.Faint, ", busiest in "+busiest), bcc.Cost
	}
}

func (v *Profile) selectCursor() {
	if v.cursor < v.count() {
		if _, cost := v.at(v.cursor); cost.Busiest >= 0 {
			v.Select(engine.Member{Constraint: cost.Busiest})
		}
	}
}

// Key implements workspace.View.
func (v *Profile) Key(msg tea.KeyMsg) bool {
	switch k := v.KeyMap; {
	case key.Matches(msg, k.NextPane, k.Left, k.Right):
		v.byBCC, v.list = !v.byBCC, list{}
	case key.Matches(msg, k.Enter):
		v.Command("source")
	case !v.move(k, msg):
		return false
	}
	v.selectCursor()
	return true
}

// Click selects a row.
func (v *Profile) Click(_, row int) {
	v.click(row - v.above)
	v.selectCursor()
}

// Keys implements workspace.View.
func (v *Profile) Keys() []key.Binding {
	k, other := v.KeyMap, "by BCC"
	if v.byBCC {
		other = "by source"
	}
	return []key.Binding{keys.As(k.NextPane, other), keys.As(k.Enter, "show in the source"), k.Back}
}
