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

// mostWoken is how many woken propagators an Effect names.
const mostWoken = 16

// observation is what stands between the loop and the propagators once anybody looks.
type observation struct {
	wrapped  bool
	observer func(id model.ConstraintID, pruned, failed bool)
	stepping *Run
	woken    []model.ConstraintID
}

type observed struct {
	solver *Solver
	inner  propagator.Propagator
	id     model.ConstraintID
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
	s, before := p.solver, d.Changes()
	if run := s.stepping; run == nil {
		status = p.inner.Propagate(d)
	} else {
		run.Turn = Turn{p.id, -1}
		if tour := s.tourOf(p.id); tour != nil {
			run.Number, _ = tour.Now()
		}
		c := s.Model().Constraint(p.id)
		if c.Reify != model.Always {
			c.Vars = append(c.Vars, c.Control)
		}
		run.Changes = s.record(c.Vars, func() { status = p.inner.Propagate(d) })
		run.Entailed, run.Failed = status == propagator.Entailed, status == propagator.Failed
	}
	if s.observer != nil {
		s.observer(p.id, d.Changes() != before, status == propagator.Failed)
	}
	return status
}

// Observe has observer called after each propagator run from now on, in place of any earlier one.
func (s *Solver) Observe(observer func(id model.ConstraintID, pruned, failed bool)) {
	s.wrapPropagators()
	s.observer = observer
}

// Step runs the next propagator. It reports false if none is queued, or the solver has failed.
func (s *Solver) Step() (Run, bool) {
	s.wrapPropagators()
	var run Run
	before := s.core.Runs
	s.stepping, s.woken = &run, nil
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
	before, wakes, count := s.snapshot(vars), d.NoteWakes(), d.Changes()
	narrow()
	if s.woken = wakes(); d.Changes() == count {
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
	if s.core.Store.IsCostly(id) {
		return nil
	}
	return s.core.Scheduler.Tour()
}

// Domains is a copy of the domains at one moment.
type Domains struct {
	bounds []model.Range
	holed  map[int]model.Set
}

// Domains returns a copy of all domains.
func (s *Solver) Domains() Domains {
	copied := Domains{bounds: slices.Clone(s.core.Store.AllBounds())}
	for i := range copied.bounds {
		copied.noteHoles(s.core.Store, i, model.Var(i))
	}
	return copied
}

// snapshot copies some domains, which it then knows by their places in vars.
func (s *Solver) snapshot(vars []model.Var) Domains {
	copied := Domains{bounds: make([]model.Range, len(vars))}
	for i, v := range vars {
		copied.bounds[i] = s.core.Store.Bounds(v)
		copied.noteHoles(s.core.Store, i, v)
	}
	return copied
}

func (d *Domains) noteHoles(store *domain.Store, place int, v model.Var) {
	if store.MayHaveHoles(v) && store.RunEnd(v, store.Min(v)) != store.Max(v) {
		if d.holed == nil {
			d.holed = map[int]model.Set{}
		}
		d.holed[place] = store.Set(v)
	}
}

func (d Domains) at(place int) model.Set {
	if set, ok := d.holed[place]; ok {
		return set
	}
	return model.Interval(d.bounds[place].Min, d.bounds[place].Max)
}

func (d Domains) size(place int) uint64 {
	if set, ok := d.holed[place]; ok {
		return set.Size()
	}
	return uint64(d.bounds[place].Max-d.bounds[place].Min) + 1
}

// Of returns the values that v had.
func (d Domains) Of(v model.Var) model.Set { return d.at(int(v)) }

// Differing lists the variables whose domains differ between two copies from the same model.
func (d Domains) Differing(other Domains) []model.Var {
	var vars []model.Var
	for i := range min(len(d.bounds), len(other.bounds)) {
		if d.bounds[i] != other.bounds[i] || !slices.Equal(d.holed[i], other.holed[i]) {
			vars = append(vars, model.Var(i))
		}
	}
	return vars
}
