// Package edit says which lines differ between two readings of a model.
package edit

import (
	"strings"

	"fdtui/model"
)

// Kind is what happened to a line.
type Kind string

// The kinds.
const (
	Added   Kind = "added"
	Changed Kind = "changed"
	Removed Kind = "removed"
)

// Line is a line that differs. One that was removed has its old number and text.
type Line struct {
	Kind Kind
	File string
	Line int
	Text string
	// Was is the earlier text of a line that was changed, if it is the only one of its file, and so beyond doubt.
	Was string
}

// Edit lists the lines that were added or changed, in order, and then those that were removed.
type Edit []Line

// Between compares the texts of two models. Moving a line, and changing its spaces or its comment, is no edit.
func Between(before, after *model.Model) (edit Edit) {
	var removed Edit
	for _, file := range after.Files() {
		old, now := before.Lines(file), after.Lines(file)
		gone, fresh := differing(old, now)
		for i, row := range fresh {
			line := Line{Kind: Added, File: file, Line: row + 1, Text: code(now[row])}
			if i < len(gone) {
				line.Kind = Changed
			}
			if len(gone) == 1 && len(fresh) == 1 && gone[0] == row {
				line.Was = code(old[row])
			}
			edit = append(edit, line)
		}
		for _, row := range gone[min(len(fresh), len(gone)):] {
			removed = append(removed, Line{Kind: Removed, File: file, Line: row + 1, Text: code(old[row])})
		}
	}
	return append(edit, removed...)
}

// differing returns the rows of each text that the other lacks. The ends that they share go first, so that of two
// equal lines the right one is new.
func differing(old, now []string) (gone, fresh []int) {
	first, oldEnd, end := 0, len(old), len(now)
	for first < min(oldEnd, end) && old[first] == now[first] {
		first++
	}
	for first < min(oldEnd, end) && old[oldEnd-1] == now[end-1] {
		oldEnd, end = oldEnd-1, end-1
	}
	return surplus(old[:oldEnd], now[:end], first), surplus(now[:end], old[:oldEnd], first)
}

// surplus lists the rows, from first on, whose code the other lines have less often.
func surplus(lines, others []string, first int) (rows []int) {
	counts := map[string]int{}
	for _, line := range others[first:] {
		counts[code(line)]++
	}
	for row := first; row < len(lines); row++ {
		if line := code(lines[row]); line != "" {
			if counts[line]--; counts[line] < 0 {
				rows = append(rows, row)
			}
		}
	}
	return rows
}

// code is a line without its comment, and with its spaces folded.
func code(line string) string {
	inString := false
	for i := 0; i < len(line); i++ {
		switch {
		case line[i] == '\\' && inString:
			i++
		case line[i] == '"':
			inString = !inString
		case line[i] == '%' && !inString:
			line = line[:i]
		}
	}
	return strings.Join(strings.Fields(line), " ")
}

// New returns the numbers of a file's lines that were added or changed, in ascending order.
func (e Edit) New(file string) (lines []int) {
	for _, line := range e {
		if line.Kind != Removed && line.File == file {
			lines = append(lines, line.Line)
		}
	}
	return lines
}
