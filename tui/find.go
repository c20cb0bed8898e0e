package tui

import (
	"context"
	"strings"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/tui/internal/bench"
)

// find selects the next variable or constraint whose name has the text. A variable or a BCC with exactly that
// name comes first.
func (a *app) find(sought string) error {
	if sought == "" {
		a.promptToFind()
		return nil
	}
	a.lastSought = sought
	a.CloseAll()
	if a.findExactly(sought) {
		return nil
	}
	var member engine.Member
	var found bool
	a.Do("finding", func(ctx context.Context) error {
		member, found = a.nextNamed(ctx, strings.ToLower(sought))
		return nil
	}, func(bool) {
		if !found {
			a.Refuse("nothing has " + sought + " in its name")
			return
		}
		a.reveal(member)
		a.Say("found " + member.Name(a.Model()) + "; / then enter finds the next")
	})
	return nil
}

func (a *app) findExactly(name string) bool {
	if v, ok := a.Model().FindVar(name); ok {
		a.reveal(engine.Member{IsVar: true, Var: v})
		return true
	}
	tree := a.Tree()
	for row := 0; row < tree.Len() && strings.Trim(name, "0123456789") == "b"; row++ {
		if node := tree.Node(row, 0); node.Label == name {
			a.SelectBCC(node.ID)
			a.focus = len(a.panes) - 1
			return true
		}
	}
	return false
}

func (a *app) reveal(member engine.Member) {
	if a.Select(member); member.IsVar {
		a.focus, a.ShowIntroduced = 0, a.ShowIntroduced || a.Model().IsIntroduced(member.Var)
	}
}

// nextNamed goes round the author's variables and then the constraints, starting after the selection.
func (a *app) nextNamed(ctx context.Context, sought string) (engine.Member, bool) {
	m, words, vars := a.Model(), a.Words(), a.Index().Named
	count, from := len(vars)+m.NumConstraints(), -1
	switch a.Selected {
	case bench.AVariable:
		from = min(a.Index().Row(a.Var), len(vars)-1)
	case bench.AConstraint:
		from = len(vars) + int(a.Constraint)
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
