package propagator

import (
	"testing"

	"fdtui/engine/internal/brute"
)

// TestWarmPropagatorsAllocateNothing repeats one dive to a solution or a failure, for each rule and large case.
func TestWarmPropagatorsAllocateNothing(t *testing.T) {
	for _, rule := range brute.Rules {
		for seed := range uint64(60) {
			tr := newTrial(t, rule, seed)
			if tr.restrict(tr.bench) && allocationsOfDive(tr.bench, tr.problem.NumVars()) > 0 {
				t.Errorf("%s, seed %d: a warm run allocates", rule.Name, seed)
			}
		}
	}
	for _, large := range largeCases {
		for seed := range uint64(4) {
			if w := newLargeWalk(t, large, seed); allocationsOfDive(w.bench, w.model.NumVars()) > 0 {
				t.Errorf("large %s, seed %d: a warm run allocates", large.rule, seed)
			}
		}
	}
}

func allocationsOfDive(b bench, vars int) float64 {
	mark := b.Mark()
	return testing.AllocsPerRun(3, func() {
		b.Undo(mark)
		b.Wake(0)
		for x := Var(0); b.settle() && int(x) < vars; x++ {
			b.Fix(x, b.Min(x))
		}
	})
}
