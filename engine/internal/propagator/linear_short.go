package propagator

import "fdtui/engine/internal/domain"

// lessEq enforces x + gap <= y.
type lessEq struct {
	x, y Var
	gap  int64
}

func (p *lessEq) Propagate(d *domain.Store) Status {
	if !d.AtMost(p.x, d.Max(p.y)-p.gap) || !d.AtLeast(p.y, d.Min(p.x)+p.gap) {
		return Failed
	}
	return entailedIf(d.Max(p.x)+p.gap <= d.Min(p.y))
}

func (p *lessEq) Explain(past *domain.Past) bool {
	return above(past, p.x, p.y, -p.gap)
}

func (p *lessEq) truth(d *domain.Store) truth {
	x, y := d.Bounds(p.x), d.Bounds(p.y)
	return truthOf(x.Max+p.gap <= y.Min, x.Min+p.gap > y.Max)
}

// difference compares x with y + offset.
type difference struct {
	x, y   Var
	offset int64
}

// notEqual enforces x != y + offset.
type notEqual difference

func (p *notEqual) Propagate(d *domain.Store) Status {
	if x := d.Bounds(p.x); x.Min == x.Max {
		return settled(d.Remove(p.y, x.Min-p.offset))
	}
	if y := d.Bounds(p.y); y.Min == y.Max {
		return settled(d.Remove(p.x, y.Min+p.offset))
	}
	return Fixpoint
}

func (p *notEqual) Explain(past *domain.Past) bool {
	return citeValues(past, p.x, p.y) && past.Min(p.x) == past.Min(p.y)+p.offset
}

func (p *notEqual) truth(d *domain.Store) truth { return (*equalBounds)(p).truth(d).negated() }

// equalBounds enforces x = y + offset on the bounds.
type equalBounds difference

func (p *equalBounds) Propagate(d *domain.Store) Status {
	// A bound that lands in a hole moves on, and the other variable must then follow.
	for {
		x, y := d.Bounds(p.x), d.Bounds(p.y)
		if x.Min == y.Min+p.offset && x.Max == y.Max+p.offset {
			return entailedIf(x.Min == x.Max)
		}
		if !d.AtLeast(p.x, y.Min+p.offset) || !d.AtMost(p.x, y.Max+p.offset) ||
			!d.AtLeast(p.y, x.Min-p.offset) || !d.AtMost(p.y, x.Max-p.offset) {
			return Failed
		}
	}
}

func (p *equalBounds) Explain(past *domain.Past) bool {
	return above(past, p.x, p.y, p.offset) || above(past, p.y, p.x, -p.offset)
}

func (p *equalBounds) truth(d *domain.Store) truth {
	x, y := d.Bounds(p.x), d.Bounds(p.y)
	low, high := y.Min+p.offset, y.Max+p.offset
	return truthOf(x.Min == high && x.Max == low, x.Min > high || x.Max < low)
}

// equalDomains enforces x = y + offset on every value.
type equalDomains difference

func (p *equalDomains) Propagate(d *domain.Store) Status {
	if !d.MayHaveHoles(p.x) && !d.MayHaveHoles(p.y) {
		return (*equalBounds)(p).Propagate(d)
	}
	if !d.KeepShifted(p.x, p.y, p.offset) || !d.KeepShifted(p.y, p.x, -p.offset) {
		return Failed
	}
	return entailedIf(d.IsFixed(p.x))
}

func (p *equalDomains) Explain(past *domain.Past) bool {
	return disjoint(past, p.x, p.y, p.offset)
}

func (p *equalDomains) truth(d *domain.Store) truth {
	if !d.Overlap(p.x, p.y, p.offset) {
		return fails
	}
	return truthOf(d.IsFixed(p.x) && d.IsFixed(p.y), false)
}

// addition enforces x + y = z + offset on the bounds.
type addition struct {
	x, y, z Var
	offset  int64
}

func (p *addition) Propagate(d *domain.Store) Status {
	for range maxRounds {
		x, y, z := d.Bounds(p.x), d.Bounds(p.y), d.Bounds(p.z)
		// up is how far the left side may rise from its least, and down how far it may fall from its greatest.
		up, down := z.Max+p.offset-x.Min-y.Min, x.Max+y.Max-z.Min-p.offset
		if max(x.Max-x.Min, y.Max-y.Min, z.Max-z.Min) <= min(up, down) {
			return entailedIf(up == 0)
		}
		if !d.AtMost(p.x, x.Min+up) || !d.AtLeast(p.x, x.Max-down) ||
			!d.AtMost(p.y, y.Min+up) || !d.AtLeast(p.y, y.Max-down) ||
			!d.AtLeast(p.z, z.Max-up) || !d.AtMost(p.z, z.Min+down) {
			return Failed
		}
	}
	return Again
}

func (p *addition) Explain(past *domain.Past) bool {
	terms := [...]term{{1, p.x}, {1, p.y}, {-1, p.z}}
	return sumMisses(past, terms[:], p.offset)
}

func (p *addition) truth(d *domain.Store) truth {
	x, y, z := d.Bounds(p.x), d.Bounds(p.y), d.Bounds(p.z)
	up, down := z.Max+p.offset-x.Min-y.Min, x.Max+y.Max-z.Min-p.offset
	return truthOf(up == 0 && down == 0, up < 0 || down < 0)
}
