package learn

import (
	"fdtui/engine/internal/clause"
	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// branching chooses decisions, and when to restart.
type branching struct {
	brancher *search.Brancher
	order    order
	// phases holds, for each pair of literals, the lowest bit of the one that was last true.
	phases []clause.Literal
	best   []int64 // the solution that guides the search

	// wishes are decided first, for as long as they are open. The cell counts those that are not.
	wishes       []domain.Atom
	wishesPassed domain.Cell

	isFree, hasAnnotations bool
	// byActivity and guided say how the run since the last restart branches.
	byActivity, guided bool
	// enumerates is set once the path holds solutions that must not recur.
	enumerates        bool
	policy            model.Restart
	failuresAtRestart int64
}

func (s *Solver) startBranching() {
	plan, options := s.core.Model.Plan(), s.options.Options
	s.hasAnnotations = len(plan.Phases) > 0 && !s.options.ActivityOnly
	s.isFree, s.policy = options.Free || !s.hasAnnotations, plan.Restart
	if s.isFree && (options.Free || s.policy.Kind == "") {
		s.policy = search.FreeRestarts()
	}
	options.Free = !s.hasAnnotations
	s.brancher, s.order.bump = search.NewBrancher(s.core, options), 1
	s.wishesPassed = s.store.NewCells(1)
	s.chooseStrategy()
}

// Prefer has the search decide some atoms before all else, in their order. It starts the search over.
func (s *Solver) Prefer(wishes []domain.Atom) {
	s.startOver()
	s.wishes = wishes
	s.store.SetCell(s.wishesPassed, 0)
}

func (s *Solver) nextWish() (domain.Atom, bool) {
	for next := s.store.Cell(s.wishesPassed); next < uint64(len(s.wishes)); next++ {
		if a := s.wishes[next]; !s.store.Holds(a) && !s.store.Holds(a.Opposite()) {
			s.store.SetCell(s.wishesPassed, next)
			return a, true
		}
	}
	s.store.SetCell(s.wishesPassed, uint64(len(s.wishes)))
	return domain.Atom{}, false
}

// SavePhases has a free search look near a solution first.
func (s *Solver) SavePhases(solution []int64) {
	s.best = solution
	if s.isFree {
		s.brancher.SavePhases(solution)
	}
}

func (s *Solver) isRestartDue() bool {
	return len(s.levels) > s.pathLevels() && s.Failures-s.failuresAtRestart >= search.Cutoff(s.policy, s.Restarts) ||
		len(s.levels) > 0 && s.needsRoot()
}

func (s *Solver) restart() {
	s.Restarts++
	s.failuresAtRestart = s.Failures
	if s.needsRoot() || len(s.waiting) > 0 && !s.enumerates {
		s.jumpTo(0)
	}
	s.jumpTo(s.pathLevels())
	s.chooseStrategy()
}

// Vary changes to another way of branching, as a restart does.
func (s *Solver) Vary() {
	s.Restarts++
	s.chooseStrategy()
}

// mix holds the chances that a run follows the annotations, and that it follows the best solution.
type mix struct{ annotated, guided float64 }

var (
	provingMix = mix{annotated: 0.2, guided: 0.3}
	probingMix = mix{annotated: 0.33, guided: 0.67}
)

// chooseStrategy takes turns between the annotations and activity, and between following the best solution and not.
func (s *Solver) chooseStrategy() {
	if !s.isFree || s.enumerates {
		return
	}
	mix := provingMix
	if s.options.Probing {
		mix = probingMix
	}
	s.byActivity = !s.hasAnnotations || s.Restarts > 0 && s.random.Float64() >= mix.annotated
	s.guided = s.random.Float64() < mix.guided
	s.dives = s.options.Relaxes && s.random.Float64() < divingChance
	s.brancher.Guided = s.guided && s.random.IntN(2) == 0
}

func (s *Solver) choose() (search.Step, bool) {
	if s.relaxation != nil {
		if a, ok := s.chooseByRelaxation(); ok {
			return search.Step{Decision: a, Open: true}, true
		}
	}
	if s.wishes != nil && s.relaxation == nil {
		if a, ok := s.nextWish(); ok {
			return search.Step{Decision: a, Open: true}, true
		}
	}
	if s.byActivity {
		if a, ok := s.mostActive(); ok {
			return search.Step{Decision: a, Open: true}, true
		}
	}
	decision, completes, ok := s.brancher.Choose()
	return search.Step{Decision: decision, Open: true, Completes: completes}, ok
}

func (s *Solver) mostActive() (domain.Atom, bool) {
	for {
		pair, ok := s.order.pop()
		if !ok {
			return domain.Atom{}, false
		}
		l := clause.Literal(2 * pair)
		if !s.clauses.IsOpen(l) {
			continue
		}
		a := s.clauses.Atom(l ^ s.phases[pair])
		if s.guided && int(a.Var) < len(s.best) && !a.Allows(s.best[a.Var]) {
			a = a.Opposite()
		}
		return a, true
	}
}

// release makes literals that have lost their truth candidates again, and saves their phases.
func (s *Solver) release(literals []clause.Literal) {
	if !s.isFree {
		return
	}
	for _, l := range literals {
		if pair := l.Pair(); int(pair) < len(s.phases) {
			s.phases[pair] = l & 1
			s.order.restore(pair)
		}
	}
}

func (s *Solver) bumpAtom(a domain.Atom) {
	if s.isFree {
		if l := s.clauses.Lookup(a); l != clause.True {
			s.bumpLiteral(l.Not())
		}
	}
}

// bumpLiteral notes that the opposite of a literal took part in a conflict.
func (s *Solver) bumpLiteral(l clause.Literal) {
	if !s.isFree {
		return
	}
	pair := l.Pair()
	if missing := s.clauses.Pairs() - len(s.phases); missing > 0 {
		s.phases = append(s.phases, make([]clause.Literal, missing)...)
		s.order.grow(len(s.phases))
	}
	if s.order.activity[pair] == 0 {
		s.phases[pair] = l.Not() & 1
	}
	s.order.raise(pair)
}

func (s *Solver) decayActivities() {
	s.order.decay()
	s.decayClauses()
}
