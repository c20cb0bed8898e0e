// Package clause holds clauses over atoms: the model's own logic, and the nogoods that a search learns.
//
// A literal is made for an atom when a clause first needs it, so wide domains cost nothing. Its truth follows the
// store's log, and it has the level of the change that made it true. A boolean that only mirrors an atom shares that
// atom's literal. Clauses are watched by two literals each, and stand outside the constraint graph.
package clause

import "fdtui/engine/internal/domain"

// Literal is an atom by number. Flipping its lowest bit gives the opposite.
type Literal int32

// The literals of atoms that were decided at the root.
const (
	True  Literal = 0
	False Literal = 1
)

// Not returns the opposite literal.
func (l Literal) Not() Literal { return l ^ 1 }

// Pair numbers a literal together with its opposite.
func (l Literal) Pair() int32 { return int32(l >> 1) }

// Base is the literals and clauses of one solver.
type Base struct {
	// Conflict is what cannot hold together, after Propagate has failed.
	Conflict []domain.Premise
	// Violated is the clause that failed then, or NoRef.
	Violated Ref
	// Overflowed is the variable on which a clause last failed to impose an atom.
	Overflowed domain.Var
	// Upkeep may be reset by whoever reads it.
	Upkeep Upkeep

	store *domain.Store
	truth []truth // by literal
	pairs []pair
	vars  []variable
	// tables[0] is unused.
	tables  []table
	unused  []int32 // pairs to use again
	byLevel [][]Literal
	queue   []Literal

	arena   []Literal
	watches [][]watch // by literal, the clauses to visit when it becomes false
	// The model's clauses and literals come first, and are kept for good.
	firstNogood Ref
	modelPairs  int32
	nogoods     []Ref
	units       []Literal
}

// Upkeep says what propagating the clauses has taken, and what it has given.
type Upkeep struct {
	Changes, Passed  int64 // the changes taken in, and the literals of integers that those have decided
	Visited, Implied int64 // the watches, and the clauses that implied something or failed
}

type truth int8

const (
	unknown truth = 0
	isTrue  truth = 1
	isFalse truth = -1
)

type pair struct {
	atom      domain.Atom // of the even literal: AtLeast or Equal
	madeBy    domain.ChangeID
	firstTwin domain.Var
}

type variable struct {
	literal  Literal // for a boolean, that it is true; True if it has none yet
	table    int32
	nextTwin domain.Var
}

// NewBase returns an empty base over a store that keeps a log.
func NewBase(store *domain.Store, vars int) *Base {
	return &Base{
		store: store, vars: make([]variable, vars), tables: make([]table, 1), byLevel: make([][]Literal, 1),
		truth: []truth{isTrue, isFalse}, pairs: []pair{{madeBy: domain.AtRoot, firstTwin: domain.NoVar}},
		watches: make([][]watch, 2), arena: make([]Literal, 1),
	}
}

// Start ends the model's part, and imposes its unit clauses. It reports false if they contradict each other.
func (b *Base) Start() bool {
	b.firstNogood, b.modelPairs = Ref(len(b.arena)), int32(len(b.pairs))
	b.layOutWatches()
	b.store.Cause = domain.ByDecision
	for _, l := range b.units {
		if l == False || !b.store.Impose(b.Atom(l)) {
			return false
		}
	}
	return true
}

// Pairs counts the pairs of literals, unused ones included.
func (b *Base) Pairs() int { return len(b.pairs) }

// Atom returns what a literal says.
func (b *Base) Atom(l Literal) domain.Atom {
	if l&1 != 0 {
		return b.pairs[l>>1].atom.Opposite()
	}
	return b.pairs[l>>1].atom
}

// IsOpen reports whether a literal is in use, and neither true nor false.
func (b *Base) IsOpen(l Literal) bool { return b.truth[l] == unknown }

// Premise returns what made a true literal so: its own atom, or a boolean that mirrors it.
func (b *Base) Premise(l Literal) domain.Premise {
	p := &b.pairs[l>>1]
	if p.madeBy != domain.AtRoot && p.firstTwin != domain.NoVar {
		if change := &b.store.Logged[p.madeBy]; change.Var != p.atom.Var {
			return domain.Premise{Atom: change.Fact(), Change: p.madeBy}
		}
	}
	return domain.Premise{Atom: b.Atom(l), Change: p.madeBy}
}

// OpenLevel readies the level that the store has just entered.
func (b *Base) OpenLevel() {
	if int(b.store.Level) == len(b.byLevel) {
		b.byLevel = append(b.byLevel, nil)
	}
}

// CloseLevel forgets the truth of the literals of a level, and returns those that were true. The list lasts until
// the level is opened again.
func (b *Base) CloseLevel(level int32) []Literal {
	literals := b.byLevel[level]
	for _, l := range literals {
		b.truth[l], b.truth[l^1] = unknown, unknown
	}
	b.byLevel[level], b.queue = literals[:0], b.queue[:0]
	return literals
}

// Commit makes what holds at level 0 part of the root, in the store too.
func (b *Base) Commit() {
	for _, l := range b.byLevel[0] {
		b.pairs[l>>1].madeBy = domain.AtRoot
	}
	b.byLevel[0] = b.byLevel[0][:0]
	b.store.Commit()
}
