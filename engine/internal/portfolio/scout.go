package portfolio

import "fdtui/engine/internal/learn"

// scout is a member's own search beside the prover's, which it may give up without loss.
type scout struct {
	search     searcher      // nil until the member's first turn
	learner    *learn.Solver // the same search, if it learns
	hasGivenUp bool
}

// newScout returns one that learns if it may, and else a plain search with the same options.
func (p *Portfolio) newScout(options learn.Options) scout {
	if p.options.Learning != Never {
		learner := p.newLearner(options)
		return scout{search: learner, learner: learner}
	}
	if walker := p.newWalker(options.Options); walker != nil {
		return scout{search: walker}
	}
	return scout{hasGivenUp: true}
}

func (s *scout) searchers() []searcher {
	if s.search == nil {
		return nil
	}
	return []searcher{s.search}
}

func (s *scout) spent() int64 {
	if s.search == nil {
		return 0
	}
	return s.search.Core().Work()
}
