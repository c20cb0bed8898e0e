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

// Lesson is a nogood that a search learns from a failure, with its derivation.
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
	for i, inference := range d.Derivation {
		if inference.By >= 0 {
			d.Derivation[i].By = origins[inference.By]
		}
	}
	var steps []LessonStep
	for _, each := range d.Derivation.Fold(e.Model()) {
		step := LessonStep{Premises: decisionsOf(each.Premises), By: each.By, ByNogood: each.ByNogood}
		if !each.Fails {
			step.Facts = []engine.Decision{decisionOf(each.Fact)}
		}
		steps = append(steps, step)
	}
	derived := e.placeInTree(d)
	derived.Steps = append(gather(e.Model(), steps[:len(steps)-1]), steps[len(steps)-1])
	return derived, nil
}

// leastGathered is how many steps in a row become one.
const leastGathered = 4

// gather joins each long run of steps that one source constraint made without their depending on each other.
func gather(m *model.Model, steps []LessonStep) (gathered []LessonStep) {
	for len(steps) > 0 {
		run, length := LessonStep{By: steps[0].By, ByNogood: steps[0].ByNogood}, 0
		isConcluded, isListed := map[model.Var]bool{}, map[engine.Decision]bool{}
		depends := func(premise engine.Decision) bool { return isConcluded[premise.Var] }
		for _, step := range steps {
			isAlike := step.By >= 0 && run.By >= 0 && m.SourceOf(step.By) == m.SourceOf(run.By)
			if !isAlike || slices.ContainsFunc(step.Premises, depends) {
				break
			}
			length, run.Facts, isConcluded[step.Facts[0].Var] = length+1, append(run.Facts, step.Facts[0]), true
			for _, premise := range step.Premises {
				if !isListed[premise] {
					isListed[premise], run.Premises = true, append(run.Premises, premise)
				}
			}
		}
		if length < leastGathered {
			run, length = steps[0], 1
		}
		gathered, steps = append(gathered, run), steps[length:]
	}
	return gathered
}

// placeInTree turns levels, of which each decision has one, into the nodes of the present path.
func (e *Exploration) placeInTree(d *learn.Analysis) (derived Lesson) {
	nodes := []*Node{e.root}
	for _, f := range e.path {
		nodes = append(nodes, slices.Repeat([]*Node{f.node}, len(f.node.decisions))...)
	}
	for i, a := range d.Nogood {
		derived.Nogood = append(derived.Nogood, LessonFact{decisionOf(a), nodes[d.Levels[i]].depth})
	}
	slices.SortStableFunc(derived.Nogood[1:], func(a, b LessonFact) int { return b.Depth - a.Depth })
	derived.Target, derived.asserted = nodes[d.To], []engine.Decision{decisionOf(d.Nogood[0].Opposite())}
	// A node is taken whole or not at all, so the new one repeats what it needs of the one that failed.
	if failed := nodes[d.Levels[0]]; derived.Target == failed {
		needed := d.To - slices.Index(nodes, failed) + 1
		derived.Target, derived.asserted = failed.parent, slices.Concat(failed.decisions[:needed], derived.asserted)
	}
	return derived
}

// Asserted returns what the search concludes where it jumps to.
func (l Lesson) Asserted() engine.Decision { return l.asserted[len(l.asserted)-1] }

// Backjump goes where a Lesson of the present setup says, asserts what it says, and propagates.
func (e *Exploration) Backjump(ctx context.Context, derived Lesson) {
	e.attach(derived.Target)
	node := e.child(derived.Target, derived.asserted, toFixpoint, true)
	node.asserted = len(derived.asserted) == 1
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
