package syntax

import (
	"fmt"
	"strings"

	"fdtui/model"
)

// File is a named text in UTF-8, with "\n" between its lines.
type File struct{ Name, Text string }

// Span is a stretch of a file, counted as in model.Position.
type Span struct {
	File                             *File
	Line, Column, EndLine, EndColumn int32
}

// Through returns the span from the start of s to the end of last.
func (s Span) Through(last Span) Span {
	s.EndLine, s.EndColumn = last.EndLine, last.EndColumn
	return s
}

// Position returns the span in the model's terms.
func (s Span) Position() model.Position {
	return model.Position{
		File: s.File.Name, Line: int(s.Line), Column: int(s.Column), EndLine: int(s.EndLine), EndColumn: int(s.EndColumn),
	}
}

// Fault returns an error that points at the span.
func (s Span) Fault(format string, args ...any) *model.Error {
	rest := s.File.Text
	for range s.Line - 1 {
		_, rest, _ = strings.Cut(rest, "\n")
	}
	line, _, _ := strings.Cut(rest, "\n")
	return &model.Error{Position: s.Position(), Message: fmt.Sprintf(format, args...), Excerpt: line}
}

// Unsupported reports a construct that may be valid MiniZinc but lies outside the subset.
type Unsupported struct{ Fault *model.Error }

func (u *Unsupported) Error() string { return u.Fault.Error() }

func (u *Unsupported) Unwrap() error { return u.Fault }

// Unsupported returns the error for the construct at the span, which the arguments describe.
func (s Span) Unsupported(format string, args ...any) *Unsupported {
	return &Unsupported{s.Fault("the built-in reader does not take "+format, args...)}
}

// PastLimit reports a model that is too large or too deep for any reader.
type PastLimit struct{ Fault *model.Error }

func (p *PastLimit) Error() string { return p.Fault.Error() }

func (p *PastLimit) Unwrap() error { return p.Fault }

// PastLimit returns the error for passing a limit at the span.
func (s Span) PastLimit(format string, args ...any) *PastLimit {
	return &PastLimit{s.Fault(format, args...)}
}

type stop struct{ err error }

// Stop abandons a recursive walk. Reading ends at the first problem, so no walk has anything to undo, and
// none needs to pass errors up by hand. Every exported function that walks defers Catch.
func Stop(err error) { panic(stop{err}) }

// Catch stores the error that Stop was given. It works only when deferred.
func Catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case stop:
		*err = cause.err
	default:
		panic(cause)
	}
}

// longestCompared keeps the quadratic comparison of names cheap.
const longestCompared = 64

// Suggest returns `; did you mean "x"?` for the candidate nearest to a misspelt name, or else nothing.
func Suggest(name string, candidates []string) string {
	best, nearest := "", (len(name)+1)/3+1
	for _, candidate := range candidates {
		if len(name) > longestCompared || max(len(name)-len(candidate), len(candidate)-len(name)) >= nearest {
			continue
		}
		if d := distance(strings.ToLower(name), strings.ToLower(candidate)); d < nearest && d < len(name) {
			best, nearest = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}

// distance counts the insertions, deletions, changes and swaps of neighbours that turn a into b.
func distance(a, b string) int {
	older, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, last, row = last, row, older
		row[0] = i + 1
		for j := range len(b) {
			row[j+1] = min(last[j], last[j+1], row[j]) + 1
			if a[i] == b[j] {
				row[j+1] = last[j]
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
