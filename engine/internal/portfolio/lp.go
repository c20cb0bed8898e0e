package portfolio

import (
	"fdtui/engine/internal/learn"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// lpSearch is a learning search with a linear relaxation, which bounds it and tells it where to branch. Between
// stretches of that it searches neighbourhoods of the best solution, with the same bound. Its share of the time follows
// how much of the gap the relaxation closes.
type lpSearch struct {
	worker
	wakesAt     int64
	isPromising bool // by the look of the model
	// plain holds the bounds that propagation alone gives the objective, and closed how far the relaxation has moved the better one.
	plain  model.Range
	closed float64
	// waitsForSolution is set if the objective was unbounded. A first solution may bound it.
	waitsForSolution bool

	neighbourhoods    *neighbourhoods
	attempt           attempt
	neighbourhoodWork int64
	improvedByLNSAt   int64
	isProving         bool
	provesUntil       int64
	// isInduced says that the relaxation chose the attempt. Such attempts leave that part of the agreed choices open.
	isInduced bool
	freed     float64
}

func newLPSearch(p problem, e exchange) []subsolver {
	if use := p.options.Relaxing; use == Never || use == WherePaying && p.options.Learning == Never {
		return nil
	}
	s := &lpSearch{worker: worker{problem: p, exchange: e}, isProving: true}
	if p.options.Threads > 1 {
		s.mailbox = &mailbox{}
	}
	plan := p.simplified.Plan()
	if plan.Goal != model.Satisfy {
		s.plain = p.simplified.Bounds(plan.Objective)
	}
	s.chooseStart()
	return []subsolver{s}
}

func (s *lpSearch) run(work int64) {
	if s.search == nil {
		options := search.Options{Free: true, Seed: s.options.Seed}
		s.startLearning(learn.Options{Options: options, ActivityOnly: true, Together: true, Relaxes: true, Distort: s.pace.distort})
	}
	if s.attempt.isOpen || s.isNeighbourhoodDue() {
		s.searchNeighbourhood(work)
		return
	}
	if !s.isProving {
		s.isProving = true
		s.search.Resume(nil)
	}
	s.catchUp()
	s.report(s.advance(work))
	s.judge()
}

func (s *lpSearch) judge() {
	r := s.learner.Relaxation()
	switch {
	case r == nil:
	case s.optimises() && !r.HasCost() && s.solutionsSeen == 0:
		s.waitsForSolution = true
		s.replace(nil)
	case r.IsEmpty() || s.optimises() && !r.HasCost():
		s.hasGivenUp = true
		s.replace(nil)
	case r.HasCost():
		plan, root := s.simplified.Plan(), s.search.Core().Store.Root(s.simplified.Plan().Objective)
		closed, estimated := float64(root.Min)-float64(s.plain.Min), r.Estimate()-float64(s.plain.Min)
		if plan.Goal == model.Maximize {
			closed, estimated = float64(s.plain.Max)-float64(root.Max), float64(s.plain.Max)-r.Estimate()
		}
		// The first LP shows its worth on the way to its optimum.
		if s.learner.Nodes == 0 && estimated >= 1 {
			closed = max(closed, estimated)
		}
		s.closed = closed
	}
}
