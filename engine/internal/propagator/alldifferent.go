package propagator

import (
	"math/bits"
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// postAllDifferent only removes values by default: on most models Hall intervals cost more than they save.
func postAllDifferent(s *site, c model.Constraint) Propagator {
	s.setLowPriority()
	if s.handlesRepeats = true; s.repeatsAVariable(c) {
		return constant(false)
	}
	switch c.Strength {
	case model.DomainStrength:
		s.watch(domain.OnDomain, c.Vars...)
		return s.newDistinctDomains(c.Vars)
	case model.BoundsStrength:
		s.watch(domain.OnBounds, c.Vars...)
		return s.newDistinctBounds(c.Vars)
	}
	s.watch(domain.OnFix, c.Vars...)
	return s.newDistinctValues(c.Vars)
}

// distinctValues removes the value of each fixed variable from all the others.
type distinctValues struct {
	vars []Var
	done domain.Cell // one bit for each variable whose value the others have lost
}

func (s *site) newDistinctValues(vars []Var) *distinctValues {
	return &distinctValues{vars, s.NewCells((len(vars) + 63) / 64)}
}

// open returns a bit for each variable from first on, 64 at most, that is not done.
func (p *distinctValues) open(d *domain.Store, first int) uint64 {
	return ^d.Cell(p.done+domain.Cell(first/64)) & (1<<uint(len(p.vars)-first) - 1)
}

func (p *distinctValues) Propagate(d *domain.Store) Status {
	for {
		d.Work += int64(len(p.vars) / 4)
		before, left := d.Changes(), 0
		for first := 0; first < len(p.vars); first += 64 {
			for open := p.open(d, first); open != 0; open &= open - 1 {
				x := p.vars[first+bits.TrailingZeros64(open)]
				if !d.IsFixed(x) {
					left++
					continue
				}
				cell := p.done + domain.Cell(first/64)
				d.SetCell(cell, d.Cell(cell)|open&-open)
				d.Hint(first + bits.TrailingZeros64(open))
				if !p.removeFromOpen(d, d.Min(x)) {
					return Failed
				}
			}
		}
		if d.Changes() == before {
			return entailedIf(left <= 1)
		}
	}
}

func (p *distinctValues) Explain(past *domain.Past) bool {
	if past.Note >= 0 && past.Note < len(p.vars) && p.sharesValue(past, past.Note) {
		return true
	}
	for i, x := range p.vars {
		if x == past.Supposed() {
			return p.sharesValue(past, i)
		}
	}
	return false
}

// sharesValue argues that a variable is fixed to the value of another.
func (p *distinctValues) sharesValue(past *domain.Past, place int) bool {
	x := p.vars[place]
	value, fixed := past.Value(x)
	if !fixed {
		return false
	}
	shares := func(y Var) bool { return y != x && past.Min(y) == value && past.Max(y) == value }
	if y := past.Supposed(); slices.Contains(p.vars, y) && shares(y) {
		return citeValues(past, x, y)
	}
	other := slices.IndexFunc(p.vars, shares)
	return other >= 0 && citeValues(past, x, p.vars[other])
}

func (p *distinctValues) removeFromOpen(d *domain.Store, value int64) bool {
	for first := 0; first < len(p.vars); first += 64 {
		for open := p.open(d, first); open != 0; open &= open - 1 {
			if !d.Remove(p.vars[first+bits.TrailingZeros64(open)], value) {
				return false
			}
		}
	}
	return true
}
