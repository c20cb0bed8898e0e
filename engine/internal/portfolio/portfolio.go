// Package portfolio solves with several searches that take turns, and share their solutions and bounds.
//
// It opens with plain depth-first search, which settles most small models before anything else is built. Then a
// learning search joins where trials show that it pays, and with an objective a search for quick improvements.
// Where the model falls into parts, a search by parts joins too. Turns are measured in counted work, so one thread is
// deterministic. More threads run more searches.
package portfolio

import (
	"math"
	"sync/atomic"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/creep"
	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/learn"
	"fdtui/engine/internal/search"
	"fdtui/engine/internal/simplify"
	"fdtui/model"
)

// Learning says when to learn nogoods.
type Learning uint8

// The choices.
const (
	Never Learning = iota
	WherePaying
	Always
)

// Options say how to solve.
type Options struct {
	search.Options
	Learning  Learning
	Threads   int
	Scheduler string
	// OnNogood, if set, is told of each nogood of the search that a watcher follows.
	OnNogood func(*learn.Analysis)
}

// Portfolio is one search of a solver, whose store shows each solution.
type Portfolio struct {
	options Options
	plan    model.Plan
	pace    pace
	main    *core.Core
	guard   creep.Detector
	root    domain.Mark
	// failedAtRoot is set if propagation alone refuted the model.
	failedAtRoot bool

	board       board
	prover      *prover  // nil until the root has propagated
	divider     *divider // nil during the opening
	simplified  *simplify.Result
	rotas       []rota // one for each thread; nil during the opening
	runsCounted int64
	// IgnoresParts is for a caller that searches by parts itself. It must be set before the first Advance.
	IgnoresParts bool
}

// New starts a search at the solver's present state.
func New(c *core.Core, options Options) *Portfolio {
	options.RefutesCycles = true
	p := &Portfolio{options: options, plan: options.Plan(c.Model), main: c, guard: creep.Detector{IsPatient: true}, pace: usualPace}
	p.board.plan = p.plan
	return p
}

// Advance searches on until the next solution, or for about as long as that many propagator runs take.
func (p *Portfolio) Advance(budget int64) search.Result {
	if p.prover == nil && !p.propagateRoot(budget) {
		if p.failedAtRoot {
			return search.Exhausted
		}
		return search.Paused
	}
	for budget > 0 && !p.board.hasNews() && !p.main.Stop.Load() {
		if p.rotas == nil && p.isOpeningOver() {
			p.recruit()
		}
		budget -= p.work(budget)
	}
	p.countRuns()
	if finder, ok := p.board.takeSolution(); ok {
		p.show(finder)
		return search.Solution
	}
	if p.board.isClosed {
		return search.Exhausted
	}
	return search.Paused
}

func (p *Portfolio) propagateRoot(budget int64) bool {
	if p.failedAtRoot {
		return false
	}
	switch p.guard.Run(p.main, budget) {
	case core.Paused:
		return false
	case core.Failed:
		p.failedAtRoot = true
		if p.options.Watcher != nil {
			p.options.Watcher.Fail()
		}
		return false
	}
	p.root = p.main.Store.Mark()
	if p.plan.Goal != model.Satisfy {
		p.board.startBound(p.main.Store.Bounds(p.plan.Objective))
	}
	p.prover = newProver(p)
	return true
}

// pace holds the amounts of work by which a portfolio plans.
type pace struct {
	turn int64
	// The opening lasts until plain search has done some times the work of building another solver, and has either
	// failed often enough to have something to learn from, or is climbing towards the optimum in small steps.
	opening, openingEach               int64 // the second for each constraint and variable
	openingFailures, openingSolutions  int64
	leastSubtree, leastSampledFailures int64 // of a trial
	// The structure is studied once the search has done about twenty times the work of that.
	partsAfter, partsAfterEach int64 // the second for each constraint, and each variable in one
	insistsOnParts             bool  // however little they promise
}

// usualPace has turns of about two milliseconds.
var usualPace = pace{
	turn: 100_000, opening: 20_000, openingEach: 30, openingFailures: 50, openingSolutions: 16,
	leastSubtree: 10_000, leastSampledFailures: 16,
	partsAfter: 1_000_000, partsAfterEach: 500,
}

func (p *Portfolio) isOpeningOver() bool {
	counts, size := p.prover.walker.Counts, int64(p.main.Model.NumConstraints()+p.main.Model.NumVars())
	if p.prover.isFree() && p.options.Learning != Never {
		size /= 3 // the learner will be needed anyway
	}
	beyond := p.prover.walkerWork() - p.pace.openingEach*size
	climbs := p.plan.Goal != model.Satisfy && counts.Solutions >= p.pace.openingSolutions
	return p.options.Learning == Always || climbs && beyond >= 0 ||
		counts.Failures >= p.pace.openingFailures && beyond >= p.pace.opening
}

func (p *Portfolio) work(budget int64) int64 {
	switch {
	case p.rotas == nil:
		return takeTurn(p.prover, min(budget, p.pace.turn/8))
	case len(p.rotas) == 1 || p.board.sole != nil:
		return p.rotaOfSole().next(min(budget, p.pace.turn))
	}
	return p.workInParallel(budget)
}

func (p *Portfolio) rotaOfSole() *rota {
	for i := range p.rotas {
		if p.rotas[i].has(p.board.sole) {
			return &p.rotas[i]
		}
	}
	return &p.rotas[0]
}

