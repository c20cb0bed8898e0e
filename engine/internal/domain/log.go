package domain

import (
	"slices"

	"fdtui/model"
)

// Log is the implication graph: every narrowing since the root, in order, with its cause. A store keeps one only
// after StartLog. The trail cannot serve, as it saves a variable's bounds just once a level.
type Log struct {
	Logged []Change
	// Read is how many changes the clauses have taken in.
	Read int
	// Cause, Note and Level are stamped on each change as it is logged.
	Cause Cause
	Note  int32
	Level int32

	logging   bool
	hasGaps   bool
	histories []history
	holeIndex []ChangeID // for each value of some narrow variables, the change that may have removed it
}

// ChangeID is a place in Log.Logged.
type ChangeID int32

// AtRoot stands for the change behind whatever held before the first one.
const AtRoot ChangeID = -1

// Cause is what made a change: a propagator's number, or one of the negative causes.
type Cause int32

// The causes that are no propagator.
const (
	ByDecision   Cause = -1 - iota
	ByClause           // the note says which
	ByMirror           // a boolean and the atom that it stands for; the note is the change of the other
	ByHoles            // a bound moved on past values that were gone
	ByValue            // a bound followed the fixing of its variable
	ByBounds           // a variable is fixed as its bounds have met
	ByRelaxation       // the note says which of its inferences
)

// ChangeKind says how to read a change.
type ChangeKind uint8

// The kinds of change.
const (
	MinRose  ChangeKind = iota // from Old to Value
	MaxFell                    // from Old to Value
	Assigned                   // the variable is Value; a boolean only has its bound move
	Removed                    // the values Value..Old; where they are several, no atom says so
)

// Change is one narrowing. It holds no pointer.
type Change struct {
	Value, Old int64
	Var        Var
	Previous   ChangeID // the one before of this variable and kind
	Cause      Cause
	Note       int32 // the cause's own hint for explaining it
	Level      int32
	Kind       ChangeKind
	IsBoolean  bool
}

// Fact returns the strongest atom that the change made true.
func (c *Change) Fact() Atom {
	return Atom{c.Var, [...]Relation{AtLeast, AtMost, Equal, NotEqual}[c.Kind&3], c.Value}
}

// IsGap reports whether the change removed a whole stretch of values.
func (c *Change) IsGap() bool { return c.Kind == Removed && c.Old != c.Value }

type history struct {
	root         model.Range
	latest       [4]ChangeID // by kind
	bookmarks    [2]ChangeID // for MinRose and MaxFell; they may be stale
	holeBase     int64       // the place in Log.holeIndex that the value 0 would have
	hasHoleIndex bool
	isBoolean    bool
}

const (
	widestHoleIndex = 1 << 12
	holeIndexBudget = 1 << 25
	// A wider variable gets an index once it has many holes, since a reason that names them all would be quadratic.
	mostUnindexed, widestLateIndex = 512, 1 << 18
	// mostSingleHoles is how many values of a stretch are logged one by one, so that nogoods can name them.
	mostSingleHoles = 256
)

// StartLog makes the present domains the root, and logs all changes from now on.
func (s *Store) StartLog() {
	s.logging, s.histories = true, make([]history, len(s.vars))
	for x, bounds := range s.bounds {
		s.histories[x] = history{
			root: bounds, latest: [...]ChangeID{AtRoot, AtRoot, AtRoot, AtRoot},
			isBoolean: bounds.Min >= 0 && bounds.Max <= 1,
		}
	}
	s.Commit()
}

// Commit makes the present domains the root. All changes must have been read, and no earlier mark is good
// any more.
func (s *Store) Commit() {
	for i := range s.Logged {
		c := &s.Logged[i]
		h := &s.histories[c.Var]
		h.root, h.latest[c.Kind] = s.bounds[c.Var], AtRoot
	}
	s.Logged, s.Read = s.Logged[:0], 0
	s.oldCells, s.oldGaps, s.absorbed = s.oldCells[:0], s.oldGaps[:0], s.absorbed[:0]
}

// Hint notes something that will help to explain the running propagator's next changes, or its failure.
func (l *Log) Hint(note int) { l.Note = int32(note) }

// HasUnread reports whether there are changes that the clauses have not taken in.
func (l *Log) HasUnread() bool { return l.Read < len(l.Logged) }

