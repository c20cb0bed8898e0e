// Package workspace is the state that all panes share: the open model, its exploration, the selection and the
// log. Panes read it to draw, and call its actions; only those change the exploration.
//
// While a job of Host.Do is running, it alone may touch the exploration, and nothing is drawn. A search is no such job:
// it shares the exploration with the update loop, through Lock.
package workspace

import (
	"sync"

	"fdtui/engine"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/model/minizinc"
	"fdtui/tui/internal/keys"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/values"
)

// Workspace is the shared state.
type Workspace struct {
	Host
	Theme  *theme.Theme
	KeyMap *keys.Map
	Log    Log
	Layout Layout
	// Lock is held by the update loop, and by its job, whenever either is at work. A search takes it for each node.
	Lock sync.Mutex

	// Problem and Exploration are nil until a model is open.
	Problem     *minizinc.Problem
	Exploration *explore.Exploration
	// Version changes whenever the solver may have.
	Version        int
	ShowIntroduced bool
	// ShowStrip adds the tour, as a strip, to the tree.
	ShowStrip bool
	Folded    map[engine.TreeID]bool
	// Race is the kind of comparison that judges the last experiment.
	Race string

	Selection
	solutions
	// shelved is the solutions under the last few other versions of the constraints, which undo may return to.
	shelved []solutions
	// paged is the solution that is shown in place of the present state, if any.
	paged       *values.Solution
	running     *running
	stopBlaming func()
	// wish is what the last search was for, unless the exploration has been moved by hand since.
	wish Wish
	edits
	writing
	claims
	ahead
	index    *Index
	tree     *engine.Tree
	forecast forecast
	refusal  refusal
	kept     kept
	anatomy  anatomy
	// hasGlobals is known for the model globalsOf.
	hasGlobals bool
	globalsOf  *model.Model
}

// Model returns the open model, with what has been posted.
func (w *Workspace) Model() *model.Model { return w.Exploration.Model() }

// Solver returns the solver, for reading.
func (w *Workspace) Solver() *engine.Solver { return w.Exploration.Solver() }

// Words returns the phrases for the open model.
func (w *Workspace) Words() phrase.Book {
	words := phrase.Book{Model: w.Model(), Arrow: w.Theme.Arrow, Short: true, FoldIntroduced: !w.ShowIntroduced}
	if w.index != nil && w.index.model == words.Model {
		words.Memo = &w.index.memo
	}
	return words
}

// StartAfresh forgets the model that was open. Without it, the next one counts as an edit of that.
func (w *Workspace) StartAfresh() {
	w.dropSearch()
	w.writing = writing{}
	w.Layout, w.wish, w.edits, w.solutions = Propagate, noWish, edits{}, solutions{}
}

// Adopt makes an exploration the open one. Its index is made beforehand, since that takes time.
func (w *Workspace) Adopt(problem *minizinc.Problem, x *explore.Exploration, index *Index) {
	w.dropSearch()
	w.keepLastSolution()
	x.Lock, w.loaded = &w.Lock, problem
	w.Problem, w.Exploration, w.index, w.Folded = problem, x, index, nil
	w.ShowStrip, w.Race, w.anatomy = false, SchedulerRace, anatomy{}
	w.solutions, w.shelved = solutions{}, nil
	w.dropClaims()
	w.Selection = Selection{Serial: w.Serial + 1}
	w.Touch()
}

// Touch drops what was derived from the solver's state.
func (w *Workspace) Touch() {
	w.Version++
	w.Problem = w.Exploration.Problem()
	w.touchSolutions()
	w.touchClaims()
	w.tree, w.forecast = nil, forecast{}
	if w.index.model != w.Model() {
		w.index = NewIndex(w.Model())
		if int(w.Var) >= w.Model().NumVars() || int(w.Constraint) >= w.Model().NumConstraints() {
			w.Selection = Selection{Serial: w.Serial + 1}
		}
	}
}

// Index returns the cross-references of the model.
func (w *Workspace) Index() *Index { return w.index }

// HasGlobals reports whether any constraint is outside the constraint graph.
func (w *Workspace) HasGlobals() bool {
	if w.globalsOf != w.Model() {
		w.globalsOf, w.hasGlobals = w.Model(), false
		for id := range model.ConstraintID(w.Model().NumConstraints()) {
			w.hasGlobals = w.hasGlobals || w.Solver().IsGlobal(id)
		}
	}
	return w.hasGlobals
}

// Tree returns the BCC tree as it is now.
func (w *Workspace) Tree() *engine.Tree {
	if w.tree == nil {
		w.tree = w.Solver().Tree(engine.TreeOptions{
			Folded: w.Folded, Since: w.Exploration.Last().Since, Ignored: w.ignoredConstraints(),
		})
	}
	return w.tree
}

// Fold hides or shows what hangs below a tree node.
func (w *Workspace) Fold(id engine.TreeID, folded bool) {
	if w.Folded == nil {
		w.Folded = map[engine.TreeID]bool{}
	}
	if folded {
		w.Folded[id] = true
	} else {
		delete(w.Folded, id)
	}
	w.tree = nil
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
func (w *Workspace) Forecast(v model.Var, insist bool) (engine.Forecast, bool) {
	if !w.forecast.known || w.forecast.of != v {
		if !insist && w.isSlowToForecast(v) {
			return engine.Forecast{}, false
		}
		w.forecast = forecast{w.Tree().Forecast(v), v, true}
	}
	return w.forecast.Forecast, true
}

func (w *Workspace) isSlowToForecast(v model.Var) bool {
	tree := w.Tree()
	_, _, row := tree.Shape()
	if row < 0 {
		return false
	}
	largest := tree.Node(row, 0)
	return largest.Size > largestQuickForecast && tree.Holds(largest.ID, engine.Member{IsVar: true, Var: v})
}
