package command

import "fdtui/tui/internal/workspace"

func (s *Set) layouts() []Command {
	turnTo := func(layout workspace.Layout, name, help string) Command {
		return Command{Key: s.KeyMap.Layouts[layout], Usage: name, Help: help, needs: aModel, run: plain(func() {
			s.CloseAll()
			s.screen.SetLayout(layout)
		})}
	}
	return []Command{
		turnTo(workspace.Propagate, "domains", "Propagate: the domains, the heap and the BCC tree"),
		turnTo(workspace.Solve, "solution", "Solve: the source beside the solution"),
		turnTo(workspace.Choose, "choose", "Choose: the options that still lead to a solution"),
	}
}
