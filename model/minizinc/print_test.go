package minizinc_test

import (
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"fdtui/model"
	"fdtui/model/minizinc"
)

// logged collects the lines of a request's log.
type logged struct {
	mutex sync.Mutex
	lines []string
}

func (l *logged) add(line string) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.lines = append(l.lines, line)
}

func (l *logged) String() string { return strings.Join(l.lines, "\n") }

// printed gives each value in turn to every variable that is not fixed.
func printed(t *testing.T, p *minizinc.Problem, values ...int64) string {
	t.Helper()
	var text strings.Builder
	printer, err := p.Print(t.Context(), &text)
	if err != nil {
		t.Fatal(err)
	}
	for _, value := range values {
		if err := printer.Solution(clamped(p.Model, value)); err != nil {
			t.Fatal(err)
		}
	}
	if err := printer.Close(); err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(text.String(), "----------\n", "--\n")
}

func clamped(m *model.Model, value int64) func(model.Var) int64 {
	return func(v model.Var) int64 { return min(max(value, m.Bounds(v).Min), m.Bounds(v).Max) }
}

func TestOutputModesAreTheSameForBothReaders(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	paths := saveModel(t, `enum Day = {Mon, Tue}; array[Day, 0..1] of var Day: g; var bool: b; var 1..5: a;
var int: twice = 2 * a; solve :: int_search(array1d(g), smallest, indomain) maximize a;
output ["twice \(twice) on \(g)"];`)
	for mode, want := range map[minizinc.OutputMode]string{
		minizinc.Item: "twice 4 on [Tue, Tue, Tue, Tue]\n--\n",
		minizinc.JSON: `{
  "g" : [[{"e":"Tue"}, {"e":"Tue"}], [{"e":"Tue"}, {"e":"Tue"}]],
  "b" : true,
  "a" : 2,
  "_objective" : 2
}
--
`,
	} {
		for _, reader := range []minizinc.Reader{minizinc.Builtin, minizinc.MiniZinc} {
			p := load(t, minizinc.Request{Paths: paths, Reader: reader, Output: mode, OutputObjective: true})
			if got := printed(t, p, 2); got != want {
				t.Errorf("%s by %s is\n%swant\n%s", mode, reader, got, want)
			}
		}
	}
}

func TestOutputTextIsTheOutputItem(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	paths := saveModel(t, `var 1..5: a; var 1..5: hidden :: no_output; constraint a <= hidden;
output ["\(a + hidden)!"];`)
	for _, reader := range []minizinc.Reader{minizinc.Auto, minizinc.MiniZinc} {
		p := load(t, minizinc.Request{Paths: paths, Reader: reader, KeepSource: true})
		if got, err := p.OutputText(t.Context(), clamped(p.Model, 3)); got != "6!\n" || !p.HasOutputText() {
			t.Errorf("%s gives %q, %v", reader, got, err)
		}
	}
	if load(t, minizinc.Request{Paths: paths, Reader: minizinc.Builtin}).HasOutputText() {
		t.Error("the built-in reader alone would start minizinc")
	}
	p := load(t, minizinc.Request{Paths: paths, Reader: minizinc.MiniZinc, Output: minizinc.DZN})
	isLeaked := func(d model.Declaration) bool { return d.Name == "hidden" && d.Output }
	if slices.ContainsFunc(p.Model.Declarations(), isLeaked) {
		t.Error("a variable that only the output item shows tells solutions in dzn apart")
	}
}

func TestNoAnswerIsLostToTheOutputItem(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	paths := saveModel(t, `var 1..3: x; output [assert(fix(x) != 2, "not two", "x is \(x)")];`)
	var log logged
	p := load(t, minizinc.Request{Paths: paths, Output: minizinc.Item, Log: log.add})
	if got := printed(t, p, 1, 2, 3); got != "x is 1\n--\nx = 2;\n--\nx = 3;\n--\n" {
		t.Errorf("got\n%s", got)
	}
	if len(log.lines) != 1 || !strings.Contains(log.String(), "not two") {
		t.Errorf("the log has %q", log.lines)
	}
	log.lines = nil
	p = load(t, minizinc.Request{Paths: paths, Reader: minizinc.MiniZinc, Output: minizinc.DZN, Log: log.add})
	if got := printed(t, p, 2, 2); got != "x = 2;\n--\n" || len(log.lines) > 0 {
		t.Errorf("in dzn it is\n%s%s", got, &log)
	}
}

func TestRawValuesHaveTheAuthorsNames(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	paths := saveModel(t, `array[0..0, -1..0] of var 1..3: g; output [assert(fix(g[0, 0]) = 1, "not one", show(g))];`)
	p := load(t, minizinc.Request{Paths: paths, Reader: minizinc.MiniZinc, Output: minizinc.Item})
	if got := printed(t, p, 2); got != "g = array2d(0..0, -1..0, [2, 2]);\n--\n" {
		t.Errorf("got\n%s", got)
	}
}

func TestAnEmptySetOfAnEnumIsPrinted(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	p := load(t, handedOver(saveModel(t, "enum Day = {Mon, Tue}; set of Day: none :: output = Mon..<Mon;"), false))
	if got := printed(t, p, 0); got != "none = {};\n--\n" {
		t.Errorf("got\n%s", got)
	}
}

