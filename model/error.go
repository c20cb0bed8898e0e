package model

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/charmbracelet/x/ansi"
)

// Error is a fault in the input, or a warning about it.
type Error struct {
	Position Position
	Message  string
	Excerpt  string // the line at Position, if it is at hand
}

// excerptReach is how many characters of a long line are shown on each side of the fault.
const excerptReach = 60

// Error writes "file:line:col: message", then the line with carets under the fault.
func (e *Error) Error() string {
	at := e.Position
	lines := strings.Split(e.Message, "\n")
	for i, line := range lines {
		lines[i] = Printable(line)
	}
	switch {
	case at.Line > 0:
		lines[0] = fmt.Sprintf("%s:%d:%d: %s", Printable(at.File), at.Line, max(at.Column, 1), lines[0])
	case at.File != "":
		lines[0] = Printable(at.File) + ": " + lines[0]
	}
	if at.Line > 0 && strings.TrimSpace(e.Excerpt) != "" {
		lines = append(lines, e.underlined())
	}
	return strings.Join(lines, "\n")
}

func (e *Error) underlined() string {
	line := []rune(Printable(e.Excerpt))
	start := min(max(e.Position.Column-1, 0), len(line))
	end := start + 1
	if e.Position.EndLine == e.Position.Line {
		end = max(end, min(e.Position.EndColumn, start+excerptReach))
	}
	end = min(end, len(line))
	before, marked, after := string(line[:start]), string(line[start:end]), string(line[end:])
	if start > excerptReach {
		before = "..." + string(line[start-excerptReach:start])
	}
	if len(line)-end > excerptReach {
		after = string(line[end:end+excerptReach]) + "..."
	}
	return "  " + before + marked + after + "\n  " +
		strings.Repeat(" ", ansi.StringWidth(before)) + strings.Repeat("^", max(1, ansi.StringWidth(marked)))
}

// Printable makes text from a model safe for one line of a terminal. Each control character, and each
// that reorders text, becomes one harmless character, so columns stay where they were.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t' || r == '\n':
			return ' '
		case r < unicode.MaxASCII && r >= ' ':
			return r
		case unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control):
			return '?'
		}
		return r
	}, text)
}
