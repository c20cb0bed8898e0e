package subset

import (
	"fdtui/model/internal/limit"
	"fdtui/model/minizinc/internal/subset/syntax"
)

func pastLimit(at syntax.Span, format string, most int64) { syntax.Stop(at.PastLimit(format, most)) }

// charge counts loop steps before they are taken.
func (f *flattener) charge(at syntax.Span, steps uint64) {
	if steps > uint64(limit.Expansion-f.steps) {
		pastLimit(at, "the loops up to here take more than %d steps, which is the limit on loop expansion",
			limit.Expansion)
	}
	f.steps += int64(steps)
}

func (f *flattener) countVariables(at syntax.Span, count uint64) {
	if count > uint64(limit.Variables-f.variables) {
		pastLimit(at, "this makes more than %d variables, which is the limit on variables", limit.Variables)
	}
	f.variables += int(count)
}

func tooManyConstraints(at syntax.Span) {
	pastLimit(at, "this makes more than %d constraints, which is the limit on constraints", limit.Constraints)
}

func checkLength(at syntax.Span, length uint64) {
	if length > limit.Variables {
		pastLimit(at, "this array has more than %d elements, which is the limit on variables", limit.Variables)
	}
}

// reserve refuses expressions that together would pass a limit, and otherwise makes room for their
// constraints. It walks their loops but stores nothing.
func (f *flattener) reserve(expressions func(measure func(*node))) {
	steps, constraints := f.steps, f.constraints
	f.measuring = true
	expressions(func(e *node) {
		// Filters cost nearly all the time, and most runaway loops show without them.
		f.lookAhead(e, true)
		checkLength(e.at, f.measure(e))
	})
	f.builder.Grow(0, f.constraints-constraints)
	f.steps, f.constraints, f.measuring = steps, constraints, false
}

// lookAhead measures e without charging for it.
func (f *flattener) lookAhead(e *node, roughly bool) {
	if !e.loops {
		return
	}
	steps, constraints, wasRough := f.steps, f.constraints, f.roughly
	f.roughly = roughly
	f.expectLength(e, f.measure(e))
	f.steps, f.constraints, f.roughly = steps, constraints, wasRough
}

// measure charges the steps that flattening e takes and about as many constraints as it gives. For an
// array it returns the number of elements.
func (f *flattener) measure(e *node) (elements uint64) {
	if !e.loops && !e.isConditional && !e.typ.isArray() {
		f.expect(e, uint64(e.weight))
		return 0
	}
	switch e.op {
	case opName:
		elements = uint64(e.symbol.value.array.len())
		f.charge(e.at, elements)
	case opIf:
		return f.measure(e.args[2-bit(f.decide(e.args[0]))])
	case opLoop:
		return f.measureLoop(e, e.generators)
	case opAll, opAny:
		f.measureJunction(e)
	case opList:
		f.measureArgs(e)
		return uint64(len(e.args))
	case opConcat, opReshape:
		return f.measureArgs(e)
	case opIndex:
		f.measureLookUp(e)
	case opSet, opLength, opIndexSet, opAllDifferent, opGlobal, opAnnotation:
		f.expectLength(e, f.measureArgs(e))
	case opSum, opMin, opMax:
		if terms := f.measureArgs(e); e.typ.isVar {
			f.expectLength(e, terms)
		}
	default:
		f.measureArgs(e)
	}
	return elements
}

func (f *flattener) measureArgs(e *node) (elements uint64) {
	f.expect(e, uint64(e.ownWeight()))
	for _, arg := range e.evaluatedArgs() {
		elements += f.measure(arg)
	}
	return elements
}

func (f *flattener) expect(e *node, constraints uint64) {
	if f.roughly {
		return
	}
	if constraints > uint64(limit.Constraints-f.constraints) {
		tooManyConstraints(e.at)
	}
	f.constraints += int(constraints)
}

func (f *flattener) expectLength(e *node, length uint64) {
	if !f.roughly {
		checkLength(e.at, length)
	}
}

// measureJunction goes the way of isDecided and undecided.
func (f *flattener) measureJunction(e *node) {
	operands := e.args[0]
	if operands.op != opList {
		// An operand that is a bare variable has no weight of its own, and yet it is stored.
		if elements := f.measure(operands); e.typ.isVar && operands.weight == 0 && !operands.isConditional {
			f.expect(e, elements)
		}
		return
	}
	for _, operand := range operands.args {
		if !operand.typ.isVar && f.decide(operand) == (e.op == opAny) {
			return
		}
	}
	for _, operand := range operands.args {
		if operand.typ.isVar {
			f.measure(operand)
		}
	}
}

// decide evaluates a fixed condition once it is known to stay within the limits.
func (f *flattener) decide(e *node) bool {
	f.lookAhead(e, false)
	return f.truth(e)
}

// measureLookUp charges for the entries that a variable index chooses among.
func (f *flattener) measureLookUp(e *node) {
	f.expectLength(e, f.measureArgs(e))
	if table := e.args[0]; table.op == opName && e.isFunction() {
		entries := uint64(1)
		for i, dim := range table.symbol.value.array.dims {
			if e.args[i+1].typ.isVar {
				entries = saturatedProduct(entries, size(dim))
			}
		}
		f.charge(e.at, entries)
	}
}

func (f *flattener) measureLoop(e *node, generators []generator) (elements uint64) {
	body := e.args[0]
	if len(generators) == 0 {
		f.charge(body.at, body.extraSteps())
		f.measure(body)
		return 1
	}
	g := &generators[0]
	f.lookAhead(g.source, false)
	values, count := f.valuesOf(g)
	if len(generators) == 1 && !body.loops && (f.roughly || g.where == nil && !body.isConditional) {
		f.expect(e, count*uint64(body.weight))
		if g.where == nil {
			f.charge(body.at, count*body.extraSteps())
		}
		return count
	}
	f.bindEach(g, values, func() bool {
		if g.where == nil || f.decide(g.where) {
			elements += f.measureLoop(e, generators[1:])
		}
		return true
	})
	return elements
}
