package explore

import (
	"context"
	"slices"

	"fdtui/engine"
	"fdtui/engine/internal/diagnose"
	"fdtui/model"
)

// Step is a line of an argument. What it concludes, or else its contradiction, follows from the declared domains, its
// instances, its decision and the facts that it cites.
type Step struct {
	// Depth counts the cases around it. A case ends in a contradiction, and its opposite follows at the depth before.
	Depth int
	// Instances has several only for a cycle or a sum that was added up.
	Instances []model.InstanceID
	// Decision is a decision or a demand of the inquiry, or with IsCase what a case supposes.
	Decision  *engine.Decision
	IsCase    bool
	Cites     []Citation
	Concludes []engine.Decision
	Fails     bool
	// Undefined, if set, says what would have no value but for the conclusion, as in "a div b would divide by zero".
	Undefined string
	// Inferences are the propagators' parts in it, about introduced variables too.
	Inferences []Inference
	// Sum is set if it fails by adding up some of its instances, and it then has no inferences.
	Sum *Sum
}

// Sum is inequalities whose left sides add up to more than their right sides, whatever the variables are.
type Sum struct {
	Addends []Addend
	// Least is the least that the left sides can come to, by the declarations and the rest of the step.
	Least int64
	// Cancels is set if no variable is left once they are added up.
	Cancels bool
}

// Addend says that the sum of Coefficients[i]*Vars[i] is at most Most. That is a decision or a demand, or else some turns
// of one conjunct, each taken so many Times. A negative number takes an equation as "at least".
type Addend struct {
	Decision     *engine.Decision
	Instances    []model.InstanceID
	Times        []int64
	Vars         []model.Var
	Coefficients []int64
	Most         int64
}

// Citation is a fact, and the place of the step that it came from.
type Citation struct {
	Fact engine.Decision
	Step int
}

// Inference is a fact, or a contradiction, and what a constraint drew it from.
type Inference struct {
	By       model.ConstraintID // negative if a decision, a domain or a definition alone gave it
	Premises []engine.Decision
	Fact     engine.Decision
	Fails    bool
}

// mostCases is how many cases an argument may have. More would not be read.
const mostCases = 8

// Argue returns an argument for one of the inquiry's conflicts, or nil if it takes a search of more than a few cases.
func (q *Inquiry) Argue(ctx context.Context, c Conflict) []Step {
	if c.Verdict != Unsatisfiable {
		return nil
	}
	return q.stepsOf(q.theory.Argue(ctx, slices.Concat(c.found.Instances, q.demanded), q.supposed(), mostCases))
}

// supposed returns what the question is about: the demands, or else the decisions.
func (q *Inquiry) supposed() diagnose.Instances {
	if len(q.demanded) > 0 {
		return q.demanded
	}
	return q.decided
}

// Propagated returns a short argument that needs no cases, and its conflict, if propagation alone finds that there is no
// solution. The conflict may not be minimal, since search might do with less.
func (q *Inquiry) Propagated(ctx context.Context) (Conflict, []Step) {
	steps := q.theory.ArgueByPropagation(ctx, q.all(), q.supposed())
	if steps == nil {
		return Conflict{}, nil
	}
	isDemand := func(id model.InstanceID) bool { return slices.Contains(q.demanded, id) }
	used := slices.DeleteFunc(diagnose.InstancesOf(steps), isDemand)
	return q.conflictOf(diagnose.Conflict{Verdict: diagnose.Unsatisfiable, Instances: used}), q.stepsOf(steps)
}

func (q *Inquiry) stepsOf(found []diagnose.Step) (steps []Step) {
	for _, each := range found {
		step := Step{Depth: each.Depth, IsCase: each.Supposes != nil, Concludes: decisionsOf(each.Concludes), Fails: each.Fails}
		if step.IsCase {
			supposition := decisionOf(*each.Supposes)
			step.Decision = &supposition
		}
		for _, id := range each.Instances {
			if d := q.decisionOf(id); d != nil {
				step.Decision = d
			} else {
				step.Instances = append(step.Instances, id)
			}
		}
		for _, cited := range each.Cites {
			step.Cites = append(step.Cites, Citation{decisionOf(cited.Atom), cited.Step})
		}
		for _, inner := range each.Inferences {
			if int(inner.By) >= q.setup.model.NumConstraints() {
				inner.By = -1
			}
			step.Inferences = append(step.Inferences, Inference{inner.By, decisionsOf(inner.Premises), decisionOf(inner.Fact), inner.Fails})
		}
		if each.Sum != nil {
			step.Sum = q.sumOf(each.Sum)
		}
		steps = append(steps, step)
	}
	return steps
}

func (q *Inquiry) sumOf(found *diagnose.Sum) *Sum {
	sum := &Sum{Least: found.Least, Cancels: found.Cancels}
	for _, each := range found.Addends {
		addend := Addend{q.decisionOf(each.Instances[0]), each.Instances, each.Times, each.Vars, each.Coefficients, each.Most}
		if addend.Decision != nil {
			addend.Instances = nil
		}
		sum.Addends = append(sum.Addends, addend)
	}
	return sum
}
