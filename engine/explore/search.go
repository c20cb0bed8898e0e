package explore

import (
	"context"

	"fdtui/engine"
)

// Found is how a search from a node ended.
type Found struct {
	engine.Stats      // of the whole search, over all the calls that have gone on with it
	Solution     bool // the exploration has moved to a solution that is new
	Exhausted    bool // no further solution, or no better one, lies below the node where the search began
}

// searcher is a search on a solver of its own, which writes what it explores into the decision tree.
type searcher struct {
	e      *Exploration
	solver *engine.Solver
	search *engine.Search
	path   []*Node
	// resumesAt is where the exploration has to be for the next search to go on with this one.
	resumesAt *Node
	// halted ends the recording, once a breakpoint has been hit.
	halted     bool
	onDecision func([]engine.Decision)
}

func (e *Exploration) newSearcher(ctx context.Context) (*searcher, error) {
	solver, err := e.twin(ctx)
	if err != nil {
		return nil, err
	}
	s := &searcher{e: e, solver: solver, path: []*Node{e.Node()}, resumesAt: e.Node()}
	s.search = solver.Search(engine.SearchOptions{OnBranch: s.enter, OnFailure: func() {
		if !s.halted {
			s.node().state = engine.Failed
		}
	}})
	return s, nil
}

func (s *searcher) node() *Node { return s.path[len(s.path)-1] }

func (s *searcher) enter(depth int, decisions []engine.Decision) {
	if s.halted {
		return
	}
	s.leaveTo(depth)
	parent := s.node()
	if parent.state = engine.Fixpoint; len(parent.children) == 0 {
		parent.dropped = Tally{}
	}
	s.path = append(s.path, s.e.child(parent, s.withoutOldBound(decisions), toFixpoint, true))
	if s.onDecision != nil {
		s.onDecision(decisions)
	}
}

// withoutOldBound leaves out a bound on the objective that the path has already imposed.
func (s *searcher) withoutOldBound(decisions []engine.Decision) []engine.Decision {
	// Looking further up would cost more than the line that it might shorten.
	for i := len(s.path) - 1; len(decisions) > 1 && i >= max(1, len(s.path)-64); i-- {
		if above := s.path[i].decisions; len(above) > 1 && above[1] == decisions[1] {
			return decisions[:1]
		}
	}
	return decisions
}

func (s *searcher) leaveTo(depth int) {
	for ; len(s.path) > depth+1; s.path = s.path[:len(s.path)-1] {
		if node := s.node(); s.e.size > mostNodes && (node.solution == 0 || node.solution != s.e.solutions) {
			s.e.dropBelow(node)
		}
	}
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
		s.e.solutions++
		for _, node := range s.path {
			node.solution = s.e.solutions
		}
		if s.e.size > mostNodes {
			s.dropOlderSolutions()
		}
	}
	return found, ended, err
}

// dropOlderSolutions shrinks the subtrees beside the path that were kept for an earlier solution.
func (s *searcher) dropOlderSolutions() {
	for _, node := range s.path {
		for _, child := range node.children {
			if child.solution != 0 && child.solution != s.e.solutions {
				s.e.dropBelow(child)
			}
		}
	}
}

// NextSolution searches below the present node and moves to the solution that it finds, or with an objective
// to a better one. From a solution that it has found, or after being stopped, it goes on with that search.
func (e *Exploration) NextSolution(ctx context.Context) (Found, error) { return e.searchOn(ctx, false) }

// BestSolution is NextSolution, again and again to the end. If it is stopped, it moves to the best so far.
func (e *Exploration) BestSolution(ctx context.Context) (Found, error) { return e.searchOn(ctx, true) }

func (e *Exploration) searchOn(ctx context.Context, toTheEnd bool) (result Found, err error) {
	defer e.act()()
	if e.searcher == nil || e.searcher.resumesAt != e.Node() {
		if e.searcher, err = e.newSearcher(ctx); err != nil {
			return result, err
		}
	}
	s, wasSolved := e.searcher, e.solver.State() == engine.Solved
	for found := true; found && (toTheEnd || !result.Solution); {
		found, result.Exhausted, err = s.next(ctx, runsPerSlice)
		// A search that begins at a solution finds that one first, which is no news.
		if found && (!wasSolved || s.node() != e.Node()) {
			result.Solution, s.resumesAt = true, s.node()
		}
	}
	if result.Stats = s.search.Stats(); result.Solution {
		e.remember()
		e.goTo(context.WithoutCancel(ctx), s.resumesAt, toFixpoint)
	}
	return result, err
}
