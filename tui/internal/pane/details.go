package pane

import (
	"fmt"
	"slices"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/values"
	"fdtui/tui/internal/workspace"
)

// Details describes the selection in at most height lines. The first line can stand alone.
func Details(w *workspace.Workspace, height int) []text.Line {
	switch w.Selected {
	case workspace.AVariable:
		return varDetails(w, w.Var, height)
	case workspace.AConstraint:
		return constraintDetails(w, w.Constraint, height)
	case workspace.ABCC:
		if row := w.Tree().RowOf(w.BCC); row >= 0 {
			node := w.Tree().Node(row, 64)
			size := phrase.Count(int64(node.Size), "member")
			members := text.In(theme.Plain, w.Words().Members(node.Members, node.Size))
			if !isListable(w, node) {
				members = censusLine(w, w.Census(row), 3*longestDetail)
			}
			return []text.Line{
				text.In(theme.Strong, node.Label).
					Add(theme.Plain, "  "+size+", visited at "+phrase.Numbers(node.Visits)),
				members,
				text.In(theme.Faint, fmt.Sprintf("The tour spends +%d in it and what hangs from it.", node.Delta)),
			}
		}
	case workspace.Nothing:
	}
	return nil
}

func varDetails(w *workspace.Workspace, v model.Var, height int) []text.Line {
	m, domain := w.Model(), w.Reading().Domain(v)
	head := text.In(theme.Strong, w.Words().Var(v)).Then(text.In(theme.Plain, " "+w.Words().Values(v, domain)).Cut(24))
	if array, entry, isPart := values.PartOf(w.Index().Arrays, v); isPart {
		head = entryDetails(w.Reading(), array, entry, v)
	}
	if meaning := w.Meaning(v); meaning != "" {
		head = head.Add(theme.Plain, "  "+meaning)
	} else if domain.Size() == 1 {
		head = head.Add(theme.Faint, "  fixed")
	} else if forecast, ok := w.Forecast(v, false); ok {
		head = head.Add(theme.Faint, "  "+phrase.Forecast(forecast))
		if forecast.Label == "" && slices.ContainsFunc(w.Index().Uses(v), w.Solver().IsGlobal) {
			head = head.Add(theme.Faint, " (globals do not count)")
		}
	} else {
		head = head.Add(theme.Faint, "  in a large BCC; :forecast says what fixing it would do")
	}
	lines := []text.Line{head}
	uses := w.Index().Uses(v)
	declared := "declared " + m.SetName(v, m.Domain(v))
	lines = append(lines, text.In(theme.Faint, declared+", in "+phrase.Count(int64(len(uses)), "constraint")))
	for _, id := range uses[:max(0, min(len(uses), height-len(lines)))] {
		line := text.In(theme.Related, "  "+w.Words().Constraint(id)).Add(theme.Plain, "  "+w.Formula(id))
		if w.Solver().IsRetired(id) {
			line = line.Faded().Add(theme.Faint, "  ("+retirement(w, id)+")")
		}
		lines = append(lines, line.Cut(longestDetail))
	}
	return lines
}

// entryDetails describes a set or an optional value, and of a set the member that v stands for.
func entryDetails(r values.Reading, array values.Array, entry int, v model.Var) text.Line {
	value := text.In(theme.Plain, " "+array.Text(r, entry)).Cut(40)
	line := text.In(theme.Strong, array.Name+array.Index(entry)).Then(value)
	if array.Set {
		member := array.Members().Label(slices.Index(array.Parts(entry), v))
		line = line.Add(theme.Plain, "  "+member+" is "+truthText(r, v, "out", "in"))
	}
	return line
}

// longestDetail keeps one long formula from pushing the others out of the pane.
const longestDetail = 70

func retirement(w *workspace.Workspace, id model.ConstraintID) string {
	if w.Exploration.IsInstanceOff(w.Model().InstanceOf(id)) {
		return "off"
	}
	return "entailed"
}

func constraintDetails(w *workspace.Workspace, id model.ConstraintID, height int) []text.Line {
	m := w.Model()
	head := text.In(theme.Strong, w.Words().Constraint(id)).Add(theme.Plain, "  "+w.Formula(id))
	if w.Solver().IsRetired(id) {
		head = head.Add(theme.Faint, "  ("+retirement(w, id)+")")
	}
	lines := []text.Line{head}
	if height > 1 {
		excerpt := m.Origin(id).String() + "  " + w.Words().SourceText(m.SourceOf(id))
		lines = append(lines, text.In(theme.Faint, excerpt).Cut(2*longestDetail))
		scope := m.Scope(id)
		for _, v := range scope[:min(len(scope), height)] {
			lines = append(lines, text.In(theme.Related, "  "+w.Words().Member(engine.Member{IsVar: true, Var: v})).
				Add(theme.Plain, " "+m.SetName(v, w.Solver().Domain(v))).
				Add(theme.Faint, "  "+w.Meaning(v)).Cut(longestDetail))
		}
	}
	return lines
}
