package explore

import (
	"slices"

	"fdtui/engine"
	"fdtui/model"
)

// Revise makes some decisions the only ones, all by hand, in one action that runs no propagator. It keeps the path for
// as far as that has them in the same order.
func (e *Exploration) Revise(decisions []engine.Decision) {
	defer e.act()()
	e.remember()
	depth := 1
	for ; depth < len(e.path); depth++ {
		own := e.path[depth].node.decisions
		if e.path[depth].node.searched || !slices.Equal(own, decisions[:min(len(own), len(decisions))]) {
			e.ascend(depth)
			break
		}
		decisions = decisions[len(own):]
	}
	e.shortfall = shortfall{}
	e.watch()
	for _, d := range decisions {
		node := e.child(e.Node(), []engine.Decision{d}, e.here().steps, false)
		node.pin()
		e.descend(node, true)
	}
}

// NewSolverAiming is NewSolver with another objective in place of the model's own, if it has one.
func (s Situation) NewSolverAiming(goal model.Goal, objective model.Var) (_ *engine.Solver, err error) {
	if plan := s.setup.model.Plan(); plan.Goal != goal || plan.Objective != objective {
		b := s.setup.model.Extend()
		plan.Goal, plan.Objective = goal, objective
		b.Solve(plan)
		if s.setup.model, err = b.Build(); err != nil {
			return nil, err
		}
	}
	return s.NewSolver("auto")
}
