package structure

import (
	"slices"

	"fdtui/engine"
	"fdtui/model"
)

// Homes gives each variable the place of the declaration that names it, or -1 if none does.
type Homes []int32

// HomesOf takes time in the number of variables.
func HomesOf(m *model.Model) Homes {
	homes := slices.Repeat(Homes{-1}, m.NumVars())
	for place, d := range slices.Backward(m.Declarations()) {
		for _, v := range d.Vars {
			if !m.IsConstant(v) {
				homes[v] = int32(place)
			}
		}
	}
	return homes
}

// Census counts some nodes of the constraint graph. Its lists have the most numerous first.
type Census struct {
	Arrays, Sources []Group
	Introduced      int
}

// Group is the variables of one declaration, or the constraints of one source.
type Group struct {
	First engine.Member
	Count int
}

// CensusOf counts the members of a BCC.
func CensusOf(m *model.Model, homes Homes, members []engine.Member) (census Census) {
	arrays, sources := counter{places: map[int32]int{}}, counter{places: map[int32]int{}}
	for _, member := range members {
		switch {
		case !member.IsVar:
			sources.add(int32(m.SourceOf(member.Constraint)), member)
		case homes[member.Var] >= 0:
			arrays.add(homes[member.Var], member)
		default:
			census.Introduced++
		}
	}
	census.Arrays, census.Sources = arrays.sorted(), sources.sorted()
	return census
}

type counter struct {
	groups []Group
	places map[int32]int
	// Members mostly come in runs of one key, which spares the look-up.
	lastKey   int32
	lastPlace int
}

func (c *counter) add(key int32, member engine.Member) {
	if key != c.lastKey || len(c.groups) == 0 {
		if _, known := c.places[key]; !known {
			c.places[key], c.groups = len(c.groups), append(c.groups, Group{First: member})
		}
		c.lastKey, c.lastPlace = key, c.places[key]
	}
	c.groups[c.lastPlace].Count++
}

func (c *counter) sorted() []Group {
	slices.SortStableFunc(c.groups, func(a, b Group) int { return b.Count - a.Count })
	return c.groups
}
