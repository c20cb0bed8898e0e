// Package diagnose says why some instances of a model have no solution, and what to do about it: minimal conflicts,
// smallest repairs, the nearest constants that work, and arguments that a person can follow.
//
// Every answer rests on checks of whether a set of instances has a solution. A check may be undecided, for want of
// work or of wider integers, and nothing is ever concluded from one that is. Effort is counted in work and never in
// time, so the answers are the same on every machine unless a context ends first.
package diagnose

import (
	"slices"

	"fdtui/model"
)

// Instances is a set of instances, in ascending order.
type Instances = []model.InstanceID

// Theory is a model whose instances can be in force or not. It belongs to one goroutine at a time.
type Theory struct {
	Model *model.Model
	// Tell, if set, is told of the work as it is done.
	Tell func(work int64)

	owned [][]model.ConstraintID // by instance
	// supports holds, for each introduced variable, the definitions and helpers that give it its meaning.
	supports [][]model.ConstraintID
	spent    int64
	// sumless is a set of instances that no sum refutes, and hasSum is set once one has refuted any.
	sumless Instances
	hasSum  bool
}

// NewTheory takes time in the size of the model.
func NewTheory(m *model.Model) *Theory {
	t := &Theory{
		Model: m, owned: make([][]model.ConstraintID, m.NumInstances()),
		supports: make([][]model.ConstraintID, m.NumVars()),
	}
	for id := range model.ConstraintID(m.NumConstraints()) {
		t.owned[m.InstanceOf(id)] = append(t.owned[m.InstanceOf(id)], id)
		if c := m.Constraint(id); c.Defines {
			t.supports[c.Defined] = append(t.supports[c.Defined], id)
		} else if m.IsHelper(id) {
			t.linkHelper(id)
		}
	}
	return t
}

// linkHelper has a helper support the introduced variables without a definition that it depends on.
func (t *Theory) linkHelper(helper model.ConstraintID) {
	m, seen := t.Model, map[model.Var]bool{}
	for pending := []model.ConstraintID{helper}; len(pending) > 0; pending = pending[1:] {
		for v := range m.Constraint(pending[0]).Operands() {
			if seen[v] || !m.IsIntroduced(v) {
				continue
			}
			seen[v] = true
			if definition, isDefined := m.Definition(v); isDefined {
				pending = append(pending, definition)
			} else {
				t.supports[v] = append(t.supports[v], helper)
			}
		}
	}
}

// Spent counts the work so far.
func (t *Theory) Spent() Effort { return t.spent }

func (t *Theory) spend(work int64) {
	t.spent += work
	if t.Tell != nil {
		t.Tell(work)
	}
}

// reach offers enter the given constraints, and the supports of the variables of each one that it accepts.
func (t *Theory) reach(ids []model.ConstraintID, enter func(model.ConstraintID) bool) {
	for pending := slices.Clone(ids); len(pending) > 0; {
		id := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if !enter(id) {
			continue
		}
		for v := range t.Model.Constraint(id).Operands() {
			pending = append(pending, t.supports[v]...)
		}
	}
}

func (t *Theory) constraintsOf(instances Instances) (ids []model.ConstraintID) {
	for _, instance := range instances {
		ids = append(ids, t.owned[instance]...)
	}
	return ids
}

// InForce says of each constraint whether it holds with these instances. What gives an introduced variable its
// meaning holds for as long as they or the objective use the variable, whichever instance it came from.
func (t *Theory) InForce(instances Instances) []bool {
	ids, holds := t.constraintsOf(instances), make([]bool, t.Model.NumConstraints())
	if plan := t.Model.Plan(); plan.Goal != model.Satisfy {
		ids = append(ids, t.supports[plan.Objective]...)
	}
	t.reach(ids, func(id model.ConstraintID) bool {
		isNew := !holds[id]
		holds[id] = true
		return isNew
	})
	return holds
}

// Scope lists the author's variables that some instances are about, in ascending order.
func (t *Theory) Scope(instances ...model.InstanceID) []model.Var {
	var scope []model.Var
	m, seen := t.Model, map[model.ConstraintID]bool{}
	t.reach(t.constraintsOf(instances), func(id model.ConstraintID) bool {
		if seen[id] {
			return false
		}
		seen[id] = true
		for v := range m.Constraint(id).Operands() {
			if !m.IsIntroduced(v) && !m.IsConstant(v) {
				scope = append(scope, v)
			}
		}
		return true
	})
	slices.Sort(scope)
	return slices.Compact(scope)
}

// Statement returns the one constraint that an instance comes down to, apart from definitions and helpers.
func (t *Theory) Statement(instance model.InstanceID) (model.ConstraintID, bool) {
	first, count := t.Model.Statements(instance)
	return first, count == 1
}

func (t *Theory) isSupport(id model.ConstraintID) bool {
	return t.Model.Constraint(id).Defines || t.Model.IsHelper(id)
}

// isHarmless reports whether a constraint only names the truth of something, and so rules nothing out.
func (t *Theory) isHarmless(id model.ConstraintID) bool {
	c := t.Model.Constraint(id)
	if !c.Defines || c.Reify == model.Always || c.Control != c.Defined || len(t.supports[c.Defined]) != 1 {
		return false
	}
	mayBeCircular := func(v model.Var) bool {
		definition, isDefined := t.Model.Definition(v)
		return isDefined && definition >= id
	}
	return t.Model.Bounds(c.Defined) == model.Range{Min: 0, Max: 1} && !slices.ContainsFunc(c.Vars, mayBeCircular)
}

type member interface{ ~int | ~int32 }

// without and union take ascending lists.
func without[T member](all, some []T) []T {
	return slices.DeleteFunc(slices.Clone(all), func(x T) bool { return contains(some, x) })
}

func union[T member](sets ...[]T) []T {
	all := slices.Concat(sets...)
	slices.Sort(all)
	return slices.Compact(all)
}

func contains[T member](set []T, x T) bool {
	_, found := slices.BinarySearch(set, x)
	return found
}
