package learn

import "fdtui/engine/internal/clause"

// These bound the memory of one solver, beyond what is in proportion to its model.
const (
	mostNogoods     = 100_000
	mostNogoodWords = 1 << 24 // of four bytes
	mostLiterals    = 1 << 19 // pairs, of about 100 bytes
	longestLog      = 1 << 20 // changes, of 56 bytes with their marks
	mostWaiting     = 1 << 16 // atoms of imported nogoods
	// longestRun is how many propagators run between two looks at the log.
	longestRun = 1 << 12
)

const (
	firstNogoodLimit = 4000
	nogoodLimitStep  = 300 // at each reduction
	clauseDecay      = 0.999
	largestBump      = 1e20
)

// memory decides which nogoods and literals to keep.
type memory struct {
	nogoodLimit  int
	literalLimit int
	clauseBump   float32
	// isCluttered asks for a sweep of the literals.
	isCluttered bool
}

func newMemory() memory {
	return memory{nogoodLimit: firstNogoodLimit, literalLimit: mostLiterals, clauseBump: 1}
}

func (s *Solver) bumpClause(ref clause.Ref) {
	if ref != clause.NoRef && s.clauses.IsNogood(ref) {
		s.clauses.Bump(ref, s.clauseBump)
	}
}

func (s *Solver) decayClauses() {
	s.clauseBump /= clauseDecay
	if s.clauseBump > largestBump {
		s.clauses.ScaleActivities(1 / largestBump)
		s.clauseBump /= largestBump
	}
}

// Nogoods can cost far more than they give. They are thinned out when, in the mean over some failures, a change has
// decided more than mostPassed literals, as on a wide variable, or an implication has taken more than mostVisited watches.
const (
	upkeepFailures = 256
	mostPassed     = 12
	mostVisited    = 100
)

func (s *Solver) isUpkeepTooDear() bool {
	if s.Nogoods%upkeepFailures != 0 {
		return false
	}
	u := s.clauses.Upkeep
	s.clauses.Upkeep = clause.Upkeep{}
	// The model's own literals cannot be swept.
	s.isCluttered = u.Passed > mostPassed*u.Changes && int64(s.clauses.LiteralsInUse())*u.Changes > u.Passed
	return s.isCluttered || u.Visited > mostVisited*(u.Implied+upkeepFailures)
}

func (s *Solver) reduceIfDue() {
	isTooDear := s.isUpkeepTooDear()
	if !isTooDear && len(s.clauses.Nogoods()) < s.nogoodLimit && s.clauses.NogoodWords() < mostNogoodWords {
		return
	}
	s.clauses.Reduce()
	s.forgetSources()
	if !isTooDear {
		s.nogoodLimit = max(min(s.nogoodLimit+nogoodLimitStep, mostNogoods), len(s.clauses.Nogoods())+firstNogoodLimit/2)
	}
}

// needsRoot reports whether there are so many literals that the search has to go to its root to sweep them.
func (s *Solver) needsRoot() bool { return s.isCluttered || s.clauses.LiteralsInUse() > s.literalLimit }

func (s *Solver) sweepLiterals() {
	if !s.needsRoot() {
		return
	}
	s.isCluttered = false
	s.clauses.Sweep()
	for s.clauses.LiteralsInUse() > s.literalLimit/2 && len(s.clauses.Nogoods()) > 0 {
		s.clauses.Reduce()
		s.clauses.Sweep()
	}
}

// limitLog keeps a long fixpoint from filling memory. At the root its changes need no reasons.
func (s *Solver) limitLog() {
	switch {
	case len(s.levels) == 0 && s.clauses.Propagate():
		s.commit()
	case len(s.levels) == 0:
		s.core.FailByClause()
	case len(s.store.Logged) > longestLog+32*s.core.Model.NumVars():
		s.giveUp()
	}
}
