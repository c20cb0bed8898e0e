package explore

import (
	"context"
	"fmt"
	"math/rand/v2"
	"sync"
	"testing"
	"time"

	"fdtui/engine"
	"fdtui/model"
)

// permutations has 720 solutions.
func permutations(t *testing.T) *model.Model {
	t.Helper()
	b := model.NewBuilder("permutations")
	var vars []model.Var
	for i := range 6 {
		vars = append(vars, b.Int(fmt.Sprint("x", i), 1, 6))
		for _, other := range vars[:i] {
			b.Linear([]int64{1, -1}, []model.Var{other, vars[i]}, model.LinearNe, 0)
		}
	}
	m, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestASearchThatIsStoppedAtAnyMomentLosesNoSolution(t *testing.T) {
	e, err := New(permutations(t), "bcc-dynamic")
	if err != nil {
		t.Fatal(err)
	}
	var lock sync.Mutex
	var runs sync.WaitGroup
	e.Lock = &lock
	random, seen := rand.New(rand.NewPCG(1, 2)), map[string]int{}
	lock.Lock()
	for isExhausted := false; !isExhausted; {
		ctx, stop := context.WithCancel(t.Context())
		search := e.StartSearch(SearchRequest{})
		runs.Go(func() { _ = search.Run(ctx) })
		lock.Unlock()
		time.Sleep(time.Duration(random.IntN(30)) * time.Microsecond)
		lock.Lock()
		stop()
		search.Arrive()
		if isExhausted = search.Found().Exhausted; search.Found().Solution {
			if e.Solver().State() != engine.Solved {
				t.Fatalf("it has arrived at %v", e.Solver().State())
			}
			seen[fmt.Sprint(e.Solver().Domains())]++
		}
	}
	lock.Unlock()
	runs.Wait()
	for solution, times := range seen {
		if times > 1 {
			t.Errorf("%s came %d times", solution, times)
		}
	}
	if len(seen) != 720 {
		t.Errorf("it has found %d solutions", len(seen))
	}
}

func TestAChangeKeepsTheDecisionsByHandAlone(t *testing.T) {
	e, err := New(permutations(t), "bcc-dynamic")
	if err != nil {
		t.Fatal(err)
	}
	first, below := engine.Decision{Var: 5, Value: 1}, engine.Decision{Var: 4, Value: 3}
	e.Decide(first)
	if _, err := e.NextSolution(t.Context()); err != nil {
		t.Fatal(err)
	}
	// A decision by hand may lie below those of a search.
	e.Jump(t.Context(), pathTo(e.Node())[1])
	e.Decide(below)
	carried, misfits, err := e.CarryOver(t.Context(), e.Problem())
	if err != nil || len(misfits) > 0 {
		t.Fatal(err, misfits)
	}
	if err := e.Switch(t.Context(), 0, false); err != nil {
		t.Fatal(err)
	}
	for _, after := range []*Exploration{e, carried} {
		if got := fmt.Sprint(after.Decisions()); got != fmt.Sprint([]engine.Decision{first, below}) {
			t.Errorf("the decisions are %s", got)
		}
	}
}
