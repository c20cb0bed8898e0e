package minizinc_test

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"fdtui/model"
	"fdtui/model/minizinc"
)

func handedOver(paths []string, keepSource bool, defines ...string) minizinc.Request {
	return minizinc.Request{Paths: paths, Defines: defines, Reader: minizinc.MiniZinc, KeepSource: keepSource}
}

// listing gives each constraint as its name and its formula.
func listing(m *model.Model) []string {
	var lines []string
	for id := range model.ConstraintID(m.NumConstraints()) {
		lines = append(lines, m.ConstraintName(id)+": "+m.Describe(id))
	}
	return lines
}

func TestHandOverSpeaksTheAuthorsLanguage(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	m := load(t, handedOver(saveModel(t, `include "globals.mzn";
enum Day; enum Shift = {Off, Early, Late};
array[Day, 0..1] of var Shift: work;
array[1..2] of var 0..5: spare :: no_output;
var set of Day: free; var 0..9: x; var 0..9: y;
constraint :: "rest" forall(d in Day)(
  work[d, 0] != work[d, 1]);
constraint x = y; constraint x < 4;
constraint alldifferent(spare) :: domain /\ Mon in free;
constraint x > 7 \/ y * y = 4;
solve :: restart_luby(0) satisfy;`), true, "Day = {Mon, Tue}")).Model

	lines := listing(m)
	for _, want := range []string{
		"rest, d=Tue: work[Tue,0] != work[Tue,1]", "m.mzn:8 #1: x = y", "m.mzn:8 #2: x <= 3", "alldifferent([spare[1], spare[2]])", ": free[Mon]",
	} {
		if !slices.ContainsFunc(lines, func(line string) bool { return strings.HasSuffix(line, want) }) {
			t.Errorf("%q is missing from:\n%s", want, strings.Join(lines, "\n"))
		}
	}
	if got := domainOf(t, m, "work[Mon,1]") + " " + domainOf(t, m, "x"); got != "Off..Late 0..9" {
		t.Errorf("the domains are %s", got)
	}
	if got := m.Text(m.Source(0).Position); m.NumSources() != 5 || got != `constraint :: "rest" forall(d in Day)( work[d, 0] != work[d, 1])` {
		t.Errorf("there are %d sources, and the first is %s", m.NumSources(), got)
	}
	for id := range model.ConstraintID(m.NumConstraints()) {
		if c := m.Constraint(id); c.Kind == model.AllDifferent && c.Strength != model.DomainStrength {
			t.Errorf("alldifferent has strength %d", c.Strength)
		}
	}
	for v := range model.Var(m.NumVars()) {
		if origin, _ := m.VarOrigin(v); m.IsIntroduced(v) && origin.String() != "m.mzn:10" {
			t.Errorf("%s comes from %q", m.VarName(v), origin)
		}
	}
	if warnings := m.Warnings(); len(warnings) != 1 || warnings[0].Position.Line != 11 {
		t.Errorf("the warnings are %v", warnings)
	}
}

func TestGlobalsStayWhole(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	paths := saveModel(t, `include "globals.mzn";
array[0..3] of var 0..3: next; array[2..5] of var 0..3: f; array[0..3] of var 2..5: g;
array[1..4] of var 1..9: s; array[1..4] of var 0..2: d; array[1..2] of var bool: b; var int: top;
constraint alldifferent(s) :: bounds /\ circuit(next) /\ inverse(f, g);
constraint cumulative(s, d, [1, 1, 1, 2], 3) /\ disjunctive(s, d) /\ disjunctive_strict(array1d(next), d);
constraint table(s, [|1, 3, 5, 7|2, 4, 6, 8|]) /\ table(b, [|true, false|false, true|]);
constraint regular(d, 1, 0..2, array2d(1..1, 0..2, [1, 1, 0]), 1, {1}) /\ maximum(top, s);`)
	want := []string{
		"AllDifferent 2", "Circuit 0", "Cumulative", "Disjunctive 0", "Disjunctive 1", "Inverse [4 2 0]", "Maximum", "Regular", "Table", "Table",
	}
	for _, keepSource := range []bool{false, true} {
		m := load(t, handedOver(paths, keepSource)).Model
		var got []string
		for id := range model.ConstraintID(m.NumConstraints()) {
			c := m.Constraint(id)
			if text, isGlobal := map[model.Kind]string{
				model.AllDifferent: fmt.Sprint("AllDifferent ", c.Strength), model.Circuit: fmt.Sprint("Circuit ", c.Const),
				model.Disjunctive: fmt.Sprint("Disjunctive ", c.Const), model.Inverse: fmt.Sprint("Inverse ", c.Ints),
				model.Cumulative: "Cumulative", model.Maximum: "Maximum", model.Regular: "Regular", model.Table: "Table",
			}[c.Kind]; isGlobal {
				got = append(got, text)
			}
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Errorf("with KeepSource %t the globals are %q, want %q", keepSource, got, want)
		}
	}
}

