package propagator

import (
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// extremum enforces that result is the greatest of the operands, on the bounds. With sign -1 it sees every
// variable negated, and so enforces the least.
type extremum struct {
	result   Var
	operands []Var
	sign     int64
}

func postExtremum(s *site, c model.Constraint) Propagator {
	p := &extremum{c.Vars[0], c.Vars[1:], 1}
	if c.Kind == model.Minimum {
		p.sign = -1
	}
	if len(p.operands) > 2 {
		s.setLowPriority()
	}
	s.watch(domain.OnBounds, c.Vars...)
	return p
}

func (p *extremum) within(d *domain.Store, x Var, low, high int64) bool {
	r := signed(model.Range{Min: low, Max: high}, p.sign)
	return d.AtLeast(x, r.Min) && d.AtMost(x, r.Max)
}

func (p *extremum) Propagate(d *domain.Store) Status {
	if len(p.operands) == 0 {
		return Failed
	}
	d.Work += int64(len(p.operands) / 4)
	for range maxRounds {
		// reached is a value that some operand is sure to reach; first and second are the two highest possible.
		reached, first, second := -domain.Infinity, -domain.Infinity, -domain.Infinity-1
		var leader Var
		for i, x := range p.operands {
			b := signed(d.Bounds(x), p.sign)
			reached = max(reached, b.Min)
			switch {
			case i == 0:
				first, leader = b.Max, x
			case b.Max > first:
				first, second, leader = b.Max, first, x
			default:
				second = max(second, b.Max)
			}
		}
		if !p.within(d, p.result, reached, first) {
			return Failed
		}
		result := signed(d.Bounds(p.result), p.sign)
		leaderLags := second < result.Min && signed(d.Bounds(leader), p.sign).Min < result.Min
		if first == result.Max && !leaderLags {
			return entailedIf(reached == first)
		}
		if leaderLags && !p.within(d, leader, result.Min, result.Max) {
			return Failed
		}
		for _, x := range p.operands {
			if !p.within(d, x, -domain.Infinity, result.Max) {
				return Failed
			}
		}
	}
	return Again
}

func (p *extremum) Explain(past *domain.Past) bool {
	result, highest := signed(past.Bounds(p.result), p.sign), -domain.Infinity
	beyond := func(x Var) bool { return signed(past.Bounds(x), p.sign).Min > result.Max }
	culprit := slices.IndexFunc(p.operands, beyond)
	if x := past.Supposed(); x != p.result && slices.Contains(p.operands, x) && beyond(x) {
		culprit = slices.Index(p.operands, x)
	}
	switch {
	case culprit >= 0 && p.sign > 0:
		return above(past, p.operands[culprit], p.result, 0)
	case culprit >= 0:
		return above(past, p.result, p.operands[culprit], 0)
	}
	for _, x := range p.operands {
		highest = max(highest, signed(past.Bounds(x), p.sign).Max)
	}
	if highest >= result.Min {
		return false
	}
	threshold := max(highest+1, signed(past.Free(p.result), p.sign).Min)
	for _, x := range p.operands {
		citeAtLeast(past, x, -p.sign, 1-threshold)
	}
	citeAtLeast(past, p.result, p.sign, threshold)
	return true
}

// citeAtLeast cites sign*x >= v.
func citeAtLeast(past *domain.Past, x Var, sign, v int64) {
	if sign > 0 {
		past.CiteMin(x, v)
	} else {
		past.CiteMax(x, -v)
	}
}
