// Package text builds the lines of the screen. All text reaches the terminal through Line.Render, which is
// the one place where it is made harmless and cut to its width.
package text

import (
	"slices"
	"strings"
	"unicode"

	"github.com/charmbracelet/x/ansi"

	"fdtui/model"
	"fdtui/tui/internal/theme"
)

// Span is text in one ink.
type Span struct {
	Text string
	Ink  theme.Ink
}

// Line is one line of spans.
type Line []Span

// In starts a line.
func In(ink theme.Ink, text string) Line { return Line{}.Add(ink, text) }

// Add returns the line with more text.
func (l Line) Add(ink theme.Ink, text string) Line {
	if text == "" {
		return l
	}
	return append(slices.Clip(l), Span{model.Printable(text), ink})
}

// Extend is Add for building a line piece by piece. It may change l, and joins text of one ink.
func (l Line) Extend(ink theme.Ink, text string) Line {
	if last := len(l) - 1; last >= 0 && l[last].Ink == ink {
		l[last].Text += model.Printable(text)
		return l
	}
	return append(l, Span{model.Printable(text), ink})
}

// Then returns the line with another after it.
func (l Line) Then(more Line) Line { return append(slices.Clip(l), more...) }

// Width measures text in cells.
func Width(text string) int {
	cells := 0
	for _, r := range text {
		if !isNarrow(r) {
			return ansi.StringWidth(text)
		}
		cells++
	}
	return cells
}

// isNarrow knows the characters that nearly all of a frame is made of, which spares looking for graphemes:
// printable ASCII, and the lines, blocks and small shapes.
func isNarrow(r rune) bool {
	return r >= ' ' && r <= '~' || r >= '─' && r <= '◦' || r == '·' || r == '×'
}

// Width measures the line in cells.
func (l Line) Width() (width int) {
	for _, span := range l {
		width += Width(span.Text)
	}
	return width
}

// Faded returns the line without emphasis.
func (l Line) Faded() Line {
	faded := slices.Clone(l)
	for i := range faded {
		faded[i].Ink = theme.Faint
	}
	return faded
}

// ellipsis marks a cut. Render turns it into the theme's.
const ellipsis = "…"

// Cut returns the line, shortened if it is wider than width.
func (l Line) Cut(width int) Line {
	if l.Width() <= width {
		return l
	}
	var cut Line
	for room := width - 1; room >= 0; l = l[1:] {
		if Width(l[0].Text) > room {
			return cut.Add(l[0].Ink, ansi.Truncate(l[0].Text, room, "")+ellipsis)
		}
		cut, room = append(cut, l[0]), room-Width(l[0].Text)
	}
	return nil
}

// Name fits a name into width. It cuts before the indexes, which are what tells an array's elements apart.
func Name(ink theme.Ink, name string, width int) Line {
	if i := strings.Index(name, "["); i > 0 && Width(name[i:]) <= width-2 {
		return In(ink, name[:i]).Cut(width-Width(name[i:])).Add(ink, name[i:]).Fit(width)
	}
	return In(ink, name).Fit(width)
}

// Fit returns the line cut or padded to exactly width.
func (l Line) Fit(width int) Line {
	l = l.Cut(width)
	return l.Add(theme.Plain, Spaces(width-l.Width()))
}

// Right is Fit, with the padding first.
func (l Line) Right(width int) Line {
	l = l.Cut(width)
	return In(theme.Plain, Spaces(width-l.Width())).Then(l)
}

// Spaces returns that many spaces, or none.
func Spaces(count int) string { return strings.Repeat(" ", max(count, 0)) }

// Wrap breaks the line between words, and indents what follows the first piece.
func (l Line) Wrap(width, indent int) []Line {
	if l.Width() <= width || width <= indent+4 {
		return []Line{l}
	}
	lines, used := []Line{nil}, 0
	for _, span := range l {
		for word := range strings.SplitAfterSeq(span.Text, " ") {
			for Width(word) > width-indent+1 && Width(word) > width-used {
				// A word longer than a line, such as a path, is broken anywhere.
				head := ansi.Truncate(word, max(width-used, 0), "")
				lines[len(lines)-1], word = append(lines[len(lines)-1], Span{head, span.Ink}), word[len(head):]
				lines, used = append(lines, In(theme.Plain, Spaces(indent))), indent
			}
			if needed := Width(strings.TrimRight(word, " ")); needed > 0 && used+needed > width && used > indent {
				lines, used = append(lines, In(theme.Plain, Spaces(indent))), indent
			}
			if used+Width(word) > width {
				word = strings.TrimRight(word, " ")
			}
			lines[len(lines)-1] = append(lines[len(lines)-1], Span{word, span.Ink})
			used += max(Width(word), min(len(word), 1))
		}
	}
	return lines
}

// Render returns the line as the terminal gets it, exactly width cells wide.
func (l Line) Render(t *theme.Theme, width int) string {
	var out strings.Builder
	for _, span := range l.Fit(width) {
		if t.ASCII {
			span.Text = asASCII(strings.ReplaceAll(span.Text, ellipsis, t.Ellipsis))
		}
		out.WriteString(t.Paint(span.Ink, span.Text))
	}
	return out.String()
}

// asASCII puts a question mark in each cell that holds anything else.
func asASCII(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		return text
	}
	var out strings.Builder
	for text != "" {
		cluster, width := ansi.FirstGraphemeCluster(text, ansi.GraphemeWidth)
		if text = text[len(cluster):]; len(cluster) > 1 {
			cluster = strings.Repeat("?", width)
		}
		out.WriteString(cluster)
	}
	return out.String()
}
