package command

import (
	"errors"
	"fmt"
	"iter"
	"strings"

	"fdtui/model"
	"fdtui/tui/internal/lookahead"
	"fdtui/tui/internal/workspace"
)

// aim reads "least price", "greatest seats", or just "price" for its least. With nothing it drops the aim.
func (s *Set) aim(argument string) error {
	var aim lookahead.Aim
	if argument != "" {
		goals := map[string]model.Goal{"least": model.Minimize, "min": model.Minimize, "greatest": model.Maximize, "max": model.Maximize}
		name, found := argument, false
		aim.Goal = model.Minimize
		if word, rest, _ := strings.Cut(argument, " "); goals[word] != model.Satisfy && rest != "" {
			name, aim.Goal = rest, goals[word]
		}
		if aim.Var, found = s.Model().FindVar(name); !found {
			return fmt.Errorf("the model has no variable %q", name)
		} else if s.Model().IsConstant(aim.Var) {
			return errors.New(name + " has but one value")
		}
		s.SelectVar(aim.Var)
	}
	s.SetAim(aim)
	return s.view(workspace.Choose.String())
}

func (s *Set) aims(typed string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, word := range []string{"least ", "greatest "} {
			for name := range s.varNames(strings.TrimPrefix(typed, word)) {
				if !yield(word + name) {
					return
				}
			}
		}
	}
}
