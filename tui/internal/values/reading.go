// Package values says what a model's variables hold, in its author's terms: sets as sets, and absent values as
// absent. A Reading is of a solver or of a solution that has been kept, so whatever draws one draws both.
package values

import "fdtui/model"

// Reading gives the domains at one moment.
type Reading struct {
	Domain func(model.Var) model.Set
	// Size counts the values of a variable. It is for passes over whole arrays, since it makes no set.
	Size func(model.Var) uint64
	// Before returns the domain that a variable had, if it has just changed.
	Before func(model.Var) (model.Set, bool)
	Key    Key
}

// Fixed reads one value for each variable, none of which has just changed.
func Fixed(value func(model.Var) int64) Reading {
	return Reading{
		Domain: func(v model.Var) model.Set { return model.Interval(value(v), value(v)) },
		Size:   func(model.Var) uint64 { return 1 },
		Before: func(model.Var) (model.Set, bool) { return nil, false },
	}
}

// Key differs between any two readings that may differ, so that what is derived from one can be kept.
type Key struct {
	Version, Solution int
	IsCompared        bool
}

// Bounds returns the least and greatest value of v. Min exceeds Max if it has none.
func (r Reading) Bounds(v model.Var) model.Range { return Hull(r.Domain(v)) }

// Value returns the value of v, if it has only one.
func (r Reading) Value(v model.Var) (int64, bool) {
	bounds := r.Bounds(v)
	return bounds.Min, bounds.Min == bounds.Max
}

// Changed reports whether v has just changed.
func (r Reading) Changed(v model.Var) bool {
	_, changed := r.Before(v)
	return changed
}

// Hull returns the least and greatest member of a set. Min exceeds Max if it has none.
func Hull(set model.Set) model.Range {
	if len(set) == 0 {
		return model.Range{Min: 1, Max: 0}
	}
	return model.Range{Min: set[0].Min, Max: set[len(set)-1].Max}
}

// IsBounded reports whether a range has both its ends.
func IsBounded(r model.Range) bool { return r.Min > -model.Infinity && r.Max < model.Infinity }
