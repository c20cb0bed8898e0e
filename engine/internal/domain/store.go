// Package domain holds what changes as a solver works: the domains, the trail that restores them, and the
// agenda of propagators that a change has woken.
//
// Min and Max of a domain are always values in it, or model.Infinity where there is no bound. A method that
// narrows a domain returns false if nothing would be left; the store is then only good for Undo.
package domain

import "fdtui/model"

type (
	// Var is a variable of the model.
	Var = model.Var
	// Prop is a propagator. It has the number of its constraint.
	Prop = model.ConstraintID
)

// Infinity stands for a missing bound.
const Infinity = model.Infinity

// Store holds the domains of one solver.
type Store struct {
	Agenda
	Log
	// Work counts the steps of long runs, so that a search can share out its time without a clock.
	Work int64

	// bounds stands apart from vars because propagators read it far more often than they change it.
	bounds []model.Range
	vars   []variable
	cells  []uint64
	gaps   []model.Set

	watchers []Prop
	values   []valueWatch
	starts   []int32

	trail
	changes    uint64
	tracksFix  bool
	fixed      []Var
	overflowed bool
	model      *model.Model
}

type variable struct {
	savedAt uint64 // the epoch in which its bounds last went on the trail
	// holesAt finds the holes: bit number value+holesAt of the cells, or the list gaps[holesAt].
	holesAt int64
	// watch[e] is where the watchers of event e begin, and so where those of the event before end.
	watch  [numEvents + 1]int32
	values int32 // its index in Store.values; 0 if no single value is watched
	holes  holeKind
}

// New returns the declared domains of m. It reports false if one of them is empty.
func New(m *model.Model) (*Store, bool) {
	s := &Store{
		Agenda: newAgenda(m.NumConstraints()),
		bounds: make([]model.Range, m.NumVars()),
		vars:   make([]variable, m.NumVars()),
		values: make([]valueWatch, 1),
		cells:  make([]uint64, 1),
		model:  m,
	}
	consistent := true
	for x := range Var(m.NumVars()) {
		bounds := m.Bounds(x)
		s.bounds[x] = bounds
		if bounds.Min > bounds.Max {
			consistent = false
		} else if m.HasHoles(x) {
			s.KeepSet(x, m.Domain(x))
		}
	}
	s.forgetTrail()
	return s, consistent
}

// Min returns the least value of x.
func (s *Store) Min(x Var) int64 { return s.bounds[x].Min }

// Max returns the greatest value of x.
func (s *Store) Max(x Var) int64 { return s.bounds[x].Max }

// Bounds returns the least and the greatest value of x.
func (s *Store) Bounds(x Var) model.Range { return s.bounds[x] }

// AllBounds returns the bounds of every variable, as a live view for loops that read many.
func (s *Store) AllBounds() []model.Range { return s.bounds }

// AppendValues appends the least value of each variable, which in a solution is its only one.
func (s *Store) AppendValues(values []int64) []int64 {
	for _, bounds := range s.bounds {
		values = append(values, bounds.Min)
	}
	return values
}

// IsFixed reports whether x has one value left.
func (s *Store) IsFixed(x Var) bool { return s.bounds[x].Min == s.bounds[x].Max }

// Changes counts the narrowings so far. It never goes down, so two readings tell whether any lay between.
func (s *Store) Changes() uint64 { return s.changes }

// TrackFixed makes Fixed list the variables that become fixed from now on.
func (s *Store) TrackFixed() { s.tracksFix = true }

// Fixed lists the variables fixed since TrackFixed, oldest first. Undo shortens it.
func (s *Store) Fixed() []Var { return s.fixed }

// TakeOverflow reports, once, whether the last failure came from a value that 64 bits cannot hold.
// Such a failure proves nothing about the model.
func (s *Store) TakeOverflow() bool {
	overflowed := s.overflowed
	s.overflowed = false
	return overflowed
}

// AtLeast removes the values of x below v.
func (s *Store) AtLeast(x Var, v int64) bool { return v <= s.bounds[x].Min || s.raiseMin(x, v) }

// AtMost removes the values of x above v.
func (s *Store) AtMost(x Var, v int64) bool { return v >= s.bounds[x].Max || s.lowerMax(x, v) }

// Within removes the values of x outside low..high.
func (s *Store) Within(x Var, low, high int64) bool { return s.AtLeast(x, low) && s.AtMost(x, high) }

