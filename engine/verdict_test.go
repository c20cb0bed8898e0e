package engine_test

import (
	"slices"
	"strings"
	"testing"

	"fdtui/engine"
	"fdtui/model"
)

// exhaust searches to the end, and returns the number of solutions with the last error.
func exhaust(t *testing.T, search *engine.Search) (solutions int, err error) {
	t.Helper()
	for {
		found, err := search.Next(t.Context())
		if !found {
			return solutions, err
		}
		solutions++
	}
}

func TestAnEndlessObjectiveHasNoOptimum(t *testing.T) {
	for _, goal := range []model.Goal{model.Minimize, model.Maximize} {
		m := build(t, func(b *model.Builder) {
			b.Solve(model.Plan{Goal: goal, Objective: b.Int("x", -model.Infinity, model.Infinity)})
		})
		search := start(t, m, "auto").Search(engine.SearchOptions{})
		_, err := exhaust(t, search)
		if err == nil || !strings.Contains(err.Error(), "x could take values beyond 64 bits") {
			t.Errorf("goal %d: the error is %v", goal, err)
		}
		if search.Verdict() != engine.Satisfiable {
			t.Errorf("goal %d: the verdict is %v", goal, search.Verdict())
		}
	}
}

func TestVerdicts(t *testing.T) {
	for want, m := range map[engine.Verdict]*model.Model{
		engine.AllFound:      load(t, "queens", "n=5"),
		engine.Unsatisfiable: pigeons(t, 4),
		engine.Optimal: build(t, func(b *model.Builder) {
			b.Solve(model.Plan{Goal: model.Maximize, Objective: b.Int("x", 0, 5)})
		}),
		engine.Unknown: build(t, func(b *model.Builder) {
			x, y := b.Int("x", 1<<40, model.Infinity), b.Int("y", -model.Infinity, model.Infinity)
			b.Post(model.Constraint{Kind: model.Times, Vars: []model.Var{x, x, y}})
		}),
	} {
		search := start(t, m, "auto").Search(engine.SearchOptions{})
		if search.Verdict() != engine.Unknown {
			t.Errorf("before searching, the verdict is %v", search.Verdict())
		}
		if _, err := exhaust(t, search); search.Verdict() != want || (err != nil) != (want == engine.Unknown) {
			t.Errorf("the verdict is %v with error %v, want %v", search.Verdict(), err, want)
		}
	}
}

func TestBranchingOnAHiddenVariableRepeatsNoSolution(t *testing.T) {
	m := build(t, func(b *model.Builder) {
		b.Int("x", 1, 3)
		b.Solve(model.Plan{Phases: []model.Phase{{Vars: []model.Var{b.NewVar(model.Interval(1, 4))}}}})
	})
	if solutions, err := exhaust(t, start(t, m, "auto").Search(engine.SearchOptions{})); solutions != 3 || err != nil {
		t.Errorf("%d solutions and error %v, want 3", solutions, err)
	}
}

// A restart keeps what has been refuted at the top, and so must the path that OnBranch reports.
func TestEveryReportedFailureFailsAgain(t *testing.T) {
	m := pigeons(t, 8)
	var path [][]engine.Decision
	replay := start(t, m, "fifo")
	replay.Propagate(t.Context())
	restore := replay.Save()
	search := start(t, m, "auto").Search(engine.SearchOptions{
		Free: true,
		OnBranch: func(depth int, decisions []engine.Decision) {
			path = append(path[:depth], slices.Clone(decisions))
		},
		OnFailure: func() {
			restore()
			for _, decision := range slices.Concat(path...) {
				replay.Decide(decision)
			}
			if replay.Propagate(t.Context()) != engine.Failed {
				t.Fatalf("%v does not fail", path)
			}
		},
	})
	if _, err := exhaust(t, search); err != nil || search.Stats().Restarts == 0 {
		t.Errorf("error %v, %+v", err, search.Stats())
	}
}
