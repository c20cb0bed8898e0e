package propagator

import (
	"math/bits"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// lookup enforces table[index-first] = result on every value.
type lookup struct {
	index, result Var
	first         int64
	table         *lookupTable
	support       *domain.Support
}

// lookupTable is shared by all lookups in the same array.
type lookupTable struct {
	entries []int64
	// rows exists where the entries span fewer than 64 values. Its words from (value-least)*stride on have
	// a bit for each place that holds the value, so that a run goes by values and not by places.
	rows            []uint64
	values          uint64 // a bit for each value-least that occurs
	least, greatest int64
	stride          int
}

type tableKey struct {
	start  *int64
	length int
}

func postLookup(s *site, c model.Constraint) Propagator {
	if len(c.Ints) == 0 {
		return constant(false)
	}
	key := tableKey{&c.Ints[0], len(c.Ints)}
	if s.tables[key] == nil {
		s.tables[key] = newLookupTable(c.Ints)
	}
	s.watch(domain.OnDomain, c.Vars...)
	return &lookup{c.Vars[0], c.Vars[1], c.Const, s.tables[key], &s.scratch.supports[0]}
}

func newLookupTable(entries []int64) *lookupTable {
	span := nothing()
	for _, value := range entries {
		span = hull(span, model.Range{Min: value, Max: value})
	}
	table := &lookupTable{entries: entries, least: span.Min, greatest: span.Max, stride: (len(entries) + 63) / 64}
	if width := uint64(span.Max - span.Min); width < 64 {
		table.rows = make([]uint64, (int(width)+1)*table.stride)
		for place, value := range entries {
			table.rows[int(value-span.Min)*table.stride+place/64] |= 1 << (place % 64)
			table.values |= 1 << (value - span.Min)
		}
	}
	return table
}

func (p *lookup) Propagate(d *domain.Store) Status {
	if last := p.first + int64(len(p.table.entries)) - 1; (d.Min(p.index) < p.first || d.Max(p.index) > last) && !d.Within(p.index, p.first, last) {
		return Failed
	}
	if d.IsFixed(p.index) {
		return settled(d.Fix(p.result, p.table.entries[d.Min(p.index)-p.first]))
	}
	d.Work += (d.Max(p.index) - d.Min(p.index)) / 8
	if p.table.rows != nil && !p.byValues(d) || p.table.rows == nil && !p.byPlaces(d) {
		return Failed
	}
	return entailedIf(d.IsFixed(p.result))
}

func (p *lookup) Explain(past *domain.Past) bool {
	indexes := meet(past.Free(p.index), p.first, p.first+int64(len(p.table.entries))-1)
	if index, fixed := past.Value(p.index); fixed && indexes.Min <= index && index <= indexes.Max && !p.isOneValueAsked(past) {
		return differs(past, p.index, index, p.result, p.table.entries[index-p.first])
	}
	past.Spend(2 * len(p.table.entries))
	for index := indexes.Min; index <= indexes.Max; index++ {
		if !lacksEither(past, p.index, index, p.result, p.table.entries[index-p.first]) {
			return false
		}
	}
	return true
}

// isOneValueAsked reports whether only the few indexes with one value have to be ruled out.
func (p *lookup) isOneValueAsked(past *domain.Past) bool {
	free := past.Free(p.result)
	return free.Min == free.Max
}

func (p *lookup) byValues(d *domain.Store) bool {
	table := p.table
	if (d.Min(p.result) < table.least || d.Max(p.result) > table.greatest) && !d.Within(p.result, table.least, table.greatest) {
		return false
	}
	allowed, reached := d.Bits(p.result, table.least), uint64(0)
	// While the result has every value of the table, no index can go, and one place for each value is enough.
	count, hasAll := bits.OnesCount64(allowed), allowed == table.values
	for word, last := (d.Min(p.index)-p.first)>>6, (d.Max(p.index)-p.first)>>6; word <= last; word++ {
		if hasAll && reached == allowed {
			return true
		}
		base := p.first + word*64
		window, kept := d.Bits(p.index, base), uint64(0)
		if bits.OnesCount64(window) < count {
			for rest := window; rest != 0; rest &= rest - 1 {
				place := bits.TrailingZeros64(rest)
				value := uint64(table.entries[word*64+int64(place)]-table.least) % 64
				kept |= (allowed >> value & 1) << place
				reached |= 1 << value
			}
		} else {
			for rest := allowed; rest != 0; rest &= rest - 1 {
				places := window & table.rows[bits.TrailingZeros64(rest)*table.stride+int(word)]
				if kept |= places; places != 0 {
					reached |= rest & -rest
				}
			}
		}
		if kept != window && !d.KeepBits(p.index, base, kept) {
			return false
		}
	}
	return allowed&^reached == 0 || d.KeepBits(p.result, table.least, reached)
}

func (p *lookup) byPlaces(d *domain.Store) bool {
	p.support.Reset(d, p.result)
	for base, end := d.Min(p.index), d.Max(p.index); base <= end; base += 64 {
		entries, window, kept := p.table.entries[base-p.first:], d.Bits(p.index, base), uint64(0)
		for rest := window; rest != 0; rest &= rest - 1 {
			if value := entries[bits.TrailingZeros64(rest)]; d.Contains(p.result, value) {
				kept |= rest & -rest
				p.support.Add(value)
			}
		}
		if kept != window && !d.KeepBits(p.index, base, kept) {
			return false
		}
	}
	return d.Keep(p.result, p.support)
}
