package diagnose

import (
	"fmt"
	"slices"
	"testing"

	"fdtui/engine/internal/derivation"
	"fdtui/engine/internal/domain"
)

// checkStep tries every assignment that a step's instances, supposition and citations allow.
func (o *oracle) checkStep(step Step) error {
	instances := maskOf(step.Instances)
	for i, assignment := range o.assignments {
		breaks := func(a domain.Atom) bool { return !a.Allows(assignment[a.Var]) }
		switch {
		case o.satisfied[i]&instances != instances || step.Supposes != nil && breaks(*step.Supposes):
		case slices.ContainsFunc(step.Cites, func(c Citation) bool { return breaks(c.Atom) }):
		case step.Fails || slices.ContainsFunc(step.Concludes, breaks):
			return fmt.Errorf("it does not follow, as %v shows", assignment)
		}
	}
	return nil
}

// checkArgument also checks that each citation is in scope, and that the cases leave nothing out.
func (o *oracle) checkArgument(steps []Step) error {
	var inScope, cases []int
	for place, step := range steps {
		if place > 0 && steps[place-1].Fails {
			if len(cases) == 0 || step.Supposes == nil || *step.Supposes != steps[cases[len(cases)-1]].Supposes.Opposite() {
				return fmt.Errorf("step %d is not the opposite of the last open case", place)
			}
			closed := cases[len(cases)-1]
			cases, inScope = cases[:len(cases)-1], slices.DeleteFunc(inScope, func(i int) bool { return i >= closed })
		} else if step.Supposes != nil {
			cases = append(cases, place)
		}
		for _, cited := range step.Cites {
			source := steps[cited.Step]
			isSaid := slices.Contains(source.Concludes, cited.Atom) || source.Supposes != nil && *source.Supposes == cited.Atom
			if !slices.Contains(inScope, cited.Step) || !isSaid {
				return fmt.Errorf("step %d cites %v, which it cannot see", place, cited)
			}
		}
		if step.Depth != len(cases) || !step.Fails && step.Supposes == nil && len(step.Concludes) == 0 {
			return fmt.Errorf("step %d is idle, or has the wrong depth", place)
		}
		if err := o.checkStep(step); err != nil {
			return fmt.Errorf("step %d: %w", place, err)
		}
		inScope = append(inScope, place)
	}
	if len(cases) > 0 || !steps[len(steps)-1].Fails {
		return fmt.Errorf("it ends with %d cases open, or in no contradiction", len(cases))
	}
	return nil
}

func TestEachStepFollowsFromWhatItCites(t *testing.T) {
	var long, byCases, folded, missing int
	eachOracle(t, func(o *oracle, theory *Theory) {
		q, supposed := Question{Open: o.all().instances()}, mask(o.seed%4).instances()
		if steps := theory.ArgueByPropagation(t.Context(), q.Open, supposed); steps != nil {
			if err := o.checkArgument(steps); err != nil {
				t.Fatalf("seed %d: %v\n%+v", o.seed, err, steps)
			}
		}
		_, _ = theory.MoreConflicts(t.Context(), q, nil, Unlimited, func(c Conflict) bool {
			steps := theory.Argue(t.Context(), c.Instances, supposed, 12)
			if steps == nil {
				missing++
				return true
			}
			if err := o.checkArgument(steps); err != nil || !slices.Equal(InstancesOf(steps), c.Instances) {
				t.Fatalf("seed %d, conflict %v: %v\n%+v", o.seed, c.Instances, err, steps)
			}
			long += min(1, len(steps)/3)
			for _, step := range steps {
				if step.Supposes != nil && step.Depth == 1 {
					byCases++
				}
				if slices.ContainsFunc(step.Inferences, func(i derivation.Inference) bool { return !i.Fails && o.IsIntroduced(i.Fact.Var) }) {
					folded++
				}
			}
			return true
		})
	})
	atLeast(t, "arguments of three steps or more", long, 0.2)
	atLeast(t, "cases", byCases, 0.05)
	atLeast(t, "steps with introduced variables folded in", folded, 0.2)
	if missing*20 > long {
		t.Errorf("%d conflicts of such small models have no argument", missing)
	}
}
