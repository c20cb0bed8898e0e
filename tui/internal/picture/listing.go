package picture

import (
	"strings"

	"fdtui/model"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/values"
)

// Listing lays out the values of every declaration, an array by its rows.
type Listing struct {
	scroll
	arrays []values.Array

	laidFor layoutKey
	tables  []table // one for each array
}

// table is how an array is set. A row is a run along its last dimension, and is broken into pieces that fit.
type table struct {
	cellWidth, labelWidth    int
	columns, perLine, pieces int
	// hasHeadings puts the indexes over the first line, and repeatsHeadings over every line.
	hasHeadings, repeatsHeadings bool
	lines                        int
}

// NewListing returns the picture of a model's declarations.
func NewListing(m *model.Model) *Listing {
	return &Listing{arrays: values.Arrays(m)}
}

// Name implements Picture.
func (*Listing) Name() (Kind, string) { return AsValues, "" }

// mostMeasured bounds the entries that are looked at for the width of an array's cells. A longer value is cut.
const mostMeasured = 2000

func measureTable(s Scene, a values.Array, width int) table {
	dims := a.Indexes()
	if len(dims) == 0 {
		return table{lines: 1}
	}
	last := dims[len(dims)-1]
	t := table{columns: last.Len(), labelWidth: 1}
	headings := 0
	for entry := 0; entry < a.Len(); entry += 1 + a.Len()/mostMeasured {
		t.cellWidth = max(t.cellWidth, text.Width(cellText(s, a, entry)))
		t.labelWidth = max(t.labelWidth, text.Width(a.Index(entry)))
		headings = max(headings, text.Width(last.Label(entry%t.columns)))
	}
	t.cellWidth = max(t.cellWidth, text.Width(cellText(s, a, a.Len()-1)))
	t.labelWidth = min(max(t.labelWidth, text.Width(a.Index(a.Len()-1))), width/3) + 2
	room := width - t.labelWidth
	if a.Set {
		t.cellWidth, t.perLine, t.pieces, t.lines = room, 1, t.columns, 1+a.Len()
		return t
	}
	t.repeatsHeadings = len(dims) == 1 && last.Enum != nil
	t.hasHeadings = t.repeatsHeadings || (max(t.cellWidth, headings)+1)*t.columns <= room
	if t.hasHeadings {
		t.cellWidth = max(t.cellWidth, min(headings, longestLabel))
	}
	t.cellWidth++
	t.perLine = max(1, room/t.cellWidth)
	if t.perLine < t.columns && t.perLine > 5 && !t.hasHeadings {
		t.perLine -= t.perLine % 5
	}
	t.pieces = (t.columns + t.perLine - 1) / t.perLine
	t.lines = 1 + a.Len()/t.columns*t.pieces
	if t.repeatsHeadings {
		t.lines = 1 + 2*t.pieces
	} else if t.hasHeadings {
		t.lines++
	}
	return t
}

func cellText(s Scene, a values.Array, entry int) string {
	if !a.Bool || a.Set || a.Present != nil {
		return a.Text(s.Reading, entry)
	}
	switch bounds := s.Bounds(a.Vars[entry]); {
	case bounds.Min == 1:
		return s.Theme.Present
	case bounds.Max == 0:
		return s.Theme.Gone
	}
	return "?"
}

// Draw implements Picture.
func (p *Listing) Draw(s Scene, width, height int) Drawing {
	if key := (layoutKey{Key: s.Key, width: width}); key != p.laidFor {
		p.laidFor, p.tables = key, nil
		for _, array := range p.arrays {
			p.tables = append(p.tables, measureTable(s, array, width))
		}
	}
	total := 0
	for _, t := range p.tables {
		total += t.lines
	}
	first, end := p.window(total, height)
	var lines []text.Line
	for i, t := range p.tables {
		for line := max(first, 0); line < min(end, t.lines); line++ {
			lines = append(lines, t.line(s, p.arrays[i], line))
		}
		first, end = first-t.lines, end-t.lines
	}
	return Drawing{lines, legend(p.position())}
}

func (t table) line(s Scene, a values.Array, number int) text.Line {
	name := text.In(theme.Strong, " "+a.Name)
	switch {
	case len(a.Indexes()) == 0:
		return name.Add(theme.Faint, " =").Then(valueText(s, a, 0, a.Text(s.Reading, 0)))
	case number == 0:
		return name
	case t.repeatsHeadings && number%2 == 1:
		return t.headings(a, number/2)
	case t.repeatsHeadings:
		return t.piece(s, a, number/2-1)
	case t.hasHeadings && number == 1:
		return t.headings(a, 0)
	case t.hasHeadings:
		return t.piece(s, a, number-2)
	}
	return t.piece(s, a, number-1)
}

func (t table) headings(a values.Array, piece int) text.Line {
	line, labels := text.Line{}.Fit(t.labelWidth), a.Indexes()[len(a.Indexes())-1]
	for column := piece * t.perLine; column < min((piece+1)*t.perLine, t.columns); column++ {
		line = line.Then(text.In(theme.Faint, " "+labels.Label(column)).Right(t.cellWidth))
	}
	return line
}

func (t table) piece(s Scene, a values.Array, piece int) text.Line {
	row, column := piece/t.pieces, piece%t.pieces*t.perLine
	first := row*t.columns + column
	label := a.Index(first)
	if t.hasHeadings {
		// The last index is in the headings.
		label = label[1:max(1, strings.LastIndex(label, ","))]
	}
	line := text.In(theme.Faint, "  "+label).Fit(t.labelWidth)
	for entry := first; entry < first+min(t.perLine, t.columns-column); entry++ {
		value := valueText(s, a, entry, cellText(s, a, entry))
		if !a.Set {
			value = value.Right(t.cellWidth)
		}
		line = append(line, value...)
	}
	return line
}

func valueText(s Scene, a values.Array, entry int, words string) text.Line {
	switch {
	case a.Changed(s.Reading, entry):
		return text.In(theme.Changed, "*"+words)
	case !a.IsFixed(s.Reading, entry):
		return text.In(theme.Faint, " "+words)
	case a.Enum != nil && !a.IsAbsent(s.Reading, entry):
		return text.In(theme.Hue(int(s.Bounds(a.Vars[entry]).Min-1)), " "+words)
	}
	return text.In(theme.Plain, " "+words)
}
