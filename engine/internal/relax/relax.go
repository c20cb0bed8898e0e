// Package relax keeps a linear relaxation of a model beside a learning search. It bounds the objective, narrows
// variables by their reduced costs, adds cuts, and says where to branch.
//
// Floating point only proposes. The simplex suggests a multiplier for each row; those are rounded to integers and the
// rows are added up exactly. Whatever the rounding did, the one inequality that results follows from the model, and only
// that inequality prunes. It explains itself as any linear constraint does. Cuts are derived in integers in the same way.
//
// A column is a variable, or an indicator that a variable has a value, so the relaxation adds no variable to the model.
// Every row and cut holds for all solutions within the domains at the root of the search, which only ever shrink.
package relax

import (
	"math"

	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/integer"
	"fdtui/engine/internal/simplex"
	"fdtui/model"
)

// Relaxation is the LP of one solver.
type Relaxation struct {
	// Conflict is what cannot hold together, after Propagate has failed.
	Conflict []domain.Atom
	// Suppose, if set, lets the relaxation ask the other propagators what follows from a boolean.
	Suppose Supposer
	// Distort, if set, changes the multipliers that the simplex proposes. Tests show with it that no answer rests on them.
	Distort func(multipliers []float64)

	program // whose rows are those in the LP
	store   *domain.Store
	lp      *simplex.LP
	// pool holds the rows that stay out of the LP until its solution breaks them.
	pool  []*row
	costs costRange

	stage stage
	// limit is the greatest cost that the store allowed when the LP was last brought up to date.
	limit      int64
	pivotsLeft int64
	// trustsCutoff is cleared when the LP has passed the cutoff without a proof. The nudges add up to perturbation at most.
	trustsCutoff bool
	perturbation float64
	values       []float64 // of the columns, at the last optimum
	multipliers  []float64
	sum          accumulator
	inferences   inferences
	cutting
	branching

	steps, lpWork int64 // not yet added to the store's work; the LP's that has been
}

// stage is how far the work on the present bounds has come.
type stage uint8

const (
	solving stage = iota
	pruning
	separating
	settled
	unsolved // the simplex gave nothing that could be checked
)

// Outcome is why Propagate returned.
type Outcome uint8

// The outcomes.
const (
	Fixpoint Outcome = iota
	Narrowed         // the other propagators have to run first
	Failed
	Paused
)

// New relaxes a model at the root of a store that keeps a log.
func New(m *model.Model, plan model.Plan, store *domain.Store) *Relaxation {
	return start(linearise(m, plan, store, false), store)
}

func start(p program, store *domain.Store) *Relaxation {
	r := &Relaxation{program: p, store: store, limit: unlimited}
	r.rows = nil
	for _, w := range p.rows {
		if w.lower == w.upper {
			r.rows = append(r.rows, w)
		} else {
			r.pool = append(r.pool, w)
		}
	}
	r.sum.grow(len(r.columns))
	r.values = make([]float64, len(r.columns))
	r.measureCosts()
	r.lp = simplex.New(r.problem(), nil)
	r.startSolving()
	return r
}

// IsEmpty reports whether nothing of the model could be relaxed.
func (r *Relaxation) IsEmpty() bool { return len(r.rows)+len(r.pool) == 0 }

// HasCost reports whether the objective is part of the relaxation.
func (r *Relaxation) HasCost() bool { return r.objective.exists }

// Estimate returns the objective at the LP's present basis. It is no proof of anything.
func (r *Relaxation) Estimate() float64 {
	return float64(r.objective.sense) * (r.lp.Objective() + float64(r.objective.constant))
}

// Propagate solves the LP within the present domains, and narrows them by it, for about that much work. The other
// propagators must be at their fixpoint, and at level 0 the store must be committed.
func (r *Relaxation) Propagate(work int64) Outcome {
	defer r.charge()
	end := r.store.Work + work
	r.followStore()
	for outcome := Fixpoint; ; r.charge() {
		switch {
		case outcome != Fixpoint || r.stage >= settled:
			return outcome
		case r.store.Work >= end:
			return Paused
		case r.stage == solving:
			outcome = r.solve(end - r.store.Work)
		case r.stage == pruning:
			r.stage = separating
			outcome = r.prune()
		default:
			r.separate()
			outcome = r.imposeRefuted()
		}
	}
}

