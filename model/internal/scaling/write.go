package scaling

import (
	"math/big"
	"slices"

	"fdtui/model"
	"fdtui/model/internal/decimal"
)

// writer posts the steps as constraints on integers.
type writer struct {
	Target
	mayLoseRules bool
	item         int // of the present step
}

func (w *writer) write(s step) {
	c, f := s.constraint, s.defines
	if c == nil {
		w.item = f.Item
		w.introduce(f)
		return
	}
	w.item = c.Item
	switch {
	case c.Op <= Less && f == nil:
		w.compare(c.sum(nil), c)
	case c.Op <= Less:
		w.define(f, c.solvedFor(f))
	case f == nil:
		w.compare(w.compute(c, nil).minus(c.Result.value()), &Constraint{Op: Equal})
	default:
		if value := w.compute(c, f); f.form == nil {
			w.define(f, value)
		}
	}
}

// show makes a copy of each float that an earlier group gave another scale.
func (w *writer) show(g *Group) {
	w.item, g.Vars = g.Item, make([]model.Var, len(g.Floats))
	for i, f := range g.Floats {
		if g.Vars[i] = f.variable; f.scale != g.Scale {
			g.Vars[i] = w.NewDecimal(g.Item, w.domain(f.form.span(w), nil, g.Scale), g.Scale, true)
			w.equate(g.Vars[i], g.Scale, f.form)
		}
	}
}

func (f *Float) value() *form {
	if f.Value != nil {
		return constantForm(f.Value)
	}
	return f.form
}

// sum adds up the terms of a comparison, but for those of one float.
func (c *Constraint) sum(except *Float) *form {
	var factors []*big.Rat
	var forms []*form
	for i, arg := range c.Args {
		if arg != except {
			factors, forms = append(factors, c.Factors[i]), append(forms, arg.value())
		}
	}
	return combine(factors, forms...)
}

func (c *Constraint) solvedFor(f *Float) *form {
	return c.sum(f).times(negated(new(big.Rat).Inv(c.factorOf(f))))
}

// introduce makes the variable of a float that has cases, a set of values or an assumed scale.
func (w *writer) introduce(f *Float) {
	var spans []span
	for _, c := range f.cases {
		spans = append(spans, c.solvedFor(f).span(w))
	}
	var possible span
	if len(spans) > 0 {
		possible = hull(spans...)
	}
	domain := w.domain(possible, f.Domain, f.scale)
	if w.mayLoseRules {
		domain = stepsIn(f.Domain, f.scale)
	}
	f.become(w.NewDecimal(f.Item, domain, f.scale, f.isShown), f.scale)
}

func (f *Float) become(v model.Var, scale int64) {
	f.variable, f.scale, f.form = v, scale, stepsForm(v, scale)
}

// define makes a float stand for a sum. It gets a variable only if it is shown, or if the sum would be repeated.
func (w *writer) define(f *Float, value *form) {
	if !f.isShown && len(f.Domain) <= 1 && (len(f.users) <= 2 || len(value.terms) <= 1) {
		f.form = value
		w.keepWithin(value, f.Domain)
		return
	}
	scale := f.scale
	if !f.isShown {
		scale = narrow(value.denominator(), w.item)
	}
	f.become(w.NewDecimal(f.Item, w.domain(value.span(w), f.Domain, scale), scale, f.isShown), scale)
	w.equate(f.variable, scale, value)
}

// keepWithin posts those ends of a domain that say something.
func (w *writer) keepWithin(value *form, domain []Interval) {
	possible := value.span(w)
	for _, part := range domain {
		if possible.low == nil || possible.low.Cmp(part.Low) < 0 {
			w.compare(constantForm(part.Low).minus(value), &Constraint{Op: AtMost})
		}
		if possible.high == nil || possible.high.Cmp(part.High) > 0 {
			w.compare(value.minus(constantForm(part.High)), &Constraint{Op: AtMost})
		}
	}
	if domain != nil && len(domain) == 0 {
		w.Post(w.item, model.Constraint{Kind: model.Or})
	}
}

