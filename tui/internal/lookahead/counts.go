package lookahead

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"time"

	"fdtui/engine"
	"fdtui/engine/ask"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
)

// Count is a number of solutions, ready to be shown. Unless it is exact, it is a lower bound.
type Count struct {
	Exact  bool
	number *big.Int // nil for 0
	text   string
	digits string
}

var atLeastOne = newCount(big.NewInt(1), false)

// mostDigits is the length beyond which a count is written with an exponent.
const mostDigits = 9

// newCount writes the number out at once, since that is slow for a huge one.
func newCount(number *big.Int, exact bool) Count {
	switch digits := number.String(); {
	case number.Sign() == 0:
		return Count{Exact: exact}
	case len(digits) <= mostDigits:
		return Count{exact, number, phrase.Grouped(number.Int64()), digits}
	default:
		// The digits are cut and not rounded, which keeps a lower bound true.
		return Count{exact, number, fmt.Sprintf("%s.%se%d", digits[:1], digits[1:3], len(digits)-1), digits}
	}
}

// IsNone reports whether there is certainly no solution.
func (c Count) IsNone() bool { return c.Exact && c.number == nil }

// IsUnknown reports whether the count says nothing at all.
func (c Count) IsUnknown() bool { return !c.Exact && c.number == nil }

// String writes "1,200" or "3.14e25"; with a plus after a lower bound; or a question mark.
func (c Count) String() string {
	switch {
	case c.IsUnknown():
		return "?"
	case c.Exact:
		return cmp.Or(c.text, "0")
	}
	return c.text + "+"
}

// BriefWidth returns the most cells that Brief takes for an exact count that is no greater than this one.
func (c Count) BriefWidth() int {
	if len(c.digits) > mostDigits {
		return len(c.Brief())
	}
	return len("9,999")
}

// Brief writes "9,984", "39.9k" or "3.14e25". The digits are cut, and not rounded.
func (c Count) Brief() string {
	const mostExact = 4
	digits := len(c.digits)
	if digits <= mostExact || digits > mostDigits {
		return c.text
	}
	whole := (digits-1)%3 + 1
	return strings.TrimSuffix(c.digits[:whole]+"."+c.digits[whole:3], ".") + [...]string{"k", "M"}[(digits-1)/3-1]
}

// Words writes "1 solution" or "at least 1,200 solutions", for a count that is not unknown.
func (c Count) Words() string {
	words := c.text + " solutions"
	switch {
	case c.number == nil:
		return "no solution"
	case c.text == "1":
		words = "1 solution"
	}
	if !c.Exact {
		return "at least " + words
	}
	return words
}

// Total returns the solutions that are left.
func (l *Lookahead) Total() Count {
	if l.findings == nil {
		return Count{}
	}
	return l.total
}

func (f *findings) improveTotal(count Count) {
	isGreater := count.number != nil && (f.total.number == nil || count.number.Cmp(f.total.number) > 0)
	if count.Exact || !f.total.Exact && isGreater {
		f.total = count
	}
}

// Parts is the independent parts that have the author's variables in them.
type Parts struct {
	// All has the parts with most variables first.
	All []Part
	// IsWhole is set if no part is missing, so that the counts multiply to the total.
	IsWhole bool
	// Factors groups the parts by their counts.
	Factors []Factor
	placeOf map[model.Var]int
}

// Part is some variables that no constraint links with the others.
type Part struct {
	Vars  []model.Var
	Count Count
}

// Factor is a count that so many parts have.
type Factor struct {
	Count Count
	Times int
}

// PlaceOf returns where in All the part with v is, or false if none has it.
func (p *Parts) PlaceOf(v model.Var) (int, bool) {
	place, ok := p.placeOf[v]
	return place, ok
}

// Parts returns the parts that have been counted, or nil.
func (l *Lookahead) Parts() *Parts {
	if l.findings == nil {
		return nil
	}
	return l.parts
}

func (f *findings) countParts(limit time.Duration) work {
	return func(ctx context.Context) func() {
		found, _ := f.counter.Count(ctx, engine.CountOptions{Parts: true, CacheBytes: cacheBytes})
		parts, total := newParts(f.model, found.Count), newCount(found.Solutions, found.Exact)
		return func() {
			if f.parts == nil || len(parts.All) >= len(f.parts.All) {
				f.parts = parts
			}
			f.recordTotal(total, found.Confirmation, limit)
		}
	}
}

func (f *findings) recordTotal(total Count, c ask.Confirmation, limit time.Duration) {
	f.improveTotal(total)
	f.isQuick = f.isQuick || total.Exact && limit == glance
	f.note(c, !total.Exact)
}

func newParts(m *model.Model, found engine.Count) *Parts {
	p := &Parts{IsWhole: found.Exact, placeOf: map[model.Var]int{}}
	for _, part := range found.Parts {
		named := slices.DeleteFunc(part.Vars, m.IsIntroduced)
		slices.Sort(named)
		if len(named) > 0 {
			p.All = append(p.All, Part{named, newCount(part.Solutions, true)})
		}
	}
	slices.SortFunc(p.All, func(a, b Part) int {
		return cmp.Or(cmp.Compare(len(b.Vars), len(a.Vars)), cmp.Compare(a.Vars[0], b.Vars[0]))
	})
	factorOf := map[string]int{}
	for place, part := range p.All {
		for _, v := range part.Vars {
			p.placeOf[v] = place
		}
		text := part.Count.String()
		if _, known := factorOf[text]; !known {
			factorOf[text], p.Factors = len(p.Factors), append(p.Factors, Factor{Count: part.Count})
		}
		p.Factors[factorOf[text]].Times++
	}
	return p
}

// countAll lets plain listing have a go too, which is faster where there are no parts.
func (f *findings) countAll(limit time.Duration) work {
	return func(ctx context.Context) func() {
		found, _ := f.counter.Count(ctx, engine.CountOptions{CacheBytes: cacheBytes})
		total := newCount(found.Solutions, found.Exact)
		return func() { f.recordTotal(total, found.Confirmation, limit) }
	}
}