// HasGaps reports whether any change has ever been a gap.
func (l *Log) HasGaps() bool { return l.hasGaps }

// IsBoolean reports whether x had no values but 0 and 1 when the log began.
func (l *Log) IsBoolean(x Var) bool { return l.histories[x].isBoolean }

// Root returns the bounds of x at the root.
func (l *Log) Root(x Var) model.Range { return l.histories[x].root }

func (l *Log) add(x Var, kind ChangeKind, value, old int64, cause Cause) {
	h := &l.histories[x]
	l.Logged = append(l.Logged, Change{value, old, x, h.latest[kind&3], cause, l.Note, l.Level, kind, h.isBoolean})
	h.latest[kind&3] = ChangeID(len(l.Logged) - 1)
}

// logBound records that a bound went from old to asked, and from there past holes to reached.
func (s *Store) logBound(x Var, kind ChangeKind, old, asked, reached int64) {
	if asked != old {
		s.add(x, kind, asked, old, s.Cause)
	}
	if reached != asked {
		s.add(x, kind, reached, asked, ByHoles)
	}
	if s.IsFixed(x) && !s.histories[x].isBoolean {
		s.add(x, Assigned, reached, reached, ByBounds)
	}
}

func (s *Store) logAssignment(x Var, old model.Range, v int64) {
	s.add(x, Assigned, v, v, s.Cause)
	if old.Min != v {
		s.add(x, MinRose, v, old.Min, ByValue)
	}
	if old.Max != v {
		s.add(x, MaxFell, v, old.Max, ByValue)
	}
}

func (s *Store) logHole(x Var, v int64) {
	h := &s.histories[x]
	if !h.hasHoleIndex && h.latest[Removed] == AtRoot {
		s.indexHoles(x, widestHoleIndex)
	}
	if h.hasHoleIndex {
		s.holeIndex[h.holeBase+v] = ChangeID(len(s.Logged))
	}
	s.add(x, Removed, v, v, s.Cause)
}

// indexHoles gives a variable an index of its holes, unless it is too wide for one. None of them may be a gap.
func (s *Store) indexHoles(x Var, widest uint64) {
	h, declared := &s.histories[x], s.model.Bounds(x)
	if uint64(declared.Max-declared.Min) >= widest || len(s.holeIndex) >= holeIndexBudget {
		return
	}
	h.hasHoleIndex, h.holeBase = true, int64(len(s.holeIndex))-declared.Min
	s.holeIndex = append(s.holeIndex, make([]ChangeID, declared.Max-declared.Min+1)...)
	for id := h.latest[Removed]; id != AtRoot; id = s.Logged[id].Previous {
		s.holeIndex[h.holeBase+s.Logged[id].Value] = id
	}
}

// logHoles records the loss of the values in low..high, which lies strictly between the bounds.
func (s *Store) logHoles(x Var, meta *variable, low, high int64) {
	declared := s.model.Bounds(x)
	if uint64(declared.Max-declared.Min) >= widestHoleIndex && !s.histories[x].hasHoleIndex {
		count := 0
		for v := s.nextValue(meta, low); v <= high && count <= mostSingleHoles; v = s.nextValue(meta, v+1) {
			count++
		}
		if count > mostSingleHoles {
			s.hasGaps = true
			s.add(x, Removed, low, high, s.Cause)
			return
		}
	}
	for v := s.nextValue(meta, low); v <= high; v = s.nextValue(meta, v+1) {
		s.logHole(x, v)
	}
}

// removeBound is Remove for a value at a bound. The loss of the value and the move of the bound are two changes,
// since the second follows from the earlier bound too.
func (s *Store) removeBound(x Var, v int64) bool {
	bounds := s.bounds[x]
	if bounds.Min == bounds.Max {
		return false
	}
	cause := s.Cause
	if !s.histories[x].isBoolean {
		s.logHole(x, v)
		s.Cause = ByHoles
	}
	var consistent bool
	if v == bounds.Min {
		consistent = s.raiseMin(x, s.Next(x, v+1))
	} else {
		consistent = s.lowerMax(x, s.Previous(x, v-1))
	}
	s.Cause = cause
	return consistent
}

