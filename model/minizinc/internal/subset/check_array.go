package subset

import (
	"fdtui/model"
	"fdtui/model/minizinc/internal/subset/syntax"
)

var emptyElements = valueType{base: anyBase, enum: anyEnum}

// array checks an expression that must be an array, or a set that counts as one.
func (c *checker) array(e *syntax.Expr) *node { return asArray(c.check(e)) }

func asArray(e *node) *node {
	if e.typ.isArray() {
		return e
	}
	if !e.typ.is(setBase) {
		mismatch(e, "an array")
	}
	member := &symbol{typ: valueType{base: intBase, enum: e.typ.enum}}
	loop := newNode(e.at, opLoop, member.typ.arrayOver(oneDimension), nameNode(e.at, member))
	loop.generators = []generator{{local: member, source: e}}
	return loop
}

func single(e *node) *node {
	if e.typ.isArray() {
		decline(e.at, "arrays of arrays")
	}
	return e
}

func list(e *syntax.Expr, check func(*syntax.Expr) *node) *node {
	if e.Numbers != nil {
		numbers := &array{dims: []model.Range{{Min: 1, Max: int64(len(e.Numbers))}}, numbers: e.Numbers}
		return nameNode(e.Span, &symbol{typ: intType.arrayOver(oneDimension), value: value{array: numbers}})
	}
	elements, typ := checkAll(e.Args, check), emptyElements
	for _, element := range elements {
		typ = join(typ, single(element))
	}
	return newNode(e.Span, opList, typ.arrayOver(oneDimension), elements...)
}

func (c *checker) matrix(e *syntax.Expr) *node {
	upTo := func(size int64) *node {
		return newNode(e.Span, opRange, valueType{base: setBase}, numberNode(e.Span, intBase, 1), numberNode(e.Span, intBase, size))
	}
	elements, columns := list(e, c.check), int64(len(e.Args)+len(e.Numbers))/max(e.Value, 1)
	return newNode(e.Span, opReshape, elements.typ.arrayOver([]*enum{nil, nil}), elements, upTo(e.Value), upTo(columns))
}

func (c *checker) setLiteral(e *syntax.Expr) *node {
	members := fixed(c.check(e.Args[0]), "a set")
	if members.typ.base != intBase && members.typ.base != anyBase {
		decline(e.Span, "sets of anything but integers")
	}
	return newNode(e.Span, opSet, valueType{base: setBase, enum: members.typ.enum}, members)
}

func (c *checker) concatenation(e *syntax.Expr) *node {
	parts, typ := checkAll(e.Args, c.array), emptyElements
	for _, part := range parts {
		if len(part.typ.indexes) > 1 {
			decline(part.at, `"++" on %s`, part.typ)
		}
		typ = join(typ, part)
	}
	return newNode(e.Span, opConcat, typ.arrayOver(oneDimension), parts...)
}

func (c *checker) comprehension(e *syntax.Expr, check func(*syntax.Expr) *node) *node {
	outer := len(c.locals)
	var generators []generator
	for _, g := range e.Generators {
		source, typ := c.generatorSource(g.Source)
		for _, name := range g.Names {
			for _, local := range c.locals[outer:] {
				if local.name == name.Text {
					decline(name.Span, "a loop that uses the name %q twice", name.Text)
				}
			}
			local := &symbol{name: name.Text, typ: typ}
			c.locals, generators = append(c.locals, local), append(generators, generator{local: local, source: source})
		}
		if g.Where != nil {
			generators[len(generators)-1].where = fixed(c.condition(g.Where), `a "where"`)
		}
	}
	body := single(check(e.Args[0]))
	c.locals = c.locals[:outer]
	loop := newNode(e.Span, opLoop, body.typ.arrayOver(oneDimension), body)
	loop.generators = generators
	return loop
}

// generatorSource returns what a loop variable runs over, and its type.
func (c *checker) generatorSource(e *syntax.Expr) (*node, valueType) {
	source := c.check(e)
	switch {
	case source.typ.is(setBase):
		return source, valueType{base: intBase, enum: source.typ.enum}
	case !source.typ.isArray():
		mismatch(source, "a set or an array to loop over, such as 1..n")
	case source.typ.base == anyBase:
		decline(e.Span, "a loop over an empty array literal")
	case source.op != opName:
		fixed(source, "a loop over an unnamed array")
	}
	return source, source.typ.element()
}

func (c *checker) index(e *syntax.Expr) *node {
	args := checkAll(e.Args, c.check)
	args[0] = asArray(args[0])
	typ, indexes := args[0].typ, args[1:]
	if len(indexes) != len(typ.indexes) {
		fail(e.Span, "this is %s, so the number of indexes must be %d, not %d", typ, len(typ.indexes), len(indexes))
	}
	if typ.base == anyBase {
		decline(e.Span, "an index into an empty array literal")
	}
	for i, index := range indexes {
		if index.typ.is(setBase) {
			decline(index.at, "array slices")
		}
		if !asNumber(index).typ.enum.fits(typ.indexes[i]) && typ.indexes[i] != anyEnum {
			decline(index.at, "an index that is not of the enum %s, by which the array is indexed", typ.indexes[i].name)
		}
		if typ.base == setBase {
			fixed(index, "a choice among sets")
		}
	}
	return newNode(e.Span, opIndex, typ.element(), args...)
}
