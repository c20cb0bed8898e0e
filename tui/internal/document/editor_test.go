package document

import (
	"path/filepath"
	"slices"
	"testing"

	"fdtui/model"
)

func TestEditorCommand(t *testing.T) {
	path, _ := filepath.Abs("-m.mzn")
	for editor, want := range map[string][]string{
		"nano":                   {"nano", "+14", path},
		`"/my apps/code" --wait`: {"/my apps/code", "--wait", "--goto", path + ":14"},
	} {
		command := editorCommand(func(string) string { return editor }, model.Position{File: "-m.mzn", Line: 14})
		if !slices.Equal(command.Args, want) {
			t.Errorf("%s: %q, want %q", editor, command.Args, want)
		}
	}
}
