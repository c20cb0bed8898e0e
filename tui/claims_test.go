package tui

import (
	"strings"
	"testing"

	"fdtui/model/minizinc"
)

func driveHandedOver(t *testing.T, text string) *driver {
	t.Helper()
	needMiniZinc(t)
	request := minizinc.Request{Paths: []string{writeFile(t, "m.mzn", text)}, Reader: minizinc.MiniZinc}
	return driveWith(t, 120, 40, colourTheme("C.UTF-8"), request)
}

func (d *driver) topLine() string {
	line, _, _ := strings.Cut(d.screen(), "\n")
	return line
}

// awaitConfirmation also checks that nothing is said of a check that agrees.
func (d *driver) awaitConfirmation() {
	d.t.Helper()
	d.await(func() bool { return !d.IsChecking() })
	if screen := d.screen(); strings.Contains(screen, "confirmed") || strings.Contains(screen, "plain compilation") {
		d.t.Errorf("the screen is:\n%s", screen)
	}
}

func TestAFalseOptimumIsMended(t *testing.T) {
	t.Parallel()
	d := driveHandedOver(t, `var 0..5: x; var 0..9: y; function int: cap(var int: v) = let { constraint v <= 2 } in 7;
constraint y = cap(x); solve maximize x;`)
	if d.press("N"); !strings.Contains(d.topLine(), "optimal 5") || !d.IsChecking() {
		t.Fatalf("the header is %q", d.topLine())
	}
	d.awaitText("m.mzn:2:12: MiniZinc changes the meaning of this constraint")
	d.awaitText("optimal 2")
	d.awaitConfirmation()
	if !strings.Contains(d.topLine(), "optimal 2") {
		t.Errorf("the header is %q", d.topLine())
	}
}

func TestAVerdictIsConfirmedWhereTheSearchBeganAtItsOnlySolution(t *testing.T) {
	t.Parallel()
	for _, goal := range []string{"maximize x", "satisfy"} {
		driveHandedOver(t, "var 1..5: x; constraint x > 4; solve "+goal+";").press("p N").awaitConfirmation()
	}
}

func TestAnOptionalBooleanIsCountedAsItIsPrinted(t *testing.T) {
	t.Parallel()
	d := driveHandedOver(t, "var opt bool: o; solve satisfy;").press("3").lookedAhead()
	if total := d.Ahead.Total(); !total.Exact || total.String() != "3" || d.Ahead.Doubt() != "" {
		t.Errorf("the count is %s, with the doubt %q", total, d.Ahead.Doubt())
	}
}

// Under its guard the first constraint loses x <= 2, so the guarded model seems to need no repair.
func TestRepairsAreCheckedInTheWorkbench(t *testing.T) {
	t.Parallel()
	d := driveHandedOver(t, `var 0..5: x; var 0..9: y; function int: cap(var int: v) = let { constraint v <= 2 } in 7;
constraint y = cap(x);
constraint x >= 4; solve satisfy;`)
	d.press("F").awaitText("m.mzn:2:12: MiniZinc changes the meaning of this constraint")
	// The repair comes long before the last edit has been compiled.
	d.patience = 0
	d.lacks("has a solution").press("F").awaitText("Repair 1")
}

func TestAWhatIfThatCannotBeConfirmedSaysSo(t *testing.T) {
	t.Parallel()
	d := driveHandedOver(t, "array[1..2] of var 0..3: x; constraint :: \"low\" forall(i in 1..2)(x[i] < i); solve satisfy;")
	d.command("off low, i=2").press("n").awaitText("unconfirmed, since the plain model")
	d.shows("(unconfirmed)")
}
