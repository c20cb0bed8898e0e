package phrase

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// MostLikely is how many mistakes are worth showing.
const MostLikely = 5

// LikelyMistakes introduces them.
func LikelyMistakes(mistakes []ask.Mistake) string {
	if len(mistakes) == 1 {
		return "This change gives a solution:"
	}
	return "Each of these changes gives a solution, the likeliest first:"
}

// mostEasings fit in one sentence.
const mostEasings = 3

// Mistake says in a few words what would mend a mistake.
func (b Book) Mistake(mistake ask.Mistake) string {
	switch repair := mistake.Repair; mistake.Kind {
	case ask.Edit:
		return "did you mean " + Edit(*repair.Edit) + "?"
	case ask.Bound:
		return Redeclaration(repair.Bound)
	case ask.Rule:
		name := "this rule"
		if first := b.Model.Instance(repair.Concessions[0].Instance); len(mistake.Calls) == 0 && b.isWhole(repair) {
			name = cmp.Or(b.Model.Source(first.Source).Name, name)
		}
		return "give up " + name
	default:
		var easings []string
		for _, concession := range repair.Concessions {
			if concession.Easing != nil && concession.Easing.Term != "" {
				easings = append(easings, b.Easing(concession))
			}
		}
		if len(easings) == len(repair.Concessions) && len(easings) <= mostEasings {
			return strings.Join(easings, "; ")
		}
		return "give up " + b.ByRule(repair)
	}
}

// isWhole reports whether a repair gives up all of one source constraint, and nothing else.
func (b Book) isWhole(repair explore.Repair) bool {
	shares := b.Shares(repair)
	return len(shares) == 1 && len(shares[0].Instances) >= shares[0].Of
}

// longestQuote is the length from which the line itself shows an edit better.
const longestQuote = 40

// Edit quotes an edit, as in "`\/` for `/\`".
func Edit(edit minizinc.Edit) string {
	quote := func(text string) string {
		return "`" + shortened(strings.Join(strings.Fields(text), " "), longestQuote) + "`"
	}
	return quote(edit.To) + " for " + quote(edit.From)
}

// Edited returns the lines of an edit with the edit made, cut into what stands before it, its own text, and the rest.
func Edited(mistake ask.Mistake) (before, edited, after string) {
	edit, lines := mistake.Repair.Edit, []rune(mistake.Lines)
	before, after = string(lines[:edit.Column-1]), strings.TrimPrefix(string(lines[edit.Column-1:]), edit.From)
	return strings.TrimLeft(before, " \t"), edit.To, strings.TrimRight(after, " \t")
}

// Reached says by which calls a place in a predicate is reached, as in "reached from line 10, through line 7".
func Reached(at model.Position, calls []model.Position) string {
	var places []string
	for _, call := range calls {
		if call.File == at.File {
			places = append(places, fmt.Sprint("line ", call.Line))
		} else {
			places = append(places, fmt.Sprint(filepath.Base(call.File), ":", call.Line))
		}
	}
	switch len(places) {
	case 0:
		return ""
	case 1:
		return "reached from " + places[0]
	}
	return "reached from " + places[0] + ", through " + InWords(places[1:])
}

// Share is the instances of one source constraint that a repair gives up, and how many it has.
type Share struct {
	Source    model.SourceID
	Instances []model.InstanceID
	Of        int
}

// Shares sums a repair up by source constraint, the largest share first.
func (b Book) Shares(repair explore.Repair) (shares []Share) {
	m, places := b.Model, map[model.SourceID]int{}
	for _, concession := range repair.Concessions {
		source := m.Instance(concession.Instance).Source
		if _, isKnown := places[source]; !isKnown {
			places[source], shares = len(shares), append(shares, Share{Source: source})
		}
		shares[places[source]].Instances = append(shares[places[source]].Instances, concession.Instance)
	}
	for id := range model.InstanceID(m.NumInstances()) {
		if place, isTouched := places[m.Instance(id).Source]; isTouched {
			if _, statements := m.Statements(id); statements > 0 {
				shares[place].Of++
			}
		}
	}
	slices.SortStableFunc(shares, func(a, b Share) int { return len(b.Instances) - len(a.Instances) })
	return shares
}

// Share writes one, as in "wish: 5 of 64".
func (b Book) Share(share Share) string {
	label := b.Title(share.Source)
	if at := b.Model.Source(share.Source).Position; label == "" && at.Line > 0 && b.isMain(at.File) {
		label = fmt.Sprint("line ", at.Line)
	}
	return fmt.Sprintf("%s: %d of %d", cmp.Or(label, b.Label(share.Source)), len(share.Instances), max(share.Of, len(share.Instances)))
}

// mostShares are named in one sentence.
const mostShares = 6

// ByRule sums a repair up, as in "7 instances (wish: 5 of 64; staffing: 2 of 56)".
func (b Book) ByRule(repair explore.Repair) string {
	var written []string
	shares := b.Shares(repair)
	for _, share := range shares[:min(len(shares), mostShares)] {
		written = append(written, b.Share(share))
	}
	return Count(int64(len(repair.Concessions)), "instance") + " (" + strings.Join(written, "; ") + more(len(shares)-len(written)) + ")"
}

// Routed moves the members of a conflict that lie in predicates to where they are stated.
func Routed(members []Member, routes map[model.InstanceID]ask.Route) []Member {
	for i, member := range members {
		route, isRouted := routes[member.Instances[0]]
		isElsewhere := func(id model.InstanceID) bool { return routes[id].Position != route.Position }
		if isRouted && !slices.ContainsFunc(member.Instances, isElsewhere) {
			members[i].Route = route
		}
	}
	return members
}

// Stated returns where a member is stated, its text there, and how that is reached if it is in a predicate.
func (m Member) Stated() (at model.Position, text, reached string) {
	if m.Route.Calls == nil {
		return m.Position, m.Text, ""
	}
	return m.Route.Position, m.Route.Text, Reached(m.Route.Position, m.Route.Calls)
}

// Cause writes one with its place.
func Cause(cause ask.Cause) string {
	return "An undefined value is the cause (" + model.Origin{Position: cause.Position}.String() + "): " + cause.Text + "."
}
