package pane

import (
	"slices"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/structure"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// groupName writes some variables of an array as "12 start", and some constraints of a source as "8× in order".
func groupName(w *workspace.Workspace, group structure.Group) string {
	count := phrase.Grouped(int64(group.Count))
	switch first := group.First; {
	case first.IsVar && group.Count == 1:
		return w.Words().Var(first.Var)
	case first.IsVar:
		return count + " " + w.ArrayName(first.Var)
	case group.Count == 1:
		return w.Words().SourceLabel(w.Model().SourceOf(first.Constraint))
	default:
		return count + w.Theme.Times + " " + w.Words().SourceLabel(w.Model().SourceOf(first.Constraint))
	}
}

// groupNames names as many groups as could fit in a width.
func groupNames(w *workspace.Workspace, groups []structure.Group, width int) []string {
	names := make([]string, len(groups))
	for i, group := range groups[:min(len(groups), max(1, width/2))] {
		names[i] = groupName(w, group)
	}
	return names
}

// censusLine sums up a BCC within a width: its arrays, and then its source constraints.
func censusLine(w *workspace.Workspace, census structure.Census, width int) text.Line {
	sources := groupNames(w, census.Sources, width)
	arrays := groupNames(w, census.Arrays, width)
	if len(arrays) == 0 {
		arrays = []string{phrase.Grouped(int64(census.Introduced)) + " introduced"}
	}
	room := max(width/2, width-2-text.Width(phrase.ListWithin(sources, width)))
	line := text.In(theme.Plain, phrase.ListWithin(arrays, room))
	return line.Add(theme.Faint, "; "+phrase.ListWithin(sources, width-2-line.Width()))
}

// wrappedRoom is about how much text fits in that many lines, each but the last of which may lose a word.
func wrappedRoom(width, lines int) int {
	const longWord = 12
	return lines*width - (lines-1)*longWord
}

// censusTable sums up a BCC in at most that many lines: its arrays, and a line for each source constraint.
func censusTable(w *workspace.Workspace, node engine.TreeNode, census structure.Census, width, height int) []text.Line {
	arrays := groupNames(w, census.Arrays, 2*width)
	if census.Introduced > 0 {
		arrays = append(arrays, phrase.Grouped(int64(census.Introduced))+" introduced")
	}
	lead, arrayRows := " "+node.Label+" holds ", max(1, min(height/3, height-len(census.Sources)))
	listed := phrase.ListWithin(arrays, wrappedRoom(width, arrayRows)-len(lead))
	lines := text.In(theme.Strong, lead).Add(theme.Plain, listed).Wrap(width, 3)
	lines = lines[:min(len(lines), arrayRows)]
	sources := census.Sources
	if room := height - len(lines); len(sources) > room {
		sources = sources[:max(0, room-1)]
	}
	for _, group := range sources {
		count := text.In(theme.Plain, phrase.Grouped(int64(group.Count))+w.Theme.Times+" ")
		number := len(phrase.Grouped(int64(sources[0].Count))) + 5
		lines = append(lines, count.Right(number).Then(sourceLine(w, w.Model().SourceOf(group.First.Constraint))))
	}
	if rest := census.Sources[len(sources):]; len(rest) > 0 && len(lines) < height {
		lines = append(lines, text.In(theme.Plain, "   "+phrase.ListWithin(groupNames(w, rest, width), width-3)))
	}
	return slices.Clip(lines)
}

// isPart reports whether a constraint is one of several from one piece of source, and so is known by a number.
func isPart(w *workspace.Workspace, member engine.Member) bool {
	return !member.IsVar && w.Words().IsPart(member.Constraint)
}

// isListable reports whether the names of a BCC's members say more than a count of them.
func isListable(w *workspace.Workspace, node engine.TreeNode) bool {
	isNumbered := func(m engine.Member) bool { return isPart(w, m) }
	return node.Size < leastSummedUp && !slices.ContainsFunc(node.Members, isNumbered)
}

// complement says of a constraint what its distinct name leaves out: its formula, or else its rule.
func complement(w *workspace.Workspace, id model.ConstraintID) string {
	if rule := w.Words().Constraint(id); rule != w.Words().Distinct(id) {
		return "in " + rule
	}
	return w.Formula(id)
}

// constraintLine names a constraint, so that it can be told from the others of its rule.
func constraintLine(w *workspace.Workspace, id model.ConstraintID) text.Line {
	return text.In(theme.Plain, w.Words().Distinct(id)).Add(theme.Faint, "  "+complement(w, id))
}
