package minizinc

import (
	"fdtui/model"
	"fdtui/model/internal/annotation"
)

// Search is a way to search that a person has typed in place of a model's annotations.
type Search struct {
	// Plan is the model's own, as the text changes it.
	Plan model.Plan
	// Text is what was typed, tidied. It is empty if it changes nothing.
	Text   string
	IsFree bool
}

// ParseSearch reads "model", "free", or phases between semicolons, such as "start smallest indomain_min; finish".
// Restart annotations, warm_start and relax_and_reconstruct may stand anywhere.
func ParseSearch(m *model.Model, text string) (s Search, err error) {
	s.Plan, s.Text, s.IsFree, err = annotation.ReadTyped(m, text)
	return s, err
}
