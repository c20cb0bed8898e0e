package propagator

import (
	"math"
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/integer"
	"fdtui/model"
)

// term is coefficient*x.
type term struct {
	coefficient int64
	x           Var
}

// linear is a sum of terms over distinct variables, compared with total as kind says.
type linear struct {
	terms []term
	kind  model.Kind
	total int64
}

// safeMagnitude is how large the terms of a sum may be in all, for int64 to hold every difference of sums.
const safeMagnitude = 1 << 60

func magnitude(b model.Range) float64 { return float64(max(1, -b.Min, b.Max)) }

// postLinear picks the cheapest propagator that is exact for this sum.
func postLinear(s *site, c model.Constraint) Propagator {
	s.handlesRepeats = c.Reify == model.Always || !slices.Contains(c.Vars, c.Control)
	// An unfixed variable may be as wide as it likes here, since normalising never multiplies by it.
	folded, whole := math.Abs(float64(c.Const)), 0.0
	for i, x := range c.Vars {
		size := math.Abs(float64(c.Ints[i]))
		whole += size * magnitude(s.Bounds(x))
		if s.IsFixed(x) {
			size *= magnitude(s.Bounds(x))
		}
		folded += size
	}
	if folded > safeMagnitude {
		return s.postWide(c, nil)
	}
	sum, solvable := s.normalise(c)
	switch {
	case !solvable:
		return s.postConstant(c, c.Kind == model.LinearNe)
	case len(sum.terms) == 0:
		return s.postConstant(c, compare(0, sum.kind, sum.total))
	case len(sum.terms) == 1:
		return s.postComparison(c, sum.terms[0], sum.total)
	case whole+folded > safeMagnitude:
		return s.postWide(c, &sum)
	}
	s.watchLinear(c, &sum)
	return s.linearPropagator(c, sum)
}

func compare(value int64, kind model.Kind, total int64) bool {
	if kind == model.LinearLe {
		return value <= total
	}
	return (value == total) == (kind == model.LinearEq)
}

func (s *site) postConstant(c model.Constraint, value bool) Propagator {
	return s.reify(c, constant(value), constant(!value))
}

// normalise merges repeated variables, folds fixed ones into the total, and divides by the greatest common
// divisor. It reports false if no integers can make the two sides equal. The terms last until its next call.
func (s *site) normalise(c model.Constraint) (linear, bool) {
	terms, total := s.terms[:0], c.Const
	for i, x := range c.Vars {
		switch {
		case s.IsFixed(x):
			total -= c.Ints[i] * s.Min(x)
		case s.termAt[x] != 0:
			terms[s.termAt[x]-1].coefficient += c.Ints[i]
		default:
			terms = append(terms, term{c.Ints[i], x})
			s.termAt[x] = int32(len(terms))
		}
	}
	s.terms = terms
	kept, divisor := terms[:0], int64(0)
	for _, t := range terms {
		s.termAt[t.x] = 0
		if t.coefficient != 0 {
			kept, divisor = append(kept, t), integer.GCD(divisor, t.coefficient)
		}
	}
	if divisor > 1 {
		if c.Kind != model.LinearLe && total%divisor != 0 {
			return linear{}, false
		}
		total = integer.FloorDiv(total, divisor)
		for i := range kept {
			kept[i].coefficient /= divisor
		}
	}
	return linear{kept, c.Kind, total}, true
}

// postComparison posts a sum of one term, whose coefficient normalising has made 1 or -1.
func (s *site) postComparison(c model.Constraint, t term, total int64) Propagator {
	value, control := total*t.coefficient, literal{c.Control, 1}
	everything := model.Interval(-domain.Infinity, domain.Infinity)
	switch iff := c.Reify == model.Iff; {
	case c.Kind == model.LinearEq && iff:
		return s.postEqualsIff(t.x, value, control)
	case c.Kind == model.LinearNe && iff:
		return s.postEqualsIff(t.x, value, control.negated())
	case iff && t.coefficient > 0:
		return s.postAtMostIff(t.x, value, control)
	case iff:
		return s.postAtMostIff(t.x, value-1, control.negated())
	case c.Kind == model.LinearEq:
		return s.postUnary(c, t.x, model.SetOf(value))
	case c.Kind == model.LinearNe:
		return s.postUnary(c, t.x, everything.Without(model.SetOf(value)))
	case t.coefficient > 0:
		return s.postUnary(c, t.x, model.Interval(-domain.Infinity, value))
	}
	return s.postUnary(c, t.x, model.Interval(value, domain.Infinity))
}

