package phrase

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"fdtui/model"
	"fdtui/model/minizinc"
)

func TestLabelsAndGists(t *testing.T) {
	const text = `% All about the model.
constraint x[1] > 0;
array[1..3] of var 0..9: x;
var int: total = sum(x);
% No two neighbours
% are equal.
constraint forall(i in 1..2)(x[i] != x[i + 1]);
% constraint x[2] > 9;
constraint forall (i in 1..2) ( forall(j in i + 1..3)(x[i] <= (x[j] + 4)) );
constraint forall(i in 1..2)(x[i] < 9) \/ x[3] = 0; % None is nine. Or else the last is zero.
solve :: int_search(x, input_order, indomain_min) minimize total + x[1];
`
	path := filepath.Join(t.TempDir(), "m.mzn")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	problem, err := minizinc.Load(t.Context(), minizinc.Request{Paths: []string{path}, Reader: minizinc.Builtin})
	if err != nil {
		t.Fatal(err)
	}
	var gists, labels []string
	for source := range model.SourceID(problem.Model.NumSources()) {
		gists = append(gists, Book{Model: problem.Model}.Gist(source))
		labels = append(labels, Book{Model: problem.Model}.Label(source))
	}
	want := []string{
		"x[1] > 0", "total = sum(x)", "x[i] != x[i + 1]", "x[i] <= (x[j] + 4)",
		`forall(i in 1..2)(x[i] < 9) \/ x[3] = 0`, "minimize total + x[1]",
	}
	if !slices.Equal(gists, want) {
		t.Errorf("%q, want %q", gists, want)
	}
	want = []string{"L2", "total's definition", "No two neighbours are equal", "L9", "None is nine", "objective's definition"}
	if !slices.Equal(labels, want) {
		t.Errorf("%q, want %q", labels, want)
	}
}

func TestManyTurnsOfOneLoopAreASet(t *testing.T) {
	for want, turns := range map[string][]string{
		"for i in {1..3,7}":                   {"i=1", "i=2", "i=3", "i=7"},
		"for i=1; i=2":                        {"i=1", "i=2"},
		"for i=1; i=2; i=3; j=4":              {"i=1", "i=2", "i=3", "j=4"},
		"for v=no.1; v=no.2; v=no.3; v=no.10": {"v=#1", "v=#2", "v=#3", "v=#10"},
	} {
		if got := Instances(turns); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestSharesAndLists(t *testing.T) {
	got := []string{
		Percent(0, 0), Percent(1, 1000), Percent(999, 1000), Percent(5, 5), Rounded(99999), Rounded(30550624),
		ListWithin([]string{"cover", "rest", "budget"}, 15), ListWithin([]string{"cover", "rest"}, 2),
	}
	if want := []string{"0%", "<1%", ">99%", "100%", "99999", "30.6M", "cover, rest +1", "cover +1"}; !slices.Equal(got, want) {
		t.Errorf("%q, want %q", got, want)
	}
}
