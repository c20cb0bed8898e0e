package portfolio

import (
	"slices"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/learn"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// coreSearch raises the bound of an objective that adds up penalties. It assumes that none is paid; a core is a set of
// them for which that fails, so one of those has to be. As in the OLL algorithm, the sum of each core becomes a new
// penalty. A learner's model is fixed, so the search gathers cores until the other assumptions hold, and then builds a
// new learner with their sums.
type coreSearch struct {
	worker
	model    *model.Model // the simplified one with the sums so far
	restated penalties    // the cost, in terms of those sums
	// pending holds the cores that the model has no sums for yet.
	pending []foundCore
	// stratum is the least weight of a penalty that is assumed away.
	stratum int64

	assumed []int // the penalties of the attempt, by their places
	attempt attempt
	shrunk  shrinking
	// gainedAt is its work when it last raised the shared bound, or found a better solution.
	gainedAt int64
}

type foundCore struct {
	terms  []penalty
	weight int64
}

// shrinking is a core from which the penalties are left out one by one. The first kept of them are needed, or too hard to tell.
type shrinking struct {
	core []int
	kept int
}

const (
	// Cores seldom pay, so the search waits until building its learner adds only one part in so many.
	coresAfter = 50
	// A smaller core is worth this many failures for each penalty that is tried, if it is not longer than longestShrunk.
	shrinkingPatience = 20
	longestShrunk     = 64
	// An attempt that leaves some penalties free has to beat the best solution with them, which may be as hard as the
	// whole problem. So after this many failures it assumes more.
	partialPatience = 100
	// Nogoods up to this length go with the search to its next learner.
	longestCarried = 12
)

func newCoreSearch(p problem, e exchange) []subsolver {
	if p.penalties.terms == nil || p.options.Learning == Never {
		return nil
	}
	s := &coreSearch{worker: worker{problem: p, exchange: e}, model: p.simplified.Model, restated: p.penalties}
	s.restated.terms = slices.Clone(p.penalties.terms)
	for _, term := range p.penalties.terms {
		s.stratum = max(s.stratum, term.weight)
	}
	return []subsolver{s}
}

func (s *coreSearch) bound() int64 { return s.restated.sense * s.restated.least }

// areFewPaid reports whether the best solution avoids most penalties, so that a few cores would prove it.
func (s *coreSearch) areFewPaid(now progress) bool {
	const fewOneIn = 8
	return now.solutions > 0 && now.gap() < s.penalties.weights/fewOneIn
}

func (s *coreSearch) share(now progress) float64 {
	idle := s.effort().work - s.gainedAt
	switch {
	case s.hasGivenUp || !s.isAffordable(now, coresAfter):
		return 0
	case s.isFree() && s.bound() == now.bound && s.areFewPaid(now):
		return allowance{first: 1, least: 1.0 / 16, halvesAfter: float64(s.gainedAt/2 + 10*s.pace.slice)}.after(idle)
	case s.gainedAt == 0 || s.bound() != now.bound:
		return allowance{first: 1.0 / 8, least: 1.0 / 128, halvesAfter: float64(s.gainedAt/2 + s.pace.slice)}.after(idle)
	}
	return allowance{first: 1, least: 1.0 / 16, halvesAfter: float64(s.gainedAt/2 + 5*s.pace.slice)}.after(idle)
}

func (s *coreSearch) run(work int64) {
	for end := s.effort().work + work; s.effort().work < end && !s.hasGivenUp && !s.stop.Load(); {
		if s.search == nil {
			s.rebuild()
		}
		if !s.attempt.isOpen {
			s.assume()
		}
		result := s.pursue(&s.attempt, end-s.effort().work)
		switch {
		case s.attempt.isOpen:
		case s.learner.IsRefuted():
			s.exchange.close()
			return
		case result == search.Exhausted:
			s.noteCore(true)
		default:
			isBest := result == search.Solution && s.exchange.addSolution(s.solution())
			if s.assumeMore(); isBest {
				return
			}
		}
	}
}

func (s *coreSearch) assume() {
	s.catchUp()
	patience := int64(unlimited / 2)
	if s.shrunk.core != nil {
		s.assumed, patience = slices.Delete(slices.Clone(s.shrunk.core), s.shrunk.kept, s.shrunk.kept+1), shrinkingPatience
	} else {
		s.assumed = s.assumed[:0]
		for i, p := range s.restated.terms {
			if p.weight >= s.stratum {
				s.assumed = append(s.assumed, i)
			} else if p.weight > 0 || len(s.pending) > 0 {
				patience = partialPatience
			}
		}
	}
	assumptions := make([]core.Decision, len(s.assumed))
	for k, i := range s.assumed {
		assumptions[k] = s.restated.terms[i].unpaid()
	}
	s.attempt = s.begin(assumptions, patience)
}

// assumeMore follows an attempt that has found no core.
func (s *coreSearch) assumeMore() {
	switch {
	case s.shrunk.core != nil:
		s.noteCore(false)
	case len(s.pending) > 0:
		s.rebuild()
	default:
		s.lowerStratum()
	}
}

func (s *coreSearch) lowerStratum() {
	var next int64
	for _, p := range s.restated.terms {
		if p.weight < s.stratum {
			next = max(next, p.weight)
		}
	}
	s.stratum = max(1, min(next, s.stratum*2/3))
}

// noteCore follows an attempt that has ended, with a core if it was refuted.
func (s *coreSearch) noteCore(isRefuted bool) {
	if isRefuted {
		var found []int
		kept := 0
		for _, place := range s.learner.Blamed() {
			found = append(found, s.assumed[place])
			if place < s.shrunk.kept {
				kept++
			}
		}
		s.shrunk = shrinking{found, kept}
	} else {
		s.shrunk.kept++
	}
	switch size := len(s.shrunk.core); {
	case size == 0:
		s.exchange.close()
		s.hasGivenUp = true
	case size == 1 || size > longestShrunk || s.shrunk.kept >= size:
		s.pay(s.shrunk.core)
		s.shrunk = shrinking{}
	}
}

// pay takes the least weight of a core out of each of its penalties, and into the bound.
func (s *coreSearch) pay(places []int) {
	found := foundCore{weight: unlimited}
	for _, i := range places {
		found.terms, found.weight = append(found.terms, s.restated.terms[i]), min(found.weight, s.restated.terms[i].weight)
	}
	s.restated.least += found.weight
	if only := &s.restated.terms[places[0]]; len(places) == 1 {
		s.search.Require(only.unpaid().Opposite())
		only.cheapest += only.sign
	} else {
		for _, i := range places {
			s.restated.terms[i].weight -= found.weight
		}
		s.pending = append(s.pending, found)
	}
	if search.Better(s.plan, s.bound()).Allows(s.exchange.progress().bound) {
		s.gainedAt = s.effort().work
	}
	s.exchange.addBound(s.bound())
}

// rebuild makes a learner whose model has a variable for the sum of each pending core.
func (s *coreSearch) rebuild() {
	b := s.model.Extend()
	b.Within(b.AddSource(model.Source{}), 0, 0, "")
	s.restated.terms = slices.DeleteFunc(s.restated.terms, func(p penalty) bool { return p.weight == 0 })
	for _, found := range s.pending {
		var paid sumOfPenalties
		most := int64(1)
		for _, p := range found.terms {
			bounds := b.Bounds(p.x)
			paid.add(p, 1)
			most += max(0, p.sign*(bounds.Max-p.cheapest), p.sign*(bounds.Min-p.cheapest))
		}
		sum := b.NewVar(model.Interval(1, most))
		b.Linear(append(paid.coefficients, -1), append(paid.vars, sum), model.LinearEq, paid.cheapest)
		s.restated.terms = append(s.restated.terms, penalty{sum, found.weight, 1, 1})
	}
	var err error
	if s.model, err = b.Build(); err != nil {
		panic("adding up a core broke the model: " + err.Error())
	}
	s.pending = nil
	s.replaceLearner()
}

func (s *coreSearch) replaceLearner() {
	// With the cost stated in the new penalties, the best solution rules out those that are too dear.
	b := s.model.Extend()
	b.Within(b.AddSource(model.Source{}), 0, 0, "")
	var paid sumOfPenalties
	for _, p := range s.restated.terms {
		paid.add(p, p.weight)
	}
	b.Linear(append(paid.coefficients, -s.restated.sense), append(paid.vars, s.model.Plan().Objective), model.LinearLe, paid.cheapest-s.restated.least)
	m, err := b.Build()
	if err != nil {
		panic("restating a cost broke the model: " + err.Error())
	}
	old := s.learner
	options := search.Options{Free: true, Seed: s.options.Seed, Probing: true}
	s.replace(s.newLearner(m, learn.Options{Options: options, ActivityOnly: true, Together: true}))
	if old != nil {
		s.learner.Inherit(old, longestCarried)
	}
}

// sumOfPenalties is the terms of a linear constraint, and their value where nothing is paid.
type sumOfPenalties struct {
	coefficients []int64
	vars         []model.Var
	cheapest     int64
}

func (s *sumOfPenalties) add(p penalty, times int64) {
	s.coefficients, s.vars = append(s.coefficients, times*p.sign), append(s.vars, p.x)
	s.cheapest += times * p.sign * p.cheapest
}
