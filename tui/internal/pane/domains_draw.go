package pane

import (
	"fmt"
	"math/bits"
	"slices"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/values"
	"fdtui/tui/internal/workspace"
)

// shownRow is a row of the domains in words.
type shownRow struct {
	domainRow
	name, value string
	// scale is the values that its bar stands for. It is empty if there is no bar.
	scale            model.Range
	isFixed, changed bool
}

// columns is the widths that the visible rows share.
type columns struct{ name, bar, all int }

// marksWidth is the cells before a name: the cursor, and the star of a change.
const marksWidth = 2

// Draw implements workspace.View.
func (p *Domains) Draw(width, height int) text.Page {
	p.follow()
	first, end := p.window(len(p.all), height)
	page := text.Page{Title: title("Domains"), Foot: p.position()}
	if hidden := len(p.introduced()); hidden > 0 && !p.withIntroduced {
		count := "i: " + phrase.Grouped(int64(hidden))
		page.Foot = footnote(p.position(), text.In(theme.Faint, count+" introduced"))
		if page.Foot.Width() > width-2 {
			page.Foot = footnote(p.position(), text.In(theme.Faint, count+" more"))
		}
	}
	if len(p.all) == 0 {
		page.Lines = paragraph(theme.Faint, noVariables(p.Model()), width)
		return page
	}
	// An array whose heading has scrolled away is named in the title.
	if top := p.all[first]; top.entry != none && len(p.arrays[top.array].Indexes()) > 0 {
		page.Title = page.Title.Add(theme.Faint, "  "+p.arrays[top.array].Name)
	}
	reading := p.Reading()
	shown := make([]shownRow, end-first)
	for i := range shown {
		shown[i] = p.describe(reading, p.all[first+i], width)
	}
	widths := p.fit(shown, width)
	for i, row := range shown {
		if row.isHeading() {
			page.Lines = append(page.Lines, p.heading(reading, first+i, width))
		} else {
			page.Lines = append(page.Lines, p.line(reading, first+i, row, widths))
		}
	}
	return page
}

var noScale = model.Range{Min: 1, Max: 0}

func (p *Domains) describe(r values.Reading, row domainRow, width int) shownRow {
	shown := shownRow{domainRow: row, scale: noScale}
	if row.isHeading() {
		return shown
	}
	m, domain := p.Model(), r.Domain(row.v)
	shown.isFixed, shown.changed = domain.Size() == 1, r.Changed(row.v)
	if row.array == none {
		shown.name, shown.value = m.VarName(row.v), m.SetName(row.v, domain[:min(len(domain), width)])
		shown.scale = scaleOf(m, r, row.v)
		return shown
	}
	array, entry := p.arrays[row.array], int(row.entry)
	switch {
	case row.part != none && array.Set:
		shown.name = "  " + array.Members().Label(int(row.part))
		shown.value = truthText(r, row.v, "out", "in")
	case row.part != none:
		shown.name, shown.value = "  occurs", truthText(r, row.v, "false", "true")
	default:
		shown.name, shown.value = entryName(array, entry, width), array.Text(r, entry)
		shown.isFixed, shown.changed = array.IsFixed(r, entry), array.Changed(r, entry)
		if !array.Set && !array.IsAbsent(r, entry) && !m.IsConstant(row.v) {
			shown.scale = scaleOf(m, r, row.v)
		}
	}
	return shown
}

func truthText(r values.Reading, v model.Var, no, yes string) string {
	switch bounds := r.Bounds(v); {
	case bounds.Min == 1:
		return yes
	case bounds.Max == 0:
		return no
	}
	return yes + " or " + no
}

// entryName leaves a long name to the array's heading.
func entryName(array values.Array, entry, width int) string {
	if len(array.Indexes()) > 0 && text.Width(array.Name) > max(4, width/8) {
		return " " + array.Index(entry)
	}
	return array.Name + array.Index(entry)
}

// widestScale is the width of declared domain beyond which it says no more than "any integer".
const widestScale = 1 << 30

// scaleOf returns the declared bounds of v, or if those are none to speak of what it has left and has just lost.
func scaleOf(m *model.Model, r values.Reading, v model.Var) model.Range {
	if declared := m.Bounds(v); values.IsBounded(declared) && span(declared) <= widestScale {
		return declared
	}
	now := r.Bounds(v)
	if before, changed := r.Before(v); changed && values.IsBounded(values.Hull(before)) {
		return hull(now, values.Hull(before))
	}
	if values.IsBounded(now) && now.Min < now.Max {
		return now
	}
	return noScale
}

