package relax

import (
	"cmp"
	"slices"

	"fdtui/engine/internal/simplex"
)

// problem returns the LP of the present rows and bounds.
func (r *Relaxation) problem() simplex.Problem {
	n := len(r.columns)
	p := simplex.Problem{Cost: make([]float64, n), Lower: make([]float64, n), Upper: make([]float64, n)}
	r.perturbation = 0
	for j := range r.columns {
		c := &r.columns[j]
		nudge := c.nudge(n)
		p.Cost[j], p.Lower[j], p.Upper[j] = float64(c.cost)+nudge, float64(c.bounds.Min), float64(c.bounds.Max)
		r.perturbation += max(nudge*float64(c.root.Min), nudge*float64(c.root.Max))
	}
	entries := 0
	for _, w := range r.rows {
		entries += len(w.columns)
	}
	values := make([]float64, 0, entries)
	p.Rows = make([]simplex.Row, len(r.rows))
	for i, w := range r.rows {
		for _, a := range w.coefficients {
			values = append(values, float64(a))
		}
		// The simplex wants two sides. One beyond reach never binds.
		reach := w.reach(r.columns)
		p.Rows[i] = simplex.Row{
			Columns: w.columns, Values: values[len(values)-len(w.columns):],
			Lower: float64(max(w.lower, min(reach.Min, w.upper)-1)), Upper: float64(min(w.upper, max(reach.Max, w.lower)+1)),
		}
	}
	r.steps += int64(4 * (n + entries))
	return p
}

// nudge is a small change of a column's cost. It breaks the ties on which the dual simplex would stall, and all nudges
// together move the bound by far less than 1.
func (c *column) nudge(columns int) float64 {
	const together, least, most = 0.05, 1e-6, 1e-4
	hash := (uint64(c.x)<<20 + uint64(c.value)) * 0x9e3779b97f4a7c15
	hash = (hash ^ hash>>29) * 0xbf58476d1ce4e5b9
	if c.scatter == 0 {
		c.scatter = min(max(together/float64(columns), least), most) * (1 + float64(hash>>11)/(1<<53)) / 2 / float64(max(c.width(), 1))
	}
	if c.cost < 0 {
		return -c.scatter
	}
	return c.scatter
}

// A row leaves the LP when so many optimal bases in a row have not needed it.
const (
	idleAtRoot = 3
	idleInTree = 12
)

// reload makes a new LP at the same basis, with some more rows and without the idle ones. At the root it also drops the
// columns that are fixed.
func (r *Relaxation) reload(added []*row) {
	r.charge()
	states := make([]simplex.State, len(r.columns), len(r.columns)+len(r.rows)+len(added))
	for j := range states {
		states[j] = r.lp.State(j)
	}
	mostIdle := idleInTree
	if r.store.Level == 0 {
		mostIdle = idleAtRoot
	}
	var kept []*row
	for i, w := range r.rows {
		switch state := r.lp.State(len(r.columns) + i); {
		case !state.IsBasic || w.idle < mostIdle || w.lower == w.upper:
			kept, states = append(kept, w), append(states, state)
		case !w.isDisposable:
			r.pool = append(r.pool, w)
		}
	}
	for _, w := range added {
		w.idle = 0
		kept, states = append(kept, w), append(states, simplex.State{IsBasic: true})
	}
	r.rows = kept
	if r.store.Level == 0 && r.hasManyFixed() {
		states = r.dropFixed(states)
	}
	r.lp, r.lpWork = simplex.New(r.problem(), states), 0
	r.optimaAtReload = r.optima
	r.startSolving()
}

func (r *Relaxation) isDroppable(j int) bool {
	c := &r.columns[j]
	return c.width() == 0 && !r.lp.State(j).IsBasic
}

func (r *Relaxation) hasManyFixed() bool {
	const worthDropping = 10 // one in so many
	fixed := 0
	for j := range r.columns {
		fixed += int(truth(r.isDroppable(j)))
	}
	return fixed > 0 && worthDropping*fixed >= len(r.columns)
}

// dropFixed folds the fixed columns into the sides of the rows, and returns the states of what is left.
func (r *Relaxation) dropFixed(states []simplex.State) []simplex.State {
	old, place := r.columns, make([]int32, len(r.columns))
	var columns []column
	var kept []simplex.State
	for j, c := range old {
		place[j] = int32(len(columns))
		if r.isDroppable(j) {
			place[j] = -1
			r.objective.constant += c.cost * c.root.Min
		} else {
			r.values[len(columns)] = r.values[j]
			columns, kept = append(columns, c), append(kept, states[j])
		}
	}
	r.columns, r.values = columns, r.values[:len(columns)]
	isNeeded := func(w *row) bool {
		w.renumber(old, place)
		w.measure(columns)
		r.steps += int64(4 * len(w.columns))
		probe := *w
		return probe.dropSlackSides(columns)
	}
	var rows []*row
	for i, w := range r.rows {
		if state := states[len(old)+i]; isNeeded(w) || !state.IsBasic {
			rows, kept = append(rows, w), append(kept, state)
		}
	}
	r.rows, r.pool = rows, slices.DeleteFunc(r.pool, func(w *row) bool { return !isNeeded(w) })
	for i := range r.circuits {
		r.circuits[i].renumber(old, place)
	}
	r.measureCosts()
	r.limit, r.conflicts, r.branched = r.costLimit(), nil, branch{}
	return kept
}

func (w *row) renumber(old []column, place []int32) {
	var fixed int64
	kept := 0
	for k, j := range w.columns {
		if place[j] < 0 {
			fixed += w.coefficients[k] * old[j].root.Min
		} else {
			w.columns[kept], w.coefficients[kept] = place[j], w.coefficients[k]
			kept++
		}
	}
	w.columns, w.coefficients = w.columns[:kept], w.coefficients[:kept]
	if w.lower > -unlimited {
		w.lower -= fixed
	}
	if w.upper < unlimited {
		w.upper -= fixed
	}
}

func (c *circuit) renumber(old []column, place []int32) {
	kept := c.arcs[:0]
	for _, a := range c.arcs {
		switch {
		case a.column == takenArc:
		case place[a.column] >= 0:
			a.column = place[a.column]
		case old[a.column].root.Min == 1:
			a.column = takenArc
		default:
			continue
		}
		kept = append(kept, a)
	}
	c.arcs = kept
}

// addBrokenRows moves the rows of the pool that the optimum breaks into the LP, the worst first, and reports whether there were any.
func (r *Relaxation) addBrokenRows() bool {
	const leastEfficacy, leastAdded = 1e-5, 200
	var broken []candidate
	r.pool = slices.DeleteFunc(r.pool, func(w *row) bool {
		r.steps += int64(4 + len(w.columns))
		efficacy := w.efficacy(r.values)
		if efficacy*w.norm > leastEfficacy*max(1, w.norm/100) {
			broken = append(broken, candidate{w, efficacy})
			return true
		}
		return false
	})
	if len(broken) == 0 {
		return false
	}
	slices.SortStableFunc(broken, byEfficacy)
	var added []*row
	for _, c := range broken {
		if len(added) < max(leastAdded, len(r.rows)) {
			added = append(added, c.row)
		} else {
			r.pool = append(r.pool, c.row)
		}
	}
	pivotsLeft := r.pivotsLeft
	r.reload(added)
	// Rows that come and go must not keep a node going for ever.
	r.pivotsLeft = pivotsLeft + int64(len(added))
	return true
}

// candidate is a row that the optimum breaks.
type candidate struct {
	*row
	efficacy float64
}

func byEfficacy(a, b candidate) int { return cmp.Compare(b.efficacy, a.efficacy) }
