package samples_test

import (
	"testing"

	"fdtui/engine"
	"fdtui/model/minizinc"
	"fdtui/samples"
)

// countUpTo counts the solutions of a sample, but no further than most.
func countUpTo(t *testing.T, most int, name string) int {
	t.Helper()
	problem, err := minizinc.Load(t.Context(), minizinc.Request{Paths: []string{name}, Reader: minizinc.Builtin})
	if err != nil {
		t.Fatal(err)
	}
	solver, err := engine.New(problem.Model, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	search := solver.Search(engine.SearchOptions{})
	for count := range most {
		if found, err := search.Next(t.Context()); err != nil {
			t.Fatal(err)
		} else if !found {
			return count
		}
	}
	return most
}

func TestSamplesHaveTheSolutionsTheyPromise(t *testing.T) {
	exactly := map[string]int{"sendmoney": 1, "sudoku": 1, "queens": 4, "roster": 0}
	for _, sample := range samples.All() {
		want, isExact := exactly[sample.Name]
		if got := countUpTo(t, 5, sample.Name); isExact && got != want || !isExact && got == 0 {
			t.Errorf("%s has %d solutions", sample.Name, got)
		}
	}
}
