package command

import (
	"errors"
	"fmt"
	"strings"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/workspace"
)

// question is what "why" means in some place.
type question struct {
	words string
	// ask is nil if it is about the selected variable.
	ask func()
}

// questionHere returns the question that the present place raises.
func (s *Set) questionHere() question {
	w, plan := s.Workspace, s.Model().Plan()
	_, isInSource := s.Top().(*pane.Source)
	isOnObjective := plan.Goal != model.Satisfy && s.Var == plan.Objective
	switch value, refused := s.Refused(); {
	case s.Solver().Overflow() != nil:
		return question{"why", func() { pane.AskWhyFailed(w) }}
	case s.Solver().State() == engine.Failed && s.Exploration.Node().Depth() > 0:
		return question{"why it failed", func() { pane.AskWhyFailed(w) }}
	case refused:
		return question{"why not", func() { pane.AskWhy(w, s.Var, value) }}
	case s.IsAtFailure() || s.IsRefuted():
		return question{"why no solution", func() { pane.Explain(w) }}
	case s.Selected == workspace.AVariable && !isInSource && (!isOnObjective || !s.IsAtSolution()):
		if s.Solver().Size(s.Var) > 1 && !s.IsAtSolution() {
			return question{words: "why not"}
		}
		return question{words: "why this value"}
	case plan.Goal != model.Satisfy:
		return question{"why not better", func() { pane.AskWhyNotBetter(w) }}
	case s.IsAtSolution():
		return question{"why", func() { s.Say("this is a solution; tab goes to its values, and w then asks why not another") }}
	}
	return question{"why", func() { pane.Explain(w) }}
}

func (s *Set) why(argument string) error {
	if here := s.questionHere(); argument == "" && here.ask != nil {
		here.ask()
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
