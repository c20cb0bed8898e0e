// Package simplex solves linear programs in floating point, by the bounded dual simplex method.
//
// Every column and every row has two finite bounds, so any basis is dual feasible once each nonbasic variable sits at
// the right bound. There is no first phase, and after a change of bounds the method goes on from the last basis.
//
// Nothing that it returns is exact. A caller that prunes has to check the multipliers in integers.
package simplex

import "math"

// Problem is to minimise Cost·x, with x within Lower and Upper and each row within its bounds.
type Problem struct {
	Cost, Lower, Upper []float64
	Rows               []Row
}

// Row is Lower <= the sum of Values[k]·x[Columns[k]] <= Upper. It names each column once.
type Row struct {
	Columns      []int32
	Values       []float64
	Lower, Upper float64
}

// State is a variable's part in a basis. The variables are the columns, and then a slack for each row.
type State struct {
	IsBasic, IsAtUpper bool
	// Weight is the steepest-edge weight of a basic variable, or 0 if it is not known.
	Weight float64
}

// Status is why Solve returned.
type Status uint8

// The statuses.
const (
	Optimal    Status = iota
	Infeasible        // Ray says why
	CutOff            // the optimum is above the cutoff
	Paused            // the work ran out
)

const (
	primalTolerance = 1e-7
	dualTolerance   = 1e-9
	// A smaller pivot would lose too many digits, and a smaller entry is taken for rounding noise.
	leastPivot = 1e-7
	noise      = 1e-12
	// stepsPerWork is how many multiplications take as long as one short propagator run.
	stepsPerWork = 10
)

// LP is a problem and a basis of it. Its rows are stored as Ax + slack = 0, each scaled by a power of two.
type LP struct {
	// Iterations counts the pivots so far.
	Iterations int64

	columns, rows   int
	byRow, byColumn matrix
	scale           []float64 // of each row

	cost, lower, upper []float64 // by variable
	basis
	factors factors
	// shift is what changes of nonbasic variables have added to Ax, and the basic ones have yet to make up for.
	shift     []float64
	isShifted bool
	isProbing bool
	steps     int64

	pivoting
	saved basis
}

// basis is all that a pivot changes, apart from the factors.
type basis struct {
	value, reducedCost, weight []float64 // by variable
	// side is +1 for a nonbasic variable at its lower bound, -1 for one at its upper, and 0 for a basic one.
	side      []int8
	basic     []int32 // by row
	objective float64
}

// New returns an LP at a basis, which may be nil or singular: slacks fill what is missing.
func New(p Problem, start []State) *LP {
	columns, rows := len(p.Cost), len(p.Rows)
	variables := columns + rows
	lp := &LP{
		columns: columns, rows: rows, scale: make([]float64, rows), shift: make([]float64, rows),
		cost: make([]float64, variables), lower: make([]float64, variables), upper: make([]float64, variables),
		basis: basis{
			value: make([]float64, variables), reducedCost: make([]float64, variables), weight: make([]float64, variables),
			side: make([]int8, variables), basic: make([]int32, rows),
		},
		pivoting: newPivoting(variables, rows),
	}
	copy(lp.cost, p.Cost)
	copy(lp.lower, p.Lower)
	copy(lp.upper, p.Upper)
	lp.loadRows(p.Rows)
	for j := range variables {
		state := State{IsBasic: j >= columns}
		if start != nil {
			state = start[j]
		}
		lp.weight[j] = 1
		switch {
		case state.IsBasic && state.Weight > 0:
			lp.weight[j] = state.Weight
		case state.IsBasic:
		case state.IsAtUpper:
			lp.side[j] = -1
		default:
			lp.side[j] = 1
		}
	}
	lp.refresh()
	return lp
}

func (lp *LP) loadRows(rows []Row) {
	entries := 0
	for _, row := range rows {
		entries += len(row.Columns)
	}
	lp.byRow = matrix{make([]int32, 1, len(rows)+1), make([]int32, 0, entries), make([]float64, 0, entries)}
	for i, row := range rows {
		scale := scaleOf(row.Values)
		lp.byRow.index = append(lp.byRow.index, row.Columns...)
		for _, v := range row.Values {
			lp.byRow.value = append(lp.byRow.value, v*scale)
		}
		lp.byRow.endLine()
		lp.scale[i], lp.lower[lp.columns+i], lp.upper[lp.columns+i] = scale, -row.Upper*scale, -row.Lower*scale
	}
	lp.byColumn = lp.byRow.transposed(lp.columns)
	lp.steps += int64(6*entries + 8*len(lp.cost))
}

// scaleOf returns a power of two that centres the values on 1, but leaves none so large that it dwarfs the tolerances.
func scaleOf(values []float64) float64 {
	const largestScaled = 32
	least, most := math.Inf(1), 0.0
	for _, v := range values {
		least, most = min(least, math.Abs(v)), max(most, math.Abs(v))
	}
	if most == 0 {
		return 1
	}
	_, exponent := math.Frexp(max(math.Sqrt(least*most), most/largestScaled))
	return math.Ldexp(1, 1-exponent)
}

// SetBounds changes the bounds of a column.
func (lp *LP) SetBounds(column int, lower, upper float64) {
	lp.lower[column], lp.upper[column] = lower, upper
	if lp.side[column] != 0 {
		lp.chooseSide(column)
		lp.moveToSide(column)
	}
}

// chooseSide makes a nonbasic variable dual feasible.
func (lp *LP) chooseSide(j int) {
	if float64(lp.side[j])*lp.reducedCost[j] < -dualTolerance {
		lp.side[j] = -lp.side[j]
	}
}

