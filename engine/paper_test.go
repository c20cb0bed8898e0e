package engine_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/minizinc"
)

func load(t testing.TB, path, defines string) *model.Model {
	t.Helper()
	problem, err := minizinc.Load(t.Context(), minizinc.Request{Paths: []string{path}, Defines: strings.Fields(defines)})
	if err != nil {
		t.Fatal(err)
	}
	return problem.Model
}

func start(t testing.TB, m *model.Model, scheduler string) *engine.Solver {
	t.Helper()
	s, err := engine.New(m, engine.Options{Scheduler: scheduler})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func decide(t *testing.T, s *engine.Solver, text string) engine.Effect {
	t.Helper()
	d, err := engine.ParseDecision(s.Model(), text)
	if err != nil {
		t.Fatal(err)
	}
	return s.Decide(d)
}

// rows writes each tree node as "label members: visits +delta".
func rows(s *engine.Solver) (lines []string) {
	tree := s.Tree(engine.TreeOptions{})
	for row := range tree.Len() {
		node, names := tree.Node(row, math.MaxInt), ""
		for _, member := range node.Members {
			names += " " + member.Name(s.Model())
		}
		lines = append(lines, fmt.Sprintf("%s%s: %v +%d", node.Label, names, node.Visits, node.Delta))
	}
	return append(lines, fmt.Sprint("M = ", tree.Period()))
}

func expect(t *testing.T, what string, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s:\n%s\nwant:\n%s", what, strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestSendMoneyDenseNumbers(t *testing.T) {
	expect(t, "tree", rows(start(t, load(t, "sendmoney", ""), "bcc")),
		"b1 D: [0] +16", "b3 e1 e2 e3 E N C1 C2: [1 11 13 15] +15", " e3: [2 10] +9", "b5 e3 e4 O C3: [3 9] +7",
		" e4: [4 6 8] +5", "b6 S: [5] +1", "b7 e4 e5 M C4: [7] +1", "b2 Y: [12] +1", "b4 R: [14] +1", "M = 16")
}

func TestSendMoneyFirstHeapAndRun(t *testing.T) {
	s := start(t, load(t, "sendmoney", ""), "bcc")
	m := s.Model()
	var queues, runs []string
	for _, q := range s.Heap(10).Queues {
		var names []string
		for _, id := range q.Constraints {
			names = append(names, m.ConstraintName(id))
		}
		queues = append(queues, fmt.Sprint(names, q.Number))
	}
	expect(t, "first heap", queues, "[e1 e2 e3] 1", "[e4] 3", "[e5] 7")
	for range 8 {
		run, _ := s.Step()
		line := fmt.Sprintf("%s@%d", m.ConstraintName(run.Constraint), run.Number)
		for _, change := range run.Changes {
			if run.Number >= 0 {
				line += fmt.Sprintf(" %s=%v", m.VarName(change.Var), change.After)
			}
		}
		runs = append(runs, line)
	}
	expect(t, "runs", runs, "e1@1", "e2@1", "e3@1", "e4@3", "e5@7 C4=1 M=1", "e4@7 S=8..9 O=0..1", "e3@9", "distinct@-1")
}

func TestSendMoneySpacedNumbersAndTheSplitAtE(t *testing.T) {
	s := start(t, load(t, "sendmoney", ""), "bcc-dynamic")
	before := []string{
		"b1 D: [0] +49", "b3 e1 e2 e3 E N C1 C2: [1 26 34 42] +48", " e3: [8 25] +18", "b5 e3 e4 O C3: [9 21] +16",
		" e4: [13 15 20] +8", "b6 S: [14] +1", "b7 e4 e5 M C4: [16] +4", "b2 Y: [33] +1", "b4 R: [41] +1", "M = 49",
	}
	expect(t, "tree", rows(s), before...)
	restore := s.Save()
	decide(t, s, "E=5")
	expect(t, "after E=5", rows(s),
		"b1 D: [0] +49", "b8 e1: [1 46 48] +48", "b9 C1: [2 45] +44", "b3 e2 e3 N C2: [3 28 36] +42", " e3: [10 27] +18",
		"b5 e3 e4 O C3: [11 23] +16", " e4: [15 17 22] +8", "b6 S: [16] +1", "b7 e4 e5 M C4: [18] +4", "b4 R: [35] +1",
		"b2 Y: [47] +1", "M = 49")
	restore()
	expect(t, "after undoing it", rows(s), before...)
}

func TestFirstFixpointOfNPlusOne(t *testing.T) {
	for _, l := range []int64{3, 20, 150} {
		m := load(t, "nplus1", fmt.Sprint("l=", l))
		for scheduler, want := range map[string]int64{"bcc": 2*l - 3, "bcc-dynamic": 2*l - 3, "fifo": l * (l - 1) / 2} {
			if s := start(t, m, scheduler); s.Propagate(t.Context()) != engine.Fixpoint || s.Runs() != want {
				t.Errorf("l=%d: %s took %d runs, want %d", l, scheduler, s.Runs(), want)
			}
		}
	}
}

func runsToFirstSolution(t testing.TB, m *model.Model, scheduler string) float64 {
	s := start(t, m, scheduler)
	if found, err := s.Search(engine.SearchOptions{}).Next(t.Context()); !found {
		t.Fatalf("%s found no solution: %v", scheduler, err)
	}
	return float64(s.Runs())
}

func TestPropagationRatios(t *testing.T) {
	for _, c := range []struct {
		sample, defines, slow, fast string
		least                       float64
	}{
		{"nplus1", "l=150", "fifo", "bcc", 13}, {"nplus1", "l=600", "fifo", "bcc", 52},
		{"star", "n=5 l=10", "fifo", "bcc", 25}, {"star", "n=7 l=20", "fifo", "bcc", 50},
		{"chain", "l=12", "fifo", "bcc", 1.15}, {"chain", "l=10", "fifo", "bcc", 1.15},
		{"wheel", "n=5 l=15", "bcc", "bcc-dynamic", 25}, {"wheel", "n=8 l=20", "bcc", "bcc-dynamic", 40},
		{"nplus1", "l=2000", "fifo", "auto", 50}, {"wheel", "n=8 l=20", "fifo", "auto", 20},
	} {
		m := load(t, c.sample, c.defines)
		if ratio := runsToFirstSolution(t, m, c.slow) / runsToFirstSolution(t, m, c.fast); ratio < c.least {
			t.Errorf("%s %s: %s/%s is %.2f, want at least %v", c.sample, c.defines, c.slow, c.fast, ratio, c.least)
		}
	}
}

func TestAutoStaysFIFOOnADenseModel(t *testing.T) {
	m := load(t, "queens", "n=12")
	if auto, fifo := runsToFirstSolution(t, m, "auto"), runsToFirstSolution(t, m, "fifo"); auto != fifo {
		t.Errorf("auto took %v runs and fifo %v", auto, fifo)
	}
}
