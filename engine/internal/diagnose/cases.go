package diagnose

import (
	"cmp"
	"context"
	"slices"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// splitter is what a prover needs to split a proof into cases.
type splitter struct {
	ctx       context.Context
	casesLeft int
	limit     Effort
}

// split refutes a fixpoint by two cases, each of which may be split again. It returns nil if that takes too many.
func (p *prover) split() *branch {
	if p.casesLeft == 0 {
		return nil
	}
	p.casesLeft--
	first, ok := p.chooseCase()
	if !ok {
		return nil
	}
	whole := &branch{}
	for _, a := range [...]domain.Atom{first, first.Opposite()} {
		b := p.under([]domain.Atom{a}, p.split)
		if b == nil {
			return nil
		}
		if !slices.ContainsFunc(b.nodes, func(n *node) bool { return n.kind == supposed }) {
			return b
		}
		whole.cases = append(whole.cases, b)
	}
	return whole
}

// chooseCase prefers an atom that propagation refutes, and of those the one whose opposite leads furthest.
func (p *prover) chooseCase() (best domain.Atom, ok bool) {
	bestScore := -1.0
	for _, v := range p.candidates() {
		for _, a := range p.casesOf(v) {
			if p.theory.spent > p.limit || p.ctx.Err() != nil {
				return best, false
			}
			with, changesWith := p.try(a)
			against, changesAgainst := p.try(a.Opposite())
			score := 1 - 1/float64(1+changesWith*changesAgainst)
			switch {
			case with == core.Failed && against == core.Failed:
				return a, true
			case with == core.Failed:
				score = float64(1 + changesAgainst)
			case against == core.Failed:
				a, score = a.Opposite(), float64(1+changesWith)
			}
			if score > bestScore {
				best, bestScore = a, score
			}
		}
	}
	return best, bestScore >= 0
}

// mostCandidates bounds the variables that are tried for each split.
const mostCandidates = 80

// candidates lists the open variables that a reader can make sense of: the author's, and comparisons between those.
func (p *prover) candidates() (vars []model.Var) {
	m := p.theory.Model
	for v := range model.Var(m.NumVars()) {
		definition, isDefined := m.Definition(v)
		isComparison := isDefined && m.IsBool(v) && m.Constraint(definition).Kind <= model.LinearNe &&
			!slices.ContainsFunc(m.Constraint(definition).Vars, m.IsIntroduced)
		if !p.store.IsFixed(v) && (!m.IsIntroduced(v) || isComparison) {
			vars = append(vars, v)
		}
	}
	rank := func(v model.Var) uint64 {
		if m.IsIntroduced(v) {
			return fewValues
		}
		return p.store.Size(v)
	}
	slices.SortStableFunc(vars, func(a, b model.Var) int { return cmp.Compare(rank(a), rank(b)) })
	return vars[:min(len(vars), mostCandidates)]
}

// fewValues is the most values of a variable that are tried one by one.
const fewValues = 5

func (p *prover) casesOf(v model.Var) (atoms []domain.Atom) {
	bounds, size := p.store.Bounds(v), p.store.Size(v)
	switch {
	case bounds.Min == -model.Infinity || bounds.Max == model.Infinity:
		// Any finite bound sets a cycle creeping.
		return []domain.Atom{{Var: v, Relation: domain.AtLeast, Value: min(max(0, bounds.Min+1), bounds.Max)}}
	case size == 2:
		return []domain.Atom{{Var: v, Value: bounds.Max}}
	case size <= fewValues:
		for value := bounds.Min; value < bounds.Max; value = p.store.Next(v, value+1) {
			atoms = append(atoms, domain.Atom{Var: v, Value: value})
		}
		atoms = append(atoms, domain.Atom{Var: v, Value: bounds.Max})
	}
	return append(atoms, p.shave(v, domain.AtMost), p.shave(v, domain.AtLeast))
}

// shave returns the widest stretch at one end of a domain that propagation refutes, or else a half.
func (p *prover) shave(v model.Var, relation domain.Relation) domain.Atom {
	bounds := p.store.Bounds(v)
	ofWidth := func(width uint64) domain.Atom {
		if relation == domain.AtMost {
			return domain.Atom{Var: v, Relation: relation, Value: bounds.Min + int64(width) - 1}
		}
		return domain.Atom{Var: v, Relation: relation, Value: bounds.Max - int64(width) + 1}
	}
	whole := uint64(bounds.Max-bounds.Min) + 1
	if outcome, _ := p.try(ofWidth(1)); outcome != core.Failed {
		return ofWidth(whole / 2)
	}
	refuted, open := uint64(1), whole
	for open-refuted > 1 {
		middle := refuted + (open-refuted)/2
		if outcome, _ := p.try(ofWidth(middle)); outcome == core.Failed {
			refuted = middle
		} else {
			open = middle
		}
	}
	return ofWidth(refuted)
}
