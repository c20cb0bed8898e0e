package propagator

import (
	"math/bits"
	"slices"

	"fdtui/engine/internal/domain"
)

// explainByValues strikes out the rows of one lost value after another, and cites the values that strike any.
func (p *table) explainByValues(past *domain.Past) bool {
	p.mask, p.unexplained = resized(p.mask, len(p.words)), resized(p.unexplained, len(p.words))
	for word := range p.mask {
		p.mask[word], p.unexplained[word] = firstBits(p.rows-64*word), int32(word)
	}
	for i := range p.columns {
		past.Spend(len(p.columns[i].values) * (4 + len(p.words)) / 6)
	}
	// Rows go first for the values whose loss costs nothing to cite, and the supposed variable has most of those.
	for i := range p.columns {
		if c := &p.columns[i]; c.x == past.Supposed() {
			p.strikeRows(c, func(v int64) bool { return past.LacksFreely(c.x, v) }, nil)
		}
	}
	for i := range p.columns {
		if c := &p.columns[i]; c.x != past.Supposed() {
			p.strikeRows(c, func(v int64) bool { return past.LacksFreely(c.x, v) }, nil)
		}
	}
	for i := range p.columns {
		c := &p.columns[i]
		p.strikeRows(c, func(v int64) bool { return !past.Contains(c.x, v) }, func(v int64) { past.CiteLack(c.x, v) })
	}
	return len(p.unexplained) == 0
}

// fewRows is how many rows are sooner explained one by one than value by value.
const fewRows = 64

// supposedRows returns the rows that have a supposed value, if those are few.
func (p *table) supposedRows(past *domain.Past) []uint64 {
	for i := range p.columns {
		c := &p.columns[i]
		if c.x != past.Supposed() || c.rowsWith == nil {
			continue
		}
		free := past.Free(c.x)
		rank, found := slices.BinarySearch(c.values, free.Min)
		if !found || free.Min != free.Max {
			return nil
		}
		count := 0
		for _, word := range c.rowsWith[rank] {
			count += bits.OnesCount64(word)
		}
		if count <= fewRows {
			past.Spend(count * len(p.columns) / 2)
			return c.rowsWith[rank]
		}
	}
	return nil
}

func (p *table) explainRows(past *domain.Past, rows []uint64) bool {
	for word, rest := range rows {
		for ; rest != 0; rest &= rest - 1 {
			row := p.entries[(64*word+bits.TrailingZeros64(rest))*len(p.columns):]
			// The value that went first makes for the longest jump back.
			earliest, lost := domain.Never, none
			for i := range p.columns {
				if when := past.LostAt(p.columns[i].x, row[i]); when < earliest {
					earliest, lost = when, i
				}
			}
			if lost == none {
				return false
			}
			past.CiteLoss(p.columns[lost].x, row[lost], earliest)
		}
	}
	return true
}

// strikeRows takes the rows whose value in a column is lost out of the mask, and tells struck of those values.
func (p *table) strikeRows(c *column, isLost func(v int64) bool, struck func(v int64)) {
	if c.rowsWith == nil {
		p.strikeRowByRow(c, isLost, struck)
	}
	for rank, rows := range c.rowsWith {
		if len(p.unexplained) == 0 || !isLost(c.values[rank]) {
			continue
		}
		var hit uint64
		for _, word := range p.unexplained {
			hit |= p.mask[word] & rows[word]
			p.mask[word] &^= rows[word]
		}
		if hit != 0 && struck != nil {
			struck(c.values[rank])
		}
	}
	p.unexplained = slices.DeleteFunc(p.unexplained, func(word int32) bool { return p.mask[word] == 0 })
}

func (p *table) strikeRowByRow(c *column, isLost func(v int64) bool, struck func(v int64)) {
	for _, word := range p.unexplained {
		for rows := p.mask[word]; rows != 0; rows &= rows - 1 {
			v := c.values[c.rankAt[64*int(word)+bits.TrailingZeros64(rows)]]
			if !isLost(v) {
				continue
			}
			p.mask[word] &^= rows & -rows
			if struck != nil {
				struck(v)
			}
		}
	}
}
