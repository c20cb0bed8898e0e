package portfolio

import (
	"slices"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/learn"
	"fdtui/engine/internal/search"
	"fdtui/engine/internal/simplify"
)

// mainSearch searches the whole tree as the model asks: depth first or with learning, whichever has won the latest
// trials. It is the only search that a watcher follows, that reports an overflow, and that lists solutions.
type mainSearch struct {
	problem
	exchange listingExchange
	// solver is the caller's. The depth-first search begins in it, and it shows each solution.
	solver *core.Core
	root   domain.Mark

	dfs     depthFirst
	learner *learn.Solver // nil until it is first needed
	// learns is set while the learner leads, and cannotLearn once it never will again.
	learns, cannotLearn bool
	isOpening           bool
	listing             listing
	trial               trial
	forecast            forecast
	work                workOfBoth // outside trials too

	learnerSeen int // how many solutions the learner has been told of
	mailbox     mailbox
	watched     searcher
	// finder holds the latest solution that this search has reported, which was found.
	finder searcher
	found  []int64
}

// depthFirst is a depth-first search that can be taken off its solver, and put on another path.
type depthFirst struct {
	*search.Search
	// parked is its path while it is off, and isSpent says that nothing was left of it.
	parked            search.Path
	isParked, isSpent bool
	seen              int           // how many solutions it has been told of
	retired           search.Counts // of one that it has replaced
}

type workOfBoth struct{ dfs, learner int64 }

func newMainSearch(p problem, e listingExchange, solver *core.Core) *mainSearch {
	m := &mainSearch{problem: p, exchange: e, solver: solver, root: solver.Store.Mark(), isOpening: true}
	m.cannotLearn = p.options.Learning == Never
	m.dfs.Search = search.New(solver, m.dfsOptions())
	m.watched, m.forecast = m.dfs.Search, forecast{left: [2]float64{1, 1}}
	return m
}

// dfsOptions leaves free search to the learner, if there may be one.
func (m *mainSearch) dfsOptions() search.Options {
	options := m.options.Options
	options.Free = options.Free && m.options.Learning == Never
	return options
}

func (m *mainSearch) share(progress) float64 {
	if !m.learns && m.forecast.isEndNear {
		return finishingShare
	}
	return 1
}

func (m *mainSearch) spent() int64 { return m.work.dfs + m.work.learner }

func (m *mainSearch) effort() effort {
	total := effort{Counts: m.dfs.retired, work: m.spent()}
	total.Add(m.dfs.Counts)
	if m.dfs.Core() != m.solver {
		total.runs = m.dfs.Core().Runs
	}
	if m.learner != nil {
		total.add(effort{Counts: m.learner.Counts, runs: m.learner.Core().Runs})
	}
	return total
}

// isClimbing reports whether depth-first search nears the optimum in many small steps.
func (m *mainSearch) isClimbing() bool {
	return m.optimises() && m.dfs.Solutions >= m.pace.openingSolutions
}

func (m *mainSearch) isOpeningOver() bool {
	size := int64(m.solver.Model.NumConstraints() + m.solver.Model.NumVars())
	if m.isFree() && m.options.Learning != Never {
		size /= 3 // the learner will be needed anyway
	}
	beyond := m.work.dfs - m.pace.openingEach*size
	// Without a solution in sight, or without failures, an objective is better served by the others.
	dawdles := m.optimises() && beyond >= m.pace.slice
	return dawdles || m.options.Learning == Always || m.options.Relaxing == Always || m.isClimbing() && beyond >= 0 ||
		m.dfs.Failures >= m.pace.openingFailures && beyond >= m.pace.opening
}

func (m *mainSearch) endOpening() {
	m.isOpening = false
	if !m.listing.hasBegun {
		// A trial needs a search that finishes its subtrees, and restarts are of little use without nogoods.
		m.learns = !m.cannotLearn && (m.options.Learning == Always || m.isFree() || m.plan.Restart.Kind != "")
		// Each solution of another solver has to be checked in the caller's, which in a climb outweighs the gain.
		climbsEasily := m.isClimbing() && m.dfs.Failures < m.pace.openingFailures*m.dfs.Solutions
		if m.simplify().Merged*fewMerged > m.solver.Model.NumVars() && !climbsEasily {
			m.moveToSimplified()
		}
	}
	m.trial.schedule(m, 0)
}

// simplify returns the model that all search, but for a depth-first search in the caller's solver.
func (m *mainSearch) simplify() *simplify.Result {
	if m.simplified != nil {
		return m.simplified
	}
	m.clearSolver()
	// A watcher could not name variables of our own making.
	orderTasks := m.options.Learning != Never && m.options.Watcher == nil
	var err error
	if m.simplified, err = simplify.Model(m.solver, orderTasks); err != nil {
		panic("simplifying a model broke it: " + err.Error())
	}
	if m.optimises() {
		m.cost = simplify.UnfoldCost(m.simplified.Model, m.simplified.Plan(), m.simplified)
		m.penalties = penaltiesOf(m.simplified.Model, m.cost)
	}
	return m.simplified
}

// fewMerged is the number of variables for each merged one, above which moving to the simplified model gains too little.
const fewMerged = 10

