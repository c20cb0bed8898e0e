package search

import "fdtui/engine/internal/core"

// Told returns the decisions that lead to the node that the watcher was last told of, and its depth. Bounds on the
// objective may be missing.
func (s *Search) Told() ([]core.Decision, int) { return s.path, s.depth }
