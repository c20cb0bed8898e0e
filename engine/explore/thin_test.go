package explore

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"fdtui/engine"
	"fdtui/model"
)

func pigeons(t *testing.T, count int64) *model.Model {
	b := model.NewBuilder("pigeons")
	var vars []model.Var
	for i := range count {
		vars = append(vars, b.Int(fmt.Sprint("p", i), 1, count-1))
	}
	b.Post(model.Constraint{Kind: model.AllDifferent, Vars: vars})
	b.Solve(model.Plan{Phases: []model.Phase{{Vars: vars}}})
	m, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestThinningKeepsEveryLargeSubtreeAndAllCounts(t *testing.T) {
	e := explorationOf(t, pigeons(t, 9), "fifo")
	check(t, e.SetStrategy(t.Context(), "plain"))
	for range 2 {
		found, err := e.NextSolution(t.Context())
		tallies := e.Root().Tallies()
		if all := tallies[e.Root()]; err != nil || all.Nodes != found.Nodes || all.Failures != 40320 {
			t.Fatalf("%v: the tree counts %+v of %+v", err, all, found)
		}
		// Each of the 8*7*6 ways to place three pigeons leaves 5! failures.
		large := 0
		for _, tally := range tallies {
			if tally.Failures == 120 {
				large++
			}
		}
		if large != 8*7*6 || len(tallies) > mostNodes {
			t.Fatalf("%d subtrees of 120 failures are kept, in %d nodes", large, len(tallies))
		}
		failures, byVar := e.Failures(), int64(0)
		for _, count := range failures.ByVar {
			byVar += count
		}
		if failures.Total != 40320 || byVar != 40320 || failures.ByConstraint[0] != 40320 {
			t.Fatalf("the failures are %+v", failures)
		}
		e.searcher = nil
	}
}

// A learning search jumps back any distance, restarts, and makes the same decision again.
func TestTheTreeStaysBoundedAndCountsRightUnderBackjumps(t *testing.T) {
	e := explorationOf(t, pigeons(t, 5), "fifo")
	s, err := e.twinSearcher(t.Context(), e.setup.plainOptions())
	if err != nil {
		t.Fatal(err)
	}
	random, depth, want := rand.New(rand.NewPCG(1, 0)), 0, Tally{Nodes: 1}
	var early *Node
	for want.Nodes < 300000 {
		s.enter(depth, []engine.Decision{{Var: model.Var(random.IntN(5)), Value: 1}})
		depth++
		want.Nodes++
		if want.Nodes == 100 {
			early = s.node()
		}
		if random.IntN(4) == 0 {
			s.fail()
			want.Failures++
			depth = random.IntN(depth)
		}
		if e.size > mostNodes {
			t.Fatalf("%d nodes are kept", e.size)
		}
	}
	if !early.detached {
		t.Fatal("a small subtree was kept")
	}
	e.attach(early)
	if tallies := e.Root().Tallies(); tallies[e.Root()] != want || len(tallies) != e.size || tallies[early].Nodes == 0 {
		t.Errorf("%d nodes of %d count %+v, want %+v", len(tallies), e.size, tallies[e.Root()], want)
	}
}
