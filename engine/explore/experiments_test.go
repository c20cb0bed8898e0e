package explore

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fdtui/engine"
	"fdtui/model"
)

func written(t *testing.T, text string) *model.Model {
	t.Helper()
	path := filepath.Join(t.TempDir(), "m.mzn")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return sample(t, path)
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

const ladder = `array[1..3] of var 1..5: x; var 1..3: y;
constraint :: "rising" forall(i in 1..2)(x[i] < x[i + 1]);
constraint y != x[1];
`

func TestAStrategyStandsInForTheAnnotations(t *testing.T) {
	e := explorationOf(t, written(t, ladder+"solve :: int_search(x, input_order, indomain_min) satisfy;"), "fifo")
	for _, c := range [][3]string{
		{"model", "", "x[1] = 1"},
		{"indomain_max", "indomain_max", "x[1] = 3"},
		{"indomain_split y; x", "indomain_split y; x", "y <= 2"},
		{"x[3] indomain_max", "x[3] indomain_max", "x[3] = 5"},
		{"seq_search([int_search([y] ++ x, smallest, indomain_max, complete)])", "y x smallest indomain_max", "y = 3"},
	} {
		check(t, e.SetStrategy(t.Context(), c[0]))
		if e.Node() != e.Root() || len(e.Root().Children()) != 0 || e.Strategy() != c[1] {
			t.Errorf("%s: the strategy is %q, at depth %d", c[0], e.Strategy(), e.Node().Depth())
		}
		found, err := e.NextSolution(t.Context())
		if first := e.Decisions()[0].Describe(e.Model()); err != nil || !found.Solution || first != c[2] {
			t.Errorf("%s: %v; it began with %s, want %s", c[0], err, first, c[2])
		}
	}
	for text, want := range map[string]string{"z": `"z" is no`, "smallest largest": "second choice", ";": "name an array"} {
		if err := e.SetStrategy(t.Context(), text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q in it", text, err, want)
		}
	}
	for range 2 {
		_, err := e.Undo(t.Context())
		check(t, err)
	}
	if e.Strategy() != "x[3] indomain_max" || e.Solver().State() != engine.Solved {
		t.Errorf("undo led to %q, %v", e.Strategy(), e.Solver().State())
	}
}

func raceToTheEnd(t *testing.T, contestants []Contestant) []Standing {
	t.Helper()
	race, err := Race(contestants)
	if err != nil || !race.Run(t.Context(), ToEnd, time.Minute) {
		t.Fatal("the race did not end: ", err)
	}
	return race.Standings(1)
}

func TestStrategiesRaceToTheSameOptimumByOtherTrees(t *testing.T) {
	e := explorationOf(t, sample(t, "schedule"), "auto")
	var contestants []Contestant
	for _, strategy := range []string{"model", "free", "indomain_max"} {
		c, err := e.Contestant(strategy)
		check(t, err)
		contestants = append(contestants, c)
	}
	standings := raceToTheEnd(t, contestants)
	for _, s := range standings {
		if s.Objective != 19 {
			t.Errorf("%s ended with %d", s.Label, s.Objective)
		}
	}
	if standings[0].Nodes == standings[2].Nodes {
		t.Errorf("two strategies took %d nodes", standings[0].Nodes)
	}
}

func TestVersionsRaceUnderTheSameDecisions(t *testing.T) {
	old := explorationOf(t, written(t, ladder), "fifo")
	e := explorationOf(t, written(t, "var 1..2: w;\n"+ladder), "fifo")
	e.Succeed(old)
	decide(t, e, "y = 1")
	check(t, e.Post(t.Context(), "w = 1"))
	check(t, e.Post(t.Context(), "x[1] = 2"))
	// Saving the file again without a change is no edit.
	again, _ := replayed(t, e.Script(Subject{}), written(t, "var 1..2: w;\n"+ladder))
	again.Succeed(e)
	contestants, err := again.Versions()
	check(t, err)
	var results []string
	for _, s := range raceToTheEnd(t, contestants) {
		results = append(results, fmt.Sprint(s.Label, " ", s.Solutions))
	}
	if want := []string{"before the edit 4", "as written 8", "before the post 4", "now 3"}; !slices.Equal(results, want) {
		t.Errorf("%q, want %q", results, want)
	}
	if alone, _ := old.Versions(); len(alone) != 1 {
		t.Errorf("an unchanged model has %d versions", len(alone))
	}
}

func TestAProfileKeepsTheOneBeforeThroughAnEdit(t *testing.T) {
	e := explorationOf(t, written(t, ladder), "fifo")
	first, err := e.Profile(t.Context())
	if err != nil || first.Before != nil {
		t.Fatalf("%v, %+v", err, first.Before)
	}
	e, _ = replayed(t, e.Script(Subject{}), written(t, "constraint x[3] != 3;\n"+ladder))
	check(t, e.SetStrategy(t.Context(), "free"))
	for range 2 {
		second, err := e.Profile(t.Context())
		check(t, err)
		before := second.Before
		if before == nil || !before.WasEdited || before.Nodes != first.Nodes || fmt.Sprint(before.Added, before.Removed) != "[search free] []" {
			t.Fatalf("the one before is %+v", before)
		}
		for _, was := range first.Sources {
			if moved := before.Sources[was.Source+1]; moved.Runs != was.Runs || len(before.Sources) != 2 {
				t.Errorf("source %d had %d runs, and is remembered with %d", was.Source, was.Runs, moved.Runs)
			}
		}
	}
}

func TestVersion2Opens(t *testing.T) {
	text, err := os.ReadFile("testdata/version2.fdtui")
	check(t, err)
	e, misfits := replayed(t, string(text), sample(t, "sendmoney"))
	if again := e.Script(Subject{Paths: []string{"sendmoney"}}); len(misfits) > 0 || again != string(text) {
		t.Errorf("%v; saving it again gives\n%s", misfits, again)
	}
	p, err := e.Profile(t.Context())
	if err != nil || e.Strategy() != "E indomain_max" || len(e.Ignored()) != 1 || p.Before == nil || p.Before.Total.Runs != 60 {
		t.Errorf("%v, %+v; it opened as\n%s", err, p.Before, picture(e))
	}
}

func TestALongListOfIgnoredSourcesIsSavedAsRanges(t *testing.T) {
	m := written(t, "var 1..9: x;\n"+strings.Repeat("constraint x != 3;\n", 200))
	e := explorationOf(t, m, "fifo")
	var sources []model.SourceID
	for source := range model.SourceID(100) {
		sources = append(sources, source+source/50*60)
	}
	e.Ignore(sources)
	text := e.Script(Subject{})
	again, misfits := replayed(t, text+"ignore #150..201\n", m)
	if !slices.Equal(again.Ignored(), sources) || len(misfits) != 1 || !strings.Contains(text, "ignore #111..160") {
		t.Errorf("%v, %v from\n%s", again.Ignored(), misfits, text)
	}
}

func TestASavedPartOfAConjunctFindsTheWholeOne(t *testing.T) {
	m := written(t, "array[1..3] of var 0..1: a; var 1..3: k;\n"+
		"constraint :: \"zero\" a[k] = 0;\nconstraint :: \"neither\" not (k = 1 \\/ k = 2);\n")
	for _, reference := range []string{`{"source":"zero","conjunct":"a[k]"}`, `{"source":"neither","conjunct":"k = 2"}`} {
		e, misfits := replayed(t, "fdtui exploration 2\ndrop "+reference+"\n", m)
		if len(misfits) > 0 || len(e.Off())+len(e.OffInstances()) != 1 {
			t.Errorf("%s: %v, with %v off", reference, misfits, e.OffInstances())
		}
	}
}
