package portfolio

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"fdtui/engine/internal/brute"
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/propagator"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

var seeds = flag.Uint64("seeds", 100, "random models to try")

// hurried ends the opening at once and holds trial after trial, so that small models meet every hand-over.
var hurried = pace{slice: 40, opening: 10, openingFailures: 1, openingSolutions: 1, leastSubtree: 8}

// answer is what a search found: each solution by what it shows, or the optimum alone.
type answer map[string]bool

// mostNodes leaves out the models that plain search takes too long over.
const mostNodes = 20_000

func solve(t *testing.T, p brute.Problem, c *core.Core, s interface {
	Advance(int64) search.Result
	Tally() search.Counts
}, limit int64) answer {
	t.Helper()
	found, plan, shown := answer{}, p.Plan(), search.Shown(p.Model)
	mayRepeat, last := search.NewRepeats(p.Model, plan) != nil, int64(0)
	for s.Tally().Nodes < limit && s.Tally().Solutions < limit/40 {
		switch s.Advance(50) {
		case search.Exhausted:
			return found
		case search.Paused:
			continue
		}
		values := c.Store.AppendValues(nil)
		for id := range model.ConstraintID(p.NumConstraints()) {
			if !p.Satisfies(id, values) {
				t.Fatalf("%v breaks %s", values, p.Describe(id))
			}
		}
		if plan.Goal != model.Satisfy {
			if len(found) > 0 && !search.Better(plan, last).Allows(values[plan.Objective]) {
				t.Fatalf("the objective went from %d to %d", last, values[plan.Objective])
			}
			last = values[plan.Objective]
			found = answer{fmt.Sprint(last): true}
			continue
		}
		for x := range values {
			if !shown[x] {
				values[x] = 0
			}
		}
		key := fmt.Sprint(values)
		if found[key] && !mayRepeat {
			t.Fatalf("%s was found twice", key)
		}
		found[key] = true
	}
	return nil
}

// stopping sets the stop flag now and then, in the midst of whatever runs the caller's solver or a relaxation.
type stopping struct {
	propagator.Propagator
	maybeStop func()
}

func (s stopping) Propagate(d *domain.Store) propagator.Status {
	s.maybeStop()
	return s.Propagator.Propagate(d)
}

// stopped is a portfolio that goes on after each stop.
type stopped struct{ *Portfolio }

func (s stopped) Advance(budget int64) search.Result {
	s.stop.Store(false)
	return s.Portfolio.Advance(budget)
}

// hurry returns a portfolio with tiny thresholds, which is stopped at random moments. For some seeds its duals are noise.
func hurry(c *core.Core, options Options, seed uint64) stopped {
	var mutex sync.Mutex
	random := rand.New(rand.NewPCG(seed, 5))
	draw := func() float64 {
		mutex.Lock()
		defer mutex.Unlock()
		return random.Float64()
	}
	maybeStop := func() {
		if draw() < 0.02 {
			c.Stop.Store(true)
		}
	}
	for id, p := range c.Propagators {
		c.Propagators[id] = stopping{p, maybeStop}
	}
	s := New(c, options)
	s.pace = hurried
	s.pace.distort = func(multipliers []float64) {
		maybeStop()
		for i := range multipliers {
			multipliers[i] += float64(seed%5/3) * (draw() - 0.5) * (0.01 + multipliers[i]) / 10
		}
	}
	return stopped{s}
}

