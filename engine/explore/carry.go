package explore

import (
	"context"
	"slices"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// This file holds the one rule for a change of the model: what the person decided survives it. What a search decided
// was right for the old model only.

// shortfall is a move that ended at a failure, before the node that it was heading for.
type shortfall struct{ at, target *Node }

// handNode returns the node that has the decisions made by hand on the way to this one, and no others.
func (e *Exploration) handNode(node *Node) *Node { return e.nodeWithOnly(node, (*Node).ByHand) }

// nodeWithOnly returns the node that has the kept decisions on the way to this one. They have to be made by hand.
func (e *Exploration) nodeWithOnly(node *Node, isKept func(*Node) bool) *Node {
	kept := e.root
	for _, step := range pathTo(node) {
		switch {
		case !isKept(step):
		case step.parent == kept:
			kept = step
		default:
			kept = e.child(kept, step.decisions, toFixpoint, false)
			kept.pin()
		}
	}
	return kept
}

// handPlace returns the present place less what searches decided. Decisions that an earlier change has cut off by a
// failure come back, so that a mistake and its correction lose nothing.
func (e *Exploration) handPlace() place {
	to := e.here()
	if e.shortfall.at == to.node {
		to.node = e.shortfall.target
	}
	if hand := e.handNode(to.node); hand != to.node {
		to.node, to.steps = hand, toFixpoint
	}
	return to
}

// CarryOver returns an exploration of another reading of the model, with the same what-ifs and the same decisions by
// hand, and says which of those no longer fit. This one stays where it is.
func (e *Exploration) CarryOver(ctx context.Context, problem *minizinc.Problem) (*Exploration, []*model.Error, error) {
	// An introduced variable is known by its number alone, which another reading may give to another.
	isIntroduced := func(d engine.Decision) bool { return e.Model().IsIntroduced(d.Var) }
	isCarried := func(node *Node) bool {
		return node.ByHand() && node.fits(e.Model()) && !slices.ContainsFunc(node.decisions, isIntroduced)
	}
	end := e.handPlace()
	var dropped []*model.Error
	for _, node := range pathTo(end.node) {
		if !isCarried(node) {
			dropped = append(dropped, &model.Error{Message: "it is on an introduced variable", Excerpt: "fix " + node.Describe(e.Model())})
		}
	}
	end.node = e.nodeWithOnly(end.node, isCarried)
	script, err := ParseScript("", e.script(Subject{}, end, isCarried))
	if err != nil {
		return nil, nil, err
	}
	next, misfits, err := script.ReplayOn(ctx, problem, e.setup.scheduler)
	isShortfall := func(misfit *model.Error) bool { return misfit.Message == errFailsBefore.Error() }
	return next, append(dropped, slices.DeleteFunc(misfits, isShortfall)...), err
}
