package pane

import (
	"fmt"
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/lookahead"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// The lines for the remarks below the options, and the height from which there are more.
const (
	fewRemarks, manyRemarks = 2, 6
	roomForManyRemarks      = 30
)

// Draw implements workspace.View.
func (p *Choose) Draw(width, height int) text.Page {
	p.follow()
	page := text.Page{Title: footnote(title("Options"), p.product(width-len("Options")-10))}
	if len(p.all) == 0 {
		page.Lines = paragraph(theme.Faint, noVariables(p.Model()), width)
		return page
	}
	below := min(fewRemarks, height/4)
	if height >= roomForManyRemarks {
		below = manyRemarks
	}
	p.width, p.nameWidth, p.height = width, p.widestName(width), height-below-min(below, 1)
	p.countWidth = max(p.countWidth, p.Ahead.Total().BriefWidth())
	p.scroll()
	p.shown = p.shown[:0]
	for line := p.top; len(p.shown) < p.height; {
		p.shown = append(p.shown, line)
		if line = p.linesAfter(line, 1); line == p.shown[len(p.shown)-1] {
			break
		}
	}
	if !p.isStopped && !p.IsSearching() {
		p.Ahead.Attend(p.sight())
	}
	starred, starWords := p.starred()
	for _, line := range p.shown {
		page.Lines = append(page.Lines, p.line(line, starred))
	}
	if below > 0 {
		rule := text.In(theme.Faint, strings.Repeat(p.Theme.Border.Top, width))
		page.Lines = slices.Concat(page.Lines, make([]text.Line, p.height-len(p.shown)), []text.Line{rule}, p.remarks(width, below))
	}
	page.Foot = p.legend(starWords, width)
	return page
}

// widestName goes by all that is unfolded, and not by the window, so that scrolling moves no column.
func (p *Choose) widestName(width int) int {
	widest := len("$0000")
	for _, array := range p.arrays {
		if len(array.Indexes()) == 0 || p.isOpen[fold{array.Name, none}] {
			name := text.Width(entryName(array, array.Len()-1, width))
			for _, dim := range array.Indexes() {
				name += max(0, longestName(dim.Enum)-text.Width(dim.Label(dim.Len()-1)))
			}
			widest = max(widest, name)
		}
	}
	return min(widest+1, width/3)
}

func longestName(names []string) (longest int) {
	for _, name := range names {
		longest = max(longest, len(name))
	}
	return longest
}

// scroll brings the cursor's line into sight, with as much of its row as fits.
func (p *Choose) scroll() {
	row := p.cursor.row
	line := spot{row, p.cursor.within / p.across(row)}
	first, last := spot{row, 0}, spot{row, p.linesOf(row) - 1}
	if p.linesOf(row) > p.height {
		first, last = line, line
	}
	end := spot{len(p.all) - 1, p.linesOf(len(p.all)-1) - 1}
	p.top = p.linesAfter(p.top, 0)
	for _, highest := range []spot{first, p.linesAfter(end, 1-p.height)} {
		if highest.isBefore(p.top) {
			p.top = highest
		}
	}
	if lowest := p.linesAfter(last, 1-p.height); p.top.isBefore(lowest) {
		p.top = lowest
	}
}

// visible returns the options of one line.
func (p *Choose) visible(line spot) []option {
	options, across := p.menu(line.row).options, p.across(line.row)
	return options[min(line.within*across, len(options)):min((line.within+1)*across, len(options))]
}

// sight lists what is drawn, with what the cursor is on first.
func (p *Choose) sight() lookahead.Sight {
	sight, isListed := lookahead.Sight{Aim: p.Aim()}, map[model.Var]bool{}
	add := func(list *[]model.Var, v model.Var) {
		if !isListed[v] && !p.Model().IsConstant(v) {
			isListed[v], *list = true, append(*list, v)
		}
	}
	if o, isOption := p.option(); isOption && !p.Model().IsConstant(o.Var) {
		sight.Option = &o.Decision
		add(&sight.Listed, o.Var)
	}
	for _, line := range append([]spot{{row: p.cursor.row}}, p.shown...) {
		for _, o := range p.visible(line) {
			add(&sight.Listed, o.Var)
		}
		if p.isRange(line.row) {
			add(&sight.Ranged, p.all[line.row].v)
		}
	}
	return sight
}

func (p *Choose) isRange(row int) bool {
	r := p.all[row]
	return !r.isHeading() && len(p.menu(row).options) == 0 && (r.array == none || !p.arrays[r.array].Set)
}

// starred returns the values to mark, and what they are: those of the solution that is on the screen, or else those of
// the best completion. It is nil if there is neither.
func (p *Choose) starred() (value func(model.Var) int64, words string) {
	best := p.Ahead.Best(p.Aim())
	switch {
	case p.IsAtSolution() && !p.IsSearching():
		r := p.Reading()
		return func(v model.Var) int64 { return r.Bounds(v).Min }, "this solution"
	case p.Aim().IsSet() && best.Values != nil && best.IsProved:
		return func(v model.Var) int64 { return best.Values[v] }, p.AimWords()
	case p.Aim().IsSet() && best.Values != nil:
		return func(v model.Var) int64 { return best.Values[v] }, "best so far"
	}
	return nil, ""
}

func (p *Choose) line(at spot, starred func(model.Var) int64) text.Line {
	row, ink := p.all[at.row], theme.Plain
	if row.isHeading() {
		return p.heading(at.row)
	}
	name := ""
	switch {
	case at.within > 0 && at != p.top:
	case row.array == none:
		name = p.Words().Var(row.v)
	default:
		name = entryName(p.arrays[row.array], int(row.entry), p.width)
	}
	if at.row == p.cursor.row {
		ink = theme.Accent
	}
	line := text.In(theme.Plain, " ").Then(text.Name(ink, name, p.nameWidth-1))
	if p.isRange(at.row) {
		return line.Then(p.rangeCell(at.row, starred))
	}
	for i, o := range p.visible(at) {
		isCursor := p.cursor == spot{at.row, at.within*p.across(at.row) + i}
		line = line.Then(p.cell(o, isCursor, starred != nil && starred(o.Var) == o.Value, at.row))
	}
	return line
}

func (p *Choose) heading(row int) text.Line {
	array, glyph, ink := p.arrays[p.all[row].array], p.Theme.Folded, theme.Strong
	if p.isOpen[fold{array.Name, none}] {
		glyph = p.Theme.Unfolded
	}
	if row == p.cursor.row {
		ink = theme.Cursor
	}
	line := mark(row == p.cursor.row, theme.Accent, p.Theme.Cursor).Add(theme.Faint, glyph).Add(ink, array.Name)
	return line.Add(theme.Faint, "  "+phrase.Count(int64(array.Len()), "variable"))
}

// look returns the mark of an option, and the inks of that and of the name.
func look(t *theme.Theme, s optionState) (glyph string, markInk, nameInk theme.Ink) {
	switch s {
	case open:
		return t.Open, theme.Plain, theme.Plain
	case chosen:
		return t.Chosen, theme.Accent, theme.Accent
	case forced:
		return t.Forced, theme.Good, theme.Good
	case ruledOut:
		return "-", theme.Accent, theme.Faint
	case dead:
		return t.Failed, theme.Bad, theme.Faint
	case unknown:
	}
	return "?", theme.Faint, theme.Plain
}

func (p *Choose) cell(o option, isCursor, isStarred bool, row int) text.Line {
	status, width := p.stateOf(o), p.cellWidth(row)
	glyph, markInk, nameInk := look(p.Theme, status)
	if isStarred && (status == open || status == unknown) {
		glyph, markInk, nameInk = p.Theme.Starred, theme.Changed, theme.Changed
	}
	if isCursor {
		nameInk = theme.Cursor
	}
	name := text.In(nameInk, o.label).Cut(max(1, width-cellMarks-p.countWidth))
	cell := mark(isCursor, theme.Accent, p.Theme.Cursor).Add(markInk, glyph+" ").Then(name)
	// Part of a number would be another number, and "at least one" is what the mark says.
	count := p.Ahead.CountOf(o.Var, o.Value)
	brief := " " + count.Brief()
	if p.menu(row).areNumbers {
		brief = " (" + count.Brief() + ")"
	}
	if status == open && count.Exact && cell.Width()+len(brief) <= width {
		cell = cell.Add(theme.Faint, brief)
	}
	return cell.Fit(width)
}

// valueWords writes a value, and a long number with commas.
func valueWords(m *model.Model, v model.Var, value int64) string {
	return withCommas(m.ValueName(v, value))
}

func withCommas(number string) string {
	const fewestGrouped = 5
	whole, _, _ := strings.Cut(number, ".")
	digits := strings.TrimPrefix(whole, "-")
	if len(digits) < fewestGrouped || strings.Trim(digits, "0123456789") != "" {
		return number
	}
	for end := len(whole) - 3; end > len(whole)-len(digits); end -= 3 {
		number = number[:end] + "," + number[end:]
	}
	return number
}

// rangeCell writes the ends between which a number lies. One that no solution is known to reach is faint, with a "?".
func (p *Choose) rangeCell(row int, starred func(model.Var) int64) text.Line {
	m, v, isCursor := p.Model(), p.all[row].v, row == p.cursor.row
	ends, isLeast, isGreatest := p.Ahead.Range(v)
	own, status := p.ChoicesOn(v), open
	switch {
	case len(own) > 0:
		status = chosen
	case p.Ahead.Total().IsNone():
		status = dead
	case ends.Min == ends.Max && isLeast:
		status = forced
	}
	glyph, markInk, ink := look(p.Theme, status)
	if isCursor {
		ink = theme.Cursor
	}
	end := func(value int64, isReached bool) text.Line {
		if isReached {
			return text.In(ink, valueWords(m, v, value))
		}
		return text.In(ink, valueWords(m, v, value)).Add(theme.Faint, "?")
	}
	cell := mark(isCursor, theme.Accent, p.Theme.Cursor).Add(markInk, glyph+" ").Then(end(ends.Min, isLeast))
	if p.Ahead.Total().IsNone() {
		cell = cell[:2].Add(ink, "no value")
	} else if ends.Min != ends.Max {
		cell = cell.Add(ink, " to ").Then(end(ends.Max, isGreatest))
	}
	if starred != nil && ends.Min != ends.Max {
		cell = cell.Add(theme.Changed, "   "+p.Theme.Starred+" "+valueWords(m, v, starred(v)))
	}
	if len(own) > 0 {
		cell = cell.Add(theme.Accent, "   you chose "+p.choiceWords(own))
	}
	return cell
}

func (p *Choose) choiceWords(choices []engine.Decision) string {
	facts := make([]string, len(choices))
	for i, d := range choices {
		facts[i] = p.Fact(d)
	}
	return phrase.InWords(facts)
}

// legend explains the marks, as many as fit after the position.
func (p *Choose) legend(starWords string, width int) text.Line {
	var line text.Line
	if first, last := p.shown[0], p.shown[len(p.shown)-1]; first != (spot{}) || last != p.linesAfter(last, 1) {
		line = text.In(theme.Faint, fmt.Sprintf("%d-%d of %d", first.row+1, last.row+1, len(p.all)))
	}
	var entries []text.Line
	if starWords != "" {
		entries = append(entries, text.In(theme.Changed, p.Theme.Starred).Add(theme.Faint, " "+starWords))
	}
	meanings := [...]string{chosen: "chosen", forced: "follows", dead: "dead end", open: "open, with its count"}
	for _, s := range []optionState{chosen, forced, dead, open} {
		glyph, ink, _ := look(p.Theme, s)
		entries = append(entries, text.In(ink, glyph).Add(theme.Faint, " "+meanings[s]))
	}
	for _, entry := range entries {
		if longer := footnote(line, entry); longer.Width() <= width-2 {
			line = longer
		}
	}
	return line
}

// product writes the solutions as a product over the independent parts, if there are several.
func (p *Choose) product(width int) text.Line {
	parts := p.Ahead.Parts()
	if parts == nil || !parts.IsWhole || len(parts.All) < 2 || p.Ahead.Total().IsNone() {
		return nil
	}
	var factors []string
	for _, factor := range parts.Factors[:min(len(parts.Factors), max(width, 0))] {
		if factor.Times > 2 {
			factors = append(factors, fmt.Sprintf("%s^%d", factor.Count, factor.Times))
		} else {
			factors = append(factors, slices.Repeat([]string{factor.Count.String()}, factor.Times)...)
		}
	}
	many := phrase.Count(int64(len(parts.All)), "independent part")
	line := text.In(theme.Plain, p.Ahead.Total().String()+" = "+strings.Join(factors, " "+p.Theme.Times+" "))
	if line = line.Add(theme.Faint, ", "+many); line.Width() <= width {
		return line
	}
	return text.In(theme.Faint, many)
}

// chooseFigures is the Choose layout's part of the header, the most important first. Each is shown whole or not at all.
func chooseFigures(w *workspace.Workspace) []text.Line {
	var best, doubt text.Line
	switch aim, found := w.Aim(), w.Ahead.Best(w.Aim()); {
	case !aim.IsSet() || !found.IsFound:
	case found.IsProved:
		best = text.In(theme.Changed, w.AimWords()+" "+valueWords(w.Model(), aim.Var, found.Value))
	default:
		best = text.In(theme.Changed, "best so far "+valueWords(w.Model(), aim.Var, found.Value))
	}
	if w.Ahead.Doubt() != "" {
		doubt = text.In(theme.Changed, "unconfirmed")
	}
	return []text.Line{doubt, best, solutionsLeft(w)}
}

func solutionsLeft(w *workspace.Workspace) text.Line {
	total, more := w.Ahead.Total(), ""
	if w.Ahead.IsWorking() {
		more = w.Theme.Ellipsis
	}
	switch {
	case total.IsNone():
		return text.In(theme.Bad, "no solution")
	case total.Exact:
		return text.In(theme.Good, total.String()+" left")
	case !total.IsUnknown():
		return text.In(theme.Plain, "at least "+strings.TrimSuffix(total.String(), "+")+" left"+more)
	case more != "":
		return text.In(theme.Faint, "counting"+more)
	}
	return text.In(theme.Faint, "not counted")
}
