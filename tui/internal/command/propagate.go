package command

import (
	"errors"
	"fmt"
	"strconv"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
)

func (s *Set) propagating() []Command {
	k := s.KeyMap
	return []Command{
		{Key: k.Step, Usage: "step [N]", Help: "run the next propagator", run: counted(s.Step)},
		{Key: k.StepBack, Usage: "back [N]", Help: "go back one propagator or decision",
			run: counted(s.StepBack)},
		{Key: k.Propagate, Usage: "propagate", Help: "run to the fixpoint", run: plain(func() { s.Step(-1) })},
		{Key: k.Play, Usage: "play [SPEED]", Help: "step by itself, or pause", run: s.play},
		{Key: k.Faster, Usage: "faster", Help: "play faster", run: plain(func() { s.changeSpeed(2) })},
		{Key: k.Slower, Usage: "slower", Help: "play slower", run: plain(func() { s.changeSpeed(0.5) })},
		{Usage: "until [WHAT]", run: s.until, offers: s.breakpoints,
			Help: "run until the selection changes, or a name, split or fail"},
	}
}

func counted(do func(int64)) func(string) error {
	return func(argument string) error {
		count, err := strconv.ParseUint(argument, 10, 62)
		if argument == "" {
			count = 1
		} else if err != nil || count == 0 {
			return fmt.Errorf("%q is not a count", argument)
		}
		do(int64(count))
		return nil
	}
}

func (s *Set) until(argument string) error {
	m := s.Model()
	member, found := s.Member()
	switch v, isVar := m.FindVar(argument); {
	case isVar:
		member, found = engine.Member{IsVar: true, Var: v}, true
	case argument == "split":
		s.Until(explore.Breakpoint{Split: true}, "a BCC splits")
		return nil
	case argument == "fail":
		s.Until(explore.Breakpoint{Failure: true}, "something fails")
		return nil
	case argument != "":
		member.IsVar = false
		member.Constraint, found = s.constraintNamed(argument)
	}
	switch {
	case !found:
		return errors.New("name a variable or a constraint, or write :until split or :until fail")
	case member.IsVar && s.Solver().Size(member.Var) == 1:
		return errors.New(s.Words().Member(member) + " is fixed, and will not change again")
	case member.IsVar:
		s.Until(explore.Breakpoint{Member: &member}, s.Words().Member(member)+" changes")
	default:
		s.Until(explore.Breakpoint{Member: &member}, s.Words().Member(member)+" runs")
	}
	return nil
}

func (s *Set) constraintNamed(name string) (model.ConstraintID, bool) {
	m, words := s.Model(), s.Words()
	if source, ok := explore.FindSource(m, words.ByPlace(name)); ok {
		return s.Index().First(source)
	}
	for id := range model.ConstraintID(m.NumConstraints()) {
		if words.IsCalled(id, name) {
			return id, true
		}
	}
	return 0, false
}
