package relax

import (
	"cmp"
	"slices"
)

// literal is twice a column of 0 or 1 if it says that the column is 1, and one more if it says that it is 0.
type literal int32

// conflictGraph lists, for each literal, those that cannot be true with it, in rising order.
type conflictGraph struct{ neighbours [][]literal }

// The graph is quadratic in a row's length, so long rows are left out.
const (
	longestConflictRow = 64
	mostConflicts      = 2_000_000
)

func (r *Relaxation) buildConflicts() *conflictGraph {
	g, edges := &conflictGraph{make([][]literal, 2*len(r.columns))}, 0
	for _, w := range slices.Concat(r.rows, r.pool) {
		if w.upper == unlimited || w.isDisposable || len(w.columns) > longestConflictRow || edges > mostConflicts {
			continue
		}
		slack := w.upper - w.reach(r.columns).Min
		for k, j := range w.columns {
			for n, other := range w.columns[:k] {
				a, b := w.coefficients[k], w.coefficients[n]
				if max(a, -a)+max(b, -b) > slack && r.isBoolean(j) && r.isBoolean(other) {
					p, q := literal(2*j)+literal(truth(a < 0)), literal(2*other)+literal(truth(b < 0))
					g.neighbours[p], g.neighbours[q] = append(g.neighbours[p], q), append(g.neighbours[q], p)
					edges++
				}
			}
		}
		r.steps += int64(len(w.columns) * len(w.columns))
	}
	for l, neighbours := range g.neighbours {
		slices.Sort(neighbours)
		g.neighbours[l] = slices.Compact(neighbours)
	}
	r.steps += int64(40 * edges)
	return g
}

func (r *Relaxation) isBoolean(j int32) bool {
	return r.columns[j].root.Min == 0 && r.columns[j].root.Max == 1
}

func (r *Relaxation) valueOf(l literal) float64 {
	if l&1 == 1 {
		return 1 - r.values[l/2]
	}
	return r.values[l/2]
}

// separateCliques offers that at most one of some literals is true, where each two of them conflict. It grows a clique
// from each fractional literal, the truest first.
func (r *Relaxation) separateCliques() {
	if r.conflicts == nil {
		r.conflicts = r.buildConflicts()
	}
	neighbours := r.conflicts.neighbours
	for first := range literal(len(neighbours)) {
		if fraction(r.valueOf(first)) == 0 || len(neighbours[first]) < 2 || r.isRoundSpent() {
			continue
		}
		clique, weight, others := []literal{first}, r.valueOf(first), slices.Clone(neighbours[first])
		slices.SortStableFunc(others, func(a, b literal) int { return cmp.Compare(r.valueOf(b), r.valueOf(a)) })
		r.steps += int64(24 * len(others))
		for len(others) > 0 && (weight > 1+leastEfficacy || r.valueOf(others[0]) > integral) {
			next := others[0]
			clique, weight = append(clique, next), weight+r.valueOf(next)
			r.steps += int64(8 * len(others))
			others = slices.DeleteFunc(others, func(l literal) bool {
				_, conflicts := slices.BinarySearch(neighbours[next], l)
				return !conflicts
			})
		}
		if weight > 1+leastEfficacy {
			r.offerClique(clique)
		}
	}
}

func (r *Relaxation) offerClique(clique []literal) {
	most := int64(1)
	for _, l := range clique {
		r.sum.add(int32(l/2), 1-2*int64(l&1))
		most -= int64(l & 1)
	}
	cut := r.sum.take()
	cut.upper = most
	r.offer(cut)
}
