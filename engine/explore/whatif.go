package explore

import (
	"context"
	"errors"
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/engine/internal/diagnose"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// easing is an instance that stands in the model once more with another constant.
type easing struct {
	instance model.InstanceID
	constant int64
}

// redeclaration moves one end of a declared range.
type redeclaration struct {
	name  string
	upper bool
	value int64
}

func (s setup) isDropped(id model.InstanceID) bool {
	_, dropped := slices.BinarySearch(s.dropped, id)
	return dropped
}

func (s setup) instancesOn() (on []model.InstanceID) {
	for id := range model.InstanceID(s.model.NumInstances()) {
		if !s.isDropped(id) && (len(s.off) == 0 || !s.isOff(s.model.Instance(id).Source)) {
			on = append(on, id)
		}
	}
	return on
}

// leftOut lists the constraints that do not hold. The definition of an introduced variable stays for as long as
// anything else that stays uses the variable, whichever source it came from.
func (s setup) leftOut() (out []model.ConstraintID) {
	for id, holds := range diagnose.NewTheory(s.model).InForce(s.instancesOn()) {
		if !holds {
			out = append(out, model.ConstraintID(id))
		}
	}
	return out
}

// switchedInstances keeps one way of writing each state: a source is off exactly when all its instances are.
func (s setup) switchedInstances(instances []model.InstanceID, on bool) setup {
	m, isOn := s.model, make([]bool, s.model.NumInstances())
	for _, id := range s.instancesOn() {
		isOn[id] = true
	}
	hasAnyOn := map[model.SourceID]bool{}
	for _, id := range instances {
		isOn[id], hasAnyOn[m.Instance(id).Source] = on, false
	}
	for id := range model.InstanceID(len(isOn)) {
		if _, isTouched := hasAnyOn[m.Instance(id).Source]; isTouched && isOn[id] {
			hasAnyOn[m.Instance(id).Source] = true
		}
	}
	for source, anyOn := range hasAnyOn {
		s = s.switched(source, anyOn)
	}
	s.dropped = nil
	for id := range model.InstanceID(len(isOn)) {
		if !isOn[id] && !s.isOff(m.Instance(id).Source) {
			s.dropped = append(s.dropped, id)
		}
	}
	return s
}

func (s setup) eased(id model.InstanceID, constant int64) (setup, error) {
	m := s.model
	statement, _, ok := diagnose.NewTheory(m).ConstantOf(id)
	if !ok {
		return s, errors.New("this constraint has no constant to change")
	}
	name := "eased: " + m.SourceName(m.Instance(id).Source)
	if indices := m.Instance(id).Indices; indices != "" {
		name += ", " + indices
	}
	b := m.Extend()
	b.Within(b.AddSource(model.Source{Name: name}), 0, 0, "")
	b.Post(diagnose.WithConstant(b, m.Constraint(statement), constant))
	extended, err := b.Build()
	if err != nil {
		return s, err
	}
	s.model, s.beforePost, s.easings = extended, nil, append(slices.Clip(s.easings), easing{id, constant})
	return s, nil
}

// redeclared reads the model again with a bound moved, and makes the other changes once more.
func (s setup) redeclared(ctx context.Context, change redeclaration) (setup, error) {
	problem, err := s.problem.Redeclare(ctx, change.name, change.upper, change.value)
	if err != nil {
		return s, err
	}
	s.redeclarations = append(slices.Clip(s.redeclarations), change)
	return s.repeatedOn(ctx, problem)
}

// repeatedOn makes the changes once more, on another reading of the problem that has the edits and redeclarations in it.
func (s setup) repeatedOn(ctx context.Context, problem *minizinc.Problem) (setup, error) {
	r := replayer{setup: newSetup(problem, s.scheduler)}
	r.setup.redeclarations, s.redeclarations = s.redeclarations, nil
	r.setup.edits, s.edits = s.edits, nil
	for _, line := range s.lines() {
		// What is off may be what the wider domain has made a compiler drop, or keep.
		verb, argument, _ := strings.Cut(line, " ")
		if err := r.obey(ctx, verb, argument); err != nil && !errors.Is(err, errNoSuchInstance) {
			return s, err
		}
	}
	return r.setup, nil
}

// Problem returns what the model was read from. Redeclare replaces it.
func (e *Exploration) Problem() *minizinc.Problem { return e.setup.problem }

// OffInstances lists, in ascending order, the instances that are switched off while the rest of their source is on.
func (e *Exploration) OffInstances() []model.InstanceID { return e.setup.dropped }

// IsInstanceOff reports whether an instance is switched off, alone or with its source.
func (e *Exploration) IsInstanceOff(id model.InstanceID) bool {
	return e.setup.isDropped(id) || e.setup.isOff(e.Model().Instance(id).Source)
}

// SwitchInstances turns some instances on or off, and replays the decisions made by hand.
func (e *Exploration) SwitchInstances(ctx context.Context, instances []model.InstanceID, on bool) error {
	return e.change(ctx, e.setup.switchedInstances(instances, on))
}

// Redeclare reads the model again with the upper or lower bound of a declaration moved, and makes the decisions by hand
// again. The new model has a decision tree of its own, and Undo returns to the old one.
func (e *Exploration) Redeclare(ctx context.Context, name string, upper bool, value int64) error {
	s, err := e.setup.redeclared(ctx, redeclaration{name, upper, value})
	if err != nil {
		return err
	}
	return e.reread(ctx, s)
}

// reread takes up a setup with another problem, and makes the decisions by hand again.
func (e *Exploration) reread(ctx context.Context, s setup) error {
	decisions := translated(decisionsTo(e.handPlace().node), e.setup, s)
	defer e.act()()
	e.remember()
	if err := e.adopt(s); err != nil {
		return err
	}
	node := e.root
	for _, d := range decisions {
		node = e.child(node, []engine.Decision{d}, toFixpoint, false)
		node.pin()
	}
	e.goTo(ctx, node, toFixpoint)
	return nil
}

// takeTreeOf puts the decision tree aside if another problem is coming, in which its variables are others.
func (e *Exploration) takeTreeOf(problem *minizinc.Problem) {
	if e.setup.problem == nil || e.setup.problem == problem {
		return
	}
	if e.otherTrees == nil {
		e.otherTrees = map[*minizinc.Problem]tree{}
	}
	e.otherTrees[e.setup.problem] = e.tree
	if e.tree = e.otherTrees[problem]; e.root == nil {
		e.tree = tree{root: &Node{}, size: 1}
	}
}

// Easings counts the instances that repairs have given another constant.
func (e *Exploration) Easings() int { return len(e.setup.easings) }

// Visit goes from a node to where some values hold, by a decision for each that those before it have not forced. One
// Undo returns. The decisions count as a search's, so that later questions do not hold to them.
func (e *Exploration) Visit(ctx context.Context, from *Node, values []engine.Decision) {
	defer e.act()()
	e.remember()
	e.goTo(ctx, from, toFixpoint)
	for _, d := range values {
		if e.solver.State() == engine.Failed || ctx.Err() != nil {
			return
		}
		if len(e.solver.Domain(d.Var).Without(d.Allowed())) > 0 {
			e.goTo(ctx, e.child(e.Node(), []engine.Decision{d}, toFixpoint, true), toFixpoint)
		}
	}
}
