package clause

import (
	"cmp"
	"math"
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// Ref is where a clause begins in the arena.
type Ref int32

// NoRef is no clause.
const NoRef Ref = 0

// The fields that precede a clause's literals.
const (
	originField   = iota // the model's constraint, or a nogood's serial number
	activityField        // the bits of a float32
	usesField            // how many conflicts it took part in
	glueField            // the levels that its literals had when it was learned
	sizeField
	searchField // where the search for a watch last ended
	header
)

// Literals returns a clause, in an order that propagation changes.
func (b *Base) Literals(ref Ref) []Literal {
	return b.arena[ref+header:][:b.arena[ref+sizeField]]
}

// IsNogood reports whether a clause was learned.
func (b *Base) IsNogood(ref Ref) bool { return ref >= b.firstNogood }

// Constraint returns the constraint that one of the model's clauses came from.
func (b *Base) Constraint(ref Ref) model.ConstraintID {
	return model.ConstraintID(b.arena[ref+originField])
}

// Serial returns the number that a nogood was learned under.
func (b *Base) Serial(ref Ref) int32 { return int32(b.arena[ref+originField]) }

// Uses counts the conflicts that a nogood has taken part in.
func (b *Base) Uses(ref Ref) int { return int(b.arena[ref+usesField]) }

// Nogoods lists the learned clauses that are kept.
func (b *Base) Nogoods() []Ref { return b.nogoods }

// NogoodWords is the size of all nogoods, in words of four bytes.
func (b *Base) NogoodWords() int { return len(b.arena) - int(b.firstNogood) }

func (b *Base) allocate(literals []Literal, origin, glue int32) Ref {
	ref := Ref(len(b.arena))
	b.arena = append(b.arena, Literal(origin), 0, 0, Literal(glue), Literal(len(literals)), 2)
	b.arena = append(b.arena, literals...)
	return ref
}

func (b *Base) attach(ref Ref) {
	literals := b.Literals(ref)
	if len(literals) == 2 {
		ref = -ref
	}
	b.watches[literals[0]] = append(b.watches[literals[0]], watch{literals[1], ref})
	b.watches[literals[1]] = append(b.watches[literals[1]], watch{literals[0], ref})
}

// layOutWatches attaches the model's clauses, with all their watches in one block of memory.
func (b *Base) layOutWatches() {
	counts, total := make([]int32, len(b.watches)), 0
	for ref := Ref(1); ref < b.firstNogood; ref += header + Ref(b.arena[ref+sizeField]) {
		counts[b.arena[ref+header]]++
		counts[b.arena[ref+header+1]]++
		total += 2
	}
	block := make([]watch, total)
	for l, count := range counts {
		b.watches[l], block = block[:0:count], block[count:]
	}
	for ref := Ref(1); ref < b.firstNogood; ref += header + Ref(b.arena[ref+sizeField]) {
		b.attach(ref)
	}
}

// Learn adds a clause of two literals or more. The first is open, and of the others the second became false last,
// unless it is open too.
func (b *Base) Learn(literals []Literal, serial, glue int32) Ref {
	ref := b.allocate(literals, serial, glue)
	b.nogoods = append(b.nogoods, ref)
	b.attach(ref)
	return ref
}

// Assert imposes the first literal of a clause that was just learned. It reports false on an overflow.
func (b *Base) Assert(ref Ref) bool {
	b.store.Cause, b.store.Note = domain.ByClause, int32(ref)
	return b.store.Impose(b.Atom(b.Literals(ref)[0]))
}

func (b *Base) activity(ref Ref) float32 {
	return math.Float32frombits(uint32(b.arena[ref+activityField]))
}

func (b *Base) setActivity(ref Ref, activity float32) {
	b.arena[ref+activityField] = Literal(math.Float32bits(activity))
}

// Bump notes that a nogood took part in a conflict.
func (b *Base) Bump(ref Ref, amount float32) {
	b.setActivity(ref, b.activity(ref)+amount)
	b.arena[ref+usesField] = min(b.arena[ref+usesField]+1, math.MaxInt32-1)
}

// ScaleActivities multiplies the activity of every nogood.
func (b *Base) ScaleActivities(factor float32) {
	for _, ref := range b.nogoods {
		b.setActivity(ref, b.activity(ref)*factor)
	}
}

// Reduce forgets the half of the nogoods that have done least for their length, but none that a change rests on.
func (b *Base) Reduce() {
	worth := func(ref Ref) float32 {
		size, glue := float32(b.arena[ref+sizeField]), float32(b.arena[ref+glueField])
		if size <= 3 {
			return math.MaxFloat32
		}
		return b.activity(ref) / (size * glue)
	}
	ranked := slices.Clone(b.nogoods)
	slices.SortFunc(ranked, func(x, y Ref) int { return cmp.Or(cmp.Compare(worth(y), worth(x)), cmp.Compare(y, x)) })
	for _, ref := range ranked[len(ranked)/2:] {
		b.arena[ref+searchField] = forgotten
	}
	for _, ref := range ranked[:len(ranked)/2] {
		if slices.ContainsFunc(b.Literals(ref), b.holdsAtRoot) {
			b.arena[ref+searchField] = forgotten
		}
	}
	var reasons []*int32
	for i := range b.store.Logged {
		if change := &b.store.Logged[i]; change.Cause == domain.ByClause && b.IsNogood(Ref(change.Note)) {
			b.arena[change.Note+searchField] = 2
			reasons = append(reasons, &change.Note)
		}
	}
	b.compact(reasons)
}

const forgotten = -1

func (b *Base) holdsAtRoot(l Literal) bool {
	return b.truth[l] == isTrue && b.pairs[l>>1].madeBy == domain.AtRoot
}

// compact closes the gaps that forgotten nogoods leave, and mends the given references to the others.
func (b *Base) compact(reasons []*int32) {
	isClean := make([]bool, len(b.watches))
	for _, ref := range b.nogoods {
		for _, l := range b.Literals(ref)[:2] {
			if !isClean[l] {
				isClean[l] = true
				b.watches[l] = slices.DeleteFunc(b.watches[l], func(w watch) bool { return b.IsNogood(max(w.ref, -w.ref)) })
				if cap(b.watches[l]) > 64+4*len(b.watches[l]) {
					b.watches[l] = slices.Clone(b.watches[l])
				}
			}
		}
	}
	slices.SortFunc(reasons, func(x, y *int32) int { return cmp.Compare(*x, *y) })
	kept, end := b.nogoods[:0], b.firstNogood
	for _, ref := range b.nogoods {
		if b.arena[ref+searchField] == forgotten {
			continue
		}
		for ; len(reasons) > 0 && *reasons[0] == int32(ref); reasons = reasons[1:] {
			*reasons[0] = int32(end)
		}
		length := header + Ref(b.arena[ref+sizeField])
		copy(b.arena[end:], b.arena[ref:ref+length])
		b.attach(end)
		kept, end = append(kept, end), end+length
	}
	b.nogoods, b.arena = kept, b.arena[:end]
}
