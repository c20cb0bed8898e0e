package subset

import (
	"fmt"
	"strings"

	"fdtui/model"
)

// value holds what a symbol stands for. Its type says in which field.
type value struct {
	number   int64 // false is 0 and true is 1
	variable model.Var
	set      model.Set
	array    *array
}

// array holds its elements in row-major order, in the one slice that its type calls for.
type array struct {
	dims    []model.Range
	numbers []int64
	vars    []model.Var
	sets    []model.Set
}

var noIndexes = model.Range{Min: 1, Max: 0}

func (a *array) len() int { return len(a.numbers) + len(a.vars) + len(a.sets) }

func (a *array) at(offset int) value {
	switch {
	case a.vars != nil:
		return value{variable: a.vars[offset], number: int64(offset + 1)}
	case a.sets != nil:
		return value{set: a.sets[offset], number: int64(offset + 1)}
	}
	return value{number: a.numbers[offset]}
}

func size(r model.Range) uint64 {
	if r.Min > r.Max {
		return 0
	}
	return uint64(r.Max-r.Min) + 1
}

func cells(dims []model.Range) uint64 {
	count := uint64(1)
	for _, dim := range dims {
		count = saturatedProduct(count, size(dim))
	}
	return count
}

func describeDims(dims ...model.Range) string {
	texts := make([]string, len(dims))
	for i, dim := range dims {
		texts[i] = fmt.Sprintf("%d..%d", dim.Min, dim.Max)
	}
	return strings.Join(texts, ", ")
}

// array returns the elements of e, as variables if its type is variable.
func (f *flattener) array(e *node) *array {
	if e.op == opName {
		return e.symbol.value.array
	}
	a := &array{}
	a.dims = f.walk(e, func(element *node) {
		switch {
		case e.typ.isVar:
			a.vars = append(a.vars, f.variable(element))
		case e.typ.base == setBase:
			a.sets = append(a.sets, f.set(element))
		default:
			a.numbers = append(a.numbers, f.integer(element))
		}
	})
	return a
}

// walk visits the elements of an array that is to be stored, and returns its index sets.
func (f *flattener) walk(e *node, visit func(*node)) []model.Range {
	switch e.op {
	case opIf:
		return f.walk(f.branch(e), visit)
	case opReshape:
		count, dims := cells(f.walk(e.args[0], visit)), make([]model.Range, len(e.args)-1)
		for i, set := range e.args[1:] {
			dims[i] = contiguous(set, f.definite(set, nil).set)
		}
		if cells(dims) != count {
			fail(e.at, "the index sets %s have room for %d elements, but there are %d", describeDims(dims...), cells(dims), count)
		}
		return dims
	}
	var count uint64
	f.each(e, func(element *node) bool {
		count++
		checkLength(e.at, count)
		visit(element)
		return true
	})
	if e.op == opName {
		return e.symbol.value.array.dims
	}
	return []model.Range{{Min: 1, Max: int64(count)}}
}

func contiguous(e *node, set model.Set) model.Range {
	if len(set) > 1 {
		fail(e.at, "an index set cannot have gaps")
	}
	if len(set) == 0 {
		return noIndexes
	}
	return set[0]
}

// each gives the elements of the array e to yield, one at a time and not yet evaluated, until yield returns
// false. It reports whether it came to the end.
func (f *flattener) each(e *node, yield func(*node) bool) bool {
	switch e.op {
	case opList:
		for _, element := range e.args {
			if f.poll(); !yield(element) {
				return false
			}
		}
		return true
	case opConcat:
		for _, part := range e.args {
			if !f.each(part, yield) {
				return false
			}
		}
		return true
	case opLoop:
		return f.loop(e.generators, e.args[0], yield)
	case opIf:
		return f.each(f.branch(e), yield)
	}
	stored, g := f.array(e), generator{local: &symbol{typ: e.typ.element()}}
	f.charge(e.at, uint64(stored.len()))
	element := nameNode(e.at, g.local)
	return f.bindEach(&g, value{array: stored}, func() bool { return yield(element) })
}

func (f *flattener) loop(generators []generator, body *node, yield func(*node) bool) bool {
	if len(generators) == 0 {
		f.charge(body.at, body.extraSteps())
		return yield(body)
	}
	g := &generators[0]
	values, _ := f.valuesOf(g)
	return f.bindEach(g, values, func() bool {
		return g.where != nil && !f.truth(g.where) || f.loop(generators[1:], body, yield)
	})
}

// valuesOf returns the set or array that g runs over, and charges for its size.
func (f *flattener) valuesOf(g *generator) (values value, count uint64) {
	values = f.definite(g.source, g.interval[:0])
	if count = values.set.Size(); values.array != nil {
		count = uint64(values.array.len())
	}
	f.charge(g.source.at, count)
	return values, count
}

// definite evaluates a set or an array that gives a loop or an array its shape. Where such a one is
// undefined, what MiniZinc does depends on how it happens to rewrite the expression around it.
func (f *flattener) definite(e *node, room model.Set) (v value) {
	outer := f.open(false)
	switch {
	case e.typ.isArray():
		v.array = f.array(e)
	case e.op == opRange:
		v.set = f.appendRange(room, e)
	default:
		v.set = f.set(e)
	}
	if cause := f.scope.undefined; cause != nil {
		decline(cause.at, "a loop or an index set that is undefined: %s", f.reasons[cause.at])
	}
	f.close(outer)
	return v
}

// bindEach gives the local of g each of the values, and calls visit, until that returns false.
func (f *flattener) bindEach(g *generator, values value, visit func() bool) bool {
	f.loops = append(f.loops, g.local)
	more := true
	for _, r := range values.set {
		for number := r.Min; more && number <= r.Max; number++ {
			f.poll()
			g.local.value.number = number
			more = visit()
		}
	}
	for offset := 0; more && values.array != nil && offset < values.array.len(); offset++ {
		f.poll()
		g.local.value = values.array.at(offset)
		more = visit()
	}
	f.loops = f.loops[:len(f.loops)-1]
	return more
}

// entry returns the element that e picks with fixed indexes, if there is one.
func (f *flattener) entry(e *node) (value, bool) {
	a, offset, inside := f.array(e.args[0]), 0, true
	for i, dim := range a.dims {
		place, ok := f.place(e, e.args[i+1], dim)
		offset, inside = offset*int(size(dim))+place, inside && ok
	}
	if !inside {
		return value{}, false
	}
	return a.at(offset), true
}

// place returns where a fixed index of the access e lies in its index set, counted from 0.
func (f *flattener) place(e, index *node, dim model.Range) (int, bool) {
	number := f.integer(index)
	if number < dim.Min || number > dim.Max {
		f.undefine(e, func() string { return fmt.Sprintf("the index %d is outside %s", number, describeDims(dim)) })
		return 0, false
	}
	return int(number - dim.Min), true
}
