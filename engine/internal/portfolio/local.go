package portfolio

import "fdtui/engine/internal/local"

// localSearch walks among assignments that violate a few constraints. It suits an objective that counts broken wishes,
// where a search that keeps every constraint gains slowly.
type localSearch struct {
	problem
	exchange exchange
	walk     *local.Walk // nil until the first slice
	done     effort
	// solutionsSeen counts those that the walk knows of, and lastFound is the number of the latest that was its own.
	solutionsSeen, lastFound int
	gainedAt                 int64 // its work then
}

func newLocalSearch(p problem, e exchange) []subsolver {
	if p.penalties.terms == nil || !p.isFree() && p.options.Threads < 2 || !local.Suits(p.simplified.Model) {
		return nil
	}
	return []subsolver{&localSearch{problem: p, exchange: e}}
}

// The walk waits for some slices, in which the others settle most small models, and for some times the work of building it.
const walkAfter, walkAfterBuilding = 10, 8

func (l *localSearch) walkBuilding() int64 { return l.pace.buildingEach * l.size() / 2 }

func (l *localSearch) share(now progress) float64 {
	idle, slice := l.done.work-l.gainedAt, float64(l.pace.slice)
	switch {
	case now.work < walkAfter*l.pace.slice+walkAfterBuilding*l.walkBuilding():
		return 0
	case l.gainedAt == 0:
		return allowance{first: 1.0 / 4, least: 1.0 / 64, halvesAfter: 3 * slice}.after(idle)
	case l.lastFound != now.solutions:
		return allowance{first: 1.0 / 2, least: 1.0 / 32, halvesAfter: 5 * slice}.after(idle)
	}
	// With more threads, the proof goes on beside it.
	patience := (float64(l.gainedAt) + 40*slice) * float64(max(1, l.options.Threads*l.options.Threads))
	return allowance{first: 2, least: 1.0 / 8, halvesAfter: patience}.after(idle)
}

func (l *localSearch) effort() effort { return l.done }

func (l *localSearch) run(work int64) {
	if l.walk == nil {
		l.walk = local.New(l.simplified.Model, l.cost, l.options.Seed)
		l.done.work += l.walkBuilding()
	}
	before := l.walk.Work()
	if now := l.exchange.progress(); now.solutions != l.solutionsSeen {
		l.solutionsSeen = now.solutions
		l.walk.Beat(now.objective)
		l.walk.MoveTo(l.simplified.Complete(l.exchange.best()))
	}
	// Each solution is checked before it is shown, so of a quick run of gains only the last is reported.
	var best []int64
	for left := work; left > 0; left = work - (l.walk.Work() - before) {
		if found := l.walk.Advance(left); found != nil {
			best = found
		}
	}
	l.done.work += l.walk.Work() - before
	if best != nil && l.exchange.addSolution(l.simplified.Complete(best)) {
		l.solutionsSeen++
		l.lastFound, l.gainedAt = l.solutionsSeen, l.done.work
		l.done.Solutions++
	}
}
