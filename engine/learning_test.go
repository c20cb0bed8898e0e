package engine_test

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"fdtui/engine"
	"fdtui/engine/internal/brute"
	"fdtui/model"
)

func TestLearningMatchesBruteForce(t *testing.T) {
	var nogoods int64
	for seed := range uint64(1500) {
		p, ok := small(t, seed)
		if !ok {
			continue
		}
		want, plan := p.Solutions(p.Domain), randomPlan(p, model.Goal(seed%3), rand.New(rand.NewPCG(seed, 4)))
		b := p.Extend()
		b.Solve(plan)
		m, _ := b.Build()
		options := engine.SearchOptions{Learning: engine.LearnOn, Free: seed%4 == 0, Threads: 1 + int(seed%5/4)}
		got, stats := allSolutions(t, start(t, m, "auto"), options)
		if fault := judge(plan, got, want); fault != "" {
			t.Fatalf("seed %d: %s", seed, fault)
		}
		nogoods += stats.Nogoods
	}
	if nogoods < 50 {
		t.Errorf("only %d nogoods were learned", nogoods)
	}
}

// subsetSums asks for booleans that meet three dense equations, where no nogood applies twice.
func subsetSums(t *testing.T) *model.Model {
	return build(t, func(b *model.Builder) {
		g := brute.NewGen(1)
		vars := brute.Several(24, b.NewBool)
		for range 3 {
			weights, total := g.Numbers(len(vars), 0, 999), int64(0)
			for _, weight := range weights {
				total += weight
			}
			b.Linear(weights, vars, model.LinearEq, total/2)
		}
		b.Solve(model.Plan{Phases: []model.Phase{{Vars: vars}}})
	})
}

// lateClash has too few holes for its last variables, whatever the first ones are.
func lateClash(t *testing.T) *model.Model {
	return build(t, func(b *model.Builder) {
		free := brute.Several(60, b.NewBool)
		clashing := brute.Several(5, func() model.Var { return b.NewVar(model.Interval(1, 4)) })
		b.Post(model.Constraint{Kind: model.AllDifferent, Vars: clashing})
		all := slices.Concat(free, clashing)
		b.Linear(slices.Repeat([]int64{-1}, len(all)), all, model.LinearLe, -20)
		b.Solve(model.Plan{Phases: []model.Phase{{Vars: all}}})
	})
}

func TestAutoLearnsOnlyWhereThatPays(t *testing.T) {
	auto := engine.SearchOptions{Learning: engine.LearnAuto}
	search := start(t, subsetSums(t), "auto").Search(auto)
	if _, err := exhaust(t, search); err != nil {
		t.Fatal(err)
	}
	if stats := search.Stats(); stats.Nogoods == 0 || stats.Nogoods > stats.Failures/10 {
		t.Errorf("learning should be tried and dropped: %+v", stats)
	}
	search = start(t, lateClash(t), "auto").Search(auto)
	if _, ended, _ := search.Advance(t.Context(), 900_000); !ended || search.Verdict() != engine.Unsatisfiable {
		t.Errorf("learning should take over: %+v", search.Stats())
	}
}

func liveBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestMemoryDoesNotGrowWithTheNodesAtOneDepth(t *testing.T) {
	m := build(t, func(b *model.Builder) {
		x, y := b.Int("x", 0, 1<<40), b.Int("y", 0, 1<<40)
		b.Linear([]int64{1, 1}, []model.Var{x, y}, model.LinearEq, 1<<40)
		b.Solve(model.Plan{Phases: []model.Phase{{Vars: []model.Var{x}}}})
	})
	for _, learning := range []engine.Learning{"", engine.LearnOn} {
		s := start(t, m, "auto")
		search := s.Search(engine.SearchOptions{Learning: learning})
		before := liveBytes()
		const solutions = 50_000
		for x := range int64(solutions) {
			if found, _ := search.Next(t.Context()); !found || s.Value(0) != x {
				t.Fatalf("learning %q: solution %d has x = %d", learning, x, s.Value(0))
			}
		}
		if grown := liveBytes() - before; grown > 10*solutions {
			t.Errorf("learning %q: %d bytes more after %d solutions", learning, grown, solutions)
		}
		runtime.KeepAlive(search)
	}
}
