package pane

import (
	"fmt"
	"strings"

	"fdtui/model"
	"fdtui/tui/internal/lookahead"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// solutionsLeft is the header's word on how many solutions the decisions leave.
func solutionsLeft(w *workspace.Workspace) text.Line {
	total, more := w.Ahead.Total(), ""
	if w.Ahead.IsWorking() {
		more = w.Theme.Ellipsis
	}
	switch {
	case !w.Ahead.IsActive():
		return nil
	case w.Ahead.Doubt() != "" && !total.IsUnknown():
		return text.In(theme.Plain, total.Words()).Add(theme.Changed, ", unconfirmed")
	case total.IsNone():
		return text.In(theme.Bad, "no solution")
	case total.Exact:
		return text.In(theme.Good, total.Words())
	case !total.IsUnknown():
		return text.In(theme.Plain, total.Words()+more)
	case more != "":
		return text.In(theme.Faint, "counting"+more)
	}
	return text.In(theme.Faint, "? solutions")
}

// deadEndNote follows a written domain, with its values that are in no solution and a mark if some may be. It
// says as much as there is room for.
func deadEndNote(w *workspace.Workspace, v model.Var, now model.Set, room int) (note text.Line) {
	dead, unknown := w.Ahead.Sort(v, now)
	if now.Size() == 1 || w.Ahead.Total().IsNone() {
		return nil
	}
	if len(unknown) > 0 {
		note = text.In(theme.Faint, " ?")
	}
	choices := []text.Line{note}
	if len(dead) > 0 {
		mark := text.In(theme.Bad, " "+w.Theme.DeadEnd)
		named := mark.Add(theme.Faint, " "+w.Model().SetName(v, dead[:min(len(dead), max(room, 1))]))
		choices = []text.Line{named.Then(note), mark.Then(note), mark}
	}
	for _, choice := range choices {
		if choice.Width() <= room {
			return choice
		}
	}
	return nil
}

// deadEndLegend explains the marks that some rows of the domains have.
func deadEndLegend(w *workspace.Workspace, rows []shownRow) text.Line {
	anyUnknown := false
	for _, row := range rows {
		if !row.showsOneVariable {
			continue
		}
		dead, unknown := w.Ahead.Sort(row.v, w.Solver().Domain(row.v))
		if len(dead) > 0 {
			return text.In(theme.Bad, w.Theme.DeadEnd).Add(theme.Faint, " dead end")
		}
		anyUnknown = anyUnknown || len(unknown) > 0 && !row.isFixed
	}
	if anyUnknown && !w.Ahead.IsWorking() {
		return text.In(theme.Faint, "? not known")
	}
	return nil
}

// partLines writes the solutions as a product over the independent parts, and lists as many of those as fit.
func partLines(w *workspace.Workspace, width, height int) []text.Line {
	parts := w.Ahead.Parts()
	if parts == nil || len(parts.All) == 0 || w.Ahead.Total().IsNone() || height < 1 {
		return nil
	}
	lines := []text.Line{productLine(w, parts, width)}
	if parts.IsWhole && len(parts.All) == 1 {
		return lines
	}
	selected, first, countWidth := -1, 0, 0
	if place, ok := parts.PlaceOf(w.Var); ok && w.Selected == workspace.AVariable {
		selected, first = place, max(0, place-(height-2))
	}
	listed := parts.All[first:min(len(parts.All), first+height-1)]
	for _, part := range listed {
		countWidth = max(countWidth, len(part.Count.String()))
	}
	for i, part := range listed {
		line := mark(first+i == selected, theme.Related, w.Theme.Related).Add(theme.Plain, " ")
		line = line.Then(text.In(theme.Good, part.Count.String()).Right(countWidth)).Add(theme.Plain, "  ")
		lines = append(lines, line.Add(theme.Plain, partNames(w.Model(), part.Vars, width-line.Width())))
	}
	return lines
}

func productLine(w *workspace.Workspace, parts *lookahead.Parts, width int) text.Line {
	line := text.In(theme.Strong, " "+w.Ahead.Total().String())
	switch {
	case !parts.IsWhole:
		return line.Add(theme.Faint, " in all; "+phrase.Count(int64(len(parts.All)), "part")+" counted, and more not")
	case len(parts.All) == 1:
		return text.In(theme.Strong, " "+w.Ahead.Total().Words()).Add(theme.Faint, ", all in one part")
	}
	var factors []string
	for _, factor := range parts.Factors[:min(len(parts.Factors), width)] {
		if factor.Times > 2 {
			factors = append(factors, fmt.Sprintf("%s^%d", factor.Count, factor.Times))
			continue
		}
		for range factor.Times {
			factors = append(factors, factor.Count.String())
		}
	}
	many := phrase.Count(int64(len(parts.All)), "part")
	product := line.Add(theme.Plain, " = "+strings.Join(factors, " "+w.Theme.Times+" ")).Add(theme.Faint, ", "+many)
	if product.Width() <= width {
		return product
	}
	return line.Add(theme.Faint, ", a product of "+many)
}

// partNames names the variables of a part, or its first few and how many more there are.
func partNames(m *model.Model, vars []model.Var, width int) string {
	names := m.VarName(vars[0])
	for i, v := range vars[1:] {
		longer, left := names+" "+m.VarName(v), len(vars)-i-2
		if left == 0 && text.Width(longer) <= width {
			return longer
		}
		if text.Width(fmt.Sprintf("%s (%d more)", longer, left)) > width {
			return fmt.Sprintf("%s (%d more)", names, left+1)
		}
		names = longer
	}
	return names
}
