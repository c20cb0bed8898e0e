package phrase

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/minizinc"
)

var seed = flag.Uint64("seed", 1, "of the random rules")

func load(t *testing.T, reader minizinc.Reader, text string) *model.Model {
	t.Helper()
	if _, err := exec.LookPath("minizinc"); err != nil && reader == minizinc.MiniZinc {
		t.Skip("needs minizinc")
	}
	path := filepath.Join(t.TempDir(), "m.mzn")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	request := minizinc.Request{Paths: []string{path}, Reader: reader, KeepSource: true, KeepGivens: true}
	problem, err := minizinc.Load(t.Context(), request)
	if err != nil {
		t.Fatalf("%v\nin\n%s", err, text)
	}
	return problem.Model
}

const seededDeclarations = `
int: two = 2; array[1..3] of int: w = [2, 0, 3]; array[1..3] of int: u = [1, 3, 1];
var 0..3: x; var -1..2: y; var 1..3: k; var 1..3: j; array[1..3] of var 0..1: a; var bool: p; var bool: q;
var int: total = x + 2*y + k; var int: later = x + 2;
`

type ruleMaker struct{ *rand.Rand }

func (r ruleMaker) oneOf(choices ...string) string { return choices[r.IntN(len(choices))] }

// fill replaces each N of a pattern by a number, and each C by a condition.
func (r ruleMaker) fill(pattern string, depth int) string {
	return regexp.MustCompile(`[NC]`).ReplaceAllStringFunc(pattern, func(hole string) string {
		if hole == "N" {
			return r.number(depth - 1)
		}
		return r.condition(depth - 1)
	})
}

func (r ruleMaker) number(depth int) string {
	if depth <= 0 {
		return r.oneOf("x", "y", "k", "a[2]", "a[k]", "w[k]", "u[j]", "total", "later", "two", "0", "1")
	}
	return r.fill(r.oneOf("N", "N", "(N + N)", "(N - N)", "(2 * N)", "(N * N)", "abs(N)", "max(N, N)", "(N div k)", "(-N)",
		"bool2int(C)", "a[x]", "w[4 - k]"), depth)
}

func (r ruleMaker) condition(depth int) string {
	if depth <= 0 {
		return r.oneOf("p", "q", "(x > 1)", "(y != 0)", "(a[k] = 0)", "(x in {0, 2})", "(k = two)", "(two < 1)")
	}
	return r.fill(r.oneOf("(N = N)", "(N = 0)", "(N != N)", "(N < N)", "(N >= N)", "(N > two)", "(N <= 1)", "(not C)", "(not C)",
		`(C /\ C)`, `(C \/ C)`, `(not (C \/ C))`, "(C -> C)", "(C <- C)", "(C <-> C)", "(C xor C)"), depth)
}

var exclusion = regexp.MustCompile(`not in (\{[^}]*\}|-?\d+\.\.-?\d+)`)

// asMiniZinc writes "not in" as the complement.
func asMiniZinc(formula string) string {
	return exclusion.ReplaceAllString(formula, "in {i | i in -99..99 where not (i in $1)}")
}

