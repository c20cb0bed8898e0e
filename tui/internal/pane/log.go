package pane

import (
	"slices"

	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/workspace"
)

// Recent returns the end of the log in at most height lines. The news is wrapped if all of it then fits, and
// what came before it is faded.
func Recent(log *workspace.Log, width, height int) []text.Line {
	older := len(log.Entries) - log.Fresh
	news := log.Entries[max(older, len(log.Entries)-height):]
	var lines []text.Line
	for i, entry := range news {
		wrapped := text.In(theme.Plain, " ").Then(entry).Wrap(width, 3)
		if room := height - len(lines) - (len(news) - i - 1); len(wrapped) > room {
			// The last line that there is room for keeps as much of the rest as it can.
			wrapped = append(wrapped[:room-1:room-1], wrapped[room-1].Add(theme.Plain, " ").Then(wrapped[room][1:]))
		}
		lines = append(lines, wrapped...)
	}
	for i := older - 1; i >= 0 && len(lines) < height; i-- {
		lines = slices.Insert(lines, 0, text.In(theme.Plain, " ").Then(log.Entries[i].Faded()))
	}
	return lines
}

// NewLog returns a view of the whole log, at its end.
func NewLog(w *workspace.Workspace) *Reading {
	view := NewReading(w, "Log", slices.Clone(w.Log.Entries))
	view.startsAtEnd = true
	return view
}
