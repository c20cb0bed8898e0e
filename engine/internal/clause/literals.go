package clause

import (
	"slices"

	"fdtui/engine/internal/domain"
)

// table holds the literals of an integer variable, by rising value.
type table struct{ atLeast, equal []entry }

type entry struct {
	value   int64
	literal Literal
}

// from returns the index of the first entry whose value is at least v.
func from(entries []entry, v int64) int {
	low, high := 0, len(entries)
	for low < high {
		if middle := int(uint(low+high) / 2); entries[middle].value < v {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// positive returns the atom or its opposite, whichever is AtLeast or Equal, and the bit that tells which.
func positive(a domain.Atom) (domain.Atom, Literal) {
	if a.Relation == domain.NotEqual || a.Relation == domain.AtMost {
		return a.Opposite(), 1
	}
	return a, 0
}

func (t *table) entriesFor(a domain.Atom) *[]entry {
	if a.Relation == domain.Equal {
		return &t.equal
	}
	return &t.atLeast
}

// Lookup returns the literal of an atom that is open at the root, or True if it has none.
func (b *Base) Lookup(a domain.Atom) Literal {
	v := &b.vars[a.Var]
	switch {
	case v.literal != True && a.Allows(1):
		return v.literal
	case v.literal != True:
		return v.literal.Not()
	case v.table == 0:
		return True
	}
	a, sign := positive(a)
	entries := *b.tables[v.table].entriesFor(a)
	if i := from(entries, a.Value); i < len(entries) && entries[i].value == a.Value {
		return entries[i].literal ^ sign
	}
	return True
}

// Literal returns the literal of an atom, and makes one if need be. All changes must have been read.
func (b *Base) Literal(a domain.Atom) Literal {
	store := b.store
	holds, fails := store.Holds(a), store.Holds(a.Opposite())
	madeBy := domain.AtRoot
	switch {
	case holds:
		madeBy = store.Find(a)
	case fails:
		madeBy = store.Find(a.Opposite())
	}
	switch {
	case holds && madeBy == domain.AtRoot:
		return True
	case fails && madeBy == domain.AtRoot:
		return False
	}
	if known := b.Lookup(a); known != True {
		return known
	}
	l := b.newLiteral(a)
	switch {
	case holds:
		b.setTrue(l, madeBy)
	case fails:
		b.setTrue(l.Not(), madeBy)
	}
	return l
}

func (b *Base) newLiteral(a domain.Atom) Literal {
	v := &b.vars[a.Var]
	if b.store.IsBoolean(a.Var) {
		v.literal = b.newPair(domain.Atom{Var: a.Var, Relation: domain.AtLeast, Value: 1})
		return b.Lookup(a)
	}
	if v.table == 0 {
		v.table = int32(len(b.tables))
		b.tables = append(b.tables, table{})
	}
	a, sign := positive(a)
	l, entries := b.newPair(a), b.tables[v.table].entriesFor(a)
	*entries = slices.Insert(*entries, from(*entries, a.Value), entry{a.Value, l})
	return l ^ sign
}

func (b *Base) newPair(a domain.Atom) Literal {
	made := pair{a, domain.AtRoot, domain.NoVar}
	if len(b.unused) == 0 {
		b.pairs, b.truth = append(b.pairs, made), append(b.truth, unknown, unknown)
		b.watches = append(b.watches, nil, nil)
		return Literal(2 * (len(b.pairs) - 1))
	}
	index := b.unused[len(b.unused)-1]
	b.unused, b.pairs[index] = b.unused[:len(b.unused)-1], made
	b.truth[2*index], b.truth[2*index+1] = unknown, unknown
	return Literal(2 * index)
}

// setTrue gives a literal its truth, at the level of the change that is behind it.
func (b *Base) setTrue(l Literal, madeBy domain.ChangeID) {
	b.truth[l], b.truth[l^1], b.pairs[l>>1].madeBy = isTrue, isFalse, madeBy
	level := b.store.Logged[madeBy].Level
	b.byLevel[level] = append(b.byLevel[level], l)
}

// makeTwin lets a boolean share a literal, if it has none of its own yet.
func (b *Base) makeTwin(x domain.Var, l Literal) bool {
	if b.vars[x].literal != True || l == True || l == False || b.store.IsFixed(x) {
		return false
	}
	p := &b.pairs[l>>1]
	b.vars[x].literal, b.vars[x].nextTwin, p.firstTwin = l, p.firstTwin, x
	return true
}

// LiteralsInUse counts the pairs that were made for nogoods and have not been swept.
func (b *Base) LiteralsInUse() int { return len(b.pairs) - int(b.modelPairs) - len(b.unused) }

// Sweep frees the literals on integers that no clause has. The store must be at its root, just committed.
func (b *Base) Sweep() {
	isUsed := make([]bool, len(b.pairs))
	for _, ref := range b.nogoods {
		for _, l := range b.Literals(ref) {
			isUsed[l>>1] = true
		}
	}
	free := func(e entry) bool {
		index := e.literal.Pair()
		if index < b.modelPairs || isUsed[index] {
			return false
		}
		b.unused = append(b.unused, index)
		b.truth[e.literal], b.truth[e.literal^1] = isTrue, isFalse
		b.watches[e.literal], b.watches[e.literal^1] = nil, nil
		return true
	}
	for i := range b.tables {
		t := &b.tables[i]
		t.atLeast, t.equal = slices.DeleteFunc(t.atLeast, free), slices.DeleteFunc(t.equal, free)
	}
}
