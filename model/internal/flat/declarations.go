package flat

import (
	"fmt"
	"slices"

	"fdtui/model"
	"fdtui/model/internal/limit"
	"fdtui/model/internal/scaling"
)

type baseType uint8

const (
	intType baseType = iota
	boolType
	floatType
	setType
	otherType // a string or a set of floats
)

// declared is the part of a declaration before its value.
type declared struct {
	base   baseType
	isVar  bool
	domain model.Set
	name   identifier
	at     place // of the name

	floatDomain []scaling.Interval
	scale       int64 // of a variable that stands for a float
}

func (r *reader) declaration() {
	length := -1
	if r.keyword("array") {
		length = r.arrayLength()
	}
	d := declared{isVar: r.keyword("var")}
	if r.atFloatSet() {
		d.base, d.floatDomain = floatType, r.floatDomain()
	} else {
		d.base, d.domain = r.valueType(r.rangeBuffer[:0], d.isVar || length >= 0)
	}
	r.expect(':')
	d.at, d.name = r.next(), r.identifier()
	r.annotations()
	var meaning symbol
	switch {
	case d.base == floatType:
		meaning = r.floatValue(&d, length)
	case d.isVar && d.base == setType:
		r.fail(d.at, d.name.text+" is a set variable, which fdtui cannot read from FlatZinc; "+
			"open the .mzn instead, and sets become booleans")
	case d.base == otherType || d.base == setType && length >= 0:
		r.expect('=')
		r.skipValue()
		meaning = symbol{kind: otherSymbol}
	case length >= 0:
		meaning = r.arrayValue(&d, length)
	case d.isVar:
		meaning = r.variableValue(&d)
	case d.base == setType:
		r.expect('=')
		r.sets = append(r.sets, r.set(nil))
		meaning = symbol{setSymbol, int32(len(r.sets) - 1)}
	default:
		r.expect('=')
		r.numbers = append(r.numbers, r.number())
		meaning = symbol{numberSymbol, int32(len(r.numbers) - 1)}
	}
	r.expect(';')
	r.define(d.at, d.name, meaning)
}

func (r *reader) arrayLength() int {
	r.expect('[')
	at, indexes := r.next(), r.span()
	if indexes.Min != 1 || indexes.Max < 0 {
		r.fail(at, "a FlatZinc array is indexed from 1")
	}
	r.expect(']')
	r.expectKeyword("of")
	return int(min(indexes.Max, 1<<31-1))
}

func (r *reader) valueType(scratch model.Set, begun bool) (baseType, model.Set) {
	switch first := r.peek(); {
	case r.keyword("bool"):
		return boolType, append(scratch, model.Range{Max: 1})
	case r.keyword("int"):
		return intType, append(scratch, model.Range{Min: -model.Infinity, Max: model.Infinity})
	case r.keyword("float"):
		return floatType, nil
	case r.keyword("string"):
		return otherType, nil
	case r.keyword("set"):
		r.expectKeyword("of")
		isFloat := r.atFloatSet() || r.keyword("float")
		if r.peek() != ':' {
			r.skipValue()
		}
		if isFloat {
			return otherType, nil
		}
		return setType, nil
	case !begun && first != '{' && first != '-' && !isDigit(first):
		r.expected("a declaration, a constraint or a solve item")
	}
	return intType, r.set(scratch)
}

func (r *reader) atFloatSet() bool {
	if r.peek() != '{' {
		return r.atFloat()
	}
	ahead := r.scanner
	ahead.offset++
	return ahead.atFloat()
}

func (r *reader) variableValue(d *declared) symbol {
	var v model.Var
	if !r.accept('=') {
		v = r.newVariable(d, d.domain)
	} else if given := r.operand(); given.variable == noVar {
		v = r.newVariable(d, d.domain.Intersect(model.SetOf(given.value)))
	} else {
		v = given.variable
		r.restrict(v, d.domain)
	}
	if r.isAuthors(d) {
		r.declare(d, nil, []model.Var{v})
	}
	return symbol{variableSymbol, int32(v)}
}

