package tui

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

const oven = "array[1..3] of var 0..9: put;\r\n" +
	"constraint forall(i, j in 1..3 where i < j)(put[i] + 2 <= put[j] /\\ put[j] + 2 <= put[i]); % one at a time\r\n" +
	"solve satisfy;\r\n"

func fileHolds(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Fatalf("the file holds %q, want %q; %v", got, want, err)
	}
}

func TestAnEditIsTriedWithoutTouchingTheFile(t *testing.T) {
	path := writeFile(t, "oven.mzn", oven)
	d := drive(t, 80, 24, path).press("F").shows("oven.mzn:2 did you mean `\\/` for `/\\`?")
	d.press("enter").shows("tried `\\/` for `/\\` on line 2", "1 edit not written").press("n").shows("solved")
	fileHolds(t, path, oven)
	d.press("u u").lacks("not written").press("x").shows("No solution")
}

func TestAnEditIsWrittenOnceItHasBeenSeenAndCanBeUndone(t *testing.T) {
	path := writeFile(t, "oven.mzn", oven)
	d := drive(t, 80, 24, path).press("F y").shows("Write this edit?", "put[j] /\\ put[j]", "put[j] \\/ put[j]")
	d.press("esc").shows("did you mean")
	fileHolds(t, path, oven)
	d.press("y y").shows("wrote `\\/` for `/\\` to oven.mzn:2")
	fileHolds(t, path, strings.Replace(oven, `/\`, `\/`, 1))
	d.command("reload").press("x").shows("satisfiable").press("esc u").shows("oven.mzn is as it was")
	fileHolds(t, path, oven)
}

func TestAnEditThatWasTriedIsWrittenOnlyOnce(t *testing.T) {
	const slipped = "array[1..4] of var 0..9: x; int: n = 4;\nconstraint forall(i in 1..n)(x[i] < x[i+1]);\nsolve satisfy;\n"
	path := writeFile(t, "rising.mzn", slipped)
	d := drive(t, 80, 24, path).press("F enter").shows("tried `n-1` for `n`").command("write")
	fileHolds(t, path, strings.Replace(slipped, "1..n", "1..n-1", 1))
	d.command("reload").lacks("not written").lacks("dropped").press("v").shows("1..n-1)")
}

func TestAFileThatHasChangedIsNeitherWrittenNorRestored(t *testing.T) {
	path := writeFile(t, "oven.mzn", oven)
	change := func(text string) {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	d := drive(t, 80, 24, path)
	d.document.StopWatching()
	d.press("F y")
	change(oven + "% more\r\n")
	d.press("y").shows("nothing was written: the file has changed")
	fileHolds(t, path, oven+"% more\r\n")
	change(oven)
	d.press("y y").shows("wrote")
	change(oven + "% later\r\n")
	d.press("u").shows("so it stays as it is")
	fileHolds(t, path, oven+"% later\r\n")
}

func TestATriedEditIsSavedWithTheExploration(t *testing.T) {
	path := writeFile(t, "oven.mzn", oven)
	drive(t, 80, 24, path).press("F enter").command("save " + path + ".fdx")
	drive(t, 80, 24, writeFile(t, "oven.mzn", "% moved\n"+oven)).command("replay " + path + ".fdx").shows("1 edit not written")
}

func TestTheDefinitionOfTheObjectiveIsNotNegotiable(t *testing.T) {
	d := drive(t, 80, 50, writeFile(t, "machine.mzn", `include "globals.mzn";
array[1..3] of var 0..20: s;
constraint disjunctive(s, [3,4,5]);
var 0..30: makespan;
constraint makespan = max(i in 1..3)(s[i] + [3,4,5][i]);
solve minimize makespan;
`))
	d.press("N W F").shows("No solution has makespan < 12", "Repair 1", "disjunctive").lacks("Repair 2").lacks("machine.mzn:5")
}

func TestALargeRepairIsSummedUpByRule(t *testing.T) {
	d := drive(t, 80, 40, writeFile(t, "wishes.mzn", `array[1..8] of var 0..1: free;
constraint :: "wish" forall(p in 1..8)(free[p] = 1);
constraint :: "staffing" sum(free) <= 3;
solve satisfy;
`))
	d.command("keep staffing").press("F end").shows("wish: 5 of 8").lacks("for p=").press("f").shows("for p=")
}

func TestTheSourceTurnsToAnEditThatIsTried(t *testing.T) {
	path := writeFile(t, "far.mzn", strings.Replace(oven, "constraint", "constraint put[1] < 9;"+strings.Repeat("\n", 30)+"constraint", 1))
	drive(t, 80, 24, path).press("N F").shows("far.mzn:32 did you mean").press("enter").shows("▸32+ constraint forall")
}

func TestAnUnwrittenEditComesFirstInANarrowHeader(t *testing.T) {
	path := writeFile(t, "the-long-name.mzn", "var 0..9: x;\nconstraint x >= 2;\nsolve minimize x + 1000;\n")
	d := driveAlone(t, 80, 24, path).press("N").edit("var 0..9: x;\nconstraint x >= 22;\nsolve minimize x + 1000;\n")
	d.shows("until you changed line 2: constraint x >= 22;", "It was: constraint x >= 2;")
	if header := d.press("F enter").topLine(); !strings.Contains(header, "1 edit not written") {
		t.Errorf("the header is %q", header)
	}
}

func TestEnumsKeepTheirNamesWhereMiniZincRefutesTheModel(t *testing.T) {
	const picks = "enum Fruit = {Fig, Plum};\narray[1..2] of var Fruit: pick; array[1..2] of int: at = [1, 2];\n" +
		"constraint forall(i in 1..%d)(pick[at[i]] != pick[at[i + 1]]);\nsolve satisfy;\n"
	t.Parallel()
	d := driveHandedOver(t, fmt.Sprintf(picks, 1)).press("N").edit(fmt.Sprintf(picks, 2))
	d.patience = 0
	d.press("F").awaitText("did you mean `1` for `2`?")
	d.shows("pick = [").lacks("pick = [1").lacks("pick = [2")
	d.stopWork()
	d.CloseAll()
	d.press("3").shows("MiniZinc drops them")
}

func TestTheSolutionOfARemedyIsInTheAuthorsTerms(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	d := drive(t, 80, 45, writeFile(t, "fruit.mzn", `enum Fruit = {Fig, Plum, Pear};
var Fruit: best; var set of Fruit: basket; var opt 1..3: spare; var 0..9: x; var 0..9: y;
constraint x != y -> best = Plum /\ basket = {Fig, Pear} /\ absent(spare);
constraint x + 2 <= y /\ y + 2 <= x;
solve satisfy;
`))
	d.press("F").shows("did you mean", "best = Plum")
	d.press("end").shows("best = Plum", "basket = {Fig,Pear}", "spare = <>").lacks("occurs")
}
