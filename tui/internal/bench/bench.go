// Package bench is the state that all panes share: the open model, its exploration, the selection and the
// log. Panes read it to draw, and call its actions; only those change the exploration.
//
// While a job of Host.Do is running, it alone may touch the exploration, and nothing is drawn.
package bench

import (
	"context"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/model/minizinc"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
)

// View is a pane of the main screen, or a screen that is called up over it.
type View interface {
	// Draw builds what is visible inside a border of that inner size, and no more.
	Draw(width, height int) text.Page
	// Key reports whether it has used the key.
	Key(tea.KeyMsg) bool
	// Keys lists what the bottom line offers.
	Keys() []key.Binding
}

// Host is what the root model does for the panes.
type Host interface {
	// Do runs work off the update loop, showing the label if it takes long, and then calls done on the loop.
	// If work returns an error other than that of being stopped, the host shows it in place of calling done.
	Do(label string, work func(context.Context) error, done func(stopped bool))
	// Background runs work that touches nothing shared, and then on the loop the function that it returns.
	Background(work func() func())
	Open(View)
	// Close closes the top view, and CloseAll returns to the main screen.
	Close()
	CloseAll()
	// DropSnapshots closes the views whose answers a change to the exploration would outdate.
	DropSnapshots()
	// Command runs a line as if typed after the colon, and Prompt offers it for editing.
	Command(line string)
	Prompt(line string)
	// Press handles a key as if it had been pressed now.
	Press(tea.KeyMsg)
}

// Bench is the shared state.
type Bench struct {
	Host
	Theme *theme.Theme
	Keys  *keys.Map
	Log   Log

	// Problem and Exploration are nil until a model is open.
	Problem     *minizinc.Problem
	Exploration *explore.Exploration
	// Version changes whenever the solver may have.
	Version        int
	ShowIntroduced bool
	Folded         map[engine.TreeID]bool

	Selection
	index    *Index
	tree     *engine.Tree
	forecast forecast
	// hasGlobals is known for the model globalsOf.
	hasGlobals bool
	globalsOf  *model.Model
}

// Model returns the open model, with what has been posted.
func (b *Bench) Model() *model.Model { return b.Exploration.Model() }

// Solver returns the solver, for reading.
func (b *Bench) Solver() *engine.Solver { return b.Exploration.Solver() }

// Words returns the phrases for tight places. Where there is room, FullWords names files too.
func (b *Bench) Words() phrase.Book {
	return phrase.Book{Model: b.Model(), Arrow: b.Theme.Arrow, Short: true, FoldIntroduced: !b.ShowIntroduced}
}

// FullWords returns the phrases with full names.
func (b *Bench) FullWords() phrase.Book { return phrase.Book{Model: b.Model(), Arrow: b.Theme.Arrow} }

// Adopt makes an exploration the open one. Its index is made beforehand, since that takes time.
func (b *Bench) Adopt(problem *minizinc.Problem, x *explore.Exploration, index *Index) {
	b.Problem, b.Exploration, b.index, b.Folded = problem, x, index, nil
	b.Selection = Selection{Serial: b.Serial + 1}
	b.Touch()
}

// Touch drops what was derived from the solver's state.
func (b *Bench) Touch() {
	b.Version++
	b.tree, b.forecast = nil, forecast{}
	if b.index.model != b.Model() {
		b.index = NewIndex(b.Model())
		if int(b.Var) >= b.Model().NumVars() || int(b.Constraint) >= b.Model().NumConstraints() {
			b.Selection = Selection{Serial: b.Serial + 1}
		}
	}
}

// Index returns the cross-references of the model.
func (b *Bench) Index() *Index { return b.index }

// HasGlobals reports whether any constraint is outside the constraint graph.
func (b *Bench) HasGlobals() bool {
	if b.globalsOf != b.Model() {
		b.globalsOf, b.hasGlobals = b.Model(), false
		for id := range model.ConstraintID(b.Model().NumConstraints()) {
			b.hasGlobals = b.hasGlobals || b.Solver().IsGlobal(id)
		}
	}
	return b.hasGlobals
}

// Tree returns the BCC tree as it is now.
func (b *Bench) Tree() *engine.Tree {
	if b.tree == nil {
		b.tree = b.Solver().Tree(engine.TreeOptions{Folded: b.Folded, Since: b.Exploration.Last().Since})
	}
	return b.tree
}

// Fold hides or shows what hangs below a tree node.
func (b *Bench) Fold(id engine.TreeID, folded bool) {
	if b.Folded == nil {
		b.Folded = map[engine.TreeID]bool{}
	}
	if b.Folded[id], b.tree = true, nil; !folded {
		delete(b.Folded, id)
	}
}

type forecast struct {
	engine.Forecast
	of    model.Var
	known bool
}

// largestQuickForecast is the size of BCC up to which a forecast fits within a frame.
const largestQuickForecast = 20000

// Forecast says what fixing v would do to its BCC. Unless told to insist, it reports false where that would
// take long.
func (b *Bench) Forecast(v model.Var, insist bool) (engine.Forecast, bool) {
	if !b.forecast.known || b.forecast.of != v {
		tree := b.Tree()
		if _, _, largest := tree.Shape(); !insist && largest >= 0 && tree.Node(largest, 0).Size > largestQuickForecast &&
			tree.Holds(tree.Node(largest, 0).ID, engine.Member{IsVar: true, Var: v}) {
			return engine.Forecast{}, false
		}
		b.forecast = forecast{b.Solver().Forecast(v), v, true}
	}
	return b.forecast.Forecast, true
}