// removal returns the logged change that removed v from x by name, or AtRoot.
func (s *Store) removal(x Var, v int64) ChangeID {
	h := &s.histories[x]
	id := h.latest[Removed]
	if id == AtRoot {
		return AtRoot
	}
	if h.hasHoleIndex {
		// Entries are never undone, so each has to be checked against the log.
		at := s.holeIndex[h.holeBase+v]
		if at <= id && s.Logged[at].Var == x && s.Logged[at].Kind == Removed && s.Logged[at].Value == v {
			return at
		}
		return AtRoot
	}
	earliest, holes, hasGap := AtRoot, 0, false
	for ; id != AtRoot; id = s.Logged[id].Previous {
		c := &s.Logged[id]
		if holes, hasGap = holes+1, hasGap || c.IsGap(); c.Value <= v && v <= c.Old {
			earliest = id
		}
	}
	if holes > mostUnindexed && !hasGap {
		s.indexHoles(x, widestLateIndex)
	}
	return earliest
}

// Find returns the change that first made an atom true. The atom must hold.
func (s *Store) Find(a Atom) ChangeID {
	h := &s.histories[a.Var]
	switch {
	case a.Relation == AtLeast:
		return s.findMin(a.Var, a.Value)
	case a.Relation == AtMost:
		return s.findMax(a.Var, a.Value)
	case a.Relation == Equal && h.isBoolean:
		return max(h.latest[MinRose], h.latest[MaxFell])
	case a.Relation == Equal:
		return h.latest[Assigned]
	case a.Value < h.root.Min || a.Value > h.root.Max:
		return AtRoot
	}
	if id := s.removal(a.Var, a.Value); id != AtRoot || s.isHole(&s.vars[a.Var], a.Value) {
		return id
	}
	if a.Value < s.bounds[a.Var].Min {
		return s.findMin(a.Var, a.Value+1)
	}
	return s.findMax(a.Var, a.Value-1)
}

// bookmark returns the change at which the last walk back along a bound ended, or else the latest. Analysis goes
// back through the log, so on a bound that has crept, starting from the latest each time would be quadratic.
func (l *Log) bookmark(x Var, kind ChangeKind) ChangeID {
	h := &l.histories[x]
	if id := h.bookmarks[kind&1]; id < h.latest[kind&1] && l.Logged[id].Var == x && l.Logged[id].Kind == kind {
		return id
	}
	return h.latest[kind&1]
}

// boundBefore returns what a bound was before a change, if it has moved since.
func (l *Log) boundBefore(x Var, kind ChangeKind, before ChangeID) int64 {
	h := &l.histories[x]
	id := h.latest[kind&1]
	if l.Logged[id].Previous >= before {
		if marked := l.bookmark(x, kind); marked >= before {
			id = marked
		}
		for l.Logged[id].Previous >= before {
			id = l.Logged[id].Previous
		}
		h.bookmarks[kind&1] = id
	}
	return l.Logged[id].Old
}

func (l *Log) findMin(x Var, v int64) ChangeID {
	h := &l.histories[x]
	if v <= h.root.Min {
		return AtRoot
	}
	id := h.latest[MinRose]
	if l.Logged[id].Old >= v {
		if marked := l.bookmark(x, MinRose); l.Logged[marked].Value >= v {
			id = marked
		}
		for l.Logged[id].Old >= v {
			id = l.Logged[id].Previous
		}
	}
	return id
}

func (l *Log) findMax(x Var, v int64) ChangeID {
	h := &l.histories[x]
	if v >= h.root.Max {
		return AtRoot
	}
	id := h.latest[MaxFell]
	if l.Logged[id].Old <= v {
		if marked := l.bookmark(x, MaxFell); l.Logged[marked].Value <= v {
			id = marked
		}
		for l.Logged[id].Old <= v {
			id = l.Logged[id].Previous
		}
	}
	return id
}

func (s *Store) undoLog(length int32) {
	undone := s.Logged[length:]
	s.Work += int64(len(undone) / 2)
	for i := range slices.Backward(undone) {
		c := &undone[i]
		s.histories[c.Var].latest[c.Kind&3] = c.Previous
		switch c.Kind {
		case MinRose:
			s.bounds[c.Var].Min = c.Old
		case MaxFell:
			s.bounds[c.Var].Max = c.Old
		}
	}
	s.Logged, s.Read = s.Logged[:length], min(s.Read, int(length))
}