// wantsDomain reports whether an equation is to be enforced on every value. For x = y + c that costs little,
// and without it an alldifferent or an element on x would not see the holes of y.
func wantsDomain(c model.Constraint, sum *linear) bool {
	if _, _, ok := sum.difference(); ok && c.Reify == model.Always {
		return c.Strength != model.BoundsStrength
	}
	return c.Strength == model.DomainStrength && (c.Reify == model.Always || len(sum.terms) == 2)
}

func (s *site) watchLinear(c model.Constraint, sum *linear) {
	for _, t := range sum.terms {
		event := domain.OnBounds
		switch {
		case c.Kind == model.LinearLe && c.Reify == model.Iff:
		case c.Kind == model.LinearLe && t.coefficient > 0:
			event = domain.OnMin
		case c.Kind == model.LinearLe:
			event = domain.OnMax
		case c.Kind == model.LinearNe && c.Reify != model.Iff:
			event = domain.OnFix
		case wantsDomain(c, sum):
			event = domain.OnDomain
		}
		s.watches.Add(s.id, t.x, event)
	}
}

// linearPropagator makes the propagator for a sum whose arithmetic fits in int64.
func (s *site) linearPropagator(c model.Constraint, sum linear) Propagator {
	onDomain := wantsDomain(c, &sum)
	if c.Reify != model.Iff {
		return s.reify(c, s.linearCondition(sum, onDomain), nil)
	}
	positive := s.linearCondition(sum, onDomain)
	negation := s.linearCondition(sum.negated(), onDomain)
	if sum.kind == model.LinearNe {
		// The equation sees more of its own truth than the disequation does.
		return s.reify(c, &negatedTruth{positive, negation}, negation)
	}
	return s.reify(c, positive, negation)
}

type negatedTruth struct {
	Propagator
	opposite condition
}

func (p *negatedTruth) truth(d *domain.Store) truth { return p.opposite.truth(d).negated() }

func (l linear) negated() linear {
	switch l.kind {
	case model.LinearEq:
		return linear{l.terms, model.LinearNe, l.total}
	case model.LinearNe:
		return linear{l.terms, model.LinearEq, l.total}
	}
	terms := slices.Clone(l.terms)
	for i := range terms {
		terms[i].coefficient = -terms[i].coefficient
	}
	return linear{terms, model.LinearLe, -l.total - 1}
}

func (s *site) linearCondition(sum linear, onDomain bool) condition {
	if x, y, ok := sum.difference(); ok {
		pair := difference{x, y, sum.total}
		switch {
		case sum.kind == model.LinearLe:
			return &lessEq{x, y, -sum.total}
		case sum.kind == model.LinearNe:
			return (*notEqual)(&pair)
		case onDomain:
			return (*equalDomains)(&pair)
		}
		return (*equalBounds)(&pair)
	}
	switch {
	case sum.kind == model.LinearLe:
		return &sumAtMost{s.newSum(sum)}
	case sum.kind == model.LinearNe:
		return &sumNotEqual{slices.Clone(sum.terms), sum.total}
	case onDomain:
		return &sumDomain{sumEqual{s.newSum(sum)}}
	}
	if plus, ok := sum.addition(); ok {
		return plus
	}
	return &sumEqual{s.newSum(sum)}
}

// difference recognises x - y.
func (l linear) difference() (x, y Var, ok bool) {
	if len(l.terms) != 2 || l.terms[0].coefficient != -l.terms[1].coefficient {
		return 0, 0, false
	}
	if l.terms[0].coefficient < 0 {
		return l.terms[1].x, l.terms[0].x, true
	}
	return l.terms[0].x, l.terms[1].x, true
}

// addition recognises the equations x + y - z = total and z - x - y = total.
func (l linear) addition() (*addition, bool) {
	if len(l.terms) != 3 {
		return nil, false
	}
	for i, z := range l.terms {
		x, y := l.terms[(i+1)%3], l.terms[(i+2)%3]
		if x.coefficient == y.coefficient && z.coefficient == -x.coefficient {
			return &addition{x.x, y.x, z.x, l.total * x.coefficient}, true
		}
	}
	return nil, false
}
