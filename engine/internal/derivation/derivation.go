// Package derivation holds the one form in which the engine says how facts follow from each other. Conflict analysis
// writes one for a nogood, and each step of an argument has one.
package derivation

import (
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// Inference is a fact, or a contradiction, and what it followed from.
type Inference struct {
	Premises []domain.Atom
	Fact     domain.Atom // unless it fails
	Fails    bool
	// By is the constraint. It is negative for a nogood, and for what follows from domains or definitions alone.
	By       model.ConstraintID
	ByNogood bool
}

// Derivation is inferences in order: no premise comes from a later one.
type Derivation []Inference

// Constraints lists, in ascending order, those that have a part in it.
func (d Derivation) Constraints() (ids []model.ConstraintID) {
	for _, inference := range d {
		if inference.By >= 0 {
			ids = append(ids, inference.By)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}
