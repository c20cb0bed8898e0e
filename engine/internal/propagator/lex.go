package propagator

import (
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// lex enforces that one list comes before another in a dictionary's order, or if it is not strict, equals it.
type lex struct {
	xs, ys   []Var
	isStrict bool
	equal    domain.Cell // how many of the first places are fixed to the same value in both
}

func postLex(s *site, c model.Constraint) Propagator {
	s.setLowPriority()
	p := &lex{xs: c.Vars[:len(c.Vars)/2], ys: c.Vars[len(c.Vars)/2:], isStrict: c.Const == 1, equal: s.NewCells(1)}
	s.watch(domain.OnMin, p.xs...)
	s.watch(domain.OnMax, p.ys...)
	return p
}

func (p *lex) Propagate(d *domain.Store) Status {
	for place := int(d.Cell(p.equal)); place < len(p.xs); place++ {
		updateCell(d, p.equal, uint64(place))
		x, y, gap := p.xs[place], p.ys[place], int64(0)
		if x == y {
			continue
		}
		if d.Min(x) < d.Max(y) && p.losesFrom(d, place+1) {
			gap = 1
		}
		if !d.AtMost(x, shifted(d.Max(y), -gap)) || !d.AtLeast(y, shifted(d.Min(x), gap)) {
			return Failed
		}
		if d.Min(x) < d.Max(y) {
			return entailedIf(d.Max(x) < d.Min(y))
		}
	}
	return settled(!p.isStrict)
}

// shifted leaves a missing bound missing.
func shifted(bound, by int64) int64 {
	if isInfinite(bound) {
		return bound
	}
	return bound + by
}

// losesFrom reports whether the places from one on cannot be in order.
func (p *lex) losesFrom(d *domain.Store, place int) bool {
	for ; place < len(p.xs); place++ {
		d.Work++
		if x, y := p.xs[place], p.ys[place]; x != y && d.Min(x) != d.Max(y) {
			return d.Min(x) > d.Max(y)
		}
	}
	return p.isStrict
}

// Explain argues that no place is in order before one that is out of order.
func (p *lex) Explain(past *domain.Past) bool {
	for place, x := range p.xs {
		y := p.ys[place]
		if x == y {
			continue
		}
		least, most := past.Min(x), past.Max(y)
		if least < most {
			return false
		}
		past.CiteMax(y, most)
		past.CiteMin(x, min(least, most+1))
		if least > most {
			return true
		}
	}
	return p.isStrict
}
