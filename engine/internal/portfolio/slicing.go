package portfolio

import (
	"sync"
	"sync/atomic"
)

// slicer shares the threads out among the subsolvers, in slices of counted work.
type slicer struct {
	problem *problem
	shared  *shared

	mutex sync.Mutex
	slots []*slot // the main search's is the first
	clock float64 // the debt of the subsolver that was chosen last
}

type slot struct {
	subsolver
	// debt is the work that the subsolver has had, each unit divided by its share at the time.
	debt, lastShare float64
	isRunning       bool
}

// allowance says how a share fades as a subsolver works: from first at the start to least in the long run.
type allowance struct {
	first, least float64
	halvesAfter  float64 // work
}

func (a allowance) after(work int64) float64 {
	return max(a.least, a.first/(1+float64(work)/a.halvesAfter))
}

func (s *slicer) add(member subsolver) { s.slots = append(s.slots, &slot{subsolver: member}) }

func runSlice(s subsolver, work int64) int64 {
	before := s.effort().work
	s.run(work)
	return max(s.effort().work-before, 1)
}

// runNext gives a slice to the idle subsolver that is furthest behind, and returns its work, or 0 if all rest. The main
// search calls the watcher, so it runs only on the caller's thread.
func (s *slicer) runNext(budget int64, isCaller bool) int64 {
	chosen, share := s.choose(isCaller)
	if chosen == nil {
		return 0
	}
	// A full slice would be most of a short search's time, where the share is small.
	const leastSlice, fullAtShare = 1.0 / 8, 0.5
	work := runSlice(chosen.subsolver, 1+int64(float64(budget)*min(max(share/fullAtShare, leastSlice), 1)))
	if chosen == s.slots[0] {
		s.shared.addWork(int64(float64(work)/share) + 1)
	} else {
		s.shared.addWork(work)
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	chosen.debt, chosen.lastShare, chosen.isRunning = chosen.debt+float64(work)/share, share, false
	return work
}

func (s *slicer) choose(isCaller bool) (chosen *slot, share float64) {
	now := s.shared.progress()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	var resting []*slot
	for i, candidate := range s.slots {
		if candidate.isRunning || i == 0 && !isCaller {
			continue
		}
		own := candidate.share(now)
		// A slice that was dear at a small share must not hold back a subsolver whose share has grown since.
		if ahead := candidate.debt - s.clock; own > candidate.lastShare && ahead > 0 {
			candidate.debt, candidate.lastShare = s.clock+ahead*candidate.lastShare/own, own
		}
		if own == 0 {
			resting = append(resting, candidate)
		} else if chosen == nil || candidate.debt < chosen.debt {
			chosen, share = candidate, own
		}
	}
	if chosen == nil {
		return nil, 0
	}
	// A subsolver saves up nothing while it rests.
	for _, other := range resting {
		other.debt = max(other.debt, chosen.debt)
	}
	chosen.isRunning, s.clock = true, chosen.debt
	return chosen, share
}

// runInParallel runs all threads until there is news, or the caller's has used the budget. No goroutine outlives it.
func (s *slicer) runInParallel(budget int64) (work int64) {
	var threads sync.WaitGroup
	var isOver atomic.Bool
	goesOn := func() bool { return !isOver.Load() && !s.shared.hasNews.Load() && !s.problem.stop.Load() }
	// A panic can be reported only from the goroutine that called.
	var raise atomic.Pointer[func()]
	for range s.problem.options.Threads - 1 {
		threads.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					raise.Store(new(func() { panic(cause) }))
					isOver.Store(true)
				}
			}()
			for isWorking := true; isWorking && goesOn(); {
				isWorking = s.runNext(s.problem.pace.slice, false) > 0
			}
		})
	}
	defer func() {
		isOver.Store(true)
		threads.Wait()
		if again := raise.Load(); again != nil {
			(*again)()
		}
	}()
	for work < budget && goesOn() {
		work += s.runNext(min(budget-work, s.problem.pace.slice), true)
	}
	return work
}