func TestHandOverReadsIncludesAndDataAsSaved(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	at := save(t, map[string]string{
		"Main.MZN":        "\ufeffinclude \"parts/rules.mzn\"; include \"sizes.mzn\";\rvar low..high:\u00a0x % caf\xe9",
		"parts/rules.mzn": "include \"../sizes.mzn\"; constraint x != gap\r\n",
		"sizes.mzn":       "\xff\xfe" + strings.Join(strings.Split("int: low; int: high; int: gap;", ""), "\x00") + "\x00",
		"low.JSON":        "\ufeff{\"low\": 2}", "high.dzn": "high = 6",
	})
	p := load(t, minizinc.Request{Paths: at("low.JSON", "Main.MZN", "high.dzn"), Defines: []string{"gap=4"}, KeepSource: true})
	if got := fmt.Sprint(domainOf(t, p.Model, "x"), listing(p.Model)); got != "2..6[rules.mzn:1: x != 4]" {
		t.Errorf("got %s", got)
	}
	if want := at("low.JSON", "Main.MZN", "high.dzn", "parts/rules.mzn", "sizes.mzn"); !slices.Equal(p.Files, want) {
		t.Errorf("the files are %q, want %q", p.Files, want)
	}
	if origin := p.Model.Origin(0).Position; origin.Column != 36 {
		t.Errorf("the constraint begins at column %d", origin.Column)
	}
}

func TestSampleDefaultsThroughTheHandOver(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	json := save(t, map[string]string{"l.json": `{"l": 5}`})("l.json")
	builtin := load(t, minizinc.Request{Paths: []string{"star"}, Defines: []string{"l=5"}}).Model
	handed := load(t, minizinc.Request{Paths: append(json, "star"), KeepSource: true}).Model
	if largestArray(builtin) != largestArray(handed) || builtin.NumSources() != handed.NumSources() {
		t.Errorf("the models differ:\n%q\n%q", listing(builtin), listing(handed))
	}
}

func TestHandOverFaults(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	for text, fragments := range map[string][]string{
		"int: n;\nint: m;\nvar n..m: x;":                                        {"m.mzn:1:1: parameters n, m have no value", "-D 'n=...;m=...'"},
		"enum E;\nint: n;\nvar E: x;\nconstraint x != Tea;":                     {"m.mzn:1:1: parameters E, n have no value"},
		"enum E;\nE = {Tea};\nvar E: x;\nconstraint x != Tee;":                  {"m.mzn:4:17: ", "Tee"},
		"var 1..3: x;\nconstraint /* é */ x > y;":                               {"m.mzn:2:24: ", "`y'", "  constraint /* é */ x > y;\n" + strings.Repeat(" ", 25) + "^"},
		"int: n = 3;\nconstraint assert(n > 4, \"too few\");":                   {"m.mzn:2:", "too few"},
		"include \"table.mzn\"; var 1..3: x;\nconstraint table([x], [|1, 2|]);": {"m.mzn:2:12: "},
	} {
		wantFault(t, handedOver(saveModel(t, text), true), fragments...)
	}
	at := save(t, map[string]string{"m.mzn": "int: n;", "n.json": "{\n\"n\": 3,,}", "text.json": `{"n": "3"}`})
	wantFault(t, handedOver(at("m.mzn", "n.json"), false), "n.json:2:8: ")
	wantFault(t, handedOver(at("m.mzn", "text.json"), false), "text.json:", "string")
	wantFault(t, handedOver(at("m.mzn"), false, "n=1; k=2"), "-D:1:6: ", "n=1; k=2")
}

func printLeast(t *testing.T, p *minizinc.Problem, w io.Writer) error {
	t.Helper()
	printer, err := p.Print(t.Context(), w)
	if err != nil {
		t.Fatal(err)
	}
	return errors.Join(printer.Solution(func(v model.Var) int64 { return p.Model.Bounds(v).Min }), printer.Close(), printer.Close())
}

type brokenWriter struct{}

func (brokenWriter) Write([]byte) (int, error) { return 0, io.ErrClosedPipe }

func TestPrintFlatZinc(t *testing.T) {
	p := load(t, minizinc.Request{Paths: save(t, map[string]string{"f.fzn": "var 2..3: x :: output_var; solve satisfy;"})("f.fzn")})
	var text strings.Builder
	if err := printLeast(t, p, &text); err != nil || text.String() != "x = 2;\n----------\n" {
		t.Errorf("got %q, %v", text.String(), err)
	}
}

func TestPrintInTheAuthorsTerms(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	paths := saveModel(t, "enum Day = {Mon, Tue}; var Tue..Tue: day; var set of Day: days; var 3..4: x; var int: twice = 2 * x;")
	for _, keepSource := range []bool{false, true} {
		p := load(t, handedOver(paths, keepSource))
		var text strings.Builder
		if err := printLeast(t, p, &text); err != nil || text.String() != "day = Tue;\ndays = {};\nx = 3;\n----------\n" {
			t.Errorf("got %q, %v", text.String(), err)
		}
		if err := printLeast(t, p, brokenWriter{}); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("a broken writer gives %v", err)
		}
	}
}
