package portfolio

import (
	"slices"
	"sync"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/search"
)

// searcher is a plain search or a learning one.
type searcher interface {
	Core() *core.Core
	Tally() search.Counts
	Advance(budget int64) search.Result
	Resume(search.Path)
	Require(bound core.Decision)
	SavePhases(solution []int64)
}

// member is one way of working at the problem. It reports to the board.
type member interface {
	// turn works for about that long, or until it has something to report.
	turn(work int64)
	// share is how much time the member deserves now, against the others of its thread. At 0 it rests.
	share() float64
	searchers() []searcher
	// spent is all the work that it has done.
	spent() int64
}

func takeTurn(m member, work int64) int64 {
	before := m.spent()
	m.turn(work)
	return max(m.spent()-before, 1)
}

// rota shares one thread out among members.
type rota struct {
	board *board
	seats []seat
}

type seat struct {
	member
	// debt is the work that the member has had, each unit divided by its share at the time.
	debt float64
}

func (r *rota) join(b *board, m member) { r.board, r.seats = b, append(r.seats, seat{member: m}) }

func (r *rota) has(m member) bool {
	return slices.ContainsFunc(r.seats, func(s seat) bool { return s.member == m })
}

// next gives a turn to the member that is furthest behind, and returns its work. That is 0 only if all rest.
func (r *rota) next(budget int64) int64 {
	var chosen *seat
	var share float64
	for i := range r.seats {
		s := &r.seats[i]
		if own := s.share(); own > 0 && r.board.mayWork(s.member) && (chosen == nil || s.debt < chosen.debt) {
			chosen, share = s, own
		}
	}
	if chosen == nil {
		return 0
	}
	// A member saves up nothing while it rests.
	for i := range r.seats {
		r.seats[i].debt = max(r.seats[i].debt, chosen.debt)
	}
	work := takeTurn(chosen.member, budget)
	chosen.debt += float64(work) / share
	return work
}

// workInParallel runs all rotas until one has news, or the first has used the budget. No goroutine outlives it.
func (p *Portfolio) workInParallel(budget int64) (work int64) {
	var threads sync.WaitGroup
	goesOn := func() bool { return !p.board.isHalted.Load() && !p.main.Stop.Load() }
	p.board.isHalted.Store(false)
	// A panic can be reported only from the goroutine that called.
	panics := make([]func(), len(p.rotas))
	for thread := 1; thread < len(p.rotas); thread++ {
		threads.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					panics[thread] = func() { panic(cause) }
					p.board.isHalted.Store(true)
				}
			}()
			for working := true; working && goesOn(); {
				working = p.rotas[thread].next(p.pace.turn) > 0
			}
		})
	}
	defer func() {
		p.board.isHalted.Store(true)
		threads.Wait()
		for _, raise := range panics {
			if raise != nil {
				raise()
			}
		}
	}()
	for work < budget && goesOn() {
		work += p.rotas[0].next(min(budget-work, p.pace.turn))
	}
	return work
}
