package flat

import (
	"fmt"

	"fdtui/model"
)

// arrays reads count arrays of one length into Vars.
func arrays(kind model.Kind, count int, constant int64) func(*reader) {
	return func(r *reader) {
		r.constraint.Kind, r.constraint.Const = kind, constant
		r.parallelArrays(count)
	}
}

func (r *reader) parallelArrays(count int) {
	c := &r.constraint
	c.Vars = append(c.Vars, r.vars()...)
	length := len(c.Vars)
	for range count - 1 {
		r.expect(',')
		at, vars := r.next(), r.vars()
		if len(vars) != length {
			r.fail(at, fmt.Sprintf("this array has %d elements, and the first has %d", len(vars), length))
		}
		c.Vars = append(c.Vars, vars...)
	}
}

func (r *reader) cumulative() {
	r.parallelArrays(3)
	r.expect(',')
	c := &r.constraint
	c.Kind, c.Vars = model.Cumulative, append(c.Vars, r.variable())
}

func (r *reader) table() {
	r.parallelArrays(1)
	r.expect(',')
	c, at := &r.constraint, r.next()
	c.Kind, c.Const, c.Ints = model.Table, 1, r.ints()
	if len(c.Vars) > 0 {
		c.Const = int64(len(c.Ints) / len(c.Vars))
	}
	if int(c.Const)*len(c.Vars) != len(c.Ints) {
		r.fail(at, fmt.Sprintf("%d values do not make rows of %d", len(c.Ints), len(c.Vars)))
	}
}

func (r *reader) regular() {
	r.parallelArrays(1)
	r.expect(',')
	at, states := r.next(), r.number()
	r.expect(',')
	letters := r.number()
	r.expect(',')
	transitions := r.ints()
	r.expect(',')
	start := r.number()
	r.expect(',')
	if states < 1 || letters < 1 || float64(states)*float64(letters) != float64(len(transitions)) {
		r.fail(at, fmt.Sprintf("%d transitions do not fit %d states and %d symbols", len(transitions), states, letters))
	}
	c := &r.constraint
	c.Kind, c.Ints = model.Regular, append(append(c.Ints, states, letters, start), transitions...)
	for _, final := range r.set(nil).Intersect(model.Interval(1, states)) {
		for state := final.Min; state <= final.Max; state++ {
			c.Ints = append(c.Ints, state)
		}
	}
}

// indexedArray appends an array to Vars, and returns its first index: the next argument if that is given. The
// function that it returns must then be told of the variables whose values are indexes into it.
func (r *reader) indexedArray(firstIsGiven bool) (first int64, indexedBy func([]model.Var)) {
	at := r.next()
	vars, dims := r.shapedVars()
	r.constraint.Vars = append(r.constraint.Vars, vars...)
	if firstIsGiven {
		r.expect(',')
		return r.number(), func([]model.Var) {}
	}
	return r.firstIndex(at, dims, len(vars))
}

// firstIndex is for a constraint that depends on where an array began in MiniZinc. Since release 2.7.8, every array in
// FlatZinc starts at 1, even in output_array, so only another start there means anything. Without one, indexes that
// do not fit a start at 1 are refused, since the model would wrongly have no solution.
func (r *reader) firstIndex(at place, dims []model.Dimension, length int) (int64, func([]model.Var)) {
	if len(dims) == 1 && dims[0].Min != 1 {
		return dims[0].Min, func([]model.Var) {}
	}
	return 1, func(indexes []model.Var) {
		if length == 0 || len(indexes) == 0 {
			return
		}
		span := r.builder.Bounds(indexes[0])
		for _, v := range indexes {
			bounds := r.builder.Bounds(v)
			span = model.Range{Min: min(span.Min, bounds.Min), Max: max(span.Max, bounds.Max)}
		}
		isWithin, covers := span.Min >= 1 && span.Max <= int64(length), span.Min <= 1 && span.Max >= int64(length)
		if !isWithin && !covers {
			r.fail(at, fmt.Sprintf("this array starts at 1, as all do in FlatZinc, but is indexed by %d..%d; "+
				"open the .mzn instead, or compile it with `minizinc -c --solver fdtui`", span.Min, span.Max))
		}
		if isWithin != covers && !r.doubtsIndexes {
			r.doubtsIndexes = true
			const doubt = "the file does not say where this array began in MiniZinc, so it is taken to be at 1"
			r.builder.Warn(r.fault(at, doubt))
		}
	}
}

func circuit(kind model.Kind, firstIsGiven bool) func(*reader) {
	return func(r *reader) {
		c := &r.constraint
		first, indexedBy := r.indexedArray(firstIsGiven)
		c.Kind, c.Const = kind, first
		indexedBy(c.Vars)
	}
}

func inverse(firstIsGiven bool) func(*reader) {
	return func(r *reader) {
		c := &r.constraint
		forward, forwardIndexedBy := r.indexedArray(firstIsGiven)
		length := len(c.Vars)
		r.expect(',')
		backward, backwardIndexedBy := r.indexedArray(firstIsGiven)
		c.Kind, c.Ints = model.Inverse, append(c.Ints, int64(length), forward, backward)
		forwardIndexedBy(c.Vars[length:])
		backwardIndexedBy(c.Vars[:length])
	}
}
