package command

import (
	"cmp"
	"iter"
	"slices"
	"strings"
)

func (s *Set) search(strategy string) error {
	if strategy == "" {
		s.Say("searching by " + cmp.Or(s.Exploration.Strategy(), "the model's own annotations") +
			". Try :search free, plain, or an array and choices, as in :search x first_fail")
		return nil
	}
	s.SetStrategy(strategy)
	return nil
}

// usualChoices is what tab offers of the search choices.
const usualChoices = `input_order first_fail anti_first_fail smallest largest dom_w_deg occurrence most_constrained
	max_regret indomain_min indomain_max indomain_median indomain_random indomain_split indomain_reverse_split
	restart_luby(100) restart_none`

// strategyWords completes the last word of a strategy.
func (s *Set) strategyWords(typed string) iter.Seq[string] {
	before := typed[:strings.LastIndex(typed, " ")+1]
	var offers []string
	if before == "" {
		offers = []string{"free", "model", "plain", "learn"}
	}
	declarations := s.Model().Declarations()
	for _, d := range declarations[:min(len(declarations), mostLookedAt)] {
		if len(d.Dims) > 0 || strings.TrimSpace(typed) != strings.TrimSpace(before) {
			offers = append(offers, before+d.Name)
		}
	}
	for choice := range strings.FieldsSeq(usualChoices) {
		offers = append(offers, before+choice)
	}
	return slices.Values(offers)
}
