package workspace

import (
	"fmt"
	"path/filepath"
	"strings"
	"sync"

	"fdtui/model"
	"fdtui/tui/internal/edit"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/values"
)

// edits is how the model has changed since it last had a solution.
type edits struct {
	lastSolved *solvedModel // nil if there has been none
	// Edit is the lines that differ from that model's, or else from those before the last save.
	Edit edit.Edit
	// whatIf says what was tried last, unless the file has been saved since.
	whatIf string
}

// solvedModel is an earlier version of the model, with the solution that was shown of it.
type solvedModel struct {
	model    *model.Model
	solution *values.Solution

	mutex      sync.Mutex
	translated *values.Earlier
	into       *model.Model
}

// in returns the solution in the variables of a later version, or nil. Any goroutine may call it.
func (s *solvedModel) in(m *model.Model) *values.Earlier {
	if s == nil {
		return nil
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.into != m {
		s.into, s.translated = m, values.Translate(s.model, s.solution, m)
	}
	return s.translated
}

// keepLastSolution is called just before the solutions go out of date.
func (w *Workspace) keepLastSolution() {
	if w.series == nil {
		return
	}
	if latest := w.series.History().Latest(); latest != nil {
		w.lastSolved = &solvedModel{model: w.seriesOf.model, solution: latest}
	}
}

// LastSolved returns the latest earlier version of the model that had a solution, or nil.
func (w *Workspace) LastSolved() *model.Model {
	if w.lastSolved == nil {
		return nil
	}
	return w.lastSolved.model
}

// NoteEdit compares a model that has been read again with the one before.
func (w *Workspace) NoteEdit(before *model.Model) {
	if w.lastSolved != nil {
		before = w.lastSolved.model
	}
	w.Edit, w.whatIf = edit.Between(before, w.Model()), ""
}

// Mended carries on after a wrong compilation has been replaced. Its solutions are nothing to compare with.
func (w *Workspace) Mended() {
	w.lastSolved = nil
	w.SolveAgain()
}

// WhatChanged says what has been done to the model since it last had a solution, as in "you added line 7". It is empty
// if it never had one, or if it has one now. was is the earlier text of that line, if it is known.
func (w *Workspace) WhatChanged() (changed, was string) {
	switch {
	case w.lastSolved == nil || w.series.History().Latest() != nil:
		return "", ""
	case w.whatIf != "":
		return "you " + w.whatIf, ""
	case len(w.Edit) == 0:
		return "", ""
	}
	return w.EditWords() + ": " + w.Edit[0].Text, w.Edit[0].Was
}

// EditWords sums up the edit, as in "you added line 7". There has to be one.
func (w *Workspace) EditWords() string {
	first := w.Edit[0]
	words := fmt.Sprint("you ", first.Kind, " line ", first.Line)
	if first.File != w.Model().Files()[0] {
		words += " of " + filepath.Base(first.File)
	}
	if more := len(w.Edit) - 1; more > 0 {
		words += fmt.Sprintf(" (and edited %d more)", more)
	}
	return words
}

// mostListedChanges is how many changed values the log names.
const mostListedChanges = 8

// changesSinceEdit compares the solution on the screen with the last one before an edit, if there was one.
func (w *Workspace) changesSinceEdit() text.Line {
	history, m := w.History(), w.Model()
	now, before := w.Shown(history), history.ComparedWith(history.Latest())
	if now == nil || before == nil {
		return nil
	}
	line := text.In(theme.Good, w.Theme.Solved+" solution")
	if objective := m.Plan().Objective; m.Plan().Goal != model.Satisfy {
		line = line.Add(theme.Good, " with objective "+m.ValueName(objective, now.Objective))
		line = line.Add(theme.Plain, ", "+w.Was(history))
	}
	var listed []string
	count := int64(0)
	for _, v := range w.index.Named {
		was, known := before.Value(v)
		if !known || was == now.Values[v] {
			continue
		}
		if count++; count <= mostListedChanges {
			listed = append(listed, fmt.Sprint(m.VarName(v), " ", m.ValueName(v, was), w.Theme.Arrow, m.ValueName(v, now.Values[v])))
		}
	}
	if count == 0 {
		return line.Add(theme.Plain, "; no value has changed")
	}
	if count > mostListedChanges {
		listed = append(listed, w.Theme.Ellipsis)
	}
	return line.Add(theme.Changed, "; "+phrase.Count(count, "value")+" changed: ").Add(theme.Plain, strings.Join(listed, ", "))
}

// Was says how the best objective compares with that before the last edit: "was 19", "as before", or nothing.
func (w *Workspace) Was(history values.History) string {
	switch before, latest := history.Earlier, history.Latest(); {
	case before == nil || latest == nil || before.Objective == "" || w.Model().Plan().Goal == model.Satisfy:
		return ""
	case before.Objective == w.Model().ValueName(w.Model().Plan().Objective, latest.Objective):
		return "as before"
	default:
		return "was " + before.Objective
	}
}
