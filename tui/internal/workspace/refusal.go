package workspace

import "fdtui/engine"

// refusal is the value that a refused decision asked for. It holds until the solver or the selection changes.
type refusal struct {
	value           int64
	version, serial int
}

// refuseDecision says that a decision leaves no value, and makes that the next thing that "why" answers.
func (w *Workspace) refuseDecision(d engine.Decision) {
	m := w.Model()
	said := w.Fact(d) + " leaves no value: " + w.Words().Var(d.Var) + " is "
	w.SelectVar(d.Var)
	gone := m.Domain(d.Var).Intersect(d.Allowed())
	if len(gone) == 0 {
		w.Refuse(said + "declared over " + m.SetName(d.Var, m.Domain(d.Var)))
		return
	}
	// Of several values, the one next to those that are left was the last hope.
	w.refusal = refusal{gone[0].Min, w.Version, w.Serial}
	if d.Relation == engine.AtMost {
		w.refusal.value = gone[len(gone)-1].Max
	}
	w.Refuse(said + m.SetName(d.Var, w.Solver().Domain(d.Var)) + ". w says why.")
}

// Refused returns the value of the selected variable that a decision has just been refused, if there is one.
func (w *Workspace) Refused() (int64, bool) {
	return w.refusal.value, w.refusal.version == w.Version && w.refusal.serial == w.Serial
}