// recruit ends the opening. Each member builds its own solver at its first turn.
func (p *Portfolio) recruit() {
	p.rotas = make([]rota, max(p.options.Threads, 1))
	p.rotas[0].join(&p.board, p.prover)
	p.prover.endOpening()
	if !p.IgnoresParts {
		p.divider = newDivider(p)
		p.rotas[0].join(&p.board, p.divider)
	}
	optimises := p.plan.Goal != model.Satisfy
	if optimises && len(p.rotas) == 1 {
		p.rotas[0].join(&p.board, newImprover(p, 0))
	}
	for thread := 1; thread < len(p.rotas); thread++ {
		p.simplify()
		p.rotas[thread].join(&p.board, newExplorer(p, thread))
		if optimises {
			p.rotas[thread].join(&p.board, newImprover(p, thread))
		}
	}
}

// simplify returns the model that all members search, but for plain search in the solver itself.
func (p *Portfolio) simplify() *simplify.Result {
	if p.simplified != nil {
		return p.simplified
	}
	p.prover.park()
	// A watcher could not name variables of our own making.
	orderTasks := p.options.Learning != Never && p.options.Watcher == nil
	simplified, err := simplify.Model(p.main, orderTasks)
	if err != nil {
		panic("simplifying a model broke it: " + err.Error())
	}
	p.simplified = simplified
	p.board.completeWith(simplified)
	return simplified
}

// newLearner returns a learning search of the simplified model.
func (p *Portfolio) newLearner(options learn.Options) *learn.Solver {
	options.Scheduler, options.AnySolution = p.options.Scheduler, p.options.AnySolution
	s, err := learn.New(p.simplify().Model, options)
	if err != nil {
		panic("a solver's own scheduler was refused: " + err.Error())
	}
	s.Core().Stop = p.main.Stop
	return s
}

// newWalker returns a plain search of the simplified model, or nil if that fails at its root.
func (p *Portfolio) newWalker(options search.Options) *search.Search {
	c, err := core.New(p.simplify().Model, p.options.Scheduler, nil)
	if err != nil {
		panic("a solver's own scheduler was refused: " + err.Error())
	}
	c.Stop = p.main.Stop
	// Merging leaves little to propagate. Where it leaves much, the original model serves as well.
	if c.Run(16*int64(len(c.Propagators))+1024) != core.Fixpoint {
		return nil
	}
	options.RefutesCycles, options.AnySolution = true, p.options.AnySolution
	return search.New(c, options)
}

// adoptOverflow makes the solver report an overflow that a search of the simplified model met.
func (p *Portfolio) adoptOverflow(overflow core.Overflow) {
	if !overflow.Happened || p.main.Overflow.Happened {
		return
	}
	if overflow.Constraint != core.NoCulprit {
		overflow.Constraint = p.simplified.Origin(overflow.Constraint)
	}
	p.main.Overflow = overflow
}

// show puts the latest solution into the solver, whose own propagators thereby check it.
func (p *Portfolio) show(finder searcher) {
	// The walker may have found it there, but the rest of that turn can have used the solver for something else.
	if finder.Core() == p.main && p.holds(p.board.solution) {
		return
	}
	p.prover.park()
	stop := p.main.Stop
	p.main.Stop = new(atomic.Bool)
	defer func() { p.main.Stop = stop }()
	if p.options.Watcher != nil {
		p.tellWayTo(finder, p.board.solution)
	}
	for x := range model.Var(p.main.Model.NumVars()) {
		p.main.Decide(core.Decision{Var: x, Value: p.board.solution[x]})
	}
	if p.main.Run(math.MaxInt64) != core.Fixpoint {
		panic("a search returned something that is no solution")
	}
}

func (p *Portfolio) holds(solution []int64) bool {
	for x, bounds := range p.main.Store.AllBounds() {
		if bounds.Min != solution[x] || bounds.Max != solution[x] {
			return false
		}
	}
	return true
}

func (p *Portfolio) allSearchers() []searcher {
	var all []searcher
	if p.rotas == nil && p.prover != nil {
		return p.prover.searchers()
	}
	for _, r := range p.rotas {
		for _, seat := range r.seats {
			all = append(all, seat.searchers()...)
		}
	}
	return all
}

func (p *Portfolio) countRuns() {
	if p.simplified == nil {
		return
	}
	var runs int64
	for _, s := range p.allSearchers() {
		if s.Core() != p.main {
			runs += s.Core().Runs
		}
	}
	if p.divider != nil {
		runs += p.divider.runs
	}
	p.main.RunsElsewhere += runs - p.runsCounted
	p.runsCounted = runs
}

// Tally adds up what all searches have done.
func (p *Portfolio) Tally() search.Counts {
	if p.prover == nil {
		counts := search.Counts{Nodes: 1}
		if p.failedAtRoot {
			counts.Failures = 1
		}
		return counts
	}
	counts := p.prover.retired
	for _, s := range p.allSearchers() {
		counts.Add(s.Tally())
	}
	if p.divider != nil {
		counts.Nodes += p.divider.nodes
	}
	return counts
}

// Bound returns a value that no solution's objective can beat, or false if none is known yet.
func (p *Portfolio) Bound() (int64, bool) {
	bound := p.board.bound
	if p.board.isClosed && p.board.solutions > 0 && !p.main.Overflow.Happened {
		bound = p.board.objective
	}
	return bound, p.prover != nil && p.plan.Goal != model.Satisfy && max(bound, -bound) < domain.Infinity
}

// Nogoods lists those that the watched search keeps, with the constraints of the solver's own model.
func (p *Portfolio) Nogoods() []learn.Nogood {
	if p.prover == nil || p.prover.learner == nil {
		return nil
	}
	nogoods := p.prover.learner.Kept()
	for i, nogood := range nogoods {
		nogoods[i].Constraints = nil
		for _, id := range nogood.Constraints {
			nogoods[i].Constraints = append(nogoods[i].Constraints, p.simplified.Origin(id))
		}
	}
	return nogoods
}
