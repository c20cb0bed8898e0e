package explore

import (
	"context"
	"slices"
	"sync"
	"time"

	"fdtui/engine"
	"fdtui/model"
)

// Found is how a search from a node ended.
type Found struct {
	engine.Stats      // of the whole search, over all the calls that have gone on with it
	Solution     bool // the exploration has moved to a solution that is new
	Exhausted    bool // no further solution, or no better one, lies below the node where the search began

	Search    int            // tells it from the other searches of its exploration
	FromStart bool           // it began before any decision, so its verdict is one on the whole model
	Origin    *Node          // where it began
	Verdict   engine.Verdict // what it has shown of all that lies below where it began
	Time      time.Duration  // that it has run, over all its calls
	// Bound is a value that the objective cannot beat below where it began, if it HasBound.
	Bound    int64
	HasBound bool
}

// Failures says where a search has failed.
type Failures struct {
	Total int64
	// ByNogoods counts those that nogoods found.
	ByNogoods int64
	// ByVar counts each failure for the variable of the decision just before it.
	ByVar map[model.Var]int64
	// ByConstraint counts each for the constraint that found it. A bound on the objective is none.
	ByConstraint map[model.ConstraintID]int64
}

// Failures returns those of the latest search under the present setup. The maps are good until the next action.
func (e *Exploration) Failures() Failures {
	if e.searcher == nil {
		return Failures{}
	}
	return e.searcher.failures
}

// searcher is a search on a solver of its own, which writes what it explores into the decision tree.
type searcher struct {
	e *Exploration
	// isShared is set if it runs while the exploration is in use.
	isShared bool

	// These belong to the goroutine that holds running.
	running sync.Mutex
	build   buildSearch
	solver  *engine.Solver
	search  *engine.Search
	spent   time.Duration
	// isUnreported is set if it was stopped just as it found the solution that it is at.
	isUnreported bool

	// The rest is part of the exploration, and under its lock.
	found Found
	path  []*Node
	// solution is the latest that it has found, if any.
	solution *Node
	// ended is set from a failure or a solution until the next node is entered.
	ended    bool
	failures Failures
	// resumesAt is where the exploration has to be for the next search to go on with this one.
	resumesAt *Node
	// halted ends the recording, once a breakpoint has been hit or another search has replaced this one.
	halted     bool
	onDecision func([]engine.Decision)
}

// buildSearch returns a solver at the node where a search begins, and how to search it.
type buildSearch func() (*engine.Solver, engine.SearchOptions, error)

func (e *Exploration) newSearcher(origin *Node, build buildSearch) *searcher {
	e.searches++
	origin.dropped = Tally{}
	return &searcher{
		e: e, build: build, path: []*Node{origin}, resumesAt: e.Node(),
		found:    Found{Search: e.searches, FromStart: origin.parent == nil, Origin: origin},
		failures: Failures{ByVar: map[model.Var]int64{}, ByConstraint: map[model.ConstraintID]int64{}},
	}
}

// twinSearcher returns a search from the present place, on a solver that has made the same runs.
func (e *Exploration) twinSearcher(ctx context.Context, options engine.SearchOptions) (*searcher, error) {
	solver, err := e.twin(ctx)
	if err != nil {
		return nil, err
	}
	s := e.newSearcher(e.Node(), func() (*engine.Solver, engine.SearchOptions, error) { return solver, options, nil })
	return s, s.begin()
}

// replaceSearcher lets go of the last search, which may not have noticed yet that it has been stopped.
func (e *Exploration) replaceSearcher(s *searcher) {
	if e.searcher != nil {
		e.searcher.halted = true
	}
	e.searcher = s
}

func (s *searcher) begin() error {
	if s.search != nil {
		return nil
	}
	solver, options, err := s.build()
	if err != nil {
		return err
	}
	options.OnBranch, options.OnFailure = s.enter, s.fail
	if s.isShared {
		options.OnBranch = func(depth int, decisions []engine.Decision) { s.e.locked(func() { s.enter(depth, decisions) }) }
		options.OnFailure = func() { s.e.locked(s.fail) }
	}
	s.solver, s.search = solver, solver.Search(options)
	return nil
}

func (s *searcher) node() *Node { return s.path[len(s.path)-1] }

// enter assumes no shape: a node may get any number of children, and depth may be any of the path's.
func (s *searcher) enter(depth int, decisions []engine.Decision) {
	if s.halted {
		return
	}
	s.path, s.ended = s.path[:depth+1], false
	s.node().state = engine.Fixpoint
	if depth == 0 {
		decisions = tightest(decisions)
	}
	s.path = append(s.path, s.child(s.withoutOldBound(decisions)))
	isNoBound := func(d engine.Decision) bool { return !isOnObjective(s.e.Model(), d) }
	s.node().asserted = s.search.Cause().Asserted && slices.ContainsFunc(decisions, isNoBound)
	if s.e.isOvergrown() {
		s.e.thin(s.node(), s.solution, s.e.Node())
	}
	if s.onDecision != nil {
		s.onDecision(decisions)
	}
}

