package parts

import (
	"math/big"
	"slices"
	"strconv"
	"testing"

	"fdtui/model"
)

// sketch builds the models of these tests.
type sketch struct {
	*model.Builder
	made int
}

func newSketch() *sketch { return &sketch{Builder: model.NewBuilder("sketch")} }

func (s *sketch) ints(n int, low, high int64) []Var {
	vars := make([]Var, n)
	for i := range vars {
		s.made++
		vars[i] = s.Int("x"+strconv.Itoa(s.made), low, high)
	}
	return vars
}

func (s *sketch) compare(x Var, kind model.Kind, y Var) {
	s.Linear([]int64{1, -1}, []Var{x, y}, kind, 0)
}

func (s *sketch) chain(vars []Var, kind model.Kind) {
	for i := range len(vars) - 1 {
		s.compare(vars[i], kind, vars[i+1])
	}
}

func (s *sketch) problem() Problem { return Problem{Model: must(s.Build())} }

func ones(n int) []int64 { return slices.Repeat([]int64{1}, n) }

// timesPower returns factor * base^exponent.
func timesPower(factor, base int64, exponent int) *big.Int {
	power := new(big.Int).Exp(big.NewInt(base), big.NewInt(int64(exponent)), nil)
	return power.Mul(power, big.NewInt(factor))
}

func fibonacci(n int) *big.Int {
	a, b := big.NewInt(0), big.NewInt(1)
	for range n {
		a, b = b, a.Add(a, b)
	}
	return a
}

// ladder declares one rail after the other, so that the author's order is a bad one.
func ladder(n int) (Problem, *big.Int) {
	s := newSketch()
	left, right := s.ints(n, 1, 3), s.ints(n, 1, 3)
	s.chain(left, model.LinearNe)
	s.chain(right, model.LinearNe)
	for i := range n {
		s.compare(left[i], model.LinearNe, right[i])
	}
	return s.problem(), timesPower(6, 3, n-1)
}

// long models have a closed form for their count.
var longModels = map[string]func(n int) (Problem, *big.Int){
	"ladder": ladder,
	"tree": func(n int) (Problem, *big.Int) {
		s := newSketch()
		vars := s.ints(n, 1, 3)
		for i := 1; i < n; i++ {
			s.compare(vars[i], model.LinearNe, vars[(i-1)/3])
		}
		return s.problem(), timesPower(3, 2, n-1)
	},
	"chain on a hub": func(n int) (Problem, *big.Int) {
		s := newSketch()
		vars, hub := s.ints(n, 1, 4), s.Int("hub", 1, 4)
		s.chain(vars, model.LinearNe)
		for _, x := range vars {
			s.compare(x, model.LinearNe, hub)
		}
		return s.problem(), timesPower(12, 2, n-1)
	},
	"chain with a total": func(n int) (Problem, *big.Int) {
		s := newSketch()
		vars := s.ints(n, 1, 3)
		s.chain(vars, model.LinearNe)
		s.Linear(append(ones(n), -1), append(vars, s.Int("total", 0, 1<<20)), model.LinearEq, 0)
		return s.problem(), timesPower(3, 2, n-1)
	},
	"ascending chain": func(n int) (Problem, *big.Int) {
		s := newSketch()
		s.chain(s.ints(n, 1, 4), model.LinearLe)
		return s.problem(), new(big.Int).Binomial(int64(n+3), 3)
	},
	"automaton": func(n int) (Problem, *big.Int) {
		s := newSketch()
		neverTwice := []int64{2, 2, 1, 1, 2, 1, 0, 1, 2}
		s.Post(model.Constraint{Kind: model.Regular, Vars: s.ints(n, 1, 2), Ints: neverTwice})
		return s.problem(), fibonacci(n + 2)
	},
	"hidden links": func(n int) (Problem, *big.Int) {
		s := newSketch()
		vars := s.ints(n, 0, 1)
		for i := range n - 1 {
			slack := s.NewVar(model.Interval(0, 3))
			s.Linear([]int64{2, 2, 1}, []Var{vars[i], vars[i+1], slack}, model.LinearLe, 3)
		}
		return s.problem(), fibonacci(n + 2)
	},
}

func countToEnd(t testing.TB, p Problem, want *big.Int) *Counter {
	t.Helper()
	c := must(NewCounter(p, NoVar))
	if status := c.Advance(1 << 26); status != Done || c.Total().Cmp(want) != 0 {
		t.Fatalf("status %d with %.40s solutions, want %.40s", status, c.Total().String(), want.String())
	}
	return c
}

func TestWorkGrowsLinearlyAlongAChain(t *testing.T) {
	for name, build := range longModels {
		t.Run(name, func(t *testing.T) {
			short, shortCount := build(600)
			long, longCount := build(4800)
			// Quadratic growth would be 64. A tree, and a chain that has to be bisected, pay a logarithm.
			if growth := countToEnd(t, long, longCount).Work() / countToEnd(t, short, shortCount).Work(); growth > 12 {
				t.Errorf("8 times the length took %d times the work", growth)
			}
		})
	}
}

func BenchmarkLongModels(b *testing.B) {
	for name, build := range longModels {
		for _, n := range []int{2000, 20000} {
			b.Run(name+"/"+strconv.Itoa(n), func(b *testing.B) {
				p, want := build(n)
				for b.Loop() {
					countToEnd(b, p, want)
				}
			})
		}
	}
}

