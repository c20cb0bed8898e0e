package pane

import (
	"fmt"
	"slices"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/bench"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// Details describes the selection in at most height lines. The first line can stand alone.
func Details(b *bench.Bench, height int) []text.Line {
	switch b.Selected {
	case bench.AVariable:
		return varDetails(b, b.Var, height)
	case bench.AConstraint:
		return constraintDetails(b, b.Constraint, height)
	case bench.ABCC:
		if row := b.Tree().RowOf(b.BCC); row >= 0 {
			node := b.Tree().Node(row, 64)
			return []text.Line{
				text.In(theme.Strong, node.Label).Add(theme.Plain, fmt.Sprintf("  %s, visited at %s", phrase.Count(int64(node.Size), "member"), phrase.Numbers(node.Visits))),
				text.In(theme.Plain, b.Words().Members(node.Members, node.Size)),
				text.In(theme.Faint, fmt.Sprintf("The tour spends +%d in it and what hangs from it.", node.Delta)),
			}
		}
	case bench.Nothing:
	}
	return nil
}

func varDetails(b *bench.Bench, v model.Var, height int) []text.Line {
	m, domain := b.Model(), b.Solver().Domain(v)
	head := text.In(theme.Strong, m.VarName(v)).Then(text.In(theme.Plain, " "+b.Words().Values(v, domain)).Cut(24))
	if meaning := b.Index().Meaning(v); meaning != "" {
		head = head.Add(theme.Plain, "  "+meaning)
	} else if domain.Size() == 1 {
		head = head.Add(theme.Faint, "  fixed")
	} else if forecast, ok := b.Forecast(v, false); ok {
		head = head.Add(theme.Faint, "  "+phrase.Forecast(forecast))
		if forecast.Label == "" && slices.ContainsFunc(b.Index().Uses(v), b.Solver().IsGlobal) {
			head = head.Add(theme.Faint, " (globals do not count)")
		}
	} else {
		head = head.Add(theme.Faint, "  in a large BCC; :forecast says what fixing it would do")
	}
	lines := []text.Line{head}
	uses := b.Index().Uses(v)
	lines = append(lines, text.In(theme.Faint, "declared "+m.SetName(v, m.Domain(v))+", in "+phrase.Count(int64(len(uses)), "constraint")))
	for _, id := range uses[:max(0, min(len(uses), height-len(lines)))] {
		line := text.In(theme.Related, "  "+b.Words().Constraint(id)).Add(theme.Plain, "  "+b.Formula(id))
		if b.Solver().IsRetired(id) {
			line = line.Faded().Add(theme.Faint, "  ("+retirement(b, id)+")")
		}
		lines = append(lines, line.Cut(longestDetail))
	}
	return lines
}

// longestDetail keeps one long formula from pushing the others out of the pane.
const longestDetail = 70

func retirement(b *bench.Bench, id model.ConstraintID) string {
	if b.Exploration.IsOff(b.Model().SourceOf(id)) {
		return "off"
	}
	return "entailed"
}

func constraintDetails(b *bench.Bench, id model.ConstraintID, height int) []text.Line {
	m := b.Model()
	head := text.In(theme.Strong, m.ConstraintName(id)).Add(theme.Plain, "  "+b.Formula(id))
	if b.Solver().IsRetired(id) {
		head = head.Add(theme.Faint, "  ("+retirement(b, id)+")")
	}
	lines := []text.Line{head}
	if height > 1 {
		lines = append(lines, text.In(theme.Faint, m.Origin(id).String()+"  "+b.Words().SourceText(m.SourceOf(id))).Cut(2*longestDetail))
		scope := m.Scope(id)
		for _, v := range scope[:min(len(scope), height)] {
			lines = append(lines, text.In(theme.Related, "  "+b.Words().Member(engine.Member{IsVar: true, Var: v})).
				Add(theme.Plain, " "+m.SetName(v, b.Solver().Domain(v))).Add(theme.Faint, "  "+b.Index().Meaning(v)).Cut(longestDetail))
		}
	}
	return lines
}
