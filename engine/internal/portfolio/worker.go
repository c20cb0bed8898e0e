package portfolio

import (
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/learn"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// searcher is a depth-first search or a learning one.
type searcher interface {
	Core() *core.Core
	Tally() search.Counts
	Advance(budget int64) search.Result
	Resume(search.Path)
	Enumerate(search.Path)
	Require(bound core.Decision)
	SavePhases(solution []int64)
}

// worker is a subsolver's own search of the simplified model, which it may give up without loss.
type worker struct {
	problem
	exchange exchange

	search     searcher      // nil until the first slice
	learner    *learn.Solver // the same search, if it learns
	hasGivenUp bool
	// solutionsSeen counts those that the search has been told of.
	solutionsSeen int
	mailbox       *mailbox // nil unless it trades nogoods
	retired       effort   // of searches that it has replaced
}

// isAffordable reports whether the search has been built, or all searches have done some times the work of that.
func (w *worker) isAffordable(now progress, times int64) bool {
	return w.search != nil || now.work >= times*w.pace.buildingEach*w.size()
}

// start makes a search that learns if it may, and else a depth-first one with the same options.
func (w *worker) start(options learn.Options) {
	if w.options.Learning != Never {
		w.startLearning(options)
	} else if dfs := w.newDFS(options.Options); dfs != nil {
		w.search = dfs
	} else {
		w.hasGivenUp = true
	}
}

func (w *worker) startLearning(options learn.Options) {
	if w.mailbox != nil {
		options.Export = func(nogood []domain.Atom) { w.exchange.addNogood(w.mailbox, nogood) }
	}
	w.replace(w.newLearner(w.simplified.Model, options))
}

func (w *worker) replace(learner *learn.Solver) {
	w.retired, w.search, w.learner, w.solutionsSeen = w.effort(), nil, learner, 0
	if learner != nil {
		w.search = learner
		w.retired.work += w.pace.buildingEach * w.size()
	}
}

func (p *problem) newLearner(m *model.Model, options learn.Options) *learn.Solver {
	options.Scheduler, options.AnySolution = p.options.Scheduler, p.options.AnySolution
	s, err := learn.New(m, options)
	if err != nil {
		panic("a solver's own scheduler was refused: " + err.Error())
	}
	s.Core().Stop = p.stop
	return s
}

// newDFS returns a depth-first search of the simplified model, or nil if that does not settle at its root.
func (p *problem) newDFS(options search.Options) *search.Search {
	c, err := core.New(p.simplified.Model, p.options.Scheduler, nil)
	if err != nil {
		panic("a solver's own scheduler was refused: " + err.Error())
	}
	c.Stop = p.stop
	// Merging leaves little to propagate. Where it leaves much, the original model serves as well.
	if c.RunUnstoppable(16*int64(len(c.Propagators))+1024) != core.Fixpoint {
		return nil
	}
	options.RefutesCycles, options.AnySolution = true, p.options.AnySolution
	return search.New(c, options)
}

func (w *worker) effort() effort {
	total := w.retired
	if w.search != nil {
		total.add(effort{w.search.Tally(), w.search.Core().Work(), w.search.Core().Runs})
	}
	return total
}

// requireBetter has a search beat the best solution from now on. It reports whether that is one that it had not seen.
func (p *problem) requireBetter(s searcher, now progress, seen *int) bool {
	if !p.optimises() || now.solutions == *seen {
		return false
	}
	*seen = now.solutions
	s.Require(search.Better(s.Core().Model.Plan(), now.objective))
	return true
}

// catchUp takes in the best solution, and the nogoods of others.
func (w *worker) catchUp() {
	if w.requireBetter(w.search, w.exchange.progress(), &w.solutionsSeen) {
		if guide := w.best(); w.learner != nil && w.learner.Relaxation() != nil {
			w.search.SavePhases(guide)
		} else {
			w.search.SavePhases(w.penalties.waive(guide))
		}
	}
	if w.mailbox != nil && w.learner != nil {
		w.exchange.takeNogoods(w.mailbox, w.learner.Import)
	}
}

// advance searches on. It only pauses once the search has met an overflow, which is the main search's to report.
func (w *worker) advance(work int64) search.Result {
	result := w.search.Advance(work)
	if w.search.Core().Overflow.Happened || w.learner != nil && w.learner.GaveUp() {
		w.hasGivenUp = true
		return search.Paused
	}
	return result
}

// best returns the best solution of all, for the simplified model.
func (w *worker) best() []int64 { return w.simplified.Complete(w.exchange.best()) }

// solution returns the one that the search holds.
func (w *worker) solution() []int64 {
	return w.simplified.Complete(w.search.Core().Store.AppendValues(nil)[:w.simplified.NumVars()])
}

// report tells the others how a slice of a search of the whole tree has ended.
func (w *worker) report(result search.Result) {
	switch {
	case result == search.Solution && w.mayOffer():
		w.exchange.addSolution(w.solution())
	case result == search.Solution:
		w.hasGivenUp = true
	case result == search.Exhausted:
		w.exchange.close()
	case w.learner != nil && w.optimises():
		w.exchange.addBound(w.rootBound(w.learner))
	}
}

// rootBound returns how good an objective the root of a learning search still allows.
func (p *problem) rootBound(s *learn.Solver) int64 {
	return p.betterEnd(s.Core().Store.Root(p.simplified.Plan().Objective))
}

// attempt is a short search under assumptions, which is given up after some failures.
type attempt struct {
	isOpen       bool
	lastFailure  int64
	workAtOutset int64
}

// attemptStride is the work between two looks at the failures of an attempt.
const attemptStride = 4096

func (w *worker) begin(assumptions []core.Decision, failures int64) attempt {
	// Setting out is work too, even where the first assumption fails.
	w.search.Core().Store.Work += int64(16 + len(assumptions))
	if w.learner != nil {
		w.learner.Vary()
	}
	w.search.Resume(search.Assuming(assumptions...))
	return attempt{true, w.search.Tally().Failures + failures, w.effort().work}
}

// pursue works at an attempt for about that long, and closes it if it has a result or has run out of failures.
func (w *worker) pursue(a *attempt, work int64) search.Result {
	result := search.Paused
	for end := w.search.Core().Work() + work; a.isOpen && !w.hasGivenUp && !w.stop.Load(); {
		left := end - w.search.Core().Work()
		if left <= 0 {
			break
		}
		result = w.advance(min(left, attemptStride))
		a.isOpen = result == search.Paused && w.search.Tally().Failures < a.lastFailure
	}
	return result
}