func hull(a, b model.Range) model.Range {
	return model.Range{Min: min(a.Min, b.Min), Max: max(a.Max, b.Max)}
}

// leastBar is the narrowest bar that says anything about a domain with more values than that.
const leastBar = 4

// fit shares out the width: to the values, then the names, then the bars. The bars get one scale if it has room
// for every value.
func (p *Domains) fit(shown []shownRow, width int) columns {
	const roomForRange = 4
	widths, shared, widest := columns{all: width}, model.Range{Min: model.Infinity, Max: -model.Infinity}, uint64(0)
	var valueWidths []int
	for _, row := range shown {
		widths.name = max(widths.name, text.Width(row.name))
		if row.scale != noScale {
			shared, widest = hull(shared, row.scale), max(widest, span(row.scale))
			valueWidths = append(valueWidths, text.Width(row.value))
		}
	}
	widths.name = min(widths.name, width-marksWidth-2)
	if len(valueWidths) == 0 {
		return widths
	}
	// The few rows with the longest values do without their bars, so that the others can keep theirs.
	slices.Sort(valueWidths)
	room := width - marksWidth - widths.name - 2
	usual := valueWidths[len(valueWidths)*3/4]
	widths.bar = min(room-max(usual, min(roomForRange, room/3)), max(10, width/3+4))
	// A cell for each value says so much that it is worth having in only half of the rows.
	if widest <= uint64(max(room-valueWidths[len(valueWidths)/2], 0)) {
		widths.bar = max(widths.bar, int(widest))
	} else if widths.bar < leastBar {
		widths.bar = 0
	}
	if span(shared) <= uint64(widths.bar) {
		widest = span(shared)
		for i := range shown {
			if shown[i].scale != noScale {
				shown[i].scale = shared
			}
		}
	}
	widths.bar = int(min(uint64(widths.bar), widest))
	return widths
}

func span(r model.Range) uint64 { return model.Interval(r.Min, r.Max).Size() }

// marks returns the cells before a row's name, and the ink of that name.
func (p *Domains) marks(row int, changed bool) (text.Line, theme.Ink) {
	r, line, ink := p.all[row], text.In(theme.Plain, " "), theme.Plain
	isSelected := p.Selected == workspace.AVariable && p.Var == r.v
	switch {
	case isSelected && row == p.cursor:
		line, ink = text.In(theme.Accent, p.Theme.Cursor), theme.Cursor
	case r.isHeading(), p.Model().IsConstant(r.v):
	case p.Belongs(engine.Member{IsVar: true, Var: r.v}):
		line, ink = text.In(theme.Related, p.Theme.Related), theme.Related
	}
	here, folds := p.foldAt(r)
	switch {
	case changed && !r.isHeading():
		return line.Add(theme.Changed, "*"), ink
	case folds && p.isOpen[here]:
		return line.Add(theme.Faint, p.Theme.Unfolded), ink
	case folds:
		return line.Add(theme.Accent, p.Theme.Folded), ink
	}
	return line.Add(theme.Plain, " "), ink
}

func (p *Domains) line(r values.Reading, row int, shown shownRow, widths columns) text.Line {
	line, nameInk := p.marks(row, shown.changed)
	valueInk, valueWidth := theme.Plain, text.Width(shown.value)
	if shown.changed {
		valueInk = theme.Changed
	} else if shown.isFixed {
		valueInk = theme.Good
	}
	// A long value takes first the bar's room, and then what the name does not need.
	room := widths.all - marksWidth - 1 - valueWidth
	nameWidth := max(min(widths.name, room), min(text.Width(shown.name), widths.name, widths.all/3))
	line = line.Then(text.Name(nameInk, shown.name, nameWidth)).Add(theme.Plain, " ")
	if shown.scale != noScale && widths.bar > 0 && nameWidth+widths.bar < room {
		before, _ := r.Before(shown.v)
		drawn := barValues{declared: p.Model().Domain(shown.v), now: r.Domain(shown.v), before: before}
		line = line.Then(bar(p.Theme, drawn, shown.scale, widths.bar)).Add(theme.Plain, " ")
	}
	line = line.Add(valueInk, shown.value)
	if loss, changed := p.Exploration.Last().Loss(shown.v); changed && !loss.ByDecision && !p.IsPaging() {
		if cause := p.Words().Constraint(loss.By); line.Width()+text.Width(cause) < widths.all {
			return line.Then(text.In(theme.Faint, cause).Right(widths.all - line.Width()))
		}
	}
	if meaning := p.Meaning(shown.v); meaning != "" && line.Width()+2 < widths.all {
		line = line.Add(theme.Faint, "  "+meaning)
	}
	return line
}

