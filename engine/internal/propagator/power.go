package propagator

import (
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

func postAbs(s *site, c model.Constraint) Propagator {
	s.watch(domain.OnBounds, c.Vars...)
	return &absolute{c.Vars[0], c.Vars[1]}
}

// absolute enforces |x| = z.
type absolute struct{ x, z Var }

func (p *absolute) Propagate(d *domain.Store) Status { return enforcePower(d, p.x, p.z, 1, true) }

// fixedPower enforces x^exponent = z for a positive exponent.
type fixedPower struct {
	x, z     Var
	exponent int64
}

func (p *fixedPower) Propagate(d *domain.Store) Status {
	return enforcePower(d, p.x, p.z, p.exponent, p.exponent%2 == 0)
}

// enforcePower narrows |x|^exponent = |z|, where z is never negative if even, and else has the sign of x.
func enforcePower(d *domain.Store, x, z Var, exponent int64, even bool) Status {
	for range maxRounds {
		before := d.Changes()
		keptX, keptZ := nothing(), nothing()
		for _, signX := range [...]int64{1, -1} {
			signZ := signX
			if even {
				signZ = 1
			}
			if base, result := powerRule(sizes(d.Bounds(x), signX), sizes(d.Bounds(z), signZ), exponent); !isEmpty(base) {
				keptX, keptZ = hull(keptX, signed(base, signX)), hull(keptZ, signed(result, signZ))
			}
		}
		if isEmpty(keptX) || !d.Within(z, keptZ.Min, keptZ.Max) || !d.Within(x, keptX.Min, keptX.Max) {
			return Failed
		}
		if d.Changes() == before {
			return entailedIf(d.IsFixed(x))
		}
	}
	return Again
}

// powerRule narrows base^exponent = result where neither is negative. The base is empty if either is.
func powerRule(base, result model.Range, exponent int64) (model.Range, model.Range) {
	if isEmpty(base) || isEmpty(result) {
		return nothing(), result
	}
	if result.Min > 0 {
		base.Min = max(base.Min, root(result.Min-1, exponent)+1)
	}
	base.Max = min(base.Max, root(result.Max, exponent))
	return base, meet(result, power(base.Min, exponent), power(base.Max, exponent))
}

func postPow(s *site, c model.Constraint) Propagator {
	s.watch(domain.OnBounds, c.Vars...)
	return &variablePower{c.Vars[0], c.Vars[1], c.Vars[2]}
}

// variablePower enforces x^y = z. Until y is fixed it only reasons about sizes.
type variablePower struct{ x, y, z Var }

func (p *variablePower) Propagate(d *domain.Store) Status {
	before := d.Changes()
	if !p.boundSizes(d) {
		return Failed
	}
	status := Fixpoint
	if d.IsFixed(p.y) {
		status = p.withExponent(d, d.Min(p.y))
	}
	if status == Fixpoint && d.Changes() != before {
		return Again
	}
	return status
}

func (p *variablePower) boundSizes(d *domain.Store) bool {
	x, y := d.Bounds(p.x), d.Bounds(p.y)
	largest := power(max(1, -x.Min, x.Max), max(y.Max, 0))
	least := -largest
	switch {
	case x.Min > 0 && y.Min >= 0:
		least = power(x.Min, y.Min)
	case x.Min >= 0:
		least = 0
	}
	if !d.Within(p.z, least, largest) {
		return false
	}
	z := d.Bounds(p.z)
	if x.Min < 2 || z.Max == domain.Infinity {
		return true
	}
	exponent := int64(-1)
	for power(x.Min, exponent+1) <= z.Max {
		exponent++
	}
	return d.AtMost(p.y, exponent)
}

func (p *variablePower) withExponent(d *domain.Store, exponent int64) Status {
	switch {
	case exponent > 0:
		return enforcePower(d, p.x, p.z, exponent, exponent%2 == 0)
	case exponent == 0:
		return settled(d.Fix(p.z, 1))
	case !d.Remove(p.x, 0):
		return Failed
	case !d.IsFixed(p.x):
		return Fixpoint
	}
	switch x := d.Min(p.x); {
	case x != 1 && x != -1:
		return settled(d.Fix(p.z, 0))
	case exponent%2 == 0:
		return settled(d.Fix(p.z, 1))
	default:
		return settled(d.Fix(p.z, x))
	}
}