// domain returns the steps that are both possible and declared. Each of them has to fit.
func (w *writer) domain(possible span, declared []Interval, scale int64) model.Set {
	domain := stepsIn(declared, scale).Intersect(possible.steps(scale))
	// Only a float that has no bound may keep an infinite one.
	if possible.low != nil && domain.Contains(-model.Infinity) || possible.high != nil && domain.Contains(model.Infinity) {
		refuse(IsTooFine, w.item)
	}
	return domain
}

// steps returns the values of a decimal that lie in the span. An end that is too far out becomes infinite.
func (s span) steps(scale int64) model.Set {
	clamped := func(end *big.Rat, round func(*big.Rat) *big.Int, missing int64) int64 {
		if end == nil {
			return missing
		}
		if steps := round(times(end, whole(scale))); fits(steps) {
			return steps.Int64()
		}
		return int64(end.Sign()) * model.Infinity
	}
	return model.Interval(clamped(s.low, decimal.Ceiling, -model.Infinity), clamped(s.high, decimal.Floor, model.Infinity))
}

func stepsIn(domain []Interval, scale int64) model.Set {
	if domain == nil {
		return everything
	}
	outside := everything
	for _, part := range domain {
		outside = outside.Without(span{part.Low, part.High}.steps(scale))
	}
	steps := everything.Without(outside)
	for i := 1; i < len(domain); i++ {
		if hole := domain[i].Low; hole.Cmp(domain[i-1].High) == 0 {
			steps = steps.Without(span{hole, hole}.steps(scale))
		}
	}
	return steps
}

// equate posts the definition of a decimal.
func (w *writer) equate(v model.Var, scale int64, value *form) {
	c := w.linear(stepsForm(v, scale).minus(value), Equal)
	c.Defines, c.Defined = slices.Contains(c.Vars, v), v
	w.Post(w.item, c)
}

// compare posts that a sum compares with zero as a constraint says.
func (w *writer) compare(sum *form, how *Constraint) {
	c := w.linear(sum, how.Op)
	c.Reify, c.Control, c.Defines, c.Defined = how.Reify, how.Control, how.DefinesControl, how.Control
	if c.Reify != model.Always || len(c.Vars) > 0 || c.Const != 0 {
		w.Post(w.item, c)
	}
}

// linear makes the numbers of a comparison whole. The limit of an inequality is rounded, and so needs no digits.
func (w *writer) linear(sum *form, op Op) model.Constraint {
	if truth, isDecided := w.decide(sum, op); isDecided {
		c := model.Constraint{Kind: model.LinearLe}
		if !truth {
			c.Const = -1
		}
		return c
	}
	scale := sum.factorsDenominator()
	if op <= NotEqual {
		scale = sum.denominator()
	}
	factor := new(big.Rat).SetInt(scale)
	limit := negated(times(sum.constant, factor))
	total := decimal.Floor(limit)
	if op == Less && limit.IsInt() {
		total.Sub(total, big.NewInt(1))
	}
	c := model.Constraint{
		Kind:  [...]model.Kind{model.LinearEq, model.LinearNe, model.LinearLe, model.LinearLe}[op],
		Const: narrow(total, w.item), Scale: narrow(scale, w.item),
	}
	for _, t := range sum.terms {
		c.Vars, c.Ints = append(c.Vars, t.variable), append(c.Ints, narrow(times(t.factor, factor).Num(), w.item))
	}
	return c
}

// decide settles a comparison of constants, and one whose limit is too large or too fine to be written.
func (w *writer) decide(sum *form, op Op) (truth, isDecided bool) {
	holds := func(value *big.Rat) bool {
		sign := value.Sign()
		return [...]bool{sign == 0, sign != 0, sign <= 0, sign < 0}[op]
	}
	limit := times(sum.constant, new(big.Rat).SetInt(sum.factorsDenominator()))
	switch {
	case sum.isConstant():
		return holds(sum.constant), true
	case op <= NotEqual && !limit.IsInt() && (!fits(limit.Num()) || !fits(sum.denominator())):
		return op == NotEqual, true
	case fits(decimal.Floor(limit)):
		return false, false
	}
	// A sum without bounds is taken to stay within 64 bits, as each variable has to.
	possible := sum.span(w)
	isReached := possible.low != nil && possible.high != nil && possible.low.Sign() <= 0 && possible.high.Sign() >= 0
	return holds(sum.constant), !isReached
}
