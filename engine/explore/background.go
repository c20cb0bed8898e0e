package explore

import (
	"context"
	"slices"
	"time"

	"fdtui/engine"
	"fdtui/model"
)

// SearchRequest says what StartSearch is to look for.
type SearchRequest struct {
	// ToTheEnd goes on from each solution, as BestSolution does.
	ToTheEnd bool
	// SkipsSearch begins at the decisions made by hand, and not below those that an earlier search made.
	SkipsSearch bool
	// WarmStart, if set, returns values to try first. Run calls it, if the search is a new one.
	WarmStart func() []model.Assignment
	// JoinsLastAction lets one Undo take back both the search and the action before it.
	JoinsLastAction bool
}

// Search is NextSolution or BestSolution in steps, for a front end that stays in use meanwhile: Run works on another
// goroutine, and Arrive then moves the exploration. All but Run need the exploration's Lock.
type Search struct {
	searcher *searcher
	request  SearchRequest
	// known is the node where the search begins, if that is a solution already, which is then no news.
	known *Node
	found Found
}

// searchThreads is the model's own search, and a free one beside it.
const searchThreads = 2

// StartSearch prepares a search below the present node, or to go on with the search that has led there. Unless a
// strategy has been set, it is the strongest that there is, and so may find other solutions from run to run.
func (e *Exploration) StartSearch(request SearchRequest) *Search {
	origin := e.Node()
	// Nothing lies below a solution.
	if request.SkipsSearch || e.solver.State() == engine.Solved {
		origin = e.handNode(origin)
	}
	goesOn := e.canResume() && (!request.SkipsSearch || e.searcher.path[0] == origin)
	if !goesOn {
		s, options, decisions := e.setup, e.setup.searchOptions(), decisionsTo(origin)
		if s.strategy.text == "" {
			s.scheduler, options.Threads = "auto", searchThreads
		}
		e.replaceSearcher(e.newSearcher(origin, func() (*engine.Solver, engine.SearchOptions, error) {
			if request.WarmStart != nil {
				options.WarmStart = request.WarmStart()
			}
			solver, err := s.newSearchSolver()
			for i := 0; err == nil && i < len(decisions); i++ {
				solver.Decide(decisions[i])
			}
			return solver, options, err
		}))
		e.searcher.isShared = true
	}
	return e.resumeSearch(request)
}

func (e *Exploration) canResume() bool { return e.searcher != nil && e.searcher.resumesAt == e.Node() }

func (e *Exploration) resumeSearch(request SearchRequest) *Search {
	s := e.searcher
	e.resetProgress()
	e.attach(s.node())
	search := &Search{searcher: s, request: request, found: s.found}
	if e.solver.State() == engine.Solved && s.path[0] == e.Node() {
		search.known = e.Node()
	}
	return search
}

// Found tells how far the search has come.
func (s *Search) Found() Found { return s.found }

// Run searches until it has what was asked for, or the context ends. Once that has ended, it reports nothing more, so
// the exploration can go on without waiting for it.
func (s *Search) Run(ctx context.Context) error {
	worker, e := s.searcher, s.searcher.e
	worker.running.Lock()
	defer worker.running.Unlock()
	started := time.Now().Add(-worker.spent)
	defer func() { worker.spent = time.Since(started) }()
	if err := worker.begin(); err != nil {
		return err
	}
	for ctx.Err() == nil {
		found, ended, err := worker.advance(ctx, runsPerSlice)
		isOver := true
		e.locked(func() {
			isStopped := worker.isShared && ctx.Err() != nil
			worker.isUnreported = found && isStopped
			if !isStopped && !worker.halted {
				// A search that ends on an overflow has proved nothing.
				isNews := s.report(found, ended && err == nil, time.Since(started))
				isOver = ended || err != nil || isNews && !s.request.ToTheEnd
			}
		})
		if isOver {
			return err
		}
	}
	return ctx.Err()
}

// report takes the outcome of a slice of the search, and tells whether that is a new solution.
func (s *Search) report(found, exhausted bool, spent time.Duration) (isNews bool) {
	worker, f := s.searcher, &s.searcher.found
	f.Stats, f.Verdict, f.Time, f.Exhausted = worker.search.Stats(), worker.search.Verdict(), spent, exhausted
	f.Bound, f.HasBound = worker.search.Bound()
	if found {
		worker.noteSolution()
	}
	isNews = found && worker.node() != s.known
	hasMoved := s.found.Solution || isNews
	s.found = *f
	s.found.Solution = hasMoved
	if !isNews {
		return false
	}
	worker.resumesAt = worker.node()
	if worker.e.OnSolution != nil {
		worker.e.OnSolution(s.found, worker.solver)
	}
	return true
}

// Arrive moves the exploration to the last solution that the search has found, if any.
func (s *Search) Arrive() {
	e := s.searcher.e
	defer e.act()()
	if !s.found.Solution || e.searcher != s.searcher {
		return
	}
	if !s.request.JoinsLastAction || len(e.undos) == 0 {
		e.remember()
	}
	e.goTo(context.Background(), s.searcher.resumesAt, toFixpoint)
}

// locked is how work in the background touches the exploration.
func (e *Exploration) locked(touch func()) {
	if e.Lock != nil {
		e.Lock.Lock()
		defer e.Lock.Unlock()
	}
	touch()
}

func decisionsTo(node *Node) (decisions []engine.Decision) {
	for _, above := range pathTo(node) {
		decisions = append(decisions, above.decisions...)
	}
	return decisions
}

// pathTo lists the nodes from below the root down to this one.
func pathTo(node *Node) (path []*Node) {
	for ; node.parent != nil; node = node.parent {
		path = append(path, node)
	}
	slices.Reverse(path)
	return path
}
