package propagator

import (
	"math/bits"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// table enforces that its variables equal some row, on every value. It is a compact table: one bit for each
// row says whether the domains still allow it, and a value stays while one of its rows does.
type table struct {
	columns []column
	rows    int
	entries []int64
	live    cellSet
	// words begins with the words of live that are not 0. It is only ever permuted within that part, so
	// restoring the count restores the part.
	words     []int32
	wordCount domain.Cell
	support   *domain.Support
	*tableScratch
}

type column struct {
	*columnIndex
	x     Var
	ranks cellSet     // the values that the live rows take x to have
	size  domain.Cell // how many those are; 0 before the first run
	// lastSupport is, for each rank, the word in which it last had a live row: the best place to look first.
	lastSupport []int32
}

type tableScratch struct {
	mask, ranks []uint64
	unexplained []int32 // the words of mask that are not 0, while explaining
}

func postTable(s *site, c model.Constraint) Propagator {
	s.setLowPriority()
	if len(c.Ints) == 0 {
		return constant(c.Const > 0)
	}
	key := columnsKey{tableKey{&c.Ints[0], len(c.Ints)}, len(c.Vars)}
	if s.columns[key] == nil {
		s.columns[key] = indexColumns(c.Ints, len(c.Vars))
	}
	s.watch(domain.OnDomain, c.Vars...)
	rows, indexes := int(c.Const), s.columns[key]
	p := &table{
		columns: make([]column, len(c.Vars)), rows: rows, entries: c.Ints, live: s.newFullSet(rows),
		words: newOrdering(wordsFor(rows)), wordCount: s.NewCells(1),
		support: &s.scratch.supports[0], tableScratch: &s.scratch.rows,
	}
	s.SetCell(p.wordCount, uint64(len(p.words)))
	for i, x := range c.Vars {
		index := &indexes[i]
		p.columns[i] = column{index, x, s.newFullSet(len(index.values)), s.NewCells(1), make([]int32, len(index.rowsWith))}
	}
	return p
}

func (p *table) Propagate(d *domain.Store) Status {
	d.Work += int64(len(p.columns) * (2 + len(p.liveWords(d))/4))
	changed, last := 0, none
	for i := range p.columns {
		c := &p.columns[i]
		size := d.Cell(c.size)
		if size == d.Size(c.x) {
			continue
		}
		if size == 0 && !d.KeepSet(c.x, c.set) || !p.dropRows(d, c) {
			return Failed
		}
		changed, last = changed+1, i
	}
	open := 0
	for i := range p.columns {
		c := &p.columns[i]
		// A column that alone has changed took only the rows of the values it lost.
		if (changed > 1 || i != last) && d.Cell(c.size) > 1 && !p.dropValues(d, c) {
			return Failed
		}
		if d.Cell(c.size) > 1 {
			open++
		}
	}
	return entailedIf(open <= 1)
}

func (p *table) Explain(past *domain.Past) bool {
	if rows := p.supposedRows(past); rows != nil {
		return p.explainRows(past, rows)
	}
	return p.explainByValues(past)
}

func (p *table) liveWords(d *domain.Store) []int32 { return p.words[:d.Cell(p.wordCount)] }

// dropRows drops the rows whose value in the column is gone, and reports whether any row is left.
func (p *table) dropRows(d *domain.Store, c *column) bool {
	p.mask, p.ranks = resized(p.mask, len(p.words)), resized(p.ranks, wordsFor(len(c.values)))
	kept, lost := 0, 0
	for word := range p.ranks {
		before := c.ranks.word(d, word)
		now := c.held(d, c.x, word, before)
		c.ranks.setWord(d, word, now)
		p.ranks[word] = before &^ now
		kept, lost = kept+bits.OnesCount64(now), lost+bits.OnesCount64(before&^now)
	}
	d.SetCell(c.size, uint64(kept))
	switch {
	case lost == 0:
		return true
	case c.rowsWith == nil:
		p.maskRowByRow(d, c)
		return p.keepRows(d, 0)
	case lost < kept:
		p.maskRanks(d, c)
		return p.keepRows(d, ^uint64(0))
	}
	for word := range p.ranks {
		p.ranks[word] = c.ranks.word(d, word)
	}
	p.maskRanks(d, c)
	return p.keepRows(d, 0)
}

// maskRanks sets the mask to the rows that have one of p.ranks in the column.
func (p *table) maskRanks(d *domain.Store, c *column) {
	words, mask := p.liveWords(d), p.mask
	for _, word := range words {
		mask[word] = 0
	}
	for i, ranks := range p.ranks {
		for ; ranks != 0; ranks &= ranks - 1 {
			rows := c.rowsWith[64*i+bits.TrailingZeros64(ranks)]
			for _, word := range words {
				mask[word] |= rows[word]
			}
		}
	}
}

// maskRowByRow sets the mask to the live rows whose value the column still has.
func (p *table) maskRowByRow(d *domain.Store, c *column) {
	for _, word := range p.liveWords(d) {
		p.mask[word] = 0
		for rows := p.live.word(d, int(word)); rows != 0; rows &= rows - 1 {
			if c.ranks.contains(d, c.rankAt[64*int(word)+bits.TrailingZeros64(rows)]) {
				p.mask[word] |= rows & -rows
			}
		}
	}
}

// keepRows keeps the rows in the mask, after flipping the given bits in each of its words.
func (p *table) keepRows(d *domain.Store, flip uint64) bool {
	count := len(p.liveWords(d))
	for i := count - 1; i >= 0; i-- {
		word := p.words[i]
		rows := p.live.word(d, int(word)) & (p.mask[word] ^ flip)
		if p.live.setWord(d, int(word), rows); rows == 0 {
			count--
			p.words[i], p.words[count] = p.words[count], word
		}
	}
	updateCell(d, p.wordCount, uint64(count))
	return count > 0
}

// dropValues removes the values that no live row has in the column.
func (p *table) dropValues(d *domain.Store, c *column) bool {
	if c.rowsWith == nil {
		p.collectRanks(d, c)
	}
	size := 0
	for word := range wordsFor(len(c.values)) {
		var now uint64
		if c.rowsWith == nil {
			now = p.ranks[word]
		} else {
			now = p.supported(d, c, word)
		}
		c.ranks.setWord(d, word, now)
		size += bits.OnesCount64(now)
	}
	return !updateCell(d, c.size, uint64(size)) || c.keepRanks(d, p.support)
}

// keepRanks narrows the variable to the values of its ranks.
func (c *column) keepRanks(d *domain.Store, support *domain.Support) bool {
	support.Reset(d, c.x)
	for word := range wordsFor(len(c.values)) {
		ranks := c.held(d, c.x, word, c.ranks.word(d, word))
		if len(c.set) == 1 {
			support.AddBits(c.values[64*word], ranks)
			continue
		}
		for ; ranks != 0; ranks &= ranks - 1 {
			support.Add(c.values[64*word+bits.TrailingZeros64(ranks)])
		}
	}
	return d.Keep(c.x, support)
}

func (p *table) collectRanks(d *domain.Store, c *column) {
	p.ranks = filled(p.ranks, wordsFor(len(c.values)), 0)
	for _, word := range p.liveWords(d) {
		for rows := p.live.word(d, int(word)); rows != 0; rows &= rows - 1 {
			rank := c.rankAt[64*int(word)+bits.TrailingZeros64(rows)]
			p.ranks[rank>>6] |= 1 << (rank & 63)
		}
	}
}

// supported returns those of one word of ranks that have a live row.
func (p *table) supported(d *domain.Store, c *column, word int) uint64 {
	ranks := c.ranks.word(d, word)
	for rest := ranks; rest != 0; rest &= rest - 1 {
		rank := 64*word + bits.TrailingZeros64(rest)
		rows, last := c.rowsWith[rank], &c.lastSupport[rank]
		if rows[*last]&p.live.word(d, int(*last)) == 0 && !p.findSupport(d, rows, last) {
			ranks &^= rest & -rest
		}
	}
	return ranks
}

func (p *table) findSupport(d *domain.Store, rows []uint64, found *int32) bool {
	for _, word := range p.liveWords(d) {
		if rows[word]&p.live.word(d, int(word)) != 0 {
			*found = word
			return true
		}
	}
	return false
}
