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

func (s *Set) deciding() []Command {
	k := s.KeyMap
	return []Command{
		{Key: k.Enter, Usage: "fix [VAR [VALUE]]", Help: "pick a value or a bound for a variable",
			run: s.decider(engine.Equal), offers: s.varNames},
		{Key: k.Exclude, Usage: "exclude [VAR [VALUE]]", Help: "remove a value",
			run: s.decider(engine.NotEqual), offers: s.varNames},
		{Key: k.AtMost, Usage: "max [VAR [VALUE]]", Help: "lower the upper bound",
			run: s.decider(engine.AtMost), offers: s.varNames},
		{Key: k.AtLeast, Usage: "min [VAR [VALUE]]", Help: "raise the lower bound",
			run: s.decider(engine.AtLeast), offers: s.varNames},
		{Usage: "aim [least|greatest VAR]", Help: "in Choose, complete to the best value of any number",
			run: s.aim, offers: s.aims, needs: aLook},
		{Key: k.Undo, Usage: "undo", Help: "take back the last decision, search or what-if", run: plain(s.Undo)},
		{Key: k.Redo, Usage: "redo", Help: "undo the undo", run: plain(s.Redo)},
		{Usage: "jump", Help: "from a failure, jump back as a search that learns would",
			run: s.backjump},
		{Key: k.Next, Usage: "next", Help: "search for the next, or a better, solution", run: plain(s.next)},
		{Key: k.Best, Usage: "best", Help: "search for the best solution", run: plain(s.best)},
		{Key: k.SearchTree, Usage: "tree", Help: "show the search tree, and jump about in it", run: plain(s.showTree), needs: aLook},
		{Usage: "bookmark [NAME]", Help: "bookmark this node", run: s.bookmark},
		{Usage: "goto BOOKMARK", Help: "jump to a bookmark", run: s.goTo, offers: s.bookmarkNames},
		{Usage: "diff [A [B]]", Help: "compare the domains here with those at a bookmark",
			run: s.diff, offers: s.bookmarkNames},
	}
}

// varAndValue reads "", "VAR" or "VAR VALUE". Without a name, the selected variable is meant.
func (s *Set) varAndValue(argument string) (v model.Var, value *int64, err error) {
	m := s.Model()
	if argument == "" {
		if s.Selected != workspace.AVariable {
			return 0, nil, errors.New("select a variable first: tab goes to the domains")
		}
		return s.Var, nil, nil
	}
	if v, ok := m.FindVar(argument); ok {
		return v, nil, nil
	}
	split := strings.LastIndex(argument, " ")
	if split < 0 {
		return 0, nil, fmt.Errorf("the model has no variable %q", argument)
	}
	decision, err := engine.ParseDecision(m, argument[:split]+"="+argument[split:])
	return decision.Var, &decision.Value, err
}

func (s *Set) decider(relation engine.Relation) func(string) error {
	return func(argument string) error {
		if decision, isMembership := s.Words().Membership(argument); isMembership && relation <= engine.NotEqual {
			decision.Relation = relation
			s.Decide(decision)
			return nil
		}
		if relation == engine.Equal && strings.ContainsAny(argument, "=<>") {
			decision, err := engine.ParseDecision(s.Model(), argument)
			if err == nil {
				s.Decide(decision)
			}
			return err
		}
		v, value, err := s.varAndValue(argument)
		switch {
		case err != nil:
		case value != nil:
			s.Decide(engine.Decision{Var: v, Relation: relation, Value: *value})
		case s.Solver().State() == engine.Failed:
			err = errors.New("this state has failed; u takes the last decision back")
		case s.Solver().Size(v) == 1:
			s.SelectVar(v)
			s.Say(s.Model().VarName(v) + " is fixed already; w says why")
		default:
			s.SelectVar(v)
			s.Open(pane.NewChooser(s.Workspace, v, relation))
		}
		return err
	}
}

func (s *Set) next() { s.Search(workspace.NextSolution) }

func (s *Set) best() {
	if s.Layout == workspace.Choose && !s.AimsAtObjective() {
		s.Complete()
		return
	}
	if s.Layout == workspace.Propagate {
		s.screen.SetLayout(workspace.Solve)
	}
	s.Search(workspace.BestSolution)
}

func (s *Set) showTree() { s.Show(pane.NewSearchTree(s.Workspace)) }

func (s *Set) bookmark(name string) error {
	if name == "" {
		s.ToggleBookmark(s.Exploration.Node())
	} else {
		s.Bookmark(s.Exploration.Node(), strings.Join(strings.Fields(name), "-"))
	}
	return nil
}

func (s *Set) bookmarked(names string) (nodes []*explore.Node, err error) {
	for name := range strings.FieldsSeq(names) {
		node := s.Bookmarked(name)
		if node == nil {
			return nil, fmt.Errorf("there is no bookmark %q; :bookmark sets one", name)
		}
		nodes = append(nodes, node)
	}
	return nodes, nil
}

func (s *Set) goTo(name string) error {
	nodes, err := s.bookmarked(name)
	if err == nil {
		s.Jump(nodes[0])
	}
	return err
}

func (s *Set) diff(names string) error {
	nodes, err := s.bookmarked(names)
	if len(nodes) > 0 {
		pane.OpenDiff(s.Workspace, nodes[0], append(nodes, s.Exploration.Node())[1])
	} else if err == nil {
		pane.DiffWithBookmark(s.Workspace, s.Exploration.Node())
	}
	return err
}
