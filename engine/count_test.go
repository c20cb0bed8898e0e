package engine_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"fdtui/engine"
	"fdtui/model"
)

func ExampleCounter() {
	b := model.NewBuilder("fence")
	var previous model.Var
	for i := range 100 {
		post := b.Int(fmt.Sprint("post", i), 1, 3)
		if i > 0 {
			b.Linear([]int64{1, -1}, []model.Var{previous, post}, model.LinearNe, 0)
		}
		previous = post
	}
	m, _ := b.Build()
	solver, _ := engine.New(m, engine.Options{})
	count, _ := solver.Counter().Count(context.Background(), engine.CountOptions{})
	fmt.Println(count.Solutions, count.Exact)
	// Output: 1901475900342344102245054808064 true
}

// TestCounterMatchesBruteForce asks in the middle of propagation, after a decision, and with hidden variables.
func TestCounterMatchesBruteForce(t *testing.T) {
	satisfiable := 0
	for seed := range uint64(700) {
		p, ok := small(t, seed)
		if !ok {
			continue
		}
		random := rand.New(rand.NewPCG(seed, 6))
		p, _ = p.Hiding(random, 0.3, randomPlan(p, model.Goal(seed%3), random))
		s, by := start(t, p.Model, "bcc-dynamic"), model.Var(random.IntN(p.NumVars()))
		decision := randomDecision(s, random)
		s.Decide(decision)
		s.Advance(t.Context(), int64(random.IntN(3)))
		solutions := slices.DeleteFunc(p.Solutions(p.Domain), func(solution []int64) bool {
			return !decision.Allowed().Contains(solution[decision.Var])
		})
		total, byValue := p.Tally(solutions, by)
		satisfiable += min(1, len(solutions))

		counter, runs := s.Counter(), s.Runs()
		for _, options := range []engine.CountOptions{{}, {Parts: true}, {By: &by}} {
			count, err := counter.Count(t.Context(), options)
			got := map[int64]int64{}
			for _, value := range count.By {
				got[value.Value] = value.Solutions.Int64()
			}
			isRight := count.Solutions.Int64() == total && (options.By == nil || maps.Equal(got, byValue))
			if err != nil || !count.Exact || !isRight {
				t.Fatalf("seed %d, %+v: %+v, %v; want %d, %v", seed, options, count, err, total, byValue)
			}
		}
		found, err := counter.Viability(t.Context(), []model.Var{by})
		viable := model.SetOf(slices.Collect(maps.Keys(byValue))...)
		if err != nil || !slices.Equal(found[0].Viable, viable) || len(found[0].Unknown) > 0 {
			t.Fatalf("seed %d: %v, %v; want %v of %v", seed, found, err, viable, s.Domain(by))
		}
		if s.Runs() != runs {
			t.Fatalf("seed %d: counting ran the solver's propagators", seed)
		}
	}
	if satisfiable < 60 {
		t.Errorf("only %d models had a solution", satisfiable)
	}
}

func countBuilt(
	ctx context.Context, t *testing.T, b *model.Builder, options engine.CountOptions,
) (engine.Count, error) {
	t.Helper()
	m, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return start(t, m, "auto").Counter().Count(ctx, options)
}

func TestAnOverflowIsNeverAnExactCount(t *testing.T) {
	for _, options := range []engine.CountOptions{{}, {Parts: true}} {
		// 3^39 fits, and 3^40 does not.
		b := model.NewBuilder("powers")
		exponent, power := b.Int("exponent", 38, 41), b.Int("power", 0, model.Infinity)
		b.Post(model.Constraint{Kind: model.Pow, Vars: []model.Var{b.Constant(3), exponent, power}})
		count, err := countBuilt(t.Context(), t, b, options)
		if err == nil || !strings.Contains(err.Error(), "beyond 64 bits") || count.Exact || count.Solutions.Int64() > 2 {
			t.Errorf("%+v, %v", count, err)
		}
	}
}

func TestUnboundedVariablesAreCountedOnlyIfTheyTurnOutFinite(t *testing.T) {
	farm := func(withLegs bool) *model.Builder {
		b := model.NewBuilder("farm")
		const far = model.Infinity
		animals := []model.Var{b.Int("hens", -far, far), b.Int("goats", -far, far)}
		b.Linear([]int64{1, 1}, animals, model.LinearEq, 20)
		if withLegs {
			b.Linear([]int64{2, 4}, animals, model.LinearEq, 56)
		}
		return b
	}
	count, err := countBuilt(t.Context(), t, farm(true), engine.CountOptions{})
	if !count.Exact || count.Solutions.Int64() != 1 {
		t.Errorf("%+v, %v", count, err)
	}
	count, err = countBuilt(t.Context(), t, farm(false), engine.CountOptions{})
	if count.Exact || err == nil || !strings.Contains(err.Error(), "has no bounds") {
		t.Errorf("%+v, %v", count, err)
	}
}

func TestAStoppedCountIsNotExact(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	b := model.NewBuilder("pair")
	b.Linear([]int64{1, -1}, []model.Var{b.Int("x", 1, 9), b.Int("y", 1, 9)}, model.LinearLe, 0)
	if count, err := countBuilt(ctx, t, b, engine.CountOptions{}); count.Exact || !errors.Is(err, context.Canceled) {
		t.Errorf("%+v, %v", count, err)
	}
}
