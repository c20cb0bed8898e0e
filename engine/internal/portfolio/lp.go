package portfolio

import (
	"math"
	"slices"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/learn"
	"fdtui/engine/internal/search"
	"fdtui/engine/internal/simplify"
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

const (
	// So many times the work of building the relaxation goes by first, if it is promising and if it is not.
	earlyStart, lateStart = 2, 20
	// longCost is how many terms of an objective make a relaxation promising.
	longCost = 8
)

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
	operands, inSums := p.countOperands()
	isOfSums := 5*inSums >= operands
	s.isPromising = plan.Goal != model.Satisfy && (isOfSums || len(simplify.UnfoldCost(p.simplified.Model, plan, p.simplified).Terms) >= longCost)
	// Building takes longer than for other learners, since wide constraints give many rows.
	building := p.pace.buildingEach * (p.size() + (operands-inSums)/2)
	switch {
	case p.options.Relaxing == Always:
	case s.isPromising && isOfSums:
		s.wakesAt = building / 2
	case s.isPromising:
		s.wakesAt = earlyStart * building
	default:
		s.wakesAt = lateStart * building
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
	closure := s.closed / float64(max(gap, 1))
	// Where propagation's own bound is good, a bound within a few percent of the best solution closes less of the gap.
	const fair, near = 0.5, 0.08
	if closure >= fair && now.solutions > 0 && float64(gap)-s.closed < near*math.Abs(float64(now.objective)) {
		return max(closure, lpAllowances[0].leastClosure)
	}
	return closure
}

type lpAllowance struct {
	leastClosure float64
	allowance
}

// lpAllowances go by the closure. On planning models it is mostly above 0.9, and on those of the MiniZinc Challenge below a half.
var lpAllowances = []lpAllowance{
	{0.9, allowance{first: 16, least: 2, halvesAfter: 5e7}},
	{0.75, allowance{first: 4, least: 1.0 / 2, halvesAfter: 2e7}},
	{0.5, allowance{first: 1, least: 1.0 / 16, halvesAfter: 5e6}},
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
	own, closure := s.effort(), s.closure(now)
	work := max(0, own.work-s.pace.buildingEach*s.size()*3/2)
	tier := slices.IndexFunc(lpAllowances, func(a lpAllowance) bool { return closure >= a.leastClosure })
	share := lpAllowances[tier].after(work)
	switch {
	case !s.isPromising || own.Solutions > 0 || own.Failures >= firstDive:
	case s.closed > 0:
		// The more it closes even of a poor solution's gap, the longer it may dive.
		share = max(share, allowance{first: 4, halvesAfter: 1e5 + 4e6*closure*closure}.after(work))
	default:
		share = max(share, allowance{first: 0.5, halvesAfter: 4e4}.after(work))
	}
	// The main search settles many a model in a few slices, however good its relaxation is.
	return min(share, 1+float64(now.work)/float64(2*s.pace.slice))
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

// Neighbourhoods begin after a few failures of the proof. Their part of the work falls from the most to the least as they
// stop gaining.
const (
	neighbourhoodsAfter                           = 10
	leastNeighbourhoodPart, mostNeighbourhoodPart = 0.1, 0.5
)

func (s *lpSearch) isNeighbourhoodDue() bool {
	total := s.effort().work
	if !s.optimises() || s.solutionsSeen == 0 || s.learner.Failures < neighbourhoodsAfter || s.isProving && total < s.provesUntil {
		return false
	}
	fruitless := float64(s.neighbourhoodWork-s.improvedByLNSAt) / float64(s.improvedByLNSAt+20*s.pace.slice)
	part := leastNeighbourhoodPart + (mostNeighbourhoodPart-leastNeighbourhoodPart)/(1+fruitless*fruitless)
	if float64(s.neighbourhoodWork) < part*float64(total) {
		return true
	}
	if !s.isProving {
		// Each return to the proof is a restart, so the stretches grow.
		s.provesUntil = total + total/4
	}
	return false
}

func (s *lpSearch) searchNeighbourhood(work int64) {
	before := s.effort().work
	if s.neighbourhoods == nil {
		s.neighbourhoods, s.freed = newNeighbourhoods(&s.problem, s.options.Seed+1), leastFreed
	}
	if !s.attempt.isOpen {
		s.catchUp()
		s.isProving, s.isInduced = false, s.neighbourhoods.random.Float64() < inducedChance
		if s.isInduced {
			s.attempt = s.begin(s.inducedNeighbourhood(), neighbourhoodPatience/2)
		} else {
			s.attempt = s.beginNeighbourhood(s.neighbourhoods, false)
		}
	}
	result := s.pursue(&s.attempt, work)
	s.neighbourhoodWork += s.effort().work - before
	switch {
	case s.learner.IsRefuted():
		s.exchange.close()
	case !s.attempt.isOpen && s.endAttempt(result):
		s.improvedByLNSAt = s.neighbourhoodWork
	}
}

const (
	// inducedChance is the part of the neighbourhoods that the relaxation chooses.
	inducedChance = 0.7
	// leastFreed is the least part of the agreed choices that one of those leaves open.
	leastFreed = 0.02
)

// inducedNeighbourhood keeps most choices in which the relaxation and the best solution agree, as RINS does.
func (s *lpSearch) inducedNeighbourhood() []core.Decision {
	agreed := s.learner.Relaxation().Agreed(s.best())
	isFreed := map[model.Var]bool{}
	return slices.DeleteFunc(agreed, func(a core.Decision) bool {
		if _, isKnown := isFreed[a.Var]; !isKnown {
			isFreed[a.Var] = s.neighbourhoods.random.Float64() < s.freed
		}
		return isFreed[a.Var]
	})
}

// endAttempt reports whether a neighbourhood had a better solution.
func (s *lpSearch) endAttempt(result search.Result) bool {
	const growth = 1.3
	switch {
	case !s.isInduced:
		return s.endNeighbourhood(s.neighbourhoods, s.attempt, result)
	case result == search.Exhausted:
		s.freed = min(s.freed*growth, 1)
	case result == search.Paused:
		s.freed = max(s.freed/growth/growth, leastFreed)
	}
	return result == search.Solution && s.exchange.addSolution(s.solution())
}
