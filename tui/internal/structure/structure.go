// Package structure says how a model hangs together, in its author's terms: which source constraints are on
// which arrays, and what it would fall into without them.
//
// Unlike the BCC tree it counts global constraints, so its parts are truly independent of each other.
package structure

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fdtui/model"
)

// Family is a source constraint or, in a model with very many, all that are alike.
type Family struct {
	Sources []model.SourceID
	// Count is how many times it holds: the turns of the loops around it.
	Count int
	// constraints has its own, and the definitions that they need from other families.
	constraints []model.ConstraintID
}

// Families is the source constraints of one model. It is immutable.
type Families struct {
	model *model.Model
	List  []Family
}

// mostFamilies is the number of source constraints beyond which those that are alike become one family.
const mostFamilies = 150

// NewFamilies takes time in the size of the model.
func NewFamilies(m *model.Model) *Families {
	own := make([][]model.ConstraintID, m.NumSources())
	definitions := map[model.Var][]model.ConstraintID{}
	for id := range model.ConstraintID(m.NumConstraints()) {
		own[m.SourceOf(id)] = append(own[m.SourceOf(id)], id)
		if c := m.Constraint(id); c.Defines {
			definitions[c.Defined] = append(definitions[c.Defined], id)
		}
	}
	all, homes, placeOf := &Families{model: m}, HomesOf(m), map[string]int{}
	for source, constraints := range own {
		if len(constraints) == 0 {
			continue
		}
		place := len(all.List)
		if m.NumSources() > mostFamilies {
			kind := likeness(m, homes, constraints)
			if _, known := placeOf[kind]; !known {
				placeOf[kind] = place
			}
			place = placeOf[kind]
		}
		if place == len(all.List) {
			all.List = append(all.List, Family{})
		}
		family := &all.List[place]
		family.Sources = append(family.Sources, model.SourceID(source))
		family.constraints = append(family.constraints, constraints...)
	}
	lastIn := make([]int, m.NumConstraints())
	for i := range all.List {
		all.List[i].Count = all.List[i].count(m)
		all.List[i].complete(m, definitions, lastIn, i+1)
	}
	return all
}

// likeness is the same for sources that end in the same kind of constraint, on the same arrays.
func likeness(m *model.Model, homes Homes, constraints []model.ConstraintID) string {
	last := constraints[len(constraints)-1]
	c := m.Constraint(last)
	var arrays []int32
	for v := range c.Operands() {
		if array := homes[v]; array >= 0 && len(m.Declarations()[array].Dims) > 0 && !slices.Contains(arrays, array) {
			arrays = append(arrays, array)
		}
	}
	slices.Sort(arrays)
	return fmt.Sprint(c.Kind, c.Reify, arrays)
}

// count passes over definitions and the loops within a constraint, such as that of a sum.
func (f *Family) count(m *model.Model) int {
	type turn struct {
		source  model.SourceID
		indices string
	}
	turns, fewestLoops := map[turn]bool{}, math.MaxInt
	for _, id := range f.constraints {
		if m.Constraint(id).Defines {
			continue
		}
		origin := m.Origin(id)
		loops := strings.Count(origin.Indices, "=")
		if loops < fewestLoops {
			turns, fewestLoops = map[turn]bool{}, loops
		}
		if loops == fewestLoops {
			turns[turn{origin.Source, origin.Indices}] = true
		}
	}
	return max(len(turns), len(f.Sources))
}

// complete adds the definitions. lastIn holds the family's number for each constraint that it has.
func (f *Family) complete(m *model.Model, definitions map[model.Var][]model.ConstraintID, lastIn []int, number int) {
	for _, id := range f.constraints {
		lastIn[id] = number
	}
	for i := 0; i < len(f.constraints); i++ {
		for v := range m.Constraint(f.constraints[i]).Operands() {
			if !m.IsIntroduced(v) {
				continue
			}
			for _, id := range definitions[v] {
				if lastIn[id] != number {
					lastIn[id], f.constraints = number, append(f.constraints, id)
				}
			}
		}
	}
}

// First returns the first of the family's own constraints.
func (f *Family) First() model.ConstraintID { return f.constraints[0] }

// IsAmong reports whether all of the family's sources are in an ascending list.
func (f *Family) IsAmong(sources []model.SourceID) bool {
	return !slices.ContainsFunc(f.Sources, func(source model.SourceID) bool {
		_, found := slices.BinarySearch(sources, source)
		return !found
	})
}

// Only lists the constraints that only the families among those sources need.
func (all *Families) Only(sources []model.SourceID) (constraints []model.ConstraintID) {
	needed := make([]bool, all.model.NumConstraints())
	for _, family := range all.List {
		if !family.IsAmong(sources) {
			for _, id := range family.constraints {
				needed[id] = true
			}
		}
	}
	for id, isNeeded := range needed {
		if !isNeeded {
			constraints = append(constraints, model.ConstraintID(id))
		}
	}
	return constraints
}
