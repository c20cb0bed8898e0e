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
}

// Stats counts what a search has done.
type Stats struct{ Nodes, Failures, Solutions, Restarts int64 }

// Search starts a search from the solver's present state. The solver must not be stepped while it is in use.
func (s *Solver) Search(options SearchOptions) *Search {
	inner := search.Options{Free: options.Free, Seed: options.Seed, DomainsOnly: options.DomainsOnly, AnySolution: options.AnySolution}
	if options.OnBranch != nil || options.OnFailure != nil {
		inner.Watcher = &watcher{options: options}
	}
	return &Search{s, search.New(s.core, inner)}
}

// Next finds the next solution, or with an objective the next better one, and leaves it in the solver.
// It reports false when none is left. If the context ends first it returns that error, and can be called
// again. If an overflow makes "none is left" unsafe to say, it returns the solver's Overflow.
func (s *Search) Next(ctx context.Context) (bool, error) {
	found, _, err := s.Advance(ctx, math.MaxInt64)
	return found, err
}

// Advance is Next, but gives up after that many propagator runs, with neither found nor ended set.
func (s *Search) Advance(ctx context.Context, runs int64) (found, ended bool, err error) {
	defer s.solver.stopWith(ctx)()
	switch s.search.Advance(runs) {
	case search.Solution:
		return true, false, nil
	case search.Exhausted:
		return false, true, s.solver.Overflow()
	default:
		return false, false, ctx.Err()
	}
}

// Stats returns the counts so far.
func (s *Search) Stats() Stats {
	return Stats{s.search.Nodes, s.search.Failures, s.search.Solutions, s.search.Restarts}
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
