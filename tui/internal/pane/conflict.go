package pane

import (
	"context"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Conflict shows a minimal set of constraints and decisions that cannot hold together.
type Conflict struct {
	*workspace.Workspace
	snapshot
	list
	conflict explore.Conflict
	above    int
}

// linesPerMember is the lines that a member of the conflict takes.
const linesPerMember = 3

// Explain looks for a conflict and opens the view on it.
func Explain(w *workspace.Workspace) {
	view := &Conflict{Workspace: w}
	w.Do("looking for a conflict", func(ctx context.Context) (err error) {
		view.conflict, err = w.Exploration.Conflict(ctx)
		return err
	}, func(bool) {
		view.rows = len(view.conflict.Sources) + len(view.conflict.Decisions)
		view.selectCursor()
		w.Open(view)
		w.ConfirmConflict(view.conflict)
	})
}

func (v *Conflict) source() (model.SourceID, bool) {
	if v.cursor >= len(v.conflict.Sources) {
		return 0, false
	}
	return v.conflict.Sources[v.cursor].Source, true
}

func (v *Conflict) selectCursor() {
	if source, ok := v.source(); ok {
		selectSource(v.Workspace, source)
	}
}

func selectSource(w *workspace.Workspace, source model.SourceID) {
	if id, ok := w.Index().First(source); ok {
		w.Select(engine.Member{Constraint: id})
	}
}

// Key implements workspace.View.
func (v *Conflict) Key(msg tea.KeyMsg) bool {
	source, isSource := v.source()
	switch k := v.KeyMap; {
	case key.Matches(msg, k.Enter, k.Source) && isSource:
		v.Open(NewSource(v.Workspace, source))
	case key.Matches(msg, k.Switch) && isSource:
		v.CloseAll()
		v.Switch(source, false)
	case v.move(k, msg):
		v.selectCursor()
	default:
		return false
	}
	return true
}

// Click selects a member.
func (v *Conflict) Click(_, row int) {
	if row >= v.above && v.click((row-v.above)/linesPerMember) {
		v.selectCursor()
	}
}

// Keys implements workspace.View.
func (v *Conflict) Keys() []key.Binding {
	k := v.KeyMap
	if len(v.conflict.Sources) == 0 {
		return []key.Binding{k.Back}
	}
	return []key.Binding{keys.As(k.Enter, "show in the source"), keys.As(k.Switch, "switch it off"), k.Edit, k.Back}
}

// Draw implements workspace.View.
func (v *Conflict) Draw(width, height int) text.Page {
	ink, words := theme.Bad, v.Words()
	if v.conflict.Verdict == explore.Satisfiable {
		ink = theme.Good
	}
	lines := append(paragraph(ink, phrase.Verdict(v.conflict), width), nil)
	v.above = len(lines)
	first, end := v.window(v.rows, (height-len(lines)+1)/linesPerMember)
	for row := first; row < end; row++ {
		line := v.pointer(v.Theme, row).Add(theme.Plain, " ")
		if decision := row - len(v.conflict.Sources); decision >= 0 {
			described := text.In(theme.Plain, "    "+v.conflict.Decisions[decision].Describe(v.Model()))
			lines = append(lines, line.Add(theme.Strong, "your decision"), described, nil)
			continue
		}
		culprit := v.conflict.Sources[row]
		line = line.Add(theme.Strong, words.Source(culprit.Source))
		lines = append(lines, line.Add(theme.Changed, "  "+phrase.Instances(culprit.Instances)))
		excerpt := text.In(theme.Plain, "    "+words.SourceText(culprit.Source)).Cut(2*width-20).Wrap(width, 4)
		lines = append(lines, append(excerpt, nil)[:linesPerMember-1]...)
	}
	return text.Page{Title: title("Why is there no solution?"), Lines: lines, Foot: v.position()}
}
