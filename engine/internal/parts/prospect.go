package parts

import "math"

// Prospect is what the structure of a problem promises.
type Prospect uint8

// The prospects.
const (
	NoProspect Prospect = iota
	// Fair problems fall into sizeable parts after a few decisions, though those may be hard, or are nearly narrow.
	Fair
	// Narrow problems have so few keys in all that the search will end within minutes.
	Narrow
)

const (
	// These bound the logarithm of the forecast work. Where propagation is strong, a forecast is far too high.
	narrowBits, fairBits = 29, 36
	// smallSeparatorBits bounds the information in the variables that have to be fixed for a problem to fall apart.
	smallSeparatorBits = 16
	// sizeableBits is the information from which a part, or a saving, is worth the trouble.
	sizeableBits = 10
)

func (s *shape) prospect() Prospect {
	// The place after the last stands for the top of the forest.
	forest := int32(len(s.order))
	below, sizeableChildren := make([]float64, forest+1), make([]int32, forest+1)
	isSeparable := false
	for at := forest - 1; at >= 0; at-- {
		above, separator := forest, 0.0
		if s.parent[at] != noPlace {
			above = s.parent[at]
			separator = s.context[above] + s.choice[above]
		}
		below[at] += s.choice[at]
		below[above] += below[at]
		if s.size[at] > 1 && below[at] >= sizeableBits && separator <= smallSeparatorBits {
			sizeableChildren[above]++
			isSeparable = isSeparable || sizeableChildren[above] > 1
		}
	}
	cost := math.Log2(s.wholeCost(0))
	switch saves := cost+sizeableBits <= below[forest]; {
	case saves && cost <= narrowBits:
		return Narrow
	case saves && cost <= fairBits || isSeparable:
		return Fair
	}
	return NoProspect
}
