package slip

import (
	"slices"
	"strings"

	"fdtui/engine/internal/slip/source"
)

// mostUndone bounds the lines that are put back. After more changes than that, any one of them says little.
const mostUndone = 20

// undoings proposes the earlier text of each line that has changed since the model last had a solution. That finds a
// slip of any kind.
func (f *finder) undoings() (found []*candidate) {
	if f.Earlier == nil {
		return nil
	}
	for _, file := range f.program.Files {
		lines := strings.Split(file.Text, "\n")
		isLeft := map[string]bool{}
		for _, line := range lines {
			isLeft[compact(line)] = true
		}
		gone := slices.DeleteFunc(slices.Clone(f.Earlier.Lines(file.Name)), func(line string) bool { return isLeft[compact(line)] })
		if len(gone) == 0 || len(gone) > mostUndone {
			continue
		}
		for i, line := range lines {
			if f.wasLine(file.Name, line) {
				continue
			}
			if c := undoing(file, file.Offset(i+1, 1), line, gone); c != nil {
				found = append(found, c)
			}
		}
	}
	return found
}

// undoing returns the edit of whole words that turns a line into the most similar of those that are gone, or nil.
func undoing(file *source.File, offset int, line string, gone []string) *candidate {
	var was string
	var head, tail int
	for _, each := range gone {
		if h, t := sharedEnds(line, each); h+t > head+tail {
			was, head, tail = each, h, t
		}
	}
	if start, end := offset+head, offset+len(line)-tail; 2*(head+tail) >= len(was) && was != "" {
		if n := file.At(file.Position(start, end)); n != nil {
			// It need not be one expression, so it cannot be tried in a batch.
			return &candidate{node: n, start: start, end: end, to: was[head : len(was)-tail], odds: 1, stage: untriable}
		}
	}
	return nil
}

// sharedEnds returns how many bytes of whole words two lines share at their starts and at their ends. It leaves at least
// one word of the first between them.
func sharedEnds(line, other string) (head, tail int) {
	shorter := min(len(line), len(other))
	for head < shorter && line[head] == other[head] {
		head++
	}
	for head+tail < shorter && line[len(line)-1-tail] == other[len(other)-1-tail] {
		tail++
	}
	isInWord := func(text string, at int) bool {
		return at > 0 && at < len(text) && classOf(text[at-1]) == classOf(text[at]) && classOf(text[at]) != separator
	}
	widen := func(isTooNarrow func() bool) {
		for head > 0 && (isInWord(line, head) || isInWord(other, head) || isTooNarrow()) {
			head--
		}
		for tail > 0 && (isInWord(line, len(line)-tail) || isInWord(other, len(other)-tail) || isTooNarrow()) {
			tail--
		}
	}
	widen(func() bool { return false })
	widen(func() bool { return strings.TrimSpace(line[head:len(line)-tail]) == "" })
	return head, tail
}

type characterClass uint8

const (
	separator characterClass = iota
	wordPart
	operatorPart
)

func classOf(c byte) characterClass {
	switch {
	case c == '_' || c == '.' || c >= 0x80 || c-'0' <= 9 || (c|0x20)-'a' <= 'z'-'a':
		return wordPart
	case strings.IndexByte(`<>=!-+*/\`, c) >= 0:
		return operatorPart
	}
	return separator
}
