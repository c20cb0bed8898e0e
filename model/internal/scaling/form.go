package scaling

import (
	"math/big"

	"fdtui/model"
)

// form is the value of a float, as a sum over integer variables. No variable is in it twice.
type form struct {
	terms    []term
	constant *big.Rat
}

type term struct {
	factor   *big.Rat
	variable model.Var
}

func constantForm(value *big.Rat) *form { return &form{constant: value} }

func stepsForm(v model.Var, scale int64) *form {
	return &form{[]term{{big.NewRat(1, scale), v}}, new(big.Rat)}
}

// combine returns the sum of factors[i]*forms[i].
func combine(factors []*big.Rat, forms ...*form) *form {
	sum, places := constantForm(new(big.Rat)), map[model.Var]int{}
	for i, each := range forms {
		sum.constant.Add(sum.constant, times(factors[i], each.constant))
		for _, t := range each.terms {
			factor := times(factors[i], t.factor)
			if place, isKnown := places[t.variable]; isKnown {
				sum.terms[place].factor.Add(sum.terms[place].factor, factor)
			} else {
				places[t.variable], sum.terms = len(sum.terms), append(sum.terms, term{factor, t.variable})
			}
		}
	}
	kept := sum.terms[:0]
	for _, t := range sum.terms {
		if t.factor.Sign() != 0 {
			kept = append(kept, t)
		}
	}
	sum.terms = kept
	return sum
}

func (f *form) times(factor *big.Rat) *form { return combine([]*big.Rat{factor}, f) }

func (f *form) minus(other *form) *form { return combine([]*big.Rat{whole(1), whole(-1)}, f, other) }

func (f *form) isConstant() bool { return len(f.terms) == 0 }

// factorsDenominator returns the least number that makes each factor whole.
func (f *form) factorsDenominator() *big.Int {
	common := big.NewInt(1)
	for _, t := range f.terms {
		common = lcm(common, t.factor.Denom())
	}
	return common
}

// denominator returns a scale that holds all its values.
func (f *form) denominator() *big.Int { return lcm(f.factorsDenominator(), f.constant.Denom()) }

// span is the least and the greatest value that something has. An end is nil if there is none.
type span struct{ low, high *big.Rat }

func (f *form) span(target Target) span {
	sum := span{new(big.Rat).Set(f.constant), new(big.Rat).Set(f.constant)}
	add := func(end *big.Rat, factor *big.Rat, bound int64) *big.Rat {
		if end == nil || bound >= model.Infinity || bound <= -model.Infinity {
			return nil
		}
		return end.Add(end, times(factor, whole(bound)))
	}
	for _, t := range f.terms {
		bounds := target.Bounds(t.variable)
		if t.factor.Sign() < 0 {
			bounds.Min, bounds.Max = bounds.Max, bounds.Min
		}
		sum = span{add(sum.low, t.factor, bounds.Min), add(sum.high, t.factor, bounds.Max)}
	}
	return sum
}

// hull returns the span of all that lies in some span, of which there has to be one.
func hull(spans ...span) span {
	all := spans[0]
	for _, s := range spans[1:] {
		if all.low != nil && (s.low == nil || s.low.Cmp(all.low) < 0) {
			all.low = s.low
		}
		if all.high != nil && (s.high == nil || s.high.Cmp(all.high) > 0) {
			all.high = s.high
		}
	}
	return all
}

func (s span) negated() span { return span{negated(s.high), negated(s.low)} }

func negated(end *big.Rat) *big.Rat {
	if end == nil {
		return nil
	}
	return new(big.Rat).Neg(end)
}

// greatest returns the span of the greatest of some values.
func greatest(spans ...span) span {
	all := hull(spans...)
	for _, s := range spans {
		if s.low != nil && (all.low == nil || s.low.Cmp(all.low) > 0) {
			all.low = s.low
		}
	}
	return all
}

func (s span) times(other span) span {
	if s.low == nil || s.high == nil || other.low == nil || other.high == nil {
		return span{}
	}
	corner := func(a, b *big.Rat) span { return span{times(a, b), times(a, b)} }
	return hull(corner(s.low, other.low), corner(s.low, other.high), corner(s.high, other.low), corner(s.high, other.high))
}
