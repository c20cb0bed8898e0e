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

func (p *absolute) Explain(past *domain.Past) bool {
	return explainPower(past, p.x, p.z, 1, true)
}

// fixedPower enforces x^exponent = z for a positive exponent.
type fixedPower struct {
	x, z     Var
	exponent int64
}

func (p *fixedPower) Propagate(d *domain.Store) Status {
	return enforcePower(d, p.x, p.z, p.exponent, p.exponent%2 == 0)
}

func (p *fixedPower) Explain(past *domain.Past) bool {
	return explainPower(past, p.x, p.z, p.exponent, p.exponent%2 == 0)
}

// enforcePower narrows |x|^exponent = |z|, where z is never negative if even, and else has the sign of x.
func enforcePower(d *domain.Store, x, z Var, exponent int64, even bool) Status {
	for range maxRounds {
		before := d.Changes()
		keptX, keptZ := narrowedPower(d.Bounds(x), d.Bounds(z), exponent, even)
		if isEmpty(keptX) || !d.Within(z, keptZ.Min, keptZ.Max) || !d.Within(x, keptX.Min, keptX.Max) {
			return Failed
		}
		if d.Changes() == before {
			return entailedIf(d.IsFixed(x))
		}
	}
	return Again
}

func explainPower(past *domain.Past, x, z Var, exponent int64, even bool) bool {
	return refutedOnBounds(past, func(r [3]model.Range) bool {
		keptX, keptZ := narrowedPower(r[0], r[1], exponent, even)
		return isEmpty(keptX) || isEmpty(keptZ)
	}, x, z)
}

func narrowedPower(x, z model.Range, exponent int64, even bool) (keptX, keptZ model.Range) {
	keptX, keptZ = nothing(), nothing()
	for _, signX := range [...]int64{1, -1} {
		signZ := signX
		if even {
			signZ = 1
		}
		if base, result := powerRule(sizes(x, signX), sizes(z, signZ), exponent); !isEmpty(base) {
			keptX, keptZ = hull(keptX, signed(base, signX)), hull(keptZ, signed(result, signZ))
		}
	}
	return keptX, keptZ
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

func (p *variablePower) Explain(past *domain.Past) bool {
	exponent := past.Min(p.y)
	outOfReach := func(r [3]model.Range) bool { return isEmpty(meet(powerSizes(r[0], r[1]), r[2].Min, r[2].Max)) }
	switch {
	case refutedOnBounds(past, outOfReach, p.x, p.y, p.z):
		return true
	case !citeValues(past, p.y):
		return false
	case exponent > 0:
		return explainPower(past, p.x, p.z, exponent, exponent%2 == 0)
	case exponent == 0:
		return lacks(past, p.z, 1)
	}
	x := past.Min(p.x)
	return citeValues(past, p.x) && (x == 0 || lacks(past, p.z, reciprocalPower(x, exponent)))
}

// powerSizes returns a range that holds every x^y.
func powerSizes(x, y model.Range) model.Range {
	largest := power(max(1, -x.Min, x.Max), max(y.Max, 0))
	switch {
	case x.Min > 0 && y.Min >= 0:
		return model.Range{Min: power(x.Min, y.Min), Max: largest}
	case x.Min >= 0:
		return model.Range{Max: largest}
	}
	return model.Range{Min: -largest, Max: largest}
}

func (p *variablePower) boundSizes(d *domain.Store) bool {
	x := d.Bounds(p.x)
	if reach := powerSizes(x, d.Bounds(p.y)); !d.Within(p.z, reach.Min, reach.Max) {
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
	return settled(d.Fix(p.z, reciprocalPower(d.Min(p.x), exponent)))
}

// reciprocalPower returns x^exponent for a negative exponent and an x other than 0.
func reciprocalPower(x, exponent int64) int64 {
	switch {
	case x != 1 && x != -1:
		return 0
	case exponent%2 == 0:
		return 1
	}
	return x
}
