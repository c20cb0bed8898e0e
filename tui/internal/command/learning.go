package command

import (
	"errors"

	"fdtui/tui/internal/pane"
)

// nogood shows the nogood of the present failure, or elsewhere those that did most work.
func (s *Set) nogood(seconds string) error {
	if seconds == "" && s.IsAtFailure() {
		pane.OpenDerivation(s.Workspace)
		return nil
	}
	return s.askWhySlow(pane.NogoodsPage, seconds)
}

func (s *Set) backjump(string) error {
	if !s.IsAtFailure() {
		return errors.New("a search jumps back only from a failure; :until fail runs to one")
	}
	pane.WithDerivation(s.Workspace, s.Backjump)
	return nil
}
