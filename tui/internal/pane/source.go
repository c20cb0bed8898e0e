package pane

import (
	"path/filepath"
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/model"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/workspace"
)

// Source shows the model as written, and below it what has been posted. It marks the selected constraint, the lines that
// are new, and those that are to blame. It is a pane of the Solve layout, and can be called up over any view.
type Source struct {
	*workspace.Workspace
	list
	file   string
	column int

	// text is the lines of the file in the model of, and sourceAt their source constraints, or -1.
	of       *model.Model
	text     []string
	sourceAt []model.SourceID
	written  int // the lines that are the file's own

	// serial is that of the selection that the cursor has last followed.
	serial int
	// edits is how many tried edits it has followed.
	edits int
}

// NewSource returns the view at a source constraint, or at the first if that is negative.
func NewSource(w *workspace.Workspace, source model.SourceID) *Source {
	v := NewSourceAt(w, model.Position{})
	if source < 0 {
		v.goTo(model.Position{Line: slices.IndexFunc(v.sourceAt, func(s model.SourceID) bool { return s >= 0 }) + 1})
	} else {
		v.goToSource(source)
	}
	return v
}

// NewSourceAt returns the view at a line.
func NewSourceAt(w *workspace.Workspace, at model.Position) *Source {
	v := &Source{Workspace: w, serial: w.Serial, edits: len(w.Exploration.Edits())}
	v.goTo(at)
	return v
}

// linesAround is how much of what surrounds a line comes into sight with it.
const linesAround = 4

func (v *Source) goTo(at model.Position) {
	if at.File != "" && at.File != v.file {
		v.file, v.of = at.File, nil
	}
	v.refresh()
	v.reveal(max(at.Line-1-linesAround, 0))
	v.reveal(min(at.Line-1+linesAround, v.rows-1))
	v.moveTo(at.Line - 1)
}

func (v *Source) goToSource(source model.SourceID) {
	at := v.Model().Source(source).Position
	if v.isPosted(source) {
		v.goTo(model.Position{File: v.mainFile()})
		at = model.Position{Line: slices.Index(v.sourceAt, source) + 1}
	} else if v.Selected == workspace.AConstraint && v.Model().SourceOf(v.Constraint) == source {
		if inner := v.Model().Origin(v.Constraint).Position; inner.File == at.File && inner.Line <= at.EndLine {
			at.Line = max(at.Line, inner.Line)
		}
	}
	v.goTo(at)
}

func (v *Source) isPosted(source model.SourceID) bool {
	return int(source) >= v.Problem.Model.NumSources()
}

func (v *Source) mainFile() string {
	if files := v.Model().Files(); len(files) > 0 {
		return files[0]
	}
	return ""
}

// refresh keeps the lines in step with the model.
func (v *Source) refresh() {
	m := v.Model()
	if !slices.Contains(m.Files(), v.file) && v.file != v.mainFile() {
		v.file, v.of = v.mainFile(), nil
	}
	if v.of == m {
		return
	}
	v.of, v.text = m, slices.Clip(m.Lines(v.file))
	v.written, v.sourceAt = len(v.text), slices.Repeat([]model.SourceID{-1}, len(v.text))
	for source := range model.SourceID(m.NumSources()) {
		at := m.Source(source).Position
		if v.isPosted(source) && v.file == v.mainFile() {
			v.text, v.sourceAt = append(v.text, m.Source(source).Name), append(v.sourceAt, source)
			continue
		}
		for line := max(at.Line, 1); at.File == v.file && line <= min(max(at.Line, at.EndLine), v.written); line++ {
			if v.sourceAt[line-1] < 0 {
				v.sourceAt[line-1] = source
			}
		}
	}
	v.rows = len(v.text)
	v.cursor = max(0, min(v.cursor, v.rows-1))
}

// follow brings into sight what has been posted, selected or tried since the last look.
func (v *Source) follow() {
	m, before := v.Model(), v.of
	v.refresh()
	if last := model.SourceID(m.NumSources() - 1); before != nil && before != m && last >= 0 && v.isPosted(last) {
		v.goToSource(last)
	}
	if v.serial != v.Serial && v.Selected == workspace.AConstraint {
		v.goToSource(m.SourceOf(v.Constraint))
	}
	edits := v.Exploration.Edits()
	if len(edits) > v.edits {
		last := edits[len(edits)-1]
		v.goTo(model.Position{File: last.File, Line: last.Line})
	}
	v.serial, v.edits = v.Serial, len(edits)
}

// ShowEdit goes to the first line that is new, unless the cursor is on one.
func (v *Source) ShowEdit() {
	v.refresh()
	if len(v.Edit) > 0 && !slices.Contains(v.Edit.New(v.file), v.cursor+1) {
		v.goTo(model.Position{File: v.Edit[0].File, Line: v.Edit[0].Line})
	}
	v.serial = v.Serial
}

// source returns the source constraint under the cursor, or -1.
func (v *Source) source() model.SourceID {
	if v.refresh(); v.rows == 0 {
		return -1
	}
	// Of several constraints on one line, the selected one is meant.
	if v.Selected == workspace.AConstraint {
		selected := v.Model().SourceOf(v.Constraint)
		if at := v.Model().Source(selected).Position; at.File == v.file && at.Line == v.cursor+1 {
			return selected
		}
	}
	return v.sourceAt[v.cursor]
}

// Position returns the file and line under the cursor.
func (v *Source) Position() model.Position {
	v.refresh()
	return model.Position{File: v.file, Line: min(v.cursor+1, v.written)}
}

// sidewaysStep is how many columns a key scrolls.
const sidewaysStep = 8

// Key implements workspace.View.
func (v *Source) Key(msg tea.KeyMsg) bool {
	v.follow()
	source, isCalledUp := v.source(), !v.IsOnMainScreen()
	switch k := v.KeyMap; {
	case key.Matches(msg, k.Switch, k.Enter) && source >= 0:
		v.Focus()
		v.DropSnapshots()
		v.Switch(source, v.Exploration.IsOff(source))
	case key.Matches(msg, k.Switch, k.Enter):
		v.Refuse("there is no constraint on this line")
	case key.Matches(msg, k.Source) && isCalledUp:
		v.Close()
	case v.rows > 0 && (key.Matches(msg, k.Another) || key.Matches(msg, k.NextPane) && isCalledUp):
		v.file, v.of, v.list = v.nextFile(), nil, list{}
	case key.Matches(msg, k.Left):
		v.column = max(0, v.column-sidewaysStep)
	case key.Matches(msg, k.Right):
		v.column += sidewaysStep
	case v.move(k, msg):
		v.Focus()
	default:
		return false
	}
	return true
}

func (v *Source) nextFile() string {
	files := append(v.Model().Files(), v.mainFile())
	return files[min(slices.Index(files, v.file)+1, len(files)-1)]
}

// Focus makes the constraint under the cursor the selection.
func (v *Source) Focus() {
	if source := v.source(); source >= 0 {
		selectSource(v.Workspace, source)
	}
	v.serial = v.Serial
}

// Click selects a line.
func (v *Source) Click(_, row int) {
	v.click(row)
	v.Focus()
}

// Keys implements workspace.View.
func (v *Source) Keys() []key.Binding {
	k := v.KeyMap
	bindings := []key.Binding{k.Edit, k.Switch}
	if !v.IsOnMainScreen() {
		bindings = append(bindings, k.Back)
	}
	if next := v.nextFile(); next != v.file {
		bindings = append(bindings, keys.As(k.Another, filepath.Base(next)))
	}
	return bindings
}
