// Package pane holds the panes of the main screen and the views that are called up over it, a file for each.
// Every one is a workspace.View, and builds only the rows that are visible.
package pane

import (
	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// list is a cursor over rows, and the window that shows some of them. Unlike the list and the table of
// Bubbles, it holds no rows, so 100,000 cost no more than ten.
type list struct {
	cursor, top  int
	rows, height int
	// wanted is the rows to bring into view at the next draw. Where not all fit, the last ones asked for win.
	wanted []int
}

// move obeys the keys that move a cursor, and reports whether this was one.
func (l *list) move(k *keys.Map, msg tea.KeyMsg) bool {
	switch {
	case key.Matches(msg, k.Up):
		l.moveTo(l.cursor - 1)
	case key.Matches(msg, k.Down):
		l.moveTo(l.cursor + 1)
	case key.Matches(msg, k.PageUp):
		l.moveTo(l.cursor - max(l.height-1, 1))
	case key.Matches(msg, k.PageDown):
		l.moveTo(l.cursor + max(l.height-1, 1))
	case key.Matches(msg, k.Top):
		l.moveTo(0)
	case key.Matches(msg, k.Bottom):
		l.moveTo(l.rows - 1)
	default:
		return false
	}
	return true
}

func (l *list) moveTo(row int) {
	l.cursor = max(0, min(row, l.rows-1))
	l.reveal(l.cursor)
}

func (l *list) reveal(row int) {
	if row >= 0 {
		l.wanted = append(l.wanted[max(0, len(l.wanted)-31):], row)
	}
}

// click moves to a row of the window, and reports whether there is one.
func (l *list) click(row int) bool {
	if row < 0 || row >= l.height || l.top+row >= l.rows {
		return false
	}
	l.moveTo(l.top + row)
	return true
}

// window returns the rows to draw.
func (l *list) window(rows, height int) (first, end int) {
	l.rows, l.height = rows, max(height, 1)
	l.cursor = max(0, min(l.cursor, rows-1))
	for _, row := range l.wanted {
		l.top = max(min(l.top, row), row-l.height+1)
	}
	l.wanted, l.top = l.wanted[:0], max(0, min(l.top, rows-l.height))
	return l.top, min(rows, l.top+l.height)
}

// position says which rows are shown, if not all are.
func (l *list) position() text.Line { return shownRows(l.top, l.height, l.rows) }

func shownRows(top, height, rows int) text.Line {
	return text.In(theme.Faint, phrase.Shown(top, height, rows))
}

// pointer is the cell before a row, which holds the cursor if it is there.
func (l *list) pointer(t *theme.Theme, row int) text.Line {
	return mark(row == l.cursor, theme.Accent, t.Cursor)
}

// mark is one cell that holds a glyph if the condition holds.
func mark(condition bool, ink theme.Ink, glyph string) text.Line {
	if condition {
		return text.In(ink, glyph)
	}
	return text.In(theme.Plain, " ")
}

func title(words string) text.Line { return text.In(theme.Strong, words) }

// footnote joins the words for a bottom border.
func footnote(parts ...text.Line) (line text.Line) {
	for _, part := range parts {
		if len(line) > 0 && len(part) > 0 {
			line = line.Add(theme.Plain, "  ")
		}
		line = line.Then(part)
	}
	return line
}

// paragraph wraps words to a width, with a margin of one cell.
func paragraph(ink theme.Ink, words string, width int) []text.Line {
	return text.In(ink, " "+words).Wrap(width, 1)
}

// snapshot is embedded by the views that show an answer worked out earlier. The keys that would change the
// exploration behind them do nothing there.
type snapshot struct{}

// IsSnapshot marks the view.
func (snapshot) IsSnapshot() {}
