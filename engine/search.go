package engine

import (
	"context"
	"math"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/search"
)

// SearchOptions say how to search. The zero value follows the model's solve item.
type SearchOptions struct {
	// Free ignores the model's search annotations, for dom/wdeg with restarts.
	Free bool
	// Seed drives the random value choices.
	Seed uint64
	// DomainsOnly keeps branching from learning from failures, so that every scheduler explores the same tree.
	DomainsOnly bool
	// AnySolution ignores the objective.
	AnySolution bool

	// OnBranch, if set, is called as the search enters a child of its latest node at depth; it began at
	// depth 0. The second decision, if there is one, asks for a better objective. The slice is reused.
	OnBranch func(depth int, decisions []Decision)
	// OnFailure, if set, is called when the node entered last has failed.
	OnFailure func()
}

// Search is a depth-first search, with branch and bound if the model has an objective.
type Search struct {
	solver *Solver
	search *search.Search
	// repeats is nil unless the search can find a solution twice.
	repeats   *search.Repeats
	solutions int64
	ended     bool
}

// Stats counts what a search has done.
type Stats struct{ Nodes, Failures, Solutions, Restarts int64 }

// Search starts a search from the solver's present state. The solver must not be stepped while it is in use.
func (s *Solver) Search(options SearchOptions) *Search {
	inner := search.Options{Free: options.Free, Seed: options.Seed, DomainsOnly: options.DomainsOnly, AnySolution: options.AnySolution}
	if options.OnBranch != nil || options.OnFailure != nil {
		inner.Watcher = &watcher{options: options}
	}
	started := &Search{solver: s, search: search.New(s.core, inner)}
	if !started.search.Optimises() && !options.Free {
		started.repeats = search.NewRepeats(s.Model())
	}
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
		switch s.search.Advance(runs) {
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
	case s.search.Optimises():
		return Optimal
	}
	return AllFound
}

// Stats returns the counts so far.
func (s *Search) Stats() Stats {
	return Stats{s.search.Nodes, s.search.Failures, s.solutions, s.search.Restarts}
}

type watcher struct {
	options   SearchOptions
	decisions [2]Decision
}

func (w *watcher) Branch(depth int, decision core.Decision, bound *core.Decision) {
	decisions := append(w.decisions[:0], decisionOf(decision))
	if bound != nil {
		decisions = append(decisions, decisionOf(*bound))
	}
	if w.options.OnBranch != nil {
		w.options.OnBranch(depth, decisions)
	}
}

func (w *watcher) Fail() {
	if w.options.OnFailure != nil {
		w.options.OnFailure()
	}
}
