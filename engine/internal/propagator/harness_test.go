package propagator

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"fdtui/engine/internal/brute"
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

var trials = flag.Uint64("trials", 1500, "random constraints to try for each rule")

// TestPropagators tries every rule against brute force. Each trial posts one random constraint, then prunes
// and backtracks at random, running the propagator only when its own watches wake it.
func TestPropagators(t *testing.T) {
	for _, rule := range brute.Rules {
		t.Run(rule.Name, func(t *testing.T) {
			t.Parallel()
			satisfiable := 0
			for seed := range *trials {
				if newTrial(t, rule, seed).walk() {
					satisfiable++
				}
			}
			if satisfiable < int(*trials)/20 {
				t.Errorf("only %d trials had a solution, which tests too little", satisfiable)
			}
		})
	}
}

// bench is one propagator on its own store.
type bench struct {
	*domain.Store
	propagator Propagator
}

func newBench(m *model.Model) bench {
	d, _ := domain.New(m)
	b := bench{d, Post(m, d, Options{})[0]}
	d.Wake(0)
	return b
}

// settle runs the propagator for as long as it is woken, and reports false if it fails.
func (b bench) settle() bool { return b.runAtMost(math.MaxInt) }

func (b bench) runAtMost(runs int) bool {
	for ; runs > 0 && b.HasWoken(); runs-- {
		if _, ok := b.TakeOldest(); !ok {
			b.TakeLowPriority()
		}
		switch b.propagator.Propagate(b.Store) {
		case Fixpoint:
			b.Rest(0)
		case Again:
			b.Requeue(0)
		case Entailed:
			b.Retire(0)
		case Failed:
			b.Rest(0)
			return false
		}
	}
	return true
}

type trial struct {
	bench
	t       *testing.T
	gen     *brute.Gen
	problem brute.Problem
	seed    uint64
	// allowed is the domains as the trial alone has pruned them.
	allowed []model.Set
}

func newTrial(t *testing.T, rule brute.Rule, seed uint64) *trial {
	g := brute.NewGen(seed)
	switch seed % 6 {
	case 1, 2:
		g.Reuse = 0.3
	case 3:
		g.Loose = 0.7
	case 4:
		g.Huge, g.Loose = 0.7, 0.3
	}
	g.Post(rule)
	m, err := g.Builder.Build()
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	tr := &trial{bench: newBench(m), t: t, gen: g, problem: brute.Problem{Model: m, Rules: []brute.Rule{rule}}, seed: seed}
	for v := range Var(m.NumVars()) {
		tr.allowed = append(tr.allowed, m.Domain(v))
		if values, ok := g.Domains[v]; ok {
			tr.allowed[v] = values
		}
	}
	return tr
}

func (tr *trial) fatalf(format string, args ...fmt.Stringer) {
	var text strings.Builder
	for v := range Var(tr.problem.NumVars()) {
		fmt.Fprintf(&text, "\n  %s declared %v, allowed %v, now %v", tr.problem.VarName(v), tr.problem.Domain(v), tr.allowed[v], tr.Set(v))
	}
	tr.t.Fatalf("seed %d: %s %v\n%s %+v%s", tr.seed, format, args, tr.problem.Describe(0), tr.problem.Constraint(0), text.String())
}

func (tr *trial) restrict(b bench) bool {
	for v, values := range tr.allowed {
		if !b.KeepSet(Var(v), values) {
			return false
		}
	}
	return true
}

// walk reports whether the constraint had a solution to begin with.
func (tr *trial) walk() bool {
	// With distinct variables, a first run on the loose domains tries the reasoning about missing bounds.
	// It is cut short because bounds may creep, as in x*y = p for a large prime.
	loose := tr.gen.Reuse > 0 || tr.gen.IntN(2) == 0 || tr.runAtMost(10)
	if !tr.check(loose && tr.restrict(tr.bench) && tr.settle()) {
		return false
	}
	satisfiable := len(tr.problem.Solutions(tr.Set)) > 0
	type level struct {
		mark    domain.Mark
		allowed []model.Set
	}
	var levels []level
	for range 12 {
		levels = append(levels, level{tr.Mark(), slices.Clone(tr.allowed)})
		if !tr.prune() || !tr.check(tr.settle()) {
			back := tr.gen.IntN(len(levels))
			tr.Undo(levels[back].mark)
			tr.allowed, levels = levels[back].allowed, levels[:back]
		}
	}
	return satisfiable
}

// prune narrows one or two variables, and reports false if all are fixed.
func (tr *trial) prune() (pruned bool) {
	count := 1 + tr.gen.IntN(2)
	for _, v := range tr.gen.Perm(len(tr.allowed)) {
		x := Var(v)
		if tr.IsFixed(x) || count == 0 {
			continue
		}
		values := tr.Set(x)
		run := values[tr.gen.IntN(len(values))]
		value := tr.gen.Between(run.Min, run.Max)
		kept := [...]model.Set{
			model.SetOf(value), tr.allowed[v].Without(model.SetOf(value)),
			model.Interval(value, model.Infinity), model.Interval(-model.Infinity, value),
		}[tr.gen.IntN(4)]
		tr.allowed[v] = tr.allowed[v].Intersect(kept)
		tr.KeepSet(x, kept)
		pruned, count = true, count-1
	}
	return pruned
}

func (tr *trial) check(consistent bool) bool {
	solutions := tr.problem.Solutions(func(v Var) model.Set { return tr.allowed[v] })
	fresh := newBench(tr.problem.Model)
	if freshIsConsistent := tr.restrict(fresh) && fresh.settle(); freshIsConsistent != consistent {
		tr.fatalf("not monotone: pruning at once and step by step disagree on failure")
	}
	if !consistent {
		if len(solutions) > 0 {
			tr.fatalf("failed although there is a solution")
		}
		return false
	}
	assignments := uint64(1)
	for v := range Var(len(tr.allowed)) {
		var used []int64
		for _, solution := range solutions {
			used = append(used, solution[v])
		}
		tr.checkDomain(v, model.SetOf(used...), fresh.Set(v))
		assignments *= tr.Size(v)
	}
	if (assignments == 1 || tr.IsRetired(0)) && uint64(len(solutions)) != assignments {
		tr.fatalf("accepted a non-solution")
	}
	before := tr.Changes()
	if !tr.IsRetired(0) && (tr.propagator.Propagate(tr.Store) == Failed || tr.Changes() != before) {
		tr.fatalf("not at a fixpoint: a second run pruned, or a watch is missing")
	}
	return true
}

func (tr *trial) checkDomain(v Var, used, atOnce model.Set) {
	now := tr.Set(v)
	if lost := used.Without(now); len(lost) > 0 {
		tr.fatalf("lost values of a solution:", lost)
	}
	if !slices.Equal(now, atOnce) {
		tr.fatalf("not monotone: pruning at once gives", atOnce)
	}
	plain := tr.gen.Reuse == 0 && tr.gen.Huge == 0 && tr.problem.Constraint(0).Reify == model.Always
	if unsupported := now.Without(used); tr.problem.Rules[0].KeepsOnlySupported && plain && len(unsupported) > 0 {
		tr.fatalf("kept values of no solution:", unsupported)
	}
}
