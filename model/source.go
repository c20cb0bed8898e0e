package model

import (
	"path/filepath"
	"strconv"
	"strings"
	"sync"
)

// Position is a stretch of a file. Lines and columns count from 1, columns in characters, and the end is
// the last character. A zero Line means that only the file is known, and a zero EndLine that the end is not.
type Position struct {
	File               string
	Line, Column       int
	EndLine, EndColumn int
}

// SourceID identifies a source constraint.
type SourceID int32

// Source is a constraint as its author wrote it: one item, which may unfold into many constraints.
type Source struct {
	Name     string // empty unless the author named it
	Position Position
}

// Origin says which part of a source constraint something came from.
type Origin struct {
	Source   SourceID
	Position Position // where that part begins
	Indices  string   // the loop variables there, as in "i=3, j=1"
}

// String writes the origin as "jobs.mzn:14, i=3".
func (o Origin) String() string {
	if o.Position.Line == 0 {
		return o.Indices
	}
	text := filepath.Base(o.Position.File) + ":" + strconv.Itoa(o.Position.Line)
	if o.Indices != "" {
		text += ", " + o.Indices
	}
	return text
}

type storedSource struct {
	name                                   span
	file, line, column, endLine, endColumn int32
}

type storedOrigin struct {
	indices      span
	source       SourceID
	line, column int32
	turn         span  // the indices of its instance
	conjunct     int32 // one more than its index in Model.conjuncts; 0 for none
	isHelper     bool
}

type file struct {
	name, text string
	linesOnce  sync.Once
	lines      []string
}

// NumSources counts the source constraints.
func (m *Model) NumSources() int { return len(m.sources) }

// Source returns the source constraint with the given identity.
func (m *Model) Source(id SourceID) Source {
	s := m.sources[id]
	return Source{m.label(s.name), Position{m.files[s.file].name, int(s.line), int(s.column), int(s.endLine), int(s.endColumn)}}
}

// SourceName returns the author's name for a source constraint, or else its file and line.
func (m *Model) SourceName(id SourceID) string {
	switch source := m.Source(id); {
	case source.Name != "":
		return source.Name
	case source.Position.Line != 0:
		return Origin{Position: source.Position}.String()
	}
	return "constraint " + strconv.Itoa(int(id)+1)
}

// SourceOf returns the source constraint that a constraint came from.
func (m *Model) SourceOf(id ConstraintID) SourceID { return m.origins[m.constraints[id].origin].source }

// Origin says where a constraint came from.
func (m *Model) Origin(id ConstraintID) Origin { return m.origin(m.constraints[id].origin) }

// VarOrigin says where an introduced variable came from, if that is known.
func (m *Model) VarOrigin(v Var) (Origin, bool) {
	if index := m.variables[v].origin; index != noOrigin && m.IsIntroduced(v) {
		return m.origin(index), true
	}
	return Origin{}, false
}

func (m *Model) origin(index int32) Origin {
	o := m.origins[index]
	at := Position{File: m.files[m.sources[o.source].file].name, Line: int(o.line), Column: int(o.column)}
	return Origin{o.source, at, m.label(o.indices)}
}

func (m *Model) label(s span) string { return string(m.labelArena[s.start:s.end]) }

// Files names the files whose text the model keeps, the main one first.
func (m *Model) Files() []string {
	var names []string
	for _, f := range m.files {
		if f.text != "" {
			names = append(names, f.name)
		}
	}
	return names
}

// Lines returns the text of a file as it was read, or nothing if the model does not keep it.
func (m *Model) Lines(name string) []string {
	for _, f := range m.files {
		if f.name == name && f.text != "" {
			f.linesOnce.Do(func() { f.lines = strings.Split(strings.TrimSuffix(f.text, "\n"), "\n") })
			return f.lines
		}
	}
	return nil
}

// Text returns the source at a position on one line, with its white space folded.
func (m *Model) Text(at Position) string {
	lines := m.Lines(at.File)
	if at.Line < 1 || at.Line > len(lines) {
		return ""
	}
	var words []string
	for number := at.Line; number <= min(max(at.Line, at.EndLine), len(lines)); number++ {
		line := []rune(lines[number-1])
		if number == at.EndLine {
			line = line[:min(max(at.EndColumn, 0), len(line))]
		}
		if number == at.Line {
			line = line[min(max(at.Column-1, 0), len(line)):]
		}
		words = append(words, strings.Fields(withoutComment(string(line)))...)
	}
	return strings.Join(words, " ")
}

// withoutComment cuts a line at its % comment, which would seem to swallow the lines joined after it.
func withoutComment(line string) string {
	quoted := false
	for i := 0; i < len(line); i++ {
		switch {
		case quoted && line[i] == '\\':
			i++
		case line[i] == '"':
			quoted = !quoted
		case line[i] == '%' && !quoted:
			return line[:i]
		}
	}
	return line
}

// Fault returns an error that points at a position of the model's source.
func (m *Model) Fault(at Position, message string) *Error {
	fault := &Error{Position: at, Message: message}
	if lines := m.Lines(at.File); at.Line >= 1 && at.Line <= len(lines) {
		fault.Excerpt = lines[at.Line-1]
	}
	return fault
}
