package pane

import (
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	"github.com/charmbracelet/bubbles/viewport"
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
	viewport viewport.Model
	heading  text.Line
	lines    []text.Line
	// Indent is how far the rest of a wrapped line is indented.
	Indent int
	// Offers is the keys of the workbench that the text speaks of.
	Offers []key.Binding

	wrappedTo int
	// startsAtEnd is set until the first draw of a view that opens at its end.
	startsAtEnd bool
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
		if cut := "  ..."; skipped > 0 {
			lines[last-1] = cut + ansi.Cut(lines[last-1], len(cut), kept)
		}
	}
	return lines
}

// Key implements workspace.View.
func (v *Reading) Key(msg tea.KeyMsg) bool {
	switch k := v.KeyMap; {
	case key.Matches(msg, k.Enter):
		v.Close()
	case key.Matches(msg, k.Up):
		v.viewport.ScrollUp(1)
	case key.Matches(msg, k.Down):
		v.viewport.ScrollDown(1)
	case key.Matches(msg, k.PageUp):
		v.viewport.PageUp()
	case key.Matches(msg, k.PageDown):
		v.viewport.PageDown()
	case key.Matches(msg, k.Top):
		v.viewport.GotoTop()
	case key.Matches(msg, k.Bottom):
		v.viewport.GotoBottom()
	default:
		return false
	}
	return true
}

// Keys implements workspace.View.
func (v *Reading) Keys() []key.Binding {
	k := v.KeyMap
	if v.viewport.AtTop() && v.viewport.AtBottom() {
		return append(slices.Clip(v.Offers), k.Back)
	}
	return append(slices.Clip(v.Offers), k.Back, keys.As(k.Down, "down"), k.Up, k.PageDown)
}

// Draw implements workspace.View.
func (v *Reading) Draw(width, height int) text.Page {
	v.viewport.Width, v.viewport.Height = width, height
	if v.wrappedTo != width {
		var wrapped []text.Line
		for _, line := range v.lines {
			wrapped = append(wrapped, text.In(theme.Plain, " ").Then(line).Wrap(width, v.Indent)...)
		}
		v.viewport.SetContent(strings.Join(text.Block(v.Theme, wrapped, width, len(wrapped)), "\n"))
		v.wrappedTo = width
	}
	if v.startsAtEnd || v.viewport.PastBottom() {
		v.viewport.GotoBottom()
		v.startsAtEnd = false
	}
	foot := shownRows(v.viewport.YOffset, height, v.viewport.TotalLineCount())
	return text.Page{Title: v.heading, Laid: v.viewport.View(), Foot: foot}
}
