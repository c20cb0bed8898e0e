package simplex

import (
	"math"
	"slices"
)

// pivoting is the working memory of one iteration.
type pivoting struct {
	// direction is +1 if the leaving variable is above its upper bound, and -1 if it is below its lower.
	direction        float64
	rho, tau, column []float64 // by row: a row of the inverse, the inverse times that, and the entering column
	// alpha is the leaving row of the tableau, by variable. It is zero but at touched.
	alpha       []float64
	touched     []int32
	breakpoints []breakpoint
	passed      []breakpoint
	gathered    matrix
}

// breakpoint is the length of a dual step at which a nonbasic variable's reduced cost changes its sign.
type breakpoint struct {
	ratio, size float64
	variable    int32
}

func newPivoting(variables, rows int) pivoting {
	return pivoting{
		rho: make([]float64, rows), tau: make([]float64, rows), column: make([]float64, rows),
		alpha: make([]float64, variables), touched: make([]int32, 0, variables+1),
	}
}

// Solve pivots until the basis is optimal, the objective passes the cutoff, or it has done about that much work.
func (lp *LP) Solve(cutoff float64, work int64) Status {
	for end := lp.Work() + work; ; {
		if status := lp.iterate(cutoff); status != Paused || lp.Work() >= end {
			return status
		}
	}
}

func (lp *LP) iterate(cutoff float64) Status {
	if !lp.isProbing && lp.factors.isStale(lp.columns) {
		lp.refresh()
	}
	lp.absorbShift()
	if lp.objective > cutoff {
		return CutOff
	}
	row, excess := lp.chooseLeaving()
	if row < 0 {
		return Optimal
	}
	lp.computeRow(row)
	entering, ok := lp.ratioTest(excess)
	if !ok {
		return Infeasible
	}
	clear(lp.column)
	lp.addColumn(lp.column, entering, 1)
	lp.steps += lp.factors.solve(lp.column)
	// The pivot has been computed twice, and a difference shows that the factors have decayed.
	const mostDisagreement = 1e-6
	if math.Abs(lp.column[row]-lp.alpha[entering]) > mostDisagreement*math.Abs(lp.alpha[entering]) {
		if lp.isProbing {
			return CutOff
		}
		if lp.factors.len() > lp.factors.fresh {
			lp.refresh()
			return Paused
		}
		lp.column[row] = lp.alpha[entering]
	}
	lp.pivot(row, entering)
	return Paused
}

// chooseLeaving returns the row whose variable is furthest out of bounds by dual steepest edge, and by how much.
func (lp *LP) chooseLeaving() (row int, excess float64) {
	row = -1
	best := 0.0
	for i, j := range lp.basic {
		beyond := lp.value[j] - lp.upper[j]
		if beyond <= primalTolerance {
			beyond = lp.value[j] - lp.lower[j]
			if beyond >= -primalTolerance {
				continue
			}
		}
		if beyond*beyond > best*lp.weight[j] {
			row, excess, best = i, beyond, beyond*beyond/lp.weight[j]
		}
	}
	lp.steps += int64(2*lp.rows + 40)
	lp.direction = math.Copysign(1, excess)
	return row, math.Abs(excess)
}

// computeRow sets rho and alpha.
func (lp *LP) computeRow(row int) {
	alpha := lp.alpha
	for _, j := range lp.touched {
		alpha[j] = 0
	}
	clear(lp.rho)
	lp.rho[row] = 1
	lp.steps += lp.factors.solveTransposed(lp.rho) + int64(lp.rows)
	touched, count := lp.touched[:cap(lp.touched)], 0
	for i, times := range lp.rho {
		if -noise < times && times < noise {
			lp.rho[i] = 0
			continue
		}
		index, value := lp.byRow.line(i)
		for k, j := range index {
			old := alpha[j]
			touched[count] = j
			if old == 0 {
				count++
			}
			// A sum that cancels must not look untouched.
			if alpha[j] = old + times*value[k]; alpha[j] == 0 {
				alpha[j] = noise * noise
			}
		}
		alpha[lp.columns+i], touched[count] = times, int32(lp.columns+i)
		count++
		lp.steps += int64(4 + 3*len(index)/2)
	}
	lp.touched = touched[:count]
}

