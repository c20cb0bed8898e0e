package portfolio

import (
	"maps"
	"testing"

	"fdtui/engine/internal/brute"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// hiddenWork returns a model whose few shown variables are fixed long before the hidden ones, which take search to complete.
func hiddenWork(t *testing.T, seed uint64) brute.Problem {
	t.Helper()
	g := brute.NewGen(seed)
	var p brute.Problem
	post := func(kind model.Kind, vars []model.Var, coefficients []int64, total int64) {
		g.Builder.Linear(coefficients, vars, kind, total)
		p.Rules = append(p.Rules, brute.Rules[0])
	}
	fresh := func(most int64) func() model.Var {
		return func() model.Var { return g.Builder.NewVar(model.Interval(0, most)) }
	}
	shown, hidden := brute.Several(3, fresh(3)), brute.Several(4+g.IntN(3), fresh(1))
	holes := brute.Several(4, fresh(3))
	g.Builder.Declare(model.Declaration{Name: "shown", Vars: shown, Output: true, Dims: []model.Dimension{{Range: model.Range{Min: 1, Max: 3}}}})
	for i, x := range holes {
		for _, y := range holes[:i] {
			post(model.LinearNe, []model.Var{x, y}, []int64{1, -1}, 0)
		}
		post(model.LinearLe, []model.Var{x, hidden[g.IntN(2)]}, []int64{1, -1}, 2)
	}
	post(model.LinearNe, []model.Var{shown[0], shown[1], hidden[0], holes[0]}, g.Numbers(4, -2, 2), g.Between(0, 2))
	post(model.LinearLe, []model.Var{shown[1], shown[2], hidden[1]}, []int64{1, 1, 2}, g.Between(3, 6))
	if seed%2 == 0 {
		g.Builder.Solve(model.Plan{Phases: []model.Phase{{Vars: shown[:1+g.IntN(3)]}}})
	}
	var err error
	if p.Model, err = g.Builder.Build(); err != nil {
		t.Fatal(err)
	}
	return p
}

// passing has the listing change hands after one call of Advance, and back again some calls later.
type passing struct {
	*Portfolio
	calls, first, second int
}

func (p *passing) Advance(int64) search.Result {
	p.calls++
	if m := p.main; m != nil && !m.isOpening && m.listing.hasBegun && (p.calls == p.first || p.calls == p.second) {
		m.trial.cancel(m)
		m.passLead(!m.learns)
	}
	return p.Portfolio.Advance(8)
}

func TestTheListingMayChangeHandsAtEveryMoment(t *testing.T) {
	handOvers := 0
	for seed := range *seeds / 25 {
		p := hiddenWork(t, seed)
		c := newCore(t, p.Model, "fifo")
		want := solve(t, p, c, search.New(c, search.Options{}), mostNodes)
		for moment, calls := 1, 1; moment <= calls; moment++ {
			c := newCore(t, p.Model, "fifo")
			options := Options{Learning: []Use{WherePaying, Always}[seed/2%2], Scheduler: "fifo"}
			s := &passing{Portfolio: New(c, options), first: moment, second: moment + 1 + moment%7}
			s.pace = hurried
			if got := solve(t, p, c, s, 1000*mostNodes); !maps.Equal(got, want) {
				t.Fatalf("seed %d, moment %d: %d solutions, want %d", seed, moment, len(got), len(want))
			}
			calls, handOvers = min(s.calls, 600), handOvers+s.main.listing.handOvers
		}
	}
	if handOvers < 10*int(*seeds) {
		t.Errorf("%d hand-overs test too little", handOvers)
	}
}

// forestalled has a solution arrive from elsewhere after some calls of Advance, unless there is one by then.
type forestalled struct {
	stopped
	calls    int
	solution []int64
	wasFirst bool
}

func (f *forestalled) Advance(int64) search.Result {
	if len(f.slicer.slots) > 1 {
		f.calls--
	}
	if f.calls == 0 {
		f.wasFirst = f.shared.addSolution(f.simplified.Complete(f.solution))
	}
	return f.stopped.Advance(8)
}

func TestTheListingGoesOnFromAnySubsolversFirstSolution(t *testing.T) {
	foreign := 0
	for seed := range *seeds {
		p := hiddenWork(t, seed)
		c := newCore(t, p.Model, "fifo")
		want := solve(t, p, c, search.New(c, search.Options{}), mostNodes)
		c = newCore(t, p.Model, "fifo")
		plain := search.New(c, search.Options{})
		for range 1 + int(seed)%len(want) {
			plain.Next()
		}
		solution := c.Store.AppendValues(nil)
		c = newCore(t, p.Model, "fifo")
		options := Options{Learning: Use(seed / 2 % 3), Relaxing: Use(seed / 6 % 3), Threads: 1 + int(seed%5/3), Scheduler: "fifo"}
		s := &forestalled{stopped: hurry(c, options, seed), calls: 1 + int(seed%7), solution: solution}
		if got := solve(t, p, c, s, 1000*mostNodes); !maps.Equal(got, want) {
			t.Fatalf("seed %d: %d solutions, want %d", seed, len(got), len(want))
		}
		if s.wasFirst {
			foreign++
		}
	}
	if foreign < int(*seeds)/5 {
		t.Errorf("only %d first solutions came from elsewhere", foreign)
	}
}
