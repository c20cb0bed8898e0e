package engine_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"fdtui/engine"
	"fdtui/model"
)

func unbounded(b *model.Builder, low int64, names ...string) (vars []model.Var) {
	for _, name := range names {
		vars = append(vars, b.Int(name, low, model.Infinity))
	}
	return vars
}

// Each system is triangular but for the mixing of its rows, so the planted solution is its only one.
func TestEquationsOverUnboundedVariablesAreSolvedToTheEnd(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		planted, row := make([]int64, 2+random.IntN(3)), make([]int64, 4)
		for i := range planted {
			planted[i] = random.Int64N(20000) - 10000
		}
		m := build(t, func(b *model.Builder) {
			vars := unbounded(b, -model.Infinity, []string{"w", "x", "y", "z"}[:len(planted)]...)
			for i := range vars {
				row[i] += 1 + random.Int64N(5)
				var total int64
				for j := range vars {
					if j > i {
						row[j] += random.Int64N(7) - 3
					}
					total += row[j] * planted[j]
				}
				b.Linear(row[:len(vars)], vars, model.LinearEq, total)
			}
		})
		for _, learning := range []engine.Learning{"", engine.LearnAuto, engine.LearnOn} {
			got, _ := allSolutions(t, start(t, m, "auto"), engine.SearchOptions{Learning: learning})
			if len(got) != 1 || !slices.Equal(got[0], planted) {
				t.Fatalf("learning %q: got %v, want only %v", learning, got, planted)
			}
		}
	}
}

func TestInequalitiesOverUnboundedVariablesCanContradict(t *testing.T) {
	m := build(t, func(b *model.Builder) {
		vars := unbounded(b, -model.Infinity, "x", "y")
		b.Linear([]int64{2, -1}, vars, model.LinearLe, -1)
		b.Linear([]int64{-2, 1}, vars, model.LinearLe, -1)
	})
	if found, ended, err := start(t, m, "auto").Search(engine.SearchOptions{}).Advance(t.Context(), 1000); found || !ended || err != nil {
		t.Errorf("found %v, ended %v, error %v", found, ended, err)
	}
	s, _ := engine.New(m, engine.Options{Off: []model.ConstraintID{1}})
	if found, _, err := s.Search(engine.SearchOptions{}).Advance(t.Context(), 1000); !found {
		t.Errorf("no solution with one of them off (%v)", err)
	}
}

func TestNoUnboundedVariableIsSearchedToInfinityFirst(t *testing.T) {
	var sides []model.Var
	m := build(t, func(b *model.Builder) {
		sides = unbounded(b, 1, "x", "y", "z")
		var squares []model.Var
		for _, side := range sides {
			squares = append(squares, b.NewVar(model.Interval(1, model.Infinity)))
			b.Post(model.Constraint{Kind: model.Times, Vars: []model.Var{side, side, squares[len(squares)-1]}})
		}
		b.Linear([]int64{1, 1, -1}, squares, model.LinearEq, 0)
	})
	s := start(t, m, "auto")
	found, _, err := s.Search(engine.SearchOptions{}).Advance(t.Context(), 1_000_000)
	if got := fmt.Sprint(s.Value(sides[0]), s.Value(sides[1]), s.Value(sides[2])); !found || got != "3 4 5" {
		t.Errorf("found %v (%v): %s", found, err, got)
	}
}
