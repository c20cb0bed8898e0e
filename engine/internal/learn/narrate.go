package learn

import (
	"slices"

	"fdtui/engine/internal/clause"
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// narrator tells a watcher of the search as a tree that plain propagation can replay. So a node is told once it has
// propagated, and its decisions include all that nogoods asserted in it.
type narrator struct {
	watcher search.Watcher
	// depths holds, for each level that has been told, the depth of its latest node.
	depths []int
	told   int // the changes of the log that those nodes cover
	// rootFacts holds what was imposed on the root, less what later facts imply.
	rootFacts   []domain.Atom
	tidyFacts   int // how many there were when last condensed
	isRootStale bool
	node        []domain.Atom
	// isAsserting is set while the watcher is told of a node that is no choice, and isFailing while of a failure.
	isAsserting, isFailing bool
}

// Cause is what is behind a node or a failure.
type Cause struct {
	Asserted bool               // the node is no choice
	Culprit  model.ConstraintID // the constraint that failed, or core.NoCulprit
	Nogood   []domain.Atom      // the one that failed, if one did
}

// Cause says what is behind the node or the failure that the watcher is being told of.
func (s *Solver) Cause() Cause {
	cause := Cause{Asserted: s.isAsserting, Culprit: core.NoCulprit}
	if !s.isFailing {
		return cause
	}
	cause.Culprit = s.culprit()
	if ref := s.clauses.Violated; cause.Culprit == core.NoCulprit && ref != clause.NoRef && s.clauses.IsNogood(ref) {
		for _, l := range s.clauses.Literals(ref) {
			cause.Nogood = append(cause.Nogood, s.clauses.Atom(l.Not()))
		}
		// A decision or an import that fails leaves the clause of an earlier failure there.
		if slices.ContainsFunc(cause.Nogood, func(a domain.Atom) bool { return s.store.Holds(a.Opposite()) }) {
			cause.Nogood = nil
		}
	}
	return cause
}

// Watch replaces the watcher, which may be nil. The next node is told with the whole way to it.
func (s *Solver) Watch(watcher search.Watcher) {
	s.watcher, s.depths, s.told, s.isRootStale = watcher, s.depths[:0], 0, true
}

// Told returns the decisions that lead to the node that the watcher was last told of, and its depth.
func (s *Solver) Told() (decisions []domain.Atom, depth int) {
	for _, step := range s.Position() {
		decisions = append(decisions, step.Decision)
	}
	return decisions, s.depths[len(s.depths)-1]
}

func (s *Solver) noteRootFact(a domain.Atom) {
	s.rootFacts, s.isRootStale = append(s.rootFacts, a), true
}

// commit makes what holds at level 0 the root, and keeps what of it came from nogoods.
func (s *Solver) commit() {
	s.noteRootFacts()
	s.clauses.Commit()
	if s.relaxation != nil {
		s.relaxation.Undo()
	}
	s.told = 0
	if len(s.rootFacts) > 2*s.tidyFacts {
		s.rootFacts = s.store.Condense(s.rootFacts)
		s.tidyFacts = len(s.rootFacts)
	}
}

func (s *Solver) noteRootFacts() {
	for log := s.store.Logged; s.told < len(log) && log[s.told].Level == 0; s.told++ {
		if s.isByNogood(&log[s.told]) {
			s.noteRootFact(log[s.told].Fact())
		}
	}
}

func (s *Solver) isByNogood(change *domain.Change) bool {
	return change.Cause == domain.ByClause && s.clauses.IsNogood(clause.Ref(change.Note))
}

// tellNode tells of all that has happened since the last node.
func (s *Solver) tellNode() {
	if s.watcher == nil {
		return
	}
	log := s.store.Logged
	s.noteRootFacts()
	if s.isRootStale {
		s.depths, s.isRootStale = append(s.depths[:0], 0), false
		s.tell(s.rootFacts, true)
	}
	for level := len(s.depths) - 1; level <= len(s.levels); level++ {
		if level == len(s.depths) {
			s.depths = append(s.depths, s.depths[level-1])
		}
		s.node = s.node[:0]
		isChoice := false
		for ; s.told < len(log) && int(log[s.told].Level) == level; s.told++ {
			if change := &log[s.told]; change.Cause == domain.ByDecision || s.isByNogood(change) {
				s.node, isChoice = append(s.node, change.Fact()), isChoice || change.Cause == domain.ByDecision
			}
		}
		s.tell(s.node, !isChoice)
	}
}

func (s *Solver) tell(decisions []domain.Atom, asserted bool) {
	if depth := &s.depths[len(s.depths)-1]; len(decisions) > 0 {
		s.isAsserting = asserted
		s.watcher.Branch(*depth, decisions)
		s.isAsserting = false
		*depth++
	}
}

func (s *Solver) tellFailure() {
	s.tellNode()
	if s.watcher != nil && !s.core.Overflow.Happened {
		s.isFailing = true
		s.watcher.Fail()
		s.isFailing = false
	}
}

func (s *Solver) tellJump(level int) {
	s.depths, s.told = s.depths[:min(len(s.depths), level+1)], min(s.told, len(s.store.Logged))
}
