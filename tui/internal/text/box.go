package text

import (
	"math"
	"strings"

	"fdtui/tui/internal/theme"
)

// Page is what a pane draws: its lines, and the words on its top and bottom borders.
type Page struct {
	Title, Foot Line
	Lines       []Line
}

// Box renders a page in a border, as exactly height strings of exactly width cells.
func (p Page) Box(t *theme.Theme, width, height int, focused bool) []string {
	if width < 4 || height < 2 {
		return Block(t, nil, width, height)
	}
	ink, b := theme.Faint, t.Border
	if focused {
		ink = theme.Accent
	}
	edge := func(left string, words Line, right string) string {
		if len(words) > 0 {
			words = In(theme.Plain, " ").Then(words.Cut(width-4)).Add(theme.Plain, " ")
		}
		return In(ink, left).Then(words).Add(ink, strings.Repeat(b.Top, width-2-words.Width())+right).Render(t, width)
	}
	title := p.Title
	if focused && len(title) > 0 {
		title = In(theme.Accent, t.Cursor+" "+title[0].Text).Then(title[1:])
	}
	rows := append(make([]string, 0, height), edge(b.TopLeft, title, b.TopRight))
	for _, row := range Block(t, p.Lines, width-2, height-2) {
		rows = append(rows, t.Paint(ink, b.Left)+row+t.Paint(ink, b.Right))
	}
	return append(rows, edge(b.BottomLeft, p.Foot, b.BottomRight))
}

// Block renders lines as exactly height strings of exactly width cells.
func Block(t *theme.Theme, lines []Line, width, height int) []string {
	rows := make([]string, max(height, 0))
	for i := range rows {
		if i < len(lines) {
			rows[i] = lines[i].Render(t, width)
		} else {
			rows[i] = Spaces(width)
		}
	}
	return rows
}

// Beside joins blocks of one height from left to right.
func Beside(blocks ...[]string) []string {
	rows := make([]string, len(blocks[0]))
	for _, block := range blocks {
		for i := range rows {
			rows[i] += block[i]
		}
	}
	return rows
}

// Bar draws a share between 0 and 1. Any share above 0 shows.
func Bar(t *theme.Theme, ink theme.Ink, share float64, width int) Line {
	width = max(width, 0)
	filled := 0
	if share > 0 {
		filled = min(width, max(1, int(math.Round(share*float64(width)))))
	}
	bar := In(ink, strings.Repeat(string(t.Bar), filled))
	return bar.Add(theme.Faint, strings.Repeat(string(t.Track), width-filled))
}
