package picture

import (
	"math"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/values"
)

// Grid shows an array by rows and columns. The columns are its last dimension, and the rows all the others.
type Grid struct {
	cursor
	// WritesDomains writes out the cells that are not fixed.
	WritesDomains bool

	model         *model.Model
	array         values.Array
	rows, columns int
	across        scroll
	isFlags       bool // its values are false and true, or 0 and 1
	valueWidth    int
}

// Grids returns a grid for each array of two or more dimensions, first those that are part of a solution.
func Grids(m *model.Model) (pictures []Picture) {
	var others []Picture
	for _, array := range values.Arrays(m) {
		switch {
		case len(array.Dims) < 2:
		case array.Output:
			pictures = append(pictures, newGrid(m, array))
		default:
			others = append(others, newGrid(m, array))
		}
	}
	return append(pictures, others...)
}

func newGrid(m *model.Model, array values.Array) *Grid {
	p := &Grid{model: m, array: array, columns: array.Members().Len()}
	p.items, p.rows = array.Vars, len(array.Vars)/p.columns
	p.isFlags = array.Enum == nil && array.Present == nil && !slices.ContainsFunc(array.Vars, func(v model.Var) bool {
		return m.Bounds(v).Min < 0 || m.Bounds(v).Max > 1
	})
	return p
}

// Name implements Picture.
func (p *Grid) Name() (Kind, string) { return AsGrid, p.array.Name }

// Move implements Picture.
func (p *Grid) Move(across, down int) {
	row := max(0, min(p.item/p.columns+down, p.rows-1))
	p.item = row*p.columns + max(0, min(p.item%p.columns+across, p.columns-1))
}

func (p *Grid) rowLabel(row int) string {
	leading := model.Declaration{Dims: p.array.Dims[:len(p.array.Dims)-1]}
	return strings.TrimSuffix(strings.TrimPrefix(leading.ElementName(row), "["), "]")
}

// blocks returns how many rows and columns lie between two rules. A square of squares is ruled into those, and
// more than two dimensions into their slices.
func (p *Grid) blocks() (rows, columns int) {
	if dims := p.array.Dims; len(dims) > 2 && dims[len(dims)-2].Len() > 1 {
		return dims[len(dims)-2].Len(), p.columns
	}
	side := int(math.Sqrt(float64(p.rows)))
	holdsDigits := !p.isFlags && p.array.Enum == nil && p.model.Bounds(p.items[0]).Max <= int64(p.rows)
	if p.rows == p.columns && side > 2 && side*side == p.rows && holdsDigits {
		return side, side
	}
	return p.rows, p.columns
}

// Draw implements Picture.
func (p *Grid) Draw(s Scene, width, height int) Drawing {
	c, border := &canvas{width: width, height: height}, s.Theme.Border
	p.canvas = c
	blockRows, blockColumns := p.blocks()
	top, bottom := p.scroll.windowOn(p.item/p.columns, p.rows, fitting(p.rows, blockRows, height-1))
	labelWidth := 0
	for row := top; row < bottom; row++ {
		labelWidth = max(labelWidth, min(text.Width(p.rowLabel(row)), width/4))
	}
	margin := labelWidth + 2
	room := width - margin - 1 - 2*((p.columns-1)/blockColumns)
	cellWidth := p.measure(s, top, bottom, room)
	left, right := p.across.windowOn(p.item%p.columns, p.columns, room/cellWidth)
	xOf := func(column int) int {
		return margin + (column-left)*cellWidth + 2*(column/blockColumns-left/blockColumns)
	}
	p.drawHeadings(s, left, right, cellWidth, xOf)
	for row, y := top, 1; row < bottom; row, y = row+1, y+1 {
		rules := func(glyph string) {
			for column := (left/blockColumns + 1) * blockColumns; column < right; column += blockColumns {
				c.write(xOf(column)-1, y, 1, theme.Faint, glyph)
			}
		}
		if row%blockRows == 0 && row > top {
			c.fill(margin, xOf(right-1)+cellWidth+1, y, theme.Faint, border.Top)
			rules(border.Middle)
			y++
		}
		rules(border.Left)
		c.label(margin-1, y, labelWidth, p.rowLabel(row))
		for column := left; column < right; column++ {
			p.drawCell(s, row*p.columns+column, xOf(column), y, cellWidth)
		}
		if s.ShowsCursor && row == p.item/p.columns {
			p.drawCursor(s, xOf(p.item%p.columns), y, cellWidth)
		}
	}
	columns := p.across.position()
	if columns != "" {
		columns = "columns " + columns
	}
	return Drawing{c.lines(), legend(p.scroll.position(), columns, p.key(s, top, bottom, left, right))}
}

