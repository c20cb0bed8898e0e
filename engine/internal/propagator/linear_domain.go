package propagator

import (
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
