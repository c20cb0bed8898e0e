package scaling

import (
	"math/big"
	"slices"

	"fdtui/model"
)

// compute posts a function, and returns its value. The variable that holds that goes to result, if it suits it. Result
// is nil if the function only has to agree with a float that is defined otherwise.
func (w *writer) compute(c *Constraint, result *Float) *form {
	switch c.Op {
	case Convert:
		if bounds := w.Bounds(c.Int); bounds.Min == bounds.Max && !w.mayLoseRules {
			return constantForm(whole(bounds.Min))
		}
		return stepsForm(c.Int, 1)
	case Times:
		return w.product(c.Args[0].value(), c.Args[1].value(), result)
	case Divide:
		return w.quotient(c, result)
	case Power:
		power := constantForm(whole(1))
		for range c.exponent() {
			power = w.product(power, c.Args[0].value(), nil)
		}
		return power
	}
	return w.selection(c, result)
}

// newResult returns a variable for the value of a function.
func (w *writer) newResult(f *Float, possible span, scale int64) model.Var {
	if f == nil || f.isShown && f.scale != scale {
		return w.NewDecimal(w.item, w.domain(possible, nil, scale), scale, false)
	}
	f.become(w.NewDecimal(f.Item, w.domain(possible, f.Domain, scale), scale, f.isShown), scale)
	return f.variable
}

// steps returns a variable that counts the steps of 1/scale in a sum. The scale has to hold all its values.
func (w *writer) steps(value *form, scale int64) model.Var {
	switch {
	case value.isConstant():
		return w.Constant(narrow(times(value.constant, whole(scale)).Num(), w.item))
	case len(value.terms) == 1 && value.constant.Sign() == 0 && value.terms[0].factor.Cmp(big.NewRat(1, scale)) == 0 &&
		w.Scale(value.terms[0].variable) == scale:
		return value.terms[0].variable
	}
	v := w.newResult(nil, value.span(w), scale)
	w.equate(v, scale, value)
	return v
}

// stepsOf is steps for a float, which may be asked for again.
func (w *writer) stepsOf(f *Float, scale int64) model.Var {
	v, isKnown := f.copies[scale]
	if !isKnown {
		if v = w.steps(f.value(), scale); f.copies == nil {
			f.copies = map[int64]model.Var{}
		}
		f.copies[scale] = v
	}
	return v
}

// selection posts a function whose value is one of its arguments, but for the sign.
func (w *writer) selection(c *Constraint, result *Float) *form {
	if len(c.Args) == 0 {
		w.Post(w.item, model.Constraint{Kind: model.Or})
		return constantForm(new(big.Rat))
	}
	common := big.NewInt(1)
	if result != nil && result.isShown {
		common.SetInt64(result.scale)
	}
	spans := make([]span, len(c.Args))
	for i, arg := range c.Args {
		common, spans[i] = lcm(common, arg.value().denominator()), arg.value().span(w)
	}
	scale := narrow(common, w.item)
	posted := model.Constraint{Defines: true, Scale: scale}
	var args []model.Var
	if c.Op == Element && !slices.ContainsFunc(c.Args, func(arg *Float) bool { return arg.Value == nil }) {
		for _, arg := range c.Args {
			posted.Ints = append(posted.Ints, narrow(times(arg.Value, whole(scale)).Num(), w.item))
		}
	} else {
		for _, arg := range c.Args {
			args = append(args, w.stepsOf(arg, scale))
		}
	}
	v := w.newResult(result, spanOfSelection(c.Op, spans), scale)
	switch posted.Defined = v; {
	case c.Op == Abs:
		posted.Kind, posted.Vars = model.Abs, []model.Var{args[0], v}
	case c.Op == Minimum:
		posted.Kind, posted.Vars = model.Minimum, slices.Insert(args, 0, v)
	case c.Op == Maximum:
		posted.Kind, posted.Vars = model.Maximum, slices.Insert(args, 0, v)
	case args == nil:
		posted.Kind, posted.Vars, posted.Const = model.Lookup, []model.Var{c.Int, v}, 1
	default:
		posted.Kind, posted.Vars, posted.Const = model.Element, slices.Insert(args, 0, c.Int, v), 1
	}
	w.Post(w.item, posted)
	return stepsForm(v, scale)
}

func spanOfSelection(op Op, spans []span) span {
	switch op {
	case Abs:
		return greatest(spans[0], spans[0].negated(), span{new(big.Rat), new(big.Rat)})
	case Maximum:
		return greatest(spans...)
	case Minimum:
		for i, s := range spans {
			spans[i] = s.negated()
		}
		return greatest(spans...).negated()
	}
	return hull(spans...)
}

func (w *writer) product(a, b *form, result *Float) *form {
	switch {
	case a.isConstant():
		return b.times(a.constant)
	case b.isConstant():
		return a.times(b.constant)
	}
	left, right := narrow(a.denominator(), w.item), narrow(b.denominator(), w.item)
	scale := narrow(new(big.Int).Mul(a.denominator(), b.denominator()), w.item)
	vars := []model.Var{w.steps(a, left), w.steps(b, right), w.newResult(result, a.span(w).times(b.span(w)), scale)}
	w.Post(w.item, model.Constraint{Kind: model.Times, Vars: vars, Defines: true, Defined: vars[2]})
	return stepsForm(vars[2], scale)
}

// quotient posts that its value times the divisor is the dividend.
func (w *writer) quotient(c *Constraint, result *Float) *form {
	dividend, divisor := c.Args[0].value(), c.Args[1].value()
	w.compare(divisor, &Constraint{Op: NotEqual})
	if divisor.isConstant() && divisor.constant.Sign() == 0 {
		return divisor
	} else if divisor.isConstant() {
		return dividend.times(new(big.Rat).Inv(divisor.constant))
	}
	scale := narrow(c.gridOfResult(), w.item)
	// No divisor is nearer to zero than one step.
	most := new(big.Rat).SetInt(c.Args[1].grid)
	quotient := stepsForm(w.newResult(result, dividend.span(w).times(span{negated(most), most}), scale), scale)
	w.compare(w.product(quotient, divisor, nil).minus(dividend), &Constraint{Op: Equal})
	return quotient
}
