package handover

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"fdtui/model/minizinc/internal/outline"
)

// source is one of the author's files, and its copy.
type source struct {
	File
	identity      os.FileInfo
	copyPath      string
	items         []outline.Item  // none for data
	firstItem     int             // the place of items[0] in workspace.items
	standingEdits []edit          // those that every attempt makes
	shifts        map[int][]shift // by line, for the copy as it was last written
}

// edit replaces start..end, which lie in or at a token. It adds no line, so that only columns move.
type edit struct {
	token      outline.Token
	start, end int
	text       string
}

// shift says that the columns from..to-1 of a copy are new, and stand for the original's column at. Those
// that follow come after the column next.
type shift struct{ from, to, at, next int }

func (s *source) write(edits []edit) error {
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Compare(a.start, b.start) })
	var text strings.Builder
	s.shifts = map[int][]shift{}
	done := 0
	for _, e := range edits {
		text.WriteString(s.Text[done:e.start])
		text.WriteString(e.text)
		done = e.end

		at := e.token.Column + utf8.RuneCountInString(s.Text[e.token.Offset:e.start])
		from, earlier := at, s.shifts[e.token.Line]
		if len(earlier) > 0 {
			from += earlier[len(earlier)-1].to - earlier[len(earlier)-1].next
		}
		s.shifts[e.token.Line] = append(earlier, shift{
			from, from + utf8.RuneCountInString(e.text), at, at + utf8.RuneCountInString(s.Text[e.start:e.end]),
		})
	}
	text.WriteString(s.Text[done:])
	// Some releases misread a last line that is a comment and has no end.
	text.WriteByte('\n')
	if err := os.MkdirAll(filepath.Dir(s.copyPath), 0o700); err != nil {
		return err
	}
	return os.WriteFile(s.copyPath, []byte(text.String()), 0o600)
}

// column translates a column of the copy.
func (s *source) column(line, column int) int {
	for _, moved := range slices.Backward(s.shifts[line]) {
		switch {
		case column >= moved.to:
			return column - moved.to + moved.next
		case column >= moved.from:
			return moved.at
		}
	}
	return column
}

func (s *source) line(number int) string {
	for line := range strings.Lines(s.Text) {
		if number--; number == 0 {
			return strings.TrimSuffix(line, "\n")
		}
	}
	return ""
}
