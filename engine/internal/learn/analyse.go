package learn

import (
	"slices"

	"fdtui/engine/internal/clause"
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
)

// analysis is the working memory for deriving one nogood.
type analysis struct {
	past domain.Past
	// marks says, for each change of the log, what the nogood needs of it.
	marks   []mark
	marked  []domain.ChangeID
	earlier []domain.ChangeID // the needed changes below the level of the conflict
	top     int32             // that level
	open    int               // the needed changes at that level

	levelStamps []int64     // for each level, the last nogood that had it
	pairStamps  []int64     // likewise for each pair of literals
	strongest   []strongest // by variable
	literals    []clause.Literal
	atoms       []domain.Atom
	// contradicted is the step of the path that was found false, or -1 if the path failed in another way.
	contradicted int
	// cause holds the premises that refuted the path, for Blamed.
	cause []domain.Premise
}

type mark struct {
	value    int64
	relation domain.Relation
	status   status
}

type status uint8

const (
	unseen     status = iota
	needed            // the nogood has an atom of this change
	implied           // the atom follows from the nogood
	notImplied        // or was not found to
)

func (s *Solver) atomAt(id domain.ChangeID) domain.Atom {
	return domain.Atom{Var: s.store.Logged[id].Var, Relation: s.marks[id].relation, Value: s.marks[id].value}
}

func (s *Solver) setMark(id domain.ChangeID, a domain.Atom, to status) {
	if s.marks[id].status == unseen {
		s.marked = append(s.marked, id)
	}
	s.marks[id] = mark{a.Value, a.Relation, to}
}

func (s *Solver) clearMarks() {
	for _, id := range s.marked {
		s.marks[id].status = unseen
	}
	s.marked, s.earlier, s.open = s.marked[:0], s.earlier[:0], 0
	if missing := len(s.store.Logged) - len(s.marks); missing > 0 {
		s.marks = append(s.marks, make([]mark, missing)...)
	}
}

// direct looks through a mirror, so that a boolean and its atom count as one.
func (s *Solver) direct(p domain.Premise) (domain.Premise, *domain.Change) {
	for {
		change := &s.store.Logged[p.Change]
		if change.IsBoolean {
			p.Atom = change.Fact()
		}
		if change.Cause != domain.ByMirror || p.Atom != change.Fact() {
			return p, change
		}
		p = s.clauses.Premise(clause.Literal(change.Note))
	}
}

// needAll adds the premises from a place of the stack on to the nogood, and pops them.
func (s *Solver) needAll(from int) {
	premises := s.past.Premises[from:]
	s.store.Work += int64(len(premises) / 2)
	for _, cited := range premises {
		p, change := s.direct(cited)
		switch {
		case change.Level == 0:
		case s.marks[p.Change].status != unseen:
			s.setMark(p.Change, stronger(change, s.atomAt(p.Change), p.Atom), needed)
		case change.Level == s.top:
			s.open++
			s.setMark(p.Change, p.Atom, needed)
		default:
			s.earlier = append(s.earlier, p.Change)
			s.setMark(p.Change, p.Atom, needed)
		}
	}
	s.past.Premises = s.past.Premises[:from]
}

// stronger returns an atom that implies two which one change made true.
func stronger(change *domain.Change, a, b domain.Atom) domain.Atom {
	if a == b {
		return a
	}
	a, b = change.Strengthened(a), change.Strengthened(b)
	if a.Implies(b) {
		return a
	}
	return b
}

// learn derives a nogood from the present failure, jumps back, and asserts it.
func (s *Solver) learn() {
	s.clearMarks()
	from := s.explainFailure()
	s.top = 0
	for _, p := range s.past.Premises[from:] {
		s.top = max(s.top, s.store.Logged[p.Change].Level)
	}
	if s.top == 0 || s.top == 1 && s.options.Together && len(s.path) > 0 {
		s.refutePath(from, -1)
		return
	}
	s.beginDerivation(from)
	if s.core.Culprit == core.NoCulprit {
		s.bumpClause(s.clauses.Violated)
	}
	s.needAll(from)
	point := s.resolveToUniquePoint()
	s.minimise()
	s.dropSubsumed(point)
	s.assert(point)
	s.decayActivities()
	s.reduceIfDue()
}

