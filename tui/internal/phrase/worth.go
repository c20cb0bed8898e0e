package phrase

import (
	"fmt"
	"slices"
	"strings"

	"fdtui/engine/explore"
	"fdtui/model"
)

// WorthHeading stands above the limits whose easing gains something.
const WorthHeading = "What easing one limit by one is worth:"

// Gainful returns the worths that gain something, which come first.
func Gainful(worths []explore.Worth) []explore.Worth {
	if first := slices.IndexFunc(worths, func(w explore.Worth) bool { return !w.Gains }); first >= 0 {
		return worths[:first]
	}
	return worths
}

// Worth says what easing a limit gains, as in "available[2] = 97, not 96, saves 6: cost = 914".
func (b Book) Worth(worth explore.Worth, optimum explore.Solution) string {
	m, plan, change := b.Model, b.Model.Plan(), b.Eased(worth.Concession)
	if worth.Easing.Term == "" {
		change = "a slack of 1"
	} else if strings.Contains(change, ", not ") {
		change += ","
	}
	from, to := optimum.Value(plan.Objective), worth.Solution.Value(plan.Objective)
	verb, gain := "saves", from-to
	if plan.Goal == model.Maximize {
		verb, gain = "gains", to-from
	}
	if !worth.Solution.IsOptimal {
		verb += " at least"
	}
	said := fmt.Sprintf("%s %s %s: %s = %s", change, verb, m.ValueName(plan.Objective, gain), b.ObjectiveName(), m.ValueName(plan.Objective, to))
	if !worth.Solution.IsOptimal {
		return said + " (more is not ruled out)"
	}
	return said
}

// Worthless sums up the limits that bind, but whose easing has not been found to gain anything.
func (b Book) Worthless(worths []explore.Worth) (sentences []string) {
	var proved, open []string
	for _, worth := range worths[len(Gainful(worths)):] {
		if worth.Solution.IsOptimal {
			proved = append(proved, b.Instance(worth.Instance))
		} else {
			open = append(open, b.Instance(worth.Instance))
		}
	}
	if len(proved) > 0 {
		sentences = append(sentences, "Binding, but worth nothing when eased alone by one: "+someOf(proved)+".")
	}
	if len(open) > 0 {
		sentences = append(sentences, "Binding, with no gain found and none ruled out: "+someOf(open)+".")
	}
	return sentences
}

// someOf uses semicolons, since the name of an instance has commas.
func someOf(instances []string) string {
	named := instances[:min(len(instances), mostInstances)]
	return strings.Join(named, "; ") + more(len(instances)-len(named))
}