func (m *mainSearch) moveToSimplified() {
	moved := m.newDFS(m.dfsOptions())
	if moved == nil || m.dfs.isSpent {
		return
	}
	m.dfs = depthFirst{Search: moved, parked: m.renamed(m.dfs.parked), isParked: true, retired: m.dfs.Counts}
	m.watched = moved
}

func (m *mainSearch) renamed(path search.Path) search.Path {
	path = slices.Clone(path)
	for i := range path {
		path[i].Decision = m.simplify().Rename(path[i].Decision)
	}
	return path
}

// clearSolver takes the caller's solver back to its root.
func (m *mainSearch) clearSolver() {
	if m.dfs.Core() == m.solver {
		m.dfs.park()
	}
	m.solver.Undo(m.root)
}

// park has the search come down its path afresh at its next slice.
func (d *depthFirst) park() {
	if !d.isParked {
		var goesOn bool
		d.parked, goesOn = d.Path()
		d.isParked, d.isSpent = true, !goesOn
	}
}

// send puts the depth-first search on a path of the learner's, as far as that opens no choice on a variable that it lacks.
func (m *mainSearch) send(path search.Path) {
	m.dfs.parked, m.dfs.isParked, m.dfs.isSpent = nil, true, false
	for _, step := range path {
		if m.simplified.IsOriginal(step.Decision.Var) {
			m.dfs.parked = append(m.dfs.parked, step)
		} else if step.Open {
			return
		}
	}
}

func (m *mainSearch) run(work int64) {
	switch {
	case m.listing.isOver:
		m.exchange.close()
	case m.cannotLearn || m.isOpening:
		m.runDFS(work)
	case m.trial.isDue(m):
		m.trial.run(m, work)
	case !m.learns || m.trial.sharesWithDFS(m):
		m.runDFS(work)
	default:
		m.needLearner()
		m.watch(m.learner)
		m.report(m.learner, m.runLearner(work))
	}
}

// dfsStride is how many propagators the depth-first search runs between two looks at its work.
const dfsStride = 1024

func (m *mainSearch) runDFS(work int64) {
	d := &m.dfs
	m.watch(d.Search)
	// The best solution must not steer a search that is to follow the model.
	m.catchUp(d.Search, &d.seen, m.dfsOptions().Free)
	result, c := search.Paused, d.Core()
	before := c.Work()
	switch {
	case d.isSpent:
		result = search.Exhausted
	case d.isParked && m.listing.hasBegun:
		d.Enumerate(d.parked)
	case d.isParked:
		d.Resume(d.parked)
	}
	d.parked, d.isParked = nil, d.isSpent
	for result == search.Paused && c.Work()-before < work && !m.stop.Load() {
		result = d.Advance(c.Stride(min(work, dfsStride)))
	}
	m.work.dfs += c.Work() - before
	m.forecast.update(d.Search, m.work.dfs)
	m.adoptOverflow(c.Overflow)
	m.report(d.Search, result)
}

// adoptOverflow makes the caller's solver report an overflow that was met in the simplified model.
func (m *mainSearch) adoptOverflow(overflow core.Overflow) {
	if !overflow.Happened || m.solver.Overflow.Happened {
		return
	}
	if overflow.Constraint != core.NoCulprit {
		overflow.Constraint = m.simplified.Origin(overflow.Constraint)
	}
	m.solver.Overflow = overflow
}

func (m *mainSearch) catchUp(s searcher, seen *int, isGuided bool) {
	if m.requireBetter(s, m.exchange.progress(), seen) && isGuided && m.simplified != nil {
		s.SavePhases(m.penalties.waive(m.simplified.Complete(m.exchange.best())))
	}
}

func (m *mainSearch) report(s searcher, result search.Result) {
	switch result {
	case search.Solution:
		m.reportSolution(s)
	case search.Exhausted:
		m.exchange.close()
	}
}

func (m *mainSearch) reportSolution(s searcher) {
	m.finder, m.found = s, s.Core().Store.AppendValues(m.found[:0])
	if s.Core() != m.solver {
		m.found = m.simplified.Complete(m.found)
	}
	if m.listing.hasBegun {
		m.exchange.addListed(m.found)
	} else if m.exchange.addSolution(m.found) && !m.optimises() {
		m.beginListing(s)
	}
}

func (m *mainSearch) needLearner() {
	if m.learner != nil {
		return
	}
	options := learn.Options{Options: m.options.Options, OnNogood: m.options.OnNogood}
	options.Watcher = nil
	if m.options.Threads > 1 {
		options.Export = func(nogood []domain.Atom) { m.exchange.addNogood(&m.mailbox, nogood) }
	}
	m.learner = m.newLearner(m.simplify().Model, options)
}

// runLearner gives the learner a slice at whatever path it has.
func (m *mainSearch) runLearner(work int64) search.Result {
	m.catchUp(m.learner, &m.learnerSeen, true)
	m.exchange.takeNogoods(&m.mailbox, m.learner.Import)
	before := m.learner.Core().Work()
	result := m.learner.Advance(work)
	m.work.learner += m.learner.Core().Work() - before
	switch {
	case m.learner.GaveUp():
		// Depth-first search knows what to say of an overflow.
		m.cannotLearn = true
		m.passLead(false)
	case m.optimises():
		m.exchange.addBound(m.rootBound(m.learner))
	}
	return result
}