func (r *reader) newVariable(d *declared, domain model.Set) model.Var {
	if len(r.roles) >= limit.Variables {
		r.tooManyVariables()
	}
	if r.annotated.introduced && r.annotated.path != "" && r.listener == nil {
		r.withinPath(r.annotated.path)
	}
	var v model.Var
	switch {
	case d.base == boolType && domain.Size() == 2:
		v = r.builder.NewBool()
	case d.scale != 0:
		v = r.builder.NewDecimal(domain, d.scale)
	default:
		v = r.builder.NewVar(domain)
	}
	if r.roles = append(r.roles, authored); r.annotated.introduced {
		r.roles[v] = introduced
	}
	if r.listener != nil {
		r.listener.Variable(v, r.annotated.path, r.annotated.introduced)
	}
	return v
}

func (r *reader) tooManyVariables() {
	r.fail(r.item, fmt.Sprintf("the model passes the limit of %d variables", limit.Variables))
}

// restrict holds a variable to the domain of another name for it.
func (r *reader) restrict(v model.Var, domain model.Set) {
	bounds := r.builder.Bounds(v)
	covers := func(part model.Range) bool { return part.Min <= bounds.Min && bounds.Max <= part.Max }
	if !slices.ContainsFunc(domain, covers) {
		member := model.In(v, domain)
		r.post(&member)
	}
}

func (r *reader) arrayValue(d *declared, length int) symbol {
	whole := array{dims: r.annotated.dims, ofFixed: !d.isVar}
	switch {
	case !d.isVar:
		r.expect('=')
		whole.ints = slices.Clone(r.ints())
	case r.accept('='):
		whole.vars = slices.Clone(r.vars())
		for _, v := range whole.vars {
			r.restrict(v, d.domain)
		}
	case length > limit.Variables-len(r.roles):
		r.tooManyVariables()
	default:
		for range length {
			whole.vars = append(whole.vars, r.newVariable(d, d.domain))
		}
	}
	r.checkLength(d, length, len(whole.ints)+len(whole.vars))
	if r.annotated.output || d.isVar && r.isAuthors(d) {
		r.declare(d, r.dimensions(length), r.varsOf(&whole))
	}
	r.arrays = append(r.arrays, whole)
	return symbol{arraySymbol, int32(len(r.arrays) - 1)}
}

// checkLength does nothing for a single value, whose length is negative.
func (r *reader) checkLength(d *declared, length, given int) {
	switch dims := r.annotated.dims; {
	case length < 0:
	case given != length:
		r.fail(d.at, fmt.Sprintf("%s is declared with %d elements, but is given %d", d.name.text, length, given))
	case dims != nil && !holds(dims, length):
		r.fail(d.at, fmt.Sprintf("the index sets in output_array do not fit the %d elements of %s", length, d.name.text))
	}
}

func (r *reader) dimensions(length int) []model.Dimension {
	if r.annotated.dims != nil {
		return r.annotated.dims
	}
	return []model.Dimension{{Range: model.Range{Min: 1, Max: int64(length)}}}
}

// holds multiplies in floats, where absurd index sets cannot wrap round to the right answer.
func holds(dims []model.Dimension, length int) bool {
	size := 1.0
	for _, dim := range dims {
		size *= max(0, float64(dim.Max)-float64(dim.Min)+1)
	}
	return size == float64(length)
}

func (r *reader) isAuthors(d *declared) bool {
	return r.annotated.output || !r.annotated.introduced && !d.name.isCompilers()
}

func (r *reader) declare(d *declared, dims []model.Dimension, vars []model.Var) {
	for _, v := range vars {
		if r.roles[v] == introduced {
			r.roles[v] = authored
		}
	}
	r.declarations = append(r.declarations, model.Declaration{
		Name: d.name.text, Dims: dims, Vars: vars, Bool: d.base == boolType, Output: r.annotated.output,
	})
}
