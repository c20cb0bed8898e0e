package engine_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"fdtui/engine"
	"fdtui/engine/internal/brute"
	"fdtui/model"
)

func countListed(t *testing.T, m *model.Model, options engine.SearchOptions) int {
	t.Helper()
	solutions, _ := allSolutions(t, start(t, m, "auto"), options)
	return len(solutions)
}

// A long barren search comes first, so that trials are under way when the first solution is found.
func TestATrialDoesNotSendTheListingBack(t *testing.T) {
	m := build(t, func(b *model.Builder) {
		named := func(name string, count int, low, high int64) (vars []model.Var) {
			for i := range count {
				vars = append(vars, b.Int(fmt.Sprint(name, i), low, high))
			}
			return vars
		}
		start, x, idle, queens := b.Int("go", 0, 1), named("x", 30, 0, 1), named("idle", 8, 0, 1), named("q", 10, 1, 10)
		b.Linear(append(slices.Repeat([]int64{2}, 30), 31), append(slices.Clone(x), start), model.LinearEq, 31)
		for _, v := range idle {
			b.Linear([]int64{1, 1}, []model.Var{v, start}, model.LinearLe, 1)
		}
		for i, q := range queens {
			for j, other := range queens[:i] {
				for _, gap := range []int{0, i - j, j - i} {
					b.Linear([]int64{1, -1}, []model.Var{q, other}, model.LinearNe, int64(gap))
				}
			}
		}
		b.Solve(model.Plan{Phases: []model.Phase{{Vars: slices.Concat([]model.Var{start}, x[:26], idle, x[26:], queens)}}})
	})
	for _, learning := range []engine.Learning{engine.LearnAuto, engine.LearnOn, engine.LearnOff} {
		if got := countListed(t, m, engine.SearchOptions{Learning: learning}); got != 724 {
			t.Errorf("learning %s: %d solutions, want 724", learning, got)
		}
	}
}

// Completing each solution takes so long that the learner takes over in the middle of it.
func TestASolutionIsListedOnceHoweverItIsCompleted(t *testing.T) {
	m := build(t, func(b *model.Builder) {
		b.Int("x", 1, 6)
		hidden := brute.Several(15, b.NewBool)
		b.Declare(model.Declaration{Name: "hidden", Vars: hidden, Dims: []model.Dimension{{Range: model.Range{Min: 1, Max: 15}}}})
		three := brute.Several(3, func() model.Var { return b.NewVar(model.Interval(0, 2)) })
		for _, v := range three {
			b.Linear([]int64{1, -1}, []model.Var{v, hidden[1]}, model.LinearLe, 1)
		}
		b.Post(model.Constraint{Kind: model.AllDifferent, Vars: three, Strength: model.ValueStrength})
		for most := range int64(5) {
			b.Linear([]int64{1}, hidden[:1], model.LinearLe, 1+most)
		}
	})
	if got := countListed(t, m, engine.SearchOptions{Learning: engine.LearnAuto}); got != 6 {
		t.Errorf("%d solutions, want 6", got)
	}
}

// The context ends from within the search, at a node that comes later in each round.
func TestAStopKeepsTheSolutionThatWasFound(t *testing.T) {
	m := build(t, func(b *model.Builder) {
		last := b.Int("x", 0, 9)
		for i := range 40 {
			next := b.Int("x"+strings.Repeat("'", i+1), 0, 9)
			b.Linear([]int64{1, -1}, []model.Var{last, next}, model.LinearNe, 0)
			last = next
		}
	})
	solver := start(t, m, "auto")
	var cancel context.CancelFunc
	search := solver.Search(engine.SearchOptions{Learning: engine.LearnOn, OnBranch: func(depth int, _ []engine.Decision) {
		if depth >= 40 {
			cancel()
			runtime.Gosched()
		}
	}})
	for range 2000 {
		var ctx context.Context
		ctx, cancel = context.WithCancel(t.Context())
		found, err := search.Next(ctx)
		cancel()
		if found && solver.State() != engine.Solved || !found && !errors.Is(err, context.Canceled) {
			t.Fatalf("found %v with the error %v, in the state %v", found, err, solver.State())
		}
	}
	if search.Stats().Solutions == 0 {
		t.Error("no solution was found")
	}
}
