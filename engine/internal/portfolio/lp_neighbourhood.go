package portfolio

import (
	"slices"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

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
