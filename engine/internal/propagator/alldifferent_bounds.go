package propagator

import (
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// distinctBounds removes fixed values, and moves each bound out of every Hall interval: a range of k values
// that holds k other variables.
type distinctBounds struct {
	*distinctValues
	low, beyond     []int64 // for each variable its least value, and one more than its greatest
	byLow, byBeyond ordering
	sweep           *hallSweep
}

func (s *site) newDistinctBounds(vars []Var) *distinctBounds {
	n := len(vars)
	return &distinctBounds{
		distinctValues: s.newDistinctValues(vars), sweep: &s.scratch.hall,
		low: make([]int64, n), beyond: make([]int64, n), byLow: newOrdering(n), byBeyond: newOrdering(n),
	}
}

func (p *distinctBounds) Propagate(d *domain.Store) Status {
	if status := p.distinctValues.Propagate(d); status != Fixpoint {
		return status
	}
	before, h := d.Changes(), p.sweep
	d.Work += int64(3 * len(p.vars))
	p.cutIntoBuckets(d)
	if !h.tighten(p.byBeyond, h.first, h.end, 1) {
		return Failed
	}
	for i, x := range p.vars {
		if !d.AtLeast(x, h.cuts[h.moved[i]]) {
			return Failed
		}
	}
	if !h.tighten(p.byLow, h.end, h.first, -1) {
		return Failed
	}
	for i, x := range p.vars {
		if !d.AtMost(x, h.cuts[h.moved[i]]-1) {
			return Failed
		}
	}
	return againIf(d.Changes() != before)
}

func (p *distinctBounds) Explain(past *domain.Past) bool {
	if p.distinctValues.Explain(past) {
		return true
	}
	for i, x := range p.vars {
		p.low[i], p.beyond[i] = past.Min(x), past.Max(x)+1
	}
	p.byBeyond.sortBy(p.beyond)
	// The narrowest interval that holds more variables than values gives the shortest reason.
	crowded := model.Range{Min: -domain.Infinity, Max: domain.Infinity}
	for _, low := range p.low {
		count := uint64(0)
		for _, i := range p.byBeyond {
			if p.low[i] < low {
				continue
			}
			count++
			if size := uint64(p.beyond[i] - low); count > size && size <= uint64(crowded.Max-crowded.Min) {
				crowded = model.Range{Min: low, Max: p.beyond[i] - 1}
			}
		}
	}
	if isInfinite(crowded.Min) || isInfinite(crowded.Max) {
		return false
	}
	for i, x := range p.vars {
		if crowded.Min <= p.low[i] && p.beyond[i] <= crowded.Max+1 {
			past.CiteMin(x, crowded.Min)
			past.CiteMax(x, crowded.Max)
		}
	}
	return true
}

func (p *distinctBounds) cutIntoBuckets(d *domain.Store) {
	for i, x := range p.vars {
		p.low[i], p.beyond[i] = d.Min(x), d.Max(x)+1
	}
	p.byLow.sortBy(p.low)
	p.byBeyond.sortBy(p.beyond)
	h, lows := p.sweep, p.byLow
	h.cuts, h.first, h.end = h.cuts[:0], resized(h.first, len(p.vars)), resized(h.end, len(p.vars))
	for _, i := range p.byBeyond {
		for ; len(lows) > 0 && p.low[lows[0]] < p.beyond[i]; lows = lows[1:] {
			h.first[lows[0]] = h.cutAt(p.low[lows[0]])
		}
		h.end[i] = h.cutAt(p.beyond[i])
	}
}

// hallSweep finds Hall intervals by giving each variable, in the order of their upper bounds, the least
// value still free. Values go in buckets, since those between two neighbouring bounds are all alike.
type hallSweep struct {
	cuts       []int64 // bucket k holds the values from cuts[k] up to but without cuts[k+1]
	first, end []int32 // for each variable, the cuts that enclose it
	moved      []int32 // for each variable, where tighten has put its near cut
	room       []int32 // for each bucket, how many values are free
	fullFrom   []int32 // for a bucket with room, where the stretch of full ones before it begins
	pastFull   skipList
	pastHall   skipList
}

func (h *hallSweep) cutAt(value int64) int32 {
	if len(h.cuts) == 0 || h.cuts[len(h.cuts)-1] != value {
		h.cuts = append(h.cuts, value)
	}
	return int32(len(h.cuts) - 1)
}

// tighten moves each near cut past the Hall intervals that it lies in, and reports false if the values do
// not go round. In direction -1 it numbers the cuts from the top, and so lowers upper bounds.
func (h *hallSweep) tighten(order ordering, near, far []int32, direction int32) bool {
	h.emptyBuckets(direction)
	h.moved = resized(h.moved, len(order))
	at, origin := int32(0), int32(0)
	if direction < 0 {
		at, origin = int32(len(order)-1), int32(len(h.cuts)-1)
	}
	for range order {
		i := order[at]
		at += direction
		first, end := origin+direction*near[i], origin+direction*far[i]
		bucket := h.pastFull.from(first)
		if bucket >= end {
			return false
		}
		h.moved[i] = origin + direction*h.pastHall.from(first)
		if h.room[bucket]--; h.room[bucket] > 0 {
			continue
		}
		free := h.pastFull.from(bucket + 1)
		h.pastFull[bucket], h.fullFrom[free] = free, h.fullFrom[bucket]
		if free == end {
			for k := h.pastHall.from(h.fullFrom[free]); k < end; k = h.pastHall.from(k + 1) {
				h.pastHall[k] = end
			}
		}
	}
	return true
}

func (h *hallSweep) emptyBuckets(direction int32) {
	n, plenty := len(h.cuts), uint64(len(h.first)+1)
	h.room, h.fullFrom = resized(h.room, n-1), resized(h.fullFrom, n)
	h.pastFull, h.pastHall = resized(h.pastFull, n), resized(h.pastHall, n)
	for k := range int32(n) {
		h.fullFrom[k], h.pastFull[k], h.pastHall[k] = k, k, k
	}
	for k := range h.room {
		h.room[k] = int32(min(uint64(h.cuts[k+1]-h.cuts[k]), plenty))
	}
	if h.cuts[0] == -domain.Infinity {
		h.room[0] = int32(plenty)
	}
	if h.cuts[n-1] > domain.Infinity {
		h.room[n-2] = int32(plenty)
	}
	if direction < 0 {
		slices.Reverse(h.room)
	}
}

// skipList links each bucket that is to be skipped to a later one, and every other to itself.
type skipList []int32

// from returns the first bucket from k on that is not skipped, and halves the way there.
func (links skipList) from(k int32) int32 {
	for links[k] != k {
		links[k] = links[links[k]]
		k = links[k]
	}
	return k
}

func againIf(changed bool) Status {
	if changed {
		return Again
	}
	return Fixpoint
}
