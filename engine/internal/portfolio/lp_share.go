package portfolio

import (
	"math"
	"slices"

	"fdtui/model"
)

const (
	// So many times the work of building the relaxation goes by first, if it is promising and if it is not.
	earlyStart, lateStart = 2, 20
	// A relaxation is promising if the objective has so many terms, or if that part of the operands is in plain sums.
	longCost    = 8
	leastInSums = 0.2
)

// chooseStart judges by the look of the model when the relaxation is worth building.
func (s *lpSearch) chooseStart() {
	operands, inSums := s.countOperands()
	isOfSums := float64(inSums) >= leastInSums*float64(operands)
	s.isPromising = s.optimises() && (isOfSums || len(s.cost.Terms) >= longCost)
	// Building takes longer than for other learners, since wide constraints give many rows.
	building := s.pace.buildingEach * (s.size() + (operands-inSums)/2)
	switch {
	case s.options.Relaxing == Always:
	case s.isPromising && isOfSums:
		s.wakesAt = building / 2
	case s.isPromising:
		s.wakesAt = earlyStart * building
	default:
		s.wakesAt = lateStart * building
	}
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

// The first solutions of the others are poor, and make any bound look weak. So a promising search gets time to find its own,
// for up to firstDive failures. A dive on a planning model takes up to some millions of work.
const (
	firstDive                 = 20
	divingShare               = 4
	shortestDive, longestDive = 1e5, 4e6
)

// unprovenAllowance is for a promising relaxation that has not moved the bound yet. A useful one soon does.
var unprovenAllowance = allowance{first: 0.5, halvesAfter: 4e4}

func (s *lpSearch) share(now progress) float64 {
	switch {
	case s.hasGivenUp || s.waitsForSolution && now.solutions == 0 || now.work < s.wakesAt:
		return 0
	case s.options.Relaxing == Always:
		return lpAllowances[0].first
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
		share = max(share, allowance{first: divingShare, halvesAfter: shortestDive + longestDive*closure*closure}.after(work))
	default:
		share = max(share, unprovenAllowance.after(work))
	}
	return min(share, rampUp(float64(now.work)/float64(s.pace.slice), closure))
}

// rampUp bounds the share after some slices of work. The main search settles many a model in a few, however good its
// relaxation is, and in some tens more it may beat a middling one.
func rampUp(elapsed, closure float64) float64 {
	if closure >= lpAllowances[1].leastClosure {
		return 1 + elapsed/2
	}
	return 0.25 + elapsed*elapsed/400
}
