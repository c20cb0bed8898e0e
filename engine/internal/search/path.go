package search

import (
	"slices"

	"fdtui/engine/internal/core"
)

// Step is one decision on the way to a node. If it is open, its opposite is still to be searched.
type Step struct {
	Decision core.Decision
	Open     bool
	// Completes is set where all that a solution shows is fixed, so that one way to finish is enough.
	Completes bool
}

// Path is what a depth-first search has left to do: all below its last step, and then the opposites of the open
// ones, from the last to the first. It means the same to any solver of the model, so one can take over from another.
type Path []Step

// Assuming returns the path that leaves only what lies below some decisions.
func Assuming(decisions ...core.Decision) Path {
	path := make(Path, len(decisions))
	for i, decision := range decisions {
		path[i].Decision = decision
	}
	return path
}

// Next gives up all below the last step, in place. It reports false if nothing is left.
func (p Path) Next() (Path, bool) {
	for i, step := range slices.Backward(p) {
		if step.Open {
			p[i] = Step{Decision: step.Decision.Opposite()}
			return p[:i+1], true
		}
	}
	return p[:0], false
}

// Left estimates the part of the whole tree that a path leaves, as if each choice halved it.
func (p Path) Left() float64 {
	below, beside := 1.0, 0.0
	for _, step := range p {
		below /= 2
		if step.Open {
			beside += below
		}
	}
	return below + beside
}

// Path returns what is left to search, or false if nothing is.
func (s *Search) Path() (Path, bool) {
	path := Assuming(s.path...)
	for _, c := range s.choices {
		path[c.place].Open, path[c.place].Completes = true, c.completes
	}
	if s.leaving {
		return path.Next()
	}
	return append(path, s.pending...), !s.done
}

// Resume starts over, to search what a path leaves. The search must have been made at a fixpoint.
func (s *Search) Resume(path Path) {
	s.core.Undo(s.base)
	s.pending, s.path, s.choices, s.depth = path, s.path[:0], s.choices[:0], 0
	s.leaving, s.done, s.restart.since, s.creep.Proof = false, false, s.Failures, nil
	if s.bound != nil {
		s.enter(*s.bound, nil)
		s.path = s.path[:0]
	}
}

// Enumerate has the search take over listing solutions from another, whose path it is given.
func (s *Search) Enumerate(path Path) {
	s.enumerates = true
	s.Resume(path)
}

// Subtree is a part of the tree that was found to hold no solution, and what that took.
type Subtree struct {
	Path           Path
	Work, Failures int64
}

// Sample has the search look out for the next subtree that takes at least so much, and holds no solution.
func (s *Search) Sample(work, failures int64) {
	s.sampleWork, s.sampleFailures, s.sampled = work, failures, Subtree{}
}

// mostOversampled is how many times the work that was asked for a subtree may have taken.
const mostOversampled = 4

// Sampled returns that subtree, once there is one.
func (s *Search) Sampled() (Subtree, bool) { return s.sampled, s.sampled.Path != nil }

func (s *Search) sample(closed choice) {
	work, failures := s.core.Work()-closed.work, s.Failures-closed.failures
	fits := s.sampleWork <= work && work <= mostOversampled*s.sampleWork
	if fits && failures >= s.sampleFailures && closed.work > s.solvedAt {
		s.sampled = Subtree{Assuming(s.path[:closed.place+1]...), work, failures}
		s.sampleWork = 0
	}
}

// leastSquashed is how many decisions without an alternative may pile up before they are squashed.
const leastSquashed = 1 << 10

// squash keeps memory from growing with the nodes where a search goes from one last alternative to the next: of the
// decisions and the trail since the last open choice, it drops what later ones have outdated.
func (s *Search) squash() {
	from, since := 0, s.base
	if n := len(s.choices); n > 0 {
		from, since = int(s.choices[n-1].place)+1, s.choices[n-1].mark
	}
	if len(s.path)-from < leastSquashed+2*s.unsquashable {
		return
	}
	s.core.Store.Squash(since)
	s.unsquashable = len(s.core.Store.Condense(s.path[from:]))
	s.path = s.path[:from+s.unsquashable]
}
