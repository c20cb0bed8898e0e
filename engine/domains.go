package engine

import (
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// Domains is a copy of the domains at one moment.
type Domains struct {
	bounds []model.Range
	holed  map[int]model.Set
}

// Domains returns a copy of all domains.
func (s *Solver) Domains() Domains {
	copied := Domains{bounds: slices.Clone(s.core.Store.AllBounds())}
	for i := range copied.bounds {
		copied.noteHoles(s.core.Store, i, model.Var(i))
	}
	return copied
}

// snapshot copies some domains, which it then knows by their places in vars.
func (s *Solver) snapshot(vars []model.Var) Domains {
	copied := Domains{bounds: make([]model.Range, len(vars))}
	for i, v := range vars {
		copied.bounds[i] = s.core.Store.Bounds(v)
		copied.noteHoles(s.core.Store, i, v)
	}
	return copied
}

func (d *Domains) noteHoles(store *domain.Store, place int, v model.Var) {
	if store.MayHaveHoles(v) && store.RunEnd(v, store.Min(v)) != store.Max(v) {
		if d.holed == nil {
			d.holed = map[int]model.Set{}
		}
		d.holed[place] = store.Set(v)
	}
}

func (d Domains) at(place int) model.Set {
	if set, ok := d.holed[place]; ok {
		return set
	}
	return model.Interval(d.bounds[place].Min, d.bounds[place].Max)
}

func (d Domains) size(place int) uint64 {
	if set, ok := d.holed[place]; ok {
		return set.Size()
	}
	return uint64(d.bounds[place].Max-d.bounds[place].Min) + 1
}

// Of returns the values that v had.
func (d Domains) Of(v model.Var) model.Set { return d.at(int(v)) }

// Differing lists the variables whose domains differ between two copies from the same model.
func (d Domains) Differing(other Domains) []model.Var {
	var vars []model.Var
	for i := range min(len(d.bounds), len(other.bounds)) {
		if d.bounds[i] != other.bounds[i] || !slices.Equal(d.holed[i], other.holed[i]) {
			vars = append(vars, model.Var(i))
		}
	}
	return vars
}
