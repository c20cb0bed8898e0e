package local

import (
	"math"
	"slices"

	"fdtui/engine/internal/simplify"
	"fdtui/model"
)

// largest bounds each value, and each coefficient, so that products and sums stay far within 64 bits.
const largest = 1 << 30

// resultPlace says where the result is among the variables of each function that a walk can read.
var resultPlace = map[model.Kind]int{
	model.Times: 2, model.Div: 2, model.Mod: 2, model.Abs: 1, model.Minimum: 0, model.Maximum: 0, model.Lookup: 1, model.Element: 1,
}

// Suits reports whether a walk can read every constraint of a model.
func Suits(m *model.Model) bool {
	for x := range model.Var(m.NumVars()) {
		if bounds := m.Bounds(x); max(-bounds.Min, bounds.Max) > largest || bounds.Min > bounds.Max {
			return false
		}
	}
	for id := range model.ConstraintID(m.NumConstraints()) {
		c := m.Constraint(id)
		place, isFunction := resultPlace[c.Kind]
		switch {
		case c.Kind <= model.LinearNe:
			size := math.Abs(float64(c.Const))
			for i, x := range c.Vars {
				size += math.Abs(float64(c.Ints[i])) * float64(max(1, -m.Bounds(x).Min, m.Bounds(x).Max))
			}
			if size > largest*largest/4 {
				return false
			}
		case isFunction && (place > 0 || len(c.Vars) > 1), c.Kind <= model.And, c.Kind == model.AllDifferent && len(c.Vars) > 0:
		default:
			return false
		}
	}
	return true
}

// term is a multiple of a variable in a sum. In a gate that is measured, the coefficient is 0.
type term struct {
	coefficient int64
	x           model.Var
}

// newNetwork takes a model that [Suits] a walk.
func newNetwork(m *model.Model, cost simplify.Cost) *network {
	n := &network{model: m, values: make([]int64, m.NumVars()), seen: map[int64]struct{}{}}
	n.definer = slices.Repeat([]int32{noGate}, m.NumVars())
	guarded := make([]int32, m.NumVars())
	for id := range model.ConstraintID(m.NumConstraints()) {
		if c := m.Constraint(id); c.Reify != model.Always {
			guarded[c.Control]++
		}
	}
	for id := range model.ConstraintID(m.NumConstraints()) {
		c := m.Constraint(id)
		if total, isTotal := cost.Totals[id]; isTotal {
			c.Defines, c.Defined = true, total
		}
		// A guard of the compiler's own may as well be true whenever its one constraint holds.
		n.addGate(c, c.Reify != model.Implied || guarded[c.Control] == 1 && m.IsIntroduced(c.Control))
	}
	n.arrangeLevels()
	n.addPrices(cost.Terms)
	n.listUses()
	return n
}

func (n *network) isOpen(x model.Var) bool { return n.model.Bounds(x).Min < n.model.Bounds(x).Max }

func (n *network) addGate(c model.Constraint, mayDefine bool) {
	g := gate{output: c.Control, role: role(c.Reify), weight: 1, perUnit: 1}
	var terms []term
	switch place, isFunction := resultPlace[c.Kind]; {
	case c.Kind <= model.LinearNe:
		terms = g.readLinear(c)
	case c.Kind == model.Or || c.Kind == model.And:
		terms = g.readLiterals(c)
	default:
		g.isMeasured = true
		for i, x := range c.Vars {
			if isFunction && i == place {
				g.role, g.output = function, x
			} else {
				terms = append(terms, term{0, x})
			}
		}
	}
	if g.role != always && mayDefine && n.isOpen(g.output) && n.definer[g.output] == noGate {
		g.defines, n.definer[g.output] = true, int32(len(n.gates))
	}
	var size, count float32
	terms = slices.DeleteFunc(terms, func(t term) bool {
		if !n.isOpen(t.x) {
			g.reading += t.coefficient * n.model.Bounds(t.x).Min
			return true
		}
		size, count = size+float32(max(t.coefficient, -t.coefficient)), count+1
		return false
	})
	if size > 0 {
		g.perUnit = count / size
	}
	n.gates, n.terms, n.constraints = append(n.gates, g), append(n.terms, terms), append(n.constraints, c)
}

