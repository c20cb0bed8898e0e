package subset

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"fdtui/model"
	"fdtui/samples"
)

const xyz = "include \"globals.mzn\"; var 0..5: x; var 0..5: y; var 0..30: z; var bool: b; array[1..3] of var 1..3: a;\n"

func TestConstraintsStayAsWritten(t *testing.T) {
	for text, want := range map[string]string{
		"constraint x = y":                                       "x = y",
		"constraint x <= 3":                                      "x <= 3",
		"constraint y + 2 * (x - 1) = z - x":                     "y + 3*x = z + 2",
		"constraint x - x = 0 /\\ 1 < 2":                         "",
		"constraint forall(i in 1..3)(i > 5)":                    "false; false; false",
		"constraint z = x * y":                                   "z = x * y",
		"constraint x div y = 2":                                 "2 = x div y",
		"constraint z = a[x]":                                    "a[x] = z",
		"constraint z = [|1,2|3,4|][2, x]":                       "[3, 4][x] = z",
		"constraint b <-> x < y":                                 "b <-> (x < y)",
		"constraint not (x < y \\/ x = 4)":                       "y <= x; x != 4",
		"constraint not (x in {1, 3})":                           "x in {0,2,4..5}",
		"constraint b \\/ x = 1 \\/ not b":                       `$7 <-> (x = 1); b \/ $7 \/ not b`,
		"constraint forall(i in 1..3)(i > 1 -> a[i - 1] < a[i])": "a[1] < a[2]; a[2] < a[3]",
		"constraint alldifferent([x, y, 2])":                     "alldifferent([x, y, 2])",
		"constraint x < t; var int: t = y + 1; constraint t < z": "x < t; t = y + 1; t < z",
		"var int: t = x * y; var bool: c = (t > 3)":              "t = x * y; c <-> (t >= 4)",
		"array[1..3] of var 0..5: c = [x, z, y + 1]":             "z in 0..5; c[3] = y + 1",
		"solve maximize x":                                       "",
		"solve minimize x + y":                                   "$7 = x + y",
	} {
		m := read(t, xyz+text)
		if got := strings.Join(describeAll(m), "; "); got != want || len(m.Warnings()) > 0 {
			t.Errorf("%s\n got %s %v\nwant %s", text, got, m.Warnings(), want)
		}
	}
}

