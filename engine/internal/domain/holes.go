package domain

import (
	"cmp"
	"math/bits"
	"slices"

	"fdtui/model"
)

// holeKind says how a variable records the values missing between its bounds. It is chosen at the first
// hole and then kept. Whatever is recorded outside the current bounds is stale.
type holeKind uint8

const (
	noHoles  holeKind = iota
	bitHoles          // one bit for each declared value, set if it is gone
	gapHoles          // a sorted list of ranges, for domains too wide for bits
)

// A narrow domain always gets bits; a wider one only while all bits together stay small.
const (
	narrowWidth = 1 << 9
	widestBits  = 1 << 16
	cellBudget  = 1 << 22
)

func (s *Store) chooseHoles(x Var, meta *variable) {
	declared := s.model.Bounds(x)
	width := uint64(declared.Max - declared.Min)
	if width < narrowWidth || width < widestBits && len(s.cells) < cellBudget {
		// The spare cell lets a window of 64 bits start at any declared value.
		first := s.NewCells(int(width/64) + 2)
		meta.holes, meta.holesAt = bitHoles, int64(first)*64-declared.Min
		return
	}
	meta.holes, meta.holesAt = gapHoles, int64(len(s.gaps))
	s.gaps = append(s.gaps, nil)
}

// punch records low..high, which lies strictly between the bounds, as missing.
func (s *Store) punch(x Var, meta *variable, low, high int64) {
	if meta.holes == noHoles {
		s.chooseHoles(x, meta)
	}
	if meta.holes == bitHoles {
		for ; low <= high; low += 64 {
			s.punchBits(meta, low, lowBits(high-low+1))
			if high-low < 64 {
				break
			}
		}
		return
	}
	gaps := s.gaps[meta.holesAt]
	first := firstGapFrom(gaps, low-1)
	end := first
	for ; end < len(gaps) && gaps[end].Min <= high+1; end++ {
		low, high = min(low, gaps[end].Min), max(high, gaps[end].Max)
	}
	s.saveGaps(meta.holesAt, first, gaps[first:end])
	s.gaps[meta.holesAt] = slices.Replace(gaps, first, end, model.Range{Min: low, Max: high})
}

func (s *Store) punchBits(meta *variable, base int64, mask uint64) {
	bit := uint64(base + meta.holesAt)
	cell, shift := Cell(bit/64), bit%64
	if part := mask << shift; part != 0 {
		s.SetCell(cell, s.cells[cell]|part)
	}
	if part := mask >> (64 - shift); part != 0 {
		s.SetCell(cell+1, s.cells[cell+1]|part)
	}
}

// lowBits returns a mask of the n lowest bits, or of all where n is 64 or more.
func lowBits(n int64) uint64 { return 1<<uint64(n) - 1 }

// firstGapFrom returns the index of the first gap that ends at or after v.
func firstGapFrom(gaps model.Set, v int64) int {
	i, _ := slices.BinarySearchFunc(gaps, v, func(gap model.Range, v int64) int { return cmp.Compare(gap.Max, v) })
	return i
}

// The functions down to runEnd take a v within the bounds, which are values and so end every scan.

func (s *Store) isHole(meta *variable, v int64) bool {
	if meta.holes == bitHoles {
		bit := uint64(v + meta.holesAt)
		return s.cells[bit/64]&(1<<(bit%64)) != 0
	}
	return meta.holes == gapHoles && s.gaps[meta.holesAt].Contains(v)
}

func (s *Store) nextValue(meta *variable, v int64) int64 {
	switch meta.holes {
	case bitHoles:
		for {
			bit := uint64(v + meta.holesAt)
			if present := ^s.cells[bit/64] >> (bit % 64); present != 0 {
				return v + int64(bits.TrailingZeros64(present))
			}
			v += int64(64 - bit%64)
		}
	case gapHoles:
		gaps := s.gaps[meta.holesAt]
		if i := firstGapFrom(gaps, v); i < len(gaps) && gaps[i].Min <= v {
			return gaps[i].Max + 1
		}
	}
	return v
}

func (s *Store) previousValue(meta *variable, v int64) int64 {
	switch meta.holes {
	case bitHoles:
		for {
			bit := uint64(v + meta.holesAt)
			if present := ^s.cells[bit/64] << (63 - bit%64); present != 0 {
				return v - int64(bits.LeadingZeros64(present))
			}
			v -= int64(bit%64 + 1)
		}
	case gapHoles:
		gaps := s.gaps[meta.holesAt]
		if i := firstGapFrom(gaps, v); i < len(gaps) && gaps[i].Min <= v {
			return gaps[i].Min - 1
		}
	}
	return v
}

