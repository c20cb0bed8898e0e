package diagnose

import (
	"context"
	"maps"
	"math"
	"math/bits"
	"slices"
	"testing"

	"fdtui/model"
)

func TestConflictsAreUnsatisfiableAndMinimal(t *testing.T) {
	refined := 0
	eachOracle(t, func(o *oracle, theory *Theory) {
		q, firm, open := o.question()
		show := func(c Conflict) {
			if o.holds(firm | maskOf(c.Instances)) {
				t.Fatalf("seed %d: %v was shown, and has a solution", o.seed, c.Instances)
			}
		}
		coarse, err := theory.Conflict(t.Context(), q, show)
		if err != nil || (coarse.Verdict == Satisfiable) != o.holds(o.all()) {
			t.Fatalf("seed %d: %+v, %v", o.seed, coarse, err)
		}
		if coarse.Verdict == Satisfiable {
			if !o.solves(coarse.Solution, o.all()) {
				t.Fatalf("seed %d: %v is no solution", o.seed, coarse.Solution)
			}
			return
		}
		var whole mask
		sources := theory.grouped(open.instances(), BySource)
		sources = slices.DeleteFunc(sources, func(s Instances) bool { return maskOf(s)&maskOf(coarse.Instances) == 0 })
		for _, source := range sources {
			whole |= maskOf(source)
		}
		for _, source := range sources {
			if coarse.Grain == NotMinimal || !o.holds(firm|whole&^maskOf(source)) {
				t.Fatalf("seed %d: %+v does not need the source of %v", o.seed, coarse, source)
			}
		}
		fine, err := theory.Refine(t.Context(), q.Firm, coarse, Unlimited, show)
		if err != nil || fine.Grain != ByInstance || !o.isMinimalConflict(firm, maskOf(fine.Instances)) {
			t.Fatalf("seed %d: %+v is no minimal conflict: %v", o.seed, fine, err)
		}
		if len(fine.Instances) > 1 && len(fine.Instances) < len(coarse.Instances) {
			refined++
		}
	})
	atLeast(t, "conflicts of several members that were refined", refined, 0.05)
}

func TestNoConflictIsMissed(t *testing.T) {
	several := 0
	eachOracle(t, func(o *oracle, theory *Theory) {
		q, firm, open := o.question()
		var want, got []mask
		for set := range o.all() + 1 {
			if set&^open == 0 && o.isMinimalConflict(firm, set) {
				want = append(want, set)
			}
		}
		isComplete, err := theory.MoreConflicts(t.Context(), q, nil, Unlimited, func(c Conflict) bool {
			got = append(got, maskOf(c.Instances))
			return true
		})
		if !isComplete || err != nil || !slices.Equal(slices.Sorted(slices.Values(got)), want) {
			t.Fatalf("seed %d: found %b, want %b; %v, %v", o.seed, got, want, isComplete, err)
		}
		if len(want) > 2 {
			several++
		}
	})
	atLeast(t, "models with more than two conflicts", several, 0.1)
}

func TestRepairsWorkAndAreSmallest(t *testing.T) {
	larger := 0
	eachOracle(t, func(o *oracle, theory *Theory) {
		q, _, open := o.question()
		bySize := map[int][]mask{}
		for set := range o.all() + 1 {
			if set&^open == 0 && o.holds(o.all()&^set) {
				bySize[bits.OnesCount32(uint32(set))] = append(bySize[bits.OnesCount32(uint32(set))], set)
			}
		}
		var want, got []mask
		if len(bySize) > 0 && len(bySize[0]) == 0 {
			want = bySize[slices.Min(slices.Collect(maps.Keys(bySize)))]
		}
		verdict, repairs, err := theory.Repairs(t.Context(), q, math.MaxInt, nil)
		for _, repair := range repairs {
			got = append(got, maskOf(repair.Dropped))
			if !repair.IsSmallest || !o.solves(repair.Solution, o.all()&^maskOf(repair.Dropped)) {
				t.Fatalf("seed %d: %+v does not work", o.seed, repair)
			}
		}
		if slices.Sort(got); err != nil || (verdict == Satisfiable) != o.holds(o.all()) || !slices.Equal(got, want) {
			t.Fatalf("seed %d: verdict %d with repairs %b, want %b; %v", o.seed, verdict, got, want, err)
		}
		if len(repairs) > 0 && len(repairs[0].Dropped) > 1 {
			larger++
		}
	})
	atLeast(t, "repairs of several instances", larger, 0.1)
}

