package learn

import (
	"testing"

	"fdtui/model"
)

// A number that is a multiple of itself with its halves exchanged gives nogoods on wide variables that never apply again.
func TestUselessNogoodsDoNotPileUp(t *testing.T) {
	b := model.NewBuilder("divisor")
	var digits []model.Var
	for range 6 {
		digits = append(digits, b.NewVar(model.Interval(0, 9)))
	}
	number, turned := b.NewVar(model.Interval(100000, 999999)), b.NewVar(model.Interval(100000, 999999))
	b.Linear([]int64{-1, 100000, 10000, 1000, 100, 10, 1}, append([]model.Var{number}, digits...), model.LinearEq, 0)
	b.Linear([]int64{-1, 100, 10, 1, 100000, 10000, 1000}, append([]model.Var{turned}, digits...), model.LinearEq, 0)
	b.Linear([]int64{1, -1}, []model.Var{turned, number}, model.LinearLe, -1)
	b.Post(model.Constraint{Kind: model.Mod, Vars: []model.Var{number, turned, b.Constant(0)}})
	b.Solve(model.Plan{Phases: []model.Phase{{Vars: digits}}})
	m, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	const failures = 60_000
	s, _ := New(m, Options{Scheduler: "fifo"})
	for s.Failures < failures {
		s.Advance(1000)
	}
	if kept, literals := len(s.clauses.Nogoods()), s.clauses.LiteralsInUse(); kept > 2000 || literals > 10_000 {
		t.Errorf("%d nogoods and %d literals are kept", kept, literals)
	}
}
