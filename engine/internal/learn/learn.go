// Package learn searches by lazy clause generation: from each failure it derives a nogood, jumps back to where that
// nogood propagates, and keeps it for as long as it is useful.
//
// Its nogoods follow from the model and from what was required of the solver, never from the path that it was given.
// So one Solver answers many questions under different assumptions, and each profits from those before. It learns
// nothing from an overflow: it gives up.
package learn

import (
	"math/rand/v2"

	"fdtui/engine/internal/clause"
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/creep"
	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// Options say how to search. Free takes turns between the model's annotations and the activity of atoms.
type Options struct {
	search.Options
	Scheduler string
	// Guards is nil, or holds for each constraint a boolean that switches it on, or domain.NoVar.
	Guards []model.Var
	// Together makes all steps of a path one level, which is quicker where they are many and none is open.
	Together bool
	// ActivityOnly has a free search leave the annotations aside altogether.
	ActivityOnly bool
	// Relaxes adds a linear relaxation, which also chooses the branches. Such a search can have no watcher and no guards,
	// and has to be started over after each solution. Distort is the relaxation's.
	Relaxes bool
	Distort func(multipliers []float64)
	// OnNogood, if set, is told how each nogood came about, before the search jumps back.
	OnNogood func(*Analysis)
	// Export, if set, is offered each short nogood. The slice is reused.
	Export func(nogood []domain.Atom)
}

// Solver is one learning search.
type Solver struct {
	search.Counts

	options Options
	core    *core.Core
	store   *domain.Store
	clauses *clause.Base
	creep   creep.Detector
	random  *rand.Rand

	levels []level // levels[k] began level k+1
	// path is assumed. Its steps are the decisions of the first levels, or under Together those of level 1.
	path         search.Path
	unsquashable int // the closed steps that were left when it was last condensed
	// waiting holds nogoods from outside, each ended by an atom on domain.NoVar, until the search is at its root.
	waiting  []domain.Atom
	required []domain.Atom
	state    state
	// arrivedAt is the work done when the search, since Resume, first failed or branched; 0 until then.
	arrivedAt int64

	analysis
	branching
	memory
	relaxing
	narrator
	tracer
}

type level struct {
	mark domain.Mark
	step search.Step
}

type state uint8

const (
	searching state = iota
	solved
	pathRefuted
	refuted // there is no solution, whatever is assumed
	gaveUp
)

// New returns a solver at the root of a model.
func New(m *model.Model, options Options) (*Solver, error) {
	c, err := core.NewLogging(m, options.Scheduler, options.Guards)
	if err != nil {
		return nil, err
	}
	s := &Solver{options: options, core: c, store: c.Store, clauses: c.Clauses}
	s.random = rand.New(rand.NewPCG(options.Seed, 1))
	s.strongest = make([]strongest, m.NumVars())
	s.startBranching()
	s.memory = newMemory()
	s.Watch(options.Watcher)
	return s, nil
}

// Core returns the solver that is being searched.
func (s *Solver) Core() *core.Core { return s.core }

// Tally returns the counts so far.
func (s *Solver) Tally() search.Counts { return s.Counts }

// IsRefuted reports whether there is no solution even without assumptions.
func (s *Solver) IsRefuted() bool { return s.state == refuted }

// GaveUp reports whether the solver has met an overflow, a fixpoint too long to log, or a variable that only
// elimination bounds. Advance then only pauses, until Resume.
func (s *Solver) GaveUp() bool { return s.state == gaveUp }

// Require imposes an atom for good, and starts the search over.
func (s *Solver) Require(a domain.Atom) {
	s.required = append(s.required, a)
	s.startOver()
}

// Import adds a nogood that holds for the model, when the search is next at its root.
func (s *Solver) Import(nogood []domain.Atom) {
	if len(s.waiting) < mostWaiting {
		s.waiting = append(append(s.waiting, nogood...), domain.Atom{Var: domain.NoVar})
	}
}

// Inherit takes over what a search of the same model, or of a part of it, has learned: the bounds at its root, and its
// short nogoods.
func (s *Solver) Inherit(old *Solver, longest int) {
	for x := range model.Var(old.core.Model.NumVars()) {
		root, declared := old.store.Root(x), s.store.Root(x)
		if root.Min > declared.Min {
			s.Require(domain.Atom{Var: x, Relation: domain.AtLeast, Value: root.Min})
		}
		if root.Max < declared.Max {
			s.Require(domain.Atom{Var: x, Relation: domain.AtMost, Value: root.Max})
		}
	}
	s.required = append(s.required, old.required...)
	for _, nogood := range old.Kept() {
		if len(nogood.Atoms) <= longest {
			s.Import(nogood.Atoms)
		}
	}
}

// Resume starts over, to search what a path leaves. The solver changes the path as it goes.
func (s *Solver) Resume(path search.Path) {
	s.startOver()
	s.path, s.arrivedAt = path, 0
}

// SearchWork is the work since Resume, less that of first coming down the path.
func (s *Solver) SearchWork() int64 {
	if s.arrivedAt == 0 {
		return 0
	}
	return s.core.Work() - s.arrivedAt
}

func (s *Solver) arrive() {
	if s.arrivedAt == 0 {
		s.arrivedAt = s.core.Work()
	}
}

func (s *Solver) startOver() {
	s.jumpTo(0)
	if s.state != refuted && !s.core.HasFailed() {
		s.state = searching
	}
	s.failuresAtRestart = s.Failures
}

// Position returns what is left to search, for a search that has no nogoods: what they asserted is among the steps.
// The solver's own path must be empty.
func (s *Solver) Position() search.Path {
	path := search.Assuming(s.rootFacts...)
	for i := range s.store.Logged {
		switch change := &s.store.Logged[i]; {
		case change.Cause == domain.ByDecision && change.Level > 0:
			path = append(path, s.levels[change.Level-1].step)
		case s.isByNogood(change):
			path = append(path, search.Step{Decision: change.Fact()})
		}
	}
	return path
}

// decisions returns the path, and then the solver's own decisions as open steps.
func (s *Solver) decisions() search.Path {
	path := append(search.Path{}, s.path...)
	for _, l := range s.levels[min(s.pathLevels(), len(s.levels)):] {
		path = append(path, l.step)
	}
	return path
}

func (s *Solver) pathLevels() int {
	if s.options.Together {
		return min(len(s.path), 1)
	}
	return len(s.path)
}

// Advance searches on until a solution, or until it has done about that much work. After a solution it goes on to the
// others, unless it has been started over.
func (s *Solver) Advance(work int64) search.Result {
	if s.state == solved {
		s.leaveSolution()
	}
	for end := s.core.Work() + min(work, 1<<61); s.state == searching; {
		left := end - s.core.Work()
		if left <= 0 || s.core.Stop.Load() {
			return search.Paused
		}
		switch s.creep.Run(s.core, s.core.Stride(min(left, longestRun))) {
		case core.Paused:
			s.limitLog()
		case core.Failed:
			s.fail()
		case core.Fixpoint:
			s.goOn(left)
		}
	}
	switch s.state {
	case solved:
		return search.Solution
	case gaveUp:
		return search.Paused
	}
	return search.Exhausted
}

// goOn does what is next at a fixpoint, for about that much work at most.
func (s *Solver) goOn(work int64) {
	depth := len(s.levels)
	s.tellNode()
	switch {
	case depth == 0 && s.tendRoot():
	case s.isRestartDue():
		s.restart()
	case s.options.Relaxes && (depth == 0 || depth >= s.pathLevels()) && s.propagateRelaxation(work):
	case depth < s.pathLevels():
		s.assumeNext()
	case s.options.Relaxes && s.takeRelaxedSolution():
		s.noteSolution()
	default:
		s.branch()
	}
}

// tendRoot commits what has been found at the root and takes in what waits. It reports whether that changed anything.
func (s *Solver) tendRoot() bool {
	s.commit()
	s.sweepLiterals()
	for _, a := range s.required {
		s.imposeAtRoot(a)
	}
	s.required = s.required[:0]
	for len(s.waiting) > 0 && !s.store.HasUnread() && !s.core.HasFailed() {
		s.importNext()
	}
	return s.store.HasUnread() || s.core.HasFailed()
}

func (s *Solver) imposeAtRoot(a domain.Atom) {
	s.noteRootFact(a)
	s.core.Decide(a)
}

func (s *Solver) importNext() {
	s.literals = s.literals[:0]
	for ; s.waiting[0].Var != domain.NoVar; s.waiting = s.waiting[1:] {
		s.literals = append(s.literals, s.clauses.Literal(s.waiting[0]).Not())
	}
	s.waiting = s.waiting[1:]
	switch literals, isTrue := clause.Tidy(s.literals); {
	case isTrue:
	case len(literals) == 0:
		s.core.Refute(core.NoCulprit)
	case len(literals) == 1:
		s.imposeAtRoot(s.clauses.Atom(literals[0]))
	default:
		s.clauses.Bump(s.clauses.Learn(literals, 0, int32(len(literals))), s.clauseBump)
	}
}

func (s *Solver) openLevel(step search.Step) {
	s.levels = append(s.levels, level{s.store.Mark(), step})
	s.store.Level++
	s.clauses.OpenLevel()
	s.PeakDepth = max(s.PeakDepth, int64(len(s.levels)))
	s.Nodes++
}

func (s *Solver) assumeNext() {
	first, end := len(s.levels), len(s.levels)+1
	if s.options.Together {
		end = len(s.path)
	}
	s.openLevel(s.path[first])
	for place := first; place < end; place++ {
		a := s.path[place].Decision
		if s.store.Holds(a.Opposite()) {
			s.contradictAssumption(place)
			return
		}
		s.store.Hint(place)
		s.core.Decide(a)
	}
}

func (s *Solver) branch() {
	s.arrive()
	step, ok := s.choose()
	if !ok {
		s.noteSolution()
		return
	}
	if s.options.Guards == nil && s.needsElimination(step.Decision.Var) {
		s.giveUp()
		return
	}
	s.openLevel(step)
	s.core.Decide(step.Decision)
}

func (s *Solver) noteSolution() {
	s.Solutions++
	s.state = solved
}

// needsElimination reports whether plain search could bound a variable that this one would chase to infinity, for
// want of a reason for those bounds.
func (s *Solver) needsElimination(x model.Var) bool {
	_, ok := s.brancher.Eliminate(x)
	return ok
}

// jumpTo undoes all levels above one.
func (s *Solver) jumpTo(depth int) {
	if depth >= len(s.levels) {
		return
	}
	for level := int32(len(s.levels)); level > int32(depth); level-- {
		s.release(s.clauses.CloseLevel(level))
	}
	s.core.Undo(s.levels[depth].mark)
	s.levels, s.store.Level = s.levels[:depth], int32(depth)
	s.tellJump(depth)
	if s.relaxation != nil {
		s.relaxation.Undo()
	}
}

func (s *Solver) fail() {
	s.arrive()
	s.Failures++
	s.tellFailure()
	if s.relaxation != nil {
		s.relaxation.ForgetBranch()
	}
	switch {
	case s.core.Overflow.Happened:
		s.giveUp()
	case len(s.levels) == 0:
		s.state = refuted
	default:
		s.brancher.AddWeight(s.culprit(), s.Failures)
		s.learn()
	}
}

func (s *Solver) giveUp() {
	s.core.Overflow = core.Overflow{}
	s.jumpTo(0)
	s.state = gaveUp
}
