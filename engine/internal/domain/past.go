package domain

import (
	"math"
	"slices"

	"fdtui/model"
)

// Past is all that an explainer sees: the domains just before one change, under the supposition that the change
// had not followed. The explainer shows that its constraint then has no solution, and cites what it uses. So one
// argument serves for a failure, for a narrowing, and for the truth of a reified constraint.
type Past struct {
	// Premises collects what is cited, but for what held at the root or was supposed.
	Premises []Premise
	// Note is what the propagator gave to Store.Hint. It may be stale, so it is only a place to look first.
	Note int

	store    *Store
	before   ChangeID
	supposed Atom
	scratch  []int64
}

// Premise is an atom, and the change that made it true.
type Premise struct {
	Atom
	Change ChangeID
}

// NoVar is the variable of the supposition when a failure is being explained.
const NoVar Var = -1

// Before turns to the moment before a change, and supposes the opposite of a fact that it made true.
func (p *Past) Before(s *Store, id ChangeID, fact Atom) {
	p.store, p.before, p.supposed, p.Note = s, id, fact.Opposite(), int(s.Logged[id].Note)
	if p.supposed.Relation == NotEqual && s.histories[fact.Var].isBoolean {
		p.supposed = Atom{fact.Var, Equal, 1 - fact.Value}
	}
}

// Now turns to the present, to explain a failure.
func (p *Past) Now(s *Store) {
	p.store, p.before, p.supposed, p.Note = s, ChangeID(len(s.Logged)), Atom{Var: NoVar}, int(s.Note)
}

// Forget drops the supposition.
func (p *Past) Forget() { p.supposed.Var = NoVar }

// Supposed returns the variable that the supposition is about, or NoVar.
func (p *Past) Supposed() Var { return p.supposed.Var }

// SupposesUpperBound reports whether the supposition is that its variable is at most some value.
func (p *Past) SupposesUpperBound() bool { return p.supposed.Relation == AtMost }

// Spend adds to the work of the store, for an argument that takes longer than reading the constraint.
func (p *Past) Spend(work int) { p.store.Work += int64(work) }

// Scratch returns working memory, which lasts until the next call.
func (p *Past) Scratch(n int) []int64 {
	p.scratch = slices.Grow(p.scratch[:0], n)
	return p.scratch[:n]
}

// Min returns a lower bound of x, which is one of its values unless the supposition has moved it.
func (p *Past) Min(x Var) int64 {
	s := p.store
	v := s.bounds[x].Min
	if s.histories[x].latest[MinRose] >= p.before {
		v = s.boundBefore(x, MinRose, p.before)
	}
	if x == p.supposed.Var {
		return p.supposed.narrowed(model.Range{Min: v, Max: Infinity}).Min
	}
	return v
}

// Max is the mirror image of Min.
func (p *Past) Max(x Var) int64 {
	s := p.store
	v := s.bounds[x].Max
	if s.histories[x].latest[MaxFell] >= p.before {
		v = s.boundBefore(x, MaxFell, p.before)
	}
	if x == p.supposed.Var {
		return p.supposed.narrowed(model.Range{Min: -Infinity, Max: v}).Max
	}
	return v
}

func (a Atom) narrowed(r model.Range) model.Range {
	switch {
	case a.Relation == Equal:
		return model.Range{Min: a.Value, Max: a.Value}
	case a.Relation == AtMost:
		r.Max = min(r.Max, a.Value)
	case a.Relation == AtLeast:
		r.Min = max(r.Min, a.Value)
	case a.Value == r.Min:
		r.Min++
	case a.Value == r.Max:
		r.Max--
	}
	return r
}

// Bounds returns Min and Max.
func (p *Past) Bounds(x Var) model.Range { return model.Range{Min: p.Min(x), Max: p.Max(x)} }

// Value returns the value of x, if it has only one.
func (p *Past) Value(x Var) (int64, bool) {
	v := p.Min(x)
	return v, v == p.Max(x)
}

// Never is when a value was lost that was not.
const Never ChangeID = math.MaxInt32

// LostAt returns the change by which x had lost v. That is AtRoot if the loss needs no citing.
func (p *Past) LostAt(x Var, v int64) ChangeID {
	switch {
	case x == p.supposed.Var && !p.supposed.Allows(v):
		return AtRoot
	case p.store.Contains(x, v):
		return Never
	}
	if id := p.store.Find(Atom{x, NotEqual, v}); id < p.before {
		return id
	}
	return Never
}

// Contains reports whether v was a value of x.
func (p *Past) Contains(x Var, v int64) bool { return p.LostAt(x, v) == Never }

// Free returns the bounds of x that need no citing.
func (p *Past) Free(x Var) model.Range {
	root := p.store.histories[x].root
	if x == p.supposed.Var {
		return p.supposed.narrowed(root)
	}
	return root
}

// LacksFreely reports whether it needs no citing that x lacks v.
func (p *Past) LacksFreely(x Var, v int64) bool { return p.LostAt(x, v) == AtRoot }

