package command

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"fdtui/tui/internal/picture"
)

func (s *Set) picturing() []Command {
	k := s.KeyMap
	return []Command{
		{Key: k.Picture, Usage: "picture [KIND]", Help: "draw the solution, or the domains, on the whole screen",
			run: s.showPicture, offers: s.pictureNames, needs: aModel},
		{Usage: "output", Help: "show what the model's output item prints", run: plain(s.showOutput), needs: aModel},
		{Usage: "grid [ARRAY]", Help: "show an array as a grid", run: s.showGrid, offers: s.gridNames, needs: aModel},
		{Key: k.Earlier, Usage: "earlier", Help: "show the solution before this one", run: s.pager(-1), needs: aModel},
		{Key: k.Later, Usage: "later", Help: "show the solution after this one", run: s.pager(1), needs: aModel},
	}
}

func (s *Set) showPicture(name string) error {
	view := s.screen.Solution()
	if name != "" {
		kinds := slices.Collect(s.pictureNames(""))
		if !slices.Contains(kinds, name) {
			return fmt.Errorf("there is no %q to draw now: choose from %s", name, strings.Join(kinds, ", "))
		}
		view.Choose(picture.Kind(name), "")
	}
	s.callUpSolution()
	return nil
}

func (s *Set) callUpSolution() {
	view := s.screen.Solution()
	s.Show(view)
	view.Focus()
}

func (s *Set) showOutput() {
	view := s.screen.Solution()
	view.Choose(picture.AsOutput, "")
	s.callUpSolution()
	switch {
	case !view.CanPrint():
		s.Say("these are the values by array: the model has no output item, or there is no minizinc to evaluate it")
	case !s.IsAtSolution():
		s.Say("the output item needs a solution, and n searches for one; these are the domains by array")
	}
}

func (s *Set) showGrid(name string) error {
	view := s.screen.Solution()
	names := view.Subjects(picture.AsGrid)
	switch {
	case len(names) == 0:
		return errors.New("this model has no array of two or more dimensions")
	case name == "":
		name, _, _ = strings.Cut(s.Model().VarName(s.Var), "[")
	case !slices.Contains(names, name):
		return fmt.Errorf("%q is not one of the arrays of two or more dimensions: %s", name, strings.Join(names, ", "))
	}
	view.Choose(picture.AsGrid, name)
	s.callUpSolution()
	return nil
}

func (s *Set) pictureNames(string) iter.Seq[string] {
	var names []string
	for _, kind := range s.screen.Solution().Kinds() {
		names = append(names, string(kind))
	}
	return slices.Values(names)
}

func (s *Set) gridNames(string) iter.Seq[string] {
	return slices.Values(s.screen.Solution().Subjects(picture.AsGrid))
}

func (s *Set) pager(step int) func(string) error {
	return plain(func() { s.Page(step) })
}
