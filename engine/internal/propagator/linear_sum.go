package propagator

import (
	"math/bits"
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/integer"
)

// sum is a linear expression and the total that it is compared with. A long one remembers in cells which
// terms are fixed and what they add up to, so that deep in a search it reads only the few that are left.
type sum struct {
	terms   []term
	total   int64
	cells   domain.Cell // the fixed terms' sum, then one bit for each term that it includes; 0 if short
	scratch *scratch
	// sharesDivisor is set for a long sum in which most coefficients have one.
	sharesDivisor bool
}

// liveTerm is a term whose variable is not fixed, with the distance between its least and greatest value.
type liveTerm struct {
	term
	width int64
}

// reach is how far a sum can go: its least value is up below the total, and its greatest down above it.
type reach struct {
	up, down int64
	widest   int64
}

const longestShortSum = 6

func (s *site) newSum(l linear) sum {
	made := sum{terms: slices.Clone(l.terms), total: l.total, scratch: s.scratch}
	if len(l.terms) > longestShortSum {
		made.cells = s.NewCells(1 + (len(l.terms)+63)/64)
		made.sharesDivisor = mostShareDivisor(l.terms)
	}
	if len(s.scratch.terms) < len(l.terms) {
		s.scratch.terms = make([]liveTerm, len(l.terms))
	}
	return made
}

// mostShareDivisor reports whether three in four of the coefficients have a divisor in common. If so, one of a
// few triples is likely to show it.
func mostShareDivisor(terms []term) bool {
	for i := range longestShortSum {
		divisor, multiples := integer.GCD(integer.GCD(terms[i].coefficient, terms[i+1].coefficient), terms[len(terms)-1-i].coefficient), 0
		for _, t := range terms {
			if divisor == 1 {
				break
			} else if t.coefficient%divisor == 0 {
				multiples++
			}
		}
		if 4*multiples >= 3*len(terms) {
			return true
		}
	}
	return false
}

// gather returns the live terms, which last until any other sum gathers, and the reach.
func (p *sum) gather(d *domain.Store) ([]liveTerm, reach) {
	if p.cells != 0 {
		return p.gatherLong(d)
	}
	bounds, live, n := d.AllBounds(), p.scratch.terms, 0
	r := reach{up: p.total, down: -p.total}
	for _, t := range p.terms {
		b := bounds[t.x]
		atMin, atMax := t.coefficient*b.Min, t.coefficient*b.Max
		low, high := min(atMin, atMax), max(atMin, atMax)
		r.up, r.down, r.widest = r.up-low, r.down+high, max(r.widest, high-low)
		live[n] = liveTerm{t, high - low}
		if high != low {
			n++
		}
	}
	return live[:n], r
}

func (p *sum) gatherLong(d *domain.Store) ([]liveTerm, reach) {
	bounds, live, n := d.AllBounds(), p.scratch.terms, 0
	folded := int64(d.Cell(p.cells))
	fixed := folded
	var least, widths, widest int64
	for first, cell := 0, p.cells+1; first < len(p.terms); first, cell = first+64, cell+1 {
		terms, done := p.terms[first:], d.Cell(cell)
		nowDone := done
		for open := ^done & (1<<uint(len(terms)) - 1); open != 0; open &= open - 1 {
			t := terms[bits.TrailingZeros64(open)]
			b := bounds[t.x]
			atMin, atMax := t.coefficient*b.Min, t.coefficient*b.Max
			if atMin == atMax {
				fixed += atMin
				nowDone |= open & -open
				continue
			}
			low := min(atMin, atMax)
			width := max(atMin, atMax) - low
			least, widths, widest = least+low, widths+width, max(widest, width)
			live[n] = liveTerm{t, width}
			n++
		}
		if nowDone != done {
			d.SetCell(cell, nowDone)
		}
	}
	d.Work += int64(n / 4)
	if fixed != folded {
		d.SetCell(p.cells, uint64(fixed))
	}
	up := p.total - fixed - least
	return live[:n], reach{up, widths - up, widest}
}

// cap narrows a term to at most slack above its least value, or below its greatest if fromLeast is false.
// It returns how much narrower the term became.
func (t *liveTerm) cap(d *domain.Store, slack int64, fromLeast bool) int64 {
	size := max(t.coefficient, -t.coefficient)
	switch {
	case slack < size:
		slack = 0
	case size != 1:
		slack /= size
	}
	// The bound that stays is a value, so neither narrowing can fail.
	if b := d.Bounds(t.x); (t.coefficient > 0) == fromLeast {
		d.AtMost(t.x, b.Min+slack)
	} else {
		d.AtLeast(t.x, b.Max-slack)
	}
	b, before := d.Bounds(t.x), t.width
	t.width = size * (b.Max - b.Min)
	return before - t.width
}

