package learn

import (
	"slices"

	"fdtui/engine/internal/clause"
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/derivation"
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// Analysis is what conflict analysis has made of a failure. It is good until the function that is given it returns.
type Analysis struct {
	// Derivation leads from the nogood to the failure, which is its last inference.
	Derivation derivation.Derivation
	// Nogood cannot hold. The search asserts the opposite of its first atom.
	Nogood []domain.Atom
	// Levels holds, for each atom of the nogood, how many decisions preceded it.
	Levels []int
	// From is the level that failed, and To the one that the search jumps back to.
	From, To int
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
	traced  Analysis                       // its derivation runs backwards until it ends
	sources map[int32][]model.ConstraintID // by serial number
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
		failure := derivation.Inference{Premises: s.premisesFrom(from), Fails: true, By: s.culprit(), ByNogood: byNogood}
		s.traced = Analysis{Derivation: derivation.Derivation{failure}}
	}
}

func (s *Solver) noteStep(id domain.ChangeID, fact domain.Atom, from int) {
	if s.options.OnNogood != nil {
		s.traced.Derivation = append(s.traced.Derivation, s.inference(id, fact, from))
	}
}

func (s *Solver) inference(id domain.ChangeID, fact domain.Atom, from int) derivation.Inference {
	change := &s.store.Logged[id]
	by := max(model.ConstraintID(change.Cause), core.NoCulprit)
	if change.Cause == domain.ByClause {
		by = s.constraintOfClause(clause.Ref(change.Note))
	}
	return derivation.Inference{Premises: s.premisesFrom(from), Fact: fact, By: by, ByNogood: s.isByNogood(change)}
}

func (s *Solver) endDerivation(target int) {
	if s.options.OnNogood == nil {
		return
	}
	d := &s.traced
	d.Nogood, d.From, d.To = s.atoms, len(s.levels), target
	for _, a := range s.atoms {
		d.Levels = append(d.Levels, int(s.store.Logged[s.store.Find(a)].Level))
	}
	slices.Reverse(d.Derivation)
	if s.sources == nil {
		s.sources = map[int32][]model.ConstraintID{}
	}
	if len(s.atoms) > 1 {
		s.sources[int32(s.Nogoods)] = slices.Clone(d.Derivation.Constraints())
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
