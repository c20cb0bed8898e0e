package builtin

import (
	"fdtui/model/internal/limit"
	"fdtui/model/minizinc/internal/builtin/syntax"
)

// charge counts loop steps before they are taken.
func (f *flattener) charge(at syntax.Span, steps uint64) {
	if steps > uint64(limit.Expansion-f.steps) {
		fail(at, "the loops up to here take more than %d steps, which is the limit on loop expansion", limit.Expansion)
	}
	f.steps += int64(steps)
}

func (f *flattener) countVariables(at syntax.Span, count uint64) {
	if count > uint64(limit.Variables-f.variables) {
		fail(at, "this makes more than %d variables, which is the limit on variables", limit.Variables)
	}
	f.variables += int(count)
}

func tooManyConstraints(at syntax.Span) {
	fail(at, "this makes more than %d constraints, which is the limit on constraints", limit.Constraints)
}

func checkLength(at syntax.Span, length uint64) {
	if length > limit.Variables {
		fail(at, "this array has more than %d elements, which is the limit on variables", limit.Variables)
	}
}

// reserve refuses expressions that together would pass a limit, and otherwise makes room for their
// constraints. It walks their loops but stores nothing.
func (f *flattener) reserve(expressions func(measure func(*node))) {
	steps, constraints := f.steps, f.constraints
	f.measuring = true
	expressions(func(e *node) {
		// Filters cost nearly all the time, and most runaway loops show without them.
		f.roughly = true
		f.lookAhead(e)
		f.roughly = false
		checkLength(e.at, f.measure(e))
	})
	f.builder.Grow(0, f.constraints-constraints)
	f.steps, f.constraints, f.measuring = steps, constraints, false
}

// lookAhead measures e without charging for it.
func (f *flattener) lookAhead(e *node) (elements uint64) {
	steps, constraints := f.steps, f.constraints
	elements = f.measure(e)
	f.steps, f.constraints = steps, constraints
	return elements
}

// measure charges the steps that flattening e takes and about as many constraints as it gives. For an
// array it returns the number of elements.
func (f *flattener) measure(e *node) (elements uint64) {
	if !e.loops && !e.guarded && !e.typ.isArray() {
		f.expect(e, uint64(e.weight))
		return 0
	}
	switch e.op {
	case opName:
		elements = uint64(e.symbol.value.array.len())
		f.charge(e.at, elements)
	case opIf:
		f.lookAhead(e.args[0])
		return f.measure(f.branch(e))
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
	case opSet, opLength, opIndexSet, opAllDifferent, opPhase:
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

func (f *flattener) measureJunction(e *node) {
	operands := e.args[0]
	if operands.op == opList {
		for _, operand := range operands.args {
			if !operand.typ.isVar {
				f.lookAhead(operand)
				if f.truth(operand) == (e.op == opAny) {
					return
				}
			}
		}
	}
	// An operand that is a bare variable has no weight of its own, and yet it is stored.
	if elements := f.measure(operands); e.typ.isVar && operands.op != opList && operands.weight == 0 && !operands.guarded {
		f.expect(e, elements)
	}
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
		f.measure(body)
		return 1
	}
	g := &generators[0]
	if g.source.loops && g.source.op != opName {
		f.expectLength(g.source, f.lookAhead(g.source))
	}
	values, count := f.valuesOf(g)
	if len(generators) == 1 && !body.loops && (f.roughly || g.where == nil && !body.guarded) {
		f.expect(e, count*uint64(body.weight))
		return count
	}
	f.bindEach(g, values, func() bool {
		if g.where != nil && g.where.loops {
			f.lookAhead(g.where)
		}
		if g.where == nil || f.truth(g.where) {
			elements += f.measureLoop(e, generators[1:])
		}
		return true
	})
	return elements
}
