package engine

import (
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/propagator"
	"fdtui/engine/internal/schedule"
	"fdtui/model"
)

// Effect is what one decision or one propagator run did.
type Effect struct {
	Changes []Change
	Woke    []Turn // the first of the propagators that it woke
	// MoreWoke counts those that Woke leaves out.
	MoreWoke int
}

// Change is one variable's loss of values.
type Change struct {
	Var           model.Var
	Before, After model.Set
}

// Turn is a propagator and its place in the tour.
type Turn struct {
	Constraint model.ConstraintID
	// Number is its traversal number, or -1 outside a tour and for a propagator of lower priority.
	Number int64
}

// Run is one run of a propagator.
type Run struct {
	Turn
	Effect
	Entailed, Failed bool
}

// Sighting is the little that Observe tells of every run.
type Sighting struct {
	Constraint     model.ConstraintID
	Pruned, Failed bool
	Woke           []model.ConstraintID // good until the observer returns
}

// mostWoken is how many woken propagators an Effect names.
const mostWoken = 16

// observation is what stands between the loop and the propagators once anybody looks.
type observation struct {
	wrapped  bool
	observer func(Sighting)
	stepping *Run
	woken    []model.ConstraintID
}

type observed struct {
	solver *Solver
	propagator.Propagator
	id model.ConstraintID
}

func (s *Solver) wrapPropagators() {
	if s.wrapped {
		return
	}
	s.wrapped = true
	wrappers := make([]observed, len(s.core.Propagators))
	for id, inner := range s.core.Propagators {
		wrappers[id] = observed{s, inner, model.ConstraintID(id)}
		s.core.Propagators[id] = &wrappers[id]
	}
}

func (p *observed) Propagate(d *domain.Store) (status propagator.Status) {
	s, before, wakes := p.solver, d.Changes(), d.MarkWakes()
	if run := s.stepping; run == nil {
		status = p.Propagator.Propagate(d)
	} else {
		run.Turn = Turn{p.id, -1}
		if tour := s.tourOf(p.id); tour != nil {
			run.Number, _ = tour.Now()
		}
		operands := slices.Collect(s.Model().Constraint(p.id).Operands())
		run.Changes = s.record(operands, func() { status = p.Propagator.Propagate(d) })
		run.Entailed, run.Failed = status == propagator.Entailed, status == propagator.Failed
	}
	if s.observer != nil {
		s.woken = d.AppendWoken(s.woken[:0], wakes)
		s.observer(Sighting{p.id, d.Changes() != before, status == propagator.Failed, s.woken})
	}
	return status
}

// Observe has observer called after each propagator run from now on, in place of any earlier one. It may be nil.
func (s *Solver) Observe(observer func(Sighting)) {
	s.wrapPropagators()
	s.observer = observer
}

// Step runs the next propagator. It reports false if none is queued, or the solver has failed.
func (s *Solver) Step() (Run, bool) {
	s.wrapPropagators()
	var run Run
	before := s.core.Runs
	s.stepping, s.woken = &run, s.woken[:0]
	s.core.Run(1)
	s.stepping = nil
	s.placeWoken(&run.Effect)
	return run, s.core.Runs != before
}

// Decide applies a decision and wakes the propagators that it concerns, but runs none. Under bcc-dynamic the
// tree splits at once. A decision that leaves no value makes the solver fail.
func (s *Solver) Decide(d Decision) Effect {
	effect := Effect{Changes: s.record([]model.Var{d.Var}, func() { s.core.Decide(d.inCore()) })}
	s.placeWoken(&effect)
	return effect
}

// Settle makes the splits that bcc-dynamic has put off, which it does only where BCCs are large.
func (s *Solver) Settle() {
	if dynamic, ok := s.core.Scheduler.(*schedule.Dynamic); ok && !s.core.HasFailed() {
		dynamic.Settle()
	}
}

// record returns what narrow does to the variables, and notes whom it wakes.
func (s *Solver) record(vars []model.Var, narrow func()) []Change {
	d := s.core.Store
	before, wakes, count := s.snapshot(vars), d.MarkWakes(), d.Changes()
	narrow()
	if s.woken = d.AppendWoken(s.woken[:0], wakes); d.Changes() == count {
		return nil
	}
	var changes []Change
	listed := map[model.Var]bool{}
	for i, v := range vars {
		if before.size(i) != d.Size(v) && !listed[v] {
			listed[v], changes = true, append(changes, Change{v, before.at(i), d.Set(v)})
		}
	}
	return changes
}

func (s *Solver) placeWoken(effect *Effect) {
	if s.core.HasFailed() {
		return
	}
	s.core.Scheduler.Absorb()
	effect.MoreWoke = max(0, len(s.woken)-mostWoken)
	for _, id := range s.woken[:len(s.woken)-effect.MoreWoke] {
		turn := Turn{id, -1}
		if tour := s.tourOf(id); tour != nil {
			turn.Number = tour.Due(id)
		}
		effect.Woke = append(effect.Woke, turn)
	}
}

func (s *Solver) tourOf(id model.ConstraintID) *schedule.Tour {
	if s.core.Store.IsLowPriority(id) {
		return nil
	}
	return s.core.Scheduler.Tour()
}