// RunEnd returns the last of the consecutive values of x that begin at its value v.
func (s *Store) RunEnd(x Var, v int64) int64 {
	meta, end := &s.vars[x], s.bounds[x].Max
	switch meta.holes {
	case bitHoles:
		last := uint64(end + meta.holesAt)
		for bit := uint64(v + meta.holesAt); bit <= last; bit += 64 - bit%64 {
			if gone := s.cells[bit/64] >> (bit % 64); gone != 0 {
				return int64(min(last, bit+uint64(bits.TrailingZeros64(gone))-1)) - meta.holesAt
			}
		}
	case gapHoles:
		gaps := s.gaps[meta.holesAt]
		if i := firstGapFrom(gaps, v); i < len(gaps) {
			return min(end, gaps[i].Min-1)
		}
	}
	return end
}

// MayHaveHoles is false only if x is a plain range.
func (s *Store) MayHaveHoles(x Var) bool { return s.vars[x].holes != noHoles }

// Contains reports whether v is a value of x.
func (s *Store) Contains(x Var, v int64) bool {
	bounds := s.bounds[x]
	return bounds.Min <= v && v <= bounds.Max && !s.isHole(&s.vars[x], v)
}

// Next returns the least value of x at or above v, or else a number above Max.
func (s *Store) Next(x Var, v int64) int64 {
	bounds := s.bounds[x]
	if v <= bounds.Min || v > bounds.Max {
		return max(v, bounds.Min)
	}
	return s.nextValue(&s.vars[x], v)
}

// Previous returns the greatest value of x at or below v, or else a number below Min.
func (s *Store) Previous(x Var, v int64) int64 {
	bounds := s.bounds[x]
	if v >= bounds.Max || v < bounds.Min {
		return min(v, bounds.Max)
	}
	return s.previousValue(&s.vars[x], v)
}

// Bits returns the values of x in the window base..base+63: bit i stands for base+i.
func (s *Store) Bits(x Var, base int64) uint64 {
	bounds := s.bounds[x]
	low := max(base, bounds.Min)
	if low > bounds.Max {
		return 0
	}
	present := lowBits(bounds.Max - low + 1)
	switch meta := &s.vars[x]; meta.holes {
	case bitHoles:
		bit := uint64(low + meta.holesAt)
		present &^= s.cells[bit/64]>>(bit%64) | s.cells[bit/64+1]<<(64-bit%64)
	case gapHoles:
		present &^= gapBits(s.gaps[meta.holesAt], low)
	}
	return present << uint64(low-base)
}

func gapBits(gaps model.Set, base int64) (mask uint64) {
	for _, gap := range gaps[firstGapFrom(gaps, base):] {
		low := max(gap.Min, base)
		if uint64(low-base) >= 64 {
			break
		}
		mask |= lowBits(gap.Max-low+1) << uint64(low-base)
	}
	return mask
}

// Size counts the values of x.
func (s *Store) Size(x Var) uint64 {
	bounds, meta := s.bounds[x], &s.vars[x]
	size := uint64(bounds.Max-bounds.Min) + 1
	switch meta.holes {
	case bitHoles:
		first, last := uint64(bounds.Min+meta.holesAt), uint64(bounds.Max+meta.holesAt)
		gone := s.cells[first/64] >> (first % 64) << (first % 64)
		for cell := first / 64; cell < last/64; cell++ {
			size -= uint64(bits.OnesCount64(gone))
			gone = s.cells[cell+1]
		}
		size -= uint64(bits.OnesCount64(gone << (63 - last%64)))
	case gapHoles:
		gaps := s.gaps[meta.holesAt]
		size -= gaps[firstGapFrom(gaps, bounds.Min):firstGapFrom(gaps, bounds.Max)].Size()
	}
	return size
}

// Set returns a copy of the values of x.
func (s *Store) Set(x Var) model.Set {
	var set model.Set
	for low := s.Min(x); low <= s.Max(x); {
		high := s.RunEnd(x, low)
		set = append(set, model.Range{Min: low, Max: high})
		low = s.Next(x, high+1)
	}
	return set
}