// Fix removes all values of x but v.
func (s *Store) Fix(x Var, v int64) bool {
	bounds := s.bounds[x]
	switch {
	case s.logging && !s.histories[x].isBoolean && bounds.Min != bounds.Max && s.Contains(x, v) && max(v, -v) < Infinity:
		// A reason for the value says nothing of the other bound, as one for the bound would have to.
	case v <= bounds.Min:
		return s.AtMost(x, v)
	case v >= bounds.Max:
		return s.AtLeast(x, v)
	}
	meta := &s.vars[x]
	if s.isHole(meta, v) {
		return false
	}
	s.changes++
	if s.logging {
		s.logAssignment(x, bounds, v)
	} else {
		s.saveBounds(x, meta)
	}
	s.bounds[x] = model.Range{Min: v, Max: v}
	s.noteFixed(x)
	s.wake(meta.watch[OnFix], meta.watch[numEvents])
	s.wakeValues(meta, bounds.Min, bounds.Max)
	return true
}

func (s *Store) raiseMin(x Var, v int64) bool {
	bounds, meta, asked := &s.bounds[x], &s.vars[x], v
	if v <= bounds.Max && meta.holes != noHoles {
		v = s.nextValue(meta, v)
	}
	if v > bounds.Max || v >= Infinity {
		s.overflowed = bounds.Max == Infinity
		return false
	}
	s.changes++
	old := bounds.Min
	if s.logging {
		bounds.Min = v
		s.logBound(x, MinRose, old, asked, v)
	} else {
		s.saveBounds(x, meta)
		bounds.Min = v
	}
	if v == bounds.Max {
		s.noteFixed(x)
		s.wake(meta.watch[OnFix], meta.watch[OnMax])
		s.wakeValues(meta, old, v)
	} else {
		s.wake(meta.watch[OnMin], meta.watch[OnMax])
		s.wakeValues(meta, old, v-1)
	}
	return true
}

func (s *Store) lowerMax(x Var, v int64) bool {
	bounds, meta, asked := &s.bounds[x], &s.vars[x], v
	if v >= bounds.Min && meta.holes != noHoles {
		v = s.previousValue(meta, v)
	}
	if v < bounds.Min || v <= -Infinity {
		s.overflowed = bounds.Min == -Infinity
		return false
	}
	s.changes++
	old := bounds.Max
	if s.logging {
		bounds.Max = v
		s.logBound(x, MaxFell, old, asked, v)
	} else {
		s.saveBounds(x, meta)
		bounds.Max = v
	}
	if v == bounds.Min {
		s.noteFixed(x)
		s.wake(meta.watch[OnFix], meta.watch[OnMin])
		s.wakeValues(meta, v, old)
	} else {
		s.wakeValues(meta, v+1, old)
	}
	s.wake(meta.watch[OnBounds], meta.watch[numEvents])
	return true
}

func (s *Store) noteFixed(x Var) {
	if s.tracksFix {
		s.fixed = append(s.fixed, x)
	}
}

// Remove removes the value v from x.
func (s *Store) Remove(x Var, v int64) bool {
	bounds := s.bounds[x]
	switch {
	case v < bounds.Min || v > bounds.Max:
		return true
	case s.logging && (v == bounds.Min || v == bounds.Max):
		return s.removeBound(x, v)
	case v == bounds.Min:
		return s.raiseMin(x, v+1)
	case v == bounds.Max:
		return s.lowerMax(x, v-1)
	}
	meta := &s.vars[x]
	if meta.holes != bitHoles {
		return s.RemoveRange(x, v, v)
	}
	bit := uint64(v + meta.holesAt)
	if word := s.cells[bit/64]; word&(1<<(bit%64)) == 0 {
		if s.logging {
			s.logHole(x, v)
		}
		s.SetCell(Cell(bit/64), word|1<<(bit%64))
		s.wakeForHoles(meta, v, v)
	}
	return true
}

// RemoveRange removes the values low..high from x.
func (s *Store) RemoveRange(x Var, low, high int64) bool {
	bounds := s.bounds[x]
	switch {
	case low > high || high < bounds.Min || low > bounds.Max:
		return true
	case low <= bounds.Min && high >= bounds.Max:
		return false
	case low <= bounds.Min:
		return s.raiseMin(x, high+1)
	case high >= bounds.Max:
		return s.lowerMax(x, low-1)
	}
	meta := &s.vars[x]
	if s.nextValue(meta, low) <= high {
		if s.logging {
			s.logHoles(x, meta, low, high)
		}
		s.punch(x, meta, low, high)
		s.wakeForHoles(meta, low, high)
	}
	return true
}

func (s *Store) wakeForHoles(meta *variable, low, high int64) {
	s.changes++
	s.wake(meta.watch[OnDomain], meta.watch[OnMax])
	s.wakeValues(meta, low, high)
}
