package pane

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/model"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Source shows the model as written, with the selected constraint marked.
type Source struct {
	*workspace.Workspace
	list
	file     string
	column   int
	of       *model.Model
	sourceAt []model.SourceID // for each line; negative where there is none
}

// NewSource returns the view at a source constraint, or at the top if that is negative.
func NewSource(w *workspace.Workspace, source model.SourceID) *Source {
	if source < 0 {
		return &Source{Workspace: w}
	}
	at := w.Model().Source(source).Position
	if w.Selected == workspace.AConstraint && w.Model().SourceOf(w.Constraint) == source {
		at.Line = max(at.Line, w.Model().Origin(w.Constraint).Position.Line)
	}
	return NewSourceAt(w, at)
}

// NewSourceAt returns the view at a line.
func NewSourceAt(w *workspace.Workspace, at model.Position) *Source {
	v := &Source{Workspace: w, file: at.File, list: list{cursor: max(0, at.Line-1)}}
	v.reveal(v.cursor + 5)
	v.reveal(v.cursor)
	return v
}

// lines returns the text, and keeps sourceAt in step with the model.
func (v *Source) lines() []string {
	m := v.Model()
	if files := m.Files(); len(files) > 0 && !slices.Contains(files, v.file) {
		v.file, v.of = files[0], nil
	}
	lines := m.Lines(v.file)
	if v.of != m {
		v.of, v.sourceAt = m, slices.Repeat([]model.SourceID{-1}, len(lines))
		for source := model.SourceID(m.NumSources()) - 1; source >= 0; source-- {
			at := m.Source(source).Position
			last := min(max(at.Line, at.EndLine), len(lines))
			for line := max(at.Line, 1); at.File == v.file && line <= last; line++ {
				v.sourceAt[line-1] = source
			}
		}
	}
	v.rows = len(lines)
	v.cursor = max(0, min(v.cursor, v.rows-1))
	return lines
}

func (v *Source) source() model.SourceID {
	if len(v.lines()) == 0 {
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
	v.lines()
	return model.Position{File: v.file, Line: v.cursor + 1}
}

// Key implements workspace.View.
func (v *Source) Key(msg tea.KeyMsg) bool {
	source := v.source()
	switch k := v.KeyMap; {
	case key.Matches(msg, k.Switch, k.Enter) && source >= 0:
		selectSource(v.Workspace, source)
		v.DropSnapshots()
		v.Switch(source, v.Exploration.IsOff(source))
	case key.Matches(msg, k.Switch, k.Enter):
		v.Refuse("there is no constraint on this line")
	case key.Matches(msg, k.Source) && !v.IsOnMainScreen():
		v.Close()
	case key.Matches(msg, k.NextPane) && v.rows > 0 && !v.IsOnMainScreen():
		files := v.Model().Files()
		v.file, v.of, v.list = files[(slices.Index(files, v.file)+1)%len(files)], nil, list{}
	case key.Matches(msg, k.Left):
		v.column = max(0, v.column-8)
	case key.Matches(msg, k.Right):
		v.column += 8
	case v.move(k, msg):
		v.selectCursor()
	default:
		return false
	}
	return true
}

func (v *Source) selectCursor() {
	if source := v.source(); source >= 0 {
		selectSource(v.Workspace, source)
	}
}

// Focus makes the constraint under the cursor the selection.
func (v *Source) Focus() { v.selectCursor() }

// Click selects a line.
func (v *Source) Click(_, row int) {
	v.click(row)
	v.selectCursor()
}

// Keys implements workspace.View.
func (v *Source) Keys() []key.Binding {
	if v.IsOnMainScreen() {
		return nil
	}
	k := v.KeyMap
	bindings := []key.Binding{keys.As(k.Switch, "switch off/on"), k.Edit, k.Explain, k.Back}
	if len(v.Model().Files()) > 1 {
		bindings = append(bindings, keys.As(k.NextPane, "next file"))
	}
	return bindings
}

// Draw implements workspace.View.
func (v *Source) Draw(width, height int) text.Page {
	lines, marked := v.lines(), v.source()
	page := text.Page{Title: title("Source").Add(theme.Faint, "  "+filepath.Base(v.file))}
	offOnLine := map[int]int{}
	for _, id := range v.Exploration.OffInstances() {
		if at := v.Model().Instance(id).Position; at.File == v.file {
			offOnLine[at.Line]++
		}
	}
	first, end := v.window(len(lines), height)
	for row := first; row < end; row++ {
		source, ink := v.sourceAt[row], theme.Plain
		if row == v.cursor {
			source = marked
		}
		isMarked, tag := source >= 0 && source == marked, "   "
		if isMarked {
			ink = theme.Related
		}
		if source >= 0 && v.Exploration.IsOff(source) {
			ink, tag = theme.Faint, "off"
		} else if count := offOnLine[row+1]; count > 0 {
			tag = fmt.Sprintf("%3d", -min(count, 99))
		}
		line := lines[row][:min(len(lines[row]), 4*(v.column+width))]
		runes := []rune(strings.ReplaceAll(line, "\t", "    "))
		code, comment, hasComment := strings.Cut(string(runes[min(v.column, len(runes)):]), "%")
		if hasComment {
			comment = "%" + comment
		}
		page.Lines = append(page.Lines, v.pointer(v.Theme, row).Add(theme.Changed, tag).
			Add(theme.Faint, fmt.Sprintf("%*d", len(fmt.Sprint(len(lines))), row+1)).
			Then(mark(isMarked, theme.Related, v.Theme.Margin)).Add(ink, code).Add(theme.Faint, comment))
	}
	page.Foot = v.position()
	return page
}
