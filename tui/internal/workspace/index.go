package workspace

import (
	"slices"

	"fdtui/model"
	"fdtui/tui/internal/phrase"
	"fdtui/tui/internal/picture"
	"fdtui/tui/internal/values"
)

// Index is the cross-references of one model that the panes need at every frame.
type Index struct {
	model *model.Model
	// Named lists the author's variables in the order of declaration, and All adds the introduced ones.
	Named, All []model.Var
	Arrays     []values.Array
	// Pictures is those that its global constraints give.
	Pictures []picture.Picture
	memo     phrase.Memo
	rowOf    []int32
	starts   []int32
	uses     []model.ConstraintID
	firstOf  []model.ConstraintID
}

// NewIndex takes time in the size of the model.
func NewIndex(m *model.Model) *Index {
	x := &Index{
		model: m, rowOf: slices.Repeat([]int32{-1}, m.NumVars()), starts: make([]int32, m.NumVars()+1),
		firstOf: slices.Repeat([]model.ConstraintID{-1}, m.NumSources()),
	}
	x.memo.Uses = x.Uses
	list := func(v model.Var) {
		if x.rowOf[v] < 0 && !m.IsConstant(v) {
			x.rowOf[v], x.All = int32(len(x.All)), append(x.All, v)
		}
	}
	for _, d := range m.Declarations() {
		for _, v := range d.Vars {
			list(v)
		}
	}
	x.Named = slices.Clip(x.All)
	for v := range model.Var(m.NumVars()) {
		list(v)
	}
	x.Arrays, x.Pictures = values.Arrays(m), picture.FromConstraints(m)
	x.eachUse(func(v model.Var, _ model.ConstraintID) { x.starts[v]++ })
	for v := 1; v < len(x.starts); v++ {
		x.starts[v] += x.starts[v-1]
	}
	x.uses = make([]model.ConstraintID, x.starts[m.NumVars()])
	x.eachUse(func(v model.Var, id model.ConstraintID) {
		x.starts[v]--
		x.uses[x.starts[v]], x.firstOf[m.SourceOf(id)] = id, id
	})
	if m.NumConstraints() > 0 {
		// The first question makes the model number all names and instances, which should not fall into a frame.
		m.ConstraintName(0)
		m.InstanceOf(0)
	}
	return x
}

// eachUse goes through the constraints backwards, and visits each of their variables once.
func (x *Index) eachUse(visit func(model.Var, model.ConstraintID)) {
	lastIn := slices.Repeat([]model.ConstraintID{-1}, x.model.NumVars())
	for id := model.ConstraintID(x.model.NumConstraints()) - 1; id >= 0; id-- {
		for v := range x.model.Constraint(id).Operands() {
			if lastIn[v] != id {
				lastIn[v] = id
				visit(v, id)
			}
		}
	}
}

// Model returns the model, without asking the exploration, which a job may own.
func (x *Index) Model() *model.Model { return x.model }

// Row returns the place of v in All, or -1 for a constant.
func (x *Index) Row(v model.Var) int { return int(x.rowOf[v]) }

// Uses lists the constraints on v, in ascending order.
func (x *Index) Uses(v model.Var) []model.ConstraintID { return x.uses[x.starts[v]:x.starts[v+1]] }

// Joins reports whether a constraint is on v.
func (x *Index) Joins(id model.ConstraintID, v model.Var) bool {
	_, found := slices.BinarySearch(x.Uses(v), id)
	return found
}

// First returns the first constraint that a source unfolded into, or false if none is on a variable.
func (x *Index) First(source model.SourceID) (model.ConstraintID, bool) {
	return x.firstOf[source], x.firstOf[source] >= 0
}
