package explore

import (
	"slices"

	"fdtui/engine"
	"fdtui/model"
)

// mostFolded is the most premises of a step that is folded into others, which keeps a long chain from taking
// quadratic time.
const mostFolded = 64

// fold takes out the steps that say nothing to the author, and puts their premises in place of their facts: those that
// follow from domains alone, and those that conclude something of an introduced variable for their own instance only.
func fold(m *model.Model, steps []LessonStep) (folded []LessonStep) {
	makers := findMakers(steps)
	isInner := make([]bool, len(steps))
	for i, step := range steps[:len(steps)-1] {
		isInner[i] = !step.ByNogood && (step.By < 0 || m.IsIntroduced(step.Facts[0].Var))
	}
	for i, step := range steps {
		for _, maker := range makers[i] {
			if maker >= 0 && steps[maker].By >= 0 && (step.By < 0 || !belongTogether(m, steps[maker].By, step.By)) {
				isInner[maker] = false
			}
		}
	}
	for i := range steps {
		var premises []engine.Decision
		isListed := map[engine.Decision]bool{}
		for k, maker := range makers[i] {
			inPlace := steps[i].Premises[k : k+1]
			if maker >= 0 && isInner[maker] {
				inPlace = steps[maker].Premises
			}
			for _, premise := range inPlace {
				if !isListed[premise] {
					isListed[premise], premises = true, append(premises, premise)
				}
			}
		}
		steps[i].Premises, isInner[i] = premises, isInner[i] && len(premises) <= mostFolded
		if !isInner[i] {
			folded = append(folded, steps[i])
		}
	}
	return folded
}

func belongTogether(m *model.Model, a, b model.ConstraintID) bool {
	return m.InstanceOf(a) == m.InstanceOf(b)
}

// findMakers returns, for each premise of each step, the first earlier step whose fact implies it, or -1.
func findMakers(steps []LessonStep) [][]int {
	makers, about := make([][]int, len(steps)), map[model.Var][]int{}
	for i, step := range steps {
		for _, premise := range step.Premises {
			// What is concluded of a variable only grows stronger, and a premise is seldom old.
			recent := about[premise.Var][max(0, len(about[premise.Var])-mostFolded):]
			implies := func(j int) bool { return atomOf(steps[j].Facts[0]).Implies(atomOf(premise)) }
			maker := slices.IndexFunc(recent, implies)
			if maker >= 0 {
				maker = recent[maker]
			}
			makers[i] = append(makers[i], maker)
		}
		about[step.Facts[0].Var] = append(about[step.Facts[0].Var], i)
	}
	return makers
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