func (g *gate) readLinear(c model.Constraint) (terms []term) {
	place := -1
	if c.Kind == model.LinearEq && c.Reify == model.Always && c.Defines {
		place = slices.Index(c.Vars, c.Defined)
	}
	sign := int64(1)
	if place >= 0 && max(c.Ints[place], -c.Ints[place]) == 1 {
		sign, g.role, g.output, g.reading = -c.Ints[place], function, c.Defined, c.Ints[place]*c.Const
	} else if g.low, g.high, g.isNegated = c.Const, c.Const, c.Kind == model.LinearNe; c.Kind == model.LinearLe {
		g.low = -largest * largest
	}
	for i, x := range c.Vars {
		if g.role != function || i != place {
			terms = append(terms, term{sign * c.Ints[i], x})
		}
	}
	return terms
}

// readLiterals has the reading count the true ones.
func (g *gate) readLiterals(c model.Constraint) (terms []term) {
	if g.low, g.high = 1, largest; c.Kind == model.And {
		g.low = int64(len(c.Vars))
	}
	for i, x := range c.Vars {
		terms, g.reading = append(terms, term{2*c.Ints[i] - 1, x}), g.reading+1-c.Ints[i]
	}
	return terms
}

// arrangeLevels puts each gate above those that it reads. A gate that would read itself only checks its output.
func (n *network) arrangeLevels() {
	const unvisited, visiting = 0, -1
	type visit struct{ id, next int32 }
	var stack []visit
	for id := range n.gates {
		if n.gates[id].level == unvisited {
			stack, n.gates[id].level = append(stack, visit{int32(id), 0}), visiting
		}
		for len(stack) > 0 {
			top := &stack[len(stack)-1]
			inputs := n.inputs(top.id)
			if int(top.next) == len(inputs) {
				level := int32(1)
				for _, t := range inputs {
					if below := n.definer[t.x]; below != noGate {
						level = max(level, n.gates[below].level+1)
					}
				}
				n.gates[top.id].level, stack = level, stack[:len(stack)-1]
				continue
			}
			x := inputs[top.next].x
			top.next++
			switch below := n.definer[x]; {
			case below == noGate:
			case n.gates[below].level == visiting:
				n.gates[below].defines, n.definer[x] = false, noGate
			case n.gates[below].level == unvisited:
				stack, n.gates[below].level = append(stack, visit{below, 0}), visiting
			}
		}
	}
}

// inputs returns the terms of a gate, and its output if it only checks that.
func (n *network) inputs(id int32) []term {
	if g := &n.gates[id]; g.role != always && !g.defines && n.isOpen(g.output) {
		return append(slices.Clip(n.terms[id]), term{0, g.output})
	}
	return n.terms[id]
}

// addPrices makes each term of the cost a gate that would like it to be at its cheapest. A test prices itself, since it
// can tell how near it is to the cheaper truth.
func (n *network) addPrices(terms []simplify.Term) {
	for _, t := range terms {
		price, below := max(t.Coefficient, -t.Coefficient), n.definer[t.Var]
		if test, wantsFalse := n.testBehind(t.Var, t.Coefficient > 0); test != nil && test.price == 0 {
			test.price, test.wantsFalse = price, wantsFalse
			continue
		}
		g := gate{low: n.model.Bounds(t.Var).Max, high: largest, price: price, weight: 1, perUnit: 1, level: 1}
		if t.Coefficient > 0 {
			g.low, g.high = -largest, n.model.Bounds(t.Var).Min
		}
		if below != noGate {
			g.level += n.gates[below].level
		}
		n.gates, n.terms = append(n.gates, g), append(n.terms, []term{{1, t.Var}})
	}
}

// testBehind returns the test that decides a boolean, if any. It sees through copies and negations.
func (n *network) testBehind(x model.Var, wantsFalse bool) (test *gate, testWantsFalse bool) {
	for n.definer[x] != noGate && n.model.Bounds(x) == (model.Range{Min: 0, Max: 1}) {
		g, terms := &n.gates[n.definer[x]], n.terms[n.definer[x]]
		if g.role != function {
			test, testWantsFalse = g, wantsFalse
		}
		if len(terms) != 1 || g.isMeasured {
			break
		}
		ifFalse, ifTrue := g.outputAt(g.reading), g.outputAt(g.reading+terms[0].coefficient)
		if ifFalse+ifTrue != 1 || ifFalse*ifTrue != 0 {
			break
		}
		x, wantsFalse = terms[0].x, wantsFalse == (ifTrue == 1)
	}
	return test, testWantsFalse
}

func (n *network) listUses() {
	n.uses = make([][]use, len(n.values))
	levels := int32(0)
	for id := range int32(len(n.gates)) {
		levels = max(levels, n.gates[id].level)
		n.terms[id] = n.inputs(id)
		for _, t := range n.terms[id] {
			n.uses[t.x] = append(n.uses[t.x], use{t.coefficient, id})
		}
	}
	n.dirty = make([][]int32, levels+1)
}
