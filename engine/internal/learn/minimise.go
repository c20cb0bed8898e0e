package learn

import (
	"slices"

	"fdtui/engine/internal/domain"
)

// Minimising asks for more reasons, so it is cut short. Going on takes up to half of the time, and saves few failures.
const (
	deepestMinimising = 16
	minimisingWork    = 200
)

// minimise drops the atoms below the top level that are soon seen to follow from the others.
func (s *Solver) minimise() {
	s.levelStamps = stamps(s.levelStamps, len(s.levels)+1)
	stamp := -s.Failures
	for _, id := range s.earlier {
		s.levelStamps[s.store.Logged[id].Level] = stamp
	}
	limit := s.store.Work + minimisingWork + int64(len(s.earlier))
	s.earlier = slices.DeleteFunc(s.earlier, func(id domain.ChangeID) bool {
		return s.follows(id, s.atomAt(id), deepestMinimising, limit)
	})
}

// follows reports whether a fact of a change follows from atoms of the nogood that came before it.
func (s *Solver) follows(id domain.ChangeID, fact domain.Atom, depth int, limit int64) bool {
	if s.store.Logged[id].Cause == domain.ByDecision || depth == 0 || s.store.Work > limit {
		return false
	}
	s.store.Work++
	from := s.explain(id, fact)
	end, allFollow := len(s.past.Premises), true
	for i := from; i < end && allFollow; i++ {
		p, change := s.direct(s.past.Premises[i])
		switch known := s.marks[p.Change].status; {
		case change.Level == 0:
		case known == needed || known == implied:
			allFollow = s.atomAt(p.Change).Implies(p.Atom)
		case known == notImplied || s.levelStamps[change.Level] != -s.Failures:
			allFollow = false
		case s.follows(p.Change, p.Atom, depth-1, limit):
			s.setMark(p.Change, p.Atom, implied)
		default:
			s.setMark(p.Change, p.Atom, notImplied)
			allFollow = false
		}
	}
	s.store.Work += int64(end-from) / 4
	s.past.Premises = s.past.Premises[:from]
	return allFollow
}

// dropSubsumed drops the atoms that another on the same variable implies. It has to come after minimise, which
// might otherwise drop that other one on the strength of this.
func (s *Solver) dropSubsumed(point domain.ChangeID) {
	note := func(id domain.ChangeID) {
		change := &s.store.Logged[id]
		if a := s.atomAt(id); !change.IsBoolean && a.Relation != domain.NotEqual {
			best := &s.strongest[a.Var]
			if best.failure != s.Failures {
				*best = strongest{s.Failures, [...]domain.ChangeID{domain.AtRoot, domain.AtRoot, domain.AtRoot}}
			}
			best.byKind[change.Kind] = max(best.byKind[change.Kind], id)
		}
	}
	note(point)
	for _, id := range s.earlier {
		note(id)
	}
	s.earlier = slices.DeleteFunc(s.earlier, func(id domain.ChangeID) bool {
		change := &s.store.Logged[id]
		if change.IsBoolean || s.strongest[change.Var].failure != s.Failures {
			return false
		}
		return slices.ContainsFunc(s.strongest[change.Var].byKind[:], func(other domain.ChangeID) bool {
			return other != domain.AtRoot && other != id && s.atomAt(other).Implies(s.atomAt(id))
		})
	})
}

// strongest holds the latest change of each kind but Removed that one failure's nogood needs of a variable.
type strongest struct {
	failure int64
	byKind  [3]domain.ChangeID
}
