package tui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const pair = "var 1..5: x;\nvar 1..5: y;\nconstraint x < y;\n"

// saveAsEditorsDo writes a new file and renames it over the old.
func saveAsEditorsDo(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path+"~", []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	if err := os.Rename(path+"~", path); err != nil {
		t.Fatal(err)
	}
}

func TestASaveReloadsAndABrokenOneKeepsTheExploration(t *testing.T) {
	path := writeFile(t, "pair.mzn", pair)
	d := drive(t, 200, 24, path).command("fix x 2").command("fix y 5").press("p").shows("solved")
	saveAsEditorsDo(t, path, pair+"constraint x + ;\n")
	d.awaitText("The saved model has an error")
	if at := d.shows("pair.mzn:4:16", "^").document.EditTarget(); at.Line != 4 {
		t.Errorf("the editor would open at %+v", at)
	}
	d.press("esc").shows("solved", "depth 2", "file has errors")
	saveAsEditorsDo(t, path, strings.Replace(pair, "1..5: y", "1..4: y", 1))
	d.awaitText("reloaded")
	d.shows("dropped fix y = 5: y is declared over 1..4", "depth 1", "3..4").lacks("file has errors")
}

func TestSaveAndReplay(t *testing.T) {
	path := writeFile(t, "pair.mzn", pair)
	saved := filepath.Join(filepath.Dir(path), "walk.fdtui")
	d := drive(t, 200, 24, path).command("post x + y <= 7").command("fix x 2").press("s").command("bookmark")
	d.command("save " + path).shows("exists, and is left as it is").command("save " + saved).shows("saved")
	d.press("s").command("save").shows("saved")
	script, _ := os.ReadFile(saved)
	model, _ := os.ReadFile(path)
	left, _ := os.ReadDir(filepath.Dir(path))
	want := "fdtui exploration 1\nmodel \"pair.mzn\"\nscheduler bcc-dynamic\npost x + y <= 7\nfix x = 2\nbookmark 1\npropagate\n"
	if string(script) != want || string(model) != pair || len(left) != 2 {
		t.Errorf("saved\n%s\nbeside\n%s\nin %v", script, model, left)
	}
	other := drive(t, 200, 24, path).command("save " + saved).shows("exists").command("replay " + saved)
	other.shows("fixpoint 2 runs depth 1", "3..5").command("save! " + path).shows("saved")
}
