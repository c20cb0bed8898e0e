package command

import (
	"context"
	"strings"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/workspace"
)

// find selects the next variable or constraint whose name has the text. A variable or a BCC with exactly that
// name comes first.
func (s *Set) find(sought string) error {
	if sought == "" {
		s.Line.beginFinding()
		return nil
	}
	s.lastSought = sought
	s.CloseAll()
	if s.findExactly(sought) {
		return nil
	}
	var member engine.Member
	var found bool
	s.Do("finding", func(ctx context.Context) error {
		member, found = s.nextNamed(ctx, strings.ToLower(sought))
		return nil
	}, func(bool) {
		if !found {
			s.Refuse("nothing has " + sought + " in its name")
			return
		}
		s.reveal(member)
		s.Say("found " + s.Words().Member(member) + "; / then enter finds the next")
	})
	return nil
}

func (s *Set) findExactly(name string) bool {
	if v, ok := s.Model().FindVar(name); ok {
		s.reveal(engine.Member{IsVar: true, Var: v})
		return true
	}
	tree := s.Tree()
	for row := 0; row < tree.Len() && strings.Trim(name, "0123456789") == "b"; row++ {
		if node := tree.Node(row, 0); node.Label == name {
			s.SelectBCC(node.ID)
			s.screen.FocusTree()
			return true
		}
	}
	return false
}

func (s *Set) reveal(member engine.Member) {
	s.Select(member)
	if member.IsVar {
		s.screen.FocusValues()
		s.ShowIntroduced = s.ShowIntroduced || s.Model().IsIntroduced(member.Var)
	}
}

// nextNamed goes round the author's variables and then the constraints, starting after the selection.
func (s *Set) nextNamed(ctx context.Context, sought string) (engine.Member, bool) {
	m, words, vars := s.Model(), s.Words(), s.Index().Named
	count, from := len(vars)+m.NumConstraints(), -1
	switch s.Selected {
	case workspace.AVariable:
		from = min(s.Index().Row(s.Var), len(vars)-1)
	case workspace.AConstraint:
		from = len(vars) + int(s.Constraint)
	default:
	}
	for i := 1; i <= count && ctx.Err() == nil; i++ {
		at := (from + i) % count
		member := engine.Member{Constraint: model.ConstraintID(at - len(vars))}
		if at < len(vars) {
			member = engine.Member{IsVar: true, Var: vars[at]}
		}
		if strings.Contains(strings.ToLower(member.Name(m)+"\n"+words.Member(member)), sought) {
			return member, true
		}
	}
	return engine.Member{}, false
}
