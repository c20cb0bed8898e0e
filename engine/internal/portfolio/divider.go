package portfolio

import (
	"slices"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/parts"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// divider solves part by part, where the model has parts. It sleeps until the others have done many times the work of
// finding that out, and leaves for good if there are none.
//
// An optimum, or the lack of any solution, it reports like any member. In a satisfaction problem it only steers the
// prover's walker, which alone knows what has been listed: straight to a solution if the order is free, and otherwise
// out of each subtree that has none, so that the solutions come in the order that the model asks for.
type divider struct {
	*prover
	searcher *parts.Searcher // nil before its first turn and after its last
	refuter  *parts.Refuter  // nil until the problem is known to be satisfiable
	wakesAt  int64
	hasLeft  bool

	// carrier takes a solution to the board. It is nil until there is one.
	carrier            *search.Search
	isCarrying, isDone bool

	// examined is the path that the refuter is at. Between two, the walker goes on until it has failed patience times.
	examined               []core.Decision
	patience, failuresThen int64
	solutionsThen          int

	work, nodes, runs int64
}

const (
	// partsWork is the work that a unit of a search by parts stands for.
	partsWork  = 2
	partsCache = 128 << 20
)

// effort says how much time a prospect deserves: first at the start, and least in the long run.
type effort struct {
	first, least float64
	halvesAfter  float64 // work
}

var efforts = map[parts.Prospect]effort{
	parts.NoProspect: {1, 1, 1}, // not studied yet
	parts.Fair:       {first: 1, least: 1.0 / 16, halvesAfter: 2e6},
	parts.Narrow:     {first: 2, least: 1.0 / 2, halvesAfter: 5e7},
}

func newDivider(p *Portfolio) *divider {
	d := &divider{prover: p.prover, patience: 1}
	d.wakesAt = p.pace.partsAfter
	for id := range model.ConstraintID(p.main.Model.NumConstraints()) {
		d.wakesAt += p.pace.partsAfterEach * int64(1+len(p.main.Model.Constraint(id).Vars))
	}
	return d
}

func (d *divider) share() float64 {
	switch {
	case d.hasLeft || d.listing != nil && d.listing != d.walker:
		return 0
	case d.searcher == nil && d.workBeside() < d.wakesAt:
		return 0
	case d.searcher == nil:
		return 1
	}
	e := efforts[d.searcher.Prospect()]
	age := d.work
	if d.refuter == nil {
		// Work that finishes part after part tells little against it.
		age = max(d.work/32, partsWork*d.searcher.Stalled())
	}
	return max(e.least, e.first/(1+float64(age)/e.halvesAfter))
}

// workBeside is what the members of its thread have done.
func (d *divider) workBeside() (work int64) {
	for _, s := range d.rotas[0].seats {
		work += s.spent()
	}
	return work
}

func (d *divider) searchers() []searcher {
	if d.carrier == nil {
		return nil
	}
	return []searcher{d.carrier}
}

func (d *divider) spent() int64 { return d.work }

func (d *divider) turn(work int64) {
	if d.searcher == nil {
		d.start()
		return
	}
	s, before := d.searcher, d.searcher.Work()
	switch {
	case d.isCarrying:
		d.carry(work)
	case d.refuter == nil:
		d.solve(work)
	case d.examined == nil:
		d.letWalk(work)
	default:
		d.examine(work)
	}
	d.work += partsWork * (s.Work() - before)
	d.nodes, d.runs = s.Tally()
}

func (d *divider) start() {
	problem := parts.Problem{Model: d.simplify().Model, CacheBytes: partsCache}
	var err error
	if d.searcher, err = parts.NewSearcher(problem, d.options.AnySolution); err != nil {
		panic("unrolling a model broke it: " + err.Error())
	}
	d.searcher.NewSpecialist = d.newSpecialist
}

func (d *divider) leave() { d.hasLeft, d.searcher, d.refuter = true, nil, nil }

func (d *divider) solve(work int64) {
	if now := d.board.read(); now.solutions > 0 && d.plan.Goal != model.Satisfy {
		d.searcher.Beat(now.objective)
	}
	solution, status := d.searcher.Advance(1+work/partsWork, d.pace.insistsOnParts)
	switch {
	case solution != nil && d.plan.Goal == model.Satisfy:
		d.refuter = d.searcher.Refuter()
		if d.isFree() && d.listing == nil {
			d.sendWalker(d.wayTo(solution))
		}
	case solution != nil:
		d.pickUp(solution, status == parts.Done)
	case status == parts.Done:
		d.board.close(d.prover)
		d.leave()
	case status == parts.GaveUp:
		d.leave()
	}
}

// wayTo returns a path to a solution that leaves all others still to be found.
func (d *divider) wayTo(solution []int64) (path search.Path) {
	m := d.simplified.Model
	isShown := search.Shown(m)
	for _, completes := range [...]bool{false, true} {
		for x := model.Var(0); d.simplified.IsOriginal(x); x++ {
			if bounds := m.Bounds(x); bounds.Min != bounds.Max && isShown[x] != completes {
				step := search.Step{Decision: core.Decision{Var: x, Value: solution[x]}, Open: true, Completes: completes}
				path = append(path, step)
			}
		}
	}
	return path
}

func (d *divider) pickUp(solution []int64, isBest bool) {
	if d.carrier == nil {
		d.carrier = d.newWalker(search.Options{Probing: true})
	}
	if d.carrier == nil {
		d.leave()
		return
	}
	d.isCarrying, d.isDone = true, isBest
	d.carrier.Resume(d.wayTo(solution))
}

func (d *divider) carry(work int64) {
	before := d.carrier.Core().Work()
	result := d.carrier.Advance(work)
	d.work += d.carrier.Core().Work() - before
	if result == search.Paused {
		return
	}
	if result == search.Exhausted {
		panic("a search by parts returned something that is no solution")
	}
	d.isCarrying = false
	d.board.offer(d, d.carrier)
	if d.isDone {
		d.board.close(d)
		d.leave()
	}
}

// letWalk runs the walker, which may not be the prover's choice, and has its path examined once it seems stuck.
func (d *divider) letWalk(work int64) {
	if solutions := d.board.read().solutions; solutions != d.solutionsThen {
		d.solutionsThen, d.failuresThen = solutions, d.walker.Failures
	}
	if d.walker.Failures-d.failuresThen < d.patience || d.isParked {
		before := d.walkerWork()
		d.walk(min(work, walkerStride))
		d.work += d.walkerWork() - before
		return
	}
	d.examined = d.walkersDecisions()
	d.refuter.Examine(d.examined)
}

// walkersDecisions returns the walker's path in the simplified model. It is never nil.
func (d *divider) walkersDecisions() []core.Decision {
	path := d.parked
	if !d.isParked {
		path, _ = d.walker.Path()
	}
	decisions := make([]core.Decision, len(path))
	for i, step := range path {
		decisions[i] = step.Decision
		if d.simplified.IsOriginal(step.Decision.Var) {
			decisions[i] = d.simplified.Rename(step.Decision)
		}
	}
	return decisions
}

// worthSkipping is how many decisions a dead end has to lie above the walker, for the refuter to have been of use.
const worthSkipping = 4

func (d *divider) examine(work int64) {
	deadEnd, status := d.refuter.Advance(1 + work/partsWork)
	switch status {
	case parts.Paused:
		return
	case parts.GaveUp:
		d.leave()
		return
	}
	d.examined, d.failuresThen, d.patience = nil, d.walker.Failures, 2*d.patience
	// The walker has had turns of its own meanwhile.
	now := d.walkersDecisions()
	if len(deadEnd) == 0 || len(now) < len(deadEnd) || !slices.Equal(now[:len(deadEnd)], deadEnd) {
		return
	}
	d.notePath()
	var goesOn bool
	d.parked, goesOn = d.parked[:len(deadEnd)].Next()
	d.isSpent = d.isSpent || !goesOn
	if len(now)-len(deadEnd) >= worthSkipping {
		d.patience = 1
	}
}
