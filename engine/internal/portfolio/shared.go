package portfolio

import (
	"slices"
	"sync"
	"sync/atomic"

	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// shared implements the exchange. The portfolio reads its fields while no subsolver runs.
type shared struct {
	plan model.Plan
	// hasNews tells the threads to stop after their slices: there is a solution to show, or the search is over.
	hasNews atomic.Bool

	mutex     sync.Mutex
	now       progress
	solution  []int64 // the latest
	isUnshown bool
	isClosed  bool

	nogoods []sharedNogood // a ring
	offered int            // how many have been put into it
}

func (s *shared) progress() progress {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.now
}

func (s *shared) best() []int64 {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.Clone(s.solution)
}

func (s *shared) addWork(work int64) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.now.work += work
}

func (s *shared) isBetter(value, than int64) bool { return search.Better(s.plan, than).Allows(value) }

func (s *shared) addSolution(values []int64) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.plan.Goal == model.Satisfy {
		if s.now.solutions > 0 {
			return false
		}
		s.note(values)
		return true
	}
	objective := values[s.plan.Objective]
	if s.now.solutions > 0 {
		if !s.isBetter(objective, s.now.objective) {
			return false
		}
		s.now.gain = distance(objective, s.now.objective)
	}
	s.now.objective = objective
	s.note(values)
	s.closeIfMet()
	return true
}

// addListed reports a further solution of a satisfaction problem. Only the main search can call it.
func (s *shared) addListed(values []int64) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.note(values)
}

func (s *shared) note(values []int64) {
	s.solution, s.isUnshown = append(s.solution[:0], values...), true
	s.now.solutions++
	s.hasNews.Store(true)
}

// takeSolution reports, once, that there is a new solution.
func (s *shared) takeSolution() bool {
	isNew := s.isUnshown
	s.isUnshown = false
	s.hasNews.Store(s.isClosed)
	return isNew
}

func (s *shared) addBound(bound int64) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.isBetter(s.now.bound, bound) {
		s.now.bound = bound
	}
	if s.now.solutions > 0 {
		s.closeIfMet()
	}
}

func (s *shared) closeIfMet() {
	if !s.isBetter(s.now.bound, s.now.objective) {
		s.now.bound, s.isClosed = s.now.objective, true
		s.hasNews.Store(true)
	}
}

func (s *shared) close() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.isClosed = true
	s.hasNews.Store(true)
}

// mailbox is one search's place in the stream of nogoods.
type mailbox struct{ taken int }

type sharedNogood struct {
	atoms []domain.Atom
	from  *mailbox
}

// mostShared is how many nogoods wait for the other searches. One that falls further behind misses some.
const mostShared = 1 << 12

func (s *shared) addNogood(from *mailbox, nogood []domain.Atom) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.nogoods == nil {
		s.nogoods = make([]sharedNogood, mostShared)
	}
	slot := &s.nogoods[s.offered%mostShared]
	slot.atoms, slot.from = append(slot.atoms[:0], nogood...), from
	s.offered++
}

func (s *shared) takeNogoods(to *mailbox, take func([]domain.Atom)) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for i := max(to.taken, s.offered-mostShared); i < s.offered; i++ {
		if nogood := s.nogoods[i%mostShared]; nogood.from != to {
			take(nogood.atoms)
		}
	}
	to.taken = s.offered
}
