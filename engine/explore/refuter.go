package explore

import (
	"context"
	"slices"

	"fdtui/engine"
	"fdtui/model"
)

// refuter shrinks an unsatisfiable set. Its members are numbers: first groups of constraints, then decisions.
type refuter struct {
	e         *Exploration
	groupOf   []int // for each constraint; negative if it is in none
	groups    int
	decisions []engine.Decision
	always    []engine.Decision // decisions that are no members, and always apply
	overflow  error
	checks    int
	runs      int64
}

// firstBudget is the propagator runs that a check gets at first. Leaving constraints out can make a model far
// harder, so hard checks are put off until the easy ones have shrunk the set.
const firstBudget = 1 << 17

const unlimited = -1

// mostLimitedRuns ends a limited minimisation whose checks are few but hard.
const mostLimitedRuns = 32 * firstBudget

// check decides whether the members can hold together, by a free search and then by the model's own.
// If they cannot, it also returns those that took part in the proof.
func (r *refuter) check(ctx context.Context, members []int, budget int64) (Verdict, []int) {
	m, isIn := r.e.Model(), make([]bool, r.groups)
	decisions := slices.Clone(r.always)
	for _, member := range members {
		if member < r.groups {
			isIn[member] = true
		} else {
			decisions = append(decisions, r.decisions[member-r.groups])
		}
	}
	off := leftOut(m, func(id model.ConstraintID) bool { return r.groupOf[id] >= 0 && isIn[r.groupOf[id]] })
	for _, free := range [...]bool{true, false} {
		s, err := engine.New(m, engine.Options{Off: off})
		if err != nil || ctx.Err() != nil {
			break
		}
		r.checks++
		tookPart := make([]bool, r.groups)
		s.Observe(func(run engine.Sighting) {
			if group := r.groupOf[run.Constraint]; group >= 0 && (run.Pruned || run.Failed) {
				tookPart[group] = true
			}
		})
		for _, decision := range decisions {
			s.Decide(decision)
		}
		search := s.Search(engine.SearchOptions{Free: free, AnySolution: true})
		found, ended, err := search.Advance(ctx, budget+4*int64(m.NumConstraints()))
		r.runs += s.Runs()
		r.e.progress.runs.Add(s.Runs())
		r.e.progress.nodes.Add(search.Stats().Nodes)
		switch {
		case found:
			return Satisfiable, nil
		case ended && err == nil:
			return Unsatisfiable, slices.DeleteFunc(slices.Clone(members), func(member int) bool { return member < r.groups && !tookPart[member] })
		case ended:
			r.overflow = err
		}
	}
	return Unknown, nil
}

// refute is check, but returns the smallest set that it has proved unsatisfiable, or else members.
func (r *refuter) refute(ctx context.Context, members []int, budget int64) (Verdict, []int) {
	verdict, core := r.check(ctx, members, budget)
	// A member that pruned nothing may have kept a shared definition in force, so the core is checked too.
	if verdict == Unsatisfiable && len(core) < len(members) {
		if again, _ := r.check(ctx, core, 2*budget); again == Unsatisfiable {
			return verdict, core
		}
	}
	return verdict, members
}

// minimise drops members, in ever smaller batches, for as long as the rest stays unsatisfiable. It reports
// whether every member left is known to be needed. With a limit on checks, it never raises the budget.
func (r *refuter) minimise(ctx context.Context, members []int, mostChecks int) ([]int, bool) {
	settled, proven := map[int]bool{}, true
	batch, budget := (len(members)+1)/2, int64(firstBudget)
	for {
		open := slices.DeleteFunc(slices.Clone(members), func(member int) bool { return settled[member] })
		if len(open) == 0 {
			return members, proven
		}
		for len(open) > 0 {
			if ctx.Err() != nil || mostChecks != unlimited && (r.checks > mostChecks || r.runs > mostLimitedRuns) {
				return members, false
			}
			dropped := open[max(0, len(open)-batch):]
			open, r.overflow = open[:len(open)-len(dropped)], nil
			switch verdict, rest := r.refute(ctx, without(members, dropped), budget); {
			case verdict == Unsatisfiable:
				members, open = rest, without(open, without(open, rest))
			case len(dropped) == 1 && (verdict == Satisfiable || r.overflow != nil):
				settled[dropped[0]], proven = true, proven && verdict == Satisfiable
			}
		}
		switch {
		case batch > 1:
			batch = min((batch+1)/2, (len(members)+3)/4)
		case mostChecks != unlimited:
			return members, false
		default:
			budget *= 4
		}
	}
}

// without takes two ascending lists.
func without(members, dropped []int) []int {
	return slices.DeleteFunc(slices.Clone(members), func(member int) bool {
		_, found := slices.BinarySearch(dropped, member)
		return found
	})
}
