package explore

import (
	"context"
	"slices"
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
	e      *Exploration
	solver *engine.Solver
	search *engine.Search
	number int // among the searches of its exploration
	path   []*Node
	spent  time.Duration
	// solution is the latest that it has found, if any.
	solution *Node
	// ended is set from a failure or a solution until the next node is entered.
	ended    bool
	failures Failures
	// resumesAt is where the exploration has to be for the next search to go on with this one.
	resumesAt *Node
	// halted ends the recording, once a breakpoint has been hit.
	halted     bool
	onDecision func([]engine.Decision)
}

func (e *Exploration) newSearcher(ctx context.Context, options engine.SearchOptions) (*searcher, error) {
	solver, err := e.twin(ctx)
	if err != nil {
		return nil, err
	}
	e.searches++
	s := &searcher{e: e, solver: solver, number: e.searches, path: []*Node{e.Node()}, resumesAt: e.Node()}
	s.failures = Failures{ByVar: map[model.Var]int64{}, ByConstraint: map[model.ConstraintID]int64{}}
	options.OnBranch, options.OnFailure = s.enter, s.fail
	s.search = solver.Search(options)
	e.Node().dropped = Tally{}
	return s, nil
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
		if node.search != s.number && node.searched && slices.Equal(node.told(), decisions) {
			node.search, node.dropped = s.number, Tally{}
			s.e.setNogood(node, nil)
			return node
		}
	}
	node := s.e.addChild(parent, decisions, toFixpoint, true)
	node.search = s.number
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

// next searches until a solution, the end, or a breakpoint.
func (s *searcher) next(ctx context.Context, slice int64) (found, ended bool, err error) {
	for !found && !ended && err == nil && !s.halted {
		runs, nodes := s.solver.Runs(), s.search.Stats().Nodes
		found, ended, err = s.search.Advance(ctx, slice)
		s.e.progress.runs.Add(s.solver.Runs() - runs)
		s.e.progress.nodes.Add(s.search.Stats().Nodes - nodes)
	}
	if found && !s.halted {
		s.node().noteOutcome(s.solver)
		s.solution, s.ended = s.node(), true
	}
	return found, ended, err
}

func (s *searcher) report(f *Found) {
	f.Stats, f.Verdict, f.Time = s.search.Stats(), s.search.Verdict(), s.spent
	f.Bound, f.HasBound = s.search.Bound()
	f.Search, f.FromStart = s.number, s.path[0].parent == nil
}

// NextSolution searches below the present node and moves to the solution that it finds, or with an objective
// to a better one. From a solution that it has found, or after being stopped, it goes on with that search.
func (e *Exploration) NextSolution(ctx context.Context) (Found, error) { return e.searchOn(ctx, false) }

// BestSolution is NextSolution, again and again to the end. If it is stopped, it moves to the best so far.
func (e *Exploration) BestSolution(ctx context.Context) (Found, error) { return e.searchOn(ctx, true) }

func (e *Exploration) searchOn(ctx context.Context, toTheEnd bool) (result Found, err error) {
	defer e.act()()
	if e.searcher == nil || e.searcher.resumesAt != e.Node() {
		if e.searcher, err = e.newSearcher(ctx, e.setup.searchOptions()); err != nil {
			return result, err
		}
	}
	s, wasSolved := e.searcher, e.solver.State() == engine.Solved
	e.attach(s.node())
	started := time.Now().Add(-s.spent)
	for found := true; found && (toTheEnd || !result.Solution); {
		found, result.Exhausted, err = s.next(ctx, runsPerSlice)
		s.spent = time.Since(started)
		s.report(&result)
		// A search that begins at a solution finds that one first, which is no news.
		if found && (!wasSolved || s.node() != e.Node()) {
			result.Solution, s.resumesAt = true, s.node()
			if e.OnSolution != nil {
				e.OnSolution(result, s.solver)
			}
		}
	}
	// A search that ends on an overflow has proved nothing.
	result.Exhausted = result.Exhausted && err == nil
	if result.Solution {
		e.remember()
		e.goTo(context.WithoutCancel(ctx), s.resumesAt, toFixpoint)
	}
	return result, err
}
