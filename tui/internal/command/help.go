package command

import (
	"slices"

	"github.com/charmbracelet/bubbles/key"

	"fdtui/engine"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/pane"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// KeysHere lists the keys of the place that the user is in, the most useful first. The bottom line has as many as fit,
// and the help has all.
func (s *Set) KeysHere() []key.Binding {
	k, top := s.KeyMap, s.Top()
	switch {
	case s.Player.Playing:
		return []key.Binding{keys.As(k.Play, "pause"), k.Faster, k.Slower}
	case top == nil:
		return nil
	case !s.IsOnMainScreen() || s.Layout == workspace.Choose && top.Keys() != nil:
		return top.Keys()
	}
	var all []key.Binding
	for _, binding := range slices.Concat(s.keysOfState(), top.Keys(), s.keysOfLayout()) {
		if !slices.ContainsFunc(all, func(b key.Binding) bool { return b.Help().Key == binding.Help().Key }) {
			all = append(all, binding)
		}
	}
	return all
}

// keysOfState lists the keys that lead on from a solution, a failure, or neither.
func (s *Set) keysOfState() []key.Binding {
	k, why := s.KeyMap, keys.As(s.KeyMap.Why, s.questionHere().words)
	switch {
	case s.IsAtSolution():
		return slices.Concat(pane.KeysAtSolution(s.Workspace), []key.Binding{why})
	case s.IsAtFailure() || s.IsRefuted():
		return []key.Binding{why, k.Undo, k.Repair}
	case s.Layout == workspace.Solve:
		return []key.Binding{keys.As(k.Best, "solve"), keys.As(k.Next, "any solution")}
	case s.Solver().State() == engine.Fixpoint:
		return []key.Binding{k.Enter, why, k.Undo, keys.As(k.Next, "search")}
	}
	return []key.Binding{k.Step, k.Propagate, k.Enter, k.Undo}
}

func (s *Set) keysOfLayout() []key.Binding {
	k := s.KeyMap
	if s.Layout == workspace.Solve {
		return []key.Binding{
			k.NextPane, k.Edit, k.Picture, k.Undo, k.Why, k.Profile, k.Repair, k.SearchTree, k.Structure, k.Compare, k.Zoom,
		}
	}
	return []key.Binding{
		k.Undo, keys.As(k.Next, "search"), k.Picture, k.Compare, k.NextPane, k.Step, k.StepBack, k.Propagate, k.Play, k.Enter, k.Why,
		keys.As(k.Best, "solve"), k.SearchTree, k.Structure, k.Introduced,
	}
}

const (
	helpKeyWidth = 8
	// helpRows is what a view has in a window of 24 rows.
	helpRows = 20
)

func (s *Set) showHelp() {
	if s.helpView != nil && s.Top() == s.helpView {
		s.Close()
		return
	}
	heading, below := "Keys of this view", s.keysEverywhere()
	isOnMainScreen := s.IsOnMainScreen() && s.Exploration != nil
	if isOnMainScreen {
		heading, below = "Keys of "+s.Layout.String(), append(below, s.marks()...)
	}
	var lines []text.Line
	for _, binding := range s.KeysHere() {
		name := binding.Help().Key
		if !isOnMainScreen || name != s.KeyMap.Undo.Help().Key && name != s.KeyMap.NextPane.Help().Key {
			lines = append(lines, text.In(theme.Accent, name).Fit(helpKeyWidth).Add(theme.Plain, s.helpFor(binding)))
		}
	}
	if len(lines)+len(below) < helpRows {
		lines = append(lines, nil)
	}
	view := pane.NewReading(s.Workspace, heading, append(lines, below...))
	view.Indent, s.helpView = 1+helpKeyWidth, view
	s.Open(view)
}

// helpFor returns the line of a key's command, unless the view has a use of its own for the key.
func (s *Set) helpFor(binding key.Binding) string {
	for _, c := range s.All() {
		isCommands := c.Key.Help() == binding.Help() || s.IsOnMainScreen() && s.Layout != workspace.Choose && s.isRenamed(c)
		if c.Key.Help().Key == binding.Help().Key && isCommands {
			return c.Help
		}
	}
	return keys.Meaning(binding)
}

// isRenamed reports whether the bottom line names a command by what it would do just now.
func (*Set) isRenamed(c Command) bool {
	return slices.Contains([]string{"why", "next", "best"}, c.Name())
}

func (s *Set) keysEverywhere() []text.Line {
	k := s.KeyMap
	return []text.Line{
		pairs(theme.Accent, "1 2 3", "layouts", k.NextPane.Help().Key, "next pane", "arrows", "move",
			k.Back.Help().Key, "back, or stop", k.Quit.Help().Key, "quit"),
		pairs(theme.Accent, k.Command.Help().Key, "all commands", k.Undo.Help().Key, "undo", k.Redo.Help().Key, "redo",
			k.Find.Help().Key, "find a name", k.Open.Help().Key, "open a model"),
	}
}

func (s *Set) marks() []text.Line {
	switch t := s.Theme; s.Layout {
	case workspace.Propagate:
		return []text.Line{
			pairs(theme.Strong, t.Present, "left", t.JustGone, "just gone", t.Gone, "gone", "*", "changed",
				t.Related, "related", t.Next, "runs next"),
			pairs(theme.Strong, "b3", "a BCC", t.Cut, "a cut node", "+18", "the tour's time below it", "[7] @7", "its visit"),
		}
	case workspace.Solve:
		return []text.Line{
			pairs(theme.Strong, "+", "new", t.Failed, "in the conflict", t.Margin, "holds the optimum back", "*", "changed"),
		}
	default:
		return []text.Line{
			pairs(theme.Strong, t.Open, "open, with its count", t.Chosen, "chosen", t.Forced, "follows", t.Failed, "dead end"),
			pairs(theme.Strong, "-", "ruled out", "?", "not known", t.Starred, "in the best completion"),
		}
	}
}

// pairs sets signs and their meanings in a row.
func pairs(ink theme.Ink, words ...string) (line text.Line) {
	for pair := range slices.Chunk(words, 2) {
		if len(line) > 0 {
			line = line.Add(theme.Plain, "   ")
		}
		line = line.Add(ink, pair[0]).Add(theme.Plain, " "+pair[1])
	}
	return line
}
