package schedule

import (
	"fdtui/engine/internal/bcc"
	"fdtui/engine/internal/domain"
)

// Dynamic is the tour over a tree that splits as variables are fixed and propagators retire.
//
// Splitting is paid for from an allowance, counted in propagator runs. While it lasts every split is made
// at once, as in the paper, which is always so on a model small enough to watch. After that a BCC waits
// until enough propagators have run, so on a dense model splitting stays a fraction of the work.
type Dynamic struct {
	tour      *Tour
	graph     *Graph
	allowance int
	most      int
	// seen counts the fixed variables and the retired propagators that the tree has been told of.
	seenFixed, seenRetired int
	mark                   domain.Cell // the tree's Mark, in cells so that the trail says how far to undo
	moving                 []Prop
}

const (
	// runsPerWork is how many runs pay for recomputing one node or edge.
	runsPerWork = 8
	// leastAllowance is in nodes and edges: some ten milliseconds of splitting.
	leastAllowance = 1 << 18
)

func newDynamic(g *Graph) Scheduler {
	g.Store.TrackFixed()
	most := runsPerWork * max(leastAllowance, 3*g.Model.NumConstraints())
	s := &Dynamic{tour: newTour(g, g.NewTree(g.Alive, bcc.BySize)), graph: g, allowance: most, most: most, mark: g.Store.NewCells(3)}
	s.seenRetired = len(g.Store.Retired())
	return s
}

// Next implements Scheduler.
func (s *Dynamic) Next() (Prop, bool) {
	s.Absorb()
	p, ok := s.tour.dequeue()
	if ok && s.allowance < s.most {
		s.allowance++
	}
	return p, ok
}

// Absorb splits before it enqueues, so that what a change wakes is placed in the tree that the change left.
func (s *Dynamic) Absorb() {
	d := s.graph.Store
	if s.seenFixed != len(d.Fixed()) || s.seenRetired != len(d.Retired()) {
		s.noteLosses()
	}
	// Every queued propagator must be placed anew, so a round of splits waits until it is worth that.
	if s.tour.tree.HasPending() && s.allowance > 2*runsPerWork*s.tour.queued {
		s.split(false)
	}
	s.tour.Absorb()
}

// Settle makes every split that is waiting, whatever it costs, and fills the allowance again.
func (s *Dynamic) Settle() {
	if s.noteLosses(); s.tour.tree.HasPending() {
		s.split(true)
	}
	s.allowance = s.most
	s.tour.Absorb()
}

func (s *Dynamic) noteLosses() {
	d, tree := s.graph.Store, s.tour.tree
	for _, x := range d.Fixed()[s.seenFixed:] {
		tree.Lose(s.graph.VarNode(x))
	}
	for _, p := range d.Retired()[s.seenRetired:] {
		tree.Lose(bcc.Node(p))
	}
	s.seenFixed, s.seenRetired = len(d.Fixed()), len(d.Retired())
	s.recordMark()
}

func (s *Dynamic) split(all bool) {
	tour, tree := s.tour, s.tour.tree
	s.moving = s.moving[:0]
	tour.release(func(p Prop) { s.moving = append(s.moving, p) })
	s.allowance -= runsPerWork * len(s.moving)
	for tree.HasPending() && (all || s.allowance > 0) {
		s.allowance -= runsPerWork * tree.SplitNext()
	}
	s.recordMark()
	tour.follow(tree)
	for _, p := range s.moving {
		tour.enqueue(p)
	}
}

func (s *Dynamic) recordMark() {
	d, mark := s.graph.Store, s.tour.tree.Mark()
	for i, count := range [...]int{mark.Changes, mark.Losers, mark.NextLoser} {
		if cell := s.mark + domain.Cell(i); d.Cell(cell) != uint64(count) {
			d.SetCell(cell, uint64(count))
		}
	}
}

// Reset implements Scheduler.
func (s *Dynamic) Reset() {
	d := s.graph.Store
	s.tour.Reset()
	s.tour.tree.Undo(bcc.Mark{Changes: int(d.Cell(s.mark)), Losers: int(d.Cell(s.mark + 1)), NextLoser: int(d.Cell(s.mark + 2))})
	s.seenFixed, s.seenRetired = len(d.Fixed()), len(d.Retired())
}

// Save implements Scheduler.
func (s *Dynamic) Save() func() {
	restoreTour, allowance := s.tour.Save(), s.allowance
	return func() {
		restoreTour()
		s.allowance = allowance
	}
}

// Queues implements Scheduler.
func (s *Dynamic) Queues(limit int) []Queue { return s.tour.Queues(limit) }

// Tour implements Scheduler.
func (s *Dynamic) Tour() *Tour { return s.tour }