// fitting returns how many rows have room, with a rule after each block of them.
func fitting(rows, block, room int) int {
	if rows+(rows-1)/block <= room {
		return rows
	}
	if block == rows {
		return room
	}
	return room - (room+block-1)/(block+1)
}

// measure returns the width of a cell, with the gap before it. The headings give way first, then the names of an
// enum, then the gap between booleans. Numbers are never cut.
func (p *Grid) measure(s Scene, top, bottom, room int) int {
	widest, headings := 1, 1
	near := p.item % p.columns
	for column := max(0, near-room); column < min(p.columns, near+room); column++ {
		headings = max(headings, text.Width(p.array.Members().Label(column)))
		for row := top; row < bottom && !p.isFlags; row++ {
			content, _ := p.content(s, row*p.columns+column)
			widest = max(widest, min(text.Width(content), 2*longestLabel))
		}
	}
	p.valueWidth = widest
	switch each := room / p.columns; {
	case p.isFlags && each < 2:
		return 1
	case p.isFlags && (p.array.Members().Enum == nil || each <= headings):
		return 2
	case each > max(widest, headings)+1 && !p.isFlags:
		return max(widest, headings) + 2
	case each > max(widest, headings):
		return max(widest, headings) + 1
	case p.array.Enum != nil && !p.WritesDomains:
		return min(widest, max(each-1, distinctPrefix(p.array.Enum))) + 1
	}
	return widest + 1
}

// distinctPrefix returns how many letters it takes to tell names apart.
func distinctPrefix(names []string) int {
	length, sorted := 1, slices.Sorted(slices.Values(names))
	for i := 1; i < len(sorted); i++ {
		a, b := []rune(sorted[i-1]), []rune(sorted[i])
		shared := 0
		for shared < min(len(a), len(b)) && a[shared] == b[shared] {
			shared++
		}
		length = max(length, shared+1)
	}
	return length
}

// drawHeadings names each column, or where that takes too much room every few.
func (p *Grid) drawHeadings(s Scene, left, right, cellWidth int, xOf func(int) int) {
	labels := p.array.Members()
	widest := 0
	for column := left; column < right; column++ {
		widest = max(widest, text.Width(labels.Label(column)))
	}
	every := int(roundStep(float64(widest+1) / float64(cellWidth)))
	for column := left; column < right; column++ {
		switch label := labels.Label(column); {
		case every == 1:
			p.canvas.label(xOf(column)+cellWidth, 0, widest, label)
		case column%every == 0:
			p.canvas.write(xOf(column)+cellWidth-min(p.valueWidth, cellWidth), 0, widest, theme.Faint, label)
		}
	}
	if s.ShowsCursor && cellWidth == 1 {
		p.canvas.write(xOf(p.item%p.columns), 0, 1, theme.Accent, s.Theme.Unfolded)
	}
}