// sumAtMost enforces sum <= total.
type sumAtMost struct{ sum }

func (p *sumAtMost) Propagate(d *domain.Store) Status {
	live, r := p.gather(d)
	if r.up < 0 {
		return Failed
	}
	if r.widest > r.up {
		for i := range live {
			if live[i].width > r.up {
				r.down -= live[i].cap(d, r.up, true)
			}
		}
	}
	return entailedIf(r.down <= 0)
}

func (p *sumAtMost) Explain(past *domain.Past) bool {
	return sumExceeds(past, p.terms, 1, p.total)
}

func (p *sumAtMost) truth(d *domain.Store) truth {
	_, r := p.gather(d)
	return truthOf(r.down <= 0, r.up < 0)
}

// sumEqual enforces sum = total on the bounds.
type sumEqual struct{ sum }

func (p *sumEqual) Propagate(d *domain.Store) Status {
	live, r := p.gather(d)
	for range maxRounds {
		if r.up < 0 || r.down < 0 {
			return Failed
		}
		if r.widest <= min(r.up, r.down) {
			if p.sharesDivisor && isIndivisible(live, r.up) {
				return Failed
			}
			return entailedIf(r.widest == 0)
		}
		r.widest = 0
		for i := range live {
			t := &live[i]
			if t.width > r.up {
				if r.down -= t.cap(d, r.up, true); r.down < 0 {
					return Failed
				}
			}
			if t.width > r.down {
				if r.up -= t.cap(d, r.down, false); r.up < 0 {
					return Failed
				}
			}
			r.widest = max(r.widest, t.width)
		}
	}
	return Again
}

// isIndivisible reports whether the open terms have a common divisor that the rest lacks. Bounds never show that, and
// in a long sum a search would try every way to fill it.
func isIndivisible(live []liveTerm, rest int64) bool {
	var divisor int64
	for _, t := range live {
		if t.width == 0 {
			continue
		}
		if divisor = integer.GCD(divisor, t.coefficient); divisor == 1 {
			return false
		}
	}
	return divisor != 0 && rest%divisor != 0
}

func (p *sumEqual) Explain(past *domain.Past) bool {
	return sumMisses(past, p.terms, p.total) || p.explainIndivisible(past)
}

func (p *sumEqual) explainIndivisible(past *domain.Past) bool {
	var divisor int64
	for _, t := range p.terms {
		if _, isFixed := past.Value(t.x); !isFixed {
			divisor = integer.GCD(divisor, t.coefficient)
		}
	}
	rest := p.total
	for _, t := range p.terms {
		if divisor > 1 && t.coefficient%divisor != 0 {
			past.CiteValue(t.x, past.Min(t.x))
			rest -= t.coefficient * past.Min(t.x)
		}
	}
	return divisor > 1 && rest%divisor != 0
}

func (p *sumEqual) truth(d *domain.Store) truth {
	_, r := p.gather(d)
	return truthOf(r.up == 0 && r.down == 0, r.up < 0 || r.down < 0)
}

// sumNotEqual enforces that the sum of its terms differs from total.
type sumNotEqual struct {
	terms []term
	total int64
}

// open returns what the unfixed terms must not add up to, how many there are up to two, and the first.
func (p *sumNotEqual) open(d *domain.Store) (rest int64, count int, first term) {
	rest = p.total
	for _, t := range p.terms {
		if b := d.Bounds(t.x); b.Min == b.Max {
			rest -= t.coefficient * b.Min
		} else if count++; count == 1 {
			first = t
		} else {
			break
		}
	}
	return rest, count, first
}

func (p *sumNotEqual) Propagate(d *domain.Store) Status {
	switch rest, count, t := p.open(d); count {
	case 0:
		return settled(rest != 0)
	case 1:
		return settled(rest%t.coefficient != 0 || d.Remove(t.x, rest/t.coefficient))
	}
	return Fixpoint
}

func (p *sumNotEqual) Explain(past *domain.Past) bool {
	rest := p.total
	for _, t := range p.terms {
		if !citeValues(past, t.x) {
			return false
		}
		rest -= t.coefficient * past.Min(t.x)
	}
	return rest == 0
}

func (p *sumNotEqual) truth(d *domain.Store) truth {
	rest, count, _ := p.open(d)
	return truthOf(count == 0 && rest != 0, count == 0)
}
