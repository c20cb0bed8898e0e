package local

import (
	"math/rand/v2"
	"testing"

	"fdtui/engine/internal/brute"
	"fdtui/engine/internal/simplify"
	"fdtui/model"
)

func TestANetworkIsContentExactlyAtASolution(t *testing.T) {
	var solutions, others int
	for seed := range uint64(3000) {
		p, err := brute.RandomProblem(seed, 1+int(seed%3), 0.6)
		if err != nil {
			t.Fatal(err)
		} else if !Suits(p.Model) {
			continue
		}
		w := New(p.Model, simplify.Cost{}, seed)
		for range 60 {
			w.propose()
			if w.settle(); w.random.IntN(3) == 0 {
				w.undo()
			} else {
				w.commit()
			}
			isSolution := p.IsSolution(w.values)
			for x, value := range w.values {
				isSolution = isSolution && p.Domain(model.Var(x)).Contains(value)
			}
			if isSolution != (w.broken == 0) || w.broken != len(w.harmed) {
				t.Fatalf("seed %d: %d gates are broken at %v, and solution is %t", seed, w.broken, w.values, isSolution)
			}
			if isSolution {
				solutions++
			} else {
				others++
			}
		}
	}
	if min(solutions, others) < 5000 {
		t.Errorf("%d solutions and %d others test too little", solutions, others)
	}
}

func TestAWalkOffersOnlyBetterSolutions(t *testing.T) {
	var offered int
	for seed := range uint64(300) {
		p, err := brute.Planning(seed, 4+int(seed%9), model.Goal(1+seed%2))
		if err != nil {
			t.Fatal(err)
		} else if !Suits(p.Model) {
			continue
		}
		cost := simplify.UnfoldCost(p.Model, p.Plan(), p.Model)
		w, last := New(p.Model, cost, seed), int64(undefined)
		for values := w.Advance(20_000); values != nil; values = w.Advance(20_000) {
			now := cost.Sense * values[p.Plan().Objective]
			if !p.IsSolution(values) || now >= last {
				t.Fatalf("seed %d: %v is no solution, or its cost %d is not under %d", seed, values, now, last)
			}
			last, offered = now, offered+1
		}
	}
	if offered < 300 {
		t.Errorf("%d solutions test too little", offered)
	}
}

// Of many random wishes for pairs of colours, all hold in a planted colouring but for a few that contradict others.
func TestAWalkPardonsTheWishesThatCannotHold(t *testing.T) {
	const nodes, wishes, contradicted = 60, 250, 5
	b, random := model.NewBuilder("wishes"), rand.New(rand.NewPCG(1, 1))
	b.Within(b.AddSource(model.Source{}), 0, 0, "")
	colours := brute.Several(nodes, func() model.Var { return b.NewVar(model.Interval(0, 3)) })
	var kept []model.Var
	var ones []int64
	wish := func(kind model.Kind, i, j int) {
		kept, ones = append(kept, b.NewBool()), append(ones, 1)
		b.Post(model.Constraint{
			Kind: kind, Vars: []model.Var{colours[i], colours[j]}, Ints: []int64{1, -1}, Reify: model.Iff, Control: kept[len(kept)-1],
		})
	}
	for len(kept) < wishes {
		if i, j := random.IntN(nodes), random.IntN(nodes); i%4 != j%4 {
			wish(model.LinearNe, i, j)
			if len(kept) < 2*contradicted {
				wish(model.LinearEq, i, j)
			}
		}
	}
	total := b.NewVar(model.Interval(0, wishes))
	b.Linear(append(ones, -1), append(kept, total), model.LinearEq, 0)
	b.Solve(model.Plan{Goal: model.Maximize, Objective: total})
	m, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	w, best := New(m, simplify.UnfoldCost(m, m.Plan(), m), 1), int64(0)
	for best < wishes-contradicted && w.Work() < 2e7 {
		if values := w.Advance(1e6); values != nil {
			best = values[total]
		}
	}
	if best != wishes-contradicted {
		t.Errorf("%d wishes are kept, want %d", best, wishes-contradicted)
	}
}
