package command

import (
	"errors"
	"iter"
	"slices"
	"strings"

	"fdtui/tui/internal/workspace"
)

func (s *Set) view(name string) error {
	for _, layout := range workspace.Layouts {
		if strings.HasPrefix(strings.ToLower(layout.String()), strings.ToLower(name)) {
			s.CloseAll()
			s.screen.SetLayout(layout)
			return nil
		}
	}
	return errors.New("the layouts are " + strings.Join(slices.Collect(layoutNames("")), ", "))
}

func layoutNames(string) iter.Seq[string] {
	var names []string
	for _, layout := range workspace.Layouts {
		names = append(names, strings.ToLower(layout.String()))
	}
	return slices.Values(names)
}
