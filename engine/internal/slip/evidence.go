package slip

import (
	"math"
	"strings"

	"fdtui/engine/internal/slip/source"
	"fdtui/model"
)

// habits is what an author usually writes. An edit that brings a place into line with that is likelier than one that
// makes it stand out.
type habits struct {
	phrases map[string]int // how often each access, range and comparison is written
}

func habitsOf(program *source.Program) habits {
	h := habits{phrases: map[string]int{}}
	for item := range program.Items() {
		for n := range item.All() {
			if isPhrase(n) {
				h.phrases[n.Compact()]++
			}
		}
	}
	return h
}

// longestPhrase is in bytes. Nobody writes a longer one twice.
const longestPhrase = 60

func isPhrase(n *source.Node) bool {
	return n.End-n.Start <= longestPhrase && (n.Kind == source.Index || n.Level() == source.Range || n.Level() == source.Comparison)
}

func compact(text string) string { return strings.Join(strings.Fields(text), "") }

func (h habits) odds(c *candidate) float64 {
	return h.oddsOfPhrase(c) * oddsOfNeighbours(c) * oddsOfSides(c) * oddsOfRepeat(c)
}

func (h habits) oddsOfPhrase(c *candidate) float64 {
	n := c.node
	for n != nil && !isPhrase(n) {
		n = n.Parent
	}
	if n == nil || n.Level() == source.Comparison && n.HasVariables() {
		return 1
	}
	const most = 8 // uses that count
	before, after := h.phrases[n.Compact()], h.phrases[compact(c.within(n.Start, n.End))]+1
	return math.Sqrt(float64(min(after, most)) / float64(min(before, most)))
}

// oddsOfSides favours an edit of a comparison or a difference whose two sides are the same, and not one that makes them so.
func oddsOfSides(c *candidate) float64 {
	const sameSides = 20
	for n := c.node; n.Parent != nil; n = n.Parent {
		if parent := n.Parent; parent.Kind == source.Binary && (parent.Level() <= source.Comparison || parent.Text == "-") {
			other := parent.Args[1-n.Place()]
			if other.End-other.Start > 2*longestPhrase {
				break
			}
			edited := compact(c.within(n.Start, n.End))
			odds := when(areWrittenAlike(n, other), sameSides) / when(edited == other.Compact(), sameSides)
			if odds != 1 {
				return odds
			}
		}
	}
	return 1
}

// oddsOfRepeat favours an edit of a variable's access that stands on both sides of a comparison, as in x[t] = x[t] + 1.
func oddsOfRepeat(c *candidate) float64 {
	const onBothSides = 6
	access := c.node
	for access != nil && access.Kind != source.Index {
		access = access.Parent
	}
	side := access
	for side != nil && side.Parent.Level() == source.Addition {
		side = side.Parent
	}
	if side == nil || side.Parent.Level() != source.Comparison || !access.HasVariables() {
		return 1
	}
	other := side.Parent.Args[1-side.Place()]
	if side == access && other.Kind == source.Index {
		return 1 // oddsOfSides has seen to that
	}
	odds, edited := 1.0, compact(c.within(access.Start, access.End))
	for term := range other.All() {
		if term.Kind == source.Index {
			odds *= when(areWrittenAlike(term, access), onBothSides) / when(term.Compact() == edited, onBothSides)
		}
	}
	return odds
}

// nearLines are compared on each side of an edited line.
const nearLines = 4

// oddsOfNeighbours compares how many lines nearby have the form of the line, before and after the edit.
func oddsOfNeighbours(c *candidate) float64 {
	text := c.node.File.Text
	start, end := strings.LastIndexByte(text[:c.start], '\n')+1, len(text)
	if i := strings.IndexByte(text[c.end:], '\n'); i >= 0 {
		end = c.end + i
	}
	const longestLine = 200
	if end-start > longestLine {
		return 1
	}
	before, after := formOf(text[start:end]), formOf(c.within(start, end))
	if before == after || !strings.Contains(before, "x") {
		return 1
	}
	above := strings.Split(text[max(0, start-nearLines*longestLine):start], "\n")
	below := strings.Split(text[end:min(len(text), end+nearLines*longestLine)], "\n")
	likeBefore, likeAfter := 1.0, 1.0
	for _, line := range append(above[max(0, len(above)-1-2*nearLines):], below[:min(len(below), 1+2*nearLines)]...) {
		switch formOf(line) {
		case before:
			likeBefore++
		case after:
			likeAfter++
		}
	}
	return likeAfter / likeBefore
}

// formOf writes a line with x for each name and number, and without what only joins it to other lines.
func formOf(line string) string {
	line, _, _ = strings.Cut(line, "%")
	var form []byte
	isInWord := false
	for _, c := range []byte(line) {
		isWordPart := c == '_' || c-'0' <= 9 || (c|0x20)-'a' <= 'z'-'a'
		switch {
		case isWordPart && !isInWord:
			form = append(form, 'x')
		case !isWordPart && c > ' ':
			form = append(form, c)
		}
		isInWord = isWordPart
	}
	return strings.Trim(string(form), `/\;`)
}

// The author's own last edit is the strongest evidence there is.
const changedLineOdds, undoingOdds = 20, 10

// oddsOfChange favours the lines that were not there when the model last had a solution.
func (f *finder) oddsOfChange(at model.Position) float64 {
	file := f.program.File(at.File)
	if f.Earlier == nil || file == nil || len(f.Earlier.Lines(at.File)) == 0 {
		return 1
	}
	for line := range strings.SplitSeq(file.Text[file.Offset(at.Line, 1):file.Offset(at.EndLine, len(file.Text))], "\n") {
		if !f.wasLine(at.File, line) {
			return changedLineOdds
		}
	}
	return 1
}

// oddsOfEditing also favours an edit that gives such a line back its earlier text.
func (f *finder) oddsOfEditing(c *candidate) float64 {
	if f.Earlier == nil {
		return 1
	}
	file := c.node.File
	at := file.Position(c.start, c.end)
	odds := f.oddsOfChange(at)
	edited := c.within(file.Offset(at.Line, 1), file.Offset(at.EndLine, len(file.Text)))
	return odds * when(odds > 1 && f.wasLine(at.File, edited), undoingOdds)
}

func (f *finder) wasLine(file, line string) bool {
	if f.earlierLines[file] == nil {
		f.earlierLines[file] = map[string]bool{}
		for _, each := range f.Earlier.Lines(file) {
			f.earlierLines[file][compact(each)] = true
		}
	}
	return f.earlierLines[file][compact(line)]
}
