package derivation

import (
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// mostFolded is the most premises of an inference that is folded into others, which keeps a long chain from taking
// quadratic time.
const mostFolded = 64

// Fold takes out the inferences that say nothing to the author, and puts their premises in place of their facts: those that
// follow from domains alone, and those that conclude something of an introduced variable for their own instance only.
// It overwrites the derivation.
func (d Derivation) Fold(m *model.Model) (folded Derivation) {
	makers := d.findMakers()
	isInner := make([]bool, len(d))
	for i, inference := range d[:len(d)-1] {
		isInner[i] = !inference.ByNogood && (inference.By < 0 || m.IsIntroduced(inference.Fact.Var))
	}
	for i, inference := range d {
		for _, maker := range makers[i] {
			if maker >= 0 && d[maker].By >= 0 && (inference.By < 0 || !belongTogether(m, d[maker].By, inference.By)) {
				isInner[maker] = false
			}
		}
	}
	for i := range d {
		var premises []domain.Atom
		isListed := map[domain.Atom]bool{}
		for k, maker := range makers[i] {
			inPlace := d[i].Premises[k : k+1]
			if maker >= 0 && isInner[maker] {
				inPlace = d[maker].Premises
			}
			for _, premise := range inPlace {
				if !isListed[premise] {
					isListed[premise], premises = true, append(premises, premise)
				}
			}
		}
		d[i].Premises, isInner[i] = premises, isInner[i] && len(premises) <= mostFolded
		if !isInner[i] {
			folded = append(folded, d[i])
		}
	}
	return folded
}

func belongTogether(m *model.Model, a, b model.ConstraintID) bool {
	return m.InstanceOf(a) == m.InstanceOf(b)
}

// findMakers returns, for each premise of each inference, the first earlier inference whose fact implies it, or -1.
func (d Derivation) findMakers() [][]int {
	makers, about := make([][]int, len(d)), map[model.Var][]int{}
	for i, inference := range d {
		for _, premise := range inference.Premises {
			// What is concluded of a variable only grows stronger, and a premise is seldom old.
			recent := about[premise.Var][max(0, len(about[premise.Var])-mostFolded):]
			implies := func(j int) bool { return d[j].Fact.Implies(premise) }
			maker := slices.IndexFunc(recent, implies)
			if maker >= 0 {
				maker = recent[maker]
			}
			makers[i] = append(makers[i], maker)
		}
		about[inference.Fact.Var] = append(about[inference.Fact.Var], i)
	}
	return makers
}
