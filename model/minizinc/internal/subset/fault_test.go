package subset

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"

	"fdtui/model"
	"fdtui/samples"
)

func TestAFaultSaysWhereAndWhatToDo(t *testing.T) {
	_, err := Read(t.Context(), input("set of int: nurses = 1..3; array[nurses] of var bool: on;\nconstraint sum(i in nurse)(on[i]) >= 3;"))
	want := `m.mzn:2:21: unknown name "nurse"; did you mean "nurses"?
  constraint sum(i in nurse)(on[i]) >= 3;
                      ^^^^^`
	if err == nil || err.Error() != want {
		t.Errorf("got\n%v\nwant\n%s", err, want)
	}
}

// faults follow the declarations of xyz, and so begin on line 2.
var faults = map[string]string{
	"constraint x < y\nconstraint y < z":                       `2:16: expected ";" after this`,
	"output [show(x)]\nconstraint y < z":                       `2:16: expected ";" after this`,
	"output [show(x);\nconstraint y < z":                       "2:8: this bracket is never closed",
	`output ["a];`:                                             "2:9: this string is not closed",
	"constraint (x < y":                                        `expected ")" after this, but the text ends`,
	"constraint x < y;;":                                       "expected an item",
	"constrant x < y":                                          `did you mean "constraint"`,
	"constraint 0 < x < 3":                                     `2:18: "<" cannot follow "<"`,
	"constraint x < y && b":                                    `"and" is written /\`,
	"constraint not x = 1":                                     "not (x = y)",
	"constraint x<-1":                                          `write "< -"`,
	"constraint x + y":                                         "expected a condition, but this is an integer",
	"constraint a[1, 2] = 1":                                   "the number of indexes must be 1, not 2",
	"constraint x[1] = 1":                                      "expected an array",
	"constraint a = 1":                                         "expected an integer, but this is an array of integers",
	"constraint forall(i in 1..0)(j > 1)":                      `unknown name "j"`,
	"constraint forall(i in 3)(b)":                             "expected a set or an array",
	"constraint forall(i)(b)":                                  "expected a generator",
	"var 1..2: x":                                              `"x" is declared at m.mzn:1 already`,
	"enum E = {A, A}":                                          "a member of the enum E already",
	"int: n; int: k":                                           `2:6: the parameters "n", "k" have no value; give them in a data file, or with -D 'n=...;k=...'`,
	"int: n = 1; n = 2":                                        `"n" has a value already`,
	"int: n = x":                                               `declare it with "var"`,
	"bool: p = 1":                                              "declared as a boolean, but this is an integer",
	"int: n = k; int: k = n + 1":                               `"n" is defined in terms of itself`,
	"1..3: n = 4":                                              "declared over 1..3, but is given 4",
	"array[1..2] of set of 1..3: s = [{1}, 3..5]":              "declared over 1..3, but is given 4",
	"int: n = 1 div 0":                                         "2:10: this divides by zero",
	"var int: t = [1, 2, 3][4]":                                "the index 4 is outside 1..3",
	"int: n = min(i in 1..0)(i)":                               "an empty array has no least",
	"array[0..1] of int: p = [1, 2]":                           "index set 0..1, but this has 1..2; array1d",
	"array[{1, 3}] of var bool: p":                             "cannot have gaps",
	"array[int] of var bool: p":                                "needs its index sets",
	"array[int, int] of int: p = [| 1, 2 | 3 |]":               "this row has length 1",
	"array[int] of int: p = array1d(1..3, [1])":                "room for 3 elements, but there are 1",
	"solve satisfy; solve satisfy":                             "one solve item",
	"int: n = 9223372036854775808":                             "too large",
	"int: n = 9223372036854775805 + 5":                         "too large",
	"int: n = -4611686018427387904 * 2":                        "too large",
	"constraint 4000000000 * (4000000000 * x) > 1":             "too large",
	"var 0..4000000000: w; constraint w * w > 1":               "too large",
	"int: n = card(-9000000000000000000..9000000000000000000)": "too large",
}

func expectFault(t *testing.T, in Input, want string) {
	t.Helper()
	_, err := Read(t.Context(), in)
	var fault *model.Error
	var unsupported *Unsupported
	if !errors.As(err, &fault) || errors.As(err, &unsupported) || !strings.Contains(err.Error(), want) || fault.Excerpt == "" {
		t.Errorf("%.200s\n got %v\nwant a fault with %q", strings.TrimPrefix(in.Model.Text, xyz), err, want)
	}
}

func TestFaults(t *testing.T) {
	for text, want := range faults {
		expectFault(t, input(xyz+text), want)
	}
	expectFault(t, input("constraint alldifferent([1])"), `include "alldifferent.mzn";`)
}

func TestFaultsInDataPointAtTheData(t *testing.T) {
	for data, want := range map[string]string{
		"size = 1;\nsise = 2":        `d.dzn:2:1: unknown name "sise"; did you mean "size"?`,
		"size = [1]":                 "d.dzn:1:8: ",
		"size = 1; constraint true;": "d.dzn:1:11: a data file holds only assignments",
	} {
		in := input("int: size")
		in.Data = []File{{Name: "d.dzn", Text: data}}
		expectFault(t, in, want)
	}
}

// beyond holds what is outside the subset, and is valid in some release of MiniZinc or in some setting.
var beyond = []string{
	"predicate p(var int: v) = v > 1", "int: f(int: v) = v", "var float: f", "var 0.0..1e3: f", "var set of 1..3: s",
	"var opt 1..3: o", `string: s = "a"`, "set of bool: s = {true}", "any: n = 1", "type T = int", "var 1..infinity: n",
	`include "mine.mzn"; constraint mine > 1`, "mzn_ignore_redundant_constraints = true", "var 1..2: 'a b'", "int: n = 0x1F",
	"array[1..1, 1..1, 1..1, 1..1] of var bool: p", "array[int] of var int: p = [_, 1]", "array[int] of int: p = [0: 1]",
	"array[int, int] of int: p = [| 1: 2: | 3, 4 |]", "array[int, int, int] of int: p = [| |1| |]", "int: n :: output_only = 1",
	"enum E = anon_enum(3)", "enum E = {A} ++ {B}", "var false..true: p", "int: n = min({})",
	"constraint increasing(a)", "constraint let { var 0..1: w } in x = w", "constraint x ^ 2 = 4", "constraint x / 2 < 1",
	"constraint x ≤ y", "constraint x in 1..<3", "constraint x in 1..y", "constraint x in {y}", "constraint x in [1, 2]",
	"constraint x in {1} union {2}", "constraint a = [1, 2, 3]", "constraint sum(a[1..2]) = 3", "constraint sum(a[..2]) = 3",
	"constraint sum(a[2..]) = 3", "constraint (x, y).1 = 1", "constraint if b then x = 1 else y = 1 endif",
	"constraint forall(i in 1..3 where a[i] > 1)(b)", "constraint forall(i in 1..3, j = i)(b)", "constraint b -> alldifferent(a)",
	"constraint not forall(i in [1 div 0])(b)", "constraint max(b, b)", "constraint debug_mode", "constraint b :: maybe_partial",
	`constraint :: "a\(1)" b`, "constraint x in [{1}, {2}][y]", "solve :: int_search(a) satisfy",
	"solve :: int_search([a[4]], smallest, indomain) satisfy",
	"solve :: if true then int_search(a, smallest, indomain) else int_search(a, largest, indomain) endif satisfy",
}

func TestWhatMayBeValidIsUnsupportedRatherThanAFault(t *testing.T) {
	for _, text := range beyond {
		_, err := Read(t.Context(), input(xyz+text))
		var unsupported *Unsupported
		var fault *model.Error
		if !errors.As(err, &unsupported) || !errors.As(err, &fault) || fault.Position.Line != 2 {
			t.Errorf("%s gives %v", text, err)
		}
	}
}

func TestLimitsRefuseBeforeTheMemoryIsUsed(t *testing.T) {
	const expansion, variables, constraints, nesting = "limit on loop expansion", "limit on variables", "limit on constraints", "limit on nesting"
	var forward strings.Builder
	for i := range 2000 {
		fmt.Fprintf(&forward, "int: n%d = n%d;", i, i+1)
	}
	for text, want := range map[string]string{
		"array[1..1000000000000] of var bool: p":                                         variables,
		"array[1..4294967296, 1..4294967296] of var bool: p":                             variables,
		"array[int] of int: p = [i | i, j in 1..10000]":                                  variables,
		"constraint sum(i in 1..100000000)(i * x) = 1":                                   variables,
		"constraint forall(i in [j | j, k in 1..10000])(b)":                              variables,
		"constraint forall(i in 1..1000000000000)(x != i)":                               expansion,
		"constraint forall(i, j in 1..1000000 where i = j)(x != i)":                      expansion,
		"constraint forall(i in 1..100000)(exists(j in 1..100000)(x = i + j))":           expansion,
		"int: n = sum(i, j in 1..100000)(i)":                                             expansion,
		"array[1..100000] of var bool: p; constraint forall(i in 1..100000)(sum(p) > i)": expansion,
		"constraint forall(i in 1..1000000)(x" + strings.Repeat(" + y", 500) + " > i)":   expansion,
		"constraint forall(i, j in 1..10000)(x != i + j)":                                constraints,
		"constraint forall(i in 1..100000000)(b)":                                        constraints,
		strings.Repeat("constraint forall(i in 1..9000000)(x != i);", 3):                 constraints,
		"constraint " + strings.Repeat("(", 100000):                                      nesting,
		"constraint " + strings.Repeat("not ", 100000) + "b":                             nesting,
		"constraint b" + strings.Repeat(" -> b", 100000):                                 nesting,
		"constraint if b then b" + strings.Repeat(" elseif b then b", 100000):            nesting,
		"output [" + strings.Repeat(`"\(`, 100000):                                       nesting,
		forward.String() + "int: n2000 = 1":                                              nesting,
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		expectFault(t, input(xyz+text), want)
		if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 32<<20 {
			t.Errorf("%.80s took %d MB", text, (after.TotalAlloc-before.TotalAlloc)>>20)
		}
	}
}

