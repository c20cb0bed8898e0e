package pane

import (
	"cmp"
	"maps"
	"slices"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Nogoods is the page of Slow that shows the nogoods that did most work, by the source constraints that they came from.
type Nogoods struct {
	*workspace.Workspace
	survey explore.NogoodSurvey
	// groups has all the nogoods first, and then those of each source, the most used first.
	groups               []nogoodGroup
	sources, nogoods     list
	onSources            bool
	sourcesAt, nogoodsAt int // the lines at which the two lists begin
}

// nogoodGroup is the nogoods that a source constraint helped to derive, or with a source of -1 all.
type nogoodGroup struct {
	source  model.SourceID
	uses    int64
	nogoods []*explore.Nogood
}

func newNogoods(w *workspace.Workspace, survey explore.NogoodSurvey) *Nogoods {
	v := &Nogoods{Workspace: w, survey: survey, groups: groupNogoods(survey.Nogoods), onSources: true}
	v.sources.rows, v.nogoods.rows = len(v.groups), len(survey.Nogoods)
	return v
}

func groupNogoods(nogoods []explore.Nogood) []nogoodGroup {
	groups := map[model.SourceID]nogoodGroup{-1: {source: -1}}
	for i, nogood := range nogoods {
		for _, source := range append(slices.Clip(nogood.Sources), -1) {
			group := groups[source]
			groups[source] = nogoodGroup{source, group.uses + nogood.Uses, append(group.nogoods, &nogoods[i])}
		}
	}
	return slices.SortedFunc(maps.Values(groups), func(a, b nogoodGroup) int {
		return cmp.Or(cmp.Compare(b.uses, a.uses), cmp.Compare(a.source, b.source))
	})
}

func (v *Nogoods) group() nogoodGroup { return v.groups[v.sources.cursor] }

// follow starts the lower list afresh if the upper cursor has left a row.
func (v *Nogoods) follow(before int) {
	if v.sources.cursor == before {
		return
	}
	v.nogoods = list{rows: len(v.group().nogoods)}
	if source := v.group().source; source >= 0 {
		if id, ok := v.Index().First(source); ok {
			v.Select(engine.Member{Constraint: id})
		}
	}
}

// Key implements workspace.View.
func (v *Nogoods) Key(msg tea.KeyMsg) bool {
	defer v.follow(v.sources.cursor)
	switch k := v.KeyMap; {
	case key.Matches(msg, k.Compare):
		v.CloseAll()
		v.Command("compare " + workspace.LearningRace)
	case key.Matches(msg, k.Enter, k.Source) && v.group().source >= 0:
		v.Command("source")
	case key.Matches(msg, k.Introduced):
		v.ShowIntroduced = !v.ShowIntroduced
	default:
		return moveInTwo(k, msg, &v.sources, &v.nogoods, &v.onSources)
	}
	return true
}

// Click selects a source or a nogood.
func (v *Nogoods) Click(_, row int) {
	defer v.follow(v.sources.cursor)
	if v.sources.click(row - v.sourcesAt) {
		v.onSources = true
	} else if v.nogoods.click(row - v.nogoodsAt) {
		v.onSources = false
	}
}

// Keys implements workspace.View.
func (v *Nogoods) Keys() []key.Binding {
	k := v.KeyMap
	return []key.Binding{
		keys.As(k.Sideways, "other list"), keys.As(k.Enter, "source"), keys.As(k.Compare, "race plain search"),
	}
}

// Draw implements workspace.View.
func (v *Nogoods) Draw(width, height int) text.Page {
	s := v.survey
	counts := phrase.Grouped(s.Learned) + " learned, " + phrase.Grouped(int64(len(s.Nogoods))) + " kept"
	if !s.IsComplete {
		counts += ", unfinished"
	}
	page := text.Page{Title: text.In(theme.Faint, counts)}
	if len(s.Nogoods) == 0 {
		page.Lines = paragraph(theme.Plain, "The search needed no nogood. "+
			"At a failure, :nogood shows the one that it teaches; :until fail runs to one.", width)
		return page
	}
	lines := paragraph(theme.Faint, "None of these can hold"+v.proviso()+", but it took a search to see that. "+
		"A pattern hints at a constraint that the model lacks.", width)
	detailRows := min(max(height/6, 3), 8)
	room := height - len(lines) - 4 - detailRows
	lines = v.appendSources(lines, width, max(room/3, room-len(v.group().nogoods)))
	room -= v.sources.height
	first, end := v.nogoods.window(len(v.group().nogoods), room)
	lines = append(lines, nil, text.In(theme.Faint, "    uses  nogood  ").Then(v.nogoods.position()))
	v.nogoodsAt = len(lines)
	for row, nogood := range v.group().nogoods[first:end] {
		line := mark(!v.onSources && first+row == v.nogoods.cursor, theme.Accent, v.Theme.Cursor).
			Then(text.In(theme.Strong, phrase.Rounded(nogood.Uses)).Right(7))
		lines = append(lines, line.Add(theme.Plain, "  "+v.Facts(nogood.Facts, width-10)))
	}
	page.Lines = append(append(lines, nil), v.detail(width, height-len(lines)-1)...)
	return page
}

func (v *Nogoods) proviso() (words string) {
	if v.Model().Plan().Goal != model.Satisfy {
		words = " in a better solution"
	}
	for node := v.Exploration.Node(); node.Parent() != nil; node = node.Parent() {
		if node.ByHand() {
			return words + " under your decisions"
		}
	}
	return words
}

func (v *Nogoods) appendSources(lines []text.Line, width, height int) []text.Line {
	barWidth := width / 8
	nameWidth := width - barWidth - 18
	first, end := v.sources.window(len(v.groups), min(height, len(v.groups)))
	heading := text.In(theme.Faint, " derived with  ").Then(v.sources.position()).Fit(nameWidth + 1)
	lines = append(lines, heading.Add(theme.Faint, "  nogoods  of uses"))
	v.sourcesAt = len(lines)
	for row := first; row < end; row++ {
		group, name := v.groups[row], text.In(theme.Plain, "any constraint")
		if group.source >= 0 {
			name = sourceLine(v.Workspace, group.source)
		}
		ink := theme.Faint
		if v.onSources {
			ink = theme.Accent
		}
		line := mark(row == v.sources.cursor, ink, v.Theme.Cursor).Then(name.Fit(nameWidth)).
			Then(text.In(theme.Plain, phrase.Grouped(int64(len(group.nogoods)))).Right(9)).Add(theme.Plain, " ")
		lines = append(lines, line.Then(shareCell(v.Theme, theme.Accent, group.uses, v.groups[0].uses, barWidth)))
	}
	return lines
}

// detail writes out the nogood under the cursor.
func (v *Nogoods) detail(width, height int) []text.Line {
	nogood, names := v.group().nogoods[v.nogoods.cursor], []string{"other nogoods"}
	if len(nogood.Sources) > 0 {
		names = nil
	}
	for _, source := range nogood.Sources[:min(len(nogood.Sources), width)] {
		names = append(names, v.Words().SourceLabel(source))
	}
	lines := paragraph(theme.Plain, v.Facts(nogood.Facts, (height-1)*width*3/4), width)
	return append(lines, text.In(theme.Faint, " from "+phrase.ListWithin(names, width-6)))
}
