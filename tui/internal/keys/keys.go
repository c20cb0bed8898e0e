// Package keys holds every key of the workbench. The help screen and the bottom line are made from it.
package keys

import "github.com/charmbracelet/bubbles/key"

// Map is the key bindings.
type Map struct {
	Up, Down, Left, Right, PageUp, PageDown, Top, Bottom key.Binding
	NextPane, PreviousPane, Back, Enter                  key.Binding

	// Layouts has a key for each layout, in their order.
	Layouts [3]key.Binding

	Step, StepBack, Propagate, Play, Faster, Slower  key.Binding
	Exclude, AtMost, AtLeast, Undo, Redo, Next, Best key.Binding

	Why, Explain, Profile, Compare, SearchTree, Source key.Binding
	Switch, Edit, Bookmark, Diff, Open                 key.Binding

	Structure, Splitter, Fold, Introduced, Zoom key.Binding
	Find, Command, Help, Quit, Suspend          key.Binding

	Nogood, Backjump key.Binding

	// Paging stands for Earlier and Later on the bottom line.
	Picture, Another, Earlier, Later, Paging key.Binding

	Better, Repair, Write key.Binding

	// Interrupt quits from anywhere. Arrows, Sideways and Typing stand for several keys on the bottom line.
	Interrupt, Arrows, Sideways, Typing key.Binding

	// The comparison's own keys.
	ToEnd, Restart, Toggle, Export key.Binding
}

func bind(label, help string, keys ...string) key.Binding {
	return key.NewBinding(key.WithKeys(keys...), key.WithHelp(label, help))
}

func letter(k, help string) key.Binding { return bind(k, help, k) }

// As returns a binding with other words, for a view in which the key does something of its own.
func As(binding key.Binding, help string) key.Binding {
	binding.SetHelp(binding.Help().Key, help)
	return binding
}

// Default returns the bindings.
func Default() *Map {
	return &Map{
		Up: bind("k", "up", "up", "k"), Down: bind("j", "down", "down", "j"),
		Left: bind("h", "left", "left", "h"), Right: bind("l", "right", "right", "l"),
		PageUp: bind("pgup", "page up", "pgup", "ctrl+u"), PageDown: bind("pgdn", "page down", "pgdown", "ctrl+d"),
		Top: letter("home", "first"), Bottom: bind("end", "last", "end", "G"),
		NextPane: letter("tab", "pane"), PreviousPane: letter("shift+tab", "previous pane"),
		Back: letter("esc", "back"), Enter: letter("enter", "fix"),

		Layouts: [...]key.Binding{letter("1", "Propagate"), letter("2", "Solve"), letter("3", "Choose")},

		Step: letter("s", "step"), StepBack: letter("b", "step back"), Propagate: letter("p", "propagate"),
		Play: bind("space", "play", " "), Faster: bind("+", "faster", "+", "="), Slower: letter("-", "slower"),
		Exclude: letter("!", "exclude"), AtMost: letter("<", "at most"), AtLeast: letter(">", "at least"),
		Undo: letter("u", "undo"), Redo: bind("r", "redo", "r", "U", "ctrl+r"),
		Next: letter("n", "next solution"), Best: letter("N", "best solution"),

		Why: letter("w", "why"), Explain: letter("x", "explain"), Profile: letter("P", "why slow"),
		Compare: letter("c", "compare"), SearchTree: letter("t", "search tree"),
		Source: letter("v", "source"),
		Switch: letter("d", "switch off/on"), Edit: letter("e", "edit"), Bookmark: letter("m", "bookmark"),
		Diff: letter("D", "diff"), Open: letter("o", "open"),

		Structure: letter("M", "structure"),
		Splitter:  letter("*", "best split"), Fold: letter("f", "fold"),
		Introduced: letter("i", "introduced"), Zoom: letter("z", "zoom"),
		Find: letter("/", "find"), Command: letter(":", "commands"), Help: letter("?", "help"),
		Quit: letter("q", "quit"), Suspend: letter("ctrl+z", "suspend"),

		Nogood: letter("K", "nogood"), Backjump: letter("J", "jump back"),

		Picture: letter("g", "picture"), Another: letter("a", "another"),
		Earlier: letter("[", "earlier"), Later: letter("]", "later"), Paging: letter("[ ]", "solutions"),

		Better: letter("W", "why not better"), Repair: letter("F", "repair"), Write: letter("y", "write to the file"),

		Interrupt: letter("ctrl+c", "quit"), Arrows: letter("arrows", "move"), Sideways: letter("h l", "move"),
		Typing: letter("a-z", "filter"),

		ToEnd: letter("N", "end"), Restart: letter("r", "reset"), Export: letter("E", "export"),
		Toggle: bind("1-5", "choose", "1", "2", "3", "4", "5", "6", "7", "8", "9"),
	}
}