func TestLargeButLawfulModelsAreRead(t *testing.T) {
	for text, constraints := range map[string]int{
		"constraint x" + strings.Repeat(" + y - z", 20000) + " > 0":                                              1,
		"constraint b" + strings.Repeat(` /\ b`, 20000):                                                          20001,
		"constraint false -> forall(i in 1..1000000000000)(x != i)":                                              0,
		"constraint if true then b else forall(i in 1..1000000000000)(x != i) endif":                             1,
		"constraint " + strings.Repeat(`true /\ (`, 200) + "exists(i in 1..2)(i > 1)" + strings.Repeat(")", 200): 0,
	} {
		if got := read(t, xyz+text).NumConstraints(); got != constraints {
			t.Errorf("%.80s gives %d constraints, want %d", text, got, constraints)
		}
	}
}

// impatient ends after it has been asked a number of times, which needs no clock.
type impatient struct {
	context.Context
	patience int
}

func (c *impatient) Err() error {
	if c.patience--; c.patience < 0 {
		return context.Canceled
	}
	return nil
}

func TestReadingStopsWhenTheContextEnds(t *testing.T) {
	for _, text := range []string{
		"int: n = sum(i in 1..100000000)(1)", "array[1..100000] of var bool: p",
		"constraint forall(i in 1..100000)(x != i)", strings.Repeat("constraint b;", 1000),
	} {
		if _, err := Read(&impatient{t.Context(), 1000}, input(xyz+text)); !errors.Is(err, context.Canceled) {
			t.Errorf("%.80s gives %v", text, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, sample := range samples.All() {
		f.Add(sample.Model + sample.Defaults)
	}
	for text := range faults {
		f.Add(xyz + text)
	}
	for text := range meanings {
		f.Add(oneOutput + text)
	}
	for seed, text := range beyond {
		f.Add(xyz + text)
		random, _ := randomModel(uint64(seed))
		f.Add(random)
	}
	f.Fuzz(func(t *testing.T, text string) {
		// The deadline only keeps a lawful but large model from holding up the fuzzer.
		ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
		defer cancel()
		m, err := Read(ctx, input(text))
		var fault *model.Error
		switch {
		case err == nil:
			for id := range model.ConstraintID(min(m.NumConstraints(), 100)) {
				if m.Describe(id) == "" || m.Origin(id).Position.Line < 1 {
					t.Errorf("constraint %d has no text or no origin", id)
				}
			}
		case ctx.Err() == nil && (!errors.As(err, &fault) || fault.Position.Line < 1 || err.Error() == ""):
			t.Errorf("an error without a position: %v", err)
		}
	})
}