func differ(t *testing.T, rule string, pieces []string) bool {
	t.Helper()
	both := fmt.Sprintf(`constraint (%s) xor ((%s));`, rule, strings.Join(append(pieces, "true"), `) /\ (`))
	solver, err := engine.New(load(t, minizinc.Builtin, seededDeclarations+both), engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	found, err := solver.Search(engine.SearchOptions{}).Next(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return found
}

// wordsOn returns what is quoted of a source constraint, and the formulas of what it demands.
func wordsOn(b Book, source model.SourceID) (quotations, formulas []string) {
	m := b.Model
	for id := range model.ConstraintID(m.NumConstraints()) {
		if m.SourceOf(id) != source || m.Constraint(id).Defines {
			continue
		}
		quotation, _, _ := strings.Cut(b.MemberOf(m.InstanceOf(id)).Text, ", in ")
		quotations = append(quotations, quotation)
		// A function that can fail demands that it does not.
		if value, isValue := strings.CutPrefix(b.Formula(id), "the value of "); isValue {
			formulas = append(formulas, "("+value+") < 999")
		} else {
			formulas = append(formulas, asMiniZinc(b.Formula(id)))
		}
	}
	return quotations, formulas
}

func TestAQuotationNeverChangesARulesMeaning(t *testing.T) {
	const count = 150
	maker := ruleMaker{rand.New(rand.NewPCG(*seed, 2))}
	rules := []string{"a[k] = 0", `not (p \/ x = 1)`, "x > 1 -> two < 1", "w[k] + u[j] = 3", `not (q -> a[x] = 0)`}
	for len(rules) < count {
		rules = append(rules, maker.condition(1+len(rules)%3))
	}
	text := seededDeclarations
	for i, rule := range rules {
		text += fmt.Sprintf("constraint :: \"%d\" %s;\n", i, rule)
	}
	for _, reader := range []minizinc.Reader{minizinc.Builtin, minizinc.MiniZinc} {
		t.Run(string(reader), func(t *testing.T) {
			b, written := Book{Model: load(t, reader, text), Short: true, FoldIntroduced: true}, 0
			for source := range model.SourceID(b.Model.NumSources()) {
				var i int
				if _, err := fmt.Sscan(b.Model.Source(source).Name, &i); err != nil {
					continue
				}
				quotations, formulas := wordsOn(b, source)
				if differ(t, rules[i], quotations) {
					t.Errorf("%s\nis quoted as %q", rules[i], quotations)
				}
				if strings.Contains(strings.Join(formulas, ""), "<a ") {
					continue
				}
				if written++; differ(t, rules[i], formulas) {
					t.Errorf("%s\nis written as %q", rules[i], formulas)
				}
			}
			if written < count*3/4 {
				t.Errorf("only %d of %d rules can be written out", written, count)
			}
		})
	}
}

func formulasOf(b Book) string {
	var formulas []string
	for id := range model.ConstraintID(b.Model.NumConstraints()) {
		formulas = append(formulas, b.Constraint(id)+": "+b.Formula(id)+"\n")
	}
	return strings.Join(formulas, "")
}

func TestTheAuthorsNamesStay(t *testing.T) {
	const common = `enum Day = {Mon, Tue}; int: butler = 2; Day: rest = Tue; array[Day] of int: due = [4, 3];
array[1..3] of var 1..9: x; var 1..3: killer; var 2..6: seats; var Day: day;
var int: weight = sum(x); var int: both = 2*weight + seats;
array[1..2] of var int: finish = [x[i] + 3 | i in 1..2];
constraint :: "limit" weight <= 10 /\ both + killer >= 9;
constraint :: "order" finish[1] <= x[2] /\ finish[2] <= 11;
% Seats need room
constraint seats > 4 -> killer = butler;
`
	const lets = `var set of Day: off;
constraint :: "gaps" forall(i in 1..2)(let { var 0..9: gap; var int: s = x[i] + x[3]; array[0..1] of var 0..3: h } in gap * s >= 4 /\ h[0] < h[1]);
predicate far(var int: a, var int: b) = let { var 1..4: slack } in a + slack <= b;
constraint :: "far" far(x[1], x[3]);
constraint :: "free" card(off) <= seats /\ (Mon in off -> day = rest);
predicate neither(var int: a, var int: b) = a < 9 /\ not (a = 8 \/ b = 8) /\ (b = 9 -> butler = 1);
constraint :: "neither" neither(x[1], x[2]);
`
	want := []string{
		"limit: weight <= 10\n", "limit: both + killer >= 9\n", "order: finish[1] <= x[2]\n", "order: finish[2] <= 11\n",
		"both's definition: both = 2*weight + seats\n", "Seats need room: whether seats > 4\n", "Seats need room: seats > 4 -> killer = butler\n",
	}
	check := func(t *testing.T, b Book, want []string) {
		t.Helper()
		all := formulasOf(b)
		for _, line := range want {
			if !strings.Contains(all, line) {
				t.Errorf("%q is not among\n%s", line, all)
			}
		}
		if strings.ContainsAny(all, "$#") {
			t.Errorf("a number of the flattening is among\n%s", all)
		}
		killer, _ := b.Model.FindVar("killer")
		for name, want := range map[string]int64{"butler": 2, "rest": 2, "due[Tue]": 3} {
			if value, found := b.Model.FindValue(killer, name); !found || value != want {
				t.Errorf("%s is %d, %v", name, value, found)
			}
		}
	}
	t.Run("builtin", func(t *testing.T) {
		check(t, Book{Model: load(t, minizinc.Builtin, common), Short: true, FoldIntroduced: true}, want)
	})
	t.Run("minizinc", func(t *testing.T) {
		b := Book{Model: load(t, minizinc.MiniZinc, common+lets), Short: true, FoldIntroduced: true}
		check(t, b, append(want, "gaps[i=2]: gap * s >= 4\n", "gaps[i=1]: h[0] < h[1]\n", "far: x[1] + slack <= x[3]\n",
			"free: card(off) <= seats\n", "free: Mon in off -> day = rest\n"))
		for id := range model.InstanceID(b.Model.NumInstances()) {
			quotation := b.MemberOf(id).Text
			for _, reversed := range []string{"a = 8", "b = 8", "b = 9,"} {
				if strings.HasPrefix(quotation, reversed) {
					t.Errorf("%q says the opposite of the predicate", quotation)
				}
			}
		}
	})
}

func TestAGivenIsNamedOnce(t *testing.T) {
	m := load(t, minizinc.Builtin, "array[1..2] of var 1..3: a; a = [1, 2];")
	if got, want := formulasOf(Book{Model: m, Short: true}), "given a[1]: a[1] = 1\ngiven a[2]: a[2] = 2\n"; got != want {
		t.Errorf("%q, want %q", got, want)
	}
}
