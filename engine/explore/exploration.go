package explore

import (
	"context"
	"sync"
	"sync/atomic"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// Exploration is a solver, the tree of decisions tried on it, and the way back.
type Exploration struct {
	// OnSolution, if set, is called by NextSolution and BestSolution at each new solution, with a solver that is
	// at it and that is for reading until the call returns.
	OnSolution func(Found, *engine.Solver)
	// Lock, if set, lets Search.Run, Profile and SurveyNogoods work on another goroutine. They take it whenever they
	// touch the exploration, and so must be called without it. Every other use then has to hold it.
	Lock sync.Locker

	setup  setup
	solver *engine.Solver
	rewind func() // restores the solver as it was made
	tree
	otherTrees map[*minizinc.Problem]tree // of the problems that Redeclare has left

	path  []frame // from the root to the present node
	ahead []frame // the decisions that Back has gone past, the nearest last
	// shortfall is set while the exploration is short of where its last move was heading.
	shortfall shortfall
	undos     []place
	redos     []place

	ignored    []model.SourceID
	beforeEdit *setup          // the last that had another text of the model, if any
	profiles   []profileRecord // the last two that differ in their conditions, oldest first

	last     Report
	searcher *searcher
	progress struct{ runs, nodes atomic.Int64 }
}

// frame is a node on the path, with the state from just before its decision.
type frame struct {
	node        *Node
	restore     func()
	parentSteps int64 // the runs that its parent had made by then
	runs        int64 // the solver's count at its decision
	// unsettle, if set, returns to the node's fixpoint as it was before its tree was settled for showing.
	unsettle func()
}

// place is somewhere that undo can return to.
type place struct {
	setup setup
	node  *Node
	steps int64
}

// toFixpoint as a count of runs means as many as there are.
const toFixpoint = -1

// mostUndos is how many actions can be undone one by one. Beyond them, undo takes back decisions.
const mostUndos = 1000

// New starts an exploration, paused before the first propagation.
func New(m *model.Model, scheduler string) (*Exploration, error) {
	return Open(&minizinc.Problem{Model: m}, scheduler)
}

// Open is New for a loaded problem, so that Post takes whatever one of its constraint items could hold.
func Open(problem *minizinc.Problem, scheduler string) (*Exploration, error) {
	e := &Exploration{tree: tree{root: &Node{}, size: 1}}
	return e, e.adopt(newSetup(problem, scheduler))
}

// Model returns the model, with what has been posted.
func (e *Exploration) Model() *model.Model { return e.setup.model }

// Solver returns the solver at the present place, for reading only. Any action may replace it.
func (e *Exploration) Solver() *engine.Solver { return e.solver }

// Node returns the present node.
func (e *Exploration) Node() *Node { return e.path[len(e.path)-1].node }

// Steps counts the propagator runs since the present node's decision.
func (e *Exploration) Steps() int64 { return e.solver.Runs() - e.path[len(e.path)-1].runs }

// Decisions lists the decisions from the root to the present node.
func (e *Exploration) Decisions() []engine.Decision {
	var decisions []engine.Decision
	for _, f := range e.path {
		decisions = append(decisions, f.node.decisions...)
	}
	return decisions
}

// Progress counts the runs and search nodes of the action under way. Any goroutine may call it.
func (e *Exploration) Progress() (runs, nodes int64) {
	return e.progress.runs.Load(), e.progress.nodes.Load()
}

func (e *Exploration) isOnPath(node *Node) bool {
	return node.depth < len(e.path) && e.path[node.depth].node == node
}

func (e *Exploration) here() place {
	if e.solver.State() != engine.Propagating {
		return place{e.setup, e.Node(), toFixpoint}
	}
	return place{e.setup, e.Node(), e.Steps()}
}

// remember makes the present place the next one that Undo returns to.
func (e *Exploration) remember() {
	e.undos = append(e.undos[max(0, len(e.undos)-mostUndos+1):], e.here())
	e.redos, e.ahead = nil, nil
}

// Decide makes a decision, and runs no propagator. Under bcc-dynamic the tree splits at once.
func (e *Exploration) Decide(decisions ...engine.Decision) {
	defer e.act()()
	e.remember()
	node := e.child(e.Node(), decisions, e.here().steps, false)
	node.pin()
	e.watch()
	e.descend(node, true)
}

// Step runs one propagator, or takes again the decision that Back went past. It reports false if there is
// nothing to do.
func (e *Exploration) Step() bool {
	defer e.act()()
	e.watch()
	return e.step()
}

func (e *Exploration) step() bool {
	if last := len(e.ahead) - 1; last >= 0 && e.ahead[last].parentSteps == e.Steps() {
		node := e.ahead[last].node
		e.ahead = e.ahead[:last]
		e.attach(node)
		e.descend(node, true)
		return true
	}
	run, ok := e.solver.Step()
	if ok {
		e.last.noteRun(run)
	}
	return ok
}

// Back goes back one propagator run or decision. It reports false at the very start.
func (e *Exploration) Back(ctx context.Context) bool {
	defer e.act()()
	node, steps := e.Node(), e.Steps()
	if steps == 0 {
		if node.parent == nil {
			return false
		}
		e.ahead = append(e.ahead, e.path[len(e.path)-1])
		node, steps = node.parent, e.path[len(e.path)-1].parentSteps+1
	}
	// Arriving by a last step forward gives the same report as stepping there would.
	if e.goTo(ctx, node, max(steps-2, 0)); steps >= 2 && ctx.Err() == nil {
		e.watch()
		run, _ := e.solver.Step()
		e.last.noteRun(run)
	}
	return true
}

// Propagate runs propagators to the fixpoint, a failure, or the end of the context.
func (e *Exploration) Propagate(ctx context.Context) { e.Advance(ctx, toFixpoint) }

// Advance is Propagate, but stops after that many runs unless the number is negative.
func (e *Exploration) Advance(ctx context.Context, runs int64) {
	defer e.act()()
	e.watch()
	before := e.solver.Runs()
	defer e.last.followCauses(e.solver)()
	e.advance(ctx, e.solver, runs)
	e.last.Runs = e.solver.Runs() - before
	if last := len(e.ahead) - 1; last >= 0 && e.ahead[last].parentSteps < e.Steps() {
		e.ahead = nil
	}
}

// Jump goes to a node, and propagates there.
func (e *Exploration) Jump(ctx context.Context, node *Node) {
	defer e.act()()
	e.remember()
	e.goTo(ctx, node, toFixpoint)
}

// Undo takes back the last decision, search, jump or change of constraints, with the propagation since.
// It reports false at the very start.
func (e *Exploration) Undo(ctx context.Context) (bool, error) {
	defer e.act()()
	from := e.here()
	for len(e.undos) > 0 && e.isAt(e.undos[len(e.undos)-1]) {
		e.undos = e.undos[:len(e.undos)-1]
	}
	to := place{e.setup, e.root, 0}
	switch last := len(e.undos) - 1; {
	case last >= 0:
		to, e.undos = e.undos[last], e.undos[:last]
	case from.node.parent != nil:
		to.node, to.steps = from.node.parent, from.node.after
	case e.Steps() == 0:
		return false, nil
	}
	e.redos = append(e.redos, from)
	return true, e.returnTo(ctx, to)
}

// Redo returns to where Undo was last used. It reports false if there is no such place.
func (e *Exploration) Redo(ctx context.Context) (bool, error) {
	defer e.act()()
	last := len(e.redos) - 1
	if last < 0 {
		return false, nil
	}
	to := e.redos[last]
	e.undos, e.redos = append(e.undos, e.here()), e.redos[:last]
	return true, e.returnTo(ctx, to)
}

func (e *Exploration) isAt(p place) bool {
	return p.node == e.Node() && p.steps == e.here().steps && p.setup.equal(e.setup)
}

func (e *Exploration) returnTo(ctx context.Context, p place) error {
	e.ahead = nil
	if !p.setup.equal(e.setup) {
		if err := e.adopt(p.setup); err != nil {
			return err
		}
	}
	e.goTo(ctx, p.node, p.steps)
	return nil
}
