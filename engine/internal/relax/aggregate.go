package relax

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// separateByRounding looks for sums of rows that rounding cuts: rows of the tableau, which give Gomory's cuts, and
// short paths of tight rows, after Marchand and Wolsey.
func (r *Relaxation) separateByRounding() {
	r.multipliers = slices.Grow(r.multipliers[:0], len(r.rows))[:len(r.rows)]
	r.rounding.activities = r.rounding.activities[:0]
	for _, w := range r.rows {
		r.rounding.activities = append(r.rounding.activities, w.activity(r.values))
		r.steps += int64(len(w.columns))
	}
	r.separatePaths()
	r.roundEndsAt += longestRound / 2
	r.separateTableauRows()
}

func (r *Relaxation) separateTableauRows() {
	const mostTried, leastFraction = 60, 0.02
	var fractional []int
	for j, value := range r.values {
		if fraction(value) > leastFraction && r.lp.State(j).IsBasic {
			fractional = append(fractional, j)
		}
	}
	// A row with a small weight is a short one, whose cut is deep.
	promise := func(j int) float64 { return fraction(r.values[j]) / math.Sqrt(r.lp.State(j).Weight) }
	slices.SortStableFunc(fractional, func(a, b int) int { return cmp.Compare(promise(b), promise(a)) })
	for _, j := range fractional[:min(len(fractional), mostTried)] {
		if r.isRoundSpent() {
			return
		}
		r.lp.TableauRow(j, r.multipliers)
		if r.Distort != nil {
			r.Distort(r.multipliers)
		}
		var shares []share
		for i, times := range r.multipliers {
			if math.Abs(times)*r.rows[i].norm > 1e-10 {
				shares = append(shares, share{i, times})
			}
		}
		r.round(shares, true)
	}
}

// share is a multiple of a row of the LP.
type share struct {
	row   int
	times float64
}

// path is a sum of tight rows that is being extended.
type path struct {
	shares       []share
	coefficients map[int32]float64
	// tightRows lists, for each wide column that lies between its bounds, the tight rows that have it, the shortest first.
	tightRows map[int32][]share
}

func (r *Relaxation) separatePaths() {
	const longestPath, mostStarts = 6, 500
	p := path{tightRows: map[int32][]share{}}
	var starts []int
	for i, w := range r.rows {
		if !w.isDisposable && r.isTight(i) && slices.ContainsFunc(w.columns, func(j int32) bool { return r.depth(j) > 0 }) {
			starts = append(starts, i)
		}
	}
	slices.SortStableFunc(starts, func(a, b int) int { return cmp.Compare(len(r.rows[a].columns), len(r.rows[b].columns)) })
	for _, i := range starts {
		for k, j := range r.rows[i].columns {
			if r.isInterior(j) {
				p.tightRows[j] = append(p.tightRows[j], share{i, float64(r.rows[i].coefficients[k])})
			}
		}
	}
	for _, start := range starts[max(0, len(starts)-mostStarts):] {
		if r.isRoundSpent() {
			return
		}
		p.shares, p.coefficients = nil, map[int32]float64{}
		r.extend(&p, share{start, 1})
		for range longestPath {
			r.substituteVariableBounds(&p)
			if r.round(p.shares, false) || !r.eliminateDeepest(&p) {
				break
			}
		}
	}
}

func (r *Relaxation) isTight(i int) bool {
	w, activity := r.rows[i], r.rounding.activities[i]
	return min(float64(w.upper)-activity, activity-float64(w.lower)) < 1e-6*w.norm
}

// depth is how far the optimum has a column from its nearer bound.
func (r *Relaxation) depth(j int32) float64 {
	root := r.columns[j].root
	if depth := min(r.values[j]-float64(root.Min), float64(root.Max)-r.values[j]); depth > integral {
		return depth
	}
	return 0
}

// isInterior reports whether a column is a quantity that would spoil a rounding, and so is better eliminated.
func (r *Relaxation) isInterior(j int32) bool { return r.columns[j].width() > 1 && r.depth(j) > 0 }

func (r *Relaxation) extend(p *path, s share) {
	p.shares = append(p.shares, s)
	w := r.rows[s.row]
	for k, j := range w.columns {
		if !r.isInterior(j) {
			continue
		}
		p.coefficients[j] += s.times * float64(w.coefficients[k])
		if math.Abs(p.coefficients[j]) < 1e-9 {
			delete(p.coefficients, j)
		}
	}
	r.steps += int64(4 * len(w.columns))
}

func (p *path) unusedRow(j int32) (share, bool) {
	for _, s := range p.tightRows[j] {
		if !slices.ContainsFunc(p.shares, func(used share) bool { return used.row == s.row }) {
			return share{s.row, -p.coefficients[j] / s.times}, true
		}
	}
	return share{}, false
}

// substituteVariableBounds eliminates each quantity that a boolean bounds, as in make <= 300·open.
func (r *Relaxation) substituteVariableBounds(p *path) {
	for _, j := range slices.Sorted(maps.Keys(p.coefficients)) {
		s, ok := p.unusedRow(j)
		if w := r.rows[s.row]; ok && len(w.columns) == 2 && slices.ContainsFunc(w.columns, r.isBoolean) {
			r.extend(p, s)
		}
	}
}

func (r *Relaxation) eliminateDeepest(p *path) bool {
	var best share
	deepest := 0.0
	for _, j := range slices.Sorted(maps.Keys(p.coefficients)) {
		if s, ok := p.unusedRow(j); ok && r.depth(j) > deepest {
			best, deepest = s, r.depth(j)
		}
	}
	if deepest > 0 {
		r.extend(p, best)
	}
	return deepest > 0
}
