package search

import (
	"fdtui/engine/internal/core"
	"fdtui/model"
)

// valueRule makes the first alternative for a variable that is bounded and not fixed.
type valueRule func(b *Brancher, x model.Var) core.Decision

var valueRules = map[model.ValueChoice]valueRule{
	"":                         comparing(core.Equal, (*Brancher).least),
	model.Indomain:             comparing(core.Equal, (*Brancher).least),
	model.IndomainMin:          comparing(core.Equal, (*Brancher).least),
	model.IndomainMax:          comparing(core.Equal, (*Brancher).greatest),
	model.IndomainMiddle:       comparing(core.Equal, (*Brancher).nearestToMean),
	model.IndomainMedian:       comparing(core.Equal, (*Brancher).median),
	model.IndomainRandom:       comparing(core.Equal, (*Brancher).anyValue),
	model.OutdomainMin:         comparing(core.NotEqual, (*Brancher).least),
	model.OutdomainMax:         comparing(core.NotEqual, (*Brancher).greatest),
	model.OutdomainMedian:      comparing(core.NotEqual, (*Brancher).median),
	model.OutdomainRandom:      comparing(core.NotEqual, (*Brancher).anyValue),
	model.IndomainSplit:        comparing(core.AtMost, (*Brancher).mean),
	model.IndomainInterval:     comparing(core.AtMost, (*Brancher).firstRunOrMean),
	model.IndomainReverseSplit: func(b *Brancher, x model.Var) core.Decision { return b.lowerHalf(x).Opposite() },
	model.IndomainSplitRandom: func(b *Brancher, x model.Var) core.Decision {
		if b.random.IntN(2) == 0 {
			return b.lowerHalf(x).Opposite()
		}
		return b.lowerHalf(x)
	},
}

func comparing(relation core.Relation, value func(*Brancher, model.Var) int64) valueRule {
	return func(b *Brancher, x model.Var) core.Decision {
		return core.Decision{Var: x, Relation: relation, Value: value(b, x)}
	}
}

func (b *Brancher) lowerHalf(x model.Var) core.Decision {
	return core.Decision{Var: x, Relation: core.AtMost, Value: b.mean(x)}
}

// widestTried is the widest domain whose values the solver's own rule tries one by one; it halves wider ones.
const widestTried = 1 << 10

func (b *Brancher) savedPhaseOrLeast(x model.Var) core.Decision {
	switch {
	case int(x) < len(b.savedPhase) && b.store.Contains(x, b.savedPhase[x]):
		return core.Decision{Var: x, Value: b.savedPhase[x]}
	case b.store.Min(x) != b.model.Bounds(x).Min && uint64(b.store.Max(x)-b.store.Min(x)) > widestTried:
		return b.lowerHalf(x)
	}
	return core.Decision{Var: x, Value: b.store.Min(x)}
}

func (b *Brancher) least(x model.Var) int64 { return b.store.Min(x) }

func (b *Brancher) greatest(x model.Var) int64 { return b.store.Max(x) }

// mean rounds down, so it is below the greatest value.
func (b *Brancher) mean(x model.Var) int64 {
	bounds := b.store.Bounds(x)
	return bounds.Min + int64(uint64(bounds.Max-bounds.Min)/2)
}

func (b *Brancher) nearestToMean(x model.Var) int64 {
	bounds, mean := b.store.Bounds(x), b.mean(x)
	below, above := b.store.Previous(x, mean), b.store.Next(x, mean+1)
	if uint64(below-bounds.Min) < uint64(bounds.Max-above) {
		return above
	}
	return below
}

func (b *Brancher) firstRunOrMean(x model.Var) int64 {
	if end := b.store.RunEnd(x, b.store.Min(x)); end < b.store.Max(x) {
		return end
	}
	return b.mean(x)
}

func (b *Brancher) median(x model.Var) int64 { return b.nth(x, (b.store.Size(x)-1)/2) }

func (b *Brancher) anyValue(x model.Var) int64 { return b.nth(x, b.random.Uint64N(b.store.Size(x))) }

// nth returns the value of x that has n values below it.
func (b *Brancher) nth(x model.Var, n uint64) int64 {
	for low := b.store.Min(x); ; {
		high := b.store.RunEnd(x, low)
		if n <= uint64(high-low) {
			return low + int64(n)
		}
		n, low = n-uint64(high-low)-1, b.store.Next(x, high+1)
	}
}
