package tui

import (
	"iter"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"

	"fdtui/engine"
	"fdtui/tui/internal/pane"
)

// command is one thing that the workbench can do, by its key or by its name after a colon. The help screen
// and completion are made from the list of them.
type command struct {
	key       key.Binding
	name      string
	arguments string
	help      string
	needs     need
	// run gets the rest of the line, which is empty for a key.
	run    func(argument string) error
	offers func(typed string) iter.Seq[string]
	// heading begins a section of the help.
	heading string
}

// need is what must be so for a command to run.
type need uint8

const (
	nothing need = iota
	aModel
	// aLiveView is a model, and no snapshot on top: the command moves the exploration or the selection.
	aLiveView
)

func (c command) usage() string { return strings.TrimSpace(c.name+" "+c.arguments) + ": " + c.help }

func plain(do func()) func(string) error {
	return func(string) error {
		do()
		return nil
	}
}

func (a *app) allCommands() []command {
	k, none := a.Keys, key.NewBinding(key.WithDisabled())
	schedulers := func(string) iter.Seq[string] { return slices.Values(engine.Schedulers()) }
	return []command{
		{k.Step, "step", "[N]", "run one propagator, or N", aLiveView, counted(a.Step), nil, "Propagate"},
		{k.StepBack, "back", "[N]", "go back one propagator or decision, or N", aLiveView, counted(a.StepBack), nil, ""},
		{k.Propagate, "propagate", "", "run to the fixpoint", aLiveView, plain(func() { a.Step(-1) }), nil, ""},
		{k.Play, "play", "[SPEED]", "step by itself, or pause; SPEED is runs a second", aLiveView, a.play, nil, ""},
		{k.Faster, "faster", "", "play faster", aLiveView, plain(func() { a.changeSpeed(2) }), nil, ""},
		{k.Slower, "slower", "", "play slower", aLiveView, plain(func() { a.changeSpeed(0.5) }), nil, ""},
		{k.Until, "until", "[WHAT]", "run, and search if need be, until the selection changes or runs; or a name, split, fail", aLiveView, a.until, a.breakpoints, ""},

		{k.Enter, "fix", "[VAR [VALUE]]", "pick a value; or :fix E 5, :fix E <= 4", aLiveView, a.decider(engine.Equal), a.varNames, "Decide and search"},
		{k.Exclude, "exclude", "[VAR [VALUE]]", "remove a value", aLiveView, a.decider(engine.NotEqual), a.varNames, ""},
		{k.AtMost, "max", "[VAR [VALUE]]", "lower the upper bound", aLiveView, a.decider(engine.AtMost), a.varNames, ""},
		{k.AtLeast, "min", "[VAR [VALUE]]", "raise the lower bound", aLiveView, a.decider(engine.AtLeast), a.varNames, ""},
		{k.Undo, "undo", "", "take back the last decision, search or what-if", aLiveView, plain(a.Undo), nil, ""},
		{k.Redo, "redo", "", "undo the undo", aLiveView, plain(a.Redo), nil, ""},
		{k.Next, "next", "", "search for the next, or a better, solution", aLiveView, plain(func() { a.SearchFrom(a.Exploration.Node(), false) }), nil, ""},
		{k.Best, "best", "", "search for the best solution", aLiveView, plain(func() { a.SearchFrom(a.Exploration.Node(), true) }), nil, ""},
		{k.SearchTree, "tree", "", "show the search tree, and jump about in it", aLiveView, plain(func() { a.show(pane.NewSearchTree(a.Bench)) }), nil, ""},
		{k.Bookmark, "bookmark", "[NAME]", "bookmark this node", aLiveView, a.bookmark, nil, ""},
		{none, "goto", "BOOKMARK", "jump to a bookmark", aLiveView, a.goTo, a.bookmarkNames, ""},
		{k.Diff, "diff", "[A [B]]", "compare the domains here with a bookmark's, or two bookmarks'", aLiveView, a.diff, a.bookmarkNames, ""},

		{k.Why, "why", "[VAR [VALUE]]", "why is this value gone? Why did it fail?", aLiveView, a.why, a.varNames, "Ask why"},
		{k.Explain, "explain", "", "why is there no solution? A minimal conflict", aLiveView, plain(func() { pane.Explain(a.Bench) }), nil, ""},
		{k.Profile, "profile", "[SECONDS]", "why is it slow? The work by constraint and by BCC", aLiveView, a.profile, nil, ""},
		{k.Compare, "compare", "[SCHEDULER...]", "race the schedulers side by side", aLiveView, a.compare, schedulers, ""},
		{none, "export", "FILE", "write the comparison as .csv or .json", aModel, a.export, pathOffers, ""},

		{k.Source, "source", "", "show the model, at the selected constraint", aModel, plain(a.showSource), nil, "What if?"},
		{k.Switch, "off", "[NAME|LINE]", "switch the selected constraint off or on, or this one off", aLiveView, a.switcher(false), a.sourceNames, ""},
		{none, "on", "[NAME|LINE]", "switch a constraint on", aLiveView, a.switcher(true), a.sourceNames, ""},
		{none, "post", "CONSTRAINT", "add a constraint, as in :post x + y <= 7", aLiveView, a.post, nil, ""},
		{k.Edit, "edit", "", "open $EDITOR there; any save reloads the model", aModel, a.edit, nil, ""},
		{k.Scheduler, "scheduler", "[NAME]", "change to the next scheduler, or to this one", aLiveView, a.changeScheduler, schedulers, ""},

		{k.Find, "find", "[TEXT]", "select the next variable, constraint or BCC so named", aLiveView, a.find, a.varNames, "Look"},
		{k.Splitter, "splitter", "", "select the variable that splits its BCC best", aLiveView, plain(a.FindSplitter), nil, ""},
		{none, "forecast", "", "say what fixing the selected variable would split", aLiveView, a.forecast, nil, ""},
		{k.Strip, "strip", "", "show the tour as a strip under the tree", aLiveView, plain(func() { a.tree.Strip = !a.tree.Strip }), nil, ""},
		{k.Grid, "grid", "[ARRAY]", "show a two-dimensional array as a grid", aLiveView, a.grid, a.gridNames, ""},
		{k.Introduced, "introduced", "", "show or hide the variables that flattening introduced", aLiveView, plain(func() { a.ShowIntroduced = !a.ShowIntroduced }), nil, ""},
		{k.Zoom, "zoom", "", "give the whole screen to this pane, or stop", aLiveView, plain(func() { a.zoomed = !a.zoomed }), nil, ""},
		{k.Log, "log", "", "read the whole log", aLiveView, plain(func() { a.Open(pane.NewLog(a.Bench)) }), nil, ""},

		{k.Open, "open", "[MODEL [DATA] [-D ...]]", "open another model", nothing, a.open, modelOffers, "Files"},
		{none, "reload", "", "read the model again, and replay the decisions", aModel, plain(a.reload), nil, ""},
		{none, "save", "[FILE]", "save the exploration; :save! replaces another file", aModel, a.save, pathOffers, ""},
		{none, "replay", "FILE", "restore a saved exploration on this model", aLiveView, a.replay, pathOffers, ""},
		{none, "tour", "", "take the guided tour", nothing, plain(a.startTour), nil, ""},
		{k.Help, "help", "", "show this", nothing, plain(a.showHelp), nil, ""},
		{k.Quit, "quit", "", "leave fdtui", nothing, plain(a.quit), nil, ""},
	}
}

