package values

import (
	"slices"

	"fdtui/model"
)

// Earlier is a solution of an earlier version of a model, in the variables of the present one.
type Earlier struct {
	// Objective is its value in words, or empty if that version had none.
	Objective string
	values    []int64
	isKnown   []bool
}

// Translate finds the variables and values of a solution in another version of its model. It goes by their names, since
// an edit changes their numbers.
func Translate(from *model.Model, solution *Solution, to *model.Model) *Earlier {
	e := &Earlier{values: make([]int64, to.NumVars()), isKnown: make([]bool, to.NumVars())}
	if plan := from.Plan(); plan.Goal != model.Satisfy {
		e.Objective = from.ValueName(plan.Objective, solution.Objective)
	}
	declared := map[string]model.Declaration{}
	for _, d := range from.Declarations() {
		declared[d.Name] = d
	}
	for _, d := range to.Declarations() {
		old, isDeclared := declared[d.Name]
		if !isDeclared {
			continue
		}
		for offset, was := range counterparts(old, d) {
			if was < 0 {
				continue
			}
			v := d.Vars[offset]
			e.values[v], e.isKnown[v] = to.FindValue(v, from.ValueName(was, solution.Values[was]))
		}
	}
	return e
}

// counterparts returns, for each element of a declaration, the old variable with the same indexes, or -1.
func counterparts(old, now model.Declaration) []model.Var {
	isSame := func(a, b model.Dimension) bool { return a.Range == b.Range && slices.Equal(a.Enum, b.Enum) }
	if slices.EqualFunc(old.Dims, now.Dims, isSame) {
		return old.Vars
	}
	named := make(map[string]model.Var, len(old.Vars))
	for offset, v := range old.Vars {
		named[old.ElementName(offset)] = v
	}
	vars := slices.Repeat([]model.Var{-1}, len(now.Vars))
	for offset := range vars {
		if v, found := named[now.ElementName(offset)]; found {
			vars[offset] = v
		}
	}
	return vars
}

// Value returns the value that v had, or false if it was not there.
func (e *Earlier) Value(v model.Var) (int64, bool) { return e.values[v], e.isKnown[v] }

// Assignments lists the values that are known. There are none if e is nil.
func (e *Earlier) Assignments() (all []model.Assignment) {
	if e == nil {
		return nil
	}
	for v, isKnown := range e.isKnown {
		if isKnown {
			all = append(all, model.Assignment{Var: model.Var(v), Value: e.values[v]})
		}
	}
	return all
}
