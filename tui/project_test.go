package tui

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"fdtui/tui/internal/workspace"
)

func TestAModelWithoutDataOffersItsFiles(t *testing.T) {
	path := writeFile(t, "sized.mzn", "int: n; var 1..n: x;")
	for name, text := range map[string]string{"large.dzn": "n = 70;", "small.dzn": "n = 7;", "other.dzn": "k = 1;"} {
		saveAsEditorsDo(t, filepath.Join(filepath.Dir(path), name), text)
	}
	d := drive(t, 200, 24, "sendmoney").command("open " + path)
	d.shows("Choose the model's data", "large.dzn", `the parameter "n" has no value`).lacks("other.dzn")
	d.press("down enter").shows("sized small.dzn", "1..7").lacks("Choose the")
}

func TestTheOldModelIsUsableDuringAReload(t *testing.T) {
	path := writeFile(t, "pair.mzn", pair)
	d := drive(t, 200, 24, path)
	d.document.StopWatching()
	// Reading a pipe waits for its writer, as a load waits for MiniZinc.
	if os.Remove(path) != nil || exec.Command("mkfifo", path).Run() != nil {
		t.Skip("this needs mkfifo")
	}
	patience := d.patience
	d.patience = 0
	d.command("reload").shows("reloading")
	d.patience = patience
	d.command("fix x 2").press("p").shows("depth 1", "3..5", "reloading")
	if err := os.WriteFile(path, []byte(pair+"constraint y != 4;"), 0o600); err != nil {
		t.Fatal(err)
	}
	d.awaitText("reloaded the model")
	d.shows("depth 1", "{3,5}").lacks("reloading")
}

func TestAJobAsideIsStoppedByEscAndReplacedByAnother(t *testing.T) {
	d := drive(t, 200, 24, "sendmoney")
	d.patience = 0
	var ended []string
	for _, label := range []string{"first", "second"} {
		d.Start(workspace.Job{
			Label: label, Lane: workspace.Reloading,
			Work: func(ctx context.Context, _ func(string)) error { <-ctx.Done(); return ctx.Err() },
			Done: func(bool) { ended = append(ended, label) },
		})
	}
	d.shows("esc stops second").press("esc")
	d.await(func() bool { return d.foremost() == nil })
	if len(ended) != 1 || ended[0] != "second" {
		t.Errorf("these have ended: %q", ended)
	}
}

func TestTracesAndWarningsReachTheLog(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("minizinc"); err != nil {
		t.Skip("this needs minizinc")
	}
	const traced = `var 1..3: x; array[1..2] of int: a = [1, 2]; constraint trace("pair 1\n", x > 1 \/ a[3] > 0);`
	path := writeFile(t, "traced.mzn", traced)
	d := drive(t, 200, 45, "sendmoney").command("open "+path).shows("trace: pair 1", "warning: ")
	saveAsEditorsDo(t, path, `var 1..3: x; constraint assert(trace("so far\n", false), "too few");`)
	d.awaitText("The saved model has an error")
	d.shows("trace: so far", "too few")
}
