package textfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"fdtui/model/internal/limit"
)

func readSaved(t *testing.T, content string) (string, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "modèle 1.mzn")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(path)
}

func TestEveryWayOfSavingGivesTheSameText(t *testing.T) {
	const clean = "% Müller’s 5\" model\nvar 1..3: x;\n\nsolve satisfy;\n"
	saved := map[string]string{
		"clean":          clean,
		"CRLF":           strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":             strings.ReplaceAll(clean, "\n", "\r"),
		"no-break space": strings.ReplaceAll(clean, " ", "\u00a0"),
		"Ctrl-Z":         clean + "\x1a",
	}
	for name, scheme := range map[string]encoding.Encoding{
		"UTF-8 with a mark":    unicode.UTF8BOM,
		"UTF-16LE with a mark": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE with a mark": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE":             unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE":             unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE with a mark": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"Windows-1252":         charmap.Windows1252,
	} {
		var err error
		if saved[name], err = scheme.NewEncoder().String(saved["CRLF"]); err != nil {
			t.Fatal(err)
		}
	}
	for name, content := range saved {
		if got, err := readSaved(t, content); got != clean {
			t.Errorf("%s gives %q, %v", name, got, err)
		}
	}
}

func TestStringsKeepTheirSpaces(t *testing.T) {
	got := Clean("/* \" */\u00a0x = \"a\u00a0\\\"\u00a0%\\\\\"\u202f;")
	if want := "/* \" */ x = \"a\u00a0\\\"\u00a0%\\\\\" ;"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	folder := t.TempDir()
	huge := filepath.Join(folder, "huge.fzn")
	if err := os.WriteFile(huge, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(huge, limit.FileBytes+1); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{folder: "folder", huge: "limit of", filepath.Join(folder, "none"): "no such file"} {
		if _, err := Read(path); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), path) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for _, content := range []string{"\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00", "PK\x03\x04\x14\x01\x06\x02\x08", "var int: x;\x00\x00"} {
		if _, err := readSaved(t, content); err == nil || !strings.Contains(err.Error(), "binary") {
			t.Errorf("%q gives %v", content, err)
		}
	}
}
