package textfile

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// ErrChanged says that a file no longer holds the text that was read from it.
var ErrChanged = errors.New("the file has changed since it was loaded")

var lineEnd = regexp.MustCompile(`\r\r\n|\r\n|\r|\n`)

// Rewritten returns the bytes of a file that was read as the text old, and the bytes that would be read as the text
// edited, which has as many lines. Only the characters that differ are touched, so the encoding and the line ends stay.
func Rewritten(path, old, edited string) (before, after []byte, err error) {
	if before, err = readBytes(path); err != nil {
		return nil, nil, errors.New(cause(err))
	}
	if text, err := decode(slices.Clone(before)); err != nil || string(text) != old {
		return nil, nil, ErrChanged
	}
	unfit := errors.New("the edit cannot be written without changing more of the file")
	oldLines, newLines := strings.Split(old, "\n"), strings.Split(edited, "\n")
	if len(oldLines) != len(newLines) {
		return nil, nil, unfit
	}
	if wide := wideEncoding(before[:min(len(before), sniffed)]); wide == nil {
		after = rewriteLines(before, oldLines, newLines)
	} else {
		narrow, _ := wide.NewDecoder().Bytes(before)
		if again, _ := wide.NewEncoder().Bytes(narrow); !bytes.Equal(again, before) {
			return nil, nil, unfit
		}
		after, _ = wide.NewEncoder().Bytes(rewriteLines(narrow, oldLines, newLines))
	}
	if text, err := decode(slices.Clone(after)); err != nil || string(text) != edited {
		return nil, nil, unfit
	}
	return before, after, nil
}

func rewriteLines(data []byte, oldLines, newLines []string) []byte {
	starts := []int{len(data) - len(bytes.TrimLeft(data, "\ufeff"))}
	for _, end := range lineEnd.FindAllIndex(data, -1) {
		starts = append(starts, end[1])
	}
	isUTF8, result := utf8.Valid(data), slices.Clone(data)
	for i := min(len(oldLines), len(starts)) - 1; i >= 0; i-- {
		if oldLines[i] == newLines[i] {
			continue
		}
		from, to, same := []rune(oldLines[i]), []rune(newLines[i]), 0
		for len(from) > 0 && len(to) > 0 && from[0] == to[0] {
			from, to, same = from[1:], to[1:], same+1
		}
		for len(from) > 0 && len(to) > 0 && from[len(from)-1] == to[len(to)-1] {
			from, to = from[:len(from)-1], to[:len(to)-1]
		}
		put := []byte(string(to))
		if !isUTF8 {
			put, _ = charmap.Windows1252.NewEncoder().Bytes(put)
		}
		start := skipCharacters(data, starts[i], same)
		result = slices.Replace(result, start, skipCharacters(data, start, len(from)), put...)
	}
	return result
}

// skipCharacters counts a byte that is not UTF-8 as a character, as toUTF8 does.
func skipCharacters(data []byte, offset, count int) int {
	for range count {
		_, size := utf8.DecodeRune(data[offset:])
		offset += size
	}
	return offset
}
