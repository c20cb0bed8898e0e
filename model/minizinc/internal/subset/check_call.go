package subset

import (
	"maps"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/minizinc/internal/subset/syntax"
)

// signature describes a function of the subset. MiniZinc overloads most of them further, so a call that does
// not fit is declined rather than faulted: build returns nil for it.
type signature struct {
	arguments []int // how many it can take
	build     func(at syntax.Span, args []*node) *node
}

var functions = map[string]signature{
	"forall":         {[]int{1}, aggregate(opAll, boolBase, boolType)},
	"exists":         {[]int{1}, aggregate(opAny, boolBase, boolType)},
	"sum":            {[]int{1}, aggregate(opSum, intBase, intType)},
	"alldifferent":   {[]int{1}, aggregate(opAllDifferent, intBase, boolType)},
	"all_different":  {[]int{1}, aggregate(opAllDifferent, intBase, boolType)},
	"disjunctive":    {[]int{2}, globalCall(model.CallsDisjunctive, 2)},
	"cumulative":     {[]int{4}, globalCall(model.CallsCumulative, 3)},
	"diffn":          {[]int{4}, globalCall(model.CallsDiffn, 4)},
	"circuit":        {[]int{1}, globalCall(model.CallsCircuit, 1)},
	"min":            {[]int{1, 2}, extreme(opMin)},
	"max":            {[]int{1, 2}, extreme(opMax)},
	"abs":            {[]int{1}, absolute},
	"bool2int":       {[]int{1}, boolToInt},
	"card":           {[]int{1}, cardinality},
	"length":         {[]int{1}, length},
	"index_set":      {[]int{1}, indexSet(0, 1)},
	"index_set_1of2": {[]int{1}, indexSet(0, 2)},
	"index_set_2of2": {[]int{1}, indexSet(1, 2)},
	"index_set_1of3": {[]int{1}, indexSet(0, 3)},
	"index_set_2of3": {[]int{1}, indexSet(1, 3)},
	"index_set_3of3": {[]int{1}, indexSet(2, 3)},
	"array1d":        {[]int{1, 2}, reshape},
	"array2d":        {[]int{3}, reshape},
	"array3d":        {[]int{4}, reshape},
}

func (c *checker) call(e *syntax.Expr) *node {
	function, known := functions[e.Text]
	if !known {
		at := e.Span
		at.EndLine, at.EndColumn = at.Line, at.Column+int32(len(e.Text))-1
		decline(at, "the function %q%s", e.Text, syntax.Suggest(e.Text, slices.Sorted(maps.Keys(functions))))
	}
	var built *node
	if slices.Contains(function.arguments, len(e.Args)) {
		built = function.build(e.Span, checkAll(e.Args, c.check))
	}
	if built == nil {
		decline(e.Span, "%q with these arguments", e.Text)
	}
	switch {
	case built.op != opAllDifferent && built.op != opGlobal, slices.Contains(c.included, e.Text):
	case len(c.included) > 0:
		// One library file may include another.
		decline(e.Span, "%q without its own include", e.Text)
	default:
		file := strings.ReplaceAll(e.Text, "_", "")
		fail(e.Span, `%s is not known until the model says: include "%s.mzn";`, e.Text, file)
	}
	return built
}

// elementsOf returns e as an array whose elements are of the given base or can count as such, or else nil.
func elementsOf(e *node, widest base) *node {
	if e.typ.is(setBase) {
		e = asArray(e)
	}
	if !e.typ.isArray() || e.typ.base > widest {
		return nil
	}
	return e
}

func aggregate(op operation, widest base, result valueType) func(syntax.Span, []*node) *node {
	return func(at syntax.Span, args []*node) *node {
		elements := elementsOf(args[0], widest)
		if elements == nil {
			return nil
		}
		return newNode(at, op, result, elements)
	}
}

func extreme(op operation) func(syntax.Span, []*node) *node {
	return func(at syntax.Span, args []*node) *node {
		operand := args[0]
		if len(args) == 2 {
			if args[0].typ.isArray() || args[1].typ.isArray() || max(args[0].typ.base, args[1].typ.base) != intBase {
				return nil
			}
			operand = newNode(at, opList, join(args[0].typ, args[1]).arrayOver(oneDimension), args...)
		}
		if !operand.typ.is(setBase) && (!operand.typ.isArray() || operand.typ.base != intBase) {
			return nil
		}
		return newNode(at, op, valueType{base: intBase, enum: operand.typ.enum}, operand)
	}
}

func absolute(at syntax.Span, args []*node) *node {
	return newNode(at, opAbs, intType, asNumber(args[0]))
}

func boolToInt(at syntax.Span, args []*node) *node {
	if !args[0].typ.is(boolBase) {
		return nil
	}
	return sumNode(at, args[0])
}

func cardinality(at syntax.Span, args []*node) *node {
	if !args[0].typ.is(setBase) {
		return nil
	}
	return newNode(at, opCard, intType, args[0])
}

// shapeOf makes a node that is fixed even for an array of variables, provided that the array exists already.
func shapeOf(at syntax.Span, op operation, typ valueType, operand *node) *node {
	if !operand.typ.isArray() || operand.typ.isVar && operand.op != opName {
		return nil
	}
	e := newNode(at, op, typ, operand)
	e.typ.isVar = false
	return e
}

func length(at syntax.Span, args []*node) *node { return shapeOf(at, opLength, intType, args[0]) }

func indexSet(dimension, of int) func(syntax.Span, []*node) *node {
	return func(at syntax.Span, args []*node) *node {
		if len(args[0].typ.indexes) != of {
			return nil
		}
		e := shapeOf(at, opIndexSet, valueType{base: setBase, enum: args[0].typ.indexes[dimension]}, args[0])
		if e != nil {
			e.number = int64(dimension)
		}
		return e
	}
}

func reshape(at syntax.Span, args []*node) *node {
	sets, elements := args[:len(args)-1], elementsOf(args[len(args)-1], setBase)
	if elements == nil {
		return nil
	}
	if len(sets) == 0 {
		return newNode(at, opConcat, elements.typ.arrayOver(oneDimension), elements)
	}
	var indexes []*enum
	for _, set := range sets {
		if !set.typ.is(setBase) {
			return nil
		}
		indexes = append(indexes, set.typ.enum)
	}
	return newNode(at, opReshape, elements.typ.arrayOver(indexes), append([]*node{elements}, sets...)...)
}
