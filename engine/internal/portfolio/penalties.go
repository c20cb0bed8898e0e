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
	weights      int64 // of all terms together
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

// penaltiesOf returns none unless the objective adds up several narrow terms.
func penaltiesOf(m *model.Model, cost simplify.Cost) penalties {
	all := penalties{sense: cost.Sense, least: cost.Constant}
	all.terms = make([]penalty, 0, len(cost.Terms))
	width, size := 0.0, 0.0
	for _, t := range cost.Terms {
		bounds := m.Bounds(t.Var)
		term := penalty{t.Var, t.Coefficient, 1, bounds.Min}
		if t.Coefficient < 0 {
			term = penalty{t.Var, -t.Coefficient, -1, bounds.Max}
		}
		all.terms, all.least = append(all.terms, term), all.least+t.Coefficient*term.cheapest
		all.weights += term.weight
		width += float64(bounds.Max) - float64(bounds.Min)
		size += float64(term.weight) * max(1, float64(bounds.Max), -float64(bounds.Min))
	}
	if len(all.terms) < leastPenalties || width > widestMeanPenalty*float64(len(all.terms)) || size > largestPenalties {
		return penalties{}
	}
	return all
}

// waive changes a solution into values to try first, in which no penalty is paid. A search that kept the penalties
// too would hardly ever get by with fewer.
func (p penalties) waive(solution []int64) []int64 {
	for _, term := range p.terms {
		solution[term.x] = term.cheapest
	}
	return solution
}
