package portfolio

import (
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/simplify"
	"fdtui/model"
)

// penalties is a cost as least plus the weighted distances of some variables from their cheapest values.
type penalties struct {
	sense, least int64
	terms        []penalty
}

type penalty struct {
	x        model.Var
	weight   int64
	sign     int64 // +1 if it costs more as it rises
	cheapest int64
}

func (p penalty) unpaid() core.Decision {
	if p.sign < 0 {
		return core.Decision{Var: p.x, Relation: core.AtLeast, Value: p.cheapest}
	}
	return core.Decision{Var: p.x, Relation: core.AtMost, Value: p.cheapest}
}

const (
	leastPenalties = 4
	// A wide term is an amount, which is hardly ever at its cheapest.
	widestMeanPenalty = 16
	// largestPenalties leaves room for the sums of sums that cores make.
	largestPenalties = 1 << 40
)

// penalties reports false unless the objective adds up several narrow terms.
func (p *problem) penalties() (penalties, bool) {
	cost := simplify.UnfoldCost(p.simplified.Model, p.simplified.Plan(), p.simplified)
	all := penalties{sense: cost.Sense, least: cost.Constant}
	width, size := 0.0, 0.0
	for _, t := range cost.Terms {
		bounds := p.simplified.Bounds(t.Var)
		term := penalty{t.Var, t.Coefficient, 1, bounds.Min}
		if t.Coefficient < 0 {
			term = penalty{t.Var, -t.Coefficient, -1, bounds.Max}
		}
		all.terms, all.least = append(all.terms, term), all.least+t.Coefficient*term.cheapest
		width += float64(bounds.Max) - float64(bounds.Min)
		size += float64(term.weight) * max(1, float64(bounds.Max), -float64(bounds.Min))
	}
	return all, len(all.terms) >= leastPenalties && width <= widestMeanPenalty*float64(len(all.terms)) && size <= largestPenalties
}
