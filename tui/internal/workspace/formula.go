package workspace

import (
	"regexp"
	"strings"

	"fdtui/model"
)

// Formula writes a constraint. While introduced variables are folded away, their definitions stand in for them.
func (w *Workspace) Formula(id model.ConstraintID) string {
	if w.ShowIntroduced {
		return w.Model().Describe(id)
	}
	return w.index.unfold(id, deepestUnfolding)
}

// Meaning describes an introduced variable by its definition and its origin. It is empty for any other.
func (x *Index) Meaning(v model.Var) string {
	if id, ok := x.definition(v); ok {
		return x.unfold(id, deepestUnfolding) + "  from " + x.model.Origin(id).String()
	}
	if origin, ok := x.model.VarOrigin(v); ok {
		return "from " + origin.String()
	}
	if x.model.IsIntroduced(v) {
		return "introduced by flattening"
	}
	return ""
}

func (x *Index) definition(v model.Var) (model.ConstraintID, bool) {
	if x.model.IsIntroduced(v) {
		for _, id := range x.Uses(v) {
			if c := x.model.Constraint(id); c.Defines && c.Defined == v {
				return id, true
			}
		}
	}
	return 0, false
}

// Unfolding stops where more would not fit on a line anyway.
const (
	deepestUnfolding = 3
	longestUnfolded  = 160
)

var introducedName = regexp.MustCompile(`\$\d+`)

// access matches an expression that needs no brackets, such as next[x[2] + 1].
var access = regexp.MustCompile(`^\w+\[([^][]|\[[^][]*\])*\]$`)

func (x *Index) unfold(id model.ConstraintID, depth int) string {
	formula, added := x.model.Describe(id), 0
	return introducedName.ReplaceAllStringFunc(formula, func(name string) string {
		v, known := x.model.FindVar(name)
		if !known || depth == 0 || added > longestUnfolded {
			return name
		}
		definition, defined := x.definition(v)
		if !defined || definition == id {
			return name
		}
		expression := solvedFor(name, x.unfold(definition, depth-1))
		added += len(expression)
		return expression
	})
}

// solvedFor returns the other side of a definition, in brackets, if name stands alone on one side of it.
func solvedFor(name, definition string) string {
	if condition, ok := strings.CutPrefix(definition, name+" <-> "); ok {
		return condition
	}
	expression, ok := strings.CutPrefix(definition, name+" = ")
	if !ok {
		expression, ok = strings.CutSuffix(definition, " = "+name)
	}
	if !ok {
		return name
	}
	if access.MatchString(expression) {
		return expression
	}
	return "(" + expression + ")"
}
