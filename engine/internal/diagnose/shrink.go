package diagnose

import (
	"context"
	"slices"
)

// shrinker drops groups from a set that has no solution. The set is the checker's alive groups, and those that it has
// settled are known to be needed.
type shrinker struct {
	*checker
	limit Effort
	// unknowable holds the groups without which a check overflows.
	unknowable []int
	// tried is how many of the open groups, beside the settled ones, are known to leave a solution.
	tried int
	// onSmaller, if set, is called whenever the set has shrunk.
	onSmaller func()
}

func (s *shrinker) open() []int { return without(without(s.alive, s.settled), s.unknowable) }

// shrink reports whether every group that is left is known to be needed. Leaving constraints out can make a model far
// harder, so the hard checks wait until the easy ones have shrunk the set.
func (s *shrinker) shrink(ctx context.Context, mostEffort Effort) bool {
	for effort := quick; len(s.open()) > 0; effort *= 3 {
		if s.isOver(ctx, s.limit) || effort > mostEffort {
			return false
		}
		if effort > quick {
			s.leap(ctx, effort)
		}
		s.pass(ctx, effort)
	}
	return len(without(s.alive, s.settled)) == 0
}

func (s *shrinker) adopt(core []int) {
	s.alive, s.tried = core, 0
	s.jobs = slices.DeleteFunc(s.jobs, func(p pendingJob) bool { return len(without(p.set, core)) > 0 })
	if s.onSmaller != nil {
		s.onSmaller()
	}
}

// pass tries to drop each open group, the last first, and several at once for as long as that works.
func (s *shrinker) pass(ctx context.Context, effort Effort) {
	for open, batch := s.open(), 1; len(open) > 0 && !s.isOver(ctx, s.limit); {
		rest, dropped := open[:max(0, len(open)-batch)], open[max(0, len(open)-batch):]
		r := s.check(ctx, without(s.alive, dropped), effort)
		switch {
		case r.verdict == Unsatisfiable:
			s.adopt(union(r.core, s.settled))
			open, batch = without(rest, without(rest, s.alive)), 2*batch
			continue
		case len(dropped) > 1:
			batch = len(dropped) / 2
			continue
		case r.verdict == Satisfiable:
			s.settled, s.tried = union(s.settled, dropped), 0
		case r.verdict == Overflowed:
			s.unknowable = union(s.unknowable, dropped)
		}
		open = rest
	}
}

// mostLeapShares bounds how many times the effort of one check a leap gets.
const mostLeapShares = 4

// leap tries to drop all the open groups at once. A solution is mostly quick to find, so a group without which none has
// been found is likely not needed, and one proof then does the work of many.
func (s *shrinker) leap(ctx context.Context, effort Effort) {
	for open := s.open(); s.tried < len(open)-1 && !s.isOver(ctx, s.limit); {
		set := union(s.settled, s.unknowable, open[:s.tried])
		switch r := s.check(ctx, set, effort*Effort(min(len(open), mostLeapShares))); r.verdict {
		case Unsatisfiable:
			s.adopt(union(r.core, s.settled))
			return
		case Undecided:
			return
		default:
			s.tried += 1 + s.tried/2
		}
	}
}
