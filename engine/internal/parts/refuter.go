package parts

import "fdtui/engine/internal/core"

// Refuter finds where another search went wrong: the first of its decisions after which no solution is left. That
// search can then leave the whole subtree, and its solutions still come in the same order.
type Refuter struct {
	*optimising
	isDropped map[Var]bool
	path      []core.Decision
	// The first viable decisions of the path leave a solution, and the first refuted none; 0 if none is known.
	viable, refuted int
	asked           int
}

// Refuter takes over the cache of a searcher that has found a solution without an objective.
func (s *Searcher) Refuter() *Refuter {
	r := &Refuter{optimising: s.optimising, isDropped: map[Var]bool{}}
	r.dropAgain(s.objective.dropped)
	for _, d := range s.objective.dropped {
		r.isDropped[d.defined] = true
	}
	return r
}

// Examine starts on a path, which it keeps.
func (r *Refuter) Examine(path []core.Decision) {
	shared := 0
	for shared < min(r.viable, len(path)) && path[shared] == r.path[shared] {
		shared++
	}
	r.path, r.viable, r.refuted = path, shared, 0
	r.askAbout(len(path))
}

func (r *Refuter) askAbout(length int) {
	// Leaving out a decision can only hide a dead end, never feign one.
	var decisions []core.Decision
	for _, d := range r.path[:length] {
		if !r.isDropped[d.Var] {
			decisions = append(decisions, d)
		}
	}
	r.asked = length
	r.ask(question{NoVar, decisions, infinite})
}

// Advance does about that much more work. After Done it returns the shortest beginning of the path that it has found
// to leave no solution, or nothing.
func (r *Refuter) Advance(budget int64) (deadEnd []core.Decision, status Status) {
	for end := r.Work() + budget; ; {
		if status := r.advance(end); status != Done {
			return nil, status
		}
		if r.answer().solution != nil {
			r.viable = r.asked
		} else {
			r.refuted = r.asked
		}
		if r.refuted <= r.viable+1 {
			return r.path[:r.refuted], Done
		}
		r.askAbout((r.viable + r.refuted) / 2)
	}
}
