package subset

import "fdtui/model"

// destination supplies the variable that takes a result with the given bounds.
type destination func(model.Range) model.Var

// application is the constraint of a function whose arguments are flattened, and whose result is not placed.
type application struct {
	model.Constraint
	result  int // its place in Vars
	bounds  model.Range
	partial bool // it rules out some values of the arguments, which only a root scope allows
}

// equate requires that e equals the variable from into. Unless e is a function or a boolean, that is new.
func (f *flattener) equate(e *node, into destination) model.Var {
	switch {
	case e.op == opIf:
		return f.equate(f.branch(e), into)
	case e.typ.base == boolBase:
		p := f.formula(e, false)
		v := into(model.Range{Min: 0, Max: 1})
		if within(f.builder.Bounds(v), model.Range{Min: 0, Max: 1}) {
			f.tie(e, v, p)
			return v
		}
		sum := f.newFormula(model.LinearEq)
		f.addFormula(sum, e, p, 1)
		f.post(f.equation(v, sum))
		return v
	case e.isFunction():
		return f.apply(e, into)
	}
	sum := f.sum(e)
	v := into(f.sumBounds(e, sum))
	f.post(f.equation(v, sum))
	return v
}

// apply posts the function e and returns its result, which is an introduced variable if into is nil.
func (f *flattener) apply(e *node, into destination) model.Var {
	var a application
	switch e.op {
	case opTimes:
		a = f.product(e)
	case opDiv, opMod:
		a = f.division(e)
	case opAbs:
		x := f.variable(e.args[0])
		a = application{Constraint: model.Constraint{Kind: model.Abs, Vars: []model.Var{x, 0}}, result: 1, bounds: absBounds(f.builder.Bounds(x))}
	case opIndex:
		a = f.element(e)
		// The constraint is known by the access itself, which is where its array's name is found.
		f.part.settled = false
		around := f.part
		defer func() { f.part = around }()
		f.part.at, f.part.loops, f.isFalse = e.at, len(f.loops), false
	default:
		var operands []model.Var
		f.walk(e.args[0], func(operand *node) { operands = append(operands, f.variable(operand)) })
		if len(operands) == 0 {
			f.undefine(e, noElements)
		}
		a = f.extremeOf(e.op, operands...)
	}
	switch {
	case f.scope.undefined == nil:
		return f.placeResult(a, e.typ.base, into)
	case into != nil:
		return into(point(0))
	}
	return f.constant(e, 0)
}

func (f *flattener) placeResult(a application, b base, into destination) model.Var {
	if into != nil {
		a.Vars[a.result] = into(a.bounds)
	} else {
		a.Vars[a.result] = f.newVariable(b, model.Interval(a.bounds.Min, a.bounds.Max))
		if !a.partial {
			a.Defines, a.Defined = true, a.Vars[a.result]
		}
	}
	a.Strength = f.strength
	f.emit(a.Constraint)
	return a.Vars[a.result]
}

func binaryFunction(kind model.Kind, x, y model.Var, bounds model.Range) application {
	return application{Constraint: model.Constraint{Kind: kind, Vars: []model.Var{x, y, 0}}, result: 2, bounds: bounds}
}

func (f *flattener) product(e *node) application {
	x, y := f.variable(e.args[0]), f.variable(e.args[1])
	left, right := f.builder.Bounds(x), f.builder.Bounds(y)
	if x == y {
		left, right = absBounds(left), absBounds(left)
	}
	return binaryFunction(model.Times, x, y, productBounds(e, left, right))
}

func (f *flattener) division(e *node) application {
	x, y := f.variable(e.args[0]), f.variable(e.args[1])
	partial := within(point(0), f.builder.Bounds(y))
	if partial && f.builder.IsConstant(y) {
		f.undefine(e, divisionByZero)
	} else if partial && !f.scope.root {
		y, partial = f.nonZero(y), false
	}
	a := binaryFunction(model.Div, x, y, quotientBounds(f.builder.Bounds(x), f.builder.Bounds(y)))
	if e.op == opMod {
		a.Kind, a.bounds = model.Mod, remainderBounds(f.builder.Bounds(x), f.builder.Bounds(y))
	}
	a.partial = partial
	return a
}

// nonZero makes the scope depend on y not being 0, and returns a variable that equals y then and is never 0.
// That variable is a function of y in every case, so that it adds no solutions.
func (f *flattener) nonZero(y model.Var) model.Var {
	isZero := f.reify(f.newFormula(model.LinearEq).with(y, 1)).variable
	f.conditions = append(f.conditions, literal{isZero, 0})
	bounds, substitute := f.builder.Bounds(y), int64(1)
	if bounds.Max == 0 {
		substitute = -1
	}
	safe := f.newVariable(intBase, model.Interval(min(bounds.Min, substitute), bounds.Max).Without(model.SetOf(0)))
	f.define(safe, f.newFormula(model.LinearEq).with(y, 1).with(isZero, substitute), model.DefaultStrength)
	return safe
}

func (f *flattener) extremeOf(op operation, operands ...model.Var) application {
	a := application{Constraint: model.Constraint{Kind: model.Minimum, Vars: append([]model.Var{0}, operands...)}}
	if op == opMax {
		a.Kind = model.Maximum
	}
	for i, v := range operands {
		switch bounds := f.builder.Bounds(v); {
		case i == 0:
			a.bounds = bounds
		case op == opMin:
			a.bounds = model.Range{Min: min(a.bounds.Min, bounds.Min), Max: min(a.bounds.Max, bounds.Max)}
		default:
			a.bounds = model.Range{Min: max(a.bounds.Min, bounds.Min), Max: max(a.bounds.Max, bounds.Max)}
		}
	}
	return a
}
