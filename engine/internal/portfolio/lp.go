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
	wakesAt int64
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
}

// lateStart is the work for each operand of the model that goes by before a relaxation is built that promises little. It is
// about twenty times what that takes.
const lateStart = 400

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
	if operands, inSums := p.countOperands(); p.options.Relaxing != Always && (plan.Goal == model.Satisfy || 5*inSums < operands) {
		s.wakesAt = lateStart * (operands - inSums)
	}
	return []subsolver{s}
}

// countOperands counts the operands of all constraints, and those of the sums that always hold.
func (p *problem) countOperands() (all, inSums int64) {
	const shortestSum = 4
	for id := range model.ConstraintID(p.simplified.NumConstraints()) {
		c := p.simplified.Constraint(id)
		all += int64(len(c.Vars))
		if c.Kind <= model.LinearLe && c.Reify == model.Always && len(c.Vars) >= shortestSum {
			inSums += int64(len(c.Vars))
		}
	}
	return all, inSums
}

// closure is the part of the gap between propagation's bound and the best solution that the relaxation closes.
func (s *lpSearch) closure(now progress) float64 {
	gap := distance(s.plain.Min, s.plain.Max)
	if s.optimises() && now.solutions > 0 {
		gap = distance(s.betterEnd(s.plain), now.objective)
	}
	return s.closed / float64(max(gap, 1))
}

// lpAllowances go by the closure. On planning models it is mostly above 0.9, and on those of the MiniZinc Challenge below a half.
var lpAllowances = []struct {
	leastClosure float64
	allowance
}{
	{0.9, allowance{first: 12, least: 2, halvesAfter: 1e8}},
	{0.75, allowance{first: 2, least: 1.0 / 4, halvesAfter: 5e6}},
	{0.5, allowance{first: 1.0 / 2, least: 1.0 / 16, halvesAfter: 1e6}},
	{0, allowance{first: 1.0 / 16, least: 1.0 / 128, halvesAfter: 5e4}},
}

// firstDive is how many failures the search may take to find a solution of its own, before a poor one counts against it.
const firstDive = 20

func (s *lpSearch) share(now progress) float64 {
	switch {
	case s.hasGivenUp || s.waitsForSolution && now.solutions == 0 || now.work < s.wakesAt:
		return 0
	case s.options.Relaxing == Always:
		return 16
	}
	// A large LP takes more work to show what it is worth.
	work := max(0, s.effort().work-20*s.size())
	closure := s.closure(now)
	if own := s.effort(); s.wakesAt == 0 && own.Solutions == 0 && own.Failures < firstDive && closure < lpAllowances[1].leastClosure {
		if s.closed > 0 {
			return allowance{first: 4, least: 1.0 / 32, halvesAfter: 3e5}.after(work)
		}
		return allowance{first: 1, least: 1.0 / 128, halvesAfter: 5e4}.after(work)
	}
	for _, a := range lpAllowances {
		if closure >= a.leastClosure {
			return a.after(work)
		}
	}
	return 0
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

func (s *lpSearch) isNeighbourhoodDue() bool {
	if !s.optimises() || s.solutionsSeen == 0 || s.learner.Failures < neighbourhoodPatience {
		return false
	}
	total := s.effort().work
	if s.isProving && total < s.provesUntil {
		return false
	}
	fruitless := float64(s.neighbourhoodWork-s.improvedByLNSAt) / float64(s.improvedByLNSAt+20*s.pace.slice)
	if float64(s.neighbourhoodWork) < float64(total)*(0.1+0.4/(1+fruitless*fruitless)) {
		return true
	}
	if !s.isProving {
		s.provesUntil = total + total/4
	}
	return false
}

func (s *lpSearch) searchNeighbourhood(work int64) {
	before := s.effort().work
	if s.neighbourhoods == nil {
		s.neighbourhoods = newNeighbourhoods(&s.problem, s.options.Seed+1)
	}
	if !s.attempt.isOpen {
		s.catchUp()
		s.isProving, s.attempt = false, s.beginNeighbourhood(s.neighbourhoods, false)
	}
	result := s.pursue(&s.attempt, work)
	s.neighbourhoodWork += s.effort().work - before
	if s.learner.IsRefuted() {
		s.exchange.close()
	} else if !s.attempt.isOpen && s.endNeighbourhood(s.neighbourhoods, s.attempt, result) {
		s.improvedByLNSAt = s.neighbourhoodWork
	}
}
