package portfolio

import (
	"fdtui/engine/internal/learn"
	"fdtui/engine/internal/search"
)

// freeSearch is a further thread's search of the whole tree. It branches freely, and trades short nogoods with the others.
type freeSearch struct {
	worker
	number int
}

func newFreeSearches(p problem, e exchange) (all []subsolver) {
	for number := 1; number < p.options.Threads; number++ {
		all = append(all, &freeSearch{worker{problem: p, exchange: e, mailbox: &mailbox{}}, number})
	}
	return all
}

func (f *freeSearch) share(progress) float64 {
	if f.hasGivenUp {
		return 0
	}
	return 1
}

func (f *freeSearch) run(work int64) {
	if f.search == nil {
		options := search.Options{Free: true, Seed: f.options.Seed + uint64(f.number)}
		f.start(learn.Options{Options: options, ActivityOnly: f.number%2 == 1})
		return
	}
	f.catchUp()
	f.report(f.advance(work))
}