func TestALongConstraintIsRememberedByItsResidual(t *testing.T) {
	s := newSketch()
	s.Linear(ones(80), s.ints(80, 0, 1), model.LinearEq, 30)
	countToEnd(t, s.problem(), new(big.Int).Binomial(80, 30))

	s = newSketch()
	s.Post(model.Constraint{Kind: model.Xor, Vars: s.ints(200, 0, 1)})
	s.Post(model.Constraint{Kind: model.Or, Vars: []Var{0, 199}, Ints: ones(2)})
	countToEnd(t, s.problem(), timesPower(3, 2, 197))

	s = newSketch()
	s.Post(model.Constraint{Kind: model.AllDifferent, Vars: s.ints(13, 1, 13)})
	countToEnd(t, s.problem(), new(big.Int).MulRange(1, 13))

	s = newSketch()
	s.Post(model.Constraint{Kind: model.Maximum, Vars: append([]Var{s.Constant(3)}, s.ints(60, 1, 3)...)})
	countToEnd(t, s.problem(), new(big.Int).Sub(timesPower(1, 3, 60), timesPower(1, 2, 60)))
}

func TestAnElementRemembersTheItemsThatItMayStillPick(t *testing.T) {
	s := newSketch()
	items, index, result := s.ints(5, 1, 3), s.NewVar(model.Interval(0, 4)), s.ints(1, 1, 3)[0]
	s.Post(model.Constraint{Kind: model.Element, Vars: append([]Var{index, result}, items...)})
	// The index is hidden, so this counts each result with the arrays that hold it somewhere.
	countToEnd(t, s.problem(), big.NewInt(3*(243-32)))
}

func TestWideDomainsAreHalved(t *testing.T) {
	s := newSketch()
	s.chain(s.ints(6, -150, 149), model.LinearLe)
	s.ints(1, 1, 1<<40)
	want := new(big.Int).Binomial(305, 6)
	countToEnd(t, s.problem(), want.Lsh(want, 40))
}

func TestTheCacheKeepsWithinItsBound(t *testing.T) {
	p, want := ladder(2000)
	p.CacheBytes = 64 << 10
	c, most := must(NewCounter(p, NoVar)), 0
	for c.Advance(1000) == Paused {
		if c.counting == nil {
			continue
		}
		held := 0
		for _, g := range []generation[tally]{c.counting.cache.young, c.counting.cache.old} {
			held += 4*cap(g.slots) + 40*cap(g.entries) + cap(g.keys) + g.held
		}
		most = max(most, held)
	}
	if most > p.CacheBytes || most < p.CacheBytes/2 || c.Total().Cmp(want) != 0 {
		t.Errorf("it held up to %d bytes of %d, and counted %.40s", most, p.CacheBytes, c.Total().String())
	}
}

func TestAStoppedCountClaimsAProductOfParts(t *testing.T) {
	p, want := ladder(300)
	whole := countToEnd(t, p, want).Work()
	c := must(NewCounter(p, NoVar))
	if status := c.Advance(whole * 3 / 4); status != Paused || c.Total().BitLen() < 100 || c.Total().Cmp(want) >= 0 {
		t.Errorf("status %d with at least %s", status, c.Total())
	}
}

func optimise(t *testing.T, p Problem) (best []int64) {
	t.Helper()
	s := must(NewSearcher(p, false))
	for status := Paused; status != Done; {
		var found []int64
		found, status = s.Advance(1<<22, false)
		if status == GaveUp || s.Work() > 1<<24 {
			t.Fatalf("status %d after %d work", status, s.Work())
		}
		if found != nil {
			best = found
		}
	}
	return best
}

// TestStagesAreOptimisedAsByADynamicProgram plans production with a store of limited size, and a running total of the
// cost whose declared bound must not become part of the state.
func TestStagesAreOptimisedAsByADynamicProgram(t *testing.T) {
	const stages, room, batch = 300, 20, 12
	s := newSketch()
	stock, cost, cheapest := s.Constant(0), s.Constant(0), map[int64]int64{0: 0}
	for stage := range int64(stages) {
		demand, price := 2+stage*stage%7, 3+stage*5%11
		made, left, sum := s.ints(1, 0, batch)[0], s.ints(1, 0, room)[0], s.ints(1, 0, 20000)[0]
		s.Linear([]int64{1, 1, -1}, []Var{stock, made, left}, model.LinearEq, demand)
		s.Linear([]int64{1, price, 1, -1}, []Var{cost, made, left, sum}, model.LinearEq, 0)
		stock, cost = left, sum

		next := map[int64]int64{}
		for before, spent := range cheapest {
			for made := range int64(batch + 1) {
				after := before + made - demand
				if old, seen := next[after]; after >= 0 && after <= room && (!seen || spent+price*made+after < old) {
					next[after] = spent + price*made + after
				}
			}
		}
		cheapest = next
	}
	s.Solve(model.Plan{Goal: model.Minimize, Objective: cost})
	if best := optimise(t, s.problem()); best[cost] != cheapest[0] {
		t.Errorf("the optimum is %d, want %d", best[cost], cheapest[0])
	}
}

func TestAPartWithoutSolutionsIsNotRetried(t *testing.T) {
	s := newSketch()
	hub := s.Int("hub", 1, 6)
	for ward := range 30 {
		days := s.ints(6+ward/29, 1, 6)
		s.Post(model.Constraint{Kind: model.AllDifferent, Vars: days})
		s.compare(days[0], model.LinearNe, hub)
	}
	if best := optimise(t, s.problem()); best != nil {
		t.Errorf("it found %v", best)
	}
}

func TestADenseModelIsLeftAlone(t *testing.T) {
	s := newSketch()
	vars := s.ints(30, 1, 30)
	for i, x := range vars {
		for _, y := range vars[:i] {
			s.compare(x, model.LinearNe, y)
		}
	}
	searcher := must(NewSearcher(s.problem(), false))
	if _, status := searcher.Advance(1<<20, false); status != GaveUp || searcher.branches > 0 {
		t.Errorf("status %d after %d decisions", status, searcher.branches)
	}
}
