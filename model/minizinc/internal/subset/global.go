package subset

import (
	"slices"

	"fdtui/model"
	"fdtui/model/minizinc/internal/subset/syntax"
)

// globals are the constraints on tasks, rectangles and routes. They are read only where they must hold, and only
// in the plain cases: what MiniZinc's library asserts about their arguments is left for it to say.
var globals = []model.Global{model.CallsDisjunctive, model.CallsCumulative, model.CallsDiffn, model.CallsCircuit}

// includes lists the library files that the subset knows, with the functions that each brings.
var includes = map[string][]string{
	"globals.mzn":       {"alldifferent", "all_different", "disjunctive", "cumulative", "diffn", "circuit"},
	"alldifferent.mzn":  {"alldifferent", "all_different"},
	"all_different.mzn": {"alldifferent", "all_different"},
	"disjunctive.mzn":   {"disjunctive"},
	"cumulative.mzn":    {"cumulative"},
	"diffn.mzn":         {"diffn"},
	"circuit.mzn":       {"circuit"},
}

// globalCall builds a call whose first arguments are arrays of integers, and whose others are integers.
func globalCall(global model.Global, arrays int) func(syntax.Span, []*node) *node {
	return func(at syntax.Span, args []*node) *node {
		for i, arg := range args {
			dimensions := int(bit(i < arrays))
			if arg.typ.base != intBase || len(arg.typ.indexes) != dimensions {
				return nil
			}
			if dimensions > 0 && arg.typ.indexes[0] != args[0].typ.indexes[0] {
				return nil
			}
		}
		e := newNode(at, opGlobal, boolType, args...)
		if !e.typ.isVar {
			return nil
		}
		e.number = int64(slices.Index(globals, global))
		return e
	}
}

// requireGlobal posts a call of one of the globals, and records it.
func (f *flattener) requireGlobal(e *node) {
	call := model.Call{Global: globals[e.number]}
	if !f.scope.root {
		decline(e.at, "a %s that is negated, or is one of several alternatives", call.Global)
	}
	var indexes model.Range
	for i, arg := range e.args {
		if !arg.typ.isArray() {
			call.Args = append(call.Args, []model.Var{f.variable(arg)})
			continue
		}
		var vars []model.Var
		dims := f.walk(arg, func(element *node) { vars = append(vars, f.variable(element)) })
		if i > 0 && dims[0] != indexes || len(vars) < 2 {
			decline(e.at, "a %s on arrays whose index sets differ, or that have fewer than two elements", call.Global)
		}
		call.Args, indexes = append(call.Args, vars), dims[0]
	}
	if f.scope.undefined != nil {
		return
	}
	call.First = indexes.Min
	f.settle()
	f.builder.AddCall(call)
	switch call.Global {
	case model.CallsCircuit:
		f.emit(model.Constraint{Kind: model.Circuit, Vars: call.Args[0], Const: call.First, Strength: f.strength})
	case model.CallsDiffn:
		f.keepApart(e, call.Args[0], call.Args[1], call.Args[2], call.Args[3])
	default:
		f.schedule(e, call)
	}
}

func (f *flattener) schedule(e *node, call model.Call) {
	mayBeNegative := func(v model.Var) bool { return f.builder.Bounds(v).Min < 0 }
	if slices.ContainsFunc(slices.Concat(call.Args[1:]...), mayBeNegative) {
		decline(e.at, "a %s with a duration, demand or capacity that may be negative", call.Global)
	}
	c := model.Constraint{Kind: model.Disjunctive, Vars: slices.Concat(call.Args[:2]...), Strength: f.strength}
	if call.Global == model.CallsCumulative && !f.takesOneAtATime(call.Args[2], call.Args[3][0]) {
		c.Kind, c.Vars = model.Cumulative, slices.Concat(call.Args...)
	}
	f.emit(c)
}

// takesOneAtATime reports whether each task fits alone and no two together, so that the stronger propagator serves.
func (f *flattener) takesOneAtATime(demands []model.Var, capacity model.Var) bool {
	room := f.builder.Bounds(capacity)
	return !slices.ContainsFunc(demands, func(v model.Var) bool {
		demand := f.builder.Bounds(v)
		return demand.Max > room.Min || demand.Min <= room.Max/2
	})
}

// keepApart posts that of any two rectangles one lies left of the other, or below it.
func (f *flattener) keepApart(e *node, x, y, widths, heights []model.Var) {
	endsBefore := func(start, size []model.Var, i, j int) *formula {
		sum := f.newFormula(model.LinearEq)
		f.addVariable(sum, e, start[i], 1)
		f.addVariable(sum, e, size[i], 1)
		f.addVariable(sum, e, start[j], -1)
		return f.relate(e, opLessEqual, sum)
	}
	for i := range x {
		for j := i + 1; j < len(x); j++ {
			f.poll()
			apart := junction{model.Or, f.newFormula(model.Or)}
			for _, way := range []*formula{
				endsBefore(x, widths, i, j), endsBefore(y, heights, i, j),
				endsBefore(x, widths, j, i), endsBefore(y, heights, j, i),
			} {
				if !apart.result.is(true) {
					f.join(&apart, way)
				}
			}
			f.post(apart.result)
		}
	}
}
