package domain

import (
	"math/bits"
	"slices"

	"fdtui/model"
)

// KeepSet removes the values of x that are not in set.
func (s *Store) KeepSet(x Var, set model.Set) bool {
	if len(set) == 0 || !s.Within(x, set[0].Min, set[len(set)-1].Max) {
		return false
	}
	for i := max(1, firstGapFrom(set, s.Min(x))); i < len(set) && set[i-1].Max < s.Max(x); i++ {
		if !s.RemoveRange(x, set[i-1].Max+1, set[i].Min-1) {
			return false
		}
	}
	return true
}

// KeepBits removes the values of x in the window base..base+63 whose bit in keep is clear.
func (s *Store) KeepBits(x Var, base int64, keep uint64) bool {
	gone := s.Bits(x, base) &^ keep
	return gone == 0 || s.removeBits(x, base, gone)
}

// removeEach is removeBits under a log, where each value needs a change of its own.
func (s *Store) removeEach(x Var, base int64, gone uint64) bool {
	bounds := s.bounds[x]
	var ends uint64
	s.Work += int64(bits.OnesCount64(gone) / 2)
	for ; gone != 0; gone &= gone - 1 {
		if v := base + int64(bits.TrailingZeros64(gone)); v == bounds.Min || v == bounds.Max {
			ends |= gone & -gone
		} else {
			s.Remove(x, v)
		}
	}
	for ; ends != 0; ends &= ends - 1 {
		if !s.Remove(x, base+int64(bits.TrailingZeros64(ends))) {
			return false
		}
	}
	return true
}

// removeBits removes values that x is known to have. The bounds go last, so that each moves only once.
func (s *Store) removeBits(x Var, base int64, gone uint64) bool {
	if s.logging {
		return s.removeEach(x, base, gone)
	}
	bounds, meta := s.bounds[x], &s.vars[x]
	kept := s.Bits(x, base) &^ gone
	if kept == 0 {
		return s.RemoveRange(x, base+int64(bits.TrailingZeros64(gone)), base+int64(bits.Len64(gone)-1))
	}
	low, high := bounds.Min, bounds.Max
	if low >= base {
		first := bits.TrailingZeros64(kept)
		low, gone = base+int64(first), gone>>first<<first
	}
	if uint64(high-base) < 64 {
		count := int64(bits.Len64(kept))
		high, gone = base+count-1, gone&lowBits(count)
	}
	if gone != 0 {
		s.punchAll(x, meta, base, gone)
	}
	if low == high {
		return s.Fix(x, low)
	}
	return s.Within(x, low, high)
}

func (s *Store) punchAll(x Var, meta *variable, base int64, gone uint64) {
	if meta.holes == noHoles {
		s.chooseHoles(x, meta)
	}
	if meta.holes == bitHoles {
		skip := bits.TrailingZeros64(gone)
		s.punchBits(meta, base+int64(skip), gone>>skip)
	}
	s.changes++
	s.wake(meta.watch[OnDomain], meta.watch[OnMax])
	for ; gone != 0 && (meta.holes == gapHoles || meta.values != 0); gone &= gone - 1 {
		v := base + int64(bits.TrailingZeros64(gone))
		if meta.holes == gapHoles {
			s.punch(x, meta, v, v)
		}
		s.wakeValues(meta, v, v)
	}
}

// KeepShifted removes the values of x that are not a value of y plus offset. An offset other than 0 needs
// finite bounds, and sums that cannot overflow.
func (s *Store) KeepShifted(x, y Var, offset int64) bool {
	if !s.Within(x, s.Min(y)+offset, s.Max(y)+offset) {
		return false
	}
	if !s.MayHaveHoles(y) {
		return true
	}
	if bounds := s.bounds[x]; uint64(bounds.Max-bounds.Min) < 64 {
		return s.KeepBits(x, bounds.Min, s.Bits(y, bounds.Min-offset))
	}
	for end := s.RunEnd(y, s.Previous(y, s.Min(x)-offset)); end+offset < s.Max(x); {
		next := s.Next(y, end+1)
		if !s.RemoveRange(x, end+1+offset, next-1+offset) {
			return false
		}
		end = s.RunEnd(y, next)
	}
	return true
}

// Overlap reports whether some value of x is a value of y plus offset, on the terms of KeepShifted.
func (s *Store) Overlap(x, y Var, offset int64) bool {
	v, end := max(s.Min(x), s.Min(y)+offset), min(s.Max(x), s.Max(y)+offset)
	if v <= end && uint64(end-v) < 64 {
		return s.Bits(x, v)&s.Bits(y, v-offset) != 0
	}
	for v <= end {
		inX := s.Next(x, v)
		if v = s.Next(y, inX-offset) + offset; v == inX {
			return v <= end
		}
	}
	return false
}

// Support collects the values of one variable that a propagator has found a reason to keep.
type Support struct {
	base   int64
	words  []uint64
	values []int64 // used in place of words where the domain is wide
}

const widestSupportBits = 1 << 14

// Reset empties the support, and readies it for values within the current bounds of x.
func (u *Support) Reset(s *Store, x Var) {
	bounds := s.bounds[x]
	u.base, u.words, u.values = bounds.Min, u.words[:0], u.values[:0]
	if width := uint64(bounds.Max - bounds.Min); width < widestSupportBits {
		u.words = slices.Grow(u.words, int(width/64)+2)[:width/64+2]
		clear(u.words)
	}
}

// Add keeps the value v.
func (u *Support) Add(v int64) {
	if len(u.words) == 0 {
		u.values = append(u.values, v)
		return
	}
	bit := uint64(v - u.base)
	u.words[bit/64] |= 1 << (bit % 64)
}

// AddBits keeps the values of a window, as Store.Bits gives them.
func (u *Support) AddBits(base int64, mask uint64) {
	if len(u.words) == 0 {
		for ; mask != 0; mask &= mask - 1 {
			u.values = append(u.values, base+int64(bits.TrailingZeros64(mask)))
		}
	} else if mask != 0 {
		skip := bits.TrailingZeros64(mask)
		bit := uint64(base + int64(skip) - u.base)
		u.words[bit/64] |= mask >> skip << (bit % 64)
		u.words[bit/64+1] |= mask >> skip >> (64 - bit%64)
	}
}

// Keep removes the values of x that are not in its support.
func (s *Store) Keep(x Var, u *Support) bool {
	if len(u.words) == 0 {
		return s.keepValues(x, u.values)
	}
	for i, word := range u.words[:len(u.words)-1] {
		if !s.KeepBits(x, u.base+int64(i)*64, word) {
			return false
		}
	}
	return true
}

func (s *Store) keepValues(x Var, values []int64) bool {
	slices.Sort(values)
	if len(values) == 0 || !s.Within(x, values[0], values[len(values)-1]) {
		return false
	}
	for i := 1; i < len(values); i++ {
		if !s.RemoveRange(x, values[i-1]+1, values[i]-1) {
			return false
		}
	}
	return true
}
