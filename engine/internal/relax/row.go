package relax

import (
	"math"

	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/integer"
	"fdtui/model"
)

// column is a variable, or an indicator: 1 if a variable has a value, and else 0. An auxiliary one has no variable. It is
// 0 or 1 in each solution, but only the rows say which.
type column struct {
	x           model.Var
	isIndicator bool
	wasSupposed bool
	value       int64
	cost        int64
	// root holds its bounds at the root of the search, and bounds those that the LP was last given.
	root, bounds model.Range
	gains        [2]pseudoCost // down and up
	scatter      float64       // the size of its nudge; 0 until it has one
}

func (c *column) isAuxiliary() bool { return c.x == domain.NoVar }

func (c *column) boundsIn(store *domain.Store) model.Range {
	switch {
	case c.isAuxiliary():
		return c.root
	case !c.isIndicator:
		return store.Bounds(c.x)
	case !store.Contains(c.x, c.value):
		return model.Range{}
	case store.IsFixed(c.x):
		return model.Range{Min: 1, Max: 1}
	}
	return model.Range{Max: 1}
}

// atMost returns the atom for a bound that cuts into the root's.
func (c *column) atMost(bound int64) domain.Atom {
	if c.isIndicator {
		return domain.Atom{Var: c.x, Relation: domain.NotEqual, Value: c.value}
	}
	return domain.Atom{Var: c.x, Relation: domain.AtMost, Value: bound}
}

func (c *column) atLeast(bound int64) domain.Atom { return c.atMost(bound - 1).Opposite() }

func (c *column) width() int64 { return c.root.Max - c.root.Min }

// size bounds the absolute value of a range, and is at least 1.
func size(r model.Range) float64 { return max(1, -float64(r.Min), float64(r.Max)) }

// largestRow is the greatest size of a row. It leaves its multiplier some bits, and a float holds it exactly.
const largestRow = 1 << 50

const unlimited = domain.Infinity

// row is lower <= a sum of columns <= upper, which holds in every solution that the root has. One side may be unlimited.
type row struct {
	columns      []int32
	coefficients []int64
	lower, upper int64
	// size bounds the absolute value of every partial sum of its terms and its sides.
	size, norm float64
	origin     model.ConstraintID // negative for a cut, and for a row that ties indicators together
	// isDisposable marks a cut that is not worth keeping once it has left the LP.
	isDisposable bool
	idle         int // how many optimal bases in a row have not needed it
}

const noOrigin model.ConstraintID = -1

// reach returns the least and the greatest value of the sum at the root.
func (w *row) reach(columns []column) (reach model.Range) {
	for k, j := range w.columns {
		atMin, atMax := w.coefficients[k]*columns[j].root.Min, w.coefficients[k]*columns[j].root.Max
		reach.Min, reach.Max = reach.Min+min(atMin, atMax), reach.Max+max(atMin, atMax)
	}
	return reach
}

// dropSlackSides lifts each side that the root's bounds imply, and reports whether one is left.
func (w *row) dropSlackSides(columns []column) bool {
	reach := w.reach(columns)
	if w.lower == w.upper {
		return len(w.columns) > 0 || w.lower != 0
	}
	if w.lower <= reach.Min {
		w.lower = -unlimited
	}
	if w.upper >= reach.Max {
		w.upper = unlimited
	}
	return w.lower > -unlimited || w.upper < unlimited
}

func (w *row) measure(columns []column) {
	w.size, w.norm = 0, 0
	for k, j := range w.columns {
		a := math.Abs(float64(w.coefficients[k]))
		w.size, w.norm = w.size+a*size(columns[j].root), w.norm+a*a
	}
	for _, side := range [...]int64{w.lower, w.upper} {
		if side > -unlimited && side < unlimited {
			w.size += math.Abs(float64(side))
		}
	}
	w.norm = max(1, math.Sqrt(w.norm))
}

// strengthen shrinks the coefficients of booleans that are larger than they need be, as a big M mostly is, and divides
// by the common divisor. The integer solutions stay the same.
func (w *row) strengthen(columns []column) {
	if w.upper == unlimited {
		w.lower, w.upper = -unlimited, -w.lower
		for k := range w.coefficients {
			w.coefficients[k] = -w.coefficients[k]
		}
	}
	if excess := w.reach(columns).Max - w.upper; w.lower == -unlimited && excess > 0 {
		for k, j := range w.columns {
			a, root := w.coefficients[k], columns[j].root
			if shrunk := min(max(a, -excess), excess); shrunk != a && root.Max-root.Min == 1 {
				w.coefficients[k] = shrunk
				w.upper -= max((a-shrunk)*root.Min, (a-shrunk)*root.Max)
			}
		}
	}
	w.divideOut()
}

func (w *row) divideOut() {
	var divisor int64
	for _, a := range w.coefficients {
		if divisor = integer.GCD(divisor, a); divisor == 1 {
			return
		}
	}
	// Sides that would cross are left for the search to refute.
	if divisor == 0 || w.lower > -unlimited && -integer.FloorDiv(-w.lower, divisor) > integer.FloorDiv(w.upper, divisor) {
		return
	}
	for k := range w.coefficients {
		w.coefficients[k] /= divisor
	}
	if w.lower > -unlimited {
		w.lower = -integer.FloorDiv(-w.lower, divisor)
	}
	if w.upper < unlimited {
		w.upper = integer.FloorDiv(w.upper, divisor)
	}
}

func (w *row) activity(values []float64) (sum float64) {
	for k, j := range w.columns {
		sum += float64(w.coefficients[k]) * values[j]
	}
	return sum
}

// efficacy is how far a point lies beyond the row. It is negative for one inside.
func (w *row) efficacy(values []float64) float64 {
	activity := w.activity(values)
	return max(activity-float64(w.upper), float64(w.lower)-activity) / w.norm
}

// accumulator adds up terms over the columns.
type accumulator struct {
	coefficients []int64 // by column
	isListed     []bool
	listed       []int32
}

func (s *accumulator) grow(columns int) {
	missing := max(0, columns-len(s.coefficients))
	s.coefficients, s.isListed = append(s.coefficients, make([]int64, missing)...), append(s.isListed, make([]bool, missing)...)
}

func (s *accumulator) add(j int32, coefficient int64) {
	if !s.isListed[j] {
		s.isListed[j], s.listed = true, append(s.listed, j)
	}
	s.coefficients[j] += coefficient
}

func (s *accumulator) addRow(w *row, times int64) {
	for k, j := range w.columns {
		s.add(j, times*w.coefficients[k])
	}
}

func (s *accumulator) clear() {
	for _, j := range s.listed {
		s.coefficients[j], s.isListed[j] = 0, false
	}
	s.listed = s.listed[:0]
}

// take returns the sum as a row without sides, and starts anew.
func (s *accumulator) take() *row {
	w := &row{lower: -unlimited, upper: unlimited, origin: noOrigin}
	w.columns, w.coefficients = make([]int32, 0, len(s.listed)), make([]int64, 0, len(s.listed))
	for _, j := range s.listed {
		if s.coefficients[j] != 0 {
			w.columns, w.coefficients = append(w.columns, j), append(w.coefficients, s.coefficients[j])
		}
	}
	s.clear()
	return w
}
