package learn

import (
	"slices"

	"fdtui/engine/internal/clause"
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// Derivation is how a nogood came about. It is good until the function that is given it returns.
type Derivation struct {
	// Failure is the contradiction that was met. Its Fact means nothing.
	Failure Inference
	// Steps replace facts of the failure's level by their reasons, the latest first.
	Steps []Inference
	// Nogood cannot hold. The search asserts the opposite of its first atom.
	Nogood []domain.Atom
	// Levels holds, for each atom of the nogood, how many decisions preceded it.
	Levels []int
	// From is the level that failed, and To the one that the search jumps back to.
	From, To int
}

// Inference is a fact and what it followed from.
type Inference struct {
	Fact     domain.Atom
	Premises []domain.Atom
	// By is the constraint. It is core.NoCulprit for a nogood, or for what follows from domains and mirrors alone.
	By       model.ConstraintID
	ByNogood bool
}

// Nogood is one that the solver keeps.
type Nogood struct {
	Atoms []domain.Atom
	// Uses counts the conflicts that it took part in, its own included.
	Uses int
	// Constraints took part in deriving it, apart from those behind other nogoods. It needs Options.OnNogood.
	Constraints []model.ConstraintID
}

// tracer records derivations, if anybody asks.
type tracer struct {
	derivation Derivation
	sources    map[int32][]model.ConstraintID // by serial number
}

func (s *Solver) premisesFrom(from int) []domain.Atom {
	var atoms []domain.Atom
	for _, cited := range s.past.Premises[from:] {
		if p, change := s.direct(cited); change.Level > 0 && !slices.Contains(atoms, p.Atom) {
			atoms = append(atoms, p.Atom)
		}
	}
	return atoms
}

func (s *Solver) beginDerivation(from int) {
	if s.options.OnNogood != nil {
		byNogood := s.culprit() == core.NoCulprit && s.clauses.Violated != clause.NoRef
		s.derivation = Derivation{Failure: Inference{Premises: s.premisesFrom(from), By: s.culprit(), ByNogood: byNogood}}
	}
}

func (s *Solver) noteStep(id domain.ChangeID, fact domain.Atom, from int) {
	if s.options.OnNogood != nil {
		s.derivation.Steps = append(s.derivation.Steps, s.inference(id, fact, from))
	}
}

func (s *Solver) inference(id domain.ChangeID, fact domain.Atom, from int) Inference {
	change := &s.store.Logged[id]
	by := max(model.ConstraintID(change.Cause), core.NoCulprit)
	if change.Cause == domain.ByClause {
		by = s.constraintOfClause(clause.Ref(change.Note))
	}
	return Inference{fact, s.premisesFrom(from), by, s.isByNogood(change)}
}

func (s *Solver) endDerivation(target int) {
	if s.options.OnNogood == nil {
		return
	}
	d := &s.derivation
	d.Nogood, d.From, d.To = s.atoms, len(s.levels), target
	for _, a := range s.atoms {
		d.Levels = append(d.Levels, int(s.store.Logged[s.store.Find(a)].Level))
	}
	constraints := []model.ConstraintID{d.Failure.By}
	for _, step := range d.Steps {
		constraints = append(constraints, step.By)
	}
	slices.Sort(constraints)
	if s.sources == nil {
		s.sources = map[int32][]model.ConstraintID{}
	}
	if len(s.atoms) > 1 {
		isNone := func(id model.ConstraintID) bool { return id == core.NoCulprit }
		s.sources[int32(s.Nogoods)] = slices.Clone(slices.DeleteFunc(slices.Compact(constraints), isNone))
	}
	s.options.OnNogood(d)
}

func (s *Solver) forgetSources() {
	if s.sources == nil {
		return
	}
	kept := map[int32][]model.ConstraintID{}
	for _, ref := range s.clauses.Nogoods() {
		kept[s.clauses.Serial(ref)] = s.sources[s.clauses.Serial(ref)]
	}
	s.sources = kept
}

// Kept lists the nogoods that the solver has now, the oldest first.
func (s *Solver) Kept() []Nogood {
	var kept []Nogood
	for _, ref := range s.clauses.Nogoods() {
		nogood := Nogood{Uses: s.clauses.Uses(ref), Constraints: s.sources[s.clauses.Serial(ref)]}
		for _, l := range s.clauses.Literals(ref) {
			nogood.Atoms = append(nogood.Atoms, s.clauses.Atom(l.Not()))
		}
		kept = append(kept, nogood)
	}
	return kept
}
