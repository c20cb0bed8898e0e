package pane

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// echoes reports whether most of the pruning came from constraints that woke each other.
func echoes(cost explore.Cost) bool { return cost.Echoes >= 16 && 2*cost.Echoes > cost.Pruned }

func effort(total explore.Cost, stats engine.Stats, isComplete bool) string {
	words := fmt.Sprintf("%s, %s and %s",
		phrase.Count(total.Runs, "run"), phrase.Count(stats.Nodes, "node"), phrase.Count(stats.Failures, "failure"))
	if !isComplete {
		return words + ", unfinished."
	}
	return words + "."
}

// changes says what has been done since the profile before, as in "post x < y".
func changes(before *explore.Baseline) string {
	var done []string
	if before.WasEdited {
		done = []string{"the edit"}
	}
	for _, line := range before.Added {
		done = append(done, ":"+line)
	}
	for _, line := range before.Removed {
		verb, _, _ := strings.Cut(line, " ")
		isAlike := func(other string) bool { return strings.HasPrefix(other, verb+" ") }
		if !slices.ContainsFunc(before.Added, isAlike) || verb != "scheduler" && verb != "search" {
			done = append(done, "undoing :"+line)
		}
	}
	return phrase.ListWithin(done, 60)
}

func (v *Profile) summary(width int) []text.Line {
	p, how := v.profile, v.Exploration.Scheduler()
	if strategy := v.Exploration.Strategy(); strategy != "" {
		how += ", by " + strategy + ","
	}
	took := effort(p.Total, p.Stats, p.IsComplete)
	lines := paragraph(theme.Plain, "Solving from your decisions under "+how+" took "+took, width)
	if before := p.Before; before != nil {
		lead := "Before " + cmp.Or(changes(before), "this") + " it took "
		took = effort(before.Total, before.Stats, before.IsComplete)
		lines = append(lines, paragraph(theme.Related, lead+took, width)...)
	}
	return append(lines, nil)
}

// profileColumn is a figure of a Cost, from this profile or from the one before.
type profileColumn struct {
	heading  string
	figure   func(explore.Cost) int64
	isBefore bool
}

func (v *Profile) isBeside() bool { return v.profile.Before != nil && !v.byBCC }

func (v *Profile) columns(width int) (columns []profileColumn) {
	for _, column := range []profileColumn{
		{heading: "runs", figure: func(c explore.Cost) int64 { return c.Runs }},
		{heading: "pruned", figure: func(c explore.Cost) int64 { return c.Pruned }},
		{heading: "failed", figure: func(c explore.Cost) int64 { return c.Failures }},
	} {
		switch {
		case !v.isBeside():
			columns = append(columns, column)
		case column.heading != "pruned" || width >= 110:
			columns = append(columns, column, profileColumn{"before", column.figure, true})
		}
	}
	return columns
}

// before returns a row's cost in the profile before, or false if that was too small to be kept.
func (v *Profile) before(row int) (explore.Cost, bool) {
	cost, known := v.profile.Before.Sources[v.profile.Sources[row].Source]
	return cost, known || v.profile.Before.IsWhole
}

// figures writes a row's columns, or for a negative row their headings.
func (v *Profile) figures(columns []profileColumn, row int) (line text.Line) {
	for _, column := range columns {
		total, cell := v.profile.Total, text.In(theme.Faint, column.heading)
		if column.isBefore {
			total = v.profile.Before.Total
		}
		switch {
		case row < 0:
		case !column.isBefore:
			_, cost := v.at(row)
			cell = text.In(theme.Plain, phrase.Grouped(column.figure(cost)))
		default:
			cost, known := v.before(row)
			cell = nil
			if known {
				cell = text.In(theme.Related, phrase.Grouped(column.figure(cost)))
			}
		}
		line = line.Then(cell.Right(max(len(column.heading), len(phrase.Grouped(column.figure(total)))) + 1))
	}
	return line
}

// Draw implements workspace.View.
func (v *Profile) Draw(width, height int) text.Page {
	heading, share := "source constraint", "  share of work"
	if v.byBCC {
		heading = "BCC before search"
	}
	columns, barWidth := v.columns(width), min(20, width/8)
	shareWidth := barWidth + 6
	if v.isBeside() {
		barWidth = min(20, width/12)
		share, shareWidth = " work"+text.Spaces(barWidth+1)+" before", barWidth+13
	}
	nameWidth := width - v.figures(columns, -1).Width() - shareWidth - 1
	headings := text.In(theme.Faint, "  "+heading).Fit(nameWidth).Then(v.figures(columns, -1)).Add(theme.Faint, share)
	lines := append(v.summary(width), headings)
	v.above = len(lines)
	first, end := v.window(v.count(), height-len(lines))
	for row := first; row < end; row++ {
		name, cost := v.at(row)
		label, ink := v.pointer(v.Theme, row).Add(theme.Plain, " "), theme.Accent
		if echoes(cost) {
			label, ink = label.Add(theme.Changed, "(loop) "), theme.Changed
		}
		line := label.Then(name).Fit(nameWidth).Then(v.figures(columns, row)).
			Then(shareCell(v.Theme, ink, cost.Work, v.profile.Total.Work, barWidth))
		if v.isBeside() {
			if was, known := v.before(row); known {
				line = line.Then(text.In(theme.Related, phrase.Percent(was.Work, v.profile.Before.Total.Work)).Right(7))
			}
		}
		lines = append(lines, line)
	}
	return text.Page{Lines: lines, Foot: footnote(v.position(), v.loopNote())}
}

// loopNote names the partners of the first loop from the cursor on, as the rows name them.
func (v *Profile) loopNote() text.Line {
	for row := v.cursor; row < min(v.count(), v.top+v.height); row++ {
		_, cost := v.at(row)
		if !echoes(cost) {
			continue
		}
		one := v.Words().SourceLabel(v.Model().SourceOf(cost.Loop[0]))
		other := v.Words().SourceLabel(v.Model().SourceOf(cost.Loop[1]))
		partners := one + " and " + other
		if one == other {
			partners = "parts of " + one
		}
		return text.In(theme.Changed, "(loop) "+partners+" kept waking each other: "+phrase.Count(cost.Echoes, "time"))
	}
	return nil
}
