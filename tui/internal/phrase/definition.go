package phrase

import (
	"slices"

	"fdtui/model"
)

// resultOf returns the variable that a constraint computes from its others, if it is a function.
func resultOf(c model.Constraint) (model.Var, bool) {
	switch c.Kind {
	case model.Times, model.Div, model.Mod, model.Pow:
		return c.Vars[2], true
	case model.Abs, model.Lookup, model.Element:
		return c.Vars[1], true
	case model.Minimum, model.Maximum:
		return c.Vars[0], true
	}
	return 0, false
}

// isNameless reports whether a variable has to be written as what it stands for.
func (b Book) isNameless(v model.Var) bool {
	return b.Model.IsIntroduced(v) && b.Model.LocalName(v) == ""
}

// definition returns the constraint that says what a nameless variable stands for. Besides the model's own definitions,
// that may be a function that can fail, as a[k] can, or the sum that a library gives for card(s).
func (b Book) definition(v model.Var) (model.ConstraintID, bool) {
	m := b.Model
	if !b.isNameless(v) {
		return 0, false
	}
	if id, isDefined := m.Definition(v); isDefined {
		return id, m.Constraint(id).Reify != model.Implied
	}
	uses := b.uses(v)
	for _, id := range uses {
		if given, ok := b.candidate(id); !ok || given != v {
			continue
		}
		// A helper's equation may hold only since its own rule does, and then says nothing about another rule.
		isElsewhere := func(other model.ConstraintID) bool { return m.SourceOf(other) != m.SourceOf(id) }
		c := m.Constraint(id)
		return id, c.Kind != model.LinearEq || b.countsMembers(c) || !slices.ContainsFunc(uses, isElsewhere)
	}
	return 0, false
}

func (b Book) uses(v model.Var) (uses []model.ConstraintID) {
	if b.Memo != nil {
		return b.Memo.Uses(v)
	}
	for id := range model.ConstraintID(b.Model.NumConstraints()) {
		if slices.Contains(b.Model.Constraint(id).Vars, v) {
			uses = append(uses, id)
		}
	}
	return uses
}

// candidate returns the variable that a constraint could be the definition of.
func (b Book) candidate(id model.ConstraintID) (model.Var, bool) {
	c := b.Model.Constraint(id)
	if c.Defines {
		return c.Defined, true
	}
	if last := len(c.Vars) - 1; c.Kind == model.LinearEq && c.Reify == model.Always && last > 0 {
		return c.Vars[last], c.Ints[last]*c.Ints[last] == 1 && (b.countsMembers(c) || b.Model.IsHelper(id))
	}
	return resultOf(c)
}

// countsMembers reports whether an equation makes its last variable the number of some members that a set has.
func (b Book) countsMembers(c model.Constraint) bool {
	last := len(c.Vars) - 1
	set, _ := b.setOf(c.Vars[0])
	return set != nil && c.Const == 0 && !slices.ContainsFunc(c.Ints[:last], func(n int64) bool { return n != -c.Ints[last] })
}

// defined returns the nameless variable that a constraint is the definition of, if it can be written as that.
func (b Book) defined(id model.ConstraintID) (model.Var, bool) {
	v, ok := b.candidate(id)
	if !ok {
		return 0, false
	}
	own, isDefined := b.definition(v)
	return v, isDefined && own == id
}