func TestTheLeastPenaltyIsTheSizeOfTheSmallestRepair(t *testing.T) {
	repaired := 0
	eachOracle(t, func(o *oracle, theory *Theory) {
		q, _, open := o.question()
		smallest := -1
		for set := range o.all() + 1 {
			if size := bits.OnesCount32(uint32(set)); set&^open == 0 && o.holds(o.all()&^set) && (smallest < 0 || size < smallest) {
				smallest = size
			}
		}
		r := &repairer{ranked: theory.newRanked(q)}
		// Without a solution of the penalties, the cores take over.
		if r.optimise(t.Context()); r.best.Solution == nil {
			return
		}
		dropped := r.best.Dropped
		if len(dropped) != smallest || r.atLeast != smallest || !o.solves(r.best.Solution, o.all()&^maskOf(dropped)) {
			t.Fatalf("seed %d: %v with at least %d, want %d", o.seed, dropped, r.atLeast, smallest)
		}
		repaired += min(smallest, 1)
	})
	atLeast(t, "repairs by penalties", repaired, 0.1)
}

// missedBy returns how far an assignment is from meeting a linear constraint.
func missedBy(c model.Constraint, assignment []int64) int64 {
	excess := -c.Const
	for i, v := range c.Vars {
		excess += c.Ints[i] * assignment[v]
	}
	if c.Kind == model.LinearLe {
		return max(excess, 0)
	}
	return max(excess, -excess)
}

func TestAnEasedConstantIsTheNearestThatWorks(t *testing.T) {
	eased := 0
	eachOracle(t, func(o *oracle, theory *Theory) {
		_, repairs, _ := theory.Repairs(t.Context(), Question{Open: o.all().instances()}, 1, nil)
		if len(repairs) == 0 {
			return
		}
		kept := o.all() &^ maskOf(repairs[0].Dropped)
		easings, best, err := theory.Ease(t.Context(), kept.instances(), repairs[0], Unlimited)
		if err != nil || !o.solves(best.Solution, kept) {
			t.Fatalf("seed %d: %v is no solution: %v", o.seed, best.Solution, err)
		}
		var earlier []model.Constraint
		for _, easing := range easings {
			id, _ := theory.Statement(easing.Instance)
			c, nearest := o.Constraint(id), int64(math.MaxInt64)
			if c.Kind == model.Cumulative {
				return
			}
			for i, assignment := range o.assignments {
				breaks := func(c model.Constraint) bool { return missedBy(c, assignment) > 0 }
				if o.satisfied[i]&kept == kept && !slices.ContainsFunc(earlier, breaks) {
					nearest = min(nearest, missedBy(c, assignment))
				}
			}
			c.Const = easing.To
			if !easing.IsNearest || max(easing.To-easing.From, easing.From-easing.To) != nearest || missedBy(c, best.Solution) > 0 {
				t.Fatalf("seed %d: %+v with %v, and the nearest is %d away", o.seed, easing, best.Solution, nearest)
			}
			earlier, eased = append(earlier, c), eased+1
		}
	})
	atLeast(t, "eased constants", eased, 0.2)
}

// impatient is a context that ends when it has been asked often enough.
type impatient struct {
	context.Context
	asks uint64
}

func (c *impatient) Err() error {
	if c.asks == 0 {
		return context.Canceled
	}
	c.asks--
	return nil
}

