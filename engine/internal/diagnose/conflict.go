package diagnose

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"fdtui/engine/internal/core"
	"fdtui/model"
)

// Grain is the size of the pieces of which a conflict is known to have none to spare.
type Grain uint8

// The grains, from the coarsest. A conflict that is minimal at one is so at those before it.
const (
	NotMinimal Grain = iota
	BySource
	ByConjunct
	ByInstance
)

// Question asks about some instances, beside firm ones that are never blamed or given up.
type Question struct{ Firm, Open Instances }

// Conflict is a set of open instances that has no solution beside the firm ones, if its verdict says so.
type Conflict struct {
	Verdict   Verdict
	Instances Instances
	Grain     Grain
	// Solution is set if there is one.
	Solution []int64
	// Suspects is set if the search was stopped undecided.
	Suspects []Suspect
}

// Suspect is a source constraint, and the share of the failures in which it had a part.
type Suspect struct {
	Source model.SourceID
	Share  float64
}

// grouped splits instances into the pieces of a grain, in the order of their first instances.
func (t *Theory) grouped(instances Instances, grain Grain) (groups []Instances) {
	numbers := map[model.Instance]int{}
	for _, id := range instances {
		if grain == ByInstance {
			groups = append(groups, Instances{id})
			continue
		}
		key := t.Model.Instance(id)
		if key.Indices = ""; grain == BySource {
			key = model.Instance{Source: key.Source}
		}
		if _, known := numbers[key]; !known {
			numbers[key], groups = len(groups), append(groups, nil)
		}
		groups[numbers[key]] = append(groups[numbers[key]], id)
	}
	return groups
}

// Conflict looks for a conflict that is minimal by source. show, which may be nil, is told of each smaller one.
func (t *Theory) Conflict(ctx context.Context, q Question, show func(Conflict)) (Conflict, error) {
	c := t.newChecker(q.Firm, t.grouped(q.Open, BySource))
	failures, tally := 0.0, map[model.SourceID]float64{}
	c.onNogood = func(ids []model.ConstraintID) {
		var sources []model.SourceID
		for _, id := range ids {
			sources = append(sources, t.Model.SourceOf(id))
		}
		failures++
		for _, source := range union(sources) {
			tally[source]++
		}
	}
	r := c.decide(ctx, c.alive, Unlimited)
	if r.verdict != Unsatisfiable {
		conflict := Conflict{Verdict: r.verdict, Solution: r.solution}
		if r.verdict == Undecided {
			conflict.Suspects = rank(tally, failures)
		}
		return conflict, c.err
	}
	needsSearch := c.assumer == nil || c.assumer.Nogoods > 0
	if c.onNogood = nil; c.assumer != nil {
		c.assumer.StopTracing()
	}
	c.alive = r.core
	if !needsSearch && len(c.instancesOf(c.alive)) > 1 {
		if lone, found := t.impossibleAlone(ctx, q); found {
			c = t.newChecker(q.Firm, []Instances{{lone}})
		} else if easiest := t.easiest(ctx, q); easiest != nil {
			isUnused := func(group Instances) bool { return len(without(easiest, group)) == len(easiest) }
			c = t.newChecker(q.Firm, slices.DeleteFunc(c.groups, isUnused))
		}
	}
	return c.narrow(ctx, Conflict{Verdict: Unsatisfiable}, BySource, Unlimited, show)
}

func rank(tally map[model.SourceID]float64, failures float64) (suspects []Suspect) {
	for _, source := range slices.Sorted(maps.Keys(tally)) {
		suspects = append(suspects, Suspect{source, tally[source] / failures})
	}
	slices.SortStableFunc(suspects, func(a, b Suspect) int { return cmp.Compare(b.Share, a.Share) })
	return suspects
}

// narrow shrinks the checker's alive groups, which are those of a conflict at a grain.
func (c *checker) narrow(
	ctx context.Context, conflict Conflict, grain Grain, limit Effort, show func(Conflict),
) (Conflict, error) {
	s := &shrinker{checker: c, limit: limit}
	s.onSmaller = func() {
		if conflict.Instances = c.instancesOf(c.alive); show != nil {
			show(conflict)
		}
	}
	s.onSmaller()
	if s.shrink(ctx, Unlimited) {
		conflict.Grain = grain
		if len(c.alive) == len(conflict.Instances) {
			conflict.Grain = ByInstance
		}
	}
	return conflict, c.err
}

// Refine narrows a conflict down to conjuncts and then to instances, as far as the effort goes.
func (t *Theory) Refine(
	ctx context.Context, firm Instances, conflict Conflict, effort Effort, show func(Conflict),
) (Conflict, error) {
	limit := t.spent + effort
	for grain := conflict.Grain + 1; grain <= ByInstance && conflict.Grain < ByInstance; grain++ {
		c := t.newChecker(firm, t.grouped(conflict.Instances, grain))
		// A piece that was needed at a coarser grain, and is still in one piece, is needed now.
		if conflict.Grain != NotMinimal {
			c.settled = undivided(c.groups, t.grouped(conflict.Instances, conflict.Grain))
		}
		// The next grain has to have its turn, however hard this one is.
		own := limit
		if grain < ByInstance {
			own = t.spent + (limit-t.spent)/2
		}
		var err error
		if conflict, err = c.narrow(ctx, conflict, grain, own, show); err != nil {
			return conflict, err
		}
	}
	return conflict, nil
}

// undivided returns the numbers of the fine groups that are whole coarse ones.
func undivided(fine, coarse []Instances) (numbers []int) {
	sizes := map[model.InstanceID]int{}
	for _, group := range coarse {
		sizes[group[0]] = len(group)
	}
	for number, group := range fine {
		if sizes[group[0]] == len(group) {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// loneEffort bounds the look for an instance that is impossible alone, for each variable and constraint.
const loneEffort = 200

// impossibleAlone looks for an instance that propagation refutes without any other that is open.
func (t *Theory) impossibleAlone(ctx context.Context, q Question) (model.InstanceID, bool) {
	x, switches := t.guardedExcerpt(q.Firm, t.grouped(q.Open, ByInstance))
	p, ok := t.newProber(x)
	if !ok {
		return 0, false
	}
	limit := t.spent + quick + loneEffort*Effort(t.Model.NumVars()+t.Model.NumConstraints())
	for i, guard := range switches {
		if t.spent > limit || ctx.Err() != nil {
			break
		}
		if outcome, _ := p.try(isOn(guard)); outcome == core.Failed {
			return q.Open[i], true
		}
	}
	return 0, false
}
