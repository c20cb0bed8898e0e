package pane

import (
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/tui/internal/bench"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// Reading is text to scroll through: the help, the log, or an error.
type Reading struct {
	*bench.Bench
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
func NewReading(b *bench.Bench, heading string, lines []text.Line) *Reading {
	return &Reading{Bench: b, heading: title(heading), lines: lines, Indent: 3}
}

// NewFaults returns a view of errors, with a closing remark.
func NewFaults(b *bench.Bench, heading, remark string, faults ...error) *Reading {
	var lines []text.Line
	for _, fault := range faults {
		ink := theme.Bad
		for line := range strings.SplitSeq(fault.Error(), "\n") {
			lines, ink = append(lines, text.In(ink, line)), theme.Plain
		}
		lines = append(lines, nil)
	}
	return NewReading(b, heading, append(lines, text.In(theme.Plain, remark)))
}

// Key implements bench.View.
func (v *Reading) Key(msg tea.KeyMsg) bool {
	if key.Matches(msg, v.Bench.Keys.Enter) {
		v.Close()
		return true
	}
	// There is no cursor to see, so each key starts from the edge that it moves towards.
	if v.cursor = v.top; key.Matches(msg, v.Bench.Keys.Down, v.Bench.Keys.PageDown) {
		v.cursor += v.height - 1
	}
	return v.move(v.Bench.Keys, msg)
}

// Keys implements bench.View.
func (v *Reading) Keys() []key.Binding {
	k := v.Bench.Keys
	return []key.Binding{k.Back, keys.As(k.Down, "down"), k.Up, k.PageDown}
}

// Draw implements bench.View.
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
