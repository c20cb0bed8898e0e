package relax

import (
	"cmp"
	"slices"
)

// load is a literal of a knapsack.
type load struct {
	literal literal
	weight  int64
	value   float64 // at the optimum
}

// separateCovers offers a lifted cover for each row over booleans that a fractional literal fills.
func (r *Relaxation) separateCovers() {
	for _, w := range r.rows {
		if w.isDisposable || w.idle > 0 || r.isRoundSpent() {
			continue
		}
		for _, sign := range [...]int64{1, -1} {
			if loads, capacity, ok := r.asKnapsack(w, sign); ok {
				r.offerCover(loads, capacity)
			}
		}
	}
}

// asKnapsack reads one side of a row, with each wider column at the bound where it takes the least room.
func (r *Relaxation) asKnapsack(w *row, sign int64) (loads []load, capacity int64, ok bool) {
	r.steps += int64(4 * len(w.columns))
	capacity = sign * w.side(sign)
	if capacity == unlimited || len(w.columns) < 3 {
		return nil, 0, false
	}
	for k, j := range w.columns {
		a, root := sign*w.coefficients[k], r.columns[j].root
		capacity -= min(a*root.Min, a*root.Max)
		if r.isBoolean(j) {
			l := literal(2*j) + literal(truth(a < 0))
			loads = append(loads, load{l, max(a, -a), r.valueOf(l)})
			ok = ok || loads[0].weight != max(a, -a)
		}
	}
	return loads, capacity, ok && capacity >= 0
}

// offerCover finds fractional literals that do not all fit beside the true ones, and lifts the others in one by one, as Gu,
// Nemhauser and Savelsbergh do.
func (r *Relaxation) offerCover(loads []load, capacity int64) {
	slices.SortStableFunc(loads, func(a, b load) int { return cmp.Or(cmp.Compare(b.value, a.value), cmp.Compare(b.weight, a.weight)) })
	r.steps += int64(32 * len(loads))
	ones := 0
	for ; ones < len(loads) && loads[ones].value > 1-integral && loads[ones].weight <= capacity; ones++ {
		capacity -= loads[ones].weight
	}
	end := ones
	for room := capacity; room >= 0; end++ {
		if end == len(loads) || loads[end].value < integral {
			return
		}
		room -= loads[end].weight
	}
	zeros := end
	for zeros < len(loads) && loads[zeros].value >= integral {
		zeros++
	}
	l := lifting{capacity: capacity, most: int64(end - ones - 1), leastWeight: []int64{0}}
	for _, item := range loads[ones:end] {
		l.add(item, 1)
	}
	for _, item := range loads[end:zeros] {
		l.liftUp(item)
	}
	// The lightest first, since those lifted later get the larger coefficients.
	for _, item := range slices.Backward(loads[:ones]) {
		l.liftDown(item)
		if len(l.leastWeight) > longestLifting {
			return
		}
	}
	for _, item := range loads[zeros:] {
		l.liftUp(item)
	}
	for _, t := range l.terms {
		r.sum.add(int32(t.literal/2), t.weight*(1-2*int64(t.literal&1)))
		l.most -= t.weight * int64(t.literal&1)
	}
	r.steps += int64(len(l.terms) * len(l.leastWeight))
	cut := r.sum.take()
	cut.upper, cut.isDisposable = l.most, true
	r.offer(cut)
}

// longestLifting bounds the sum of the coefficients before the last phase, and so the time.
const longestLifting = 500

// lifting is an inequality, terms <= most, that holds for the literals lifted so far within the capacity.
type lifting struct {
	terms          []load // whose weights are their coefficients
	capacity, most int64
	// leastWeight holds, for each sum of the terms, the least weight with which it reaches that much or more.
	leastWeight []int64
}

func (l *lifting) add(item load, coefficient int64) {
	if coefficient == 0 {
		return
	}
	l.terms = append(l.terms, load{literal: item.literal, weight: coefficient})
	for range coefficient {
		l.leastWeight = append(l.leastWeight, unlimited)
	}
	for sum := int64(len(l.leastWeight)) - 1; sum > 0; sum-- {
		l.leastWeight[sum] = min(l.leastWeight[sum], l.leastWeight[max(sum-coefficient, 0)]+item.weight)
	}
}

// best returns the greatest sum of the terms within a capacity, or 0 if that is negative.
func (l *lifting) best(capacity int64) int64 {
	beyond, _ := slices.BinarySearch(l.leastWeight, capacity+1)
	return int64(max(beyond-1, 0))
}

func (l *lifting) liftUp(item load) { l.add(item, l.most-l.best(l.capacity-item.weight)) }

// liftDown frees a literal that has been taken for true.
func (l *lifting) liftDown(item load) {
	l.capacity += item.weight
	coefficient := max(l.best(l.capacity)-l.most, 0)
	l.most += coefficient
	l.add(item, coefficient)
}