// headStart is the work that probing and supposing may each take before any other has been done.
const headStart = 100_000

// stepsPerWork is how many terms are read in the time of one short propagator run.
const stepsPerWork = 8

func (r *Relaxation) charge() {
	r.store.Work += r.steps/stepsPerWork + r.lp.Work() - r.lpWork
	r.steps, r.lpWork = r.steps%stepsPerWork, r.lp.Work()
}

// followStore gives the LP the present bounds. Its optimum stands if they have only closed in on it.
func (r *Relaxation) followStore() {
	isAtRoot, limit := r.store.Level == 0, r.costLimit()
	isStale := limit != r.limit
	r.limit = limit
	for j := range r.columns {
		c := &r.columns[j]
		bounds := c.boundsIn(r.store)
		if isAtRoot {
			c.root = bounds
		}
		if bounds == c.bounds {
			continue
		}
		lower, upper := float64(bounds.Min), float64(bounds.Max)
		isStale = isStale || bounds.Min < c.bounds.Min || bounds.Max > c.bounds.Max ||
			r.values[j] < lower-integral || r.values[j] > upper+integral
		c.bounds = bounds
		r.lp.SetBounds(j, lower, upper)
	}
	r.steps += int64(2 * len(r.columns))
	if isStale {
		r.startSolving()
	}
}

func (r *Relaxation) startSolving() {
	// A simplex that needs more pivots than this is cycling.
	const pivotsForEachRow, leastPivots = 50, 1000
	r.stage, r.pivotsLeft = solving, int64(leastPivots+pivotsForEachRow*len(r.rows)+len(r.columns))
	r.trustsCutoff = true
}

func (r *Relaxation) solve(work int64) Outcome {
	pivots := r.lp.Iterations
	status := r.lp.Solve(r.cutoff(), work)
	r.pivotsLeft -= 1 + r.lp.Iterations - pivots
	switch status {
	case simplex.Optimal:
		r.noteOptimum()
	case simplex.Infeasible, simplex.CutOff:
		if r.refute(status == simplex.CutOff) {
			r.noteFailure()
			return Failed
		}
		r.trustsCutoff = false
		if status == simplex.Infeasible {
			r.stage = unsolved
		}
	}
	if r.pivotsLeft < 0 && r.stage == solving {
		r.stage = unsolved
	}
	return Fixpoint
}

func (r *Relaxation) noteOptimum() {
	for j := range r.values {
		r.values[j] = r.lp.Value(j)
	}
	for i, w := range r.rows {
		w.idle++
		if !r.lp.State(len(r.columns) + i).IsBasic {
			w.idle = 0
		}
	}
	r.steps += int64(len(r.values) + 2*len(r.rows))
	if !r.addBrokenRows() {
		r.stage = pruning
		r.noteGain()
	}
}

// costRange describes the values that the columns' costs can add up to.
type costRange struct {
	most int64
	step int64 // divides every cost
	size float64
}

func (r *Relaxation) measureCosts() {
	r.costs = costRange{size: 1}
	for j := range r.columns {
		if c := &r.columns[j]; c.cost != 0 {
			r.costs.most += max(c.cost*c.root.Min, c.cost*c.root.Max)
			r.costs.step = integer.GCD(r.costs.step, c.cost)
			r.costs.size += math.Abs(float64(c.cost)) * size(c.root)
		}
	}
	r.costs.step = max(r.costs.step, 1)
}

// objectiveLimit returns the bound that the store has on the objective, times its sense.
func (r *Relaxation) objectiveLimit() int64 {
	bounds := r.store.Bounds(r.objective.x)
	return max(r.objective.sense*bounds.Min, r.objective.sense*bounds.Max)
}

// costLimit returns the most that the columns may cost in a solution.
func (r *Relaxation) costLimit() int64 {
	if !r.objective.exists {
		return 0
	}
	limit := min(r.objectiveLimit()-r.objective.constant, r.costs.most)
	return integer.FloorDiv(limit, r.costs.step) * r.costs.step
}

// cutoff is the value of the LP beyond which it should be able to refute the node.
func (r *Relaxation) cutoff() float64 {
	if !r.objective.exists || !r.trustsCutoff {
		return math.Inf(1)
	}
	return float64(r.limit) + r.perturbation + 1e-4 + 1e-10*math.Abs(float64(r.limit))
}
