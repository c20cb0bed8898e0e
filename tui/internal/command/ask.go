package command

import (
	"strings"

	"fdtui/engine"
	"fdtui/tui/internal/pane"
)

func (s *Set) asking() []Command {
	k := s.KeyMap
	return []Command{
		{Key: k.Why, Usage: "why [VAR [VALUE]]", Help: "why is this value gone? Why did it fail?",
			run: s.why, offers: s.varNames},
		{Key: k.Explain, Usage: "explain", Help: "why is there no solution? A minimal conflict", run: plain(s.explain)},
		{Key: k.Nogood, Usage: "nogood [SECONDS]", Help: "what does this failure teach? Elsewhere, the busiest nogoods",
			run: s.nogood},
		{Key: k.Profile, Usage: "profile [SECONDS]", Help: "why is it slow? The work by constraint and by BCC",
			run: s.profile},
		{Key: k.Compare, Usage: "compare [WHAT]", Help: "race schedulers, strategies, learning, or before and after",
			run: s.compare, offers: raceNames},
		{Usage: "export FILE", Help: "write the comparison as .csv or .json",
			run: s.export, offers: pathOffers, needs: aModel},
	}
}

func (s *Set) why(argument string) error {
	if argument == "" && s.Solver().State() == engine.Failed {
		pane.AskWhyFailed(s.Workspace)
		return nil
	}
	if value, refused := s.Refused(); refused && argument == "" {
		pane.AskWhy(s.Workspace, s.Var, value)
		return nil
	}
	words := strings.Fields(strings.ReplaceAll(argument, "=", " "))
	v, value, err := s.varAndValue(strings.Join(words, " "))
	if err != nil {
		return err
	}
	switch gone := s.Model().Domain(v).Without(s.Solver().Domain(v)); {
	case value != nil:
		pane.AskWhy(s.Workspace, v, *value)
	case len(gone) == 0:
		s.Say(s.Model().VarName(v) + " has lost no value yet")
	case gone.Size() == 1:
		pane.AskWhy(s.Workspace, v, gone[0].Min)
	default:
		s.Open(pane.NewWhyChooser(s.Workspace, v, gone))
	}
	return nil
}

func (s *Set) explain() { pane.Explain(s.Workspace) }
