package pane

import (
	"fmt"
	"slices"
	"strings"

	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/structure"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// matrix is how the width is shared out.
type matrix struct {
	name, count, without int
	arrays               []structure.Array
	columns              []int // the width of each array's
	headings             int   // the lines that the arrays' names take in turn
}

// Draw implements workspace.View.
func (v *Structure) Draw(width, height int) text.Page {
	page := text.Page{Title: title("Structure").Add(theme.Faint, "  "+v.state())}
	if len(v.survey.Rows) == 0 {
		page.Lines = paragraph(theme.Faint, "No constraint is switched on.", width)
		return page
	}
	shape := v.share(width, height)
	page.Lines = append(v.summary(width, height), v.headings(shape)...)
	v.above = len(page.Lines)
	detailRows := max(2, min(height/5, height-v.above-len(v.survey.Rows)))
	first, end := v.window(len(v.survey.Rows), height-v.above-detailRows)
	details := v.details(width, detailRows)
	for row := first; row < end; row++ {
		page.Lines = append(page.Lines, v.row(row, shape))
	}
	if len(page.Lines)+len(details) < height {
		page.Lines = append(page.Lines, nil)
	}
	page.Lines = append(page.Lines, details...)
	levels := v.Theme.Levels
	legend := levels[1] + levels[len(levels)-2] + " share of the array  G global"
	if len(shape.arrays) < len(v.survey.Arrays) {
		last := v.firstArray + len(shape.arrays)
		legend += fmt.Sprintf("  h l: arrays %d-%d of %d", v.firstArray+1, last, len(v.survey.Arrays))
	}
	page.Foot = footnote(v.position(), text.In(theme.Faint, legend))
	return page
}

func (v *Structure) state() string {
	if v.survey.IsAsDeclared || v.survey.Fixed == 0 {
		return "of the whole model"
	}
	return "from here, without " + phrase.Count(int64(v.survey.Fixed), "fixed variable")
}

func (v *Structure) label(row int) string {
	sources := v.survey.Rows[row].Sources
	if len(sources) > 1 {
		return v.Words().SourceLabel(sources[0]) + " +" + phrase.Grouped(int64(len(sources)-1)) + " alike"
	}
	return v.Words().SourceLabel(sources[0])
}

// labels lists some rows within a width, and counts those that do not fit.
func (v *Structure) labels(rows []int, width int) string {
	names := make([]string, len(rows))
	for i, row := range rows {
		names[i] = v.label(row)
	}
	return phrase.ListWithin(names, width)
}

// summary says what the model is now, and offers the cuts.
func (v *Structure) summary(width, height int) []text.Line {
	var ignored []int
	for row := range v.survey.Rows {
		if v.isIgnored(row) {
			ignored = append(ignored, row)
		}
	}
	parts := v.outlook.Parts
	if v.outlook.Loose > 0 && strings.Contains(parts, "part") {
		parts += ", and " + phrase.Count(int64(v.outlook.Loose), "free variable")
	}
	lead := " The model: "
	if len(ignored) > 0 {
		lead = " Ignoring " + v.labels(ignored, width-len(parts)-12) + ": "
	}
	lines := []text.Line{text.In(theme.Plain, lead).Add(theme.Strong, parts)}
	v.shownCuts = min(len(v.outlook.Cuts), 3, height/8)
	for i, cut := range v.outlook.Cuts[:v.shownCuts] {
		without := " without " + v.labels(cut.Rows, width-len(cut.Parts)-13) + ": "
		digit := text.In(theme.Accent, fmt.Sprint(" ", i+1))
		lines = append(lines, digit.Add(theme.Plain, without).Add(theme.Good, cut.Parts))
	}
	if height > 2*len(lines)+len(v.survey.Rows)+4 {
		lines = append(lines, nil)
	}
	return lines
}

// A column is between these widths. Names that are wider are staggered over several lines.
const (
	narrowestColumn = 3
	longestHeading  = 20
)

// share gives the arrays' names one line if they fit, and else narrows the columns and staggers the names.
func (v *Structure) share(width, height int) matrix {
	shape := matrix{without: len("without it")}
	for row, each := range v.survey.Rows {
		shape.count = max(shape.count, len(phrase.Grouped(int64(each.Count)))+4)
		if without := v.outlook.Without[row]; onlyFrees(without) {
			shape.without = max(shape.without, min(text.Width(without), width/5))
		} else {
			shape.without = max(shape.without, text.Width(without))
		}
	}
	shape.name, shape.without = width/4, min(shape.without, width*2/5)
	shape.arrays = v.survey.Arrays[min(v.firstArray, len(v.survey.Arrays)):]
	room := width - 1 - shape.name - shape.count - shape.without - 1
	fitting := max(1, room/narrowestColumn)
	v.hasMoreArrays, shape.arrays = len(shape.arrays) > fitting, shape.arrays[:min(len(shape.arrays), fitting)]
	used, widest := room+1, longestHeading+1
	for used > room && widest > narrowestColumn {
		used, widest, shape.columns = 0, widest-1, nil
		for _, array := range shape.arrays {
			column := max(narrowestColumn, min(text.Width(array.Name)+1, widest))
			used, shape.columns = used+column, append(shape.columns, column)
		}
	}
	longest := 1
	for _, array := range shape.arrays {
		longest = max(longest, min(text.Width(array.Name)+1, longestHeading))
	}
	shape.headings = max(1, min((longest+widest-1)/widest, height/6))
	// What the columns leave goes to the constraints' text.
	shape.name += max(0, min(room-used, width*2/5-shape.name))
	return shape
}

func (v *Structure) headings(shape matrix) []text.Line {
	lines, left := make([]text.Line, shape.headings), 1+shape.name+shape.count
	for i, array := range shape.arrays {
		room := -1
		for _, column := range shape.columns[i:min(i+shape.headings, len(shape.columns))] {
			room += column
		}
		// Only the last line has anything after the columns, so the last names go on the others.
		fromEnd := len(shape.arrays) - i
		if fromEnd < shape.headings {
			room = longestHeading
		}
		line := &lines[shape.headings-1-fromEnd%shape.headings]
		*line = line.Fit(left).Then(cutInTheMiddle(theme.Hue(v.firstArray+i), array.Name, room))
		left += shape.columns[i]
	}
	last := &lines[len(lines)-1]
	*last = last.Fit(left).Add(theme.Faint, " without it")
	return lines
}

// cutInTheMiddle keeps the end of a name, since those of one model often begin alike.
func cutInTheMiddle(ink theme.Ink, name string, width int) text.Line {
	letters, tail := []rune(name), width/2
	if text.Width(name) <= width || tail < 2 || tail >= len(letters) {
		return text.In(ink, name).Cut(width)
	}
	return text.In(ink, name).Cut(width-tail).Add(ink, string(letters[len(letters)-tail:])).Cut(width)
}

// onlyFrees is true where nothing falls apart, and some variables only come loose.
func onlyFrees(without string) bool { return strings.HasPrefix(without, "frees") }

func (v *Structure) row(index int, shape matrix) text.Line {
	row, t := v.survey.Rows[index], v.Theme
	name := sourceLine(v.Workspace, row.Sources[0])
	if len(row.Sources) > 1 {
		name = text.In(theme.Plain, v.label(index)).Then(name[1:])
	}
	count := text.In(theme.Plain, phrase.Grouped(int64(row.Count))+t.Times).Then(mark(row.IsGlobal, theme.Related, "G"))
	line := name.Fit(shape.name).Then(count.Right(shape.count-1)).Add(theme.Plain, " ")
	for i, array := range shape.arrays {
		cell := text.In(theme.Faint, t.Gone)
		if touched := row.Touched[v.firstArray+i]; touched > 0 {
			// The highest level would run into the row above.
			level := 1 + touched*(len(t.Levels)-3)/array.Size
			cell = text.In(theme.Hue(v.firstArray+i), strings.Repeat(t.Levels[level], min(3, shape.columns[i]-1)))
		}
		line = line.Then(cell.Fit(shape.columns[i]))
	}
	ink := theme.Good
	switch {
	case v.isIgnored(index):
		line = line.Faded().Add(theme.Changed, " ignored")
	case !slices.ContainsFunc(row.Touched, func(touched int) bool { return touched > 0 }):
		line = line.Faded()
	case onlyFrees(v.outlook.Without[index]):
		ink = theme.Faint
	}
	return v.pointer(t, index).Then(line).Add(ink, " "+v.outlook.Without[index])
}

// details says in full what the cursor's row has no room for.
func (v *Structure) details(width, height int) []text.Line {
	row := v.survey.Rows[v.cursor]
	var arrays []string
	for i, array := range v.survey.Arrays {
		switch touched := row.Touched[i]; touched {
		case 0:
		case array.Size:
			arrays = append(arrays, array.Name)
		default:
			arrays = append(arrays, phrase.Grouped(int64(touched))+" of "+array.Name)
		}
	}
	effect := text.In(theme.Faint, " On no variable that is still open.")
	if len(arrays) > 0 {
		effect = text.In(theme.Plain, " On "+phrase.ListWithin(arrays, width-5)+".")
	}
	lines := []text.Line{effect}
	if without := v.outlook.Without[v.cursor]; without != "" {
		lines[0] = text.In(theme.Plain, " Without it: ").Add(theme.Good, without).Add(theme.Plain, ".").Then(effect)
		lines = lines[0].Wrap(width, 1)
		lines = lines[:min(len(lines), max(1, height-1))]
	}
	source := text.In(theme.Strong, " "+v.Words().Source(row.Sources[0])).Add(theme.Plain, "  "+v.Words().SourceText(row.Sources[0]))
	wrapped := source.Cut(wrappedRoom(width, height-len(lines))).Wrap(width, 3)
	return append(wrapped[:min(len(wrapped), height-len(lines))], lines...)
}
