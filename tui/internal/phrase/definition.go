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
	gives := func(id model.ConstraintID) bool {
		given, ok := b.candidate(id)
		return ok && given == v
	}
	if b.Memo != nil {
		if i := slices.IndexFunc(b.Memo.Uses(v), gives); i >= 0 {
			return b.Memo.Uses(v)[i], true
		}
		return 0, false
	}
	for id := range model.ConstraintID(m.NumConstraints()) {
		if slices.Contains(m.Constraint(id).Vars, v) && gives(id) {
			return id, true
		}
	}
	return 0, false
}

// candidate returns the variable that a constraint could be the definition of.
func (b Book) candidate(id model.ConstraintID) (model.Var, bool) {
	c := b.Model.Constraint(id)
	if c.Defines {
		return c.Defined, true
	}
	if c.Kind == model.LinearEq && c.Reify == model.Always && len(c.Vars) > 1 {
		last := len(c.Vars) - 1
		set, _ := b.setOf(c.Vars[0])
		isCount := set != nil && c.Const == 0 && !slices.ContainsFunc(c.Ints[:last], func(n int64) bool { return n != -c.Ints[last] })
		return c.Vars[last], c.Ints[last]*c.Ints[last] == 1 && (isCount || b.Model.IsHelper(id))
	}
	return resultOf(c)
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
