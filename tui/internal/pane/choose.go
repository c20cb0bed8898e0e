package pane

import (
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/workspace"
)

// Choose is the one pane of the Choose layout: the values that are left, with their dead ends.
type Choose struct{ *Domains }

// NewChoose returns the pane for the open model.
func NewChoose(w *workspace.Workspace) *Choose { return &Choose{NewDomains(w)} }

// chooseFigures is the Choose layout's part of the header, the most important first. Each is shown whole or not at all.
func chooseFigures(w *workspace.Workspace) []text.Line {
	return []text.Line{solutionsLeft(w), objectiveRange(w)}
}
