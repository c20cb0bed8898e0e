package structure

import (
	"context"
	"slices"

	"fdtui/engine"
	"fdtui/model"
)

// Survey sets the families against the arrays, in one state of a solver.
type Survey struct {
	// IsAsDeclared says that the solver had failed or was at a solution, so that its domains were passed over.
	IsAsDeclared bool
	Fixed        int // the author's variables that are left out because the solver has fixed them
	Arrays       []Array
	Rows         []Row

	model *model.Model
	homes Homes
	named []model.Var // the author's variables that are not fixed
	axes  []axis
}

// Array is a declaration with variables that are not fixed. Those that most families are on come first.
type Array struct {
	Name string
	Size int // those variables
	home int32
}

// Row is a family that is switched on.
type Row struct {
	*Family
	IsGlobal bool  // it has a constraint that is outside the BCC tree
	Touched  []int // for each of Survey.Arrays, how many of its variables the family is on
	links    []link
}

// NewSurvey takes time in the size of the model. It returns only the context's error.
func NewSurvey(ctx context.Context, all *Families, solver *engine.Solver, off []model.SourceID) (*Survey, error) {
	m, state := all.model, solver.State()
	s := &Survey{IsAsDeclared: state == engine.Solved || state == engine.Failed, model: m, homes: HomesOf(m)}
	isOpen, sizes := make([]bool, m.NumVars()), make([]int, len(m.Declarations()))
	for v := range model.Var(m.NumVars()) {
		varies := m.Bounds(v).Min < m.Bounds(v).Max
		isOpen[v] = varies && (s.IsAsDeclared || solver.Size(v) > 1)
		switch home := s.homes[v]; {
		case home >= 0 && isOpen[v]:
			s.named = append(s.named, v)
			sizes[home]++
		case home >= 0 && varies:
			s.Fixed++
		}
	}
	s.addArrayAxes(isOpen)
	scratch := newForest(m.NumVars())
	for i := range all.List {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if family := &all.List[i]; !family.IsAmong(off) {
			s.Rows = append(s.Rows, s.newRow(family, solver, isOpen, scratch))
		}
	}
	s.orderArrays(sizes)
	return s, nil
}

// newRow leaves Touched in the order of the declarations.
func (s *Survey) newRow(family *Family, solver *engine.Solver, isOpen []bool, scratch forest) Row {
	row := Row{Family: family, Touched: make([]int, len(s.model.Declarations()))}
	counted := make([]bool, len(isOpen))
	for _, id := range family.constraints {
		row.IsGlobal = row.IsGlobal || solver.IsGlobal(id)
		if !s.IsAsDeclared && solver.IsRetired(id) {
			continue
		}
		first := model.Var(-1)
		for v := range s.model.Constraint(id).Operands() {
			if !isOpen[v] {
				continue
			}
			if s.homes[v] >= 0 && !counted[v] {
				counted[v] = true
				row.Touched[s.homes[v]]++
			}
			if first < 0 {
				first = v
			}
			if scratch.root(first) != scratch.root(v) {
				scratch.join(link{first, v})
				row.links = append(row.links, link{first, v})
			}
		}
	}
	s.addLoopAxis(family, scratch, counted, isOpen)
	scratch.forget(row.links)
	return row
}

func (s *Survey) orderArrays(sizes []int) {
	users := make([]int, len(sizes))
	for home, size := range sizes {
		for _, row := range s.Rows {
			users[home] += min(row.Touched[home], 1)
		}
		if size > 0 {
			s.Arrays = append(s.Arrays, Array{s.model.Declarations()[home].Name, size, int32(home)})
		}
	}
	slices.SortStableFunc(s.Arrays, func(a, b Array) int { return users[b.home] - users[a.home] })
	for i, row := range s.Rows {
		s.Rows[i].Touched = make([]int, len(s.Arrays))
		for place, array := range s.Arrays {
			s.Rows[i].Touched[place] = row.Touched[array.home]
		}
	}
}

// joined returns the forest of the rows that are wanted.
func (s *Survey) joined(wanted func(row int) bool) forest {
	f := newForest(s.model.NumVars())
	for i, row := range s.Rows {
		if wanted(i) {
			f.joinAll(row.links)
		}
	}
	return f
}
