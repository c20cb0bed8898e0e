package subset

import (
	"fdtui/model"
)

// integer evaluates a fixed integer, or a fixed boolean as 0 or 1.
func (f *flattener) integer(e *node) int64 {
	switch {
	case e.op == opNumber:
		return e.number
	case e.op == opName:
		return e.symbol.value.number
	case e.typ.base == boolBase:
		return bit(f.truth(e))
	}
	switch e.op {
	case opIndex:
		entry, _ := f.entry(e)
		return entry.number
	case opIf:
		return f.integer(f.branch(e))
	case opSum:
		var total int64
		f.each(e.args[0], func(term *node) bool {
			total = add(e, total, f.integer(term))
			return true
		})
		return total
	case opMin, opMax:
		return f.extreme(e)
	case opNegate:
		return -f.integer(e.args[0])
	case opAbs:
		return magnitude(f.integer(e.args[0]))
	case opTimes:
		return multiply(e, f.integer(e.args[0]), f.integer(e.args[1]))
	case opCard:
		count := f.set(e.args[0]).Size()
		if count >= uint64(model.Infinity) {
			overflow(e)
		}
		return int64(count)
	case opLength:
		return int64(f.definite(e.args[0], nil).array.len())
	}
	return f.divide(e)
}

func bit(truth bool) int64 {
	if truth {
		return 1
	}
	return 0
}

func divisionByZero() string { return "this divides by zero" }

func noElements() string { return "an empty array has no least or greatest element" }

// divide rounds towards zero, as Go and MiniZinc both do.
func (f *flattener) divide(e *node) int64 {
	dividend, divisor := f.integer(e.args[0]), f.integer(e.args[1])
	switch {
	case divisor == 0:
		f.undefine(e, divisionByZero)
		return 0
	case e.op == opDiv:
		return dividend / divisor
	}
	return dividend % divisor
}

func (f *flattener) extreme(e *node) int64 {
	bounds := model.Range{Min: model.Infinity, Max: -model.Infinity}
	if operand := e.args[0]; operand.typ.isArray() {
		f.each(operand, func(element *node) bool {
			bounds = hull(bounds, point(f.integer(element)))
			return true
		})
	} else if set := f.set(operand); len(set) > 0 {
		bounds = hull(set[0], set[len(set)-1])
	} else if f.scope.undefined == nil {
		decline(e.at, "the least or greatest member of an empty set, which is an infinity")
	}
	switch {
	case bounds.Min > bounds.Max:
		f.undefine(e, noElements)
		return 0
	case e.op == opMin:
		return bounds.Min
	}
	return bounds.Max
}

// truth evaluates a fixed boolean.
func (f *flattener) truth(e *node) bool {
	switch e.op {
	case opNumber, opName:
		return f.integer(e) == 1
	case opNot:
		return !f.truth(e.args[0])
	case opIf:
		return f.truth(f.branch(e))
	case opAll:
		return f.each(e.args[0], f.truth)
	case opAny:
		return !f.each(e.args[0], func(operand *node) bool { return !f.truth(operand) })
	}
	outer, holds := f.open(false), false
	switch e.op {
	case opIndex:
		entry, _ := f.entry(e)
		holds = entry.number == 1
	case opIn:
		member := f.integer(e.args[0])
		holds = f.set(e.args[1]).Contains(member)
	case opAllDifferent:
		numbers := f.array(e.args[0]).numbers
		f.charge(e.at, uint64(len(numbers)))
		holds = model.SetOf(numbers...).Size() == uint64(len(numbers))
	default:
		holds = compare(e.op, f.integer(e.args[0]), f.integer(e.args[1]))
	}
	return f.close(outer) && holds
}

func compare(op operation, a, b int64) bool {
	switch op {
	case opEqual:
		return a == b
	case opNotEqual:
		return a != b
	case opLess:
		return a < b
	case opLessEqual:
		return a <= b
	case opGreater:
		return a > b
	}
	return a >= b
}

// branch returns the side that an "if" takes.
func (f *flattener) branch(e *node) *node {
	if f.truth(e.args[0]) {
		return e.args[1]
	}
	return e.args[2]
}

func (f *flattener) set(e *node) model.Set {
	switch e.op {
	case opName:
		return e.symbol.value.set
	case opIndex:
		entry, _ := f.entry(e)
		return entry.set
	case opIf:
		return f.set(f.branch(e))
	case opRange:
		return f.appendRange(nil, e)
	case opIndexSet:
		dim := f.definite(e.args[0], nil).array.dims[e.number]
		return model.Interval(dim.Min, dim.Max)
	}
	members := f.array(e.args[0]).numbers
	f.charge(e.at, uint64(len(members)))
	return model.SetOf(members...)
}

func (f *flattener) appendRange(set model.Set, e *node) model.Set {
	if r := (model.Range{Min: f.integer(e.args[0]), Max: f.integer(e.args[1])}); r.Min <= r.Max {
		return append(set, r)
	}
	return set
}
