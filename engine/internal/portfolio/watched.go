package portfolio

import (
	"math"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/learn"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// tellWayTo tells the watcher of decisions that lead to a solution by propagation alone: from the node that it is at if
// it has followed the finder, and otherwise from the root.
func (p *Portfolio) tellWayTo(finder searcher, solution []int64) {
	var told []core.Decision
	var depth int
	switch r := p.prover; {
	case finder != r.watched:
	case finder == r.walker:
		told, depth = r.walker.Told()
	default:
		told, depth = r.learner.Told()
	}
	brancher := search.NewBrancher(p.main, search.Options{DomainsOnly: true})
	for _, decision := range told {
		p.main.Decide(decision)
	}
	for ; p.main.Run(math.MaxInt64) == core.Fixpoint; depth++ {
		next, _, ok := brancher.Choose()
		if !ok {
			break
		}
		decision := core.Decision{Var: next.Var, Value: solution[next.Var]}
		p.options.Watcher.Branch(depth, []core.Decision{decision})
		p.main.Decide(decision)
	}
	if finder != p.prover.watched {
		p.prover.retell()
	}
}

// Cause says what is behind the node or the failure that the watcher is being told of.
func (p *Portfolio) Cause() learn.Cause {
	cause, c := learn.Cause{Culprit: core.NoCulprit}, p.main
	if p.prover != nil && p.prover.watched != nil {
		c = p.prover.watched.Core()
	}
	switch {
	case p.prover != nil && p.prover.learner != nil && c == p.prover.learner.Core():
		cause = p.prover.learner.Cause()
	case c.HasFailed():
		cause.Culprit = c.Culprit
	}
	if c != p.main && cause.Culprit != core.NoCulprit {
		cause.Culprit = p.Origin(cause.Culprit)
	}
	return cause
}

// Origin returns the constraint of the solver's own model behind one that a derivation names.
func (p *Portfolio) Origin(id model.ConstraintID) model.ConstraintID { return p.simplified.Origin(id) }
