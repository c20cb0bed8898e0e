package diagnose

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"fdtui/model"
)

// ranked is a checker with a group for each open instance, numbered from the one that is most readily given up.
type ranked struct {
	*checker
	numbers map[model.InstanceID]int
}

// newRanked puts first what is about few variables, as a given or a deadline is: mistakes lie there more often than in
// the rules that hold a model together. Among equals, what was written last comes first.
func (t *Theory) newRanked(q Question) ranked {
	sizes := map[model.InstanceID]int{}
	for _, id := range q.Open {
		sizes[id] = t.breadth(id)
	}
	order := slices.SortedFunc(slices.Values(q.Open), func(a, b model.InstanceID) int {
		return cmp.Or(cmp.Compare(sizes[a], sizes[b]), cmp.Compare(b, a))
	})
	r, groups := ranked{numbers: map[model.InstanceID]int{}}, make([]Instances, len(order))
	for number, id := range order {
		r.numbers[id], groups[number] = number, Instances{id}
	}
	r.checker = t.newChecker(q.Firm, groups)
	return r
}

// breadth counts the variables of an instance, where an introduced one stands for as many as its definition has.
func (t *Theory) breadth(id model.InstanceID) (count int) {
	for _, constraint := range t.owned[id] {
		if t.isSupport(constraint) {
			continue
		}
		for v := range t.Model.Constraint(constraint).Operands() {
			count++
			if definition, isDefined := t.Model.Definition(v); isDefined {
				count += len(t.Model.Constraint(definition).Vars)
			}
		}
	}
	return count
}

func (r ranked) setOf(instances Instances) (set []int) {
	for _, id := range instances {
		set = append(set, r.numbers[id])
	}
	return union(set)
}

func keyOf[T member](set []T) string { return fmt.Sprint(set) }

// MoreConflicts tells yield of the conflicts other than the known ones, until it returns false. Each is refined with
// the given effort. Those that share nothing with any before them come first. It reports whether none is left.
func (t *Theory) MoreConflicts(
	ctx context.Context, q Question, known []Instances, effort Effort, yield func(Conflict) bool,
) (bool, error) {
	e := &enumerator{ranked: t.newRanked(q), effort: effort, yield: yield, isComplete: true}
	for _, conflict := range known {
		e.found = append(e.found, e.setOf(conflict))
	}
	for !e.isDone(ctx) {
		if e.look(ctx, union(e.found...)) != Unsatisfiable {
			break
		}
	}
	// What is left when a member of each known conflict is gone has either a new conflict or a solution. Once every
	// such rest has a solution, there is no other conflict.
	isSettled := map[string]bool{}
	for count := -1; count < len(e.found) && !e.isDone(ctx); {
		count = len(e.found)
		for gone := range hittingSets(ctx, e.found, math.MaxInt, nil) {
			if isSettled[keyOf(gone)] {
				continue
			}
			isSettled[keyOf(gone)] = true
			if verdict := e.look(ctx, gone); verdict == Unsatisfiable || verdict == Undecided {
				break
			}
		}
	}
	return e.isComplete && !e.isStopped && ctx.Err() == nil && e.err == nil, e.err
}

type enumerator struct {
	ranked
	effort Effort
	yield  func(Conflict) bool

	found                 [][]int
	isComplete, isStopped bool
}

func (e *enumerator) isDone(ctx context.Context) bool {
	isEmpty := func(set []int) bool { return len(set) == 0 }
	return e.isStopped || e.isOver(ctx, Unlimited) || slices.ContainsFunc(e.found, isEmpty)
}

// look reports a conflict among all but some groups, if there is one.
func (e *enumerator) look(ctx context.Context, gone []int) Verdict {
	r := e.decide(ctx, without(e.alive, gone), Unlimited)
	if r.verdict != Unsatisfiable {
		e.isComplete = e.isComplete && r.verdict == Satisfiable
		return r.verdict
	}
	conflict := Conflict{Verdict: Unsatisfiable, Instances: e.instancesOf(r.core)}
	conflict, e.err = e.Refine(ctx, e.firm, conflict, e.effort, nil)
	e.found = append(e.found, e.setOf(conflict.Instances))
	e.isStopped = e.err != nil || !e.yield(conflict)
	return Unsatisfiable
}