// resolveToUniquePoint replaces the latest needed changes by their reasons, until one of the top level is left.
func (s *Solver) resolveToUniquePoint() domain.ChangeID {
	for id := domain.ChangeID(len(s.store.Logged) - 1); ; id-- {
		if s.marks[id].status != needed {
			continue
		}
		if s.open == 1 {
			return id
		}
		fact := s.atomAt(id)
		s.open--
		s.bumpAtom(fact)
		if change := &s.store.Logged[id]; change.Cause == domain.ByClause {
			s.bumpClause(clause.Ref(change.Note))
		}
		from := s.explain(id, fact)
		s.noteStep(id, fact, from)
		s.needAll(from)
		s.marks[id].status = notImplied
	}
}

// assert turns the needed changes into a clause, and jumps back to where it asserts the opposite of the point.
func (s *Solver) assert(point domain.ChangeID) {
	s.Nogoods++
	s.atoms = append(s.atoms[:0], s.atomAt(point))
	var target, glue int32 = 0, 1
	s.levelStamps = stamps(s.levelStamps, len(s.levels)+1)
	for _, id := range s.earlier {
		s.atoms = append(s.atoms, s.atomAt(id))
		level := s.store.Logged[id].Level
		if s.levelStamps[level] != s.Nogoods {
			s.levelStamps[level] = s.Nogoods
			glue++
		}
		if last := len(s.atoms) - 1; level > target {
			target, s.atoms[1], s.atoms[last] = level, s.atoms[last], s.atoms[1]
		}
	}
	s.endDerivation(int(target))
	if s.options.Export != nil && len(s.atoms) <= longestShared {
		s.options.Export(s.atoms)
	}
	s.jumpTo(int(target))
	s.makeLiterals()
	s.Nodes++
	if len(s.literals) == 1 {
		s.imposeAtRoot(s.atoms[0].Opposite())
		return
	}
	ref := s.clauses.Learn(s.literals, int32(s.Nogoods), glue)
	s.clauses.Bump(ref, s.clauseBump)
	if !s.clauses.Assert(ref) {
		s.store.TakeOverflow()
		s.giveUp()
	}
}

// longestShared is the most atoms of a nogood that is worth passing to other solvers.
const longestShared = 8

// makeLiterals makes the clause that forbids the atoms, where two of them may share a literal.
func (s *Solver) makeLiterals() {
	s.literals = s.literals[:0]
	s.store.Work += int64(2 * len(s.atoms))
	for _, a := range s.atoms {
		l := s.clauses.Literal(a).Not()
		s.pairStamps = stamps(s.pairStamps, s.clauses.Pairs())
		if s.pairStamps[l.Pair()] != s.Nogoods {
			s.pairStamps[l.Pair()] = s.Nogoods
			s.literals = append(s.literals, l)
			s.bumpLiteral(l)
		}
	}
}

func stamps(old []int64, length int) []int64 {
	return append(old, make([]int64, max(0, length-len(old)))...)
}

// contradictAssumption deals with a step of the path whose opposite already holds.
func (s *Solver) contradictAssumption(place int) {
	from := len(s.past.Premises)
	s.past.Now(s.store)
	s.past.Cite(s.path[place].Decision.Opposite())
	s.resolveGaps(from)
	s.refutePath(from, place)
}

// refutePath leaves the part of the path that the premises from a place of the stack on have refuted.
func (s *Solver) refutePath(from, contradicted int) {
	s.cause, s.contradicted = append(s.cause[:0], s.past.Premises[from:]...), contradicted
	s.past.Premises = s.past.Premises[:from]
	switch {
	case contradicted >= 0:
		s.leavePath(contradicted + 1)
	case s.top == 0:
		s.state = refuted
	default:
		s.state = pathRefuted
	}
}

// Blamed returns the places of steps that have no solution together, in rising order, after Advance has exhausted a
// path without open steps. It is empty if there is no solution anyway.
func (s *Solver) Blamed() (places []int) {
	if s.state != pathRefuted {
		return nil
	}
	if s.contradicted >= 0 {
		places = append(places, s.contradicted)
	}
	s.clearMarks()
	s.top = -1
	from := len(s.past.Premises)
	s.past.Premises = append(s.past.Premises, s.cause...)
	s.needAll(from)
	s.store.Work += int64(len(s.store.Logged) / 2)
	for id := domain.ChangeID(len(s.store.Logged) - 1); id >= 0; id-- {
		switch change := &s.store.Logged[id]; {
		case s.marks[id].status != needed:
		case change.Cause == domain.ByDecision:
			places = append(places, int(change.Note))
		default:
			s.needAll(s.explain(id, s.atomAt(id)))
		}
	}
	slices.Sort(places)
	return slices.Compact(places)
}
