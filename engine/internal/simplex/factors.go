package simplex

import (
	"cmp"
	"math"
	"slices"
)

// etas is a product of elementary matrices, each the identity but for one column.
type etas struct {
	matrix          // the entries of that column off the diagonal
	row     []int32 // where it has its pivot
	inverse []float64
}

func (e *etas) len() int { return len(e.row) }

func (e *etas) end(row int32, pivot float64) {
	e.endLine()
	e.row, e.inverse = append(e.row, row), append(e.inverse, 1/pivot)
}

func (e *etas) truncate(length int) {
	e.matrix.truncate(length)
	e.row, e.inverse = e.row[:length], e.inverse[:length]
}

// solve applies the inverses to a vector, in place, and returns its steps.
func (e *etas) solve(vector []float64) int64 { return e.solveFrom(0, vector) }

func (e *etas) solveFrom(first int, vector []float64) int64 {
	steps := len(e.row) - first
	for k := first; k < len(e.row); k++ {
		x := vector[e.row[k]]
		if -noise < x && x < noise {
			continue
		}
		x *= e.inverse[k]
		vector[e.row[k]] = x
		index, value := e.line(k)
		for n, i := range index {
			vector[i] -= x * value[n]
		}
		steps += 2 + len(index)
	}
	return int64(steps)
}

func (e *etas) solveTransposed(vector []float64) int64 {
	for k, row := range slices.Backward(e.row) {
		x := vector[row]
		index, value := e.line(k)
		for n, i := range index {
			x -= vector[i] * value[n]
		}
		vector[row] = x * e.inverse[k]
	}
	return int64(3*len(e.row) + len(e.index))
}

// factors is the inverse of the basis in product form: L, then U from its last column to its first, then one update
// for each pivot since. The variable that is basic in a row is the one whose pivot lies there.
type factors struct {
	etas
	fresh, freshEntries int // the size before any update

	upper      etas
	isPivoted  []bool  // by row
	inRow      []int32 // by row, the columns still without a pivot that have an entry there
	inColumn   []int32 // by column, its rows still without a pivot; 0 once it has one, or if it is not basic
	open, work []int32
}

// mostUpdates bounds the error that updates pile up.
const mostUpdates = 100

// isStale reports whether factorising anew would soon pay for itself.
func (f *factors) isStale(columns int) bool {
	return f.len()-f.fresh >= mostUpdates || len(f.index) > 3*f.freshEntries+8*len(f.isPivoted)+columns/4+200
}

// factorise computes an LU decomposition. Most of a basis is triangular, so it takes singletons first, which cause no
// fill. A column that depends on the others leaves the basis, and a slack takes its place.
func (lp *LP) factorise() {
	f := &lp.factors
	if f.isPivoted == nil {
		f.isPivoted, f.inRow, f.inColumn = make([]bool, lp.rows), make([]int32, lp.rows), make([]int32, lp.columns)
	}
	f.truncate(0)
	f.upper.truncate(0)
	clear(f.inRow)
	for i := range lp.rows {
		f.isPivoted[i], lp.basic[i] = lp.side[lp.columns+i] == 0, int32(lp.columns+i)
	}
	f.open = f.open[:0]
	for j, side := range lp.side[:lp.columns] {
		if side == 0 {
			lp.openColumn(int32(j))
		}
	}
	lp.pivotColumnSingletons()
	lp.pivotRowSingletons()
	lp.pivotNucleus()
	for i, isPivoted := range f.isPivoted {
		if !isPivoted {
			lp.side[lp.columns+i], lp.weight[lp.columns+i] = 0, 1
		}
	}
	for k, row := range slices.Backward(f.upper.row) {
		index, value := f.upper.line(k)
		f.index, f.value = append(f.index, index...), append(f.value, value...)
		f.end(row, 1/f.upper.inverse[k])
	}
	f.fresh, f.freshEntries = f.len(), len(f.index)
	lp.steps += int64(lp.columns + 4*lp.rows + 8*len(f.index))
}

func (lp *LP) openColumn(j int32) {
	f := &lp.factors
	index, _ := lp.byColumn.line(int(j))
	for _, i := range index {
		if !f.isPivoted[i] {
			f.inRow[i]++
			f.inColumn[j]++
		}
	}
	if f.inColumn[j] == 0 {
		lp.side[j] = 1
	} else {
		f.open = append(f.open, j)
	}
}

