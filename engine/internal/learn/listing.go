package learn

import (
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// Solutions are listed depth first over the path, each step of which is an assumption.

// leavePath gives up all below the first steps of the path.
func (s *Solver) leavePath(steps int) {
	next, ok := s.path[:steps].Next()
	if !ok {
		s.state = pathRefuted
		return
	}
	s.path, s.state = next, searching
	s.jumpTo(len(next) - 1)
	s.squashPath()
}

// leastSquashed is how many closed steps may pile up at the end of the path before they are condensed.
const leastSquashed = 32

// squashPath keeps the path from growing with the solutions, where one last alternative follows another.
func (s *Solver) squashPath() {
	last := len(s.path) - 1
	from := last
	for from > 0 && !s.path[from-1].Open {
		from--
	}
	if last-from < leastSquashed+2*s.unsquashable || len(s.levels) < last {
		return
	}
	var closed []domain.Atom
	for _, step := range s.path[from:last] {
		closed = append(closed, step.Decision)
	}
	closed = append(s.store.Condense(closed), s.path[last].Decision)
	s.jumpTo(from)
	s.path, s.unsquashable = append(s.path[:from], search.Assuming(closed...)...), len(closed)
}

// leaveSolution makes the way to a solution part of the path, so that no nogood has to keep it from recurring.
func (s *Solver) leaveSolution() {
	if s.isFree && !s.enumerates {
		// Activity branches on variables that solutions do not show, so the way there cannot serve.
		s.enumerateFrom(s.shownValues())
		return
	}
	s.enumerates, s.path = true, s.decisions()
	steps := slices.IndexFunc(s.path, func(step search.Step) bool { return step.Completes })
	if steps < 0 {
		steps = len(s.path)
	}
	s.leavePath(steps)
}

func (s *Solver) enumerateFrom(solution search.Path) {
	s.enumerates, s.byActivity = true, false
	s.Resume(append(s.path, solution...))
	s.leavePath(len(s.path))
}

func (s *Solver) shownValues() (path search.Path) {
	for x, isShown := range search.Shown(s.core.Model) {
		if root := s.store.Root(model.Var(x)); isShown && root.Min < root.Max {
			path = append(path, search.Step{Decision: domain.Atom{Var: model.Var(x), Value: s.store.Min(model.Var(x))}, Open: true})
		}
	}
	return path
}

// Unlisted returns the path that leaves the solutions which have not been found yet, or false if none are left.
func (s *Solver) Unlisted() (search.Path, bool) {
	if s.state == solved {
		s.leaveSolution()
	}
	return slices.Clone(s.path), s.state != pathRefuted && s.state != refuted
}

// Enumerate has the solver take over listing solutions from another, whose path it is given.
func (s *Solver) Enumerate(path search.Path) {
	s.enumerates, s.byActivity = true, false
	s.Resume(path)
}
