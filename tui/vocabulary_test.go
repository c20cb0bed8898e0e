package tui

import (
	"os/exec"
	"regexp"
	"testing"
)

func needMiniZinc(t *testing.T) {
	t.Helper()
	if _, err := exec.LookPath("minizinc"); err != nil {
		t.Skip("needs minizinc")
	}
}

// beyondTheSubset sends a model to MiniZinc.
const beyondTheSubset = `include "globals.mzn";
constraint global_cardinality_low_up_closed(x, [i | i in 1..9], [0 | i in 1..9], [2 | i in 1..9]);
`

func TestAnArgumentQuotesTheWholeRule(t *testing.T) {
	path := writeFile(t, "m.mzn", "array[1..3] of var 0..1: a;\nvar 1..3: k;\nconstraint a[2] = 1;\nconstraint a[k] = 0;\n")
	drive(t, 80, 24, path).command("why k 2").shows("L4 a[k] = 0")
}

func TestANamedTotalIsNarrowedByItsLimit(t *testing.T) {
	t.Parallel()
	needMiniZinc(t)
	const text = "array[1..3] of var 1..9: x;\nvar 0..100: weight = sum(x);\nconstraint :: \"limit\" weight <= 10;\n"
	d := drive(t, 160, 45, writeFile(t, "m.mzn", text+beyondTheSubset)).press("p").shows("3..10")
	d.command("why weight 11").shows("limit weight <= 10").lacks("x[1] +")
}

func TestTheStructureShowsTheTotalsThatARuleNames(t *testing.T) {
	needMiniZinc(t)
	const text = `array[1..3] of var 1..3: x;
var int: cost = sum(i in 1..3)(x[i] * x[i]);
var 0..3: late = sum(i in 1..3)(bool2int(x[i] = i));
var int: objective;
constraint :: "worth" objective = 2*cost + 3*late;
solve minimize objective;
`
	d := drive(t, 160, 45, writeFile(t, "m.mzn", text+beyondTheSubset)).command("structure")
	// The columns are x, cost, late and objective.
	if row := regexp.MustCompile(`worth .*1× +· +[▁-█]+ +[▁-█]+ +[▁-█]+`); !row.MatchString(d.screen()) {
		t.Errorf("the rule is not on cost and late:\n%s", d.screen())
	}
}

func TestAConstantIsAValue(t *testing.T) {
	path := writeFile(t, "m.mzn", "int: butler = 2;\nvar 1..3: killer;\nconstraint killer != butler;\n")
	d := drive(t, 80, 24, path).command("why killer butler").shows("Why not killer = 2?", "L3 killer != butler")
	d.press("esc").command("fix killer > butler").press("p").shows("solved")
}

const commented = `array[1..4] of var 0..9: start; var 2..6: seats; var bool: bench;
% Jobs keep their order.
constraint forall(j in 1..3)(start[j] + 2 <= start[j + 1]);
constraint seats > 4 -> bench /\ start[1] != 0; % seats need room
solve minimize start[4] - seats;
`

func TestARuleHasOneLabelAndNoViewShowsANumberOfTheFlattening(t *testing.T) {
	numbers := regexp.MustCompile(`[$#]\d|\bL[34]\b`)
	d := drive(t, 160, 45, writeFile(t, "m.mzn", commented)).shows("seats > 4?")
	look := func() {
		t.Helper()
		if found := numbers.FindString(d.screen()); found != "" {
			t.Fatalf("%q is on the screen:\n%s", found, d.screen())
		}
	}
	for range 12 {
		d.press("s tab j")
		look()
	}
	for _, line := range []string{"structure", "profile", "why start[4] 2", "better"} {
		d.command(line).awaitText("Jobs keep their")
		look()
		d.press("esc")
	}
	d.command("off Jobs keep their order, j=2").shows("switched off Jobs keep their order (m.mzn:3) for j=2")
}

func TestTheTourAndTheRaceAreInPlainWords(t *testing.T) {
	d := drive(t, 160, 45, "sendmoney").shows("Heap at 1, tour length 49").lacks("M=")
	d.press("c").awaitText("time")
	d.press("r").shows("not run").lacks(" ms")
}
