package relax

import (
	"maps"
	"slices"

	"fdtui/engine/internal/simplify"
	"fdtui/model"
)

// relaxGlobal relaxes the constraints on encoded variables. Those on tasks and sequences have no useful rows.
func (b *builder) relaxGlobal(c model.Constraint) {
	switch c.Kind {
	case model.Element:
		b.relaxElement(c.Vars[0], c.Vars[1], c.Vars[2:], c.Const)
	case model.AllDifferent:
		b.relaxDistinct(c.Vars)
	case model.Circuit, model.Subcircuit:
		b.relaxDistinct(c.Vars)
		b.noteCircuit(c)
	case model.Inverse:
		b.relaxInverse(c.Vars[:c.Ints[0]], c.Vars[c.Ints[0]:], c.Ints[1], c.Ints[2])
	case model.Table:
		b.relaxTable(c)
	}
}

func (b *builder) relaxElement(index, result model.Var, items []model.Var, first int64) {
	if !b.isEncoded(index) {
		return
	}
	item := func(value int64) model.Var {
		if value < first || value-first >= int64(len(items)) {
			return result
		}
		return items[value-first]
	}
	for _, sign := range [...]int64{1, -1} {
		for value, j := range b.indicators(index) {
			difference := []simplify.Term{{Coefficient: 1, Var: result}, {Coefficient: -1, Var: item(value)}}
			if most, ok := b.most(sign, difference); ok && most > 0 && !b.store.IsFixed(item(value)) {
				b.addTerms(sign, difference)
				b.addOwn(most, j)
				b.postAtMost(most)
			}
		}
		b.add(sign, result)
		b.addExpression(-1, b.tabulate(index, func(value int64) int64 {
			bounds := b.store.Bounds(item(value))
			return max(sign*bounds.Min, sign*bounds.Max)
		}))
		b.postAtMost(0)
	}
}

// relaxDistinct posts that each value is taken at most once, and in a permutation exactly once.
func (b *builder) relaxDistinct(vars []model.Var) {
	takers, count := map[int64][]int32{}, 0
	for _, x := range vars {
		if !b.isEncoded(x) {
			continue
		}
		count++
		for value, j := range b.indicators(x) {
			takers[value] = append(takers[value], j)
		}
	}
	least := truth(len(takers) == count)
	for _, value := range slices.Sorted(maps.Keys(takers)) {
		for _, j := range takers[value] {
			b.addOwn(1, j)
		}
		b.post(least, 1)
	}
}

func (b *builder) areEncodedOrFixed(vars []model.Var) bool {
	return !slices.ContainsFunc(vars, func(x model.Var) bool { return !b.store.IsFixed(x) && !b.isEncoded(x) })
}

func (b *builder) relaxInverse(f, g []model.Var, firstOfF, firstOfG int64) {
	if !b.areEncodedOrFixed(f) || !b.areEncodedOrFixed(g) {
		return
	}
	b.relaxDistinct(f)
	// These are two inequalities each, so that they stay out of the LP where only one side matters.
	for i, x := range f {
		for k, y := range g {
			for _, sign := range [...]int64{1, -1} {
				b.addIndicator(sign, x, firstOfG+int64(k))
				b.addIndicator(-sign, y, firstOfF+int64(i))
				b.postAtMost(0)
			}
		}
	}
}

// relaxTable posts what each value of a variable leaves to each other one: its supports, or else their bounds.
func (b *builder) relaxTable(c model.Constraint) {
	const mostColumns = 4
	if len(c.Vars) > mostColumns {
		return
	}
	for i, x := range c.Vars {
		for k, y := range c.Vars {
			if i == k || !b.isEncoded(x) || b.store.IsFixed(y) {
				continue
			}
			supports := map[int64][]int64{}
			for tuple := range slices.Chunk(c.Ints, len(c.Vars)) {
				if b.allows(c.Vars, tuple) {
					supports[tuple[i]] = append(supports[tuple[i]], tuple[k])
				}
			}
			b.relaxSupports(x, y, supports)
		}
	}
}

func (b *builder) allows(vars []model.Var, tuple []int64) bool {
	for i, x := range vars {
		if !b.store.Contains(x, tuple[i]) {
			return false
		}
	}
	return true
}

func (b *builder) relaxSupports(x, y model.Var, supports map[int64][]int64) {
	if b.isEncoded(y) {
		for value, j := range b.indicators(x) {
			b.addOwn(1, j)
			for _, support := range slices.Compact(slices.Sorted(slices.Values(supports[value]))) {
				b.addIndicator(-1, y, support)
			}
			b.postAtMost(0)
		}
		return
	}
	for _, sign := range [...]int64{1, -1} {
		b.add(sign, y)
		b.addExpression(-1, b.tabulate(x, func(value int64) int64 {
			if len(supports[value]) == 0 {
				return 0
			}
			return max(sign*slices.Min(supports[value]), sign*slices.Max(supports[value]))
		}))
		b.postAtMost(0)
	}
}

func (b *builder) noteCircuit(c model.Constraint) {
	if !b.areEncodedOrFixed(c.Vars) {
		return
	}
	tour := circuit{nodes: len(c.Vars), mayLeaveOut: c.Kind == model.Subcircuit}
	for tail, x := range c.Vars {
		if b.store.IsFixed(x) {
			tour.arcs = append(tour.arcs, arc{int32(tail), int32(b.store.Min(x) - c.Const), takenArc})
			continue
		}
		for value, j := range b.indicators(x) {
			if head := value - c.Const; head >= 0 && head < int64(tour.nodes) {
				tour.arcs = append(tour.arcs, arc{int32(tail), int32(head), j})
			}
		}
	}
	b.circuits = append(b.circuits, tour)
}
