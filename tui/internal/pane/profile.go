package pane

import (
	"cmp"
	"maps"
	"slices"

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

// Profile is the page of Slow that shows where a search spends its work, by source constraint or by BCC.
type Profile struct {
	*workspace.Workspace
	list
	profile explore.Profile
	byBCC   bool
	above   int
}

func newProfile(w *workspace.Workspace, profile explore.Profile) *Profile {
	v := &Profile{Workspace: w, profile: profile}
	v.addIdle()
	v.selectCursor()
	return v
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
	case key.Matches(msg, k.Left, k.Right):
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
	return []key.Binding{keys.As(k.Sideways, other), keys.As(k.Enter, "source")}
}
