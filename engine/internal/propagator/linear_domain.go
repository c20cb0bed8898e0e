package propagator

import (
	"math"
	"math/bits"

	"fdtui/engine/internal/domain"
)

// sumDomain enforces sum = total on the bounds, and on every value once at most three variables with few
// enough values are left. That covers the index arithmetic for which MiniZinc asks for it.
type sumDomain struct{ sumEqual }

// mostSupportChecks bounds the pairs of values that one run may try.
const mostSupportChecks = 1 << 16

func (p *sumDomain) Propagate(d *domain.Store) Status {
	if status := p.sumEqual.Propagate(d); status != Fixpoint {
		return status
	}
	live, _ := p.gather(d)
	if len(live) > 3 {
		return Fixpoint
	}
	rest := p.total
	for _, t := range p.terms {
		if d.IsFixed(t.x) {
			rest -= t.coefficient * d.Min(t.x)
		}
	}
	// The variable with most values goes last, where its value is computed and not tried.
	var sizes [3]uint64
	last := len(live) - 1
	for i := range live {
		sizes[i] = d.Size(live[i].x)
	}
	for i := range last {
		if sizes[i] > sizes[last] {
			live[i], live[last], sizes[i], sizes[last] = live[last], live[i], sizes[last], sizes[i]
		}
	}
	if sizes[0] > mostSupportChecks || last == 2 && sizes[1] > mostSupportChecks/sizes[0] {
		return Fixpoint
	}
	return p.keepSupported(d, live, rest)
}

func (p *sumDomain) Explain(past *domain.Past) bool {
	if p.sumEqual.Explain(past) {
		return true
	}
	// Of a short sum, only what is fixed for free is folded: ruling out the others' values says more.
	rest, count := p.total, 0
	var open [3]term
	for _, t := range p.terms {
		free := past.Free(t.x)
		v, fixed := past.Value(t.x)
		switch {
		case free.Min == free.Max || fixed && len(p.terms) > len(open):
			past.CiteValue(t.x, v)
			rest -= t.coefficient * v
		case count == len(open):
			return false
		default:
			open[count] = t
			count++
		}
	}
	switch count {
	case 1:
		return rest%open[0].coefficient != 0 || lacks(past, open[0].x, rest/open[0].coefficient)
	case 2:
		return noPairSums(past, open[0], open[1], rest)
	}
	return false
}

// noPairSums argues that a + b = total has no solution.
func noPairSums(past *domain.Past, a, b term, total int64) bool {
	width := func(t term) uint64 { return uint64(past.Free(t.x).Max - past.Free(t.x).Min) }
	if width(b) < width(a) {
		a, b = b, a
	}
	span := past.Free(a.x)
	if width(a) > mostCitedValues || math.Abs(float64(a.coefficient))*magnitude(span) > safeMagnitude {
		return false
	}
	for v := span.Min; v <= span.Max; v++ {
		if left := total - a.coefficient*v; left%b.coefficient == 0 && !lacksEither(past, a.x, v, b.x, left/b.coefficient) {
			return false
		}
	}
	return true
}

func (p *sumDomain) keepSupported(d *domain.Store, live []liveTerm, rest int64) Status {
	supports := p.scratch.supports[:len(live)]
	if len(live) == 3 && live[0].coefficient == -live[2].coefficient {
		live[0], live[1] = live[1], live[0]
	}
	for i := range live {
		supports[i].Reset(d, live[i].x)
	}
	if len(live) == 2 {
		supportPair(d, live[0].term, live[1].term, rest, supports)
	} else {
		outer := live[0]
		for v, end := d.Min(outer.x), d.Max(outer.x); v <= end; v = d.Next(outer.x, v+1) {
			if supportPair(d, live[1].term, live[2].term, rest-outer.coefficient*v, supports[1:]) {
				supports[0].Add(v)
			}
		}
	}
	fixed := true
	for i := range live {
		if !d.Keep(live[i].x, &supports[i]) {
			return Failed
		}
		fixed = fixed && d.IsFixed(live[i].x)
	}
	return entailedIf(fixed)
}

// supportPair adds the solutions of a + b = total to the two supports, and reports whether there is one.
func supportPair(d *domain.Store, a, b term, total int64, supports []domain.Support) (found bool) {
	shifted := a.coefficient == -b.coefficient
	if shifted && total%a.coefficient != 0 {
		return false
	}
	for base, end := d.Min(a.x), d.Max(a.x); base <= end; base = d.Next(a.x, base+64) {
		window := d.Bits(a.x, base)
		if shifted {
			other := base - total/a.coefficient
			window &= d.Bits(b.x, other)
			supports[0].AddBits(base, window)
			supports[1].AddBits(other, window)
			found = found || window != 0
			continue
		}
		for ; window != 0; window &= window - 1 {
			v := base + int64(bits.TrailingZeros64(window))
			if left := total - a.coefficient*v; left%b.coefficient == 0 && d.Contains(b.x, left/b.coefficient) {
				supports[0].Add(v)
				supports[1].Add(left / b.coefficient)
				found = true
			}
		}
	}
	return found
}
