package portfolio

import (
	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/learn"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// explorer is a further thread's own search of the whole tree. It branches freely, each from another seed, and trades
// short nogoods with the other threads.
type explorer struct {
	*Portfolio
	scout
	follower
	thread       int
	nogoodsTaken int
	isListing    bool // it found the first solution of a satisfaction problem
}

func newExplorer(p *Portfolio, thread int) *explorer { return &explorer{Portfolio: p, thread: thread} }

func (e *explorer) share() float64 {
	if e.hasGivenUp {
		return 0
	}
	return 1
}

func (e *explorer) start() {
	e.scout = e.newScout(learn.Options{
		Options: search.Options{Free: true, Seed: e.options.Seed + uint64(e.thread)}, ActivityOnly: e.thread%2 == 1,
		Export: func(nogood []domain.Atom) { e.board.share(e, nogood) },
	})
}

func (e *explorer) turn(work int64) {
	if e.search == nil {
		e.start()
		return
	}
	e.catchUp(&e.board, e.search)
	if e.learner != nil {
		e.nogoodsTaken = e.board.collect(e, e.nogoodsTaken, e.learner.Import)
	}
	result := e.search.Advance(work)
	overflow := e.search.Core().Overflow
	switch {
	case result == search.Solution:
		e.isListing = e.board.offer(e, e.search) && e.plan.Goal == model.Satisfy
	case e.learner != nil && e.learner.GaveUp():
		e.hasGivenUp = true
		if e.isListing {
			e.handBack()
		}
	case overflow.Happened && !e.isListing:
		e.hasGivenUp = true
	case result == search.Exhausted:
		if e.isListing {
			e.adoptOverflow(overflow)
		}
		e.board.close(e)
	case e.learner != nil:
		reportBound(&e.board, e.learner)
	}
}

// handBack has the prover list the solutions that are left, once the explorer that found the first has given up.
// No other thread is working then.
func (e *explorer) handBack() {
	e.board.sole, e.prover.cannotLearn, e.prover.listing = e.prover, true, e.prover.walker
	e.prover.sendWalker(e.learner.Listed())
}
