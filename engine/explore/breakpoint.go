package explore

import (
	"context"
	"errors"

	"fdtui/engine"
)

// Breakpoint says whether a step has done what Until waits for.
type Breakpoint struct {
	// Member, if set, is the variable that must change or the constraint that must run.
	Member         *engine.Member
	Split, Failure bool
}

// ErrNoSplits is returned for a breakpoint on splits under a scheduler that makes none.
var ErrNoSplits = errors.New("only the bcc-dynamic scheduler splits BCCs")

// Until steps until the breakpoint is hit, and at a fixpoint goes on into a plain search. It reports false if it
// comes to a solution or the end of the search first.
func (e *Exploration) Until(ctx context.Context, b Breakpoint) (bool, error) {
	if b.Split && !e.solver.Splits() {
		return false, ErrNoSplits
	}
	defer e.act()()
	e.remember()
	if hit := e.stepUntil(ctx, b); hit || ctx.Err() != nil || e.solver.State() != engine.Fixpoint {
		return hit, ctx.Err()
	}
	s, err := e.twinSearcher(ctx, e.setup.plainOptions())
	if err != nil {
		return false, err
	}
	b.arm(s)
	found, _, err := s.next(ctx, 64)
	if err != nil || !found && !s.halted {
		return false, err
	}
	// The search has found the node. Stepping through it finds the run, and reports on it.
	target := s.node()
	if e.goTo(ctx, target.parent, toFixpoint); e.Node() != target.parent {
		return false, ctx.Err()
	}
	e.watch()
	e.descend(target, true)
	return e.isHit(b) || e.stepUntil(ctx, b), ctx.Err()
}

func (e *Exploration) stepUntil(ctx context.Context, b Breakpoint) bool {
	for ctx.Err() == nil && e.solver.State() == engine.Propagating {
		e.watch()
		e.step()
		if e.progress.runs.Add(1); e.isHit(b) {
			return true
		}
	}
	return false
}

func (e *Exploration) isHit(b Breakpoint) bool {
	if b.Member != nil && b.Member.IsVar {
		_, changed := e.last.Loss(b.Member.Var)
		return changed
	}
	return b.Member != nil && e.last.Run != nil && e.last.Run.Constraint == b.Member.Constraint ||
		b.Split && e.last.SplitCount > 0 || b.Failure && e.solver.State() == engine.Failed
}

// arm halts a searcher in the node where the breakpoint is first hit.
func (b Breakpoint) arm(s *searcher) {
	changed := func() bool { return false }
	if b.Member != nil && b.Member.IsVar {
		size := s.solver.Size(b.Member.Var)
		changed = func() bool { return s.solver.Size(b.Member.Var) != size }
	}
	s.solver.Observe(func(run engine.Sighting) {
		ran := b.Member != nil && !b.Member.IsVar && run.Constraint == b.Member.Constraint
		s.halted = s.halted || ran || changed() || b.Failure && run.Failed
	})
	if b.Split {
		s.solver.ObserveSplits(func(engine.Split) { s.halted = true })
	}
	s.onDecision = func(decisions []engine.Decision) {
		s.halted = s.halted || b.Member != nil && b.Member.IsVar && decisions[0].Var == b.Member.Var
	}
}
