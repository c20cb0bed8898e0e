package pane

import (
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Reading is text to scroll through: the help, the log, or an error.
type Reading struct {
	*workspace.Workspace
	snapshot
	list
	heading text.Line
	lines   []text.Line
	// Indent is how far the rest of a wrapped line is indented.
	Indent int

	wrapped   []text.Line
	wrappedTo int
}

// NewReading returns a view of some lines.
func NewReading(w *workspace.Workspace, heading string, lines []text.Line) *Reading {
	return &Reading{Workspace: w, heading: title(heading), lines: lines, Indent: 3}
}

// NewFaults returns a view of errors, with a closing remark.
func NewFaults(w *workspace.Workspace, heading, remark string, faults ...error) *Reading {
	var lines []text.Line
	for _, fault := range faults {
		for i, line := range nearCaret(strings.Split(fault.Error(), "\n")) {
			if i == 0 {
				lines = append(lines, text.In(theme.Bad, line))
			} else {
				lines = append(lines, text.In(theme.Plain, line))
			}
		}
		lines = append(lines, nil)
	}
	return NewReading(w, heading, append(lines, text.In(theme.Plain, remark)))
}

// nearCaret keeps the part of an excerpt that is near its carets, since wrapping would part the two.
func nearCaret(lines []string) []string {
	const before, kept = 36, 74
	if last := len(lines) - 1; last >= 2 && strings.Trim(lines[last], " ^") == "" {
		skipped := max(0, strings.Index(lines[last], "^")-before)
		for i := last - 1; i <= last; i++ {
			lines[i] = ansi.Cut(lines[i], skipped, skipped+kept)
		}
	}
	return lines
}

// Key implements workspace.View.
func (v *Reading) Key(msg tea.KeyMsg) bool {
	if key.Matches(msg, v.KeyMap.Enter) {
		v.Close()
		return true
	}
	// There is no cursor to see, so each key starts from the edge that it moves towards.
	v.cursor = v.top
	if key.Matches(msg, v.KeyMap.Down, v.KeyMap.PageDown) {
		v.cursor += v.height - 1
	}
	return v.move(v.KeyMap, msg)
}

// Keys implements workspace.View.
func (v *Reading) Keys() []key.Binding {
	k := v.KeyMap
	return []key.Binding{k.Back, keys.As(k.Down, "down"), k.Up, k.PageDown}
}

// Draw implements workspace.View.
func (v *Reading) Draw(width, height int) text.Page {
	if v.wrappedTo != width {
		v.wrapped, v.wrappedTo = nil, width
		for _, line := range v.lines {
			v.wrapped = append(v.wrapped, text.In(theme.Plain, " ").Then(line).Wrap(width, v.Indent)...)
		}
	}
	first, end := v.window(len(v.wrapped), height)
	return text.Page{Title: v.heading, Lines: v.wrapped[first:end], Foot: v.position()}
}
