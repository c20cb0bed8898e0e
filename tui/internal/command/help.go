package command

import (
	"github.com/charmbracelet/bubbles/key"

	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

func (s *Set) showHelp() {
	if s.helpView != nil && s.Top() == s.helpView {
		s.Close()
		return
	}
	const keyWidth, nameWidth = 7, 13
	t, k := s.Theme, s.KeyMap
	entry := func(key, name, help string) text.Line {
		line := text.In(theme.Accent, key).Fit(keyWidth)
		return line.Then(text.In(theme.Strong, name).Fit(nameWidth)).Add(theme.Plain, help)
	}
	moving := func(binding key.Binding) text.Line { return entry(binding.Help().Key, "", binding.Help().Desc) }
	lines := []text.Line{
		entry("arrows", "or h j k l", "move; so do pgup, pgdn, home, end and the mouse"),
		moving(keys.As(k.NextPane, "go to the next pane")),
		moving(keys.As(k.Back, "go back, or stop what is running")),
		moving(keys.As(k.Command, "type a command: tab completes, up recalls")),
		moving(keys.As(k.Fold, "fold or unfold an array, a set or a subtree")),
	}
	for _, section := range s.sections {
		lines = append(lines, nil, text.In(theme.Strong, section.heading))
		for _, c := range section.commands {
			lines = append(lines, entry(c.Key.Help().Key, ":"+c.Name(), c.Help).Add(theme.Faint, "  "+c.arguments()))
		}
	}
	lines = append(lines, nil, text.In(theme.Strong, "Marks"),
		entry(t.Cursor+" "+t.Related, "", "the selection, and what belongs to it"),
		entry(t.Next, "", "where the next propagator runs"),
		entry(t.Present+" "+t.JustGone+" "+t.Gone, "", "a value that is left, has just gone, or went earlier"),
		entry(t.Stretch, "", "a stretch of values, where there is no room for each"),
		entry("*", "", "changed by the last action"),
		entry("b3 "+t.Cut, "", "a bi-connected component (BCC), and a cut node between BCCs"),
		entry("lower", "", "global constraints, which are outside the tree and run last"),
		entry("+18", "", "a delta: how long the tour spends in that subtree"),
		entry("[7] @7", "", "a traversal number: the visit at which a queue runs"),
		entry("L14", "", "the constraint on line 14, with its loop indices"),
		entry("$5", "", "a variable that flattening introduced"),
	)
	view := pane.NewReading(s.Workspace, "Help", lines)
	view.Indent, s.helpView = 1+keyWidth+nameWidth, view
	s.Open(view)
}
