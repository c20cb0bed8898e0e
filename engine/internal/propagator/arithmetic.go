package propagator

import (
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// triple holds the ranges of x, y and z in x op y = z.
type triple struct{ x, y, z model.Range }

func (t triple) isEmpty() bool { return isEmpty(t.x) || isEmpty(t.y) || isEmpty(t.z) }

// arithmetic enforces x op y = z on the bounds. Its rule knows only numbers that are not negative, and is
// applied to each combination of the operands' signs.
type arithmetic struct {
	x, y, z Var
	rule    func(triple) triple
	// signOfX is set where z takes the sign of x alone, and not that of x*y.
	signOfX bool
}

func (s *site) postArithmetic(c model.Constraint, rule func(triple) triple) *arithmetic {
	s.watch(domain.OnBounds, c.Vars...)
	return &arithmetic{c.Vars[0], c.Vars[1], c.Vars[2], rule, c.Kind == model.Mod}
}

func postTimes(s *site, c model.Constraint) Propagator {
	x, y, z := c.Vars[0], c.Vars[1], c.Vars[2]
	if x == y {
		s.handlesRepeats = z != x
		s.watch(domain.OnBounds, x, z)
		return &fixedPower{x, z, 2}
	}
	general := s.postArithmetic(c, timesRule)
	if min(s.Min(x), s.Min(y), s.Min(z)) >= 0 && product(s.Max(x), s.Max(y)) < safeMagnitude {
		return &naturalTimes{x, y, z}
	}
	return general
}

func postDiv(s *site, c model.Constraint) Propagator { return &dividing{*s.postArithmetic(c, divRule)} }

func postMod(s *site, c model.Constraint) Propagator { return &dividing{*s.postArithmetic(c, modRule)} }

func (p *arithmetic) Propagate(d *domain.Store) Status {
	for range maxRounds {
		before := d.Changes()
		kept := p.narrowed(triple{d.Bounds(p.x), d.Bounds(p.y), d.Bounds(p.z)})
		// The result goes first, so that a failure through overflow is seen as one.
		if kept.isEmpty() || !d.Within(p.z, kept.z.Min, kept.z.Max) ||
			!d.Within(p.x, kept.x.Min, kept.x.Max) || !d.Within(p.y, kept.y.Min, kept.y.Max) {
			return Failed
		}
		if d.Changes() == before {
			return entailedIf(allFixed(d, p.x, p.y, p.z))
		}
	}
	return Again
}

func (p *arithmetic) Explain(past *domain.Past) bool {
	return refutedOnBounds(past, func(r [3]model.Range) bool {
		return p.narrowed(triple{r[0], r[1], r[2]}).isEmpty()
	}, p.x, p.y, p.z)
}

func (p *arithmetic) narrowed(t triple) triple {
	kept := triple{nothing(), nothing(), nothing()}
	for _, signs := range [...][2]int64{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}} {
		signX, signY, signZ := signs[0], signs[1], signs[0]*signs[1]
		if p.signOfX {
			signZ = signX
		}
		part := triple{sizes(t.x, signX), sizes(t.y, signY), sizes(t.z, signZ)}
		if part.isEmpty() {
			continue
		}
		if part = p.rule(part); !part.isEmpty() {
			kept = triple{
				hull(kept.x, signed(part.x, signX)), hull(kept.y, signed(part.y, signY)), hull(kept.z, signed(part.z, signZ)),
			}
		}
	}
	return kept
}

// dividing is arithmetic whose y cannot be 0.
type dividing struct{ arithmetic }

func (p *dividing) Propagate(d *domain.Store) Status {
	if !d.Remove(p.y, 0) {
		return Failed
	}
	return p.arithmetic.Propagate(d)
}

func timesRule(t triple) triple {
	if t.z = meet(t.z, product(t.x.Min, t.y.Min), product(t.x.Max, t.y.Max)); isEmpty(t.z) {
		return t
	}
	t.x, t.y = factor(t.x, t.y, t.z), factor(t.y, t.x, t.z)
	return t
}

