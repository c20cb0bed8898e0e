package subset

import (
	"fdtui/model"
	"fdtui/model/internal/algebra"
)

// accumulate adds coefficient times e, an integer or a boolean, to a sum.
func (f *flattener) accumulate(sum *formula, e *node, coefficient int64) {
	switch {
	case !e.typ.isVar:
		sum.constant = add(e, sum.constant, multiply(e, coefficient, f.integer(e)))
	case e.op == opName:
		f.addVariable(sum, e, e.symbol.value.variable, coefficient)
	case e.typ.base == boolBase:
		f.addFormula(sum, e, f.formula(e, false), coefficient)
	case e.op == opIndex:
		f.addVariable(sum, e, f.access(e), coefficient)
	case e.isFunction():
		f.addVariable(sum, e, f.apply(e, nil), coefficient)
	case e.op == opIf:
		f.accumulate(sum, f.branch(e), coefficient)
	case e.op == opNegate:
		f.accumulate(sum, e.args[0], -coefficient)
	case e.op == opTimes:
		factor, scaled := e.args[0], e.args[1]
		if factor.typ.isVar {
			factor, scaled = scaled, factor
		}
		f.accumulate(sum, scaled, multiply(e, coefficient, f.integer(factor)))
	default:
		f.each(e.args[0], func(term *node) bool {
			f.accumulate(sum, term, coefficient)
			return true
		})
	}
}

func (f *flattener) addVariable(sum *formula, e *node, v model.Var, coefficient int64) {
	if f.builder.IsConstant(v) {
		sum.constant = add(e, sum.constant, multiply(e, coefficient, f.builder.Bounds(v).Min))
	} else {
		sum.with(v, coefficient)
	}
}

// addFormula adds coefficient to a sum if p is true.
func (f *flattener) addFormula(sum *formula, e *node, p *formula, coefficient int64) {
	if p.isFixed() {
		sum.constant = add(e, sum.constant, coefficient*bit(p.is(true)))
		f.release(p)
	} else if l := f.reify(p); l.value == 1 {
		sum.with(l.variable, coefficient)
	} else {
		sum.with(l.variable, -coefficient).constant = add(e, sum.constant, coefficient)
	}
}

// collect leaves each variable of a sum once, where it came first, and drops those that cancel.
func (f *flattener) collect(e *node, sum *formula) {
	count := 0
	for i, v := range sum.vars {
		if missing := int(v) + 1 - len(f.places); missing > 0 {
			f.places = append(f.places, make([]int32, missing)...)
		}
		// A stale place is harmless, since it is believed only if v is really there.
		if place := int(f.places[v]); place < count && sum.vars[place] == v {
			sum.ints[place] = add(e, sum.ints[place], sum.ints[i])
		} else {
			f.places[v], sum.vars[count], sum.ints[count] = int32(count), v, sum.ints[i]
			count++
		}
	}
	vars, coefficients := sum.vars[:count], sum.ints[:count]
	sum.vars, sum.ints = vars[:0], coefficients[:0]
	for i, v := range vars {
		if coefficients[i] != 0 {
			sum.with(v, coefficients[i])
		}
	}
}

func (f *flattener) sum(e *node) *formula {
	sum := f.newFormula(model.LinearEq)
	f.accumulate(sum, e, 1)
	f.collect(e, sum)
	return sum
}

// relate turns a sum into the formula that it compares with zero as op says.
func (f *flattener) relate(e *node, op operation, sum *formula) *formula {
	f.collect(e, sum)
	if len(sum.vars) == 0 {
		return f.replace(sum, compare(op, sum.constant, 0))
	}
	if op == opGreater || op == opGreaterEqual {
		algebra.FlipSigns(sum.ints)
	} else {
		sum.constant = -sum.constant
	}
	switch op {
	case opEqual:
		sum.kind = model.LinearEq
	case opNotEqual:
		sum.kind = model.LinearNe
	default:
		sum.kind, sum.constant = model.LinearLe, add(e, sum.constant, -bit(op == opLess || op == opGreater))
	}
	return sum
}

func (f *flattener) sumBounds(e *node, sum *formula) model.Range {
	bounds := point(sum.constant)
	for i, v := range sum.vars {
		term := productBounds(e, point(sum.ints[i]), f.builder.Bounds(v))
		bounds = model.Range{Min: addBounds(e, bounds.Min, term.Min), Max: addBounds(e, bounds.Max, term.Max)}
	}
	return bounds
}

// variable returns a variable that equals e, and introduces one only if none exists.
func (f *flattener) variable(e *node) model.Var { return f.variableFor(e, f.sum(e), f.strength) }

func (f *flattener) variableFor(e *node, sum *formula, strength model.Strength) model.Var {
	if v, exists := f.existing(e, sum); exists {
		return v
	}
	bounds := f.sumBounds(e, sum)
	v := f.newVariable(e.typ.base, model.Interval(bounds.Min, bounds.Max))
	f.define(v, sum, strength)
	return v
}

// existing consumes a sum if it is no more than a variable or a constant.
func (f *flattener) existing(e *node, sum *formula) (model.Var, bool) {
	switch {
	case len(sum.vars) == 0:
		f.release(sum)
		return f.constant(e, sum.constant), true
	case len(sum.vars) == 1 && sum.ints[0] == 1 && sum.constant == 0:
		f.release(sum)
		return sum.vars[0], true
	}
	return 0, false
}

func (f *flattener) constant(e *node, number int64) model.Var {
	v := f.builder.Constant(number)
	if int(v) >= f.variables {
		f.countVariables(e.at, 1)
	}
	return v
}

// define gives the introduced variable v its meaning. Its domain must hold every value of the sum.
func (f *flattener) define(v model.Var, sum *formula, strength model.Strength) {
	p := f.equation(v, sum)
	f.emit(model.Constraint{Kind: p.kind, Vars: p.vars, Ints: p.ints, Const: p.constant, Strength: strength, Defines: true, Defined: v})
	f.release(p)
}

// equation returns the formula v = sum, for a v that is not in the sum.
func (f *flattener) equation(v model.Var, sum *formula) *formula {
	p := f.newFormula(model.LinearEq).with(v, 1)
	for i, term := range sum.vars {
		p.with(term, -sum.ints[i])
	}
	p.constant = sum.constant
	f.release(sum)
	return p
}