func (lp *LP) boundAtSide(j int) float64 {
	if lp.side[j] < 0 {
		return lp.upper[j]
	}
	return lp.lower[j]
}

func (lp *LP) moveToSide(j int) {
	if step := lp.boundAtSide(j) - lp.value[j]; step != 0 {
		lp.value[j] = lp.boundAtSide(j)
		lp.objective += step * lp.reducedCost[j]
		lp.addColumn(lp.shift, j, step)
		lp.isShifted = true
	}
}

// addColumn adds a multiple of a variable's column to a vector over the rows.
func (lp *LP) addColumn(vector []float64, j int, times float64) {
	if j >= lp.columns {
		vector[j-lp.columns] += times
		return
	}
	index, value := lp.byColumn.line(j)
	for k, i := range index {
		vector[i] += times * value[k]
	}
	lp.steps += int64(2 + len(index))
}

// absorbShift brings the basic variables up to date.
func (lp *LP) absorbShift() {
	if !lp.isShifted {
		return
	}
	lp.steps += lp.factors.solve(lp.shift) + int64(lp.rows)
	for i, j := range lp.basic {
		lp.value[j] -= lp.shift[i]
	}
	clear(lp.shift)
	lp.isShifted = false
}

// refresh factorises the basis anew and recomputes all values from it, which sheds the errors of the updates.
func (lp *LP) refresh() {
	lp.factorise()
	duals := lp.rho
	for i, j := range lp.basic {
		duals[i] = lp.cost[j]
	}
	lp.steps += lp.factors.solveTransposed(duals)
	copy(lp.reducedCost, lp.cost)
	for i, dual := range duals {
		if dual == 0 {
			continue
		}
		index, value := lp.byRow.line(i)
		for k, j := range index {
			lp.reducedCost[j] -= dual * value[k]
		}
		lp.reducedCost[lp.columns+i] -= dual
		lp.steps += int64(len(index))
	}
	clear(lp.value)
	clear(lp.shift)
	lp.objective = 0
	for j, side := range lp.side {
		if side == 0 {
			lp.reducedCost[j] = 0
			continue
		}
		lp.chooseSide(j)
		lp.moveToSide(j)
	}
	lp.steps += int64(4 * len(lp.side))
	lp.absorbShift()
}

// Value returns the value of a column at the present basis.
func (lp *LP) Value(column int) float64 { return lp.value[column] }

// ReducedCost returns what raising a column by one would add to the objective.
func (lp *LP) ReducedCost(column int) float64 { return lp.reducedCost[column] }

// Objective returns the cost at the present basis, which is a lower bound on the optimum.
func (lp *LP) Objective() float64 { return lp.objective }

// State returns a variable's part in the present basis.
func (lp *LP) State(variable int) State {
	return State{lp.side[variable] == 0, lp.side[variable] < 0, lp.weight[variable]}
}

// Work measures the effort so far, in the units of a solver's work.
func (lp *LP) Work() int64 { return lp.steps / stepsPerWork }

// Duals fills in a multiplier for each row: positive for its upper bound, negative for its lower. The cost plus that
// sum of rows gives the reduced costs.
func (lp *LP) Duals(multipliers []float64) {
	for i := range lp.rows {
		multipliers[i] = (lp.reducedCost[lp.columns+i] - lp.cost[lp.columns+i]) * lp.scale[i]
	}
}

// Ray fills in multipliers, as Duals does, whose sum of rows contradicts the bounds. Solve must just have returned
// Infeasible.
func (lp *LP) Ray(multipliers []float64) {
	for i := range lp.rows {
		multipliers[i] = -lp.direction * lp.rho[i] * lp.scale[i]
	}
}

// TableauRow fills in the multipliers whose sum of rows has a 1 for a basic column, and no other basic column.
func (lp *LP) TableauRow(column int, multipliers []float64) {
	clear(multipliers)
	for i, j := range lp.basic {
		if int(j) == column {
			multipliers[i] = 1
		}
	}
	lp.steps += lp.factors.solveTransposed(multipliers[:lp.rows]) + int64(2*lp.rows)
	for i, scale := range lp.scale {
		multipliers[i] *= scale
	}
}

// Probe returns a lower bound on the optimum if a column had other bounds, from a few pivots that it takes back.
func (lp *LP) Probe(column int, lower, upper, cutoff float64, pivots int) float64 {
	lp.absorbShift()
	lp.saved.copyFrom(&lp.basis)
	oldLower, oldUpper, updates := lp.lower[column], lp.upper[column], lp.factors.len()
	lp.isProbing = true
	lp.SetBounds(column, lower, upper)
	status := Paused
	for ; pivots > 0 && status == Paused; pivots-- {
		status = lp.iterate(cutoff)
	}
	bound := lp.objective
	if status == Infeasible {
		bound = math.Inf(1)
	}
	lp.absorbShift()
	lp.basis, lp.saved, lp.isProbing = lp.saved, lp.basis, false
	lp.lower[column], lp.upper[column] = oldLower, oldUpper
	lp.factors.truncate(updates)
	lp.steps += int64(len(lp.side))
	return bound
}

func (b *basis) copyFrom(other *basis) {
	b.value, b.reducedCost = append(b.value[:0], other.value...), append(b.reducedCost[:0], other.reducedCost...)
	b.weight, b.side = append(b.weight[:0], other.weight...), append(b.side[:0], other.side...)
	b.basic, b.objective = append(b.basic[:0], other.basic...), other.objective
}
