package portfolio

import (
	"fdtui/engine/internal/parts"
	"fdtui/model"
)

// andOrSearch solves part by part, where the model has parts. It sleeps until the others have done many times the work of
// finding that out, and leaves for good if there are none.
type andOrSearch struct {
	problem
	exchange exchange
	searcher *parts.Searcher // nil before its first slice and after its last
	wakesAt  int64
	hasLeft  bool
	done     effort
}

const (
	// partsWork is the work that a unit of a search by parts stands for.
	partsWork  = 2
	partsCache = 128 << 20
)

var partsAllowances = map[parts.Prospect]allowance{
	parts.NoProspect: {1, 1, 1}, // not studied yet
	parts.Fair:       {first: 1, least: 1.0 / 16, halvesAfter: 2e6},
	parts.Narrow:     {first: 2, least: 1.0 / 2, halvesAfter: 5e7},
}

func newAndOrSearch(p problem, e exchange) []subsolver {
	if p.options.IgnoresParts {
		return nil
	}
	a := &andOrSearch{problem: p, exchange: e, wakesAt: p.pace.partsAfter}
	for id := range model.ConstraintID(p.simplified.NumConstraints()) {
		a.wakesAt += p.pace.partsAfterEach * int64(1+len(p.simplified.Constraint(id).Vars))
	}
	return []subsolver{a}
}

func (a *andOrSearch) share(now progress) float64 {
	switch {
	case a.hasLeft || now.work < a.wakesAt:
		return 0
	case a.searcher == nil:
		return 1
	}
	// Work that finishes part after part tells little against it.
	return partsAllowances[a.searcher.Prospect()].after(max(a.done.work/32, partsWork*a.searcher.Stalled()))
}

func (a *andOrSearch) effort() effort { return a.done }

func (a *andOrSearch) run(work int64) {
	if a.searcher == nil {
		a.start()
		return
	}
	if now := a.exchange.progress(); now.solutions > 0 && a.optimises() {
		a.searcher.Beat(now.objective)
	}
	solution, status := a.searcher.Advance(1+work/partsWork, a.pace.insistsOnParts)
	a.done.work = partsWork * a.searcher.Work()
	a.done.Nodes, a.done.runs = a.searcher.Tally()
	if solution != nil && a.mayOffer() {
		a.exchange.addSolution(a.simplified.Complete(solution))
	}
	if status == parts.Done && (solution == nil || a.optimises()) {
		a.exchange.close()
	}
	if status != parts.Paused {
		a.hasLeft, a.searcher = true, nil
	}
}

func (a *andOrSearch) start() {
	var err error
	a.searcher, err = parts.NewSearcher(parts.Problem{Model: a.simplified.Model, CacheBytes: partsCache}, a.options.AnySolution)
	if err != nil {
		panic("unrolling a model broke it: " + err.Error())
	}
}
