package portfolio

import (
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/learn"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// prover searches the whole tree as the model asks: by plain search, the walker, or by the learner, whichever has won
// the latest trials.
type prover struct {
	*Portfolio
	walker  *search.Search
	learner *learn.Solver // nil until it is first needed
	// retired is what a walker did that has been replaced.
	retired search.Counts

	// parked is the walker's path while the solver that it searches is used for something else.
	parked            search.Path
	isParked, isSpent bool

	learns         bool // the learner leads
	cannotLearn    bool
	listing        searcher // of a satisfaction problem's solutions
	trial          trial
	workDone       workOfBoth // outside trials too
	walkerFollows  follower
	learnerFollows follower
	nogoodsTaken   int
	watched        searcher
}

type workOfBoth struct{ walker, learner int64 }

func newProver(p *Portfolio) *prover {
	r := &prover{Portfolio: p, cannotLearn: p.options.Learning == Never}
	r.walker = search.New(p.main, r.walkerOptions())
	r.watched = r.walker
	return r
}

// walkerOptions leaves free search to the learner, if there may be one.
func (r *prover) walkerOptions() search.Options {
	options := r.options.Options
	options.Free = options.Free && r.options.Learning == Never
	return options
}

func (r *prover) share() float64 { return 1 }

func (r *prover) spent() int64 { return r.workDone.walker + r.workDone.learner }

func (r *prover) walkerWork() int64 { return r.workDone.walker }

func (r *prover) failures() (sum int64) {
	for _, s := range r.searchers() {
		sum += s.Tally().Failures
	}
	return sum
}

func (r *prover) searchers() []searcher {
	if r.learner == nil {
		return []searcher{r.walker}
	}
	return []searcher{r.walker, r.learner}
}

// isFree reports whether the learner may branch as it likes.
func (r *prover) isFree() bool { return r.options.Free || len(r.plan.Phases) == 0 }

func (r *prover) endOpening() {
	// A trial needs a search that finishes its subtrees, and restarts are of little use without nogoods.
	restarts := r.plan.Restart.Kind != ""
	if r.options.Learning == Always || !r.cannotLearn && r.listing == nil && (r.isFree() || restarts) {
		r.learns = true
	}
	r.trial.schedule(r, 0)
	if r.listing == nil && r.simplify().Merged*fewMerged > r.main.Model.NumVars() {
		r.moveWalker()
	}
}

// fewMerged is the number of variables for each merged one, above which the walker stays with the original model.
const fewMerged = 10

func (r *prover) moveWalker() {
	moved := r.newWalker(r.walkerOptions())
	if moved == nil || r.isSpent {
		return
	}
	r.retired, r.walker, r.watched, r.walkerFollows = r.walker.Counts, moved, moved, follower{}
	r.parked = r.renamed(r.parked)
}

func (r *prover) renamed(path search.Path) search.Path {
	path = slices.Clone(path)
	for i := range path {
		path[i].Decision = r.simplified.Rename(path[i].Decision)
	}
	return path
}

// park takes the solver back to its root, remembering where the walker was if it searches that solver.
func (r *prover) park() {
	if r.walker.Core() == r.main {
		r.notePath()
	}
	r.main.Undo(r.root)
}

// notePath has the walker come down its path afresh at its next turn.
func (r *prover) notePath() {
	if !r.isParked {
		var goesOn bool
		r.parked, goesOn = r.walker.Path()
		r.isParked, r.isSpent = true, !goesOn
	}
}

func (r *prover) turn(work int64) {
	switch {
	case r.cannotLearn || r.rotas == nil:
		r.walk(work)
	case r.listing != nil && r.listing == r.learner:
		r.learn(work)
	case r.trial.isDue(r):
		r.trial.turn(r, work)
	case !r.learns || r.listing != nil || r.trial.sharesWithWalker(r):
		r.walk(work)
	default:
		r.learn(work)
	}
}

// watch has the watcher follow one searcher, which then tells the whole way to where it is.
func (r *prover) watch(s searcher) {
	if r.options.Watcher == nil || s == r.watched {
		return
	}
	r.watched = s
	r.walker.Watch(nil)
	if r.learner != nil {
		r.learner.Watch(nil)
	}
	switch s {
	case r.walker:
		r.walker.Watch(r.options.Watcher)
		r.notePath()
	case r.learner:
		r.learner.Watch(r.options.Watcher)
	}
}

// retell follows something else having been told to the watcher.
func (r *prover) retell() { r.watch(nil) }

// walkerStride is how many propagators the walker runs between two looks at its work.
const walkerStride = 1024

func (r *prover) walk(work int64) {
	r.watch(r.walker)
	r.walkerFollows.catchUp(&r.board, guidedOnlyIfFree{r.walker, r.walkerOptions().Free})
	result, c := search.Paused, r.walker.Core()
	before := c.Work()
	switch {
	case r.isSpent:
		result = search.Exhausted
	case r.isParked:
		r.walker.Resume(r.parked)
		r.parked, r.isParked = nil, false
	}
	for result == search.Paused && c.Work()-before < work && !c.Stop.Load() {
		result = r.walker.Advance(min(work, walkerStride))
	}
	r.workDone.walker += c.Work() - before
	r.adoptOverflow(c.Overflow)
	r.report(r.walker, result)
}

// guidedOnlyIfFree keeps the best solution from steering a plain search that is to follow the model.
type guidedOnlyIfFree struct {
	*search.Search
	isFree bool
}

func (g guidedOnlyIfFree) SavePhases(solution []int64) {
	if g.isFree {
		g.Search.SavePhases(solution)
	}
}

func (r *prover) report(s searcher, result search.Result) {
	switch result {
	case search.Solution:
		if r.plan.Goal == model.Satisfy {
			r.listing = s
		}
		r.board.offer(r, s)
	case search.Exhausted:
		r.board.close(r)
	}
}

func (r *prover) needLearner() {
	if r.learner != nil {
		return
	}
	options := learn.Options{Options: r.options.Options, OnNogood: r.options.OnNogood}
	options.Watcher = nil
	if len(r.rotas) > 1 {
		options.Export = func(nogood []domain.Atom) { r.board.share(r, nogood) }
	}
	r.learner = r.newLearner(options)
}

// runLearner gives the learner a turn at whatever path it has.
func (r *prover) runLearner(work int64) search.Result {
	r.needLearner()
	r.learnerFollows.catchUp(&r.board, r.learner)
	r.nogoodsTaken = r.board.collect(r, r.nogoodsTaken, r.learner.Import)
	before := r.learner.Core().Work()
	result := r.learner.Advance(work)
	r.workDone.learner += r.learner.Core().Work() - before
	if r.learner.GaveUp() {
		r.abandonLearner()
	} else {
		reportBound(&r.board, r.learner)
	}
	return result
}

func (r *prover) learn(work int64) {
	r.needLearner()
	r.watch(r.learner)
	r.report(r.learner, r.runLearner(work))
}

// abandonLearner leaves the rest to plain search, which knows what to say of an overflow.
func (r *prover) abandonLearner() {
	r.cannotLearn = true
	if r.listing == r.learner {
		r.listing = r.walker
		r.sendWalker(r.learner.Listed())
	}
}

// sendWalker puts the walker on a path of the learner's, as far as that opens no choice on a variable that it lacks.
func (r *prover) sendWalker(path search.Path) {
	r.parked, r.isParked, r.isSpent = nil, true, false
	for _, step := range path {
		if r.simplified.IsOriginal(step.Decision.Var) {
			r.parked = append(r.parked, step)
		} else if step.Open {
			return
		}
	}
}
