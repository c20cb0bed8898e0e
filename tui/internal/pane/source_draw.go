package pane

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"fdtui/model"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// Draw implements workspace.View.
func (v *Source) Draw(width, height int) text.Page {
	v.follow()
	first, end := v.window(len(v.text), height)
	selected, tags, fresh := v.source(), v.offTags(first, end), v.newLines()
	blamed, blameMark, blameWords := v.blamedRows()
	page := text.Page{Title: title("Source").Add(theme.Faint, "  "+filepath.Base(v.file))}
	for row := first; row < end; row++ {
		source, ink, number := v.sourceAt[row], theme.Plain, strconv.Itoa(row+1)
		if row == v.cursor {
			source = selected
		}
		switch {
		case source >= 0 && v.Exploration.IsOff(source):
			ink = theme.Faint
		case source >= 0 && source == selected:
			ink = theme.Related
		}
		if row >= v.written {
			number = ""
		}
		_, isNew := slices.BinarySearch(fresh, row+1)
		line := v.pointer(v.Theme, row)
		if len(tags) > 0 {
			line = line.Then(text.In(theme.Changed, tags[row]+" ").Right(len("off ")))
		}
		line = line.Then(text.In(theme.Faint, number).Right(len(strconv.Itoa(v.written))))
		line = line.Then(mark(isNew || row >= v.written, theme.Good, "+")).Then(mark(blamed[row], blameMark.Ink, blameMark.Text))
		page.Lines = append(page.Lines, line.Then(v.code(row, ink, width)))
	}
	var newLegend, blameLegend text.Line
	if len(fresh) > 0 || len(v.text) > v.written {
		newLegend = text.In(theme.Good, "+").Add(theme.Faint, " new")
	}
	if len(blamed) > 0 {
		blameLegend = text.Line{blameMark}.Add(theme.Faint, " "+blameWords+v.elsewhere(blamed, first, end))
	}
	page.Foot = footnote(newLegend, blameLegend)
	if whole := footnote(page.Foot, v.position()); whole.Width() <= width-2 {
		page.Foot = whole
	}
	return page
}

// newLines returns, in order, the numbers of the lines that a save or a tried edit has changed.
func (v *Source) newLines() []int {
	lines := v.Edit.New(v.file)
	for _, edit := range v.Exploration.Edits() {
		if edit.File == v.file {
			lines = append(lines, edit.Line)
		}
	}
	slices.Sort(lines)
	return lines
}

// elsewhere points to the first of the marked rows, if none is in sight.
func (v *Source) elsewhere(marked map[int]bool, first, end int) string {
	least := -1
	for row := range marked {
		if row >= first && row < end {
			return ""
		}
		if least < 0 || row < least {
			least = row
		}
	}
	return fmt.Sprint(": L", least+1)
}

// code returns the part of a line that is in sight, with its comment faint.
func (v *Source) code(row int, ink theme.Ink, width int) text.Line {
	const mostBytesInARune = 4
	line := v.text[row][:min(len(v.text[row]), mostBytesInARune*(v.column+width))]
	runes := []rune(strings.ReplaceAll(line, "\t", "    "))
	comment := slices.Index(append(runes, '%'), '%')
	from := min(v.column, len(runes))
	return text.In(ink, string(runes[min(from, comment):comment])).Add(theme.Faint, string(runes[max(from, comment):]))
}

// offTags says of some rows that their constraint is off, or how many of its instances are.
func (v *Source) offTags(first, end int) map[int]string {
	tags, counts := map[int]string{}, map[int]int{}
	for _, id := range v.Exploration.OffInstances() {
		if at := v.Model().Instance(id).Position; at.File == v.file {
			counts[at.Line-1]++
			tags[at.Line-1] = fmt.Sprint(-min(counts[at.Line-1], 99))
		}
	}
	for row := first; row < end; row++ {
		if source := v.sourceAt[row]; source >= 0 && v.Exploration.IsOff(source) {
			tags[row] = "off"
		}
	}
	return tags
}

// blamedRows returns the rows of this file that are to blame, their mark, and what that means.
func (v *Source) blamedRows() (rows map[int]bool, mark text.Span, meaning string) {
	blame := v.Blame()
	if blame == nil {
		return nil, mark, ""
	}
	rows = map[int]bool{}
	isMarked := map[model.Position]bool{}
	for _, id := range blame.Instances {
		instance := v.Model().Instance(id)
		if v.isPosted(instance.Source) {
			rows[slices.Index(v.sourceAt, instance.Source)] = true
			continue
		}
		at := instance.Position
		// An instance may lie in a predicate, or in another file, and then its source constraint stands for it.
		if whole := v.Model().Source(instance.Source).Position; at.File != whole.File || at.Line == 0 {
			at = whole
		}
		for line := at.Line; at.File == v.file && !isMarked[at] && line <= max(at.Line, at.EndLine); line++ {
			rows[line-1] = true
		}
		isMarked[at] = true
	}
	if blame.IsOfOptimum {
		return rows, text.Span{Text: v.Theme.Margin, Ink: theme.Changed}, "holds the optimum back"
	}
	return rows, text.Span{Text: v.Theme.Failed, Ink: theme.Bad}, "in the conflict"
}