// tallies counts, for the arrays whose headings have been drawn, the entries that are fixed and that have changed.
type tallies struct {
	key     values.Key
	byArray map[int32]tally
}

type tally struct{ fixed, changed int }

func (p *Domains) tally(r values.Reading, array int32) tally {
	if p.tallies.key != r.Key {
		p.tallies = tallies{r.Key, map[int32]tally{}}
	}
	counted, known := p.tallies.byArray[array]
	if known {
		return counted
	}
	a := p.arrays[array]
	counted.fixed = a.CountFixed(r)
	// An open array's rows have their own marks.
	for entry := 0; entry < a.Len() && !p.isOpen[fold{a.Name, none}]; entry++ {
		if a.Changed(r, entry) {
			counted.changed++
		}
	}
	p.tallies.byArray[array] = counted
	return counted
}

// heading names an array and says how far it is fixed. Folded and all fixed, it begins to list the values.
func (p *Domains) heading(r values.Reading, row, width int) text.Line {
	array, counted := p.arrays[p.all[row].array], p.tally(r, p.all[row].array)
	isFolded := !p.isOpen[fold{array.Name, none}]
	line, ink := p.marks(row, false)
	if ink == theme.Plain {
		ink = theme.Strong
	}
	summary := text.In(theme.Faint, fmt.Sprintf("%d/%d", counted.fixed, array.Len()))
	if worded := summary.Add(theme.Faint, " fixed"); marksWidth+text.Width(array.Name)+worded.Width() < width {
		summary = worded
	}
	if counted.fixed == array.Len() && isFolded {
		summary = listedValues(r, array, width)
	} else if counted.changed > 0 && isFolded {
		summary = summary.Add(theme.Changed, fmt.Sprintf(", %d changed", counted.changed))
	}
	const leastSummary = 6
	name := text.In(ink, array.Name).Cut(width - marksWidth - 1 - min(summary.Width(), leastSummary))
	return line.Then(name).Add(theme.Plain, " ").Then(summary)
}

// listedValues begins to list a fixed array, with a star on each entry that has just changed.
func listedValues(r values.Reading, array values.Array, width int) text.Line {
	line, separator := text.In(theme.Good, "= ["), ""
	for entry := range min(array.Len(), width/2) {
		if line = line.Extend(theme.Good, separator); array.Changed(r, entry) {
			line = line.Extend(theme.Changed, "*"+array.Text(r, entry))
		} else {
			line = line.Extend(theme.Good, array.Text(r, entry))
		}
		separator = ", "
	}
	return line.Extend(theme.Good, "]")
}

// barValues is what a bar tells apart.
type barValues struct{ declared, now, before model.Set }

// bar draws a domain over a scale, with a cell for each value or, where they do not fit, for each stretch.
func bar(t *theme.Theme, sets barValues, scale model.Range, width int) (line text.Line) {
	values, present := span(scale), theme.Plain
	cells, glyph := min(uint64(width), values), t.Present
	if cells < values {
		glyph = t.Stretch
	}
	if sets.now.Size() == 1 {
		present = theme.Good
	}
	boundary := func(cell uint64) int64 {
		high, low := bits.Mul64(cell, values)
		offset, _ := bits.Div64(high, low, cells)
		return scale.Min + int64(offset)
	}
	for cell := range cells {
		switch stretch := model.Interval(boundary(cell), boundary(cell+1)-1); {
		case len(sets.now.Intersect(stretch)) > 0:
			line = line.Extend(present, glyph)
		case len(sets.before.Intersect(stretch)) > 0:
			line = line.Extend(theme.Changed, t.JustGone)
		case len(sets.declared.Intersect(stretch)) > 0:
			line = line.Extend(theme.Faint, t.Gone)
		default:
			line = line.Extend(theme.Faint, " ")
		}
	}
	return line.Fit(width)
}

func noVariables(m *model.Model) string {
	if m.NumConstraints() == 0 {
		return "This model has no variables."
	}
	return "The compiled model has no variables. MiniZinc drops them if it sees at once that there is no solution."
}
