package minizinc_test

import (
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"fdtui/engine"
	"fdtui/model"
)

// minorRelease is the n of the installed MiniZinc 2.n.
var minorRelease = sync.OnceValue(func() int {
	banner, _ := exec.Command("minizinc", "--version").Output()
	found := regexp.MustCompile(`version 2\.(\d+)`).FindSubmatch(banner)
	if found == nil {
		return 1000
	}
	minor, _ := strconv.Atoi(string(found[1]))
	return minor
})

func needRelease(t *testing.T, minor int) {
	t.Helper()
	needMiniZinc(t)
	if minorRelease() < minor {
		t.Skipf("skipped: this needs MiniZinc 2.%d", minor)
	}
}

// Each of these has been answered wrongly by some release, on some route.
func TestBothRoutesGiveTheRightSolutions(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		text    string
		release int
		count   int
		first   string
	}{
		"all globals": {
			`include "globals.mzn"; array[1..3] of var 1..3: x; constraint increasing(x) /\ x[1] > 2;`,
			6, 1, "x = [3, 3, 3];",
		},
		"reified regular": {
			`include "regular.mzn"; array[1..2] of var 0..3: x; var bool: ok;
			constraint ok <-> regular(x, 1, 2, [|1, 0|], 1, {1});`, 6, 16, "x = [0, 0];\nok = false;",
		},
		"absent": {`var 1..3: a; array[1..2] of var opt 1..3: pick = [a, <>];`, 6, 3, "a = 1;"},
		"tuple":  {`tuple(var 1..2, var 1..2): p; constraint p != (1, 2); constraint p.1 = 1;`, 8, 1, "p = (1, 1);"},
		"empty slice": {
			`include "increasing.mzn"; array[1..2] of var 1..2: q; constraint increasing(q[2..1]);`,
			6, 4, "q = [1, 1];",
		},
		"optional zero": {`var opt 0..9: o; constraint occurs(o) /\ o > 2;`, 6, 7, "o = 3;"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			needRelease(t, c.release)
			for _, keepSource := range []bool{false, true} {
				got := solutions(t, load(t, handedOver(saveModel(t, c.text), keepSource)), nil)
				if len(got) != c.count || got[0] != c.first+"\n" {
					t.Errorf("with KeepSource %t the solutions are %q", keepSource, got)
				}
			}
		})
	}
}

func TestAHoleInAWideDomainIsNotListedValueByValue(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	m := load(t, handedOver(saveModel(t, `var -500000000..500000000: id;
predicate used(var int: k) = k != 0; constraint used(id);`), false)).Model
	solver, err := engine.New(m, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	solver.Propagate(t.Context())
	if id, _ := m.FindVar("id"); solver.Domain(id).String() != "{-500000000..-1,1..500000000}" {
		t.Errorf("id is in %s", solver.Domain(id))
	}
}

func TestAnOptionalVariableInALetIsWarnedOfWhereItCanGoWrong(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	paths := saveModel(t, "var 1..3: x;\nconstraint let { var opt 0..9: o } in occurs(o) /\\ o > x;")
	warnings := fmt.Sprint(load(t, handedOver(paths, false)).Model.Warnings())
	if isWarned := strings.Contains(warnings, "m.mzn:2:18: MiniZinc 2."); isWarned != (minorRelease() < 8) {
		t.Errorf("the warnings of 2.%d are %s", minorRelease(), warnings)
	}
}

func wantListed(t *testing.T, m *model.Model, wanted ...string) {
	t.Helper()
	lines := listing(m)
	for _, want := range wanted {
		if !slices.Contains(lines, want) {
			t.Errorf("%q is missing from:\n%s", want, strings.Join(lines, "\n"))
		}
	}
}

func TestLoopsOverEnumsAreNamed(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	m := load(t, handedOver(saveModel(t, `enum Day = {Mon, Tue, Wed}; array[Day] of var 1..9: x; var 1..9: y;
set of Day: Early = Mon..Tue; array[1..1] of set of Day: open = [{Wed}]; any: twice = 2 * y; any: k = 2;
predicate apart(set of Day: days) = forall(d in days)(x[d] != 5);
constraint :: "all" forall(d in Day)(x[d] != y);
constraint :: "sets" forall(d in Early diff {Mon}, e in index_set(x) where e > d)(x[d] < x[e]);
constraint :: "data" forall(i in 1..1, d in open[i])(x[d] != 7);
constraint :: "call" apart({Tue});
constraint :: "numbers" forall(n in 2..card(Early))(y != n);`), true)).Model
	wantListed(t, m, "all, d=Mon: x[Mon] != y", "sets, d=Tue, e=Wed: x[Tue] < x[Wed]", "data, i=1, d=Wed: x[Wed] != 7",
		"call, d=Tue: x[Tue] != 5", "numbers, n=2: y != 2")
	_, hasVariable := m.FindVar("twice")
	if _, hasParameter := m.FindVar("k"); !hasVariable || hasParameter {
		t.Errorf("the declarations are %v", m.Declarations())
	}
}

func TestNamesSurviveAliasesRecordsTuplesAndNestedArrays(t *testing.T) {
	needRelease(t, 10)
	t.Parallel()
	m := load(t, handedOver(saveModel(t, `type Digit = var 0..2; enum Row = {Top, Low}; type Pair = tuple(1..2, bool);
array[Row, 0..1] of Digit: cell; var Pair: p; array[Row] of array[1..2] of var Row: rows;
array[Row] of record(var Row: side, var opt 1..3: room, var set of Row: free): jobs;
constraint :: "alias" cell[Top,0] < cell[Low,1];
constraint :: "record" forall(r in Row)(jobs[r].side != rows[r][2]);
constraint :: "tuple" forall(i in 0..1)((cell[Top,i], p.1) != (2, 2) /\ cell[Low,i] > 0);`), true)).Model
	wantListed(t, m, "alias: cell[Top,0] < cell[Low,1]", "record, r=Low: jobs[Low].side != rows[Low][2]")
	if !slices.ContainsFunc(listing(m), regexp.MustCompile(`^tuple, i=1 #\d: cell\[Low,1\] >= 1$`).MatchString) {
		t.Errorf("the loop over tuples is lost in %q", listing(m))
	}
	for _, text := range []string{
		"cell[Top,0] = 1", "p.2 = true", "rows[Low][1] = Top", "jobs[Top].side = Low", "jobs[Low].free[Top] = false",
		"occurs(jobs[Top].room) = true",
	} {
		if decision, err := engine.ParseDecision(m, text); err != nil || decision.Describe(m) != text {
			t.Errorf("%s is read as %v, %v", text, decision, err)
		}
	}
}
