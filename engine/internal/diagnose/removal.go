package diagnose

import (
	"context"
	"slices"
)

// Removals tells which groups of instances leave a solution when they are taken out of a model that has none. Most
// answers follow from the earlier ones: what misses a known conflict leaves none, and more than what is known to leave
// one does too.
type Removals struct {
	checker   *checker
	conflicts [][]int
	freeing   []result // each with the groups that were gone as its core
	limit     Effort
}

// NewRemovals spends up to an effort on all its answers together, beyond what it takes to find a first conflict. It
// returns the verdict on the whole.
func (t *Theory) NewRemovals(ctx context.Context, firm Instances, groups []Instances, effort Effort) (*Removals, Verdict) {
	r := &Removals{checker: t.newChecker(firm, groups)}
	whole := r.checker.decide(ctx, r.checker.alive, Unlimited)
	if r.limit = t.spent + effort; whole.verdict == Unsatisfiable {
		r.addConflict(ctx, whole.core)
	}
	return r, whole.verdict
}

func (r *Removals) addConflict(ctx context.Context, core []int) {
	var groups []Instances
	for _, group := range core {
		groups = append(groups, r.checker.groups[group])
	}
	s := &shrinker{checker: r.checker.newChecker(r.checker.firm, groups), limit: min(r.limit, r.checker.spent+coreEffort)}
	s.shrink(ctx, quick)
	var conflict []int
	for _, place := range s.alive {
		conflict = append(conflict, core[place])
	}
	r.conflicts = append(r.conflicts, conflict)
}

// Conflict returns the instances of the first conflict, which may not be minimal.
func (r *Removals) Conflict() Instances { return r.checker.instancesOf(r.conflicts[0]) }

// Without says whether there is a solution without some groups, which are in ascending order, and returns one.
func (r *Removals) Without(ctx context.Context, gone []int) (Verdict, []int64) {
	isMissed := func(conflict []int) bool { return len(without(conflict, gone)) == len(conflict) }
	switch known := slices.IndexFunc(r.freeing, func(f result) bool { return len(without(f.core, gone)) == 0 }); {
	case slices.ContainsFunc(r.conflicts, isMissed):
		return Unsatisfiable, nil
	case known >= 0:
		return Satisfiable, r.freeing[known].solution
	case r.checker.isOver(ctx, r.limit):
		return Undecided, nil
	}
	result := r.checker.check(ctx, without(r.checker.alive, gone), 2*quick)
	switch result.verdict {
	case Satisfiable:
		result.core = gone
		r.freeing = append(r.freeing, result)
	case Unsatisfiable:
		r.addConflict(ctx, result.core)
	}
	return result.verdict, result.solution
}
