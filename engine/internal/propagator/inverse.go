package propagator

import (
	"math/bits"
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// inverse enforces that f[i] = j exactly when g[j] = i, on every value.
type inverse struct {
	f, g     channelSide
	distinct *distinctDomains // only at domain strength
}

type channelSide struct {
	vars  []Var
	first int64     // the index of vars[0]
	seen  []cellSet // for each variable, the places on the other side that have not been told of its loss
	open  cellSet   // the variables that were not fixed when last looked at
}

func postInverse(s *site, c model.Constraint) Propagator {
	s.setLowPriority()
	f, g := c.Vars[:c.Ints[0]], c.Vars[c.Ints[0]:]
	if len(f) != len(g) {
		return constant(false)
	}
	s.watch(domain.OnDomain, c.Vars...)
	p := &inverse{f: s.newChannelSide(f, c.Ints[1]), g: s.newChannelSide(g, c.Ints[2])}
	if c.Strength == model.DomainStrength {
		p.distinct = s.newDistinctDomains(f)
	}
	return p
}

func (s *site) newChannelSide(vars []Var, first int64) channelSide {
	side := channelSide{vars, first, make([]cellSet, len(vars)), s.newFullSet(len(vars))}
	for i := range vars {
		side.seen[i] = s.newFullSet(len(vars))
	}
	return side
}

func (p *inverse) Propagate(d *domain.Store) Status {
	for {
		d.Work += int64(len(p.f.vars))
		before := d.Changes()
		if !p.f.tell(d, &p.g) || !p.g.tell(d, &p.f) {
			return Failed
		}
		if d.Changes() != before {
			continue
		}
		if p.distinct != nil && p.distinct.Propagate(d) == Failed {
			return Failed
		}
		if d.Changes() == before {
			return entailedIf(allFixed(d, p.f.vars...))
		}
	}
}

func (p *inverse) Explain(past *domain.Past) bool {
	if x := past.Supposed(); p.f.isUnmatched(past, slices.Index(p.f.vars, x), &p.g) ||
		p.g.isUnmatched(past, slices.Index(p.g.vars, x), &p.f) {
		return true
	}
	for i := range p.f.vars {
		if p.f.isUnmatched(past, i, &p.g) || p.g.isUnmatched(past, i, &p.f) {
			return true
		}
	}
	return p.distinct != nil && p.distinct.Explain(past)
}

// isUnmatched argues that a variable points at nothing, or at one that cannot point back.
func (side *channelSide) isUnmatched(past *domain.Past, i int, other *channelSide) bool {
	if i < 0 {
		return false
	}
	x := side.vars[i]
	if outside(past, x, other.first, other.first+int64(len(other.vars))-1) {
		return true
	}
	v, fixed := past.Value(x)
	return fixed && lacks(past, other.vars[v-other.first], side.first+int64(i)) && citeValues(past, x)
}

// tell passes on to the other side whatever has happened to this one.
func (side *channelSide) tell(d *domain.Store, other *channelSide) bool {
	for word := range wordsFor(len(side.vars)) {
		open := side.open.word(d, word)
		for rest := open; rest != 0; rest &= rest - 1 {
			i := 64*word + bits.TrailingZeros64(rest)
			x := side.vars[i]
			if !d.Within(x, other.first, other.first+int64(len(other.vars))-1) {
				return false
			}
			// Read first: if x is on both sides, telling may fix it through losses that are yet to be told.
			fixed := d.IsFixed(x)
			if !side.tellLosses(d, i, other) || fixed && !d.Fix(other.vars[d.Min(x)-other.first], side.first+int64(i)) {
				return false
			}
			if fixed {
				open &^= rest & -rest
			}
		}
		side.open.setWord(d, word, open)
	}
	return true
}

func (side *channelSide) tellLosses(d *domain.Store, i int, other *channelSide) bool {
	for word := range wordsFor(len(other.vars)) {
		seen := side.seen[i].word(d, word)
		if seen == 0 {
			continue
		}
		lost := seen &^ d.Bits(side.vars[i], other.first+64*int64(word))
		side.seen[i].setWord(d, word, seen&^lost)
		for ; lost != 0; lost &= lost - 1 {
			if !d.Remove(other.vars[64*word+bits.TrailingZeros64(lost)], side.first+int64(i)) {
				return false
			}
		}
	}
	return true
}
