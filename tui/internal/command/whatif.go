package command

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/workspace"
)

func (s *Set) experimenting() []Command {
	k := s.KeyMap
	return []Command{
		{Usage: "post CONSTRAINT", Help: "add a constraint, as in :post x + y <= 7", run: s.post},
		{Key: k.Source, Usage: "source", Help: "show the model, at the selected constraint",
			run: plain(s.showSource), needs: aModel},
		{Key: k.Switch, Usage: "off [NAME|LINE]", Help: "switch the selected constraint off or on, or a named one off",
			run: s.switcher(false), offers: s.sourceNames},
		{Usage: "on [NAME|LINE]", Help: "switch a constraint on", run: s.switcher(true), offers: s.sourceNames},
		{Usage: "declare BOUND", Help: "move a declared bound, as in :declare start <= 60", run: s.declare},
		{Usage: "write", Help: "write the edit that was tried from F to its file", run: func(string) error { return s.Write() }},
		{Usage: "search [STRATEGY]", Help: "search another way: free, plain, or x first_fail",
			run: s.search, offers: s.strategyWords},
		{Key: k.Edit, Usage: "edit", Help: "open $EDITOR here; any save reloads, and solves again",
			run: s.edit, needs: aModel},
		{Usage: "scheduler [NAME]", Help: "change to the next scheduler, or to this one",
			run: s.changeScheduler, offers: schedulerNames},
	}
}

func (s *Set) showSource() {
	source := model.SourceID(-1)
	if id, ok := s.Concerned(); ok {
		source = s.Model().SourceOf(id)
	}
	s.Open(pane.NewSource(s.Workspace, source))
}

func (s *Set) switcher(on bool) func(string) error {
	return func(argument string) error {
		source, isSource := explore.FindSource(s.Model(), argument)
		instances, err := s.findInstances(argument)
		switch {
		case argument == "" && s.Selected == workspace.AConstraint:
			id := s.Model().InstanceOf(s.Constraint)
			s.SwitchInstances([]model.InstanceID{id}, on || s.Exploration.IsInstanceOff(id))
		case argument == "":
			return errors.New("select a constraint first, in the heap or in the source (v), or name one: :off 12")
		case err == nil:
			s.SwitchInstances(instances, on)
		case isSource:
			s.Switch(source, on)
		default:
			return err
		}
		return nil
	}
}

func (s *Set) post(constraint string) error {
	s.Post(constraint)
	return nil
}

func (s *Set) edit(string) error { return s.document.Edit() }

func checkScheduler(name string) error {
	if !slices.Contains(engine.Schedulers(), name) {
		return fmt.Errorf("there is no scheduler %q: choose from %s", name, strings.Join(engine.Schedulers(), ", "))
	}
	return nil
}

func (s *Set) changeScheduler(name string) error {
	if all := engine.Schedulers(); name == "" {
		name = all[(slices.Index(all, s.Exploration.Scheduler())+1)%len(all)]
	}
	err := checkScheduler(name)
	if err == nil {
		s.document.Scheduler = name
		s.SetScheduler(name)
	}
	return err
}
