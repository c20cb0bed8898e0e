package propagator

import (
	"math"
	"math/big"
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// postWide posts a sum that may not fit in int64. Given its normal form, it hands over to the usual
// propagator as soon as the domains are small enough.
func (s *site) postWide(c model.Constraint, normal *linear) Propagator {
	sum := &wideSum{kind: c.Kind, work: new(wideWork)}
	if normal == nil {
		sum.total.SetInt64(c.Const)
		sum.addTerms(s, c)
	} else {
		sum.total.SetInt64(normal.total)
		for _, t := range normal.terms {
			sum.terms = append(sum.terms, wideTerm{big.NewInt(t.coefficient), t.x})
		}
	}
	event := domain.OnBounds
	if normal != nil && wantsDomain(c, normal) {
		event = domain.OnDomain
	}
	for _, t := range sum.terms {
		s.watch(event, t.x)
	}
	var positive condition = sum
	if c.Kind == model.LinearNe && c.Reify == model.Iff {
		positive = &negatedTruth{sum, sum.negated()}
	}
	wide := s.reify(c, positive, sum.negated())
	if normal == nil {
		return wide
	}
	return &narrowing{slices.Clone(normal.terms), wide, s.linearPropagator(c, *normal), s.NewCells(1)}
}

// boundsReader is the present domains or past ones.
type boundsReader interface{ Bounds(x Var) model.Range }

// narrowing runs wide until the terms fit in int64, and narrow from then on.
type narrowing struct {
	terms        []term
	wide, narrow Propagator
	fits         domain.Cell
}

func (p *narrowing) Propagate(d *domain.Store) Status {
	if d.Cell(p.fits) == 0 {
		if !p.fitsIn(d) {
			if status := p.wide.Propagate(d); status != Fixpoint || !p.fitsIn(d) {
				return status
			}
		}
		d.SetCell(p.fits, 1)
	}
	return p.narrow.Propagate(d)
}

func (p *narrowing) Explain(past *domain.Past) bool {
	if p.fitsIn(past) {
		return p.narrow.Explain(past)
	}
	return p.wide.Explain(past)
}

func (p *narrowing) fitsIn(d boundsReader) bool {
	whole := 0.0
	for _, t := range p.terms {
		whole += math.Abs(float64(t.coefficient)) * magnitude(d.Bounds(t.x))
	}
	return whole <= safeMagnitude
}

// wideSum compares a sum with total in exact arithmetic, on the bounds.
type wideSum struct {
	terms []wideTerm
	kind  model.Kind
	total big.Int
	work  *wideWork
}

type wideTerm struct {
	coefficient *big.Int
	x           Var
}

type wideWork struct{ slack, product, factor, quotient, remainder big.Int }

func (p *wideSum) addTerms(s *site, c model.Constraint) {
	for i, x := range c.Vars {
		if s.termAt[x] == 0 {
			p.terms = append(p.terms, wideTerm{new(big.Int), x})
			s.termAt[x] = int32(len(p.terms))
		}
		coefficient := p.terms[s.termAt[x]-1].coefficient
		coefficient.Add(coefficient, big.NewInt(c.Ints[i]))
	}
	for _, x := range c.Vars {
		s.termAt[x] = 0
	}
	p.terms = slices.DeleteFunc(p.terms, func(t wideTerm) bool { return t.coefficient.Sign() == 0 })
}

func (p *wideSum) negated() *wideSum {
	opposite := &wideSum{terms: p.terms, kind: model.LinearEq + model.LinearNe - p.kind, work: p.work}
	opposite.total.Set(&p.total)
	if p.kind == model.LinearLe {
		opposite.total.Not(&p.total)
		opposite.terms = make([]wideTerm, len(p.terms))
		for i, t := range p.terms {
			opposite.terms[i] = wideTerm{new(big.Int).Neg(t.coefficient), t.x}
		}
	}
	return opposite
}

// extreme returns the value of t.x that makes the term least for side 1, and greatest for side -1.
func (t wideTerm) extreme(d boundsReader, side int) int64 {
	if t.coefficient.Sign() == side {
		return d.Bounds(t.x).Min
	}
	return d.Bounds(t.x).Max
}

// measure sets slack to the total less the finite extremes of the terms, and counts the infinite ones.
func (p *wideSum) measure(d boundsReader, side int) (infinite int) {
	w := p.work
	w.slack.Set(&p.total)
	for _, t := range p.terms {
		if v := t.extreme(d, side); isInfinite(v) {
			infinite++
		} else {
			w.slack.Sub(&w.slack, w.product.Mul(t.coefficient, w.factor.SetInt64(v)))
		}
	}
	return infinite
}

// prune enforces sum <= total for side 1, and sum >= total for side -1.
func (p *wideSum) prune(d *domain.Store, side int) bool {
	w := p.work
	infinite := p.measure(d, side)
	if infinite == 0 && w.slack.Sign() == -side {
		return false
	}
	for _, t := range p.terms {
		v := t.extreme(d, side)
		switch {
		case infinite == 0:
			w.product.Add(&w.slack, w.product.Mul(t.coefficient, w.factor.SetInt64(v)))
		case infinite == 1 && isInfinite(v):
			w.product.Set(&w.slack)
		default:
			continue
		}
		w.quotient.QuoRem(&w.product, t.coefficient, &w.remainder)
		bound, fraction := saturate(&w.quotient), w.remainder.Sign()*t.coefficient.Sign()
		if isInfinite(bound) {
			fraction = 0
		}
		if upper := t.coefficient.Sign() == side; upper && !d.AtMost(t.x, bound+int64(min(fraction, 0))) ||
			!upper && !d.AtLeast(t.x, bound+int64(max(fraction, 0))) {
			return false
		}
	}
	return true
}

func saturate(value *big.Int) int64 {
	if !value.IsInt64() {
		return int64(value.Sign()) * domain.Infinity
	}
	return max(-domain.Infinity, min(value.Int64(), domain.Infinity))
}

func (p *wideSum) Propagate(d *domain.Store) Status {
	if p.kind == model.LinearNe {
		return p.exclude(d)
	}
	before := d.Changes()
	if !p.prune(d, 1) || p.kind == model.LinearEq && !p.prune(d, -1) {
		return Failed
	}
	if p.kind == model.LinearEq && d.Changes() != before {
		return Again
	}
	return entailedIf(p.truth(d) == holds)
}

func (p *wideSum) Explain(past *domain.Past) bool {
	if p.kind == model.LinearNe {
		for _, t := range p.terms {
			if !citeValues(past, t.x) {
				return false
			}
		}
		return p.measure(past, 1) == 0 && p.work.slack.Sign() == 0
	}
	return p.exceeds(past, 1) || p.kind == model.LinearEq && p.exceeds(past, -1)
}

func (p *wideSum) exceeds(past *domain.Past, side int) bool {
	if p.measure(past, side) > 0 || p.work.slack.Sign() != -side {
		return false
	}
	for _, t := range p.terms {
		citeTerm(past, term{int64(t.coefficient.Sign()), t.x}, int64(side), t.extreme(past, side), 0)
	}
	return true
}

func (p *wideSum) exclude(d *domain.Store) Status {
	w, open := p.work, -1
	w.slack.Set(&p.total)
	for i, t := range p.terms {
		switch {
		case d.IsFixed(t.x):
			w.slack.Sub(&w.slack, w.product.Mul(t.coefficient, w.factor.SetInt64(d.Min(t.x))))
		case open >= 0:
			return Fixpoint
		default:
			open = i
		}
	}
	if open < 0 {
		return settled(w.slack.Sign() != 0)
	}
	w.quotient.QuoRem(&w.slack, p.terms[open].coefficient, &w.remainder)
	value := saturate(&w.quotient)
	return settled(w.remainder.Sign() != 0 || isInfinite(value) || d.Remove(p.terms[open].x, value))
}

func (p *wideSum) truth(d *domain.Store) truth {
	// Each is the sign of the total less one extreme of the sum.
	overLeast, overGreatest := 1, -1
	if p.measure(d, 1) == 0 {
		overLeast = p.work.slack.Sign()
	}
	if p.measure(d, -1) == 0 {
		overGreatest = p.work.slack.Sign()
	}
	equal := overLeast == 0 && overGreatest == 0
	switch p.kind {
	case model.LinearLe:
		return truthOf(overGreatest >= 0, overLeast < 0)
	case model.LinearEq:
		return truthOf(equal, overLeast < 0 || overGreatest > 0)
	}
	return truthOf(overLeast < 0 || overGreatest > 0, equal)
}
