package engine

import (
	"slices"

	"fdtui/engine/internal/bcc"
	"fdtui/engine/internal/schedule"
	"fdtui/model"
)

// Heap is a picture of the queued propagators.
type Heap struct {
	// Toured is set while the order is that of a tour. Otherwise there is one queue, without a number.
	Toured bool
	Period int64   // the length of the tour: the paper's M
	Queues []Queue // in the order of running
	Lower  Queue   // the propagators of lower priority, which run when the others are done
}

// Queue is one queue of propagators.
type Queue struct {
	Number      int64 // its traversal number
	BCC         TreeID
	Label       string // of that BCC
	Constraints []model.ConstraintID
	Length      int // the count of all, where Constraints holds only the first
}

// Heap returns the first queues and the first propagators in each, at most limit of either.
func (s *Solver) Heap(limit int) Heap {
	c := s.core
	if !c.HasFailed() {
		c.Scheduler.Absorb()
	}
	lower := slices.DeleteFunc(c.Store.Woken(), func(id model.ConstraintID) bool { return !c.Store.IsLowPriority(id) })
	heap := Heap{Lower: Queue{BCC: bcc.None, Constraints: lower[:min(limit, len(lower))], Length: len(lower)}}
	tour := c.Scheduler.Tour()
	if heap.Toured = tour != nil; heap.Toured {
		heap.Period = tour.Tree().Shown(tour.Tree().Period())
	}
	for _, q := range c.Scheduler.Queues(limit) {
		queue := Queue{Number: q.Number, BCC: TreeID(q.BCC), Constraints: q.Props, Length: q.Length}
		if heap.Toured {
			queue.Label = labelOf(tour.Tree(), q.BCC)
		}
		heap.Queues = append(heap.Queues, queue)
	}
	return heap
}

// Next returns the propagator that will run next, if there is one.
func (h Heap) Next() (model.ConstraintID, bool) {
	switch {
	case len(h.Queues) > 0 && len(h.Queues[0].Constraints) > 0:
		return h.Queues[0].Constraints[0], true
	case len(h.Lower.Constraints) > 0:
		return h.Lower.Constraints[0], true
	}
	return 0, false
}

// IsRetired reports whether a constraint is entailed or off, and so will not run again.
func (s *Solver) IsRetired(id model.ConstraintID) bool { return s.core.Store.IsRetired(id) }

// IsGlobal reports whether a constraint has the lower priority, and so is outside the constraint graph.
func (s *Solver) IsGlobal(id model.ConstraintID) bool { return s.core.Store.IsLowPriority(id) }

// Choices tells what the auto scheduler has chosen so far: how many runs it made in tour order, the rest
// being in FIFO order, and how many trees it built. It reports false for any other scheduler.
func (s *Solver) Choices() (toured int64, trees int, ok bool) {
	auto, ok := s.core.Scheduler.(*schedule.Auto)
	if ok {
		toured, trees = auto.Choices()
	}
	return toured, trees, ok
}
