package ask_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"fdtui/engine"
	"fdtui/engine/ask"
	"fdtui/model/minizinc"
)

// randomOptions writes a configurator with some hundreds of solutions, each variable on a line of its own when printed.
func randomOptions(r *rand.Rand) string {
	text := `var opt bool: a; var opt bool: b; array[1..2] of var opt bool: c;
var opt 1..2: i; var opt -1..1: j; var set of 1..3: s; var 0..2: k;
constraint card(s) = k;
`
	atoms := []string{
		"occurs(a)", "absent(b)", "absent(i)", "occurs(c[1])", "j = 0", "i = 2", "1 in s", "3 in s", "k = 1", "j ~= i",
		`occurs(c[2]) /\ deopt(c[2])`, `occurs(a) /\ not deopt(a)`, `occurs(b) /\ deopt(b)`,
	}
	for range 7 {
		picks := r.Perm(len(atoms))
		text += fmt.Sprintf("constraint (%s) %s (%s);\n", atoms[picks[0]], []string{`\/`, "->"}[r.IntN(2)], atoms[picks[1]])
	}
	return text + "solve satisfy;\n"
}

// printed lists the distinct solutions as MiniZinc prints them, each as its values by name.
func printed(t *testing.T, problem *minizinc.Problem) (solutions []map[string]string, listed int) {
	t.Helper()
	var text strings.Builder
	printer, err := problem.Print(t.Context(), &text)
	if err != nil {
		t.Fatal(err)
	}
	search, err := ask.About(problem).Solve(ask.SolveOptions{})
	for found := err == nil; found && err == nil; {
		if found, err = search.Next(t.Context()); found {
			listed++
			err = printer.Solution(search.Solver().Value)
		}
	}
	if closing := printer.Close(); err != nil || closing != nil {
		t.Fatal(err, closing)
	}
	isListed := map[string]bool{"": true}
	for solution := range strings.SplitSeq(text.String(), "----------\n") {
		if isListed[solution] {
			continue
		}
		isListed[solution] = true
		values := map[string]string{}
		for line := range strings.Lines(solution) {
			name, value, _ := strings.Cut(strings.TrimSuffix(line, ";\n"), " = ")
			values[name] = value
		}
		solutions = append(solutions, values)
	}
	return solutions, listed
}

func distinct(solutions []map[string]string, names ...string) int64 {
	seen := map[string]bool{}
	for _, solution := range solutions {
		var key string
		for _, name := range names {
			key += solution[name] + ";"
		}
		seen[key] = true
	}
	return int64(len(seen))
}

func count(t *testing.T, problem *minizinc.Problem, options engine.CountOptions, over ...string) ask.Count {
	t.Helper()
	counter, err := ask.About(problem).Counter(t.Context())
	if err == nil && over != nil {
		counter, err = counter.Over(over...)
	}
	if err != nil {
		t.Fatal(err)
	}
	counted, err := counter.Count(t.Context(), options)
	if err != nil || !counted.Exact || !counted.IsConfirmed {
		t.Fatalf("%v, %+v", err, counted)
	}
	return counted
}

func TestCountsWithOptionsAndSetsAgreeWithWhatIsPrinted(t *testing.T) {
	t.Parallel()
	for seed := range uint64(2) {
		r := rand.New(rand.NewPCG(seed, 2))
		text := randomOptions(r)
		guarded := load(t, text)
		plain, err := minizinc.Load(t.Context(), minizinc.Request{Paths: guarded.Files[:1]})
		if err != nil {
			t.Fatal(err)
		}
		solutions, listed := printed(t, plain)
		expect := func(what string, got, want int64) {
			if got != want {
				t.Errorf("seed %d: %s is %d, not %d, in\n%s", seed, what, got, want, text)
			}
		}
		expect("the number listed", int64(listed), int64(len(solutions)))
		expect("the plain count", count(t, plain, engine.CountOptions{}).Solutions.Int64(), int64(len(solutions)))
		expect("the count by parts", count(t, guarded, engine.CountOptions{Parts: true}).Solutions.Int64(), int64(len(solutions)))
		for _, over := range [][]string{{"a", "s"}, {"c", "j"}, {"b", "i", "k"}} {
			expect(fmt.Sprint("the count over ", over), count(t, plain, engine.CountOptions{}, over...).Solutions.Int64(), distinct(solutions, over...))
		}
		for _, name := range []string{"a", "i", "j"} {
			v, _ := plain.Model.FindVar(name)
			counted, got, want := count(t, plain, engine.CountOptions{By: &v}), map[string]int64{}, map[string]int64{}
			for _, each := range counted.By {
				got[plain.Model.ValueName(v, each.Value)] = each.Solutions.Int64()
			}
			if counted.Absent != nil {
				got["<>"] = counted.Absent.Int64()
			}
			for _, solution := range solutions {
				want[solution[name]]++
			}
			if fmt.Sprint(got) != fmt.Sprint(want) {
				t.Errorf("seed %d: the count by %s is %v, not %v, in\n%s", seed, name, got, want, text)
			}
		}
		t.Log(len(solutions), "solutions")
	}
}
