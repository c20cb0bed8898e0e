package text

import (
	"strings"

	"github.com/charmbracelet/bubbles/progress"
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"

	"fdtui/tui/internal/theme"
)

// Page is what a pane draws: its lines, and the words on its top and bottom borders.
type Page struct {
	Title, Foot Line
	Lines       []Line
	// Laid takes the place of Lines where a Bubbles component has laid out lines that were rendered for it.
	Laid string
}

// Box renders a page in a border, as exactly height strings of exactly width cells. The border is Lip Gloss's,
// but no style draws it: a style cannot write on it, and measures every line again (see BenchmarkBorders).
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
	for _, row := range p.inside(t, width-2, height-2) {
		rows = append(rows, t.Paint(ink, b.Left)+row+t.Paint(ink, b.Right))
	}
	return append(rows, edge(b.BottomLeft, p.Foot, b.BottomRight))
}

func (p Page) inside(t *theme.Theme, width, height int) []string {
	rows := Block(t, p.Lines, width, height)
	if p.Laid == "" {
		return rows
	}
	laid := strings.Split(p.Laid, "\n")
	for i, row := range laid[:min(len(laid), height)] {
		rows[i] = ansi.Truncate(row, width, "") + Spaces(width-Width(row))
	}
	return rows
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
	columns := make([]string, len(blocks))
	for i, block := range blocks {
		columns[i] = strings.Join(block, "\n")
	}
	return strings.Split(lipgloss.JoinHorizontal(lipgloss.Top, columns...), "\n")[:len(blocks[0])]
}

// Bar draws a share between 0 and 1, to the nearest cell.
func Bar(t *theme.Theme, ink theme.Ink, share float64, width int) Line {
	bar := progress.New(progress.WithWidth(width), progress.WithoutPercentage(),
		progress.WithFillCharacters(t.Bar, t.Track), progress.WithColorProfile(termenv.Ascii)).ViewAs(share)
	filled := strings.TrimRight(bar, string(t.Track))
	return In(ink, filled).Add(theme.Faint, bar[len(filled):])
}
