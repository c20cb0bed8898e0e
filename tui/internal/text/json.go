package text

import (
	"fmt"
	"io"
	"unicode"

	"fdtui/model"
)

// PrintableJSON passes JSON on to w, with an escape for each character that could control a terminal or reorder its
// text. encoding/json escapes only those below the space. A write must not end inside a character.
func PrintableJSON(w io.Writer) io.Writer { return printableJSON{w} }

type printableJSON struct{ io.Writer }

func (w printableJSON) Write(json []byte) (int, error) {
	escaped := make([]byte, 0, len(json))
	for _, r := range string(json) {
		switch {
		case r < unicode.MaxASCII:
			escaped = append(escaped, byte(r))
		case model.Printable(string(r)) == string(r):
			escaped = append(escaped, string(r)...)
		default:
			escaped = fmt.Appendf(escaped, `\u%04x`, r)
		}
	}
	_, err := w.Writer.Write(escaped)
	return len(json), err
}
