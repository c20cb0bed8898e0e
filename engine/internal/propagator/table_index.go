package propagator

import (
	"math/bits"
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// columnIndex describes one column of a table, for all constraints on that table. A value's rank is its
// place in values.
type columnIndex struct {
	values []int64
	set    model.Set
	// A column has either a set of rows for each rank, or the rank of each row.
	rowsWith [][]uint64
	rankAt   []int32
}

type columnsKey struct {
	tableKey
	arity int
}

// mostRowSets keeps an index within eight times the size of its table. Each set takes a bit for every row.
const mostRowSets = 512

func indexColumns(entries []int64, arity int) []columnIndex {
	columns := make([]columnIndex, arity)
	written := make([]int64, len(entries)/arity)
	for i := range columns {
		for row := range written {
			written[row] = entries[row*arity+i]
		}
		columns[i] = indexColumn(written)
	}
	return columns
}

func indexColumn(written []int64) columnIndex {
	values := slices.Clone(slices.Compact(slices.Sorted(slices.Values(written))))
	column := columnIndex{values: values, set: model.SetOf(values...)}
	ranks := make([]int32, len(written))
	for row, value := range written {
		rank, _ := slices.BinarySearch(values, value)
		ranks[row] = int32(rank)
	}
	if len(values) > mostRowSets {
		column.rankAt = ranks
		return column
	}
	words := wordsFor(len(written))
	column.rowsWith = slices.Collect(slices.Chunk(make([]uint64, words*len(values)), words))
	for row, rank := range ranks {
		column.rowsWith[rank][row/64] |= 1 << (row % 64)
	}
	return column
}

// held returns those of one word of ranks whose values x has.
func (c *columnIndex) held(d *domain.Store, x Var, word int, ranks uint64) uint64 {
	if len(c.set) == 1 {
		return ranks & d.Bits(x, c.values[64*word])
	}
	for rest := ranks; rest != 0; rest &= rest - 1 {
		if !d.Contains(x, c.values[64*word+bits.TrailingZeros64(rest)]) {
			ranks &^= rest & -rest
		}
	}
	return ranks
}
