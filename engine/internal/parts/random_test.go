package parts

import (
	"flag"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"fdtui/engine/internal/brute"
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

var seeds = flag.Uint64("seeds", 800, "how many random models to try")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// trial is a random problem with all its solutions.
type trial struct {
	brute.Problem
	seed      uint64
	random    *rand.Rand
	problem   Problem
	solutions [][]int64
}

// newTrial mixes every kind of constraint with totals over several variables, and mostly switches off those that
// would leave no solution.
func newTrial(seed, constraints uint64) trial {
	g := brute.NewGen(seed)
	g.Reuse = []float64{0.55, 0.7, 0.85}[seed%3]
	t := trial{seed: seed, random: g.Rand, Problem: brute.Problem{Off: map[model.ConstraintID]bool{}}}
	for range constraints {
		rule := brute.Rules[g.IntN(len(brute.Rules))]
		g.Post(rule)
		g.KeepLatest(7)
		t.Rules = append(t.Rules, rule)
	}
	plan := model.Plan{Goal: model.Goal(g.IntN(3)), Objective: t.addTotals(g)}
	t.Model = must(g.Builder.Build())
	t.Problem = must(t.Hiding(t.random, []float64{0, 0.2, 0.6}[g.IntN(3)], plan))
	t.problem = Problem{Model: t.Model, Domain: t.Domain, CacheBytes: []int{0, 0, 600}[g.IntN(3)]}
	for id := range Prop(t.NumConstraints()) {
		off := slices.Clone(t.problem.Off)
		for later := id + 1; int(later) < t.NumConstraints(); later++ {
			off = append(off, later)
		}
		if seed%8 != 0 && len(list(Problem{Model: t.Model, Off: off, Domain: t.Domain}, 1)) == 0 {
			t.problem.Off, t.Off[id] = append(t.problem.Off, id), true
		}
	}
	return t
}

func smallTrial(seed uint64) (trial, bool) {
	t := newTrial(seed, 2+seed%5)
	if t.Assignments() > 1e5 {
		return t, false
	}
	t.solutions = t.Solutions(t.Domain)
	return t, len(t.solutions) < 5000
}

// longTrial is too large for brute force, but its parts recur. It loses values until plain search can list it.
func longTrial(seed uint64) (trial, bool) {
	const most = 1500
	t := newTrial(seed, 5+seed%6)
	shown := must(t.Hiding(t.random, 0, model.Plan{})).Model
	domains := make([]model.Set, t.NumVars())
	for x := range domains {
		domains[x] = t.Domain(Var(x))
	}
	t.problem.Domain = func(x Var) model.Set { return domains[x] }
	for {
		t.solutions = list(Problem{Model: shown, Off: t.problem.Off, Domain: t.problem.Domain}, most)
		if len(t.solutions) < most {
			slices.SortFunc(t.solutions, slices.Compare)
			return t, true
		}
		for range len(domains) / 3 {
			x, kept := t.random.IntN(len(domains)), t.solutions[0]
			values := model.SetOf(kept[x], kept[x]+t.random.Int64N(3), t.solutions[t.random.IntN(most)][x])
			domains[x] = domains[x].Intersect(values)
		}
	}
}

// list returns the first solutions that plain search finds.
func list(p Problem, most int) (solutions [][]int64) {
	c := must(core.New(p.Model, "fifo", p.Off))
	for x := range Var(p.Model.NumVars()) {
		c.Store.KeepSet(x, p.Domain(x))
	}
	for s := search.New(c, search.Options{AnySolution: true}); len(solutions) < most && s.Next() == search.Solution; {
		solution := make([]int64, p.Model.NumVars())
		for x := range solution {
			solution[x] = c.Store.Min(Var(x))
		}
		solutions = append(solutions, solution)
	}
	return solutions
}

// addTotals posts a sum that may take an earlier one as a term, and whose domain may or may not restrict it.
func (t *trial) addTotals(g *brute.Gen) (total Var) {
	total = g.Int(-2, 2)
	for range g.IntN(3) {
		terms := append(g.Ints(1+g.IntN(3), -2, 2), total)
		reach := []int64{3, 9, 40}[g.IntN(3)]
		total = g.Builder.NewVar(model.Interval(-reach, g.Between(1, reach)))
		kind := []model.Kind{model.LinearEq, model.LinearEq, model.LinearLe}[g.IntN(3)]
		coefficients := append(g.Numbers(len(terms), -2, 3), 1-2*g.Int64N(2))
		g.Builder.Linear(coefficients, append(terms, total), kind, g.Between(-1, 1))
		t.Rules = append(t.Rules, brute.Rules[0])
	}
	return total
}

// tryAll also varies the length at which a frontier is folded into a layer.
func tryAll(t *testing.T, count uint64, generate func(uint64) (trial, bool)) {
	frontier := longestFrontier
	defer func() { longestFrontier = frontier }()
	satisfiable := uint64(0)
	for seed := range count {
		if tried, ok := generate(seed); ok {
			longestFrontier = []int{512, 512, 0, 2}[seed%4]
			checkCounts(t, tried)
			checkOptimum(t, tried)
			checkViability(t, tried)
			satisfiable += uint64(min(1, len(tried.solutions)))
		}
	}
	if satisfiable < count/5 {
		t.Errorf("only %d models had a solution", satisfiable)
	}
}

func TestAgainstBruteForce(t *testing.T) { tryAll(t, *seeds, smallTrial) }

func TestAgainstPlainSearch(t *testing.T) { tryAll(t, *seeds/12, longTrial) }

// finish advances in small steps, which pauses the counter in all sorts of places, and checks each lower bound.
func finish(t *testing.T, c *Counter, tried trial, want int64) {
	t.Helper()
	for status := Paused; status != Done; {
		status = c.Advance(1 + tried.random.Int64N(40))
		if got := c.Total().Int64(); status == GaveUp || got > want || status == Done && got != want {
			t.Fatalf("seed %d: counted %d with status %d, want %d", tried.seed, got, status, want)
		}
	}
}

func checkCounts(t *testing.T, tried trial) {
	by := Var(tried.random.IntN(tried.NumVars()))
	total, byValue := tried.Tally(tried.solutions, by)

	whole := must(NewCounter(tried.problem, NoVar))
	finish(t, whole, tried, total)
	product := big.NewInt(1)
	for _, p := range whole.Parts() {
		product.Mul(product, p.Count)
	}
	if total > 0 && product.Int64() != total {
		t.Fatalf("seed %d: the parts multiply to %d, want %d", tried.seed, product, total)
	}

	split, got := must(NewCounter(tried.problem, by)), map[int64]int64{}
	finish(t, split, tried, total)
	for _, value := range split.ByValue() {
		got[value.Value] = value.Count.Int64()
	}
	if !maps.Equal(got, byValue) {
		t.Fatalf("seed %d: by v%d counted %v, want %v", tried.seed, by, got, byValue)
	}
}

func checkOptimum(t *testing.T, tried trial) {
	plan, s := tried.Plan(), must(NewSearcher(tried.problem, false))
	worth := func(solution []int64) int64 { return sense(plan) * solution[plan.Objective] }
	var best []int64
	if plan.Goal != model.Satisfy && len(tried.solutions) > 0 && tried.seed%2 == 0 {
		best = tried.solutions[tried.random.IntN(len(tried.solutions))]
		s.Beat(best[plan.Objective])
	}
	for status := Paused; status != Done; {
		var found []int64
		found, status = s.Advance(1+tried.random.Int64N(40), true)
		if status == GaveUp {
			t.Fatalf("seed %d: gave up", tried.seed)
		}
		if found == nil {
			continue
		}
		_, isSolution := slices.BinarySearchFunc(tried.solutions, found, slices.Compare)
		if !isSolution || best != nil && worth(found) >= worth(best) {
			t.Fatalf("seed %d: %v is no solution, or no better than %v", tried.seed, found, best)
		}
		best = found
	}
	for _, solution := range tried.solutions {
		if best == nil || plan.Goal != model.Satisfy && worth(solution) < worth(best) {
			t.Fatalf("seed %d: ended with %v, but %v is better", tried.seed, best, solution)
		}
	}
}

func checkViability(t *testing.T, tried trial) {
	var vars []Var
	for x := range Var(tried.NumVars()) {
		if tried.random.IntN(4) > 0 {
			vars = append(vars, x)
		}
	}
	v := must(NewViability(tried.problem, vars))
	v.patience = []int64{1, math.MaxInt32}[tried.seed%2]
	for status := Paused; status == Paused; {
		status = v.Advance(1 + tried.random.Int64N(40))
	}
	for _, x := range vars {
		values := make([]int64, len(tried.solutions))
		for i, solution := range tried.solutions {
			values[i] = solution[x]
		}
		if viable, unknown := v.Of(x); !slices.Equal(viable, model.SetOf(values...)) || len(unknown) > 0 {
			t.Fatalf("seed %d: v%d has %v and maybe %v, want %v", tried.seed, x, viable, unknown, model.SetOf(values...))
		}
	}
}