func TestWhatIsKnownWhenStoppedIsTrue(t *testing.T) {
	unfinished := 0
	eachOracle(t, func(o *oracle, theory *Theory) {
		q, firm, _ := o.question()
		c, _ := theory.Conflict(&impatient{t.Context(), o.seed % 8}, q, nil)
		if c.Verdict == Unsatisfiable {
			c, _ = theory.Refine(&impatient{t.Context(), o.seed % 11}, q.Firm, c, Unlimited, nil)
			set := maskOf(c.Instances)
			if o.holds(firm|set) || c.Grain == ByInstance && !o.isMinimalConflict(firm, set) {
				t.Fatalf("seed %d: %+v claims too much", o.seed, c)
			}
			unfinished += min(1, int(ByInstance-c.Grain))
		}
		_, repairs, _ := theory.Repairs(&impatient{t.Context(), o.seed % 60}, q, 1, nil)
		for _, repair := range repairs {
			if !o.solves(repair.Solution, o.all()&^maskOf(repair.Dropped)) {
				t.Fatalf("seed %d: %+v does not work", o.seed, repair)
			}
			for set := range o.all() + 1 {
				if repair.IsSmallest && set&firm == 0 && len(set.instances()) < len(repair.Dropped) && o.holds(o.all()&^set) {
					t.Fatalf("seed %d: %b is smaller than %+v", o.seed, set, repair)
				}
			}
		}
	})
	atLeast(t, "unfinished conflicts", unfinished, 0.1)
}

// pigeons has one more variable than values, all different in pairs, and a last source that has no part in that.
func pigeons(t *testing.T, values int64) *Theory {
	t.Helper()
	b := model.NewBuilder("pigeons")
	var vars []model.Var
	pairs := b.AddSource(model.Source{Name: "apart"})
	for range values + 1 {
		x := b.Int("x", 1, values)
		for _, earlier := range vars {
			b.Within(pairs, 1, int(x*100+earlier), "")
			b.Linear([]int64{1, -1}, []model.Var{x, earlier}, model.LinearNe, 0)
		}
		vars = append(vars, x)
	}
	b.Within(b.AddSource(model.Source{Name: "idle"}), 2, 1, "")
	b.Linear([]int64{1, -1}, []model.Var{b.Int("y", 0, 5), b.Int("z", 0, 5)}, model.LinearLe, 0)
	m, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return NewTheory(m)
}

func everything(theory *Theory) (q Question) {
	for id := range model.InstanceID(theory.Model.NumInstances()) {
		q.Open = append(q.Open, id)
	}
	return q
}

func TestAStoppedSearchNamesWhatFailedMost(t *testing.T) {
	theory := pigeons(t, 14)
	c, err := theory.Conflict(&impatient{t.Context(), 3}, everything(theory), nil)
	if err != nil || c.Verdict != Undecided || len(c.Suspects) != 1 || c.Suspects[0].Source != 0 || c.Suspects[0].Share < 0.5 {
		t.Errorf("%+v, %v", c, err)
	}
}

func TestAConflictThatNeedsAJobIsMinimal(t *testing.T) {
	theory := pigeons(t, 8)
	c, err := theory.Conflict(t.Context(), everything(theory), nil)
	if err != nil || c.Grain != BySource || len(c.Instances) != 36 || theory.spent < 2*quick {
		t.Errorf("%+v after %d, %v", c, theory.spent, err)
	}
}

func TestAHelperServesWhoeverUsesItsVariable(t *testing.T) {
	b := model.NewBuilder("helpers")
	source, x := b.AddSource(model.Source{}), b.Int("x", 0, 9)
	copied := b.NewVar(model.Interval(0, 9))
	post := func(turn string, isHelper bool, c model.Constraint) {
		b.Within(source, 1, 1, turn)
		b.WithinInstance(model.Position{}, model.Position{}, turn, model.Rule, isHelper)
		b.Post(c)
	}
	post("i=1", true, model.Constraint{Kind: model.LinearEq, Vars: []model.Var{x, copied}, Ints: []int64{1, -1}})
	post("i=1", false, model.In(copied, model.Interval(0, 8)))
	post("i=2", false, model.In(copied, model.Interval(0, 3)))
	post("i=3", false, model.In(x, model.Interval(5, 9)))
	m, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	theory := NewTheory(m)
	c, _ := theory.Conflict(t.Context(), everything(theory), nil)
	if c, _ = theory.Refine(t.Context(), nil, c, Unlimited, nil); !slices.Equal(c.Instances, Instances{1, 2}) {
		t.Errorf("the conflict is %+v", c)
	}
}