// ratioTest returns the entering variable, and leaves in passed those that go to their other bound on the way. It passes
// breakpoints for as long as the objective still rises, and among near ties takes the largest pivot. It reports false if
// no step brings the leaving variable back.
func (lp *LP) ratioTest(slope float64) (entering int, ok bool) {
	heap := lp.collectBreakpoints()
	lp.passed = lp.passed[:0]
	for len(heap) > 0 {
		first := heap[0]
		slope -= first.size * (lp.upper[first.variable] - lp.lower[first.variable])
		if slope <= primalTolerance {
			break
		}
		lp.passed, heap = append(lp.passed, first), pop(heap)
	}
	if len(heap) == 0 {
		return 0, false
	}
	best, limit := heap[0], math.Inf(1)
	for ; len(heap) > 0 && heap[0].ratio <= limit; heap = pop(heap) {
		limit = min(limit, heap[0].ratio+dualTolerance/heap[0].size)
		if heap[0].size > best.size {
			best = heap[0]
		}
	}
	lp.steps += int64(16 * (len(lp.breakpoints) - len(heap)))
	// A shorter step is better than a pivot that is tiny beside one on the way.
	const tiny = 1e-4
	for k, earlier := range slices.Backward(lp.passed) {
		if best.size < tiny*earlier.size {
			best, lp.passed = earlier, lp.passed[:k]
		}
	}
	return int(best.variable), true
}

func (lp *LP) collectBreakpoints() []breakpoint {
	points := lp.breakpoints[:0]
	for _, j := range lp.touched {
		side := float64(lp.side[j])
		if size := side * lp.direction * lp.alpha[j]; size > leastPivot && lp.lower[j] < lp.upper[j] {
			points = append(points, breakpoint{side * lp.reducedCost[j] / size, size, j})
		}
	}
	for k := len(points)/2 - 1; k >= 0; k-- {
		siftDown(points, k)
	}
	lp.steps += int64(4*len(lp.touched) + 8*len(points))
	lp.breakpoints = points
	return points
}

func pop(heap []breakpoint) []breakpoint {
	last := len(heap) - 1
	heap[0] = heap[last]
	if last > 1 {
		siftDown(heap[:last], 0)
	}
	return heap[:last]
}

func siftDown(heap []breakpoint, at int) {
	moved := heap[at]
	for child := 2*at + 1; child < len(heap); child = 2*at + 1 {
		if child+1 < len(heap) && heap[child+1].ratio < heap[child].ratio {
			child++
		}
		if heap[child].ratio >= moved.ratio {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at] = moved
}

func (lp *LP) pivot(row, entering int) {
	lp.Iterations++
	leaving, pivot := int(lp.basic[row]), lp.column[row]
	for _, passed := range lp.passed {
		lp.side[passed.variable] = -lp.side[passed.variable]
		lp.moveToSide(int(passed.variable))
	}
	lp.absorbShift()

	lp.side[leaving] = -int8(lp.direction)
	primalStep := (lp.value[leaving] - lp.boundAtSide(leaving)) / pivot
	lp.objective += primalStep * lp.reducedCost[entering]
	dualStep := lp.reducedCost[entering] / lp.alpha[entering]
	for _, j := range lp.touched {
		if lp.side[j] != 0 {
			lp.reducedCost[j] -= dualStep * lp.alpha[j]
		}
	}
	lp.reducedCost[leaving], lp.reducedCost[entering] = -dualStep, 0

	lp.updateRows(row, entering, primalStep)
	lp.value[leaving] = lp.boundAtSide(leaving)
	lp.value[entering] += primalStep
	lp.side[entering], lp.basic[row] = 0, int32(entering)
}

// leastWeight keeps rounding errors from making a row look infinitely steep.
const leastWeight = 1e-4

// updateRows moves the basic variables along the entering column, and updates their weights and the factors.
func (lp *LP) updateRows(row, entering int, step float64) {
	weight, pivot := 0.0, lp.column[row]
	for i, v := range lp.rho {
		lp.tau[i], weight = v, weight+v*v
	}
	lp.steps += lp.factors.solve(lp.tau) + int64(2*lp.rows)
	before := len(lp.factors.index)
	for i, v := range lp.column {
		if -noise < v && v < noise || i == row {
			continue
		}
		j, ratio := lp.basic[i], v/pivot
		lp.value[j] -= step * v
		lp.weight[j] = max(lp.weight[j]+ratio*(ratio*weight-2*lp.tau[i]), leastWeight)
		lp.factors.push(int32(i), v)
	}
	lp.steps += int64(6 * (len(lp.factors.index) - before))
	lp.factors.end(int32(row), pivot)
	lp.weight[entering] = max(weight/(pivot*pivot), leastWeight)
}
