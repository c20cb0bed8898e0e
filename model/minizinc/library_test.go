package minizinc_test

import (
	"slices"
	"testing"
)

// Where fdtui's library departs from the standard one, each global is held against its meaning, written out.
func TestTheLibraryKeepsTheMeaningOfEachGlobal(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	const tasks = "array[0..1] of var opt 0..2: o; var 0..2: d; array[1..4] of var opt int: s = [o[0], <>, 1, o[1]];\n"
	const eachPair = `forall(i, j in {1, 3, 4} where i < j)(absent(s[i]) \/ absent(s[j]) \/ `
	const apart = `deopt(s[i]) + l[i] <= deopt(s[j]) \/ deopt(s[j]) + l[j] <= deopt(s[i]))`
	lasting := func(lengths string) string { return tasks + "array[1..4] of var int: l = " + lengths + ";" }
	const rectangles = `forall(i, j in 1..3 where i < j)
		(x[i] + w[i] <= x[j] \/ x[j] + w[j] <= x[i] \/ y[i] + h[i] <= y[j] \/ y[j] + h[j] <= y[i])`
	sized := func(size string) string {
		return "array[1..3] of var 0..1: x; array[1..3] of var -1..0: y; var " + size + ": a; var 0..2: b;\n" +
			"array[1..3] of var int: w = [a, 1, 2]; array[1..3] of var int: h = [1, b, 1];"
	}
	for name, c := range map[string]struct{ declarations, global, meaning string }{
		"disjunctive":        {lasting("[d, 1, 1, 2]"), "disjunctive(s, l)", eachPair + `l[i] = 0 \/ ` + apart},
		"strict, with empty": {lasting("[d, 1, 2, 1]"), "disjunctive_strict(s, l)", eachPair + apart},
		"strict":             {lasting("[d + 1, 1, 1, 1]"), "disjunctive_strict(s, l)", eachPair + apart},
		"cumulative": {
			lasting("[d, 1, 1, 2]") + "var -1..3: c;", "cumulative(s, l, [2, 1, 1, d], c)",
			`forall(t in 0..4)(c >= sum(i in {1, 3, 4})(
				[2, 1, 1, d][i] * (occurs(s[i]) /\ deopt(s[i]) <= t /\ t < deopt(s[i]) + l[i])))`,
		},
		"alternative": {
			"array[1..2] of var opt 0..1: o; var opt 0..2: whole; var 0..2: d; var 0..2: l;",
			"alternative(whole, l, [o[1], <>, o[2]], [d, 2, 1])",
			`absent(whole) /\ absent(o[1]) /\ absent(o[2]) /\ l = 0 \/
				occurs(whole) /\ (whole = o[1] /\ absent(o[2]) /\ l = d \/ whole = o[2] /\ absent(o[1]) /\ l = 1)`,
		},
		"diffn":                    {sized("0..2"), "diffn(x, y, w, h)", rectangles},
		"diffn of a negative size": {sized("-1..1"), "diffn(x, y, w, h)", rectangles},
		"lex": {
			"array[0..2] of var 0..3: x; array[1..2] of var bool: p;",
			`lex_less(x, [x[2], x[1]]) /\ lex_lesseq([x[1], 1], x) /\ lex_less(p, [p[2], true])`,
			`x[0] < x[2] /\ (x[1] < x[0] \/ x[1] = x[0] /\ 1 <= x[1]) /\ not p[1]`,
		},
		"subcircuit": {
			"array[2..5] of var 1..5: n;", "subcircuit(n)",
			`forall(i in 2..5)(n[i] > 1) /\ all_different(n) /\ (exists(i in 2..5)(n[i] = i) \/ n[n[2]] != 2)`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			solve := func(constraint string, keepSource bool) []string {
				text := `include "globals.mzn"; ` + c.declarations + "\nconstraint " + constraint + ";"
				return slices.Sorted(slices.Values(solutions(t, load(t, handedOver(saveModel(t, text), keepSource)), nil)))
			}
			want := solve(c.meaning, false)
			for _, keepSource := range []bool{false, true} {
				if got := solve(c.global, keepSource); len(want) < 5 || !slices.Equal(got, want) {
					t.Errorf("with KeepSource %t there are %d solutions, and %d of the meaning", keepSource, len(got), len(want))
				}
			}
		})
	}
}
