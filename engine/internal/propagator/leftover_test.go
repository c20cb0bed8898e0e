package propagator

import (
	"maps"
	"slices"

	"fdtui/model"
)

func valuesOf(set model.Set) (values []int64) {
	for _, r := range set {
		for value := r.Min; value <= r.Max; value++ {
			values = append(values, value)
		}
	}
	return values
}

func exceeds(domains []model.Set, supported [][]int64) bool {
	return !slices.EqualFunc(domains, supported, func(set model.Set, values []int64) bool {
		return slices.Equal(set, model.SetOf(values...))
	})
}

func keepsFixedValue(_ model.Constraint, domains []model.Set) bool {
	for i, fixed := range domains {
		for j, other := range domains {
			if i != j && fixed.Size() == 1 && other.Contains(fixed[0].Min) {
				return true
			}
		}
	}
	return false
}

func keepsBoundInHallInterval(c model.Constraint, domains []model.Set) bool {
	var bounds []model.Range
	for _, set := range domains {
		bounds = append(bounds, model.Range{Min: set[0].Min, Max: set[len(set)-1].Max})
	}
	for _, low := range bounds {
		for _, high := range bounds {
			inside, straddling := int64(0), false
			for _, r := range bounds {
				minIn, maxIn := low.Min <= r.Min && r.Min <= high.Max, low.Min <= r.Max && r.Max <= high.Max
				if straddling = straddling || minIn != maxIn; minIn && maxIn {
					inside++
				}
			}
			if straddling && inside > high.Max-low.Min {
				return true
			}
		}
	}
	return keepsFixedValue(c, domains)
}

func keepsUnmatchableValue(_ model.Constraint, domains []model.Set) bool {
	var choices [][]int64
	for _, set := range domains {
		choices = append(choices, valuesOf(set))
	}
	var place func(i int, owners map[int64]int, tried map[int64]bool) bool
	place = func(i int, owners map[int64]int, tried map[int64]bool) bool {
		for _, value := range choices[i] {
			if !tried[value] {
				tried[value] = true
				if owner, taken := owners[value]; !taken || place(owner, owners, tried) {
					owners[value] = i
					return true
				}
			}
		}
		return false
	}
	owners := map[int64]int{}
	for i := range choices {
		if !place(i, owners, map[int64]bool{}) {
			return true
		}
	}
	for i := range choices {
		others := maps.Clone(owners)
		maps.DeleteFunc(others, func(_ int64, owner int) bool { return owner == i })
		for _, value := range choices[i] {
			if owner, taken := others[value]; taken && !place(owner, maps.Clone(others), map[int64]bool{value: true}) {
				return true
			}
		}
	}
	return false
}

func keepsValueOfNoRow(c model.Constraint, domains []model.Set) bool {
	supported := make([][]int64, len(domains))
	for row := range slices.Chunk(c.Ints, len(domains)) {
		if slices.EqualFunc(domains, row, model.Set.Contains) {
			for i, value := range row {
				supported[i] = append(supported[i], value)
			}
		}
	}
	return exceeds(domains, supported)
}

func keepsSymbolOfNoWord(c model.Constraint, domains []model.Set) bool {
	states, symbols := c.Ints[0], c.Ints[1]
	supported, known := make([][]int64, len(domains)), map[[2]int64]bool{}
	var accepts func(i, state int64) bool
	accepts = func(i, state int64) bool {
		if i == int64(len(domains)) {
			return slices.Contains(c.Ints[3+states*symbols:], state)
		}
		answer, ok := known[[2]int64{i, state}]
		for symbol := int64(1); !ok && symbol <= symbols; symbol++ {
			if next := c.Ints[3+(state-1)*symbols+symbol-1]; next != 0 && domains[i].Contains(symbol) && accepts(i+1, next) {
				answer, supported[i] = true, append(supported[i], symbol)
			}
		}
		known[[2]int64{i, state}] = answer
		return answer
	}
	return !accepts(0, c.Ints[2]) || exceeds(domains, supported)
}

func keepsUnansweredValue(c model.Constraint, domains []model.Set) bool {
	n := c.Ints[0]
	supported := make([][]int64, len(domains))
	for i := range n {
		for j := range n {
			if domains[i].Contains(c.Ints[2]+j) && domains[n+j].Contains(c.Ints[1]+i) {
				supported[i], supported[n+j] = append(supported[i], c.Ints[2]+j), append(supported[n+j], c.Ints[1]+i)
			}
		}
	}
	return exceeds(domains, supported) || keepsFixedValue(c, domains[:n]) || keepsFixedValue(c, domains[n:])
}
