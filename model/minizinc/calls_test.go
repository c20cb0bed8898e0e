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

func describeCalls(m *model.Model) (calls []string) {
	for _, call := range m.Calls() {
		text := fmt.Sprintf("%s %s from %d:", call.Origin, call.Global, call.First)
		for _, argument := range append(slices.Clone(call.Args), call.Present) {
			for _, v := range argument {
				text += " " + m.VarName(v)
			}
			text += ";"
		}
		calls = append(calls, text)
	}
	return calls
}

func TestCallsOutliveWhatMiniZincMakesOfThem(t *testing.T) {
	needMiniZinc(t)
	paths := saveModel(t, `include "globals.mzn"; enum M = {Saw, Mill};
		array[M, 1..2] of var 0..1: s; array[0..2] of var 0..2: next; array[1..2] of var opt 0..1: o;
		constraint forall(m in M)(cumulative(
			[s[m, k] | k in 1..2], [1, 1], [2, 2], 3)); % which becomes alldifferent
		predicate apart(M: a, M: b) = diffn([s[a, 1], s[b, 1]], [s[a, 2], s[b, 2]], [1, 1], [1, 1]);
		constraint apart(Saw, Mill) /\ subcircuit(next) :: domain;
		constraint disjunctive(o, [1, 2]);`)
	traced := load(t, handedOver(paths, true))
	want := []string{
		"m.mzn:3, m=Saw cumulative from 1: s[Saw,1] s[Saw,2]; 1 1; 2 2; 3;;",
		"m.mzn:3, m=Mill cumulative from 1: s[Mill,1] s[Mill,2]; 1 1; 2 2; 3;;",
		"m.mzn:5 diffn from 1: s[Saw,1] s[Mill,1]; s[Saw,2] s[Mill,2]; 1 1; 1 1;;",
		"m.mzn:6 circuit from 0: next[0] next[1] next[2];;",
		"m.mzn:7 disjunctive from 1: o[1] o[2]; 1 2; occurs(o)[1] occurs(o)[2];",
	}
	if got := describeCalls(traced.Model); !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
	// There are 2 ways to place the squares, 6 subcircuits and 6 ways for the optional tasks.
	if got := solutions(t, traced, nil); len(got) != 2*6*6 {
		t.Errorf("%d solutions", len(got))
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
