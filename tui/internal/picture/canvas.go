package picture

import (
	"cmp"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"fdtui/model"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// canvas is cells to draw on in any order. What falls outside is dropped, and its rows grow as they are used.
type canvas struct {
	width, height int
	rows          [][]cell
}

type cell struct {
	glyph string // empty in the second half of a wide character
	ink   theme.Ink
	item  int // what a click here selects
}

const noItem = -1

func (c *canvas) at(x, y int) *cell {
	if x < 0 || x >= c.width || y < 0 || y >= c.height {
		return &cell{item: noItem}
	}
	for len(c.rows) <= y {
		c.rows = append(c.rows, slices.Repeat([]cell{{" ", theme.Plain, noItem}}, c.width))
	}
	return &c.rows[y][x]
}

// fill puts a glyph into the cells from..to-1 of a row.
func (c *canvas) fill(from, to, y int, ink theme.Ink, glyph string) {
	for x := max(from, 0); x < min(to, c.width); x++ {
		here := c.at(x, y)
		here.glyph, here.ink = glyph, ink
	}
}

// write puts words into at most room cells, and returns where they end.
func (c *canvas) write(x, y, room int, ink theme.Ink, words string) int {
	for _, span := range text.In(ink, words).Cut(min(room, c.width-x)) {
		for rest := span.Text; rest != ""; {
			cluster, width := ansi.FirstGraphemeCluster(rest, ansi.GraphemeWidth)
			c.fill(x, x+width, y, ink, "")
			c.fill(x, x+min(width, 1), y, ink, cluster)
			x, rest = x+width, rest[len(cluster):]
		}
	}
	return x
}

// label writes the faint words of an axis, so that they end just before x.
func (c *canvas) label(x, y, room int, words string) {
	c.write(x-min(room, text.Width(words)), y, room, theme.Faint, words)
}

// claim makes a click on some cells of a row select an item.
func (c *canvas) claim(from, to, y, item int) {
	for x := max(from, 0); x < min(to, c.width); x++ {
		c.at(x, y).item = item
	}
}

// bar draws something that has a name and two ends. Brackets show the ends where there is no colour, and a mark, if
// there is one, takes the place of the first.
func (c *canvas) bar(from, to, y int, ink theme.Ink, mark, label string) {
	width := to - from
	label = model.Printable(label)
	c.fill(from, to, y, ink, " ")
	switch needed := text.Width(label); {
	case needed == width && width <= 2 && mark == "":
		c.write(from, y, width, ink, label)
	case width == 1:
		c.write(from, y, 1, ink, cmp.Or(mark, "|"))
	case needed == width-1:
		c.write(from, y, width, ink, cmp.Or(mark, "[")+label)
	default:
		c.write(from, y, width-1, ink, cmp.Or(mark, "[")+shortened(label, width-2))
		c.write(to-1, y, 1, ink, "]")
	}
}

// shortened keeps the start of a name. Part of a number would be another number, so of that it keeps nothing.
func shortened(label string, width int) string {
	kept := ansi.Truncate(label, max(width, 0), "")
	if rest := label[len(kept):]; rest != "" && strings.ContainsAny(rest[:1], digits) {
		kept = strings.TrimRight(kept, digits)
	}
	return kept
}

const digits = "0123456789"

func (c *canvas) lines() []text.Line {
	lines := make([]text.Line, len(c.rows))
	for y, row := range c.rows {
		var run strings.Builder
		for x, here := range row {
			run.WriteString(here.glyph)
			if x+1 == len(row) || row[x+1].ink != here.ink {
				lines[y] = lines[y].Extend(here.ink, run.String())
				run.Reset()
			}
		}
	}
	return lines
}

// The dots of a Braille cell.
const (
	dotsAcross = 2
	dotsDown   = 4
	noDots     = '\u2800'
)

// stroke draws a straight line between two points, which are counted in dots.
func (c *canvas) stroke(t *theme.Theme, ink theme.Ink, x0, y0, x1, y1 int) {
	steps := max(x1-x0, x0-x1, y1-y0, y0-y1, 1)
	for step := range steps + 1 {
		x, y := x0+(x1-x0)*step/steps, y0+(y1-y0)*step/steps
		if x < 0 || y < 0 {
			continue
		}
		here := c.at(x/dotsAcross, y/dotsDown)
		dots := noDots | [...]rune{0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80}[y%dotsDown*dotsAcross+x%dotsAcross]
		for _, earlier := range here.glyph {
			if earlier&^0xff == noDots {
				dots |= earlier
			}
		}
		here.glyph, here.ink = string(dots), ink
		if t.ASCII {
			here.glyph = "."
		}
	}
}
