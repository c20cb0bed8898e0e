package schedule

import (
	"slices"

	"fdtui/engine/internal/bcc"
	"fdtui/engine/internal/domain"
)

// Auto is FIFO until it sees a fixpoint run the same propagators over and over. Once those repeats have
// cost as much as a BCC tree would, it builds one from what is left of the graph, and follows its tour for
// the rest of that fixpoint and in later ones that go the same way. If the repeats go on it builds again,
// which splits the BCCs that have lost nodes since, and each such try has to earn twice as much. It
// watches only the last runs before a try, so a fixpoint that no tour helps goes at FIFO's speed.
type Auto struct {
	fifo
	autoState
	graph   *Graph
	tour    *Tour
	listing listing
	current domain.Cell // holds trees for as long as the tree fits: until search backtracks past its making
	isSeen  []bool
	seen    []Prop // the propagators that have run since this fixpoint became long
	shared  bool   // a saved state holds the tree, so its memory cannot be reused
}

type autoState struct {
	runs      int // in this fixpoint
	watchFrom int // the runs up to this one are not watched
	touring   bool
	judged    bool // the tree has been tried against this fixpoint's work
	waste     int  // repeats since the last tree was built
	price     int  // the waste that pays for a tree; 0 until first needed
	patience  int  // the price is doubled this many times
	trees     uint64
	toured    int64
}

const (
	// shortFixpoint is how many runs a fixpoint may take before it is watched at all.
	shortFixpoint = 512
	// fairRuns is how often each propagator may run, on average, before further runs count as waste.
	fairRuns     = 4
	leastPrice   = 128
	mostPatience = 8
)

func newAuto(g *Graph) Scheduler {
	return &Auto{
		fifo: fifo{&g.Store.Agenda}, autoState: autoState{watchFrom: shortFixpoint}, graph: g,
		current: g.Store.NewCells(1), isSeen: make([]bool, g.Model.NumConstraints()),
	}
}

// Next implements Scheduler.
func (s *Auto) Next() (Prop, bool) {
	if s.runs < s.watchFrom {
		if p, ok := s.agenda.TakeIfReady(); ok {
			s.runs++
			return p, true
		}
	}
	return s.nextWatched()
}

func (s *Auto) nextWatched() (p Prop, ok bool) {
	if s.touring {
		p, ok = s.tour.Next()
	} else if p, ok = s.agenda.TakeIfReady(); !ok {
		p, ok = s.agenda.TakeOldest()
	}
	if !ok {
		s.endFixpoint()
		return p, false
	}
	s.runs++
	if s.runs > s.watchFrom {
		s.observe(p)
	}
	return p, true
}

func (s *Auto) endFixpoint() {
	if s.runs > shortFixpoint {
		for _, p := range s.seen {
			s.isSeen[p] = false
		}
		s.seen, s.touring, s.judged = s.seen[:0], false, false
		s.waste, s.watchFrom = s.waste-max(s.watchFrom-s.runs, 0), shortFixpoint
	}
	s.runs = 0
}

func (s *Auto) observe(p Prop) {
	if s.touring {
		s.toured++
	}
	if !s.isSeen[p] {
		s.isSeen[p], s.seen = true, append(s.seen, p)
	} else if s.runs-shortFixpoint > fairRuns*len(s.seen) {
		s.noteWaste()
	}
}

func (s *Auto) noteWaste() {
	if s.price == 0 {
		s.price = leastPrice + s.graph.edges() + s.graph.Model.NumVars()
	}
	s.waste++
	if s.waste > s.price<<s.patience {
		s.rebuild()
		if !s.touring && s.workIsSpread() {
			s.touring, s.patience = true, 0
		}
	} else if !s.judged && s.trees > 0 && s.graph.Store.Cell(s.current) == s.trees {
		s.touring = s.workIsSpread()
	}
	s.judged = true
	if !s.touring {
		s.lookAway()
	}
}

// lookAway counts as waste, unseen, all the runs before the next tree but for enough to show where the work is by
// then. Those that the fixpoint does not come to are taken off again at its end.
func (s *Auto) lookAway() {
	if unwatched := s.price<<s.patience - s.price - s.waste; unwatched > 0 {
		s.waste, s.watchFrom = s.waste+unwatched, s.runs+unwatched
	}
}

func (s *Auto) rebuild() {
	var tree *bcc.Tree
	if s.tour != nil {
		s.tour.release(s.agenda.Requeue)
		s.tour.clock, tree = start, s.tour.tree
	}
	if tree == nil || s.shared {
		tree, s.shared = s.graph.emptyTree(), false
	}
	s.listing.build(s.graph, tree, s.graph.Alive, bcc.Dense)
	if s.tour == nil {
		s.tour = newTour(s.graph, tree)
	}
	s.tour.follow(tree)
	s.waste, s.patience = 0, min(s.patience+1, mostPatience)
	s.trees++
	s.graph.Store.SetCell(s.current, s.trees)
}

// workIsSpread reports whether a fair part of the propagators seen lie outside their commonest BCC. Within
// one BCC the tour is only a dearer FIFO.
func (s *Auto) workIsSpread() bool {
	// Only a BCC with the majority matters, and a running vote finds that one.
	tree, leader, lead := s.tour.tree, bcc.ID(bcc.None), 0
	for _, p := range s.seen {
		switch home := tree.Home(bcc.Node(p)); {
		case home == bcc.None:
		case home == leader:
			lead++
		case lead == 0:
			leader, lead = home, 1
		default:
			lead--
		}
	}
	elsewhere := 0
	for _, p := range s.seen {
		if home := tree.Home(bcc.Node(p)); home != leader && home != bcc.None {
			elsewhere++
		}
	}
	return 4*elsewhere > len(s.seen)
}

// Absorb also notices that a fixpoint has ended, so that stepping to it leaves the same state as running.
func (s *Auto) Absorb() {
	if s.touring {
		s.tour.Absorb()
	}
	if s.touring && !s.tour.HasWork() || !s.touring && !s.agenda.HasWoken() {
		s.endFixpoint()
	}
}

// Reset implements Scheduler.
func (s *Auto) Reset() {
	if s.touring {
		s.tour.Reset()
	}
	s.endFixpoint()
}

// Save implements Scheduler.
func (s *Auto) Save() func() {
	state, seen, restoreTour := s.autoState, slices.Clone(s.seen), func() {}
	if s.tour != nil {
		restoreTour, s.shared = s.tour.Save(), true
	}
	return func() {
		restoreTour()
		s.autoState, s.seen, s.shared = state, append(s.seen, seen...), true
		for _, p := range seen {
			s.isSeen[p] = true
		}
	}
}

// Queues implements Scheduler.
func (s *Auto) Queues(limit int) []Queue {
	if s.touring {
		return s.tour.Queues(limit)
	}
	return s.fifo.Queues(limit)
}

// Tour implements Scheduler.
func (s *Auto) Tour() *Tour {
	if s.touring {
		return s.tour
	}
	return nil
}

// Choices returns how many runs have been in tour order, and how many trees have been built.
func (s *Auto) Choices() (toured int64, trees int) { return s.toured, int(s.trees) }
