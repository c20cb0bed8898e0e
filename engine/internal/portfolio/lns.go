package portfolio

import (
	"fdtui/engine/internal/learn"
	"fdtui/engine/internal/search"
)

// lns is large-neighbourhood search. It runs where the search is free, where the model asks for it, and on further threads.
type lns struct {
	worker
	seed           uint64
	neighbourhoods *neighbourhoods
	attempt        attempt
	// improvedAt is the work that it had done when it last found a better solution.
	improvedAt int64
}

func newLNS(p problem, e exchange) (all []subsolver) {
	count := p.options.Threads / 2
	if p.isFree() || len(p.plan.Relax.Vars) > 0 {
		count = max(count, 1)
	}
	for number := 0; number < count && p.optimises(); number++ {
		all = append(all, &lns{worker: worker{problem: p, exchange: e}, seed: p.options.Seed + uint64(number)})
	}
	return all
}

// The share falls from the most to the least as the fruitless work outgrows what went before.
const (
	leastLNSShare = 0.25
	mostLNSShare  = 2.0
)

func (l *lns) share(now progress) float64 {
	if l.hasGivenUp || now.solutions == 0 {
		return 0
	}
	fruitless := float64(l.effort().work-l.improvedAt) / float64(l.improvedAt+10*l.pace.slice)
	return leastLNSShare + (mostLNSShare-leastLNSShare)/(1+fruitless*fruitless*4)
}

func (l *lns) run(work int64) {
	if l.search == nil {
		l.start(learn.Options{Options: search.Options{Free: l.options.Free, Seed: l.seed, Probing: true}, Together: true})
		l.neighbourhoods = newNeighbourhoods(&l.problem, l.seed)
		return
	}
	for end := l.effort().work + work; l.effort().work < end && !l.hasGivenUp && !l.stop.Load(); {
		if !l.attempt.isOpen {
			l.attempt = l.beginNeighbourhood(l.neighbourhoods, true)
		}
		result := l.pursue(&l.attempt, end-l.effort().work)
		if !l.attempt.isOpen && l.endNeighbourhood(l.neighbourhoods, l.attempt, result) {
			l.improvedAt = l.effort().work
			return
		}
	}
}