// factor narrows x in x*y = z, where z lies within the products of x and y.
func factor(x, y, z model.Range) model.Range {
	if z.Min > 0 {
		x.Min = max(x.Min, quotientUp(z.Min, y.Max))
	}
	if y.Min > 0 {
		x.Max = min(x.Max, quotient(z.Max, y.Min))
	}
	return x
}

func divRule(t triple) triple {
	if t.y.Min = max(t.y.Min, 1, t.x.Min/(t.z.Max+1)+1); isEmpty(t.y) {
		return t
	}
	if t.z = meet(t.z, t.x.Min/t.y.Max, quotient(t.x.Max, t.y.Min)); isEmpty(t.z) {
		return t
	}
	t.x = meet(t.x, product(t.z.Min, t.y.Min), predecessor(product(successor(t.z.Max), t.y.Max)))
	if t.z.Min > 0 {
		t.y.Max = min(t.y.Max, quotient(t.x.Max, t.z.Min))
	}
	return t
}

func modRule(t triple) triple {
	t.z.Max = min(t.z.Max, t.x.Max, predecessor(t.y.Max))
	t.x.Min, t.y.Min = max(t.x.Min, t.z.Min), max(t.y.Min, successor(t.z.Min))
	if t.x.Min > t.z.Max && t.x.Max < domain.Infinity {
		t.y.Max = min(t.y.Max, t.x.Max-t.z.Min)
	}
	switch {
	case t.isEmpty():
	case t.x.Max < t.y.Min:
		t.z = meet(t.z, t.x.Min, t.x.Max)
		t.x = t.z
	case t.y.Min == t.y.Max:
		t.x, t.z = residues(t.x, t.y.Min, t.z)
	}
	return t
}

// residues narrows x mod m = z by moving each bound of x to the nearest value whose remainder z allows.
func residues(x model.Range, m int64, z model.Range) (model.Range, model.Range) {
	if low := x.Min % m; low < z.Min {
		x.Min += min(z.Min-low, domain.Infinity-x.Min)
	} else if low > z.Max {
		x.Min += min(m-low+z.Min, domain.Infinity-x.Min)
	}
	if x.Max == domain.Infinity {
		return x, z
	}
	if high := x.Max % m; high > z.Max {
		x.Max -= high - z.Max
	} else if high < z.Min {
		x.Max -= high + m - z.Max
	}
	if x.Min/m == x.Max/m {
		z = meet(z, x.Min%m, x.Max%m)
	}
	return x, z
}

// naturalTimes enforces x*y = z where nothing is negative and no product overflows. It divides only when
// a bound will move.
type naturalTimes struct{ x, y, z Var }

func (p *naturalTimes) Propagate(d *domain.Store) Status {
	for range maxRounds {
		x, y := d.Bounds(p.x), d.Bounds(p.y)
		if !d.AtLeast(p.z, x.Min*y.Min) || !d.AtMost(p.z, x.Max*y.Max) {
			return Failed
		}
		z := d.Bounds(p.z)
		if max(x.Max*y.Min, x.Min*y.Max) <= z.Max && min(x.Min*y.Max, x.Max*y.Min) >= z.Min {
			return entailedIf(x.Min*y.Min == x.Max*y.Max)
		}
		x, y = factor(x, y, z), factor(y, x, z)
		if !d.Within(p.x, x.Min, x.Max) || !d.Within(p.y, y.Min, y.Max) {
			return Failed
		}
	}
	return Again
}

func (p *naturalTimes) Explain(past *domain.Past) bool {
	x, y, z := past.Bounds(p.x), past.Bounds(p.y), past.Bounds(p.z)
	switch free := past.Free(p.z); {
	case x.Min*y.Min > z.Max:
		limit := max(z.Max, min(free.Max, x.Min*y.Min-1))
		past.CiteMax(p.z, limit)
		past.CiteMin(p.x, x.Min)
		past.CiteMin(p.y, limit/x.Min+1)
	case x.Max*y.Max < z.Min:
		past.CiteMin(p.z, x.Max*y.Max+1)
		if x.Max == 0 || y.Max > 0 {
			past.CiteMax(p.x, x.Max)
		}
		if x.Max > 0 {
			past.CiteMax(p.y, y.Max)
		}
	default:
		return false
	}
	return true
}
