package portfolio

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"fdtui/engine/internal/brute"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// alone runs one subsolver by itself, so that no other can cover for it.
type alone struct {
	stopped
	create func(problem, exchange) []subsolver
	member subsolver
}

func (a *alone) Advance(budget int64) search.Result {
	if a.main == nil && !a.propagateRoot(1<<40) {
		return a.stopped.Advance(0)
	}
	if a.member == nil {
		a.simplified = a.main.simplify()
		a.cost, a.penalties = a.main.cost, a.main.penalties
		a.member = append(a.create(a.problem, &a.shared), a.main)[0]
	}
	a.stop.Store(false)
	if !a.shared.hasNews.Load() {
		if a.member.share(a.shared.progress()) == 0 && a.shared.now.work > 1<<30 {
			a.member = a.main
		}
		a.member.run(budget)
	}
	return a.stopped.Advance(0)
}

func TestTheRelaxationAndCoresFindTheOptimumOfPlanningModels(t *testing.T) {
	for name, create := range map[string]func(problem, exchange) []subsolver{"relaxation": newLPSearch, "cores": newCoreSearch} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var failures int64
			for seed := range *seeds {
				p, err := brute.Planning(seed, 12+int(seed%13), model.Minimize+model.Goal(seed/8%2))
				if err != nil {
					t.Fatal(err)
				}
				c := newCore(t, p.Model, "fifo")
				want := solve(t, p, c, search.New(c, search.Options{Free: true}), 2*mostNodes)
				if want == nil {
					continue
				}
				c = newCore(t, p.Model, "fifo")
				s := &alone{stopped: hurry(c, Options{Relaxing: Always, Scheduler: "fifo"}, seed), create: create}
				s.shared.now.work = 1 << 40
				if got := solve(t, p, c, s, 1000*mostNodes); !maps.Equal(got, want) {
					t.Fatalf("seed %d: got %v, want %v", seed, got, want)
				}
				if bound, ok := s.Bound(); ok && len(want) > 0 && !want[fmt.Sprint(bound)] {
					t.Fatalf("seed %d: the bound is %d, and the optimum %v", seed, bound, want)
				}
				if s.member != nil && s.member != subsolver(s.main) {
					failures += s.member.effort().Failures
				}
			}
			t.Logf("%d failures", failures)
			if failures < int64(*seeds) {
				t.Errorf("%d failures test too little", failures)
			}
		})
	}
}

// Propagation sees nothing wrong with ten plants that fall one short of ten towns, and no search would end.
func TestASumOfConstraintsIsRefutedWithoutAnObjective(t *testing.T) {
	b := model.NewBuilder("towns")
	ship, ones := brute.Several(100, func() model.Var { return b.NewVar(model.Interval(0, 100)) }), slices.Repeat([]int64{1}, 10)
	for i := range 10 {
		b.Linear(ones, ship[10*i:][:10], model.LinearLe, 100-int64(i/9))
		town := 0
		b.Linear(ones, brute.Several(10, func() model.Var { town += 10; return ship[town-10+i] }), model.LinearEq, 100)
	}
	b.Solve(model.Plan{Phases: []model.Phase{{Vars: ship}}})
	m, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	for relaxing, want := range map[Use]search.Result{WherePaying: search.Exhausted, Never: search.Paused} {
		if got := New(newCore(t, m, "auto"), Options{Relaxing: relaxing, Scheduler: "auto"}).Advance(2_000_000); got != want {
			t.Errorf("relaxing %d: the result is %d, want %d", relaxing, got, want)
		}
	}
}

// One penalty is heavier than the rest. Once the optimum is known, avoiding that one alone leaves the whole proof to do.
func TestCoresDoNotStickAtTheHeaviestPenalties(t *testing.T) {
	const groups, members, enoughFailures = 12, 4, 20_000
	b := model.NewBuilder("clashes")
	b.Within(b.AddSource(model.Source{}), 0, 0, "")
	var clashes []model.Var
	for range groups {
		colours := brute.Several(members, func() model.Var { return b.NewVar(model.Interval(1, members-1)) })
		for i, x := range colours {
			for _, y := range colours[:i] {
				clashes = append(clashes, b.NewBool())
				b.Post(model.Constraint{
					Kind: model.LinearEq, Vars: []model.Var{x, y}, Ints: []int64{1, -1}, Reify: model.Iff, Control: clashes[len(clashes)-1],
				})
			}
		}
	}
	weights, total := slices.Repeat([]int64{1}, len(clashes)), b.NewVar(model.Interval(0, groups-1))
	weights[0] = 2
	b.Linear(append(weights, -1), append(clashes, total), model.LinearEq, 0)
	b.Solve(model.Plan{Goal: model.Minimize, Objective: total})
	m, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	s := &alone{stopped: stopped{New(newCore(t, m, "fifo"), Options{Scheduler: "fifo"})}, create: newCoreSearch}
	result := search.Paused
	for result == search.Paused && (s.member == nil || s.member.effort().Failures < enoughFailures) {
		result = s.Advance(usualPace.slice)
	}
	if result != search.Exhausted {
		t.Errorf("after %d failures, the result is %v", s.member.effort().Failures, result)
	}
}
