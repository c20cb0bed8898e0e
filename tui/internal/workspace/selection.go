package workspace

import (
	"fdtui/engine"
	"fdtui/model"
)

// Selected says what kind of thing is selected.
type Selected uint8

// The kinds of selection.
const (
	Nothing Selected = iota
	AVariable
	AConstraint
	ABCC
)

// Selection is what all panes mark. It remembers the last of each kind.
type Selection struct {
	Selected   Selected
	Var        model.Var
	Constraint model.ConstraintID
	BCC        engine.TreeID
	// Serial changes with each selection, so that a pane can tell when to bring it into view.
	Serial int
}

// Select selects a variable or a constraint.
func (s *Selection) Select(m engine.Member) {
	s.Serial++
	if m.IsVar {
		s.Selected, s.Var = AVariable, m.Var
	} else {
		s.Selected, s.Constraint = AConstraint, m.Constraint
	}
}

// SelectVar selects a variable.
func (s *Selection) SelectVar(v model.Var) { s.Select(engine.Member{IsVar: true, Var: v}) }

// SelectBCC selects a BCC.
func (s *Selection) SelectBCC(id engine.TreeID) { s.Selected, s.BCC, s.Serial = ABCC, id, s.Serial+1 }

// Member returns the selected variable or constraint, or false if neither is.
func (s *Selection) Member() (engine.Member, bool) {
	if s.Selected == AVariable {
		return engine.Member{IsVar: true, Var: s.Var}, true
	}
	return engine.Member{Constraint: s.Constraint}, s.Selected == AConstraint
}

// Belongs reports whether a variable or constraint is the selection, is joined to it, or lies in it.
func (w *Workspace) Belongs(m engine.Member) bool {
	switch {
	case w.Selected == ABCC:
		return w.Tree().Holds(w.BCC, m)
	case w.Selected == AVariable && m.IsVar:
		return m.Var == w.Var
	case w.Selected == AVariable:
		return w.index.Joins(m.Constraint, w.Var)
	case w.Selected == AConstraint && m.IsVar:
		return w.index.Joins(w.Constraint, m.Var)
	}
	return w.Selected == AConstraint && m.Constraint == w.Constraint
}

// Concerned returns the constraint that the source view and the editor should show: the one selected, else
// the one that failed, else the first on the selected variable or in the selected BCC.
func (w *Workspace) Concerned() (model.ConstraintID, bool) {
	culprit, failed := w.Solver().Culprit()
	switch {
	case w.Selected == AConstraint:
		return w.Constraint, true
	case failed:
		return culprit, true
	case w.Selected == AVariable && len(w.index.Uses(w.Var)) > 0:
		return w.index.Uses(w.Var)[0], true
	case w.Selected == ABCC && w.Tree().RowOf(w.BCC) >= 0:
		first := w.Tree().Node(w.Tree().RowOf(w.BCC), 1).Members[0]
		return first.Constraint, !first.IsVar
	}
	return 0, false
}
