package portfolio

import (
	"math/rand/v2"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/learn"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// improver looks for better solutions by short searches that it gives up readily: for an objective that is better by
// a whole step, and, where the search is free or the model asks for it, in neighbourhoods of the best solution.
type improver struct {
	*Portfolio
	scout
	seed   uint64
	random *rand.Rand
	// mayRelax allows neighbourhoods.
	mayRelax bool

	stepper        stepper
	neighbourhoods *neighbourhoods
	attempt        attempt // nil between two
	failuresBefore int64
	workBefore     int64
	// improvedAt is the work that it had done when it last found a better solution.
	improvedAt int64
}

// attempt is one short search.
type attempt interface {
	// patience is how many failures it may take.
	patience() int64
	// end is told how it went, and what it took. After a solution the searcher holds it.
	end(result search.Result, work int64)
}

func newImprover(p *Portfolio, thread int) *improver {
	seed := p.options.Seed + uint64(thread)
	mayRelax := p.prover.isFree() || thread > 0 || len(p.plan.Relax.Vars) > 0
	m := &improver{Portfolio: p, seed: seed, random: rand.New(rand.NewPCG(seed, 2)), mayRelax: mayRelax}
	m.stepper = newStepper(m)
	return m
}

// An improver's share falls from mostShare to leastShare as its fruitless work outgrows what it had done before.
const (
	leastShare = 0.25
	mostShare  = 2.0
	// climbingShare is for as long as each step is granted.
	climbingShare = 16.0
	// steppingShare is for steps alone, which follow the annotations into the same subtrees as the prover.
	steppingShare = 0.125
)

func (m *improver) share() float64 {
	now := m.board.read()
	if m.hasGivenUp || now.solutions == 0 || m.attempt == nil && !m.mayRelax && !m.stepper.isAwake(now) {
		return 0
	}
	if m.stepper.step > 0 && m.stepper.wasGranted {
		return climbingShare
	}
	if !m.mayRelax {
		return steppingShare
	}
	fruitless := float64(m.spent()-m.improvedAt) / float64(m.improvedAt+10*m.pace.turn)
	return leastShare + (mostShare-leastShare)/(1+fruitless*fruitless*4)
}

func (m *improver) start() {
	options := search.Options{Free: m.options.Free, Seed: m.seed, Probing: true}
	m.scout = m.newScout(learn.Options{Options: options, Together: true})
}

func (m *improver) turn(work int64) {
	if m.search == nil {
		m.start()
		return
	}
	for end := m.spent() + work; m.spent() < end && !m.hasGivenUp && !m.main.Stop.Load(); {
		if m.attempt == nil && !m.begin() {
			return
		}
		if m.goOn(min(end-m.spent(), walkerStride*4)) {
			return
		}
	}
}

func (m *improver) begin() bool {
	now := m.board.read()
	var assumptions []core.Decision
	switch {
	case m.stepper.isAwake(now):
		m.attempt, assumptions = &m.stepper, m.stepper.begin(now)
	case m.mayRelax:
		if m.neighbourhoods == nil {
			m.neighbourhoods = newNeighbourhoods(m)
		}
		m.attempt, assumptions = m.neighbourhoods, m.neighbourhoods.begin(now)
	default:
		return false
	}
	// Setting out is work too, even where the first assumption fails.
	m.search.Core().Store.Work += int64(16 + len(assumptions))
	m.failuresBefore, m.workBefore = m.search.Tally().Failures, m.spent()
	if m.learner != nil {
		m.learner.Vary()
	}
	m.search.Resume(search.Assuming(assumptions...))
	return true
}

// goOn works at the attempt, and reports whether the board has news.
func (m *improver) goOn(work int64) bool {
	result := m.search.Advance(work)
	m.hasGivenUp = m.search.Core().Overflow.Happened || m.learner != nil && m.learner.GaveUp()
	if m.hasGivenUp || result == search.Paused && m.search.Tally().Failures-m.failuresBefore < m.attempt.patience() {
		return false
	}
	m.attempt.end(result, m.spent()-m.workBefore)
	if result == search.Solution && m.board.offer(m, m.search) {
		m.improvedAt = m.spent()
	}
	m.attempt = nil
	return m.board.isHalted.Load()
}

// atLeastAsGood returns the bound that asks for an objective of a value or better.
func (m *improver) atLeastAsGood(value int64) core.Decision {
	bound := search.Better(m.simplified.Plan(), value)
	bound.Value = value
	return bound
}

// towardsBetter moves a value of the objective by a step.
func (m *improver) towardsBetter(value, step int64) int64 {
	if m.plan.Goal == model.Maximize {
		return value + step
	}
	return value - step
}

func (m *improver) foundObjective() int64 {
	return m.search.Core().Store.Min(m.simplified.Plan().Objective)
}
