package engine_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"fdtui/engine"
	"fdtui/model"
)

func build(t testing.TB, fill func(b *model.Builder)) *model.Model {
	t.Helper()
	b := model.NewBuilder("test")
	fill(b)
	m, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestAResultBeyond64BitsIsRefusedAndNotUnsatisfiable(t *testing.T) {
	for _, c := range []model.Constraint{{Kind: model.Times}, {Kind: model.Pow}, {Kind: model.LinearEq, Ints: []int64{1 << 30, 1 << 30, -1}}} {
		m := build(t, func(b *model.Builder) {
			b.Within(b.AddSource(model.Source{Name: "huge"}), 0, 0, "")
			c.Vars = []model.Var{b.Int("x", 1<<40, 1<<41), b.Int("y", 1<<40, 1<<41), b.Int("z", -model.Infinity, model.Infinity)}
			b.Post(c)
		})
		found, err := start(t, m, "auto").Search(engine.SearchOptions{}).Next(t.Context())
		if found || err == nil || !strings.Contains(err.Error(), "constraint huge") {
			t.Errorf("%s: found %v, error %v", m.Describe(0), found, err)
		}
	}
}

func TestUnboundedVariablesGetSmallValues(t *testing.T) {
	var x, y model.Var
	m := build(t, func(b *model.Builder) {
		x, y = b.Int("x", -model.Infinity, model.Infinity), b.Int("y", -model.Infinity, model.Infinity)
		b.Linear([]int64{3, 5}, []model.Var{x, y}, model.LinearEq, 7)
	})
	s := start(t, m, "auto")
	if found, err := s.Search(engine.SearchOptions{}).Next(t.Context()); !found || 3*s.Value(x)+5*s.Value(y) != 7 || max(s.Value(x), -s.Value(x)) > 1024 {
		t.Errorf("found %v (%v): x=%d, y=%d", found, err, s.Value(x), s.Value(y))
	}
}

func TestTheContextStopsAnEndlessFixpoint(t *testing.T) {
	m := build(t, func(b *model.Builder) {
		vars := []model.Var{b.Int("x", 0, 1<<59), b.Int("y", 0, 1<<59)}
		b.Linear([]int64{1, -1}, vars, model.LinearLe, -1)
		b.Linear([]int64{-1, 1}, vars, model.LinearLe, -1)
	})
	for _, scheduler := range engine.Schedulers() {
		s := start(t, m, scheduler)
		ctx, cancel := context.WithCancel(t.Context())
		s.Observe(func(engine.Sighting) {
			if s.Runs() == 5000 {
				cancel()
			}
		})
		if found, err := s.Search(engine.SearchOptions{}).Next(ctx); found || !errors.Is(err, context.Canceled) {
			t.Errorf("%s: found %v, error %v", scheduler, found, err)
		}
	}
}

func TestFreeSearchRestartsAndStaysComplete(t *testing.T) {
	search := start(t, pigeons(t, 8), "auto").Search(engine.SearchOptions{Free: true})
	if found, err := search.Next(t.Context()); found || err != nil || search.Stats().Restarts == 0 {
		t.Errorf("found %v, error %v, %+v", found, err, search.Stats())
	}
	solutions, _ := allSolutions(t, start(t, load(t, "queens", "n=10"), "auto"), engine.SearchOptions{Free: true})
	if len(solutions) != 724 {
		t.Errorf("%d solutions to 10 queens, want 724", len(solutions))
	}
}

// pigeons puts n pigeons into n-1 holes.
func pigeons(t testing.TB, n int) *model.Model {
	return build(t, func(b *model.Builder) {
		var vars []model.Var
		for range n {
			next := b.NewVar(model.Interval(1, int64(n-1)))
			for _, v := range vars {
				b.Linear([]int64{1, -1}, []model.Var{v, next}, model.LinearNe, 0)
			}
			vars = append(vars, next)
		}
	})
}

func TestSteadySearchAllocatesNothing(t *testing.T) {
	for _, m := range []*model.Model{pigeons(t, 12), load(t, "queens", "n=14"), load(t, "chain", "l=30")} {
		for _, scheduler := range engine.Schedulers() {
			search := start(t, m, scheduler).Search(engine.SearchOptions{})
			advance := func() {
				if _, ended, _ := search.Advance(context.Background(), 20000); ended {
					t.Fatal("the search ended")
				}
			}
			for range 20 {
				advance()
			}
			if allocations := testing.AllocsPerRun(20, advance); allocations != 0 {
				t.Errorf("%s under %s: %v allocations", m.Name(), scheduler, allocations)
			}
		}
	}
}