func (lp *LP) pivotColumnSingletons() {
	f := &lp.factors
	f.work = f.work[:0]
	for _, j := range f.open {
		if f.inColumn[j] == 1 {
			f.work = append(f.work, j)
		}
	}
	for next := 0; next < len(f.work); next++ {
		j := f.work[next]
		index, value := lp.byColumn.line(int(j))
		at := slices.IndexFunc(index, func(i int32) bool { return !f.isPivoted[i] })
		if at < 0 || math.Abs(value[at]) < leastPivot {
			continue
		}
		lp.pivotOn(j, index[at], value[at], index, value)
		others, _ := lp.byRow.line(int(index[at]))
		lp.steps += int64(len(others))
		for _, other := range others {
			if f.inColumn[other] > 1 {
				f.inColumn[other]--
				if f.inColumn[other] == 1 {
					f.work = append(f.work, other)
				}
			}
		}
	}
}

func (lp *LP) pivotRowSingletons() {
	f := &lp.factors
	f.work = f.work[:0]
	for i, count := range f.inRow {
		if count == 1 && !f.isPivoted[i] {
			f.work = append(f.work, int32(i))
		}
	}
	for next := 0; next < len(f.work); next++ {
		row := f.work[next]
		columns, entries := lp.byRow.line(int(row))
		lp.steps += int64(len(columns))
		at := slices.IndexFunc(columns, func(j int32) bool { return f.inColumn[j] > 0 })
		if at < 0 || math.Abs(entries[at]) < leastPivot {
			continue
		}
		index, value := lp.byColumn.line(int(columns[at]))
		lp.pivotOn(columns[at], row, entries[at], index, value)
		for _, i := range index {
			f.inRow[i]--
			if f.inRow[i] == 1 && !f.isPivoted[i] {
				f.work = append(f.work, i)
			}
		}
	}
}

// pivotThreshold is the least fraction of a column's largest entry that may be its pivot, for the sake of sparsity.
const pivotThreshold = 0.1

// pivotNucleus eliminates column by column, the sparsest first.
func (lp *LP) pivotNucleus() {
	f := &lp.factors
	f.open = slices.DeleteFunc(f.open, func(j int32) bool { return f.inColumn[j] == 0 })
	slices.SortStableFunc(f.open, func(a, b int32) int { return cmp.Compare(f.inColumn[a], f.inColumn[b]) })
	first, dense, sparse := f.len(), lp.column, &lp.gathered
	for _, j := range f.open {
		clear(dense)
		lp.addColumn(dense, int(j), 1)
		lp.steps += f.solveFrom(first, dense) + int64(lp.rows)
		sparse.truncate(0)
		largest := 0.0
		for i, v := range dense {
			if v > noise || v < -noise {
				sparse.push(int32(i), v)
				if !f.isPivoted[i] {
					largest = max(largest, math.Abs(v))
				}
			}
		}
		if largest < leastPivot {
			f.inColumn[j], lp.side[j] = 0, 1
			continue
		}
		row := int32(-1)
		for k, i := range sparse.index {
			if !f.isPivoted[i] && math.Abs(sparse.value[k]) >= pivotThreshold*largest && (row < 0 || f.inRow[i] < f.inRow[row]) {
				row = i
			}
		}
		lp.pivotOn(j, row, dense[row], sparse.index, sparse.value)
		index, _ := lp.byColumn.line(int(j))
		for _, i := range index {
			f.inRow[i]--
		}
	}
}

// pivotOn parts a column into its share of U, in the rows that have pivots, and its share of L.
func (lp *LP) pivotOn(j, row int32, pivot float64, index []int32, value []float64) {
	f := &lp.factors
	before := len(f.index)
	for k, i := range index {
		if f.isPivoted[i] {
			f.upper.push(i, value[k])
		} else if i != row {
			f.push(i, value[k]/pivot)
		}
	}
	if len(f.index) > before {
		f.end(row, 1)
	}
	f.upper.end(row, pivot)
	f.isPivoted[row], f.inColumn[j], lp.basic[row] = true, 0, j
}
