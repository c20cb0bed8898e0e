package portfolio

import (
	"sync/atomic"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/search"
	"fdtui/engine/internal/simplify"
	"fdtui/model"
)

// subsolver is one way of working at the problem. Its methods are called from one thread at a time.
type subsolver interface {
	// share is how much time it deserves now, where the main search has 1. At 0 it rests.
	share(now progress) float64
	// run works for about that long, or until it has reported something.
	run(work int64)
	effort() effort
}

// subsolvers lists all but the main search. Each function returns none if its method does not suit the problem.
var subsolvers = []func(problem, exchange) []subsolver{
	newLPSearch,
	newCoreSearch,
	newAndOrSearch,
	newObjectiveProbing,
	newLNS,
	newLocalSearch,
	newFreeSearches,
}

// exchange is all that subsolvers know of each other. Its methods may be called from any thread.
type exchange interface {
	progress() progress
	// best returns a copy of the latest solution.
	best() []int64
	// addSolution reports a value for each variable of the original model. It returns false if the solution is no better
	// than the best, or without an objective if it is not the first.
	addSolution(values []int64) bool
	// addBound reports that no solution has a better objective than a bound, unless it is no better than the best.
	addBound(bound int64)
	// close reports that no solution is left to find.
	close()
	// addNogood offers a nogood to the others, and takeNogoods passes on those that the others have offered since the last call.
	addNogood(from *mailbox, nogood []domain.Atom)
	takeNogoods(to *mailbox, take func([]domain.Atom))
}

// progress is how far the search has come.
type progress struct {
	solutions int
	objective int64
	gain      int64 // over the solution before
	bound     int64 // no solution has a better objective
	// work is that of all subsolvers since the opening. It counts little of the main search's while that is about to
	// finish, so that the others do not wake for nothing.
	work int64
}

// gap is the distance from the best solution to the bound.
func (p progress) gap() int64 { return distance(p.objective, p.bound) }

func distance(a, b int64) int64 { return int64(min(uint64(max(a, b)-min(a, b)), 1<<62)) }

// effort is what a subsolver has done.
type effort struct {
	search.Counts
	work int64
	runs int64 // of propagators, in solvers of its own
}

func (e *effort) add(other effort) {
	e.Add(other.Counts)
	e.work, e.runs = e.work+other.work, e.runs+other.runs
}

// problem is what every subsolver may read.
type problem struct {
	options Options
	plan    model.Plan
	pace    pace
	stop    *atomic.Bool
	// simplified is the model that they search. It is nil during the opening.
	simplified *simplify.Result
	cost       simplify.Cost // of that model
	penalties  penalties     // of that cost
}

func (p *problem) optimises() bool { return p.plan.Goal != model.Satisfy }

// isFree reports whether a search may branch as it likes.
func (p *problem) isFree() bool { return p.options.Free || len(p.plan.Phases) == 0 }

// mayOffer reports whether a search that does not follow the annotations may report solutions. Without an objective, the
// annotations say which solution comes first.
func (p *problem) mayOffer() bool { return p.optimises() || p.isFree() || p.options.Threads > 1 }

// size counts the constraints and variables of the simplified model.
func (p *problem) size() int64 { return int64(p.simplified.NumConstraints() + p.simplified.NumVars()) }

func (p *problem) betterEnd(objective model.Range) int64 {
	if p.plan.Goal == model.Maximize {
		return objective.Max
	}
	return objective.Min
}

// improved moves a value of the objective by a step towards the better.
func (p *problem) improved(value, step int64) int64 {
	if p.plan.Goal == model.Maximize {
		return value + step
	}
	return value - step
}

// asGoodAs returns the bound on the simplified model that asks for an objective of a value or better.
func (p *problem) asGoodAs(value int64) core.Decision {
	bound := search.Better(p.simplified.Plan(), value)
	bound.Value = value
	return bound
}

// pace holds the amounts of work by which a portfolio plans. Tests shrink them, so that small models meet every case.
type pace struct {
	slice int64
	// buildingEach is the work of making a solver, for each constraint and variable.
	buildingEach int64
	// The opening lasts until plain search has done some times the work of building another solver, and has either
	// failed often enough to have something to learn from, or is climbing towards the optimum in small steps.
	opening, openingEach               int64 // the second for each constraint and variable
	openingFailures, openingSolutions  int64
	leastSubtree, leastSampledFailures int64 // of a trial
	// The structure is studied once the search has done about twenty times the work of that.
	partsAfter, partsAfterEach int64 // the second for each constraint, and each variable in one
	insistsOnParts             bool  // however little they promise
	// distort, if set, spoils the multipliers of every relaxation.
	distort func([]float64)
}

// usualPace has slices of about two milliseconds.
var usualPace = pace{
	slice: 100_000, buildingEach: 50, opening: 20_000, openingEach: 30, openingFailures: 50, openingSolutions: 16,
	leastSubtree: 10_000, leastSampledFailures: 16,
	partsAfter: 1_000_000, partsAfterEach: 500,
}