func (p *Grid) content(s Scene, item int) (string, theme.Ink) {
	v := p.items[item]
	domain := s.Domain(v)
	isCertain := p.array.Present == nil || s.Bounds(p.array.Present[item]).Min == 1
	switch fixed := domain.Size() == 1 && isCertain; {
	case p.array.IsAbsent(s.Reading, item):
		return values.Absent, theme.Faint
	case fixed && p.isFlags && domain[0].Min == 1:
		return s.Theme.Present, theme.Accent
	case fixed && p.isFlags:
		return s.Theme.Gone, theme.Faint
	case p.isFlags:
		return "?", theme.Plain
	case fixed && p.array.Enum != nil:
		return p.array.ValueName(domain[0].Min), theme.Fill(int(domain[0].Min - 1))
	case fixed:
		return p.array.ValueName(domain[0].Min), theme.Strong
	case p.WritesDomains && len(domain) > 0:
		return p.domainText(s, item, domain), theme.Faint
	case slices.Equal(domain, p.model.Domain(v)):
		return s.Theme.Gone, theme.Faint
	}
	return s.Theme.Narrowed, theme.Related
}

// domainText runs digits together, as one pencils them into a sudoku.
func (p *Grid) domainText(s Scene, item int, domain model.Set) string {
	declared := p.model.Bounds(p.items[item])
	if declared.Min < 0 || declared.Max > 9 || p.array.Enum != nil || p.array.Present != nil {
		return p.array.Text(s.Reading, item)
	}
	var pencilled []byte
	for digit := range len(digits) {
		if domain.Contains(int64(digit)) {
			pencilled = append(pencilled, digits[digit])
		}
	}
	return string(pencilled)
}

// drawCell sets a value against the right edge of its cell, and returns where it begins.
func (p *Grid) drawCell(s Scene, item, x, y, width int) int {
	content, ink := p.content(s, item)
	room, changed := max(1, width-1), s.Changed(p.items[item])
	isNamed := p.array.Enum != nil && p.array.IsFixed(s.Reading, item) && !p.array.IsAbsent(s.Reading, item)
	switch {
	case s.ShowsCursor && item == p.item:
		ink = theme.Cursor
	case changed && !isNamed:
		ink = theme.Changed
	}
	if isNamed {
		content = shortened(content, room)
		content += text.Spaces(min(room, p.valueWidth) - text.Width(content))
	}
	from := x + width - min(room, text.Width(content))
	p.canvas.write(from, y, room, ink, content)
	p.canvas.claim(x, x+width, y, item)
	if changed && width > 1 {
		p.canvas.write(from-1, y, 1, theme.Changed, "*")
	}
	return from
}

func (p *Grid) drawCursor(s Scene, x, y, width int) {
	p.canvas.write(0, y, 1, theme.Accent, s.Theme.Cursor)
	from := p.drawCell(s, p.item, x, y, width)
	if width > 1 {
		p.canvas.write(from-1, y, 1, theme.Cursor, "[")
		p.canvas.write(x+width, y, 1, theme.Cursor, "]")
	}
}

// key explains the marks that are in sight.
func (p *Grid) key(s Scene, top, bottom, left, right int) string {
	seen := map[string]bool{}
	for row := top; row < bottom; row++ {
		for item := row*p.columns + left; item < row*p.columns+right; item++ {
			content, _ := p.content(s, item)
			seen[content], seen["*"] = true, seen["*"] || s.Changed(p.items[item])
		}
	}
	t := s.Theme
	meanings := [][2]string{{t.Gone, "as declared"}, {t.Narrowed, "narrowed (z writes them out)"}, {"*", "changed"}}
	if p.isFlags {
		yes, no := p.array.ValueName(1), p.array.ValueName(0)
		if p.array.Set {
			yes, no = "in", "out"
		}
		meanings = [][2]string{{t.Present, yes}, {t.Gone, no}, {"?", "open"}, {"*", "changed"}}
	}
	var words []string
	for _, meaning := range meanings {
		if seen[meaning[0]] {
			words = append(words, meaning[0]+" "+meaning[1])
		}
	}
	return strings.Join(words, "  ")
}
