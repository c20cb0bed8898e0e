package workspace

import (
	"fdtui/model"
	"fdtui/tui/internal/phrase"
)

// Formula writes a constraint. While introduced variables are folded away, their definitions stand in for them.
func (w *Workspace) Formula(id model.ConstraintID) string {
	if w.ShowIntroduced {
		return w.Model().Describe(id)
	}
	return w.Words().Formula(id)
}

// Meaning describes an introduced variable by its definition and its origin. It is empty for any other.
func (x *Index) Meaning(v model.Var) string {
	if !x.model.IsIntroduced(v) {
		return ""
	}
	if id, ok := x.model.Definition(v); ok {
		return phrase.Book{Model: x.model}.Formula(id) + "  from " + x.model.Origin(id).String()
	}
	if origin, ok := x.model.VarOrigin(v); ok {
		return "from " + origin.String()
	}
	return "introduced by flattening"
}
