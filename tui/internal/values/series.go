package values

import (
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
)

// The bounds on what a series remembers. The earliest solutions go first, and of the points every other one.
const (
	mostKeptValues    = 1 << 22
	mostKeptSolutions = 1000
	mostPoints        = 4096
)

// Solution is the value of every variable.
type Solution struct {
	Point
	Values []int64
	serial int // among all solutions
}

// Point is when a search found a solution, and how good that was.
type Point struct {
	Number    int // from 1
	Time      time.Duration
	Objective int64
}

// History is what one search has found. Its slices are never changed.
type History struct {
	// Found is the latest word from the search.
	Found  explore.Found
	Kept   []*Solution // the latest ones, in order
	Points []Point
	// Earlier is the last solution before the model was changed, or nil.
	Earlier *Earlier
	// successor is the solution that has taken its place: the first, or with an objective the best.
	successor *Solution
}

// Latest returns the last solution, which with an objective is the best, or nil.
func (h History) Latest() *Solution {
	if len(h.Kept) == 0 {
		return nil
	}
	return h.Kept[len(h.Kept)-1]
}

// Numbered returns a solution, or nil if it has not been kept.
func (h History) Numbered(number int) *Solution {
	if len(h.Kept) == 0 || number < h.Kept[0].Number || number > h.Latest().Number {
		return nil
	}
	return h.Kept[number-h.Kept[0].Number]
}

// ComparedWith returns the solution before the last edit, if s is the one that has taken its place.
func (h History) ComparedWith(s *Solution) *Earlier {
	if s == h.successor {
		return h.Earlier
	}
	return nil
}

// Reading reads a solution. What counts as changed is what differs from the one before the last edit, or else from the
// one that its search found before.
func (h History) Reading(s *Solution) Reading {
	var before func(model.Var) (int64, bool)
	if earlier := h.ComparedWith(s); earlier != nil {
		before = earlier.Value
	} else if previous := h.Numbered(s.Number - 1); previous != nil {
		before = func(v model.Var) (int64, bool) { return previous.Values[v], true }
	} else {
		return s.Alone()
	}
	reading := s.Alone()
	reading.Key.IsCompared = true
	reading.Before = func(v model.Var) (model.Set, bool) {
		if was, known := before(v); known && was != s.Values[v] {
			return model.Interval(was, was), true
		}
		return nil, false
	}
	return reading
}

// Alone reads a solution without comparing it with another.
func (s *Solution) Alone() Reading {
	reading := Fixed(func(v model.Var) int64 { return s.Values[v] })
	reading.Key.Solution = s.serial
	return reading
}

// Series collects the solutions of the latest search that has found any. A search adds to it while the screen
// reads it.
type Series struct {
	mutex   sync.Mutex
	history History
}

// serials numbers the solutions of all series, since what is derived from one may outlast its series.
var serials atomic.Int64

// History returns what has been found so far.
func (s *Series) History() History {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.history
}

// CompareWith sets the solution before the last edit.
func (s *Series) CompareWith(earlier *Earlier) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.history.Earlier = earlier
}

// Add keeps the solution that a solver is at. The first of a search replaces those of the search before.
func (s *Series) Add(m *model.Model, found explore.Found, solver *engine.Solver) {
	solution := SolutionOf(m, solver)
	solution.Number, solution.Time = 1, found.Time
	s.mutex.Lock()
	defer s.mutex.Unlock()
	h := &s.history
	if found.Search != h.Found.Search {
		*h = History{Earlier: h.Earlier}
	}
	if latest := h.Latest(); latest != nil {
		solution.Number = latest.Number + 1
	}
	solution.serial = int(serials.Add(1))
	if solution.Number == 1 || m.Plan().Goal != model.Satisfy {
		h.successor = solution
	}
	room := max(2, min(mostKeptSolutions, mostKeptValues/max(1, m.NumVars())))
	h.Found = found
	h.Kept = slices.Concat(h.Kept[max(0, len(h.Kept)-room+1):], []*Solution{solution})
	h.Points = append(thinned(h.Points), solution.Point)
}

func thinned(points []Point) (kept []Point) {
	if len(points) < mostPoints {
		return points
	}
	for i := 0; i < len(points); i += 2 {
		kept = append(kept, points[i])
	}
	return kept
}

// Conclude takes how a search has ended or paused, if it is the one whose solutions these are.
func (s *Series) Conclude(found explore.Found) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if found.Search == s.history.Found.Search {
		s.history.Found = found
	}
}

// SolutionOf copies the solution that a solver is at.
func SolutionOf(m *model.Model, solver *engine.Solver) *Solution {
	solution := &Solution{Values: make([]int64, m.NumVars())}
	for v := range solution.Values {
		solution.Values[v] = solver.Value(model.Var(v))
	}
	if plan := m.Plan(); plan.Goal != model.Satisfy {
		solution.Objective = solution.Values[plan.Objective]
	}
	return solution
}
