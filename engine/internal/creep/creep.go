// Package creep refutes a fixpoint whose bounds would creep round a cycle, as under a + 3 <= b and b + 2 <= a.
//
// When a fixpoint has run suspiciously long, it watches which constraint moves each bound, follows those moves back
// until a bound comes round again, and adds up the inequalities on the way. The sum follows from the constraints
// whatever the cycle was, so only a sum that the domains contradict ends the fixpoint.
package creep

import (
	"slices"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// Detector runs a solver, and looks for a cycle whenever one fixpoint has doubled in length.
type Detector struct {
	// Proof is set if the last Run failed by a cycle.
	Proof *Proof
	// IsPatient is for a fixpoint that comes only once, where waiting costs less than watching in vain.
	IsPatient bool

	runs, limit int64 // in this fixpoint
}

// Proof is a cycle of constraints, and the atoms with which they cannot hold.
type Proof struct {
	Constraints []model.ConstraintID
	Atoms       []domain.Atom
}

// A fixpoint is suspicious after leastRuns, and as many as runsEach for each constraint.
const (
	leastRuns       = 1 << 10
	runsEach        = 8
	patientRunsEach = 64
	mostWatch       = 1 << 16
)

// Run is Core.Run. It may overrun its budget while it watches.
func (d *Detector) Run(c *core.Core, budget int64) core.Outcome {
	d.Proof = nil
	each := int64(runsEach)
	if d.IsPatient {
		each = patientRunsEach
	}
	for {
		limit, before := max(d.limit, leastRuns+each*int64(len(c.Propagators))), c.Runs
		outcome := c.Run(min(budget, limit-d.runs))
		d.runs += c.Runs - before
		if outcome == core.Paused && d.runs >= limit {
			d.limit = 2 * limit
			outcome = d.watch(c)
		}
		if outcome != core.Paused {
			d.runs, d.limit = 0, 0
			return outcome
		}
		budget -= c.Runs - before
		if budget <= 0 || c.Stop.Load() {
			return core.Paused
		}
	}
}

// bound is the least value of a variable, or its greatest.
type bound struct {
	x     model.Var
	isMax bool
}

type move struct {
	by   model.ConstraintID
	time int
}

type watch struct {
	core  *core.Core
	moves map[bound]move
}

func (d *Detector) watch(c *core.Core) core.Outcome {
	w, known := watch{c, map[bound]move{}}, slices.Clone(c.Store.AllBounds())
	var latest []bound
	for time := range min(64+2*len(c.Propagators), mostWatch) {
		runs := c.Runs
		if outcome := c.Run(1); outcome != core.Paused || c.Runs == runs {
			return outcome
		}
		ran := model.ConstraintID(c.Store.Cause)
		for _, x := range c.Model.Constraint(ran).Vars {
			now := c.Store.Bounds(x)
			for side, moved := range [...]bool{now.Min != known[x].Min, now.Max != known[x].Max} {
				if moved {
					w.moves[bound{x, side == 1}] = move{ran, time}
					latest = append(latest[max(0, len(latest)-7):], bound{x, side == 1})
				}
			}
			known[x] = now
		}
	}
	for _, start := range slices.Backward(latest) {
		d.Proof = w.refute(w.cycleBehind(start))
		if d.Proof != nil {
			c.Refute(d.Proof.Constraints[0])
			return core.Failed
		}
	}
	return core.Paused
}

// link is an inequality that moved a bound, and the bound in it that had moved last.
type link struct {
	inequality
	by            model.ConstraintID
	moved, pushed bound
}

// cycleBehind follows the moves back from a bound, and returns the links of the cycle that they lead into.
func (w *watch) cycleBehind(start bound) []link {
	var links []link
	placeOf := map[bound]int{}
	for at := start; ; at = links[len(links)-1].pushed {
		if place, seen := placeOf[at]; seen {
			return links[place:]
		}
		next, ok := w.linkTo(at)
		if !ok {
			return nil
		}
		placeOf[at], links = len(links), append(links, next)
	}
}

func (w *watch) linkTo(moved bound) (best link, ok bool) {
	by, latest := w.moves[moved].by, -1
	for _, candidate := range inequalitiesOf(w.core, by) {
		if own := candidate.coefficientOf(moved.x); own == 0 || (own > 0) != moved.isMax {
			continue
		}
		for _, t := range candidate.terms {
			pushed := bound{t.x, t.coefficient < 0}
			if m, hasMoved := w.moves[pushed]; hasMoved && t.x != moved.x && m.time > latest {
				best, latest = link{candidate, by, moved, pushed}, m.time
			}
		}
	}
	return best, latest >= 0
}

// refute adds up the links of a cycle so that the variables between them cancel.
func (w *watch) refute(cycle []link) *Proof {
	if len(cycle) == 0 {
		return nil
	}
	proof, total := &Proof{}, sum{coefficients: map[model.Var]int64{}}
	for _, l := range cycle {
		if !total.add(l.inequality, l.moved.x) {
			return nil
		}
		proof.Constraints, proof.Atoms = append(proof.Constraints, l.by), append(proof.Atoms, l.conditions...)
	}
	bounds, contradicted := total.contradiction(w.core.Store)
	if !contradicted {
		return nil
	}
	proof.Atoms = append(proof.Atoms, bounds...)
	return proof
}
