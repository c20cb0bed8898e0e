package explore

import (
	"context"
	"slices"

	"fdtui/engine"
	"fdtui/model"
)

// Verdict is whether a model has a solution.
type Verdict uint8

// The verdicts.
const (
	Unknown Verdict = iota // the question was stopped before its answer
	Satisfiable
	Unsatisfiable
)

// Conflict is a set of source constraints and decisions that cannot hold together with the declared domains.
type Conflict struct {
	Verdict Verdict
	// IsMinimal is set once dropping any one member is known to leave a solution.
	IsMinimal bool
	Sources   []Culprit
	Decisions []engine.Decision
	// Note explains a conflict without members.
	Note string
}

// Culprit is a source constraint in a conflict.
type Culprit struct {
	Source model.SourceID
	// Instances lists the loop indices, such as "d=3", that suffice for the conflict. It is empty if the
	// source has no loop, or if no fewer than all were shown to do.
	Instances []string
}

// Conflict looks for a minimal conflict among the source constraints that are on and the decisions made.
// If the context ends first, it returns the set so far.
func (e *Exploration) Conflict(ctx context.Context) (Conflict, error) {
	e.resetProgress()
	m := e.Model()
	r := &refuter{e: e, decisions: e.Decisions(), groupOf: make([]int, m.NumConstraints()), groups: m.NumSources()}
	for id := range r.groupOf {
		r.groupOf[id] = int(m.SourceOf(model.ConstraintID(id)))
	}
	var members []int
	for member := range r.groups + len(r.decisions) {
		if member >= r.groups || !e.IsOff(model.SourceID(member)) {
			members = append(members, member)
		}
	}
	var conflict Conflict
	for budget := int64(firstBudget); conflict.Verdict == Unknown && ctx.Err() == nil && r.overflow == nil; budget *= 4 {
		conflict.Verdict, members = r.refute(ctx, members, budget)
	}
	if conflict.Verdict == Unknown {
		return conflict, r.overflow
	}
	if conflict.Verdict == Satisfiable {
		return conflict, nil
	}
	members, conflict.IsMinimal = r.minimise(ctx, members, unlimited)
	for _, member := range members {
		if member < r.groups {
			conflict.Sources = append(conflict.Sources, Culprit{Source: model.SourceID(member)})
		} else {
			conflict.Decisions = append(conflict.Decisions, r.decisions[member-r.groups])
		}
	}
	if conflict.Note = emptyDeclaration(m); conflict.IsMinimal {
		e.findInstances(ctx, &conflict)
	}
	return conflict, nil
}

// instanceWork bounds the checks that findInstances makes, each counted by the size of the model.
const instanceWork = 3_000_000

// findInstances narrows each source of a conflict down to the loop indices that matter, with little effort.
func (e *Exploration) findInstances(ctx context.Context, conflict *Conflict) {
	type instance struct {
		culprit int
		indices string
	}
	m := e.Model()
	r := &refuter{e: e, always: conflict.Decisions, groupOf: make([]int, m.NumConstraints())}
	var instances []instance
	var members []int
	numbers, counts := map[instance]int{}, make([]int, len(conflict.Sources))
	for id := range model.ConstraintID(m.NumConstraints()) {
		culprit, found := slices.BinarySearchFunc(conflict.Sources, m.SourceOf(id), func(c Culprit, s model.SourceID) int { return int(c.Source - s) })
		if r.groupOf[id] = -1; !found || m.Constraint(id).Defines {
			continue
		}
		key := instance{culprit, m.Origin(id).Indices}
		if _, known := numbers[key]; !known {
			numbers[key], members, instances = len(instances), append(members, len(instances)), append(instances, key)
			counts[culprit]++
		}
		r.groupOf[id] = numbers[key]
	}
	r.groups = len(instances)
	verdict, members := r.refute(ctx, members, firstBudget)
	if verdict != Unsatisfiable {
		return
	}
	members, _ = r.minimise(ctx, members, instanceWork/(m.NumConstraints()+m.NumVars()+10000))
	for _, member := range members {
		culprit := &conflict.Sources[instances[member].culprit]
		culprit.Instances = append(culprit.Instances, instances[member].indices)
	}
	for i := range conflict.Sources {
		if culprit := &conflict.Sources[i]; len(culprit.Instances) == counts[i] || slices.Contains(culprit.Instances, "") {
			culprit.Instances = nil
		}
	}
}
