package parts

import (
	"math"

	"fdtui/engine/internal/core"
	"fdtui/model"
)

// Searcher looks for a solution, or for the best one, part by part. It is meant to share time with an ordinary
// search: it finds no solutions on its way, but it ends where that search would go on for ever.
type Searcher struct {
	*root

	plan     model.Plan
	prospect Prospect

	objective  *objective
	optimising *optimising
	// attempts counts the relaxations tried. In the next, only domains wider than widestKept are relaxed.
	attempts       int
	widestKept     uint64
	keepsObjective bool

	isAsking bool
	// hasSolution is set once a solution is known, and toBeat is then its objective times the plan's sense.
	hasSolution, isProbed bool
	toBeat                int64
	status                Status
}

const (
	// mostAttempts bounds the searches with wider and wider totals, each of which starts with an empty cache.
	mostAttempts = 5
	// neverRelaxed is the size up to which a domain is more likely a rule of the model than room for a total.
	neverRelaxed = 16
)

// NewSearcher returns a searcher that has done nothing yet. With anySolution it ignores the objective.
func NewSearcher(p Problem, anySolution bool) (*Searcher, error) {
	r, err := newRoot(p)
	if err != nil {
		return nil, err
	}
	s := &Searcher{root: r, plan: p.Model.Plan(), widestKept: neverRelaxed}
	if anySolution {
		s.plan.Goal = model.Satisfy
	}
	return s, nil
}

// Prospect says what the structure promises. It is NoProspect until Advance has studied that.
func (s *Searcher) Prospect() Prospect { return s.prospect }

// Stalled returns the work since it last finished a part that was nearly independent of the rest.
func (s *Searcher) Stalled() int64 {
	if s.optimising == nil {
		return 0
	}
	return s.Work() - s.optimising.finishedAt
}

// Beat says that a solution with this objective is known, so that only a better one is of interest.
func (s *Searcher) Beat(objective int64) {
	if !s.hasSolution || sense(s.plan)*objective < s.toBeat {
		s.hasSolution, s.toBeat = true, sense(s.plan)*objective
	}
}

// Advance does about that much more work. It returns a value for every variable if it has found a solution, which
// with an objective is better than any that it knew of. Done means that there is no solution, or no better one,
// besides the one returned; without an objective, a solution comes with Done too. It gives up on a problem whose
// structure promises nothing, unless told to insist.
func (s *Searcher) Advance(budget int64, insist bool) (solution []int64, status Status) {
	end := s.Work() + budget
	for solution == nil && s.prepare(end, insist) {
		if !s.isAsking {
			s.askForBest()
		}
		s.status = s.optimising.advance(end)
		if s.status != Done {
			break
		}
		s.isAsking = false
		solution = s.conclude(s.optimising.answer())
	}
	return solution, s.status
}

// prepare reports whether there is a question to work on.
func (s *Searcher) prepare(end int64, insist bool) bool {
	switch {
	case s.status != Paused || !s.settle(end):
		return false
	case s.failed:
		s.status = s.verdict()
		return false
	case s.optimising != nil:
		return true
	}
	s.core.Undo(s.mark)
	s.attempts++
	var isSafe bool
	s.objective, isSafe = unfoldObjective(s.root, s.plan, s.mayRelax)
	if isSafe && s.attempts <= mostAttempts {
		s.optimising = newOptimising(newAndOr(newGraph(s.root, s.objective.dropped), nil))
		s.prospect = s.optimising.shape.prospect()
	}
	if s.optimising == nil || s.prospect == NoProspect && !insist {
		s.status = GaveUp
	}
	return s.status == Paused
}

func (s *Searcher) mayRelax(x Var) bool {
	if x == s.plan.Objective {
		return !s.keepsObjective
	}
	return s.store.Size(x) > s.widestKept
}

// askForBest first asks for any solution, since a part without one makes optimising the others vain.
func (s *Searcher) askForBest() {
	o := s.optimising
	s.isAsking, o.objective = true, nil
	o.forgetSolutions()
	if s.plan.Goal == model.Satisfy || !s.hasSolution && !s.isProbed {
		o.ask(question{within: NoVar, limit: infinite})
		return
	}
	s.core.Undo(o.base)
	worst := sense(s.plan) * betterEnd(s.store.Bounds(s.plan.Objective), -sense(s.plan))
	if s.hasSolution {
		worst = min(worst, max(s.toBeat, -safeMagnitude)-1)
	}
	o.objective = s.objective
	o.ask(question{within: NoVar, limit: worst - s.objective.constant + 1})
}

// conclude checks an answer against the whole model, and sets the status.
func (s *Searcher) conclude(answer optimum) []int64 {
	if answer.solution == nil {
		return nil
	}
	wasProbe := s.optimising.objective == nil
	solution := s.replay(answer.solution)
	switch {
	case s.plan.Goal == model.Satisfy && solution == nil:
		s.status = GaveUp
		return nil
	case s.plan.Goal == model.Satisfy:
		return solution
	case wasProbe:
		s.isProbed, s.status = true, Paused
		s.optimising.dropAgain(s.objective.dropped)
	case solution == nil || sense(s.plan)*solution[s.plan.Objective] != s.objective.constant+answer.cost:
		s.relaxLess(answer.solution)
	}
	if solution == nil || s.hasSolution && sense(s.plan)*solution[s.plan.Objective] >= s.toBeat {
		return nil
	}
	s.Beat(solution[s.plan.Objective])
	return solution
}

// replay gives the values to the whole model, whose propagators then set the dropped variables. It returns nil if
// they fail, and leaves the solver at the root.
func (s *Searcher) replay(found *witness) []int64 {
	s.core.Undo(s.mark)
	defer s.core.Undo(s.mark)
	found.each(func(a assignment) { s.core.Decide(core.Decision{Var: a.x, Value: a.value}) })
	isConsistent := s.core.Run(math.MaxInt64) == core.Fixpoint
	for i := len(s.objective.relaxed) - 1; i >= 0 && isConsistent; i-- {
		d := s.objective.relaxed[i]
		if !s.store.IsFixed(d.defined) {
			sum := s.model.Constraint(d.by)
			tightest := betterEnd(s.store.Bounds(d.defined), -coefficientOf(d.defined, &sum))
			s.core.Decide(core.Decision{Var: d.defined, Value: tightest})
			isConsistent = s.core.Run(math.MaxInt64) == core.Fixpoint
		}
	}
	values := make([]int64, s.declared)
	for x := range values {
		values[x] = s.store.Min(Var(x))
		isConsistent = isConsistent && s.store.IsFixed(Var(x))
	}
	if !isConsistent {
		return nil
	}
	return values
}

// relaxLess prepares another attempt, which keeps the domains that an optimum has left, and all that are as narrow.
func (s *Searcher) relaxLess(found *witness) {
	values := make([]int64, s.model.NumVars())
	for x := range values {
		values[x] = s.store.Min(Var(x))
	}
	found.each(func(a assignment) { values[a.x] = a.value })
	violated := s.objective.violated(s.root, values)
	s.optimising, s.status = nil, Paused
	for _, x := range violated {
		if x != s.plan.Objective {
			s.widestKept = max(s.widestKept, 2*s.store.Size(x))
		} else if len(violated) == 1 {
			s.keepsObjective = true
		}
	}
	if len(violated) == 0 {
		s.widestKept, s.keepsObjective = math.MaxUint64, true
	}
}

// dropAgain returns to the andOr's base from the root, to which a replay has gone back.
func (ao *andOr) dropAgain(dropped []definition) {
	for _, d := range dropped {
		ao.store.Retire(d.by)
	}
	ao.base = ao.store.Mark()
}
