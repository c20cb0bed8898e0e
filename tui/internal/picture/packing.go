package picture

import (
	"fmt"
	"strings"

	"fdtui/model"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// Packing draws the rectangles of a diffn, and lists them beside it. One that can still move shows what it
// covers wherever it goes, and under the cursor also where it may go. Each is two items: its x and its y.
type Packing struct {
	cursor
	subject    string
	rectangles []rectangle
	labelWidth int
	// isTurned puts y across, where there are too few rows for it. Once set it stays, so that nothing jumps about.
	isTurned bool
}

type rectangle struct {
	x, y, width, height model.Var
	label               string
	hue                 int
	across, up          extent
}

func (r *rectangle) isFixed() bool { return r.across.isFixed() && r.up.isFixed() }

func (r *rectangle) isEmpty() bool { return r.across.window.isEmpty() || r.up.window.isEmpty() }

func newPacking(names *namer, call model.Call) *Packing {
	p := &Packing{subject: names.call(call)}
	// Where x is given, as a time is, the names are those of y.
	named := call.Args[0]
	if !names.isNamed(names.named(named[0])) && names.isNamed(names.named(call.Args[1][0])) {
		named, p.item = call.Args[1], 1
	}
	for i, label := range names.labels(named) {
		r := rectangle{x: call.Args[0][i], y: call.Args[1][i], width: call.Args[2][i], height: call.Args[3][i]}
		r.label, r.hue = label, names.hue(label)
		p.rectangles, p.items = append(p.rectangles, r), append(p.items, names.named(r.x), names.named(r.y))
		p.labelWidth = max(p.labelWidth, min(text.Width(label), longestLabel))
	}
	p.clearLanes()
	for i := range p.rectangles {
		row := p.addLane()
		p.put(2*i, row, 0)
		p.put(2*i+1, row, 1)
	}
	return p
}

const (
	longestLabel = 12
	// leastBoard is the width that the list must leave to the rectangles.
	leastBoard = 36
)

// Name implements Picture.
func (p *Packing) Name() (Kind, string) { return AsPacking, p.subject }

// board is where the rectangles are drawn. Its y grows upwards.
type board struct {
	across, up scale
	left       int
	isTurned   bool
}

func (b board) cells(across, up interval) (left, right, top, bottom int) {
	if b.isTurned {
		across, up = up, across
	}
	left, right = b.across.span(across)
	low, high := b.up.span(up)
	return b.left + left, b.left + right, b.up.cells - high, b.up.cells - low
}

// Draw implements Picture.
func (p *Packing) Draw(s Scene, width, height int) Drawing {
	across, up, open := nowhere, nowhere, 0
	for i := range p.rectangles {
		r := &p.rectangles[i]
		r.across, r.up = extentOf(s.Bounds(r.x), s.Bounds(r.width)), extentOf(s.Bounds(r.y), s.Bounds(r.height))
		if !r.isEmpty() {
			across, up = across.including(r.across.window), up.including(r.up.window)
		}
		if !r.isFixed() {
			open++
		}
	}
	p.canvas = &canvas{width: width, height: height}
	columns := p.listColumns(s)
	listWidth := p.labelWidth + columns[0] + columns[1] + columns[2] + 9
	if width-listWidth < leastBoard || open == 0 && width-listWidth < 2*leastBoard {
		listWidth = 0
	}
	tall, wide := up.to-up.from, across.to-across.from
	p.isTurned = p.isTurned || tall > float64(height) && tall > 2*wide
	if p.isTurned {
		across, up = up, across
	}
	b := newBoard(across, up, width-listWidth, height)
	b.isTurned = p.isTurned
	p.drawBoard(s, b)
	position, key := "", ""
	if listWidth > 0 {
		p.drawList(s, min(width-listWidth, b.left+b.across.cells+3), columns, max(b.up.cells+1, min(height, 12)))
		position = p.scroll.position()
	}
	if open > 0 {
		key = fmt.Sprintf("%d to place  %s may lie  %s must lie", open, string(s.Theme.Track), s.Theme.Shade)
	}
	return Drawing{p.canvas.lines(), legend(position, key, b.remark())}
}

func (b board) remark() string {
	var words []string
	if b.isTurned {
		words = append(words, "y runs across")
	}
	if units := (b.up.to - b.up.from) / float64(b.up.cells); units > 1 {
		words = append(words, fmt.Sprintf("a row is %.3g units", units))
	}
	return strings.Join(words, "  ")
}

// newBoard keeps squares square, with about two cells across for one up, as long as each unit gets a row.
func newBoard(across, up interval, width, height int) board {
	const mostRowsPerUnit = 3
	whole := newScale(up, height-1, 1)
	b := board{left: max(len(number(whole.from)), len(number(whole.to))) + 2}
	room := width - b.left - 2
	rows := min(float64(height-1)/(whole.to-whole.from), float64(room)/(2*max(across.to-across.from, 1)))
	perUnit := max(1, min(int(rows), mostRowsPerUnit))
	b.up, b.across = newScale(up, height-1, perUnit), newScale(across, room, 2*perUnit+1)
	if rows < 1 {
		b.across = newScale(across, room, 2*mostRowsPerUnit)
	}
	return b
}

func (p *Packing) drawBoard(s Scene, b board) {
	c := p.canvas
	for y := range b.up.cells {
		c.fill(b.left, b.left+b.across.cells, y, theme.Faint, s.Theme.Gone)
	}
	for _, tick := range b.up.ticks(2) {
		c.label(b.left-1, b.up.cells-1-b.up.cell(tick), b.left, number(tick))
	}
	c.ruler(b.across, b.left, b.up.cells)
	chosen := p.item / 2
	if r := &p.rectangles[chosen]; s.ShowsCursor && !r.isFixed() {
		left, right, top, bottom := b.cells(r.across.window, r.up.window)
		for y := top; y < bottom; y++ {
			c.fill(left, right, y, theme.Hue(r.hue), string(s.Theme.Track))
		}
	}
	for i := range p.rectangles {
		p.drawRectangle(s, b, i)
	}
	// Small rectangles share a cell, and none may cover the cursor.
	if s.ShowsCursor {
		p.drawRectangle(s, b, chosen)
	}
}

func (p *Packing) drawRectangle(s Scene, b board, i int) {
	c, r := p.canvas, &p.rectangles[i]
	left, right, top, bottom := b.cells(r.across.core, r.up.core)
	if left == right || top == bottom {
		return
	}
	ink, mark := theme.Fill(r.hue), ""
	switch {
	case s.ShowsCursor && i == p.item/2:
		ink, mark = theme.Cursor, s.Theme.Cursor
	case s.Changed(r.x) || s.Changed(r.y):
		mark = "*"
	}
	for y := top; y < bottom; y++ {
		c.claim(left, right, y, 2*i+p.item%2)
		c.fill(left, right, y, theme.Hue(r.hue), s.Theme.Shade)
	}
	switch {
	case !r.isFixed():
		c.write(left, (top+bottom-1)/2, right-left, ink, shortened(mark+r.label, right-left))
	case bottom-top == 1:
		c.bar(left, right, top, ink, mark, r.label)
	default:
		c.box(s.Theme, left, right, top, bottom, ink, mark+r.label)
	}
}

// box draws a rectangle of several rows. Its outline parts it from a neighbour of the same colour, or of none.
func (c *canvas) box(t *theme.Theme, left, right, top, bottom int, ink theme.Ink, label string) {
	b := t.Border
	for y := top; y < bottom; y++ {
		first, middle, last := b.Left, " ", b.Right
		switch y {
		case top:
			first, middle, last = b.TopLeft, b.Top, b.TopRight
		case bottom - 1:
			first, middle, last = b.BottomLeft, b.Bottom, b.BottomRight
		}
		c.fill(left, right, y, ink, middle)
		c.fill(left, left+1, y, ink, first)
		c.fill(right-1, right, y, ink, last)
	}
	if text.Width(label) > right-left {
		label = shortened(label, right-left-2)
	}
	c.write((left+right-text.Width(label))/2, (top+bottom-1)/2, right-left, ink, label)
}

// listColumns returns the widths of the x, the y and the size of the rectangles around the cursor.
func (p *Packing) listColumns(s Scene) (widths [3]int) {
	first, end := max(0, p.item/2-p.canvas.height), min(len(p.rectangles), p.item/2+p.canvas.height)
	for i := first; i < end; i++ {
		for column, words := range p.rectangles[i].facts(s) {
			widths[column] = max(widths[column], min(len(words), longestLabel))
		}
	}
	return widths
}

func (r *rectangle) facts(s Scene) [3]string {
	size := rangeText(s.Bounds(r.width)) + "x" + rangeText(s.Bounds(r.height))
	return [...]string{rangeText(s.Bounds(r.x)), rangeText(s.Bounds(r.y)), size}
}

func (p *Packing) drawList(s Scene, left int, widths [3]int, height int) {
	c := p.canvas
	starts := [3]int{left + p.labelWidth + 3}
	starts[1] = starts[0] + widths[0] + 2
	starts[2] = starts[1] + widths[1] + 2
	for column, heading := range [...]string{"x", "y", "size"} {
		c.write(starts[column], 0, c.width, theme.Faint, heading)
	}
	first, end := p.visibleLanes(height - 1)
	for i := first; i < end; i++ {
		r, y := &p.rectangles[i], 1+i-first
		facts := r.facts(s)
		c.write(left+1, y, p.labelWidth, theme.Hue(r.hue), r.label)
		c.write(starts[2], y, widths[2], theme.Faint, facts[2])
		c.claim(left, starts[1]-1, y, 2*i)
		c.claim(starts[1]-1, c.width, y, 2*i+1)
		for column, v := range [...]model.Var{r.x, r.y} {
			ink, mark := theme.Plain, " "
			switch {
			case s.ShowsCursor && p.item == 2*i+column:
				ink, mark = theme.Cursor, s.Theme.Cursor
			case s.Changed(v):
				ink, mark = theme.Changed, "*"
			}
			c.write(starts[column]-1, y, widths[column]+1, ink, mark+facts[column])
		}
	}
}