// Cite adds an atom that held.
func (p *Past) Cite(a Atom) {
	if a.Var == p.supposed.Var {
		p.citeSupposed(a)
	} else {
		p.add(a)
	}
}

func (p *Past) add(a Atom) {
	if id := p.store.Find(a); id != AtRoot {
		p.Premises = append(p.Premises, Premise{a, id})
	}
}

// citeSupposed cites the part of an atom that the supposition does not give.
func (p *Past) citeSupposed(a Atom) {
	switch supposed := p.supposed; {
	case supposed.Implies(a):
	case a.Relation == Equal:
		p.citeSupposed(Atom{a.Var, AtLeast, a.Value})
		p.citeSupposed(Atom{a.Var, AtMost, a.Value})
	case supposed.Relation == NotEqual && a.Relation == AtLeast && a.Value-1 == supposed.Value,
		supposed.Relation == NotEqual && a.Relation == AtMost && a.Value+1 == supposed.Value:
		p.add(Atom{a.Var, a.Relation, supposed.Value})
	default:
		p.add(a)
	}
}

// CiteMin cites x >= v.
func (p *Past) CiteMin(x Var, v int64) {
	if x == p.supposed.Var {
		p.citeSupposed(Atom{x, AtLeast, v})
	} else if id := p.store.findMin(x, v); id != AtRoot {
		p.Premises = append(p.Premises, Premise{Atom{x, AtLeast, v}, id})
	}
}

// CiteMax cites x <= v.
func (p *Past) CiteMax(x Var, v int64) {
	if x == p.supposed.Var {
		p.citeSupposed(Atom{x, AtMost, v})
	} else if id := p.store.findMax(x, v); id != AtRoot {
		p.Premises = append(p.Premises, Premise{Atom{x, AtMost, v}, id})
	}
}

// CiteValue cites x = v.
func (p *Past) CiteValue(x Var, v int64) { p.Cite(Atom{x, Equal, v}) }

// CiteLack cites x != v.
func (p *Past) CiteLack(x Var, v int64) { p.Cite(Atom{x, NotEqual, v}) }

// CiteLoss is CiteLack for a caller that has asked LostAt, and was not told Never.
func (p *Past) CiteLoss(x Var, v int64, lostAt ChangeID) {
	if lostAt != AtRoot {
		p.Premises = append(p.Premises, Premise{Atom{x, NotEqual, v}, lostAt})
	}
}

// CiteHoles cites every change that had removed a value of x in low..high by name.
func (p *Past) CiteHoles(x Var, low, high int64) {
	s := p.store
	h := &s.histories[x]
	if h.hasHoleIndex && uint64(high-low) < 16 && h.root.Min <= low && high <= h.root.Max {
		for v := low; v <= high; v++ {
			if id := s.removal(x, v); id != AtRoot && id < p.before {
				p.Premises = append(p.Premises, Premise{Atom{x, NotEqual, v}, id})
			}
		}
		return
	}
	for id := h.latest[Removed]; id != AtRoot; id = s.Logged[id].Previous {
		if c := &s.Logged[id]; id < p.before && c.Value <= high && low <= c.Old {
			p.Premises = append(p.Premises, Premise{c.Fact(), id})
		}
	}
}

// CiteDomain cites all that was known of x. Doing so for a whole scope explains anything, if poorly.
func (p *Past) CiteDomain(x Var) {
	bounds := p.Bounds(x)
	if bounds.Min == bounds.Max {
		p.CiteValue(x, bounds.Min)
		return
	}
	p.CiteMin(x, bounds.Min)
	p.CiteMax(x, bounds.Max)
	p.CiteHoles(x, bounds.Min, bounds.Max)
}

// CiteOwn explains a fact of a change that the store made itself: ByHoles, ByValue or ByBounds.
func (p *Past) CiteOwn(s *Store, id ChangeID, fact Atom) {
	c := &s.Logged[id]
	p.store, p.before, p.supposed.Var = s, id, NoVar
	switch {
	case c.Cause == ByValue:
		p.CiteValue(c.Var, c.Value)
	case c.Cause == ByBounds:
		p.CiteMin(c.Var, c.Value)
		p.CiteMax(c.Var, c.Value)
	case c.Kind == MinRose:
		p.CiteMin(c.Var, c.Old)
		p.CiteHoles(c.Var, c.Old, c.Strengthened(fact).Value-1)
	default:
		p.CiteMax(c.Var, c.Old)
		p.CiteHoles(c.Var, c.Strengthened(fact).Value+1, c.Old)
	}
}

// Strengthened returns the weakest atom of the change's own relation that implies a fact which it made true.
func (c *Change) Strengthened(fact Atom) Atom {
	switch {
	case fact.Relation == NotEqual && c.Kind == MinRose:
		return Atom{c.Var, AtLeast, fact.Value + 1}
	case fact.Relation == NotEqual && c.Kind == MaxFell:
		return Atom{c.Var, AtMost, fact.Value - 1}
	case fact.Relation == Equal:
		return c.Fact()
	}
	return fact
}
