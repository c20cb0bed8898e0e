package search

import "fdtui/model"

// variableRule picks an unfixed variable from a list whose first one is unfixed. Ties go to the earliest.
type variableRule func(b *Brancher, vars []model.Var) model.Var

var variableRules = map[model.VariableChoice]variableRule{
	"":               firstVariable,
	model.InputOrder: firstVariable,
	model.FirstFail:  (*Brancher).smallestDomain,
	model.DomWDeg:    (*Brancher).domWDeg,

	model.AntiFirstFail: byLeast(func(b *Brancher, x model.Var) rank { return rank{-b.size(x), 0} }),
	model.Smallest:      byLeast(func(b *Brancher, x model.Var) rank { return rank{b.store.Min(x), 0} }),
	model.Largest:       byLeast(func(b *Brancher, x model.Var) rank { return rank{-b.store.Max(x), 0} }),
	model.Occurrence:    byLeast(func(b *Brancher, x model.Var) rank { return rank{0, -b.degrees()[x]} }),
	model.MostConstrained: byLeast(func(b *Brancher, x model.Var) rank {
		return rank{b.size(x), -b.degrees()[x]}
	}),
	model.MaxRegret: byLeast(func(b *Brancher, x model.Var) rank {
		least := b.store.Min(x)
		return rank{-int64(min(uint64(b.store.Next(x, least+1)-least), 1<<62)), 0}
	}),
}

func firstVariable(_ *Brancher, vars []model.Var) model.Var { return vars[0] }

func (b *Brancher) size(x model.Var) int64 { return int64(min(b.store.Size(x), 1<<62)) }

type rank struct {
	key      int64
	tieBreak int32
}

func byLeast(rankOf func(*Brancher, model.Var) rank) variableRule {
	return func(b *Brancher, vars []model.Var) model.Var {
		best, least := vars[0], rankOf(b, vars[0])
		for _, x := range vars[1:] {
			if b.store.IsFixed(x) {
				continue
			}
			if r := rankOf(b, x); r.key < least.key || r.key == least.key && r.tieBreak < least.tieBreak {
				best, least = x, r
			}
		}
		return best
	}
}

func (b *Brancher) smallestDomain(vars []model.Var) model.Var {
	best, least := vars[0], b.store.Size(vars[0])
	for i := 1; i < len(vars) && least > 2; i++ {
		if x := vars[i]; !b.store.IsFixed(x) {
			if size := b.store.Size(x); size < least {
				best, least = x, size
			}
		}
	}
	return best
}

// domWDeg picks the fewest values for the constraints on a variable and the failures that it was in.
func (b *Brancher) domWDeg(vars []model.Var) model.Var {
	degree, weights, best, bestWeight, bestSize := b.degrees(), b.weights(), vars[0], -1.0, 1.0
	for _, x := range vars {
		// No unfixed domain has fewer than two values, which rules most variables out unmeasured.
		weight := float64(degree[x]) + float64(weights[x])
		if weight*bestSize <= 2*bestWeight || b.store.IsFixed(x) {
			continue
		}
		if size := float64(b.store.Size(x)); weight*bestSize > bestWeight*size {
			best, bestWeight, bestSize = x, weight, size
		}
	}
	return best
}

// In a list longer than longList the solver's own rule looks only at the first few, so that labelling a
// huge model takes linear time.
const (
	longList = 1 << 12
	window   = 1 << 8
)

func (b *Brancher) domWDegInWindow(vars []model.Var) model.Var {
	if len(vars) > longList {
		vars = vars[:window]
	}
	return b.unboundedFirst(b.domWDeg(vars), vars)
}