func TestARefusedOutputItemIsLeftOut(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	p := load(t, handedOver(saveModel(t, "var 1..3: x;\noutput [show(y)];"), true))
	warnings := p.Model.Warnings()
	if len(warnings) != 1 || warnings[0].Position.Line != 2 || printed(t, p, 1) != "x = 1;\n--\n" {
		t.Errorf("the warnings are %v", warnings)
	}
	// Without its semicolon, the item would take a constraint with it.
	wantFault(t, handedOver(saveModel(t, `var 1..3: x; output ["a"] constraint x > 1;`), false), "syntax error")
}

func TestWithoutMiniZincValuesStandForTheOutputItem(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	var log logged
	paths := saveModel(t, `var 1..3: x; output ["a"];`)
	p := load(t, minizinc.Request{Paths: paths, Output: minizinc.Item, Log: log.add})
	got := printed(t, p, 2)
	if got != "x = 2;\n--\n" || !strings.Contains(log.String(), "install") || p.HasOutputText() {
		t.Errorf("got\n%s%s", got, &log)
	}
}

func TestTracesAreLoggedOnce(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	paths := saveModel(t, `include "globals.mzn"; array[1..3] of var 1..3: x;
constraint forall(i in 1..2)(trace("pair \(i)\n", x[i] < x[i + 1]));
constraint trace_stdout("to ", true) /\ trace_stdout("stdout", true) /\ subcircuit(x);`)
	for _, keepSource := range []bool{false, true} {
		var log logged
		request := handedOver(paths, keepSource)
		request.Log = log.add
		load(t, request)
		slices.Sort(log.lines)
		if want := []string{"pair 1", "pair 2", "to stdout"}; !slices.Equal(log.lines, want) {
			t.Errorf("with KeepSource %t the log has %q", keepSource, log.lines)
		}
	}
}

func TestACheckerJudgesEachSolution(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	at := save(t, map[string]string{
		"m.mzn": `int: n; int: unused; enum Day = {Mon, Tue}; array[Day, 0..1] of var 1..n: x; var Day: d;
solve maximize x[Mon, 0];`,
		"m.dzn": "n = 3; unused = 0;",
		"m.mzc.mzn": `int: n; array[1..2, 0..1] of int: x; int: d; int: _objective;
output [if x[2, 0] < n then "CORRECT \(d) \(_objective)" else trace_stdout("too high\n", "INCORRECT") endif];`,
	})
	compile := exec.Command("minizinc", "--compile-solution-checker", at("m.mzc.mzn")[0])
	checkers := at("m.mzc.mzn")
	if compile.Run() == nil {
		checkers = at("m.mzc.mzn", "m.mzc")
	}
	for _, checker := range checkers {
		p := load(t, minizinc.Request{Paths: append(at("m.mzn", "m.dzn"), checker)})
		var comments []string
		for line := range strings.Lines(printed(t, p, 2, 3)) {
			if comment, found := strings.CutPrefix(line, "% "); found {
				comments = append(comments, strings.TrimSpace(comment))
			}
		}
		const want = "[Solution checker report: CORRECT 2 2 Solution checker report: too high INCORRECT]"
		if fmt.Sprint(comments) != want {
			t.Errorf("%s says %q", checker, comments)
		}
	}
}

func TestWhatMiniZincCannotReadBackIsStillPrinted(t *testing.T) {
	needRelease(t, 10)
	t.Parallel()
	for text, want := range map[string]string{
		`array[1..2] of array[1..2] of var 1..3: x; constraint trace("compiled\n", true);`: "" +
			"x = [[1, 1], [1, 1]];\n--\nx = [[3, 3], [3, 3]];\n--\n",
		`var 1..3: x; ann: a ::output = promise_total; constraint trace("compiled\n", true);`: "" +
			"x = 1;\na = promise_total;\n--\nx = 3;\na = promise_total;\n--\n",
	} {
		for _, keepSource := range []bool{false, true} {
			request, log := handedOver(saveModel(t, text), keepSource), &logged{}
			request.Log = log.add
			if got := printed(t, load(t, request), 1, 3); got != want || log.String() != "compiled" {
				t.Errorf("with KeepSource %t it prints %q, and logs %q", keepSource, got, log)
			}
		}
	}
}

func TestDeclarationsAreEvaluatedInTheAuthorsOrder(t *testing.T) {
	needRelease(t, 8)
	t.Parallel()
	paths := saveModel(t, `int: n = trace("first\n", 1); var opt 1..3: o; var opt int: p = trace("second\n", o);`)
	for _, keepSource := range []bool{false, true} {
		request, log := handedOver(paths, keepSource), &logged{}
		request.Log = log.add
		if load(t, request); log.String() != "first\nsecond" {
			t.Errorf("with KeepSource %t it logs %q", keepSource, log)
		}
	}
}

func TestAVariableOfALetIsPrintedUnderOneNameOnBothRoutes(t *testing.T) {
	needRelease(t, 10)
	t.Parallel()
	paths := saveModel(t, `predicate above(var int: x) = let { var 1..9: y ::output } in x < y;
var 1..9: a; constraint a > 1 /\ forall(i in 1..2)(above(a + i));`)
	plain := printed(t, load(t, handedOver(paths, false)), 9)
	if kept := printed(t, load(t, handedOver(paths, true)), 9); !strings.Contains(plain, "|above@2.") || locals(kept) != locals(plain) {
		t.Errorf("it prints %q with the source, and %q without", kept, plain)
	}
}

func locals(text string) string {
	return fmt.Sprint(regexp.MustCompile(`'.*'`).FindAllString(text, -1))
}
