package tui

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/bench"
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/phrase"
)

// This file reads the arguments of the commands that explore, and calls the bench or a view with them.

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

// varAndValue reads "", "VAR" or "VAR VALUE". Without a name, the selected variable is meant.
func (a *app) varAndValue(argument string) (v model.Var, value *int64, err error) {
	m := a.Model()
	if argument == "" {
		if a.Selected != bench.AVariable {
			return 0, nil, errors.New("select a variable first: tab goes to the domains")
		}
		return a.Var, nil, nil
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

func (a *app) decider(relation engine.Relation) func(string) error {
	return func(argument string) error {
		if relation == engine.Equal && strings.ContainsAny(argument, "=<>") {
			decision, err := engine.ParseDecision(a.Model(), argument)
			if err == nil {
				a.Decide(decision)
			}
			return err
		}
		v, value, err := a.varAndValue(argument)
		switch {
		case err != nil:
		case value != nil:
			a.Decide(engine.Decision{Var: v, Relation: relation, Value: *value})
		case a.Solver().State() == engine.Failed:
			err = errors.New("this state has failed; u takes the last decision back")
		case a.Solver().Size(v) == 1:
			a.Say(a.Model().VarName(v) + " is fixed already; w says why")
		default:
			a.SelectVar(v)
			a.Open(pane.NewChooser(a.Bench, v, relation))
		}
		return err
	}
}

func (a *app) why(argument string) error {
	if argument == "" && a.Solver().State() == engine.Failed {
		pane.AskWhyFailed(a.Bench)
		return nil
	}
	v, value, err := a.varAndValue(strings.Join(strings.FieldsFunc(argument, func(r rune) bool { return r == '=' || r == ' ' }), " "))
	if err != nil {
		return err
	}
	switch gone := a.Model().Domain(v).Without(a.Solver().Domain(v)); {
	case value != nil:
		pane.AskWhy(a.Bench, v, *value)
	case len(gone) == 0:
		a.Say(a.Model().VarName(v) + " has lost no value yet")
	case gone.Size() == 1:
		pane.AskWhy(a.Bench, v, gone[0].Min)
	default:
		a.Open(pane.NewWhyChooser(a.Bench, v, gone))
	}
	return nil
}

func (a *app) until(argument string) error {
	m := a.Model()
	member, found := a.Member()
	switch v, isVar := m.FindVar(argument); {
	case isVar:
		member, found = engine.Member{IsVar: true, Var: v}, true
	case argument == "split":
		a.Until(explore.Breakpoint{Split: true}, "a BCC splits")
		return nil
	case argument == "fail":
		a.Until(explore.Breakpoint{Failure: true}, "something fails")
		return nil
	case argument != "":
		member.IsVar = false
		member.Constraint, found = a.constraintNamed(argument)
	}
	switch {
	case !found:
		return errors.New("name a variable or a constraint, or write :until split or :until fail")
	case member.IsVar && a.Solver().Size(member.Var) == 1:
		return errors.New(member.Name(m) + " is fixed, and will not change again")
	case member.IsVar:
		a.Until(explore.Breakpoint{Member: &member}, member.Name(m)+" changes")
	default:
		a.Until(explore.Breakpoint{Member: &member}, member.Name(m)+" runs")
	}
	return nil
}

func (a *app) constraintNamed(name string) (model.ConstraintID, bool) {
	m, words := a.Model(), a.Words()
	if source, ok := explore.FindSource(m, name); ok {
		return a.Index().First(source)
	}
	for id := range model.ConstraintID(m.NumConstraints()) {
		if words.Constraint(id) == name || m.ConstraintName(id) == name {
			return id, true
		}
	}
	return 0, false
}

func (a *app) switcher(on bool) func(string) error {
	return func(argument string) error {
		source, found := explore.FindSource(a.Model(), argument)
		switch {
		case argument == "" && a.Selected == bench.AConstraint:
			source = a.Model().SourceOf(a.Constraint)
			a.Switch(source, on || a.Exploration.IsOff(source))
		case argument == "":
			return errors.New("select a constraint first, in the heap or in the source (v), or name one: :off 12")
		case !found:
			return fmt.Errorf("no constraint has the name or the line %q", argument)
		default:
			a.Switch(source, on)
		}
		return nil
	}
}

func (a *app) post(constraint string) error {
	a.Post(constraint)
	return nil
}

func (a *app) showSource() {
	source := model.SourceID(-1)
	if id, ok := a.Concerned(); ok {
		source = a.Model().SourceOf(id)
	}
	a.Open(pane.NewSource(a.Bench, source))
}

func (a *app) bookmark(name string) error {
	if name == "" {
		a.ToggleBookmark(a.Exploration.Node())
	} else {
		a.Bookmark(a.Exploration.Node(), strings.Join(strings.Fields(name), "-"))
	}
	return nil
}

func (a *app) bookmarked(names string) (nodes []*explore.Node, err error) {
	for name := range strings.FieldsSeq(names) {
		if nodes = append(nodes, a.Bookmarked(name)); nodes[len(nodes)-1] == nil {
			return nil, fmt.Errorf("there is no bookmark %q; m sets one", name)
		}
	}
	return nodes, nil
}

func (a *app) goTo(name string) error {
	nodes, err := a.bookmarked(name)
	if err == nil {
		a.Jump(nodes[0])
	}
	return err
}

func (a *app) diff(names string) error {
	nodes, err := a.bookmarked(names)
	if len(nodes) > 0 {
		pane.OpenDiff(a.Bench, nodes[0], append(nodes, a.Exploration.Node())[1])
	} else if err == nil {
		pane.DiffWithBookmark(a.Bench, a.Exploration.Node())
	}
	return err
}

const defaultProfileTime = 3 * time.Second

func (a *app) profile(seconds string) error {
	limit, err := time.ParseDuration(seconds + "s")
	if seconds == "" {
		limit = defaultProfileTime
	} else if err != nil || limit <= 0 {
		return fmt.Errorf("%q is not a number of seconds", seconds)
	}
	pane.OpenProfile(a.Bench, limit)
	return nil
}

func checkScheduler(name string) error {
	if !slices.Contains(engine.Schedulers(), name) {
		return fmt.Errorf("there is no scheduler %q: choose from %s", name, strings.Join(engine.Schedulers(), ", "))
	}
	return nil
}

func (a *app) changeScheduler(name string) error {
	if all := engine.Schedulers(); name == "" {
		name = all[(slices.Index(all, a.Exploration.Scheduler())+1)%len(all)]
	}
	err := checkScheduler(name)
	if err == nil {
		a.options.Scheduler = name
		a.SetScheduler(name)
	}
	return err
}

func (a *app) compare(argument string) error {
	names := strings.Fields(strings.ReplaceAll(argument, ",", " "))
	for _, name := range names {
		if err := checkScheduler(name); err != nil {
			return err
		}
	}
	switch {
	case len(names) == 1 || len(names) > len(engine.Schedulers()):
		return errors.New("name two or more schedulers, each once")
	case len(names) == 0 && a.width >= threeColumns:
		names = engine.Schedulers()
	case len(names) == 0:
		names = []string{"fifo", "bcc", "bcc-dynamic"}
	}
	pane.OpenCompare(a.Bench, names)
	return nil
}

func (a *app) forecast(string) error {
	v, _, err := a.varAndValue("")
	if err == nil {
		forecast, _ := a.Forecast(v, true)
		a.Say(a.Model().VarName(v) + ": " + phrase.Forecast(forecast))
	}
	return err
}

func (a *app) grid(name string) error {
	names := pane.GridNames(a.Model())
	if len(names) == 0 {
		return errors.New("this model has no two-dimensional array")
	}
	if array, _, _ := strings.Cut(a.Model().VarName(a.Var), "["); name == "" {
		name = names[max(0, slices.Index(names, array))]
	}
	if !slices.Contains(names, name) {
		return fmt.Errorf("%q is not one of the two-dimensional arrays: %s", name, strings.Join(names, ", "))
	}
	a.show(pane.NewGrid(a.Bench, name))
	return nil
}
