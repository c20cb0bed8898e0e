package tui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const queue = `int: n = 4; array[1..n] of int: takes = [2, 3, 1, 2]; array[1..n] of var 0..12: start; var 0..20: finish;
constraint :: "apart" forall(i, j in 1..n where i < j)(start[i] + takes[i] <= start[j] \/ start[j] + takes[j] <= start[i]);
constraint forall(i in 1..n)(start[i] + takes[i] <= finish);
solve :: int_search(start, input_order, indomain_min) minimize finish;
`

func TestStrategiesChangeAndRace(t *testing.T) {
	atBothSizes(t, writeFile(t, "queue.mzn", queue), func(d *driver) {
		d.command("search").shows("the model's own annotations").command("search nonsense").shows(`"nonsense" is no variable`)
		d.command("search indomain_max").shows("now searching by indomain_max").press("n t home down").shows("▸start[1] = 12")
		d.press("esc c").shows("Compare strategies", "indomain_max", "free").press("n").awaitText("all have a solution")
		d.press("N").awaitText("all have optimum 8")
		d.press("tab").shows("Compare learning", "plain indomain_max").press("tab").shows("Compare schedulers").press("tab").shows("Compare strategies")
		d.press("esc").command("compare model, start smallest").shows("start smallest").press("n").awaitText("✓ all have")
		table := filepath.Join(d.t.TempDir(), "race.csv")
		d.command("export " + table)
		if text, _ := os.ReadFile(table); !strings.Contains(string(text), "solved,,start smallest,8\n") {
			d.t.Errorf("the export is %q", text)
		}
		d.press("esc").command("compare versions").shows("only one version").command("search model").shows("follow the model again")
	})
}

func TestBeforeRacesAgainstAfter(t *testing.T) {
	path := writeFile(t, "queue.mzn", queue)
	d := drive(t, 80, 24, path).command("post forall(i in 1..n)(start[i] >= takes[i])")
	d.press("c").shows("Compare versions", "as written", "now").press("N").awaitText("optimum 8 → optimum 9")
	d.press("esc u")
	if err := os.WriteFile(path, []byte(strings.Replace(queue, "[2, 3,", "[2, 5,", 1)), 0o644); err != nil {
		t.Fatal(err)
	}
	d.awaitText("reloaded")
	d.press("c").shows("before the edit").press("N").awaitText("optimum 8 → optimum 10")
}

func TestAProfileHasTheOneBeforeBesideIt(t *testing.T) {
	atBothSizes(t, writeFile(t, "queue.mzn", queue), func(d *driver) {
		d.press("P").shows("share of work").lacks("Before").press("esc").command("off apart").command("search free")
		d.press("P").shows("Before :off apart, :search free it took", "runs before").press("end").shows("▸ apart", " 0% ░░░░░░")
		saved := filepath.Join(d.t.TempDir(), "walk.fdtui")
		d.command("save "+saved).press("esc u u").command("replay "+saved).press("P").shows("by free", "Before :off apart")
	})
}