// Command implements bench.Host. A name may be shortened while it stays unambiguous.
func (a *app) Command(line string) {
	name, argument, _ := strings.Cut(strings.TrimSpace(line), " ")
	if name, a.disk.insists = strings.CutSuffix(name, "!"); name == "" {
		return
	}
	fitting := slices.DeleteFunc(slices.Clone(a.commands), func(c command) bool { return !strings.HasPrefix(c.name, name) })
	if i := slices.IndexFunc(fitting, func(c command) bool { return c.name == name }); i >= 0 {
		fitting = fitting[i : i+1]
	}
	if len(fitting) != 1 {
		a.Refuse("no command is called " + name + "; tab after the colon lists them, and ? explains them")
		return
	}
	c := fitting[0]
	if c.arguments == "" && argument != "" || strings.TrimSpace(argument) == "" && c.arguments != "" && c.arguments[0] != '[' {
		a.Refuse("write :" + c.usage())
		return
	}
	a.run(c, strings.TrimSpace(argument))
}

func (a *app) runByKey(c command) {
	if _, frozen := a.top().(snapshot); c.needs != aLiveView || !frozen {
		a.run(c, "")
	}
}

func (a *app) run(c command, argument string) {
	if c.needs != nothing && a.Exploration == nil {
		a.Refuse("open a model first")
		return
	}
	// An answer lower in the stack would be out of date by the time that it showed again.
	if c.needs == aLiveView {
		a.DropSnapshots()
	}
	if err := c.run(argument); err != nil {
		a.fail(err)
	}
}
