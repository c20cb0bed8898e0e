package subset

import "fdtui/model"

// access returns the variable for an array access that is not fixed.
func (f *flattener) access(e *node) model.Var {
	if e.isFunction() {
		return f.apply(e, nil)
	}
	if entry, exists := f.entry(e); exists {
		return entry.variable
	}
	return f.constant(e, 0)
}

// axis is a dimension of an array that a variable indexes.
type axis struct {
	index  model.Var
	dim    model.Range
	stride int // how far apart its neighbours lie in the array
}

// element flattens an access with variable indexes. The fixed ones only narrow the entries to choose from.
func (f *flattener) element(e *node) application {
	table := f.array(e.args[0])
	if table.len() == 0 {
		f.undefine(e, func() string { return "this array has no elements" })
		return application{}
	}
	var axes []axis
	first, stride := 0, table.len()
	for i, dim := range table.dims {
		stride /= int(size(dim))
		if index := e.args[i+1]; index.typ.isVar {
			axes = append(axes, axis{f.indexFor(index, f.sum(index)), dim, stride})
		} else {
			place, _ := f.place(e, index, dim)
			first += place * stride
		}
	}
	partial := false
	for i := range axes {
		partial = f.confine(e, &axes[i], len(axes) > 1) || partial
	}
	if f.scope.undefined != nil {
		return application{}
	}
	a := application{Constraint: model.Constraint{Kind: model.Lookup, Const: axes[0].dim.Min}, result: 1, partial: partial}
	a.Vars = []model.Var{axes[0].index, 0}
	if len(axes) > 1 {
		a.Vars[0], a.Const = f.combinedIndex(e, axes), 1
	}
	f.addEntries(e, &a, table, first, axes)
	return a
}

// indexFor lets the holes that an access makes in its index reach the author's variables, unless the index
// is so long a sum that this would be costly.
func (f *flattener) indexFor(e *node, sum *formula) model.Var {
	const longestSum = 3
	if len(sum.vars) > longestSum {
		return f.variableFor(e, sum, model.DefaultStrength)
	}
	return f.variableFor(e, sum, model.DomainStrength)
}

// confine deals with an index that may lie outside its index set, and reports whether it still may.
func (f *flattener) confine(e *node, x *axis, isOneOfSeveral bool) bool {
	bounds, indexes := f.builder.Bounds(x.index), model.Interval(x.dim.Min, x.dim.Max)
	switch {
	case within(bounds, x.dim):
		return false
	case bounds.Max < x.dim.Min || bounds.Min > x.dim.Max:
		f.undefine(e, func() string { return "the index is always outside " + describeDims(x.dim) })
		return false
	case f.scope.root:
		// An excess in one of several indexes could otherwise make up for a lack in another.
		if isOneOfSeveral {
			f.post(f.membership(x.index, indexes))
		}
		return true
	}
	// Outside the index set the nearest index stands in, so that the result is still a function of the index.
	f.conditions = append(f.conditions, f.reify(f.membership(x.index, indexes)))
	if bounds.Min < x.dim.Min {
		x.index = f.placeResult(f.extremeOf(opMax, x.index, f.constant(e, x.dim.Min)), intBase, nil)
	}
	if bounds.Max > x.dim.Max {
		x.index = f.placeResult(f.extremeOf(opMin, x.index, f.constant(e, x.dim.Max)), intBase, nil)
	}
	return false
}

// combinedIndex returns the place, counted from 1, that several indexes pick in row-major order.
func (f *flattener) combinedIndex(e *node, axes []axis) model.Var {
	sum, step := f.newFormula(model.LinearEq), int64(1)
	for _, x := range axes {
		step *= int64(size(x.dim))
	}
	sum.constant = 1
	for _, x := range axes {
		step /= int64(size(x.dim))
		f.addVariable(sum, e, x.index, step)
		sum.constant = add(e, sum.constant, multiply(e, -step, x.dim.Min))
	}
	f.collect(e, sum)
	return f.indexFor(&node{at: e.at, typ: intType}, sum)
}

// addEntries gives a the entries along the axes, and the bounds of those that its index can reach.
func (f *flattener) addEntries(e *node, a *application, table *array, first int, axes []axis) {
	reach, index := f.builder.Bounds(a.Vars[0]), a.Const
	a.bounds = model.Range{Min: model.Infinity, Max: -model.Infinity}
	if table.vars != nil {
		a.Kind = model.Element
	}
	along(first, axes, func(offset int) {
		var bounds model.Range
		if table.vars != nil {
			a.Vars, bounds = append(a.Vars, table.vars[offset]), f.builder.Bounds(table.vars[offset])
		} else {
			a.Ints, bounds = append(a.Ints, table.numbers[offset]), point(table.numbers[offset])
		}
		if within(point(index), reach) {
			a.bounds = hull(a.bounds, bounds)
		}
		index++
	})
	f.charge(e.at, uint64(index-a.Const))
	if len(a.Ints) == table.len() {
		a.Ints = table.numbers // the builder keeps one copy of a table that it is given again
	}
	if a.bounds.Min > a.bounds.Max {
		a.bounds = point(0)
	}
}

func along(offset int, axes []axis, visit func(offset int)) {
	if len(axes) == 0 {
		visit(offset)
		return
	}
	for place := range int(size(axes[0].dim)) {
		along(offset+place*axes[0].stride, axes[1:], visit)
	}
}
