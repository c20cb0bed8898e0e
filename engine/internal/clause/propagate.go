package clause

import "fdtui/engine/internal/domain"

// watch sends a clause a visit, unless its blocker is true.
type watch struct {
	blocker Literal
	// ref is negated for a clause of two literals, whose blocker is the other one.
	ref Ref
}

// Propagate takes in the store's latest changes, and imposes what the clauses then imply. If it reports false,
// Conflict says why.
func (b *Base) Propagate() bool {
	if !b.read() {
		return false
	}
	for next := 0; next < len(b.queue); next++ {
		if !b.visit(b.queue[next].Not()) {
			return false
		}
	}
	b.queue = b.queue[:0]
	return true
}

// read gives their truth to the literals that unread changes have decided.
func (b *Base) read() bool {
	for store := b.store; store.HasUnread(); store.Read++ {
		b.Upkeep.Changes++
		id := domain.ChangeID(store.Read)
		change := &store.Logged[id]
		switch v := &b.vars[change.Var]; {
		case v.literal != True:
			l := v.literal ^ Literal(change.Kind&1)
			if b.truth[l] == unknown && !b.assign(l, id) {
				return false
			}
		case v.table != 0:
			if !b.readInteger(&b.tables[v.table], id) {
				return false
			}
		}
	}
	return true
}

func (b *Base) readInteger(t *table, id domain.ChangeID) bool {
	switch change := &b.store.Logged[id]; change.Kind {
	case domain.MinRose:
		old, now := change.Old, change.Value
		return b.assignAll(t.atLeast, old+1, now, 0, id) && b.assignAll(t.equal, old, now-1, 1, id)
	case domain.MaxFell:
		old, now := change.Old, change.Value
		return b.assignAll(t.atLeast, now+1, old, 1, id) && b.assignAll(t.equal, now+1, old, 1, id)
	case domain.Assigned:
		return b.assignAll(t.equal, change.Value, change.Value, 0, id)
	default:
		return b.assignAll(t.equal, change.Value, change.Old, 1, id)
	}
}

// assignAll makes the entries for low..high true, or with sign 1 false.
func (b *Base) assignAll(entries []entry, low, high int64, sign Literal, id domain.ChangeID) bool {
	for i := from(entries, low); i < len(entries) && entries[i].value <= high; i++ {
		b.Upkeep.Passed++
		if l := entries[i].literal ^ sign; b.truth[l] == unknown && !b.assign(l, id) {
			return false
		}
	}
	return true
}

func (b *Base) assign(l Literal, id domain.ChangeID) bool {
	b.setTrue(l, id)
	if len(b.watches[l^1]) > 0 {
		b.queue = append(b.queue, l)
	}
	return b.pairs[l>>1].firstTwin == domain.NoVar || b.mirror(l)
}

// mirror makes a true literal's atom and all its twins agree.
func (b *Base) mirror(l Literal) bool {
	b.store.Cause, b.store.Note = domain.ByMirror, int32(l)
	if !b.imposeMirrored(l, b.Atom(l)) {
		return false
	}
	for x := b.pairs[l>>1].firstTwin; x != domain.NoVar; x = b.vars[x].nextTwin {
		wanted := domain.Atom{Var: x, Relation: domain.AtLeast, Value: 1}
		if b.vars[x].literal != l {
			wanted = wanted.Opposite()
		}
		if !b.imposeMirrored(l, wanted) {
			return false
		}
	}
	return true
}

func (b *Base) imposeMirrored(l Literal, a domain.Atom) bool {
	if b.store.Impose(a) {
		return true
	}
	b.Conflict, b.Violated = append(b.Conflict[:0], b.Premise(l)), NoRef
	b.citeOpposite(a)
	return false
}

// citeOpposite adds to the conflict why an atom could not be imposed, unless that was for want of wider integers.
func (b *Base) citeOpposite(a domain.Atom) {
	b.Overflowed = a.Var
	if b.store.Holds(a.Opposite()) {
		if id := b.store.Find(a.Opposite()); id != domain.AtRoot {
			b.Conflict = append(b.Conflict, domain.Premise{Atom: a.Opposite(), Change: id})
		}
	}
}

// visit finds another watch for each clause that watched a literal which has become false, or else propagates it.
func (b *Base) visit(falsified Literal) bool {
	watches, truth, kept, opened := b.watches[falsified], b.truth, 0, 0
	consistent := true
	for next := 0; next < len(watches); next++ {
		w := watches[next]
		if truth[w.blocker] != isTrue && w.ref > 0 {
			opened++
			var moved bool
			w.blocker, moved = b.moveWatch(w.ref, falsified)
			if moved {
				continue
			}
		}
		watches[kept] = w
		kept++
		if truth[w.blocker] != isTrue && !b.imply(w.blocker, max(w.ref, -w.ref)) {
			kept += copy(watches[kept:], watches[next+1:])
			consistent = false
			break
		}
	}
	b.store.Work += int64(1 + len(watches)/8 + opened)
	b.Upkeep.Visited += int64(len(watches))
	b.watches[falsified] = watches[:kept]
	return consistent
}

// moveWatch returns the other watched literal of a clause, and whether a third has taken over from the false one.
func (b *Base) moveWatch(ref Ref, falsified Literal) (other Literal, moved bool) {
	clause, truth := b.arena[ref:], b.truth
	literals := clause[header : header+clause[sizeField]]
	other = literals[0] ^ literals[1] ^ falsified
	if truth[other] == isTrue {
		return other, false
	}
	// Going on from where the last search ended keeps a long clause from being read again and again.
	start := int(clause[searchField])
	found := start
	for found < len(literals) && truth[literals[found]] == isFalse {
		found++
	}
	if found == len(literals) {
		found = 2
		for found < start && truth[literals[found]] == isFalse {
			found++
		}
		if found == start {
			return other, false
		}
	}
	replacement := literals[found]
	clause[searchField] = Literal(found)
	if truth[replacement] == isTrue {
		return replacement, false
	}
	literals[0], literals[1], literals[found] = other, replacement, falsified
	b.watches[replacement] = append(b.watches[replacement], watch{other, ref})
	return other, true
}

// imply imposes the one literal of a clause that may not be false.
func (b *Base) imply(l Literal, ref Ref) bool {
	b.Upkeep.Implied++
	if b.truth[l] == unknown {
		b.store.Cause, b.store.Note = domain.ByClause, int32(ref)
		b.store.Work += 2
		if b.store.Impose(b.Atom(l)) {
			return b.read()
		}
		b.Overflowed = b.Atom(l).Var
	}
	b.Conflict, b.Violated = b.AppendReason(b.Conflict[:0], ref), ref
	return false
}

// AppendReason appends the opposite of each false literal of a clause, but for those of the root.
func (b *Base) AppendReason(premises []domain.Premise, ref Ref) []domain.Premise {
	for _, l := range b.Literals(ref) {
		if b.truth[l] == isFalse && b.pairs[l>>1].madeBy != domain.AtRoot {
			premises = append(premises, b.Premise(l.Not()))
		}
	}
	return premises
}
