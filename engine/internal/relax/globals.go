package relax

import (
	"maps"
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/simplify"
	"fdtui/model"
)

// relaxGlobal relaxes the constraints on encoded variables. Those on tasks and on order have no useful rows.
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
	case model.Regular:
		b.relaxRegular(c)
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

// A table or an automaton gets a column for each tuple or each step, within these limits for one and for all.
const (
	mostOwnColumns = 2000
	mostAuxiliary  = 50_000
)

// choice is an auxiliary column that gives a variable a value.
type choice struct {
	value  int64
	column int32
}

func (b *builder) hasRoomFor(columns int) bool {
	return columns <= mostOwnColumns && b.auxiliary+columns <= mostAuxiliary
}

func (b *builder) newAuxiliary() int32 {
	b.auxiliary++
	return b.newColumn(column{x: domain.NoVar, value: int64(len(b.columns)), root: model.Range{Max: 1}})
}

// relaxChoices posts that a variable has the value of the one choice that is taken.
func (b *builder) relaxChoices(x model.Var, choices []choice) {
	if b.store.IsFixed(x) {
		return
	}
	if !b.isEncoded(x) {
		for _, c := range choices {
			b.addOwn(c.value, c.column)
		}
		b.add(-1, x)
		b.post(0, 0)
		return
	}
	byValue := map[int64][]int32{}
	for _, c := range choices {
		byValue[c.value] = append(byValue[c.value], c.column)
	}
	for value, j := range b.indicators(x) {
		for _, column := range byValue[value] {
			b.addOwn(1, column)
		}
		b.addOwn(-1, j)
		b.post(0, 0)
	}
}

// relaxTable posts that the variables are a mixture of the tuples.
func (b *builder) relaxTable(c model.Constraint) {
	if len(c.Vars) == 0 || !b.hasRoomFor(int(c.Const)) {
		return
	}
	choices := make([][]choice, len(c.Vars))
	for tuple := range slices.Chunk(c.Ints, len(c.Vars)) {
		if !b.allows(c.Vars, tuple) {
			continue
		}
		j := b.newAuxiliary()
		b.addOwn(1, j)
		for i, value := range tuple {
			choices[i] = append(choices[i], choice{value, j})
		}
	}
	b.post(1, 1)
	for i, x := range c.Vars {
		b.relaxChoices(x, choices[i])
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

// relaxRegular posts a flow of 1 through the automaton, unrolled.
func (b *builder) relaxRegular(c model.Constraint) {
	states, symbols := c.Ints[0], c.Ints[1]
	if len(c.Vars) == 0 || !b.hasRoomFor(len(c.Vars)*int(states*symbols)/2) {
		return
	}
	next, finals := c.Ints[3:][:states*symbols], c.Ints[3+states*symbols:]
	var arrivals [][]int32 // by state, the steps that lead there; nil at the start
	for place, x := range c.Vars {
		var choices []choice
		arriving := make([][]int32, states+1)
		for state := int64(1); state <= states; state++ {
			if place == 0 && state != c.Ints[2] || place > 0 && len(arrivals[state]) == 0 {
				continue
			}
			for symbol, to := range next[(state-1)*symbols:][:symbols] {
				if to == 0 || !b.store.Contains(x, int64(symbol+1)) || place == len(c.Vars)-1 && !slices.Contains(finals, to) {
					continue
				}
				j := b.newAuxiliary()
				b.addOwn(1, j)
				choices, arriving[to] = append(choices, choice{int64(symbol + 1), j}), append(arriving[to], j)
			}
			if place == 0 {
				b.addConstant(-1)
			} else {
				for _, j := range arrivals[state] {
					b.addOwn(-1, j)
				}
			}
			b.post(0, 0)
		}
		b.relaxChoices(x, choices)
		arrivals = arriving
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