func newCore(t *testing.T, m *model.Model, scheduler string) *core.Core {
	t.Helper()
	c, err := core.New(m, scheduler, nil)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

type solved struct {
	brute.Problem
	want answer // nil if plain search took too long
}

// solvedBefore spares the tests solving each model again.
var solvedBefore = struct {
	sync.Mutex
	bySeed map[uint64]solved
}{bySeed: map[uint64]solved{}}

func planted(t *testing.T, seed uint64) (brute.Problem, answer) {
	t.Helper()
	solvedBefore.Lock()
	defer solvedBefore.Unlock()
	known, ok := solvedBefore.bySeed[seed]
	if !ok {
		p, err := brute.Planted(seed, 10+int(seed%31), model.Goal(seed%3))
		if err != nil {
			t.Fatal(err)
		}
		c := newCore(t, p.Model, "fifo")
		known = solved{p, solve(t, p, c, search.New(c, search.Options{}), mostNodes)}
		solvedBefore.bySeed[seed] = known
	}
	return known.Problem, known.want
}

func TestEveryWayOfSolvingAgreesWithPlainSearch(t *testing.T) {
	for _, learning := range []Use{Never, WherePaying, Always} {
		for _, threads := range []int{1, 3} {
			t.Run(fmt.Sprintf("learning %d on %d threads", learning, threads), func(t *testing.T) {
				t.Parallel()
				var compared int
				var total search.Counts
				for seed := range *seeds {
					p, want := planted(t, seed)
					if want == nil {
						continue
					}
					options := Options{Learning: learning, Threads: threads, Scheduler: []string{"auto", "bcc-dynamic"}[seed/6%2]}
					options.Free, options.Seed = seed/3%2 == 1, seed
					c := newCore(t, p.Model, options.Scheduler)
					options.Relaxing = Use(seed / 12 % 3)
					s := hurry(c, options, seed)
					if got := solve(t, p, c, s, 1000*mostNodes); !maps.Equal(got, want) {
						t.Fatalf("seed %d: %d answers, want %d: %.200s", seed, len(got), len(want), fmt.Sprint(got, want))
					}
					if bound, ok := s.Bound(); ok && !want[fmt.Sprint(bound)] {
						t.Fatalf("seed %d: the bound is %d, and the optimum %v", seed, bound, want)
					}
					compared++
					total.Add(s.Tally())
				}
				t.Logf("%d models, %+v", compared, total)
				if compared < int(*seeds)/3 || learning != Never && total.Nogoods < 2*int64(*seeds) {
					t.Errorf("%d models and %d nogoods test too little", compared, total.Nogoods)
				}
			})
		}
	}
}

func TestOneThreadRepeatsItself(t *testing.T) {
	for seed := range *seeds / 5 {
		p, want := planted(t, seed)
		var counts []search.Counts
		for len(counts) < 2 && want != nil {
			c := newCore(t, p.Model, "auto")
			s := New(c, Options{Options: search.Options{Free: true}, Learning: WherePaying, Scheduler: "auto"})
			s.pace = hurried
			solve(t, p, c, s, 1000*mostNodes)
			counts = append(counts, s.Tally())
		}
		if len(slices.Compact(counts)) > 1 {
			t.Errorf("seed %d: %+v", seed, counts)
		}
	}
}

// replayer follows a search with a solver that only propagates.
type replayer struct {
	*testing.T
	core     *core.Core
	restores []func()
	failures int
}

func (r *replayer) Branch(depth int, decisions []core.Decision) {
	if depth >= len(r.restores) {
		r.Fatalf("a branch at depth %d has no parent", depth)
	}
	r.restores[depth]()
	for _, decision := range decisions {
		r.core.Decide(decision)
	}
	r.core.Run(1 << 20)
	r.restores = append(r.restores[:depth+1], r.core.Save())
}

func (r *replayer) Fail() { r.failures++ }

// watchedPortfolio checks at each solution that the watcher's path leads to it.
type watchedPortfolio struct {
	*Portfolio
	replayer *replayer
}

func (w watchedPortfolio) Advance(budget int64) search.Result {
	result := w.Portfolio.Advance(budget)
	replayed := w.replayer.core
	if result == search.Solution && (replayed.HasFailed() || !slices.Equal(replayed.Store.AllBounds(), w.solver.Store.AllBounds())) {
		w.replayer.Fatalf("the watcher's path leads to %v, not %v", replayed.Store.AllBounds(), w.solver.Store.AllBounds())
	}
	return result
}

func TestTheWatchedPathReplaysToEachSolution(t *testing.T) {
	failures := 0
	for seed := range *seeds / 2 {
		p, want := planted(t, seed)
		if want == nil || len(want) > 300 {
			continue
		}
		r := &replayer{T: t, core: newCore(t, p.Model, "fifo")}
		r.core.Run(1 << 20)
		r.restores = []func(){r.core.Save()}
		c := newCore(t, p.Model, "fifo")
		s := New(c, Options{Options: search.Options{Watcher: r}, Learning: []Use{WherePaying, Always}[seed/3%2], Scheduler: "fifo"})
		s.pace = hurried
		if got := solve(t, p, c, watchedPortfolio{s, r}, 1000*mostNodes); !maps.Equal(got, want) {
			t.Fatalf("seed %d: %d answers, want %d", seed, len(got), len(want))
		}
		failures += r.failures
	}
	if failures < 100 {
		t.Errorf("only %d failures were told", failures)
	}
}

// A trial may begin in the very slice in which plain search has found a solution, and takes the solver to its root.
func TestASolutionOutlastsTheRestOfItsSlice(t *testing.T) {
	for _, seed := range []uint64{0, 1, 2, 3} {
		p, _ := planted(t, seed)
		c := newCore(t, p.Model, "auto")
		s := New(c, Options{Learning: WherePaying, Scheduler: "auto"})
		s.propagateRoot(1 << 30)
		for !s.shared.hasNews.Load() {
			s.work(100)
		}
		found := c.Store.AppendValues(nil)
		s.main.needLearner()
		if result := s.Advance(1); result != search.Solution || !slices.Equal(c.Store.AppendValues(nil), found) {
			t.Errorf("seed %d: result %d shows %v, not %v", seed, result, c.Store.AllBounds(), found)
		}
	}
}