// child takes over a node of an earlier search, and counts afresh below it. A decision that this search has
// made here before, as after a restart, is new work and gets a new node.
func (s *searcher) child(decisions []engine.Decision) *Node {
	parent := s.node()
	for _, node := range parent.children {
		if node.search != s.found.Search && node.searched && slices.Equal(node.told(), decisions) && !s.e.isOnPath(node) {
			node.search, node.dropped = s.found.Search, Tally{}
			s.e.setNogood(node, nil)
			return node
		}
	}
	node := s.e.addChild(parent, decisions, toFixpoint, true)
	node.search = s.found.Search
	return node
}

func (s *searcher) fail() {
	if s.halted {
		return
	}
	s.failures.Total++
	cause := s.search.Cause()
	if cause.Culprit >= 0 {
		s.failures.ByConstraint[cause.Culprit]++
	} else if cause.Nogood != nil {
		s.failures.ByNogoods++
	}
	if s.ended {
		// The search has gone back to its start, and failed there before any decision.
		s.path[0].dropped.Failures++
		return
	}
	if len(s.path) > 1 {
		s.failures.ByVar[s.node().decisions[0].Var]++
	}
	if len(s.path) > 1 && len(s.node().children) == 0 {
		s.e.setNogood(s.node(), cause.Nogood)
	}
	s.node().state, s.ended = engine.Failed, true
}

func isOnObjective(m *model.Model, d engine.Decision) bool {
	return m.Plan().Goal != model.Satisfy && d.Var == m.Plan().Objective
}

// tightest leaves out each bound that another one of the list implies. They pile up at the start of a search.
func tightest(decisions []engine.Decision) []engine.Decision {
	best := map[engine.Decision]engine.Decision{}
	side := func(d engine.Decision) engine.Decision { return engine.Decision{Var: d.Var, Relation: d.Relation} }
	for _, d := range decisions {
		if other, known := best[side(d)]; !known || atomOf(d).Implies(atomOf(other)) {
			best[side(d)] = d
		}
	}
	return slices.DeleteFunc(slices.Clone(decisions), func(d engine.Decision) bool {
		return d != best[side(d)] && atomOf(best[side(d)]).Implies(atomOf(d))
	})
}

// withoutOldBound leaves out a bound on the objective that the path has already imposed.
func (s *searcher) withoutOldBound(decisions []engine.Decision) []engine.Decision {
	// Looking further up would cost more than the line that it might shorten.
	for i := len(s.path) - 1; len(decisions) == 2 && i >= max(1, len(s.path)-64); i-- {
		if above := s.path[i].decisions; len(above) > 1 && above[1] == decisions[1] {
			return decisions[:1]
		}
	}
	return decisions
}

// advance searches on for about that many runs.
func (s *searcher) advance(ctx context.Context, slice int64) (found, ended bool, err error) {
	if s.isUnreported {
		return true, false, nil
	}
	runs, nodes := s.solver.Runs(), s.search.Stats().Nodes
	found, ended, err = s.search.Advance(ctx, slice)
	s.e.progress.runs.Add(s.solver.Runs() - runs)
	s.e.progress.nodes.Add(s.search.Stats().Nodes - nodes)
	return found, ended, err
}

// next searches until a solution, the end, or a breakpoint.
func (s *searcher) next(ctx context.Context, slice int64) (found, ended bool, err error) {
	for !found && !ended && err == nil && !s.halted {
		found, ended, err = s.advance(ctx, slice)
	}
	if found && !s.halted {
		s.noteSolution()
	}
	return found, ended, err
}

func (s *searcher) noteSolution() {
	s.node().noteOutcome(s.solver)
	s.solution, s.ended = s.node(), true
}

// NextSolution searches below the present node and moves to the solution that it finds, or with an objective
// to a better one. From a solution that it has found, or after being stopped, it goes on with that search.
func (e *Exploration) NextSolution(ctx context.Context) (Found, error) { return e.searchOn(ctx, false) }

// BestSolution is NextSolution, again and again to the end. If it is stopped, it moves to the best so far.
func (e *Exploration) BestSolution(ctx context.Context) (Found, error) { return e.searchOn(ctx, true) }

func (e *Exploration) searchOn(ctx context.Context, toTheEnd bool) (Found, error) {
	if !e.canResume() {
		s, err := e.twinSearcher(ctx, e.setup.searchOptions())
		if err != nil {
			return Found{}, err
		}
		e.replaceSearcher(s)
	}
	search := e.resumeSearch(SearchRequest{ToTheEnd: toTheEnd})
	err := search.Run(ctx)
	search.Arrive()
	return search.Found(), err
}
