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

// indexedArray appends an array to Vars, and returns its first index: the next argument if that is given.
func (r *reader) indexedArray(firstIsGiven bool) int64 {
	vars, dims := r.shapedVars()
	r.constraint.Vars = append(r.constraint.Vars, vars...)
	switch {
	case firstIsGiven:
		r.expect(',')
		return r.number()
	case len(dims) == 1:
		return dims[0].Min
	}
	return 1
}

func circuit(firstIsGiven bool) func(*reader) {
	return func(r *reader) {
		r.constraint.Kind = model.Circuit
		r.constraint.Const = r.indexedArray(firstIsGiven)
	}
}

func inverse(firstIsGiven bool) func(*reader) {
	return func(r *reader) {
		c := &r.constraint
		forward := r.indexedArray(firstIsGiven)
		length := int64(len(c.Vars))
		r.expect(',')
		backward := r.indexedArray(firstIsGiven)
		c.Kind, c.Ints = model.Inverse, append(c.Ints, length, forward, backward)
	}
}
