package propagator

import (
	"math/bits"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// element enforces items[index-first] = result: on every value where result is narrow, else on its bounds.
type element struct {
	index, result Var
	items         []Var
	first         int64
	reach         model.Range // of the items' declared values
}

// elementWords is how many windows of 64 values a narrow result may span.
const elementWords = 8

func postElement(s *site, c model.Constraint) Propagator {
	p := &element{c.Vars[0], c.Vars[1], c.Vars[2:], c.Const, nothing()}
	s.watch(domain.OnDomain, p.index, p.result)
	for i, item := range p.items {
		if s.Contains(p.index, p.first+int64(i)) {
			s.watch(domain.OnDomain, item)
			p.reach = hull(p.reach, s.Bounds(item))
		}
	}
	return p
}

func (p *element) Propagate(d *domain.Store) Status {
	if !d.Within(p.index, p.first, p.first+int64(len(p.items))-1) {
		return Failed
	}
	if !d.IsFixed(p.index) {
		d.Work += (d.Max(p.index) - d.Min(p.index)) / 3
		result := d.Bounds(p.result)
		if width := uint64(result.Max - result.Min); width >= 64*elementWords {
			return p.onBounds(d)
		} else if !p.onValues(d, result.Min, int(width/64)+1) {
			return Failed
		}
		if !d.IsFixed(p.index) {
			return Fixpoint
		}
	}
	equal := equalDomains{p.result, p.items[d.Min(p.index)-p.first], 0}
	return equal.Propagate(d)
}

func (p *element) Explain(past *domain.Past) bool {
	if index, fixed := past.Value(p.index); fixed && index >= p.first && index-p.first < int64(len(p.items)) {
		past.CiteValue(p.index, index)
		return disjoint(past, p.result, p.items[index-p.first], 0)
	}
	indexes, result := meet(past.Free(p.index), p.first, p.first+int64(len(p.items))-1), past.Free(p.result)
	past.Spend(len(p.items) / 2)
	for index := indexes.Min; index <= indexes.Max; index++ {
		item := p.items[index-p.first]
		clashesFreely := isEmpty(meet(past.Free(item), result.Min, result.Max)) ||
			result.Min == result.Max && past.LacksFreely(item, result.Min)
		if !clashesFreely && !lacks(past, p.index, index) && !disjoint(past, p.result, item, 0) {
			return false
		}
	}
	return true
}

// keepIndexes removes the indexes whose item is not possible.
func (p *element) keepIndexes(d *domain.Store, possible func(item Var) bool) bool {
	for base, end := d.Min(p.index), d.Max(p.index); base <= end; base += 64 {
		items, kept := p.items[base-p.first:], uint64(0)
		for window := d.Bits(p.index, base); window != 0; window &= window - 1 {
			if possible(items[bits.TrailingZeros64(window)]) {
				kept |= window & -window
			}
		}
		if !d.KeepBits(p.index, base, kept) {
			return false
		}
	}
	return true
}

// isIdle spots the common run that has nothing to prune. While the result has every value that an item can,
// no index is ruled out, and the first few items usually support all of those values.
func (p *element) isIdle(d *domain.Store, low int64, allowed uint64) bool {
	if p.reach != d.Bounds(p.result) || allowed&(allowed+1) != 0 {
		return false
	}
	for index, end := d.Min(p.index), d.Max(p.index); index <= end && allowed != 0; index = d.Next(p.index, index+1) {
		allowed &^= d.Bits(p.items[index-p.first], low)
	}
	return allowed == 0
}

func (p *element) onValues(d *domain.Store, low int64, words int) bool {
	var allowed, reached [elementWords]uint64
	for w := range words {
		allowed[w] = d.Bits(p.result, low+int64(w)*64)
	}
	if words == 1 && p.isIdle(d, low, allowed[0]) {
		return true
	}
	bounds, high := d.AllBounds(), d.Max(p.result)
	consistent := p.keepIndexes(d, func(item Var) bool {
		b := bounds[item]
		first, last := max(b.Min, low), min(b.Max, high)
		if first > last {
			return false
		}
		// Items are mostly fixed or narrow, and then lie in one window.
		var shared uint64
		for w := uint64(first-low) / 64; w <= uint64(last-low)/64; w++ {
			values := uint64(1) << (uint64(first-low) % 64)
			if b.Min != b.Max {
				values = d.Bits(item, low+int64(w)*64)
			}
			reached[w%elementWords] |= values & allowed[w%elementWords]
			shared |= values & allowed[w%elementWords]
		}
		return shared != 0
	})
	for w := 0; consistent && w < words; w++ {
		consistent = reached[w] == allowed[w] || d.KeepBits(p.result, low+int64(w)*64, reached[w])
	}
	return consistent
}

func (p *element) onBounds(d *domain.Store) Status {
	before, reached, result := d.Changes(), nothing(), d.Bounds(p.result)
	consistent := p.keepIndexes(d, func(item Var) bool {
		b := d.Bounds(item)
		possible := b.Min <= result.Max && result.Min <= b.Max
		if possible && (d.MayHaveHoles(item) || d.MayHaveHoles(p.result)) {
			possible = d.Overlap(item, p.result, 0)
		}
		if possible {
			reached = hull(reached, b)
		}
		return possible
	})
	switch {
	case !consistent || !d.Within(p.result, reached.Min, reached.Max):
		return Failed
	case d.Changes() != before:
		return Again
	}
	return Fixpoint
}
