package relax

import (
	"maps"
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// Supposer propagates an atom at the root, calls read unless that fails, and takes it all back. It reports whether it failed.
type Supposer func(a domain.Atom, read func()) (hasFailed bool)

// separateImpliedBounds tries both values of each fractional boolean, and ties to it the bounds that propagation then
// gives. That sees through implications and conditionals, whose parts the rows relax only one by one.
func (r *Relaxation) separateImpliedBounds() {
	if r.Suppose == nil {
		return
	}
	columnOf := map[model.Var]int32{}
	for j, c := range r.columns {
		if !c.isIndicator && !c.isAuxiliary() && c.width() > 0 {
			columnOf[c.x] = int32(j)
		}
	}
	r.steps += int64(len(r.columns) + 16*len(columnOf))
	for j := range int32(len(r.columns)) {
		c := &r.columns[j]
		// Supposing may take a quarter of the time, and a little more at first.
		if c.wasSupposed || c.isAuxiliary() || !r.isBoolean(j) || fraction(r.values[j]) == 0 ||
			r.supposingWork > r.store.Work/4+headStart || r.isRoundSpent() {
			continue
		}
		c.wasSupposed = true
		before, implied := r.store.Work, map[int32]*[2]model.Range{}
		for side, a := range [...]domain.Atom{c.atMost(0), c.atLeast(1)} {
			read := func() { r.readImplied(columnOf, implied, side) }
			if r.Suppose(a, read) {
				r.refuted = append(r.refuted, a)
			}
		}
		for _, other := range slices.Sorted(maps.Keys(implied)) {
			if other != j {
				r.tie(other, j, 1, implied[other][0].Max, implied[other][1].Max)
				r.tie(other, j, -1, -implied[other][0].Min, -implied[other][1].Min)
			}
		}
		r.store.Work += int64(4 * len(implied))
		r.supposingWork += r.store.Work - before
	}
}

func (r *Relaxation) readImplied(columnOf map[model.Var]int32, implied map[int32]*[2]model.Range, side int) {
	for i := range r.store.Logged {
		j, isColumn := columnOf[r.store.Logged[i].Var]
		if !isColumn {
			continue
		}
		if implied[j] == nil {
			implied[j] = &[2]model.Range{r.columns[j].root, r.columns[j].root}
		}
		implied[j][side] = r.store.Bounds(r.columns[j].x)
	}
	r.store.Work += int64(len(r.store.Logged))
}

// tie offers that a multiple of a column is at most one number if a boolean is false, and another if it is true. A tie that
// halves a quantity waits in the pool even if the optimum keeps it.
func (r *Relaxation) tie(j, boolean int32, sign, ifFalse, ifTrue int64) {
	if ifFalse == ifTrue {
		return
	}
	w := &row{
		columns: []int32{j, boolean}, coefficients: []int64{sign, ifFalse - ifTrue},
		lower: -unlimited, upper: ifFalse, origin: noOrigin,
	}
	w.measure(r.columns)
	width := r.columns[j].width()
	if w.efficacy(r.values) > leastEfficacy || width > 1 && 2*max(ifFalse-ifTrue, ifTrue-ifFalse) > width {
		r.pool = append(r.pool, w)
	}
}

// imposeRefuted rules out what has failed when it was supposed.
func (r *Relaxation) imposeRefuted() Outcome {
	if len(r.refuted) == 0 {
		return Fixpoint
	}
	for _, a := range r.refuted {
		r.impose(a.Opposite(), inference{})
	}
	r.refuted = r.refuted[:0]
	return Narrowed
}
