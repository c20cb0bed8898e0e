package search

import (
	"fdtui/engine/internal/core"
	"fdtui/model"
)

// setPhase labels sets through the booleans of their members. A set's domain is its undecided members: a variable
// choice picks the set, and a value choice the member, which is put in first unless the choice is an outdomain.
type setPhase struct {
	model.Phase
	// open and best hold the places in Vars of the undecided members of a set, and of the best set so far.
	open, best []int
}

func newSetPhase(p model.Phase) phase {
	sets, inFirst := &setPhase{Phase: p}, int64(1)
	switch p.Value {
	case model.OutdomainMin, model.OutdomainMax, model.OutdomainMedian, model.OutdomainRandom:
		inFirst = 0
	}
	value := func(_ *Brancher, x model.Var) core.Decision { return core.Decision{Var: x, Value: inFirst} }
	return phase{vars: p.Vars, variable: sets.choose, value: value}
}

// choose is a variableRule, so it is given the end of Vars.
func (p *setPhase) choose(b *Brancher, rest []model.Var) model.Var {
	p.best = p.best[:0]
	var least [2]float64
	for place := len(p.Vars) - len(rest); place < len(p.Vars); {
		p.open = p.open[:0]
		for set := p.Members[place].Set; place < len(p.Vars) && p.Members[place].Set == set; place++ {
			if !b.store.IsFixed(p.Vars[place]) {
				p.open = append(p.open, place)
			}
		}
		if len(p.open) == 0 {
			continue
		}
		if r := p.rank(b); len(p.best) == 0 || r[0] < least[0] || r[0] == least[0] && r[1] < least[1] {
			least, p.best, p.open = r, p.open, p.best
		}
		if p.Variable == "" || p.Variable == model.InputOrder {
			break
		}
	}
	return p.Vars[p.member(b)]
}

// rank returns a key and a tie break for the set in open. The least is chosen.
func (p *setPhase) rank(b *Brancher) [2]float64 {
	size, first := float64(len(p.open)), p.element(p.open[0])
	switch p.Variable {
	case model.FirstFail:
		return [2]float64{size}
	case model.AntiFirstFail:
		return [2]float64{-size}
	case model.Smallest:
		return [2]float64{first}
	case model.Largest:
		return [2]float64{-p.element(p.open[len(p.open)-1])}
	case model.MaxRegret:
		return [2]float64{first - p.element(p.open[min(1, len(p.open)-1)])}
	case model.Occurrence:
		return [2]float64{-p.degree(b, nil)}
	case model.MostConstrained:
		return [2]float64{size, -p.degree(b, nil)}
	case model.DomWDeg:
		return [2]float64{-p.degree(b, b.weights()) / size}
	}
	return [2]float64{}
}

func (p *setPhase) element(place int) float64 { return float64(p.Members[place].Element) }

// degree is the mean over the undecided members, since a constraint on a set is one on each of them.
func (p *setPhase) degree(b *Brancher, weights []float32) (sum float64) {
	for _, place := range p.open {
		sum += float64(b.degrees()[p.Vars[place]])
		if weights != nil {
			sum += float64(weights[p.Vars[place]])
		}
	}
	return sum / float64(len(p.open))
}

// member returns one of best. A choice that halves a domain begins at the same end.
func (p *setPhase) member(b *Brancher) int {
	last := len(p.best) - 1
	switch p.Value {
	case model.IndomainMax, model.OutdomainMax, model.IndomainReverseSplit:
		return p.best[last]
	case model.IndomainMedian, model.OutdomainMedian:
		return p.best[last/2]
	case model.IndomainRandom, model.OutdomainRandom:
		return p.best[b.random.IntN(last+1)]
	case model.IndomainSplitRandom:
		return p.best[last*b.random.IntN(2)]
	case model.IndomainMiddle:
		mean, i := (p.element(p.best[0])+p.element(p.best[last]))/2, 0
		for i < last && p.element(p.best[i+1])-mean < mean-p.element(p.best[i]) {
			i++
		}
		return p.best[i]
	}
	return p.best[0]
}
