package explore

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"fdtui/engine"
	"fdtui/model"
)

// denseNetwork is one BCC so large that a few splits use up the allowance of bcc-dynamic.
func denseNetwork(t *testing.T) *model.Model {
	b, random := model.NewBuilder("network"), rand.New(rand.NewPCG(1, 0))
	vars := make([]model.Var, 600)
	for i := range vars {
		vars[i] = b.Int(fmt.Sprint("x", i), 0, 30)
	}
	for range 6000 {
		i, j := random.IntN(len(vars)), random.IntN(len(vars))
		if i != j {
			b.Linear([]int64{1, -1}, []model.Var{vars[i], vars[j]}, model.LinearLe, int64(2+random.IntN(9)))
		}
	}
	b.Solve(model.Plan{Phases: []model.Phase{{Vars: vars, Value: model.IndomainMedian}}})
	m, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Stopping at a node settles its tree. What follows must not depend on whether anybody stopped there.
func TestWhyNamesTheRunThatWasSeenWhenSplitsArePutOff(t *testing.T) {
	ctx, e := t.Context(), explorationOf(t, denseNetwork(t), "bcc-dynamic")
	if _, err := e.NextSolution(ctx); err != nil {
		t.Fatal(err)
	}
	target := e.Node()
	for target.Depth() > 40 {
		target = target.Parent()
	}
	e.Jump(ctx, target)
	for e.Node() == target {
		e.Back(ctx)
	}
	asked := 0
	for asked < 4 && e.Step() {
		run := e.Last().Run
		if run == nil || len(run.Changes) == 0 {
			continue
		}
		asked++
		change := run.Changes[0]
		reason, err := e.Why(ctx, change.Var, change.Before.Without(change.After)[0].Min)
		if err != nil || reason.Constraint != run.Constraint || reason.Run != e.Solver().Runs() {
			t.Fatalf("run %d of constraint %d removed it, but why says %+v, %v", e.Solver().Runs(), run.Constraint, reason, err)
		}
	}
	again, _ := replayed(t, e.Script(Subject{}), e.Model())
	if asked == 0 || picture(again) != picture(e) {
		t.Errorf("asked %d times; the saved exploration is at run %d, and this one at %d", asked, again.Solver().Runs(), e.Solver().Runs())
	}
	if tree := e.Solver().Tree(engine.TreeOptions{}); e.Solver().State() == engine.Propagating && !hasPending(tree) {
		t.Error("no split was put off, so this shows nothing")
	}
}

func hasPending(tree *engine.Tree) bool {
	for row := range tree.Len() {
		if tree.Node(row, 0).IsPending {
			return true
		}
	}
	return false
}
