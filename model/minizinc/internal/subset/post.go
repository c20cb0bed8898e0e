package subset

import (
	"context"

	"fdtui/model"
	"fdtui/model/minizinc/internal/subset/syntax"
)

// AddConstraint returns a copy of m with one more source constraint, the last, named "posted: " and the
// text. The text is one expression, such as "start[3] != Mon", over the declarations of m and their enums.
func AddConstraint(m *model.Model, text string) (extended *model.Model, err error) {
	defer syntax.Catch(&err)
	c := newChecker(model.NewBuilder(""))
	c.bindFinished(m)
	return post(context.Background(), c, m, text)
}

// AddConstraintWithin is AddConstraint for a model that Read made from in, and knows its parameters too.
func AddConstraintWithin(ctx context.Context, in Input, m *model.Model, text string) (added *model.Model, err error) {
	defer syntax.Catch(&err)
	// The model has its warnings already, so these go to a builder of their own.
	scratch := model.NewBuilder("")
	c, f := newChecker(scratch), newFlattener(ctx, scratch)
	items := must(syntax.Parse(ctx, &in.Model))
	c.bind(&items, parseData(ctx, in.Data), parseData(ctx, in.Defaults))
	c.checkDeclarations()
	c.included = includes["globals.mzn"]
	declarations := map[string]model.Declaration{}
	for _, d := range m.Declarations() {
		declarations[d.Name] = d
	}
	for _, s := range c.ordered {
		if s.typ.isVar {
			s.value = valueOf(declarations[s.name])
		} else {
			f.declare(s)
		}
	}
	return post(ctx, c, m, text)
}

func post(ctx context.Context, c *checker, m *model.Model, text string) (*model.Model, error) {
	builder := m.Extend()
	c.builder = builder
	e := c.condition(must(syntax.ParseExpr(ctx, &File{Name: "constraint", Text: text})))
	f := newFlattener(ctx, builder)
	f.variables, f.constraints, f.hasNoFile = m.NumVars(), m.NumConstraints(), true
	f.reserve(func(measure func(*node)) { measure(e) })
	f.constrain(builder.AddSource(model.Source{Name: "posted: " + text}), e)
	return builder.Build()
}

func valueOf(d model.Declaration) value {
	if len(d.Dims) == 0 {
		return value{variable: d.Vars[0]}
	}
	a := &array{vars: d.Vars}
	for _, dim := range d.Dims {
		a.dims = append(a.dims, dim.Range)
	}
	return value{array: a}
}

// bindFinished enters the names that a finished model still knows. Enums are plain numbers here.
func (c *checker) bindFinished(m *model.Model) {
	c.included = includes["globals.mzn"]
	entered := map[*string]bool{}
	addMembers := func(members []string) {
		if len(members) == 0 || entered[&members[0]] {
			return
		}
		entered[&members[0]] = true
		for i, member := range members {
			if c.symbols[member] == nil {
				c.add(&symbol{name: member, typ: valueType{base: intBase}, value: value{number: int64(i + 1)}})
			}
		}
	}
	for _, d := range m.Declarations() {
		// This reader would take the steps of a decimal for whole numbers.
		if d.Scale != 0 {
			continue
		}
		s := &symbol{name: d.Name, typ: valueType{base: intBase, isVar: true, indexes: make([]*enum, len(d.Dims))}}
		if d.Bool {
			s.typ.base = boolBase
		}
		s.value = valueOf(d)
		for _, dim := range d.Dims {
			addMembers(dim.Enum)
		}
		addMembers(d.Enum)
		c.add(s)
	}
}
