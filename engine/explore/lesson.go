package explore

import (
	"context"
	"errors"
	"slices"

	"fdtui/engine"
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/learn"
	"fdtui/model"
)

// Lesson is what a search learns from a failure.
type Lesson struct {
	// Nogood cannot hold. Its first fact is the one that the search asserts the opposite of; the others follow from
	// the deepest up. It is empty if the model fails before any decision.
	Nogood []LessonFact
	// Steps lead from the nogood to the failure, which is the last of them.
	Steps []LessonStep
	// Target is the node that the search jumps back to.
	Target *Node
	// asserted is the decisions of the node that it enters there.
	asserted []engine.Decision
}

// LessonFact is a fact of a nogood, and the depth of the node at which it came to hold.
type LessonFact struct {
	engine.Decision
	Depth int
}

// LessonStep is what one instance of a source constraint concluded, or several side by side. What holds before any
// decision is taken for granted, and is not among the premises.
type LessonStep struct {
	Premises []engine.Decision
	// Facts is empty in the last step.
	Facts []engine.Decision
	// By is negative for a nogood, and for what follows from domains alone.
	By       model.ConstraintID
	ByNogood bool
}

var errNothingToLearn = errors.New("this failure teaches no nogood, since a solver that learns does not meet it")

// Lesson analyses the present failure as a search would that had made each decision on the way here, and had
// learned nothing before. If the context ends first, that is the error.
func (e *Exploration) Lesson(ctx context.Context) (Lesson, error) {
	if err := e.solver.Overflow(); err != nil {
		return Lesson{}, err
	}
	decisions, violated := e.Decisions(), e.Node().nogood
	if violated != nil {
		found, err := e.retrace(ctx, decisions[:len(decisions)-1], violated)
		if !errors.Is(err, errNothingToLearn) {
			return found, err
		}
	}
	return e.retrace(ctx, decisions, nil)
}

func (e *Exploration) retrace(ctx context.Context, decisions, violated []engine.Decision) (Lesson, error) {
	m, origins, err := e.setup.modelInForce()
	if err != nil {
		return Lesson{}, err
	}
	s, err := learn.New(m, learn.Options{Scheduler: "auto"})
	if err != nil {
		return Lesson{}, err
	}
	defer context.AfterFunc(ctx, func() { s.Core().Stop.Store(true) })()
	d := s.Retrace(atomsOf(decisions), atomsOf(violated))
	switch {
	case ctx.Err() != nil:
		return Lesson{}, ctx.Err()
	case d == nil:
		return Lesson{}, errNothingToLearn
	case len(d.Nogood) == 0:
		return Lesson{}, nil
	}
	var steps []LessonStep
	for _, inference := range slices.Backward(slices.Insert(d.Steps, 0, d.Failure)) {
		facts := []engine.Decision{decisionOf(inference.Fact)}
		step := LessonStep{decisionsOf(inference.Premises), facts, inference.By, inference.ByNogood}
		if step.By >= 0 {
			step.By = origins[step.By]
		}
		steps = append(steps, step)
	}
	lesson := e.placeInTree(d)
	steps = fold(e.Model(), steps)
	failure := steps[len(steps)-1]
	failure.Facts = nil
	lesson.Steps = append(gather(e.Model(), steps[:len(steps)-1]), failure)
	return lesson, nil
}

// placeInTree turns levels, of which each decision has one, into the nodes of the present path.
func (e *Exploration) placeInTree(d *learn.Derivation) (lesson Lesson) {
	nodes := []*Node{e.root}
	for _, f := range e.path {
		nodes = append(nodes, slices.Repeat([]*Node{f.node}, len(f.node.decisions))...)
	}
	for i, a := range d.Nogood {
		lesson.Nogood = append(lesson.Nogood, LessonFact{decisionOf(a), nodes[d.Levels[i]].depth})
	}
	slices.SortStableFunc(lesson.Nogood[1:], func(a, b LessonFact) int { return b.Depth - a.Depth })
	lesson.Target, lesson.asserted = nodes[d.To], []engine.Decision{decisionOf(d.Nogood[0].Opposite())}
	// A node is taken whole or not at all, so the new one repeats what it needs of the one that failed.
	if failed := nodes[d.Levels[0]]; lesson.Target == failed {
		needed := d.To - slices.Index(nodes, failed) + 1
		lesson.Target, lesson.asserted = failed.parent, slices.Concat(failed.decisions[:needed], lesson.asserted)
	}
	return lesson
}

// Asserted returns what the search concludes where it jumps to.
func (l Lesson) Asserted() engine.Decision { return l.asserted[len(l.asserted)-1] }

// Backjump goes where a lesson of the present setup says, asserts what it says, and propagates.
func (e *Exploration) Backjump(ctx context.Context, lesson Lesson) {
	e.attach(lesson.Target)
	node := e.child(lesson.Target, lesson.asserted, toFixpoint, true)
	node.asserted = len(lesson.asserted) == 1
	node.pin()
	e.Jump(ctx, node)
}

// modelInForce returns a model with the same variables and only the constraints that are on, and which those are.
func (s setup) modelInForce() (inForce *model.Model, origins []model.ConstraintID, err error) {
	m, off := s.model, s.options().Off
	for id := range model.ConstraintID(m.NumConstraints()) {
		if _, isOff := slices.BinarySearch(off, id); !isOff {
			origins = append(origins, id)
		}
	}
	if len(off) == 0 {
		return m, origins, nil
	}
	b := model.NewBuilder(m.Name())
	b.Within(b.AddSource(model.Source{}), 0, 0, "")
	for v := range model.Var(m.NumVars()) {
		b.NewVar(m.Domain(v))
	}
	for _, id := range origins {
		b.Post(m.Constraint(id))
	}
	inForce, err = b.Build()
	return inForce, origins, err
}

func atomOf(d engine.Decision) core.Decision {
	return core.Decision{Var: d.Var, Relation: core.Relation(d.Relation), Value: d.Value}
}

func decisionOf(a core.Decision) engine.Decision {
	return engine.Decision{Var: a.Var, Relation: engine.Relation(a.Relation), Value: a.Value}
}

func atomsOf(decisions []engine.Decision) (atoms []core.Decision) {
	for _, d := range decisions {
		atoms = append(atoms, atomOf(d))
	}
	return atoms
}

func decisionsOf(atoms []core.Decision) (decisions []engine.Decision) {
	for _, a := range atoms {
		decisions = append(decisions, decisionOf(a))
	}
	return decisions
}