func TestTermsKeepTheirOrderAndSide(t *testing.T) {
	got := read(t, xyz+"constraint z + x = 4 + 10 * y").Constraint(0)
	want := model.Constraint{Kind: model.LinearEq, Vars: []model.Var{2, 0, 1}, Ints: []int64{1, 1, -10}, Const: 4}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestStrength(t *testing.T) {
	for text, want := range map[string]model.Strength{
		"x = y":                                   model.DomainStrength,
		"x = y + 1":                               model.DefaultStrength,
		"(x = y + 1) :: domain":                   model.DomainStrength,
		"alldifferent(a)":                         model.DefaultStrength,
		"all_different(a) :: bounds":              model.BoundsStrength,
		"alldifferent(a) :: value_propagation":    model.ValueStrength,
		"forall([alldifferent(a)]) :: domain":     model.DomainStrength,
		"alldifferent(a) :: domain_propagation  ": model.DomainStrength,
	} {
		if got := read(t, xyz+"constraint "+text).Constraint(0).Strength; got != want {
			t.Errorf("%s has strength %d, want %d", text, got, want)
		}
	}
}

func TestDefinedVariablesGetTightBounds(t *testing.T) {
	for expression, want := range map[string]string{
		"x - 2 * y": "-10..5", "(x - 2) * (y - 4)": "-12..8", "z div (x - 2)": "-30..30", "z div (x + 2)": "0..15",
		"-z mod x": "-4..0", "abs(x - 4)": "0..4", "min(z, a[1])": "0..3", "[9, 4, 6, 100][a[1]]": "4..9", "7": "7",
		"u + 1": "-infinity..infinity", "u * u": "0..infinity", "u mod 3": "-2..2", "abs(u) div -2": "-infinity..0",
	} {
		m := read(t, xyz+"var int: u; var int: t = "+expression)
		if v, _ := m.FindVar("t"); m.Domain(v).String() != want {
			t.Errorf("%s ranges over %s, want %s", expression, m.Domain(v), want)
		}
	}
}

// meanings holds models over one output array v, with all their solutions.
var meanings = map[string]string{
	"constraint v[1] = -7 div 2 + 7 mod -4 - -7 mod 4":                                                           "3",
	"constraint v[1] = true + (2 > 1) + bool2int(false)":                                                         "2",
	`constraint v[1] = (false -> false -> false) + 2 * (true \/ true xor true)`:                                  "0",
	"constraint v[1] = n; int: n = m + 1; int: m; m == 2":                                                        "3",
	"int: i = 2; constraint v[1] = sum(i, j in 1..i)(1)":                                                         "4",
	"constraint v[1] = sum(i in 1..3, j in i..3 where i + j = 4)(j)":                                             "5",
	"constraint v[1] in {i * i | i in -2..2}":                                                                    "0|1|4",
	"array[int] of set of 1..5: s = [{}, 2..3]; constraint exists(e in s)(v[1] in e)":                            "2|3",
	"array[1..3] of int: p = 3..5; constraint v[1] = (p ++ [1])[4] + length(p)":                                  "4",
	"array[int, int] of int: p = array2d(0..1, 3..3, [1, 2]); constraint v[1] in index_set_2of2(p)":              "3",
	"constraint v[1] = array3d(1..2, 0..1, 1..1, [1, 2, 3, 4])[2, v[1] - 3, 1]":                                  "3|4",
	"constraint v[1] = card({1, 1, 3}) + max(1..2) - min({5, -1})":                                               "5",
	"constraint if false then v[1] = 1 elseif true then v[1] = 2 else false endif /\\ if false then false endif": "2",
	"constraint forall(w in v)(w > 4)":                                                                           "5",
	"var 2..3: d = v[1] + 2":                                                                                     "0|1",
	"var int: d = 6 div v[1]; constraint d > 2":                                                                  "1|2",
	"var 2..3: d = (v[1] > 2)":                                                                                   "",
	"array[1..2] of var {1, 4}: d = [v[1], 4]":                                                                   "1|4",
	"array[1..1] of var 1..2: d = [3]":                                                                           "",
	"var int: d = sum(i in 1..2)(v[i])":                                                                          "",
	"var 1..0: d":                                                                                                "",
	"array[3..2] of var 1..0: d; constraint v[1] = sum(d)":                                                       "0",
	"bool: p = 1 div 0 = 1; constraint v[1] = p":                                                                 "0",
	`include "globals.mzn"; constraint v[1] in {i | i in 1..3 where alldifferent([i, 2])}`:                       "1|3",
	"enum E; E = {A, B, C}; array[E] of int: p = [5, 0, 2]; constraint exists(e in B..C)(v[1] = p[e])":           "0|2",
	"/* ; */ constraint v[1] == 1 % ; \n":                                                                        "1",
}

const oneOutput = "array[1..1] of var 0..5: v :: add_to_output;\n"

func TestMeanings(t *testing.T) {
	for text, want := range meanings {
		if got := strings.Join(solutions(read(t, oneOutput+text), everyConstraint), "|"); got != want {
			t.Errorf("%s has the solutions %q, want %q", text, got, want)
		}
	}
}

func TestMiniZincHasTheSameMeanings(t *testing.T) {
	needMiniZinc(t)
	for text, want := range meanings {
		found, err := solveWithMiniZinc(t, `output ["\(v)\n"];`+strings.Replace(oneOutput, ":: add_to_output", "", 1)+text)
		if got := strings.Join(found, "|"); err != nil || got != want {
			t.Errorf("%s has the solutions %q (%v), want %q", text, got, err, want)
		}
	}
}

func TestSourcesAndOrigins(t *testing.T) {
	m := read(t, `enum Day = {Mon, Tue}; array[Day, 1..1] of var Day: x;
constraint :: "é \"first\"" forall(d in Day, j in 1..1)(
  x[d, j] != d /\ sum(k in 1..2)(x[d, j] = k) > 0);
var int: t = x[Mon, 1] + 1; constraint (t > 1) :: "last";`)
	var sources, origins []string
	for id := range model.SourceID(m.NumSources()) {
		sources = append(sources, fmt.Sprint(m.Source(id)))
	}
	for id := range model.ConstraintID(m.NumConstraints()) {
		o := m.Origin(id)
		origins = append(origins, fmt.Sprintf("%d %d:%d %s", o.Source, o.Position.Line, o.Position.Column, o.Indices))
	}
	if want := []string{`{é "first" {m.mzn 2 1 3 50}}`, "{ {m.mzn 4 1 4 26}}", "{last {m.mzn 4 29 4 56}}"}; !slices.Equal(sources, want) {
		t.Errorf("sources %q, want %q", sources, want)
	}
	want := []string{"0 3:3 d=Mon, j=1", "0 3:19 d=Mon, j=1", "0 3:3 d=Tue, j=1", "0 3:19 d=Tue, j=1", "1 4:14 ", "2 4:40 "}
	if origins = slices.Compact(origins); !slices.Equal(origins, want) {
		t.Errorf("origins %q, want %q", origins, want)
	}
	if got := m.Describe(0); got != "x[Mon,1] != Mon" || m.Name() != "m" || len(m.Lines("m.mzn")) != 4 {
		t.Errorf("the model %q with %d lines begins with %s", m.Name(), len(m.Lines("m.mzn")), got)
	}
}

func TestOutputVariables(t *testing.T) {
	for text, want := range map[string]string{
		`var 0..1: x; var int: y = x; var bool: z; output ["\(y) \("a;\(x)")", show(let {int: k = 1;} in 1.5e3 ^ k)]`: "x z",
		"var 0..1: x; var int: y; y = x":                                    "x y",
		"var 0..1: x; var int: y :: add_to_output = x":                      "y",
		"var 0..1: x :: no_output; var int: y :: output = x; var 0..1: z ;": "y z",
	} {
		var names []string
		for _, d := range read(t, text).Declarations() {
			if d.Output {
				names = append(names, d.Name)
			}
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("%s prints %q, want %q", text, got, want)
		}
	}
}

func TestPlan(t *testing.T) {
	m := read(t, xyz+`solve :: seq_search([int_search([a[i], x], smallest, indomain_split) | i in 2..3])
		:: restart_luby(0) :: bool_search([b], impact, indomain_max, complete) maximize z`)
	want := model.Plan{Goal: model.Maximize, Objective: 2, Phases: []model.Phase{
		{Vars: []model.Var{5, 0}, Variable: model.Smallest, Value: model.IndomainSplit},
		{Vars: []model.Var{6, 0}, Variable: model.Smallest, Value: model.IndomainSplit},
		{Vars: []model.Var{3}, Variable: model.InputOrder, Value: model.IndomainMax},
	}}
	if !reflect.DeepEqual(m.Plan(), want) || m.NumSources() != 0 {
		t.Errorf("got %+v with %d sources, want %+v with none", m.Plan(), m.NumSources(), want)
	}
	if w := m.Warnings(); len(w) != 2 || !strings.Contains(w[0].Message, "restart_luby") || !strings.Contains(w[1].Message, "impact") {
		t.Errorf("warnings: %v", w)
	}
}

func TestAnIndexOutOfRangeIsWarnedAboutOnce(t *testing.T) {
	w := read(t, xyz+"constraint forall(i in 1..5)(a[i] > 0)").Warnings()
	if len(w) != 1 || !strings.HasPrefix(w[0].Error(), "m.mzn:2:30: the index 4 is outside 1..3, so") {
		t.Errorf("warnings: %v", w)
	}
}

func TestDataComesBeforeDefaults(t *testing.T) {
	in := input("int: n; int: k; int: top = 9; var n..k + top: x")
	in.Data = []File{{Name: "-D", Text: "n=2"}}
	in.Defaults = []File{{Name: "m.dzn", Text: "n = 1; k = 3; top = 0; x = 5; gone = 1;"}}
	if m, err := Read(t.Context(), in); err != nil || m.Domain(0).String() != "2..12" || m.NumConstraints() != 0 {
		t.Errorf("the defaults did not fill only the gap: %v", err)
	}
}

func TestSamplesNeedNothingInstalled(t *testing.T) {
	for _, sample := range samples.All() {
		in := input(sample.Model)
		in.Defaults = []File{{Name: "m.dzn", Text: sample.Defaults}}
		if m, err := Read(t.Context(), in); err != nil || len(m.Warnings()) > 0 || m.NumConstraints() == 0 {
			t.Errorf("%s is not read cleanly: %v", sample.Name, err)
		}
	}
}

func TestUnfoldingAllocatesNothingPerConstraint(t *testing.T) {
	const length = 50000
	sample, _ := samples.Find("nplus1")
	allocations := testing.AllocsPerRun(1, func() { read(t, fmt.Sprint(sample.Model, "l = ", length)) })
	if allocations > length/50 {
		t.Errorf("%v allocations for %d constraints", allocations, length)
	}
}

func TestAddConstraint(t *testing.T) {
	m := read(t, "enum Day = {Mon, Tue}; enum Who = {Al, Bo}; array[Who] of var Day: start; var bool: b; constraint b")
	for text, want := range map[string]string{
		"start[Bo] != Mon":                      "1 2 1|2 2 1",
		"constraint sum(start) + b <= 3;":       "1 1 1",
		"alldifferent(start) /\\ start[1] = 2":  "2 1 1",
		"start[start[1]] = 1 \\/ 1 div 0 = b":   "1 1 1|1 2 1|2 1 1",
		"forall(i in index_set(start))(not b) ": "",
	} {
		extended, err := AddConstraint(m, text)
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(solutions(extended, everyConstraint), "|"); got != want {
			t.Errorf("%s leaves %q, want %q", text, got, want)
		}
		last := extended.SourceOf(model.ConstraintID(extended.NumConstraints() - 1))
		if last != 1 || extended.NumSources() != 2 || extended.SourceName(last) != "posted: "+text {
			t.Errorf("%s belongs to source %d, %q", text, last, extended.SourceName(last))
		}
	}
	for text, want := range map[string]string{
		"stark[1] = 1": `did you mean "start"`, "start[1]": "expected a condition", "b; b": "expected the end", "": "expected an expression",
	} {
		if _, err := AddConstraint(m, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
	if m.NumConstraints() != 1 || m.NumSources() != 1 {
		t.Error("the original model changed")
	}
}
