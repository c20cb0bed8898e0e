package subset

import (
	"cmp"

	"fdtui/model"
)

// constrain posts a constraint item.
func (f *flattener) constrain(source model.SourceID, e *node) {
	f.source = source
	f.require(e, true)
}

// require posts that the boolean e has the wanted value. A conjunction unfolds into its parts.
func (f *flattener) require(e *node, wanted bool) {
	strength := f.strength
	if e.strength != model.DefaultStrength {
		f.strength = e.strength
	}
	switch isJunction := e.op == opAll || e.op == opAny; {
	case e.op == opNot:
		outer := f.negation
		f.negation = cmp.Or(outer, e)
		f.require(e.args[0], !wanted)
		f.negation = outer
	case e.op == opIf:
		f.require(f.branch(e), wanted)
	case isJunction && (e.op == opAll) == wanted:
		f.beginPart(e)
		if f.isDecided(e) {
			f.post(f.fixedFormula(false))
			break
		}
		f.undecided(e, func(part *node) bool {
			f.require(part, wanted)
			return true
		})
	case isJunction && soleVariable(e.args[0]) != nil:
		if !f.isDecided(e) {
			f.require(soleVariable(e.args[0]), wanted)
		}
	default:
		f.beginPart(e)
		f.requirePart(e, wanted)
	}
	f.strength = strength
}

// isDecided reports whether a fixed operand that is written out settles a junction, as the condition does in
// "i > 1 -> x[i - 1] < x[i]". The other operands are then never looked at.
func (f *flattener) isDecided(e *node) bool {
	if operands := e.args[0]; operands.op == opList {
		for _, operand := range operands.args {
			if !operand.typ.isVar && f.truth(operand) == (e.op == opAny) {
				return true
			}
		}
	}
	return false
}

// undecided gives yield the operands of a junction that isDecided has not dealt with.
func (f *flattener) undecided(e *node, yield func(*node) bool) {
	isList := e.args[0].op == opList
	f.each(e.args[0], func(operand *node) bool { return isList && !operand.typ.isVar || yield(operand) })
}

// soleVariable returns the one element of a list that is not fixed, if there is exactly one.
func soleVariable(list *node) (sole *node) {
	if list.op != opList {
		return nil
	}
	for _, element := range list.args {
		if element.typ.isVar && sole != nil {
			return nil
		} else if element.typ.isVar {
			sole = element
		}
	}
	return sole
}

func (f *flattener) requirePart(e *node, wanted bool) {
	if !wanted {
		f.post(f.negate(f.formula(e, false)))
	} else if e.op != opEqual || !f.requireResult(e.args[0], e.args[1]) && !f.requireResult(e.args[1], e.args[0]) {
		f.post(f.formula(e, true))
	}
}

// requireResult posts "z = x * y" or "b <-> x < y" as one constraint, if the two sides of an equation have such a form.
func (f *flattener) requireResult(result, expression *node) bool {
	isReified := result.typ.isVar && result.typ.base == boolBase && expression.typ.base == boolBase && !expression.isPlain()
	if !result.isPlain() || !isReified && (!expression.isFunction() || expression.typ.base == boolBase) {
		return false
	}
	outer := f.open(true)
	v := f.variable(result)
	f.equate(expression, func(model.Range) model.Var { return v })
	f.post(f.fixedFormula(f.close(outer)))
	return true
}

// formula flattens a boolean. With root, the caller promises to post the result.
func (f *flattener) formula(e *node, root bool) *formula {
	if !e.typ.isVar {
		return f.fixedFormula(f.truth(e))
	}
	switch e.op {
	case opName:
		return f.isTrue(e.symbol.value.variable)
	case opNot:
		return f.negate(f.formula(e.args[0], false))
	case opIf:
		return f.formula(f.branch(e), root)
	case opAll, opAny:
		return f.junction(e)
	}
	outer := f.open(root)
	p := f.relation(e)
	if conditions := f.conditions[f.scope.conditions:]; len(conditions) > 0 && f.scope.undefined == nil {
		all := junction{model.And, f.newFormula(model.And)}
		for _, condition := range conditions {
			all.result.with(condition.variable, condition.value)
		}
		f.join(&all, p)
		p = all.result
	}
	if !f.close(outer) {
		return f.replace(p, false)
	}
	return p
}

func (f *flattener) junction(e *node) *formula {
	if f.isDecided(e) {
		return f.fixedFormula(e.op == opAny)
	}
	j := junction{kind: model.And}
	if e.op == opAny {
		j.kind = model.Or
	}
	j.result = f.newFormula(j.kind)
	f.undecided(e, func(operand *node) bool { return f.join(&j, f.formula(operand, false)) })
	return j.result
}

// relation flattens a boolean that is the scope of the partial functions inside it.
func (f *flattener) relation(e *node) *formula {
	switch e.op {
	case opIndex:
		return f.isTrue(f.access(e))
	case opIn:
		v := f.variable(e.args[0])
		return f.membership(v, f.set(e.args[1]))
	case opGlobal:
		f.requireGlobal(e)
		return f.fixedFormula(true)
	case opAllDifferent:
		if !f.scope.root {
			decline(e.at, "an alldifferent that is negated, or is one of several alternatives")
		}
		c := model.Constraint{Kind: model.AllDifferent, Strength: f.strength}
		f.walk(e.args[0], func(element *node) { c.Vars = append(c.Vars, f.variable(element)) })
		f.emit(c)
		return f.fixedFormula(true)
	}
	difference := f.newFormula(model.LinearEq)
	f.accumulate(difference, e.args[0], 1)
	f.accumulate(difference, e.args[1], -1)
	return f.relate(e, e.op, difference)
}
