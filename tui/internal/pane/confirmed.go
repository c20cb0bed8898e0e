package pane

import (
	"fdtui/engine/ask"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// confirmed is the part of a view that follows the confirmation of its answer.
type confirmed struct {
	// isOutdated is set once the open problem has proved wrong. Adopting the mended one closes the view.
	isOutdated bool
}

// heed reports whether an answer is about the open problem, and so can be shown. If not, it stops the work.
func (c *confirmed) heed(w *workspace.Workspace, work workspace.Leaving, confirmation ask.Confirmation) bool {
	if !c.isOutdated && !w.Heed(confirmation) {
		c.isOutdated = true
		work.Leave()
	}
	return !c.isOutdated
}

// doubtEntries says nothing unless an answer could not be confirmed.
func doubtEntries(c ask.Confirmation) []entry {
	if c.Doubt == "" {
		return nil
	}
	return []entry{remark(theme.Changed, "This is unconfirmed, since "+c.Doubt+".")}
}
