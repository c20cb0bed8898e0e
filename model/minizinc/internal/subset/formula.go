package subset

import (
	"slices"

	"fdtui/model"
	"fdtui/model/internal/algebra"
)

// formula is a constraint of a kind that can be reified, before it is known whether it will be. An And of
// nothing is true, and an Or of nothing is false. While a sum is being collected, the same fields hold its
// terms and its constant.
//
// Formulas are reused, so that unfolding a loop allocates nothing: whoever consumes one releases it.
type formula struct {
	kind     model.Kind
	vars     []model.Var
	ints     []int64
	constant int64
}

// literal says that a boolean variable has the value 0 or 1.
type literal struct {
	variable model.Var
	value    int64
}

func (f *flattener) newFormula(kind model.Kind) *formula {
	last := len(f.spare) - 1
	if last < 0 {
		return &formula{kind: kind}
	}
	p := f.spare[last]
	f.spare, *p = f.spare[:last], formula{kind: kind, vars: p.vars[:0], ints: p.ints[:0]}
	return p
}

func (f *flattener) release(p *formula) { f.spare = append(f.spare, p) }

func (f *flattener) fixedFormula(truth bool) *formula {
	if truth {
		return f.newFormula(model.And)
	}
	return f.newFormula(model.Or)
}

// replace releases p, which turned out to be fixed.
func (f *flattener) replace(p *formula, truth bool) *formula {
	f.release(p)
	return f.fixedFormula(truth)
}

// isTrue returns the formula that a boolean variable holds.
func (f *flattener) isTrue(v model.Var) *formula {
	if f.builder.IsConstant(v) {
		return f.fixedFormula(f.builder.Bounds(v).Min == 1)
	}
	return f.newFormula(model.And).with(v, 1)
}

func (f *flattener) membership(v model.Var, set model.Set) *formula {
	if len(set) == 0 || f.builder.IsConstant(v) {
		return f.fixedFormula(set.Contains(f.builder.Bounds(v).Min))
	}
	f.charge(f.part.at, holes(set))
	p := f.newFormula(model.Member)
	p.vars = append(p.vars, v)
	for _, r := range set {
		p.ints = append(p.ints, r.Min, r.Max)
	}
	return p
}

func (p *formula) with(v model.Var, number int64) *formula {
	p.vars, p.ints = append(p.vars, v), append(p.ints, number)
	return p
}

func (p *formula) isJunction() bool { return p.kind == model.And || p.kind == model.Or }

func (p *formula) isFixed() bool { return p.isJunction() && len(p.vars) == 0 }

func (p *formula) is(truth bool) bool { return p.isFixed() && (p.kind == model.And) == truth }

func (p *formula) isLiteral() bool { return p.isJunction() && len(p.vars) == 1 }

func (f *flattener) negate(p *formula) *formula {
	c := model.Constraint{Kind: p.kind, Vars: p.vars, Ints: p.ints, Const: p.constant}
	if p.kind == model.Member {
		v := p.vars[0]
		algebra.Negate(&c, f.builder.Bounds(v))
		f.release(p)
		return f.membership(v, c.Set())
	}
	algebra.Negate(&c, model.Range{})
	p.kind, p.constant = c.Kind, c.Const
	return p
}

// constraint returns p in the model's terms. It shares the slices of p.
func (f *flattener) constraint(p *formula) model.Constraint {
	c := model.Constraint{Kind: p.kind, Vars: p.vars, Ints: p.ints, Const: p.constant}
	if p.kind == model.LinearEq {
		c.Strength = f.strength
		isAlias := p.constant == 0 && (slices.Equal(p.ints, []int64{1, -1}) || slices.Equal(p.ints, []int64{-1, 1}))
		if isAlias && c.Strength == model.DefaultStrength {
			c.Strength = model.DomainStrength
		}
	}
	return c
}

// post requires p. One false constraint says all there is to say about a part.
func (f *flattener) post(p *formula) {
	if !p.is(true) && (!p.is(false) || !f.isFalse) {
		f.isFalse = f.isFalse || p.is(false)
		f.emit(f.constraint(p))
	}
	f.release(p)
}

// reify returns a literal that is true exactly when p is, which must not be fixed.
func (f *flattener) reify(p *formula) literal {
	defer f.release(p)
	if p.isLiteral() {
		return literal{p.vars[0], p.ints[0]}
	}
	c := f.constraint(p)
	c.Reify, c.Control = model.Iff, f.newVariable(boolBase, nil)
	c.Defines, c.Defined = true, c.Control
	f.emit(c)
	return literal{c.Control, 1}
}

// tie requires that the boolean v, which may be a constant, is true exactly when p is.
func (f *flattener) tie(e *node, v model.Var, p *formula) {
	if p.isFixed() || p.isLiteral() {
		difference := f.newFormula(model.LinearEq)
		f.addVariable(difference, e, v, 1)
		f.addFormula(difference, e, p, -1)
		f.post(f.relate(e, opEqual, difference))
		return
	}
	c := f.constraint(p)
	c.Reify, c.Control = model.Iff, v
	f.emit(c)
	f.release(p)
}

// junction collects the operands of an And or an Or. It reifies none until there is a second that matters.
type junction struct {
	kind   model.Kind
	result *formula
}

// join adds an operand, and reports whether later ones can still matter.
func (f *flattener) join(j *junction, p *formula) bool {
	deciding := j.kind == model.Or
	switch {
	case p.is(!deciding):
		f.release(p)
		return true
	case p.is(deciding) || j.result.is(!deciding):
		f.release(j.result)
		j.result = p
		return !p.is(deciding)
	case j.result.kind != j.kind:
		first := f.reify(j.result)
		j.result = f.newFormula(j.kind).with(first.variable, first.value)
	}
	if p.kind == j.kind {
		j.result.vars, j.result.ints = append(j.result.vars, p.vars...), append(j.result.ints, p.ints...)
		f.release(p)
	} else {
		next := f.reify(p)
		j.result.with(next.variable, next.value)
	}
	return true
}
