package cli

import (
	"fmt"

	"fdtui/engine/ask"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
)

// mostWorths is how many gains the text lists. The JSON has them all.
const mostWorths = 10

func worthLines(words phrase.Book, e ask.Explanation) (lines []string) {
	if len(e.Worth) == 0 {
		return nil
	}
	gainful := phrase.Gainful(e.Worth)
	if lines = []string{""}; len(gainful) > 0 {
		lines = append(lines, phrase.WorthHeading)
	}
	for _, worth := range gainful[:min(len(gainful), mostWorths)] {
		lines = append(lines, fmt.Sprintf("    %s: %s", words.Instance(worth.Instance), words.Worth(worth, e.Best)))
	}
	if more := len(gainful) - mostWorths; more > 0 {
		lines = append(lines, fmt.Sprintf("    and %d more, which --json lists", more))
	}
	return append(lines, words.Worthless(e.Worth)...)
}

// limitWorth has a term if the author's constant is known. Without one, only the difference of its values means anything.
type limitWorth struct {
	Name      string       `json:"name"`
	Instance  string       `json:"instance"`
	Term      string       `json:"term,omitzero"`
	Value     model.Number `json:"value"`
	To        model.Number `json:"to"`
	Objective model.Number `json:"objective"`
	Proved    bool         `json:"proved"`
	File      string       `json:"file,omitzero"`
	Line      int          `json:"line,omitzero"`
}

// jsonWorth is empty, and not nil, at an optimum where no limit binds.
func jsonWorth(words phrase.Book, e ask.Explanation) (worths []limitWorth) {
	if e.Best.IsOptimal {
		worths = []limitWorth{}
	}
	m := words.Model
	for _, worth := range e.Worth {
		member, objective := jsonMember(m, words.MemberOf(worth.Instance)), m.Plan().Objective
		worths = append(worths, limitWorth{
			Name: member.Name, Instance: m.Instance(worth.Instance).Indices, File: member.File, Line: member.Line,
			Term: worth.Easing.Term, Value: worth.Easing.Number(worth.Easing.From), To: worth.Easing.Number(worth.Easing.To),
			Objective: m.Number(objective, worth.Solution.Value(objective)), Proved: worth.Solution.IsOptimal,
		})
	}
	return worths
}
