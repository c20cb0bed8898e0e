package workspace

import "fdtui/model"

// Formula writes a constraint. While introduced variables are folded away, their definitions stand in for them.
func (w *Workspace) Formula(id model.ConstraintID) string { return w.Words().Shown(id) }

// Meaning says what an introduced variable stands for, unless its name does, and where it came from. It is empty for
// any other.
func (w *Workspace) Meaning(v model.Var) string {
	words := w.Words()
	if !w.Model().IsIntroduced(v) {
		return ""
	}
	from := "introduced by flattening"
	if origin, ok := w.Model().VarOrigin(v); ok {
		from = "from " + words.SourceLabel(origin.Source)
	}
	if words.Folds(v) {
		return from
	}
	return words.Meaning(v) + "  " + from
}
