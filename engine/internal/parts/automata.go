package parts

import (
	"slices"

	"fdtui/model"
)

// unrollAutomata replaces each regular constraint by a chain of tables over its states. Whole, it would hold its
// variables together to the last; unrolled, it is cut wherever a state is known.
func unrollAutomata(m *model.Model, off []Prop) (*model.Model, []Prop, error) {
	var b *model.Builder
	isOff, tables := map[Prop]bool{}, map[*int64][]int64{}
	for _, id := range off {
		isOff[id] = true
	}
	off = slices.Clip(off)
	for id := range Prop(m.NumConstraints()) {
		c := m.Constraint(id)
		if c.Kind != model.Regular || len(c.Vars) < 2 || isOff[id] {
			continue
		}
		if b == nil {
			b = m.Extend()
		}
		if tables[&c.Ints[0]] == nil {
			tables[&c.Ints[0]] = transitionRows(c.Ints)
		}
		postSteps(b, c, tables[&c.Ints[0]])
		off = append(off, id)
	}
	if b == nil {
		return m, off, nil
	}
	unrolled, err := b.Build()
	return unrolled, off, err
}

// transitionRows lists an automaton's transitions as rows of state, symbol and next state.
func transitionRows(automaton []int64) (rows []int64) {
	states, symbols := automaton[0], automaton[1]
	for i, next := range automaton[3 : 3+states*symbols] {
		if next != 0 {
			rows = append(rows, int64(i)/symbols+1, int64(i)%symbols+1, next)
		}
	}
	return rows
}

func postSteps(b *model.Builder, regular model.Constraint, rows []int64) {
	states, symbols := regular.Ints[0], regular.Ints[1]
	state := b.NewVar(model.SetOf(regular.Ints[2]))
	for i, symbol := range regular.Vars {
		allowed := model.Interval(1, states)
		if i == len(regular.Vars)-1 {
			allowed = model.SetOf(regular.Ints[3+states*symbols:]...)
		}
		next := b.NewVar(allowed)
		step := []Var{state, symbol, next}
		b.Post(model.Constraint{Kind: model.Table, Vars: step, Ints: rows, Const: int64(len(rows) / 3)})
		state = next
	}
}
