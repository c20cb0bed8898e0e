package explore

import (
	"context"
	"math"

	"fdtui/engine"
)

// runsPerSlice is how many propagators run between two updates of Progress.
const runsPerSlice = 1 << 15

// advance runs that many propagators on a solver, or all if the number is negative.
func (e *Exploration) advance(ctx context.Context, s *engine.Solver, runs int64) {
	if runs < 0 {
		runs = math.MaxInt64
	}
	for state := engine.Propagating; runs > 0 && state == engine.Propagating && ctx.Err() == nil; {
		before := s.Runs()
		state = s.Advance(ctx, min(runs, runsPerSlice))
		runs -= s.Runs() - before
		e.progress.runs.Add(s.Runs() - before)
	}
}

// take applies a node's decisions to a solver. A decision made by hand is one that somebody is watching, so
// it brings the tree wholly up to date.
func take(s *engine.Solver, node *Node, note func(engine.Decision, engine.Effect)) {
	for _, decision := range node.decisions {
		note(decision, s.Decide(decision))
	}
	if !node.searched {
		s.Settle()
	}
}

// settle brings the tree wholly up to date where propagation has ended, so that it can be shown.
func (e *Exploration) settle() {
	if !e.solver.Splits() || e.solver.State() == engine.Propagating {
		return
	}
	if here := &e.path[len(e.path)-1]; here.unsettle == nil {
		here.unsettle = e.solver.Save()
		e.solver.Settle()
	}
}

// unsettle takes back settle. A replay passes a search's nodes without settling, which would take long, and
// the order of the runs that follow must not depend on whether somebody once stopped at one.
func (e *Exploration) unsettle() {
	if here := &e.path[len(e.path)-1]; here.unsettle != nil {
		here.unsettle()
		here.unsettle = nil
	}
}

// settleBefore does in a replay what showing the state before a decision by hand has done.
func settleBefore(s *engine.Solver, node *Node) {
	if !node.searched && s.State() != engine.Propagating {
		s.Settle()
	}
}

func unnoted(engine.Decision, engine.Effect) {}

// descend enters a child of the present node.
func (e *Exploration) descend(node *Node, reported bool) {
	e.noteOutcome()
	if node.searched {
		e.unsettle()
	} else {
		e.settle()
	}
	e.path = append(e.path, frame{node: node, restore: e.solver.Save(), parentSteps: e.Steps(), runs: e.solver.Runs()})
	if reported {
		e.last.Since = e.solver.MarkTree()
		take(e.solver, node, e.last.noteDecision)
	} else {
		take(e.solver, node, unnoted)
	}
}

// ascend returns to just before the decision at that depth.
func (e *Exploration) ascend(depth int) {
	e.path[depth].restore()
	clear(e.path[depth:])
	e.path = e.path[:depth]
}

// goTo moves to a place. It stops short where the context ends, or at a failure on the way.
func (e *Exploration) goTo(ctx context.Context, node *Node, steps int64) {
	e.attach(node)
	e.shortfall = shortfall{}
	var below []*Node
	shared := node
	for ; shared.depth >= len(e.path) || e.path[shared.depth].node != shared; shared = shared.parent {
		below = append(below, shared)
	}
	if len(e.path) > shared.depth+1 {
		e.ascend(shared.depth + 1)
	}
	for i := len(below) - 1; i >= 0; i-- {
		e.stepTo(ctx, below[i].after)
		if e.solver.State() == engine.Failed {
			e.shortfall = shortfall{e.Node(), node}
		}
		if ctx.Err() != nil || e.solver.State() == engine.Failed || !below[i].fits(e.Model()) {
			return
		}
		e.descend(below[i], false)
	}
	e.stepTo(ctx, steps)
}

// stepTo moves within the present node.
func (e *Exploration) stepTo(ctx context.Context, steps int64) {
	if steps == toFixpoint {
		e.advance(ctx, e.solver, toFixpoint)
		return
	}
	if node := e.Node(); steps < e.Steps() && node.parent == nil {
		e.rewind()
		e.path[0].unsettle = nil
	} else if steps < e.Steps() {
		e.ascend(node.depth)
		e.descend(node, false)
	}
	e.advance(ctx, e.solver, steps-e.Steps())
}

// replay brings a solver of its own to the present place. The caller may run it by other means than advance.
func (e *Exploration) replay(s *engine.Solver, advance func(runs int64), note func(engine.Decision, engine.Effect)) {
	for _, f := range e.path[1:] {
		advance(f.parentSteps)
		settleBefore(s, f.node)
		take(s, f.node, note)
	}
	advance(e.Steps())
}

// twin returns a second solver at the present place, to search with.
func (e *Exploration) twin(ctx context.Context) (*engine.Solver, error) {
	s, err := e.setup.newSearchSolver()
	if err != nil {
		return nil, err
	}
	e.replay(s, func(runs int64) { e.advance(ctx, s, runs) }, unnoted)
	return s, ctx.Err()
}

// DomainsAt returns the domains at the fixpoint of a node, or at its failure. The present place stays.
func (e *Exploration) DomainsAt(ctx context.Context, node *Node) (engine.Domains, engine.State, error) {
	e.resetProgress()
	s, err := e.setup.newSolver()
	if err != nil {
		return engine.Domains{}, engine.Failed, err
	}
	for ; node != nil; node = node.parent {
		if node.fits(e.Model()) {
			take(s, &Node{decisions: node.decisions, searched: true}, unnoted)
		}
	}
	e.advance(ctx, s, toFixpoint)
	return s.Domains(), s.State(), ctx.Err()
}
