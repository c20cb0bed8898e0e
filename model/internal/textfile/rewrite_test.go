package textfile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
)

func TestARewrittenFileKeepsItsEncodingAndItsLineEnds(t *testing.T) {
	const written = "% café\n/* é */\u00a0constraint a <= b;\nsolve satisfy;\n"
	encodings := map[string]encoding.Encoding{
		"UTF-8": encoding.Nop, "UTF-8 with a mark": utf16.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"UTF-16": utf16.UTF16(utf16.LittleEndian, utf16.UseBOM), "UTF-16 without a mark": utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM),
	}
	for name, code := range encodings {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			for _, edit := range []*strings.Replacer{strings.NewReplacer("<=", "<"), strings.NewReplacer("caf", "th", " b;", " b+1;")} {
				saved := func(text string) string {
					data, _ := code.NewEncoder().String(strings.ReplaceAll(text, "\n", end))
					return data
				}
				path := filepath.Join(t.TempDir(), "m.mzn")
				if err := os.WriteFile(path, []byte(saved(written)), 0o600); err != nil {
					t.Fatal(err)
				}
				old, _ := Read(path)
				before, after, err := Rewritten(path, old, edit.Replace(old))
				if err != nil || string(before) != saved(written) || string(after) != saved(edit.Replace(written)) {
					t.Errorf("%s with %q: %q, %v", name, end, after, err)
				}
				if _, _, err := Rewritten(path, old+"% more", edit.Replace(old)); !errors.Is(err, ErrChanged) {
					t.Errorf("%s with %q: a changed file gives %v", name, end, err)
				}
			}
		}
	}
}
