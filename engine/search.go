package engine

import (
	"context"
	"math"
	"runtime"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/portfolio"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// Learning says whether a search learns nogoods from its failures.
type Learning string

// The choices. With any of them, a search that does not end soon also simplifies the model, refutes bounds that creep
// round a cycle, and asks for the objective to improve in steps. With none, it is plain depth-first search.
const (
	LearnAuto Learning = "auto" // where trials during the search show that it pays
	LearnOn   Learning = "on"
	LearnOff  Learning = "off"
)

// Relaxation says whether a search uses a linear relaxation, to bound the objective and to refute sums of constraints.
type Relaxation string

// The choices. They need Learning to be set.
const (
	RelaxAuto Relaxation = "auto" // where it closes much of the gap, unless Learning is LearnOff; the same as ""
	RelaxOn   Relaxation = "on"
	RelaxOff  Relaxation = "off"
)

// SearchOptions say how to search. The zero value follows the model's solve item, by plain depth-first search.
type SearchOptions struct {
	// Free lets the search depart from the model's annotations. Plain search then uses dom/wdeg with restarts. One
	// that learns also branches by the activity of atoms, and searches the neighbourhoods of its best solution.
	Free bool
	// Seed drives the random choices.
	Seed uint64
	// DomainsOnly keeps branching from learning from failures, so that every scheduler explores the same tree.
	DomainsOnly bool
	// AnySolution ignores the objective.
	AnySolution bool
	// Learning is best set to LearnAuto, unless the search itself is what is being measured.
	Learning   Learning
	Relaxation Relaxation
	// Threads above 1 run that many searches, up to one for each processor. They share bounds and short nogoods,
	// need Learning to be set, and work only while Next or Advance is running. The order of solutions can then differ from run to run.
	Threads int
	// WarmStart lists values to try first, in place of the model's own. They need not be a solution.
	WarmStart []model.Assignment

	// OnBranch, if set, is called as the search enters a child of its latest node at depth; it began at
	// depth 0. Decisions after the first ask for a better objective, or are what nogoods asserted, so that
	// propagation alone repeats the node. The slice is reused.
	OnBranch func(depth int, decisions []Decision)
	// OnFailure, if set, is called when the node entered last has failed.
	OnFailure func()
}

// Search looks for solutions, with branch and bound if the model has an objective.
type Search struct {
	solver *Solver
	inner  interface {
		Advance(runs int64) search.Result
		Tally() search.Counts
	}
	portfolio *portfolio.Portfolio // the same, unless the search is plain
	optimises bool
	// repeats is nil unless the search can find a solution twice.
	repeats   *search.Repeats
	solutions int64
	ended     bool
}

// Stats counts what a search has done.
type Stats struct {
	Nodes, Failures, Solutions, Restarts int64
	Nogoods                              int64 // all that were learned, whether they were kept or not
	PeakDepth                            int64 // the most choices that were open at once
}

// Search starts a search from the solver's present state. The solver must not be stepped while it is in use.
func (s *Solver) Search(options SearchOptions) *Search { return s.search(options, false) }

func use(choice string) portfolio.Use {
	return map[string]portfolio.Use{"on": portfolio.Always, "off": portfolio.Never}[choice]
}

func (s *Solver) search(options SearchOptions, ignoresParts bool) *Search {
	plain := search.Options{
		Free: options.Free, Seed: options.Seed, DomainsOnly: options.DomainsOnly, AnySolution: options.AnySolution,
		WarmStart: options.WarmStart,
	}
	if options.OnBranch != nil || options.OnFailure != nil {
		plain.Watcher = &watcher{options: options}
	}
	started := &Search{solver: s, optimises: plain.Plan(s.Model()).Goal != model.Satisfy}
	if !started.optimises {
		started.repeats = search.NewRepeats(s.Model(), plain.Plan(s.Model()))
	}
	if options.Learning == "" {
		started.inner = search.New(s.core, plain)
		return started
	}
	started.portfolio = portfolio.New(s.core, portfolio.Options{
		Options: plain, Learning: use(string(options.Learning)), Relaxing: use(string(options.Relaxation)), Scheduler: s.scheduler,
		Threads: min(options.Threads, max(runtime.NumCPU(), 2)), IgnoresParts: ignoresParts,
	})
	started.inner = started.portfolio
	return started
}

// Next finds the next solution, or with an objective the next better one, and leaves it in the solver.
// Solutions differ in some variable of an output declaration.
// It reports false when none is left. If the context ends first it returns that error, and can be called
// again. If an overflow makes "none is left" unsafe to say, it returns the solver's Overflow.
func (s *Search) Next(ctx context.Context) (bool, error) {
	found, _, err := s.Advance(ctx, math.MaxInt64)
	return found, err
}

// Advance is Next, but gives up after that many propagator runs, with neither found nor ended set.
func (s *Search) Advance(ctx context.Context, runs int64) (found, ended bool, err error) {
	defer s.solver.stopWith(ctx)()
	for {
		before := s.solver.Runs()
		switch s.inner.Advance(runs) {
		case search.Exhausted:
			s.ended = true
			return false, true, s.solver.Overflow()
		case search.Paused:
			return false, false, ctx.Err()
		}
		if s.repeats == nil || s.repeats.Add(s.solver.core.Store) {
			s.solutions++
			return true, false, nil
		}
		runs -= s.solver.Runs() - before
	}
}

// Verdict is what a search has proved.
type Verdict uint8

// The verdicts.
const (
	Unknown       Verdict = iota // there may or may not be a solution
	Satisfiable                  // there is one, and there may be more or better ones
	AllFound                     // every solution has been found
	Optimal                      // the last solution is the best
	Unsatisfiable                // there is none
)

func (v Verdict) String() string {
	return [...]string{"unknown", "satisfiable", "all found", "optimal", "unsatisfiable"}[v]
}

// Verdict returns what the search has proved so far. Ask it rather than judge by the search having ended: one
// that ran into the limit of 64 bits stays at Unknown or Satisfiable.
func (s *Search) Verdict() Verdict {
	switch proved := s.ended && s.solver.Overflow() == nil; {
	case s.solutions == 0 && proved:
		return Unsatisfiable
	case s.solutions == 0:
		return Unknown
	case !proved:
		return Satisfiable
	case s.optimises:
		return Optimal
	}
	return AllFound
}

// Stats returns the counts so far.
func (s *Search) Stats() Stats {
	counts := s.inner.Tally()
	return Stats{counts.Nodes, counts.Failures, s.solutions, counts.Restarts, counts.Nogoods, counts.PeakDepth}
}

// Bound returns a value that the objective of no solution can beat. It reports false if there is no objective, if no
// finite bound is known yet, or if the search is plain.
func (s *Search) Bound() (int64, bool) {
	if s.portfolio == nil {
		return 0, false
	}
	return s.portfolio.Bound()
}

type watcher struct {
	options   SearchOptions
	decisions []Decision
}

func (w *watcher) Branch(depth int, decisions []core.Decision) {
	w.decisions = w.decisions[:0]
	for _, decision := range decisions {
		w.decisions = append(w.decisions, decisionOf(decision))
	}
	if w.options.OnBranch != nil {
		w.options.OnBranch(depth, w.decisions)
	}
}

func (w *watcher) Fail() {
	if w.options.OnFailure != nil {
		w.options.OnFailure()
	}
}
