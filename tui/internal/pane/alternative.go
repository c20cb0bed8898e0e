package pane

import (
	"fmt"
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/values"
)

// alternative is a solution that has what was asked for.
type alternative struct {
	*ask.Alternative
	// isPresent is set if it is compared with the present solution, and not with the best.
	isPresent bool
}

func (v *Answer) alternativeEntries() []entry {
	m, a := v.Model(), alternative{v.first().Alternative, v.isFromPresent}
	all := []entry{remark(theme.Good, "It is possible: there is a solution with "+v.asked+".")}
	if a.Before.Values == nil {
		return append(append(all, blank), solutionEntries(m, a.Solution)...)
	}
	if m.Plan().Goal != model.Satisfy {
		all = append(all, remark(theme.Plain, a.cost(v.Words())))
	}
	var changes []entry
	isListed := map[model.Var]bool{v.question.Demands[0].Var: true}
	for _, d := range m.Declarations() {
		for _, x := range d.Vars {
			if from, to := a.Before.Value(x), a.Solution.Value(x); d.Output && from != to && !isListed[x] {
				isListed[x] = true
				changes = append(changes, entry{isStop: true, lines: func(int) []text.Line {
					change := fmt.Sprint("  ", m.ValueName(x, from), " ", v.Theme.Arrow, " ", m.ValueName(x, to))
					return []text.Line{text.In(theme.Strong, m.VarName(x)).Add(theme.Changed, change)}
				}})
			}
		}
	}
	return slices.Concat(all, []entry{blank, remark(theme.Plain, a.changes(len(changes)))}, changes)
}

func (a alternative) cost(words phrase.Book) string {
	plan := words.Model.Plan()
	from, to := a.Before.Value(plan.Objective), a.Solution.Value(plan.Objective)
	other := "the present solution"
	if !a.isPresent {
		other = "the best found without it"
	}
	said := fmt.Sprintf("It costs nothing: %s stays at %s", words.ObjectiveName(), words.Value(to))
	change := fmt.Sprintf("%s: %s is %s, and %s in %s",
		words.Value(max(to-from, from-to)), words.ObjectiveName(), words.Value(to), words.Value(from), other)
	switch {
	case from == to:
	case (to > from) == (plan.Goal == model.Minimize):
		said = "It costs " + change
	default:
		said = "It gains " + change
	}
	if !a.Solution.IsOptimal {
		return said + ". A better one with it may exist."
	}
	return said + "."
}

func (a alternative) changes(count int) string {
	switch others := phrase.Count(int64(count), "other value"); {
	case count == 0:
		return "Nothing else has to change."
	case a.IsNearest:
		return "For that, " + others + " must change:"
	default:
		return "This one changes " + others + "; fewer might do:"
	}
}

// mostListedValues bounds the values of an array that are written out.
const mostListedValues = 200

// solutionEntries lists what a solution of m shows, an entry for each declaration. A plain compilation has lost the
// names of enums, so those come from the named models, of which the last counts.
func solutionEntries(m *model.Model, solution explore.Solution, named ...*model.Model) (all []entry) {
	byName := map[string]model.Declaration{}
	for _, other := range named {
		for _, d := range other.Declarations() {
			byName[d.Name] = d
		}
	}
	reading := values.Fixed(solution.Value)
	for _, array := range values.Arrays(m) {
		// A plain compilation can leave an array with only the compiler's name for it.
		if !array.Output || strings.HasPrefix(array.Name, "X_INTRODUCED") {
			continue
		}
		array = array.NamedAs(byName[array.Name])
		all = append(all, entry{isStop: true, lines: func(width int) []text.Line {
			return wrapped(text.In(theme.Plain, array.Name+" = "+valuesOf(array, reading)), width, 2, 3)
		}})
	}
	return all
}

func valuesOf(array values.Array, reading values.Reading) string {
	var written strings.Builder
	indexes := array.Indexes()
	for i := range min(array.Len(), mostListedValues) {
		switch {
		case i > 0 && len(indexes) > 1 && i%indexes[len(indexes)-1].Len() == 0:
			written.WriteString(" | ")
		case i > 0:
			written.WriteString(", ")
		}
		written.WriteString(array.Text(reading, i))
	}
	switch {
	case len(indexes) == 0:
		return written.String()
	case array.Len() > mostListedValues:
		written.WriteString(", ...")
	}
	return "[" + written.String() + "]"
}

// goToAlternative makes the solution the present state, below the last decision that the question held to.
func (v *Answer) goToAlternative() {
	v.Leave()
	from := v.Exploration.Node()
	for node := from; v.question.SkipsSearch && node.Parent() != nil; node = node.Parent() {
		if !node.ByHand() {
			from = node.Parent()
		}
	}
	asked, solution := v.question.Demands[0].Var, v.first().Alternative.Solution
	decisions := []engine.Decision{{Var: asked, Value: solution.Value(asked)}}
	for _, x := range v.Index().Named {
		if x != asked {
			decisions = append(decisions, engine.Decision{Var: x, Value: solution.Value(x)})
		}
	}
	v.CloseAll()
	v.Visit(from, decisions)
}
