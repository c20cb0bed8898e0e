package portfolio

import (
	"slices"
	"sync"
	"sync/atomic"

	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/search"
	"fdtui/engine/internal/simplify"
	"fdtui/model"
)

// board is what the members share. Its methods may be called from any thread; the portfolio reads its fields while
// no member works.
type board struct {
	plan       model.Plan
	simplified *simplify.Result
	// isHalted tells the threads to stop after their turns.
	isHalted atomic.Bool

	mutex sync.Mutex
	standing
	finder   searcher // of a solution that has not been shown yet
	isClosed bool     // nothing is left to find
	// sole is the member that found the first solution of a satisfaction problem. Only it knows which are left.
	sole member

	nogoods []sharedNogood // a ring
	shared  int            // how many have been put into it
}

// standing is how far the optimisation has come.
type standing struct {
	solution  []int64 // the latest; with an objective it is never changed
	solutions int
	objective int64
	gain      int64 // over the solution before
	bound     int64 // no solution has a better objective
}

func (b *board) startBound(objective model.Range) {
	b.bound = objective.Min
	if b.plan.Goal == model.Maximize {
		b.bound = objective.Max
	}
}

func (b *board) completeWith(simplified *simplify.Result) {
	b.simplified = simplified
	if b.solution != nil {
		b.solution = simplified.Complete(slices.Clone(b.solution))
	}
}

func (b *board) hasNews() bool { return b.finder != nil || b.isClosed }

func (b *board) takeSolution() (finder searcher, ok bool) {
	finder, b.finder = b.finder, nil
	return finder, finder != nil
}

func (b *board) mayWork(m member) bool {
	// The divider lists solutions only through the prover.
	if d, ok := m.(*divider); ok {
		m = d.prover
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.sole == nil || b.sole == m
}

func (b *board) read() standing {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.standing
}

// isBetter reports whether one value of the objective beats another.
func (b *board) isBetter(value, than int64) bool { return search.Better(b.plan, than).Allows(value) }

// offer reports the solution that a searcher holds. It is dropped if another member has done better meanwhile.
func (b *board) offer(m member, finder searcher) (taken bool) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	store := finder.Core().Store
	if b.plan.Goal == model.Satisfy {
		if b.sole != nil && b.sole != m {
			return false
		}
		b.sole = m
	} else if !b.improve(store.Min(finder.Core().Model.Plan().Objective)) {
		return false
	}
	b.solutions++
	b.finder = finder
	b.isHalted.Store(true)
	if b.plan.Goal != model.Satisfy {
		b.solution = nil // others are guided by the last one
	}
	b.solution = store.AppendValues(b.solution[:0])
	if b.simplified != nil {
		b.solution = b.simplified.Complete(b.solution)
	}
	return true
}

func (b *board) improve(objective int64) bool {
	if b.solutions > 0 && !b.isBetter(objective, b.objective) {
		return false
	}
	if b.solutions > 0 {
		b.gain = distance(objective, b.objective)
	}
	b.objective = objective
	b.closeIfMet()
	return true
}

func distance(a, b int64) int64 { return int64(min(uint64(max(a, b)-min(a, b)), 1<<62)) }

// tighten reports that no solution has a better objective than a bound, unless it is no better than the best.
func (b *board) tighten(bound int64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.isBetter(b.bound, bound) {
		b.bound = bound
	}
	if b.solutions > 0 {
		b.closeIfMet()
	}
}

func (b *board) closeIfMet() {
	if !b.isBetter(b.bound, b.objective) {
		b.bound, b.isClosed = b.objective, true
		b.isHalted.Store(true)
	}
}

// close reports that a member has nothing left to search.
func (b *board) close(m member) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.sole == nil || b.sole == m {
		b.isClosed = true
		b.isHalted.Store(true)
	}
}

type sharedNogood struct {
	atoms []domain.Atom
	from  member
}

// mostShared is how many nogoods wait for the other threads. One that falls further behind misses some.
const mostShared = 1 << 12

func (b *board) share(from member, nogood []domain.Atom) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.nogoods == nil {
		b.nogoods = make([]sharedNogood, mostShared)
	}
	slot := &b.nogoods[b.shared%mostShared]
	slot.atoms, slot.from = append(slot.atoms[:0], nogood...), from
	b.shared++
}

// collect passes on the nogoods of others since a count, and returns the new count.
func (b *board) collect(to member, since int, take func([]domain.Atom)) int {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	for i := max(since, b.shared-mostShared); i < b.shared; i++ {
		if nogood := b.nogoods[i%mostShared]; nogood.from != to {
			take(nogood.atoms)
		}
	}
	return b.shared
}

// follower keeps a searcher up with the best solution.
type follower struct{ solutions int }

func (f *follower) catchUp(b *board, s searcher) {
	now := b.read()
	if b.plan.Goal == model.Satisfy || now.solutions == f.solutions {
		return
	}
	f.solutions = now.solutions
	s.Require(search.Better(s.Core().Model.Plan(), now.objective))
	s.SavePhases(now.solution)
}

// reportBound tells the board how good an objective the root of a learning search still allows.
func reportBound(b *board, s searcher) {
	if b.plan.Goal == model.Satisfy {
		return
	}
	root := s.Core().Store.Root(s.Core().Model.Plan().Objective)
	if b.plan.Goal == model.Maximize {
		b.tighten(root.Max)
	} else {
		b.tighten(root.Min)
	}
}
