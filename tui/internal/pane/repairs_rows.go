package pane

import (
	"fmt"
	"slices"
	"strings"

	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

func (v *Repairs) headingEntries() []entry {
	answer := v.answer
	// Whether the work has ended is known only after its last answer has been taken.
	heading := entry{lines: func(width int) []text.Line {
		words, ink := phrase.Repairs(answer, v.wasStopped), theme.Plain
		switch {
		case v.isWorking && answer.Verdict == explore.Unknown:
			words = "Looking for repairs."
		case len(answer.Likely) > 0 && len(answer.Causes) == 0:
			words += " " + phrase.LikelyMistakes(answer.Likely)
		case len(answer.Repairs) > 0:
		case v.isWorking && answer.Verdict == explore.Unsatisfiable:
			words = "No solution. Looking for repairs."
		case answer.Verdict != explore.Satisfiable:
			ink = theme.Bad
		}
		if v.asked != "" {
			words = strings.Replace(words, "No solution", "No solution has "+v.asked, 1)
		}
		return text.In(ink, words).Wrap(width, 0)
	}}
	all := slices.Concat([]entry{heading}, causeEntries(answer.Causes), doubtEntries(answer.Confirmation))
	if len(answer.Likely) > 0 && len(answer.Causes) > 0 {
		all = append(all, remark(theme.Plain, phrase.LikelyMistakes(answer.Likely)))
	}
	if kept := v.KeptNames(); kept != "" {
		all = append(all, remark(theme.Related, "Not negotiable: "+kept+". :keep alone frees them."))
	}
	return all
}

func causeEntries(causes []ask.Cause) (all []entry) {
	for _, cause := range causes {
		all = append(all, remark(theme.Changed, phrase.Cause(cause)))
	}
	return all
}

// add makes some rows those of a new remedy.
func (v *Repairs) add(o remedy, rows ...entry) []entry {
	for i := range rows {
		rows[i].item = len(v.remedies)
	}
	v.remedies = append(v.remedies, o)
	return rows
}

func (v *Repairs) mistakeEntries() (all []entry) {
	for _, mistake := range v.answer.Likely {
		where, said := model.Origin{Position: mistake.Position}.String(), v.Words().Mistake(mistake)
		head := text.In(theme.Strong, where).Add(theme.Plain, "  ").Add(theme.Accent, said)
		row := entry{isStop: true, lines: func(width int) []text.Line {
			return append(wrapped(head, width, 0, 2), mistakeDetail(mistake, width)...)
		}}
		if mistake.Kind == ask.Rule {
			for _, concession := range mistake.Repair.Concessions {
				row.instances = append(row.instances, concession.Instance)
			}
		}
		all = append(all, v.add(remedy{mistake, fmt.Sprint(mistake.Position, said)}, row)...)
	}
	if len(all) == 0 {
		return nil
	}
	return append([]entry{blank}, all...)
}

func mistakeDetail(mistake ask.Mistake, width int) (lines []text.Line) {
	indent := text.In(theme.Plain, "  ")
	switch {
	case mistake.Kind == ask.Edit:
		before, edited, after := phrase.Edited(mistake)
		lines = changedLines(indent, before, edited, after, theme.Good, width)
	case mistake.Text != "" && len(mistake.Calls) == 0:
		lines = append(lines, indent.Add(theme.Plain, mistake.Text).Cut(width))
	}
	if len(mistake.Calls) > 0 {
		reached := phrase.Reached(mistake.Position, mistake.Calls) + ", as " + mistake.Text
		lines = append(lines, wrapped(text.In(theme.Faint, reached), width, 2, 2)...)
	}
	return lines
}

func (v *Repairs) repairEntries() (all []entry) {
	// Large repairs that come to the same sums would only look alike.
	isSummed := map[string]bool{}
	repairs := slices.DeleteFunc(slices.Clone(v.answer.Repairs), func(repair explore.Repair) bool {
		if len(repair.Concessions) <= mostUnsummed {
			return false
		}
		sums := v.Words().ByRule(repair)
		isRepeat := isSummed[sums]
		isSummed[sums] = true
		return isRepeat
	})
	for place, repair := range repairs {
		if place == 0 && repair.Bound == nil {
			all = append(all, blank, remark(theme.Plain, phrase.Smallest(repair)))
		}
		name := fmt.Sprint("Repair ", place+1)
		heading := text.In(theme.Accent, name)
		if objective := (phrase.Book{Model: repair.Problem.Model}).Objective(repair.Solution); objective != "" {
			heading = heading.Add(theme.Faint, "  gives "+objective)
		}
		o, rows := remedy{ask.Mistake{Repair: repair}, name}, v.concessionEntries(name, repair)
		if repair.Bound != nil {
			o.Position = repair.Bound.Position
			where := model.Origin{Position: o.Position}.String()
			line := text.In(theme.Strong, "the declaration ("+where+")  ").Add(theme.Good, phrase.Redeclaration(repair.Bound))
			rows = []entry{{isStop: true, lines: func(width int) []text.Line { return line.Wrap(width, 2) }}}
		}
		all = append(append(all, blank, entry{lines: func(int) []text.Line { return []text.Line{heading} }}), v.add(o, rows...)...)
	}
	return all
}

// mostUnsummed instances are listed one by one. More are summed up by rule.
const mostUnsummed = 3

func (v *Repairs) concessionEntries(name string, repair explore.Repair) (all []entry) {
	concessions := map[model.InstanceID]explore.Concession{}
	for _, concession := range repair.Concessions {
		concessions[concession.Instance] = concession
	}
	for _, share := range v.Words().Shares(repair) {
		if len(repair.Concessions) > mostUnsummed {
			key, mark := fmt.Sprint(name, "/", share.Source), v.Theme.Folded+" "
			if v.unfolded[key] {
				mark = ""
			}
			row := remark(theme.Strong, mark+v.Words().Share(share))
			row.isStop, row.instances, row.fold = true, share.Instances, func() { v.unfolded[key] = !v.unfolded[key] }
			if all = append(all, row); !v.unfolded[key] {
				continue
			}
		}
		for _, id := range share.Instances {
			all = append(all, v.concessionEntry(concessions[id]))
		}
	}
	return all
}

func (v *Repairs) concessionEntry(concession explore.Concession) entry {
	return entry{isStop: true, instances: []model.InstanceID{concession.Instance}, lines: func(width int) []text.Line {
		words, advice := v.Words(), "give it up"
		if concession.Easing != nil {
			advice = words.Easing(concession)
		}
		named := memberEntry(v.Workspace, words.MemberOf(concession.Instance)).lines(width)
		return append(named, wrapped(text.In(theme.Good, advice), width, 2, 2)...)
	}}
}
