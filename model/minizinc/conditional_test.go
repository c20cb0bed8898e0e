package minizinc_test

import (
	"slices"
	"testing"
)

func TestOptionalVariablesUnderAConditionArePrinted(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	got := solutions(t, load(t, handedOver(saveModel(t, `include "globals.mzn";
array[1..2] of var opt 1..2: start; var bool: apart;
constraint apart <-> disjunctive_strict(start, [1, 2]);`), false)), nil)
	if len(got) != 9 || !slices.Contains(got, "start = [<>, 2];\napart = true;\n") || !slices.Contains(got, "start = [2, 1];\napart = false;\n") {
		t.Errorf("the solutions are %q", got)
	}
}

func TestSlidingSumUnderAConditionKeepsItsMeaning(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	paths := saveModel(t, `include "globals.mzn"; array[0..2] of var 0..1: x; var bool: b;
constraint b <-> sliding_sum(1, 1, 2, x); constraint b;`)
	for _, keepSource := range []bool{false, true} {
		got := solutions(t, load(t, handedOver(paths, keepSource)), nil)
		if want := []string{"x = [0: 0, 1: 1, 2: 0];\nb = true;\n", "x = [0: 1, 1: 0, 2: 1];\nb = true;\n"}; !slices.Equal(got, want) {
			t.Errorf("the solutions are %q", got)
		}
	}
}

// MiniZinc defines iffall to hold for an even number of true elements.
func TestParityMayStandUnderACondition(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	paths := saveModel(t, "array[1..3] of var bool: x; var bool: b; constraint b != iffall(x); constraint x[1] /\\ x[2];")
	for _, keepSource := range []bool{false, true} {
		got := solutions(t, load(t, handedOver(paths, keepSource)), nil)
		if want := []string{"x = [true, true, false];\nb = false;\n", "x = [true, true, true];\nb = true;\n"}; !slices.Equal(got, want) {
			t.Errorf("the solutions are %q", got)
		}
	}
}
