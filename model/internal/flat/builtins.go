package flat

import (
	"fmt"
	"slices"

	"fdtui/model"
	"fdtui/model/internal/algebra"
)

// relation compares sign*(left - right) with slack.
type relation struct {
	kind        model.Kind
	sign, slack int64
}

func comparison(compared relation) func(*reader) {
	return func(r *reader) {
		c := &r.constraint
		c.Kind, c.Const = compared.kind, compared.slack
		if compared.kind == model.LinearEq {
			c.Strength = model.DomainStrength
		}
		r.term(compared.sign, r.operand())
		r.expect(',')
		r.term(-compared.sign, r.operand())
	}
}

func weightedSum(compared relation) func(*reader) {
	return func(r *reader) {
		r.constraint.Kind, r.constraint.Const = compared.kind, compared.slack
		coefficients := r.ints()
		r.expect(',')
		at, vars := r.next(), r.vars()
		if len(vars) != len(coefficients) {
			r.fail(at, fmt.Sprintf("there are %d coefficients for %d variables", len(coefficients), len(vars)))
		}
		for i, v := range vars {
			r.term(compared.sign*coefficients[i], r.asOperand(v))
		}
		r.expect(',')
		r.term(-compared.sign, r.operand())
	}
}

// balance reads one argument for each coefficient, and makes their weighted sum zero.
func balance(coefficients ...int64) func(*reader) {
	return func(r *reader) {
		r.constraint.Kind = model.LinearEq
		for i, coefficient := range coefficients {
			if i > 0 {
				r.expect(',')
			}
			r.term(coefficient, r.operand())
		}
	}
}

// term adds to a linear constraint. A literal is folded into the total unless that would overflow.
func (r *reader) term(coefficient int64, added operand) {
	c := &r.constraint
	if added.variable == noVar {
		folded := algebra.Fold(c, coefficient, added.value)
		if folded {
			return
		}
		added.variable = r.constant(added.value)
	}
	c.Ints, c.Vars = append(c.Ints, coefficient), append(c.Vars, added.variable)
}

// scalars reads one variable for each place, and puts it at that place of Vars.
func scalars(kind model.Kind, places ...int) func(*reader) {
	return func(r *reader) {
		c := &r.constraint
		c.Kind, c.Vars = kind, append(c.Vars, make([]model.Var, len(places))...)
		for i, place := range places {
			if i > 0 {
				r.expect(',')
			}
			c.Vars[place] = r.variable()
		}
	}
}

func (r *reader) literals(wanted int64, vars ...model.Var) {
	c := &r.constraint
	for _, v := range vars {
		c.Vars, c.Ints = append(c.Vars, v), append(c.Ints, wanted)
	}
}

func pair(kind model.Kind) func(*reader) {
	return func(r *reader) {
		r.constraint.Kind = kind
		r.literals(1, r.variable())
		r.expect(',')
		r.literals(1, r.variable())
	}
}

func junction(kind model.Kind) func(*reader) {
	return func(r *reader) {
		r.constraint.Kind = kind
		r.literals(1, r.vars()...)
	}
}

func (r *reader) clause() {
	r.constraint.Kind = model.Or
	r.literals(1, r.vars()...)
	r.expect(',')
	r.literals(0, r.vars()...)
}

// reifiedParity uses that b is the parity of some booleans exactly when they, b and true have odd parity.
func (r *reader) reifiedParity() {
	c := &r.constraint
	c.Kind, c.Vars = model.Xor, append(c.Vars, r.vars()...)
	r.expect(',')
	c.Vars = append(c.Vars, r.variable(), r.constant(1))
}

// impliedParity names the parity by a helper, which the control then implies.
func (r *reader) impliedParity() {
	c := &r.constraint
	c.Kind, c.Vars = model.Xor, append(c.Vars, r.vars()...)
	r.expect(',')
	control := r.variable()

	r.annotated = annotations{introduced: true}
	parity := r.newVariable(&declared{base: boolType}, model.Interval(0, 1))
	c.Vars = append(c.Vars, parity, r.constant(1))
	r.post(c)
	*c = model.Constraint{Kind: model.Or, Vars: c.Vars[:0], Ints: c.Ints}
	r.literals(0, control)
	r.literals(1, parity)
}

func (r *reader) member() {
	c := &r.constraint
	c.Kind, c.Vars = model.Member, append(c.Vars, r.variable())
	r.expect(',')
	for _, part := range r.set(r.rangeBuffer[:0]) {
		c.Ints = append(c.Ints, part.Min, part.Max)
	}
}

// memberOfRanges takes the set as min, max, min, max, ...
func (r *reader) memberOfRanges() {
	c := &r.constraint
	c.Kind, c.Vars = model.Member, append(c.Vars, r.variable())
	r.expect(',')
	at := r.next()
	c.Ints = append(c.Ints, r.ints()...)
	isSet := len(c.Ints)%2 == 0 && slices.IsSorted(c.Ints)
	for i := 2; isSet && i < len(c.Ints); i += 2 {
		isSet = c.Ints[i] > c.Ints[i-1]+1
	}
	if !isSet {
		r.fail(at, "expected the ends of ascending ranges with gaps between them")
	}
}

func extremum(kind model.Kind) func(*reader) {
	return func(r *reader) {
		c := &r.constraint
		c.Kind, c.Vars = kind, append(c.Vars, r.variable())
		r.expect(',')
		c.Vars = append(c.Vars, r.vars()...)
	}
}

func (r *reader) lookup() {
	index := r.variable()
	r.expect(',')
	c := &r.constraint
	c.Kind, c.Const, c.Ints = model.Lookup, 1, r.ints()
	r.expect(',')
	c.Vars = append(c.Vars, index, r.variable())
}

// element reads an array that starts at 1, or with ownIndexes where it started in MiniZinc.
func element(ownIndexes bool) func(*reader) {
	return func(r *reader) {
		index := r.variable()
		r.expect(',')
		at := r.next()
		cells, dims := r.shapedVars()
		r.expect(',')
		c := &r.constraint
		c.Kind, c.Const, c.Vars = model.Element, 1, append(append(c.Vars, index, r.variable()), cells...)
		if ownIndexes {
			first, indexedBy := r.firstIndex(at, dims, len(cells))
			c.Const = first
			indexedBy(c.Vars[:1])
		}
	}
}

// gridElement needs a helper: the place of the cell in the flattened array.
func (r *reader) gridElement() {
	row := r.variable()
	r.expect(',')
	column := r.variable()
	r.expect(',')
	at := r.next()
	cells, dims := r.shapedVars()
	if len(dims) != 2 {
		r.fail(at, "the file does not give the two index sets of this array; open the .mzn instead")
	}
	r.expect(',')
	result := r.variable()

	r.annotated = annotations{introduced: true}
	place := r.newVariable(&declared{}, model.Interval(0, int64(len(cells))-1))
	r.restrict(column, model.Interval(dims[1].Min, dims[1].Max))
	c, width := &r.constraint, int64(dims[1].Len())
	c.Kind, c.Strength = model.LinearEq, model.DomainStrength
	r.term(width, r.asOperand(row))
	r.term(-width, operand{noVar, dims[0].Min})
	r.term(1, r.asOperand(column))
	r.term(-1, operand{noVar, dims[1].Min})
	r.term(-1, operand{variable: place})
	r.post(c)
	*c = model.Constraint{Kind: model.Element, Vars: append(append(c.Vars[:0], place, result), cells...)}
}
