package minizinc_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"fdtui/model"
	"fdtui/model/minizinc"
)

func readDirectly(t *testing.T, text string) *model.Model {
	t.Helper()
	return load(t, minizinc.Request{Paths: saveModel(t, text), Reader: minizinc.Builtin}).Model
}

func TestTheSubsetsGlobalsMeanWhatTheirDefinitionsSay(t *testing.T) {
	const variables = `include "globals.mzn";
		array[0..2] of var 0..2: s; array[0..2] of var 0..2: d; array[0..2] of var 0..1: y;
		array[0..2] of int: heavy = array1d(0..2, [2, 2, 3]); array[0..2] of int: two = array1d(0..2, [2, 1, 1]);`
	const within = "forall(t in 0..4)(sum(i in 0..2)((s[i] <= t /\\ t < s[i] + d[i]) * %s[i]) <= %s)"
	for call, definition := range map[string]string{
		"disjunctive(s, d)": "forall(i, j in 0..2 where i < j)(" +
			`d[i] = 0 \/ d[j] = 0 \/ s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i])`,
		"cumulative(s, d, y, 1)":          fmt.Sprintf(within, "y", "1"),
		"cumulative(s, d, heavy, 3)":      fmt.Sprintf(within, "heavy", "3"),
		"cumulative(s, d, heavy, 2)":      fmt.Sprintf(within, "heavy", "2"),
		"cumulative(s, d, two, y[0] + 1)": fmt.Sprintf(within, "two", "y[0] + 1"),
		"diffn(s, y, d, two)": "forall(i, j in 0..2 where i < j)(" +
			`s[i] + d[i] <= s[j] \/ s[j] + d[j] <= s[i] \/ y[i] + two[i] <= y[j] \/ y[j] + two[j] <= y[i])`,
		"circuit(s)": `s[0] != 0 /\ s[s[0]] != 0 /\ s[s[s[0]]] = 0`,
	} {
		got := solutionsOf(t, readDirectly(t, variables+"constraint "+call+";"))
		want := solutionsOf(t, readDirectly(t, variables+"constraint "+definition+";"))
		if len(want) == 0 || !slices.Equal(got, want) {
			t.Errorf("%s has %d solutions, and its definition %d", call, len(got), len(want))
		}
	}
}

func TestTheSubsetLeavesUnusualGlobalsToMiniZinc(t *testing.T) {
	for call, want := range map[string]string{
		`disjunctive(s, s) \/ s[1] = 1`:  "one of several alternatives",
		"disjunctive(s, [s[1] - 1, 1])":  "may be negative",
		"cumulative(s, s, [1, 1, 1], 2)": "index sets differ",
		"circuit([s[1]])":                "fewer than two",
	} {
		paths := saveModel(t, `include "globals.mzn"; array[1..2] of var 0..3: s; constraint `+call+";")
		wantFault(t, minizinc.Request{Paths: paths, Reader: minizinc.Builtin}, want, "hands such a model to MiniZinc")
	}
}

func TestAnAuthorsOwnPredicateOfAGlobalsNameStillCompiles(t *testing.T) {
	needMiniZinc(t)
	m := load(t, handedOver(saveModel(t, `var set of 1..2: s;
		predicate circuit(var set of int: x) = card(x) = 1;
		constraint :: "one" circuit(s);`), true)).Model
	if len(m.Calls()) > 0 || len(m.Warnings()) > 0 || m.SourceName(m.SourceOf(0)) != "one" || !m.Declarations()[0].Set {
		t.Errorf("calls %v, warnings %v, constraints %v", m.Calls(), m.Warnings(), listing(m))
	}
}

func TestAnAccessIsWrittenWithItsArraysName(t *testing.T) {
	paths := saveModel(t, `enum Day = {Mon, Tue}; array[1..3] of var 1..3: next; array[1..3] of var Day: on;
		array[1..3, 1..3] of var 0..5: g; array[1..3, 1..3] of int: far = [| 1, 2, 4 | 3, 9, 5 | 8, 7, 6 |];
		var 1..3: i; var 1..3: j; var 0..30: sum_;
		constraint next[i] = 3; constraint on[j] = Tue; constraint g[2, j] + g[i, 3] + g[i, j] > 4;
		constraint sum_ = sum(k in 1..2)(far[k, next[k]]);`)
	for _, reader := range []minizinc.Reader{minizinc.Builtin, minizinc.MiniZinc} {
		if reader == minizinc.MiniZinc {
			needMiniZinc(t)
		}
		m := load(t, minizinc.Request{Paths: paths, Reader: reader, KeepSource: true}).Model
		all := strings.Join(listing(m), "\n")
		for _, want := range []string{"next[i] = 3", "on[j] = Tue", "g[2,j] =", "g[i,3] =", "g[i,j] =", "far[2,next[2]] ="} {
			if !strings.Contains(all, want) {
				t.Errorf("%s: no %q in\n%s", reader, want, all)
			}
		}
	}
}
