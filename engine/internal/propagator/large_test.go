package propagator

import (
	"slices"
	"testing"

	"fdtui/engine/internal/brute"
	"fdtui/model"
)

// largeCase is a rule on more than 64 variables, rows, states or values.
type largeCase struct {
	rule  string
	plant func(planter) model.Constraint
	// leftOver, if there is one, finds by plain means whether a fixpoint has kept a value that it should not.
	leftOver func(c model.Constraint, domains []model.Set) bool
}

var largeCases = []largeCase{
	{"alldifferent by value", plantDistinct(model.ValueStrength), keepsFixedValue},
	{"alldifferent by bounds", plantDistinct(model.BoundsStrength), keepsBoundInHallInterval},
	{"alldifferent by domain", plantDistinct(model.DomainStrength), keepsUnmatchableValue},
	{"table", plantTable, keepsValueOfNoRow},
	{"regular", plantRegular, keepsSymbolOfNoWord},
	{"inverse", plantInverse, keepsUnansweredValue},
	{"circuit", plantCircuit, keepsFixedValue},
	{"subcircuit", plantSubcircuit, keepsFixedValue},
	{"disjunctive", plantDisjunctive, nil},
	{"cumulative", plantCumulative, nil},
}

// TestLargeGlobals walks towards a planted solution, with a detour before each step.
func TestLargeGlobals(t *testing.T) {
	for _, large := range largeCases {
		t.Run(large.rule, func(t *testing.T) {
			t.Parallel()
			walks := max(1, *trials/250)
			if large.leftOver == nil {
				walks *= 10
			}
			for seed := range walks {
				newLargeWalk(t, large, seed).run()
			}
		})
	}
}

type largeWalk struct {
	largeCase
	bench
	t     *testing.T
	seed  uint64
	gen   planter
	model *model.Model
	holds func(model.Constraint, []int64) bool
	steps []restriction
}

type restriction struct {
	x    Var
	kept model.Set
}

func newLargeWalk(t *testing.T, large largeCase, seed uint64) *largeWalk {
	g := planter{brute.NewGen(seed), map[Var]int64{}}
	g.Builder.Post(large.plant(g))
	m, err := g.Builder.Build()
	if err != nil {
		t.Fatal(err)
	}
	rule := brute.Rules[slices.IndexFunc(brute.Rules, func(rule brute.Rule) bool { return rule.Name == large.rule })]
	return &largeWalk{largeCase: large, bench: newBench(m), t: t, seed: seed, gen: g, model: m, holds: rule.Holds}
}

func (w *largeWalk) require(ok bool, complaint string) {
	if !ok {
		w.t.Fatalf("seed %d, step %d: %s", w.seed, len(w.steps), complaint)
	}
}

func (w *largeWalk) domains(b bench) (domains []model.Set) {
	for _, x := range w.model.Constraint(0).Vars {
		domains = append(domains, b.Set(x))
	}
	return domains
}

// choose returns a random narrowing, if there is one, that keeps the planted solution or else any value.
func (w *largeWalk) choose(planted bool) (restriction, bool) {
	open := slices.DeleteFunc(slices.Clone(w.model.Constraint(0).Vars), w.IsFixed)
	if len(open) == 0 {
		return restriction{}, false
	}
	x := open[w.gen.IntN(len(open))]
	anyValue := func() int64 { return w.Next(x, w.gen.Between(w.Min(x), w.Max(x))) }
	value, other := anyValue(), anyValue()
	if planted {
		value = w.gen.solution[x]
	}
	switch way := w.gen.IntN(3); {
	case way == 0 || other == value:
		return restriction{x, model.SetOf(value)}, true
	case way == 1:
		return restriction{x, w.Set(x).Without(model.SetOf(other))}, true
	case other < value:
		return restriction{x, model.Interval(other+1, model.Infinity)}, true
	}
	return restriction{x, model.Interval(-model.Infinity, other-1)}, true
}

func (w *largeWalk) take(step restriction) bool { return w.KeepSet(step.x, step.kept) && w.settle() }

func (w *largeWalk) run() {
	w.TrackFixed()
	w.require(w.settle(), "failed although there is a solution")
	for {
		w.checkFixpoint()
		step, ok := w.choose(true)
		if !ok {
			return
		}
		mark, changes := w.Mark(), w.Changes()
		w.require(w.take(step), "failed although there is a solution")
		changes, fixed := w.Changes()-changes, slices.Clone(w.Fixed())
		w.Undo(mark)
		w.detour()
		w.Undo(mark)
		changes += w.Changes()
		w.require(w.take(step) && w.Changes() == changes && slices.Equal(w.Fixed(), fixed), "the step did not replay exactly")
		w.steps = append(w.steps, step)
	}
}

// detour narrows at random, and checks any solution that this leads to.
func (w *largeWalk) detour() {
	for range 8 {
		step, ok := w.choose(false)
		if !ok {
			var values []int64
			for _, x := range w.model.Constraint(0).Vars {
				values = append(values, w.Min(x))
			}
			w.require(w.holds(w.model.Constraint(0), values), "accepted a non-solution")
		}
		if !ok || !w.take(step) {
			return
		}
	}
}

func (w *largeWalk) checkFixpoint() {
	for x, value := range w.gen.solution {
		w.require(w.Contains(x, value), "lost a value of a solution")
	}
	// The rest is slow, so a long walk does it at every eighth step only.
	if len(w.steps) > 16 && len(w.steps)%8 != 0 {
		return
	}
	fresh, domains := newBench(w.model), w.domains(w.bench)
	for _, step := range w.steps {
		fresh.KeepSet(step.x, step.kept)
	}
	w.require(fresh.settle() && slices.EqualFunc(domains, w.domains(fresh), slices.Equal), "not monotone")
	w.require(w.leftOver == nil || !w.leftOver(w.model.Constraint(0), domains), "kept a value that it promises to remove")
}
