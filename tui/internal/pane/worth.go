package pane

import (
	"fmt"

	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// foldedWorths is how many gains are listed at first, which leaves a small screen room for the conflict.
const foldedWorths = 5

// worthEntries lists what easing each limit of an optimum gains.
func (v *Answer) worthEntries() (all []entry) {
	first := v.first()
	if len(first.Worth) == 0 {
		return nil
	}
	gainful := phrase.Gainful(first.Worth)
	if len(gainful) > 0 {
		all = append(all, remark(theme.Plain, phrase.WorthHeading))
	}
	for place, worth := range gainful {
		if place == foldedWorths && !v.listsAllWorths {
			more := remark(theme.Faint, fmt.Sprint(v.Theme.Folded, " ", len(gainful)-place, " more"))
			more.isStop, more.fold = true, func() { v.listsAllWorths = true }
			all = append(all, more)
			break
		}
		all = append(all, v.worthEntry(worth, first.Best))
	}
	for _, sentence := range v.Words().Worthless(first.Worth) {
		all = append(all, remark(theme.Faint, sentence))
	}
	return append(all, blank)
}

func (v *Answer) worthEntry(worth explore.Worth, optimum explore.Solution) entry {
	row := entry{isStop: true, instances: []model.InstanceID{worth.Instance}}
	row.lines = func(width int) []text.Line {
		words := v.Words()
		return text.In(theme.Strong, words.Instance(worth.Instance)+"  ").Add(theme.Good, words.Worth(worth, optimum)).Wrap(width, 2)
	}
	row.try = func() {
		v.CloseAll()
		v.Apply(explore.Repair{Concessions: []explore.Concession{worth.Concession}})
	}
	return row
}
