package command

import (
	"errors"
	"fmt"
	"strings"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/pane"
)

func (s *Set) why(argument string) error {
	if argument == "" && s.Solver().State() == engine.Failed {
		pane.AskWhyFailed(s.Workspace)
		return nil
	}
	if value, refused := s.Refused(); refused && argument == "" {
		pane.AskWhy(s.Workspace, s.Var, value)
		return nil
	}
	argument = strings.TrimPrefix(argument, "not ")
	if decision, isMembership := s.Words().Membership(argument); isMembership {
		pane.AskWhy(s.Workspace, decision.Var, decision.Value)
		return nil
	}
	if strings.ContainsAny(argument, "<>") || strings.Contains(argument, "!=") {
		decision, err := engine.ParseDecision(s.Model(), argument)
		if err == nil {
			pane.AskWhyNot(s.Workspace, decision)
		}
		return err
	}
	words := strings.Fields(strings.ReplaceAll(argument, "=", " "))
	v, value, err := s.varAndValue(strings.Join(words, " "))
	if err != nil {
		return err
	}
	declared, left := s.Model().Domain(v), s.Solver().Domain(v)
	switch {
	case value != nil:
		pane.AskWhy(s.Workspace, v, *value)
	case declared.Size() < 2:
		s.Say(s.Model().VarName(v) + " is declared with no other value")
	case declared.Size() == 2 && left.Size() == 1:
		pane.AskWhy(s.Workspace, v, declared.Without(left)[0].Min)
	default:
		s.Open(pane.NewWhyChooser(s.Workspace, v))
	}
	return nil
}

// explain asks at a solution the only thing that is left to explain.
func (s *Set) explain() {
	if s.Solver().State() == engine.Solved && s.Model().Plan().Goal != model.Satisfy {
		pane.AskWhyNotBetter(s.Workspace)
	} else {
		pane.Explain(s.Workspace)
	}
}

func (s *Set) better(string) error {
	if s.Model().Plan().Goal == model.Satisfy {
		return errors.New("this model has no objective, so no solution is better than another")
	}
	pane.AskWhyNotBetter(s.Workspace)
	return nil
}

func (s *Set) repair() { pane.AskForRepairs(s.Workspace, explore.Question{SkipsSearch: true}, "") }

func (s *Set) keep(reference string) error {
	if reference == "" {
		s.FreeKept()
		return nil
	}
	instances, err := s.findInstances(reference)
	if err == nil {
		s.ToggleKept(instances)
	}
	return err
}

func (s *Set) findInstances(reference string) ([]model.InstanceID, error) {
	instances := explore.FindInstances(s.Model(), s.Words().ByPlace(reference))
	if len(instances) == 0 {
		return nil, fmt.Errorf("no constraint has the name or the line %q", reference)
	}
	return instances, nil
}

func (s *Set) declare(argument string) error {
	var name, relation string
	var value int64
	spaced := strings.NewReplacer("<=", " <= ", ">=", " >= ").Replace(argument)
	if _, err := fmt.Sscan(spaced, &name, &relation, &value); err != nil || relation != "<=" && relation != ">=" {
		return errors.New("write the name of a declaration and its new bound, as in :declare start <= 60")
	}
	s.Redeclare(name, relation == "<=", value)
	return nil
}
