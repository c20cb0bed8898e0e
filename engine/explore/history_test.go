package explore

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"runtime"
	"strings"
	"testing"

	"fdtui/engine"
	"fdtui/engine/internal/brute"
	"fdtui/model"
	"fdtui/model/minizinc"
)

func explorationOf(t *testing.T, m *model.Model, scheduler string) *Exploration {
	t.Helper()
	e, err := New(m, scheduler)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func sample(t *testing.T, name string, defines ...string) *model.Model {
	t.Helper()
	problem, err := minizinc.Load(t.Context(), minizinc.Request{Paths: []string{name}, Defines: defines})
	if err != nil {
		t.Fatal(err)
	}
	return problem.Model
}

func decide(t *testing.T, e *Exploration, text string) {
	t.Helper()
	decision, err := engine.ParseDecision(e.Model(), text)
	if err != nil {
		t.Fatal(err)
	}
	e.Decide(decision)
}

// picture writes out everything that the panes show: domains, heap and tree.
func picture(e *Exploration) string {
	s := e.Solver()
	var text strings.Builder
	fmt.Fprintln(&text, e.Scheduler(), e.Strategy(), e.Off(), e.Ignored(), e.Decisions(), s.State(), s.Runs(), s.Domains(), s.Heap(1000))
	tree := s.Tree(engine.TreeOptions{})
	for row := range tree.Len() {
		fmt.Fprintln(&text, tree.Node(row, 1000))
	}
	return text.String()
}

// randomExplorations covers random models, and samples whose fixpoints are long enough for auto to tour.
func randomExplorations(t *testing.T, count uint64, try func(e *Exploration, random *rand.Rand, seed uint64)) {
	samples := []*model.Model{sample(t, "sendmoney"), sample(t, "nplus1", "l=90"), sample(t, "wheel"), sample(t, "schedule"), sample(t, "roster")}
	for seed := range count {
		p, err := brute.RandomProblem(seed, 8+int(seed%10), 0.45)
		if err != nil {
			t.Fatal(err)
		}
		if seed%3 == 0 {
			p.Model = samples[seed/15%uint64(len(samples))]
		}
		try(explorationOf(t, p.Model, engine.Schedulers()[seed%5]), rand.New(rand.NewPCG(seed, 0)), seed)
	}
}

// wander takes one random step forward.
func wander(e *Exploration, random *rand.Rand) {
	ctx, v := context.Background(), model.Var(random.IntN(e.Model().NumVars()))
	switch values := e.Solver().Domain(v); random.IntN(6) {
	case 0, 1:
		if values.Size() > 1 && e.Solver().State() != engine.Failed {
			e.Decide(engine.Decision{Var: v, Relation: engine.Relation(random.IntN(3)), Value: values[0].Min})
		}
	case 2:
		e.Propagate(ctx)
	case 3:
		e.Advance(ctx, int64(random.IntN(1500)))
	default:
		e.Step()
	}
}

func TestBackAndForwardRestoreEverything(t *testing.T) {
	toured := 0
	randomExplorations(t, 300, func(e *Exploration, random *rand.Rand, seed uint64) {
		if e.Scheduler() == "auto" {
			e.Advance(t.Context(), int64(1260+random.IntN(100)))
		}
		for range random.IntN(8) {
			wander(e, random)
		}
		if e.Scheduler() == "auto" && e.Solver().Heap(1).Toured {
			toured++
		}
		pictures := []string{picture(e)}
		for n := 1 + random.IntN(12); n > 0 && e.Back(t.Context()); n-- {
			pictures = append(pictures, picture(e))
		}
		for i := len(pictures) - 2; i >= 0; i-- {
			if !e.Step() || picture(e) != pictures[i] {
				t.Fatalf("seed %d: forward again gave\n%s\nwant\n%s", seed, picture(e), pictures[i])
			}
		}
	})
	if toured == 0 {
		t.Error("auto was never caught in a tour")
	}
}

func TestUndoAndRedoRestoreEverything(t *testing.T) {
	randomExplorations(t, 300, func(e *Exploration, random *rand.Rand, seed uint64) {
		var before []string
		for range 12 {
			shown, depth := picture(e), e.Node().Depth()
			if wander(e, random); e.Node().Depth() > depth {
				before = append(before, shown)
			}
		}
		end := picture(e)
		for i := len(before) - 1; i >= 0; i-- {
			if moved, err := e.Undo(t.Context()); !moved || err != nil || picture(e) != before[i] {
				t.Fatalf("seed %d: undo gave\n%s\nwant\n%s", seed, picture(e), before[i])
			}
		}
		for range before {
			if _, err := e.Redo(t.Context()); err != nil {
				t.Fatal(err)
			}
		}
		if picture(e) != end {
			t.Fatalf("seed %d: redo gave\n%s\nwant\n%s", seed, picture(e), end)
		}
	})
}

func replayed(t *testing.T, text string, m *model.Model) (*Exploration, []*model.Error) {
	t.Helper()
	script, err := ParseScript("saved", text)
	if err != nil {
		t.Fatal(err)
	}
	e, misfits, err := script.Replay(t.Context(), m, "lifo")
	if err != nil {
		t.Fatal(err)
	}
	return e, misfits
}

func TestSaveAndReplayGiveTheSameState(t *testing.T) {
	randomExplorations(t, 400, func(e *Exploration, random *rand.Rand, seed uint64) {
		ctx, m := t.Context(), e.Model()
		for i := range 14 {
			var err error
			switch random.IntN(14) {
			case 7:
				err = e.SetStrategy(ctx, []string{"model", "free", "dom_w_deg indomain_max"}[random.IntN(3)])
			case 8:
				e.Ignore([]model.SourceID{model.SourceID(random.IntN(e.Model().NumSources()))})
			case 0:
				_, err = e.Undo(ctx)
			case 1:
				_, err = e.NextSolution(ctx)
			case 2:
				e.SetBookmark(e.Node(), fmt.Sprint("mark", i))
			case 3:
				err = e.Switch(ctx, model.SourceID(random.IntN(e.Model().NumSources())), random.IntN(3) == 0)
			case 4:
				err = e.SetScheduler(ctx, engine.Schedulers()[random.IntN(5)])
			case 5:
				e.Back(ctx)
			case 6:
				if d := m.Declarations(); len(d) > 0 {
					err = e.Post(ctx, fmt.Sprint(d[0].ElementName(0), " + 1 != ", i))
				}
			default:
				wander(e, random)
			}
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
		text := e.Script(Subject{})
		again, misfits := replayed(t, text, m)
		if len(misfits) > 0 || picture(again) != picture(e) || len(again.Bookmarks()) != len(e.Bookmarks()) {
			t.Fatalf("seed %d: %v\n%sgave\n%s\nwant\n%s", seed, misfits, text, picture(again), picture(e))
		}
	})
}

// Every version of the format has a file here, and each must go on opening whole.
func TestVersion1Opens(t *testing.T) {
	text, err := os.ReadFile("testdata/version1.fdtui")
	if err != nil {
		t.Fatal(err)
	}
	e, misfits := replayed(t, string(text), sample(t, "sendmoney"))
	if again := e.Script(Subject{Paths: []string{"sendmoney"}, Defines: []string{""}}); len(misfits) > 0 || again != string(text) {
		t.Errorf("%v; saving it again gives\n%s", misfits, again)
	}
	if e.Scheduler() != "bcc" || len(e.Off()) != 1 || len(e.Decisions()) != 3 || e.Steps() != 1 || len(e.Bookmarks()) != 1 {
		t.Errorf("it opened as\n%s", picture(e))
	}
}

func TestReplayReportsWhatNoLongerFits(t *testing.T) {
	e, misfits := replayed(t, "fdtui exploration 1\r\nfix Q = 1\r\nfix E = 12\r\nup\r\nup\r\noff e9\r\nsave elsewhere\r\npost Z > 1\r\nfix E = 4\r\npropagate\r\nfix D = 1\r\n", sample(t, "sendmoney"))
	var lines []int
	for _, misfit := range misfits {
		lines = append(lines, misfit.Position.Line)
	}
	if fmt.Sprint(lines) != "[2 3 6 7 8 11]" || e.Node().Describe(e.Model()) != "E = 4" {
		t.Errorf("misfits %v, at %s", misfits, e.Node().Describe(e.Model()))
	}
	for text, want := range map[string]string{"": "empty", "solve satisfy;": "begins with", "fdtui exploration 99": "newer fdtui"} {
		if _, err := ParseScript("saved", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want %q in it", text, err, want)
		}
	}
}

func TestNextSolutionListsEachOnceAndBestFindsTheOptimum(t *testing.T) {
	e, seen := explorationOf(t, sample(t, "queens", "n=6"), "bcc-dynamic"), map[string]bool{}
	for {
		found, err := e.NextSolution(t.Context())
		if err != nil || !found.Solution {
			break
		}
		seen[fmt.Sprint(e.Solver().State(), e.Solver().Domains())] = true
	}
	if tally := e.Root().Tallies()[e.Root()]; len(seen) != 4 || tally.Solutions != 4 {
		t.Errorf("%d solutions and %+v, want 4", len(seen), tally)
	}
	e = explorationOf(t, sample(t, "schedule"), "bcc-dynamic")
	if found, err := e.BestSolution(t.Context()); err != nil || !found.Exhausted || e.Node().Objective() != 19 {
		t.Errorf("%+v, %v: objective %d, want 19", found, err, e.Node().Objective())
	}
}

func TestALongSearchKeepsABoundedTree(t *testing.T) {
	b := model.NewBuilder("pigeons")
	var pigeons []model.Var
	for i := range 10 {
		pigeons = append(pigeons, b.Int(fmt.Sprint("p", i), 1, 9))
	}
	b.Post(model.Constraint{Kind: model.AllDifferent, Vars: pigeons})
	m, _ := b.Build()
	e := explorationOf(t, m, "fifo")
	check(t, e.SetStrategy(t.Context(), "plain"))
	found, err := e.NextSolution(t.Context())
	tallies := e.Root().Tallies()
	if all := tallies[e.Root()]; err != nil || all.Nodes != found.Nodes || all.Failures != 362880 || len(tallies) > mostNodes+200 {
		t.Errorf("%v: kept %d nodes, which count %+v of %+v", err, len(tallies), all, found)
	}
	var memory runtime.MemStats
	runtime.GC()
	if runtime.ReadMemStats(&memory); memory.HeapAlloc > 32<<20 {
		t.Errorf("%d bytes are in use", memory.HeapAlloc)
	}
	runtime.KeepAlive(e)
}

func TestUntil(t *testing.T) {
	m := sample(t, "sendmoney")
	member := func(name string) *engine.Member {
		v, _ := m.FindVar(name)
		return &engine.Member{IsVar: true, Var: v}
	}
	for name, c := range map[string]struct {
		breakpoint Breakpoint
		last       string
		inSearch   bool
	}{
		"a variable":             {Breakpoint{Member: member("O")}, "e4", false},
		"a variable in a search": {Breakpoint{Member: member("C2")}, "e2", true},
		"a constraint":           {Breakpoint{Member: &engine.Member{Constraint: 5}}, "distinct", false},
		"a split":                {Breakpoint{Split: true}, "e5", false},
		"a failure":              {Breakpoint{Failure: true}, "", true},
	} {
		e := explorationOf(t, m, "bcc-dynamic")
		hit, err := e.Until(t.Context(), c.breakpoint)
		if !hit || err != nil || (e.Node().Depth() > 0) != c.inSearch || c.breakpoint.Failure != (e.Solver().State() == engine.Failed) {
			t.Errorf("%s: hit %v at depth %d, %v", name, hit, e.Node().Depth(), err)
		}
		if run := e.Last().Run; !c.inSearch && m.ConstraintName(run.Constraint) != c.last {
			t.Errorf("%s: stopped after %s, want %s", name, m.ConstraintName(run.Constraint), c.last)
		}
	}
}
