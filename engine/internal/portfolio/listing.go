package portfolio

import (
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// Listing has one rule against repeats: the solutions that have not been reported are exactly those that one path
// leaves, and the leader of the main search holds that path. It changes hands only in handOver.

// listingExchange is the exchange as the main search has it.
type listingExchange interface {
	exchange
	// addListed reports a further solution of a satisfaction problem.
	addListed(values []int64)
}

type listing struct {
	// hasBegun is set from the first solution of a satisfaction problem on.
	hasBegun, isOver bool
	handOvers        int
}

// beginListing lets the search that has found the first solution go on from there.
func (m *mainSearch) beginListing(finder searcher) {
	m.listing.hasBegun, m.learns = true, finder != m.dfs.Search
}

// followFirstSolution begins the listing just after the first solution, if another subsolver has found that. That
// solution must have been shown, or the next would take its place.
func (m *mainSearch) followFirstSolution() {
	if m.listing.hasBegun {
		return
	}
	first := m.exchange.best()
	m.listing.hasBegun = true
	m.trial.cancel(m)
	var way search.Path
	for x, isShown := range search.Shown(m.simplified.Model) {
		if bounds := m.simplified.Bounds(model.Var(x)); isShown && bounds.Min < bounds.Max {
			way = append(way, search.Step{Decision: core.Decision{Var: model.Var(x), Value: first[x]}, Open: true})
		}
	}
	m.handOver(way.Next())
}

// passLead makes the learner or the depth-first search the leader. Before the listing, each has all that is left anyway.
func (m *mainSearch) passLead(toLearner bool) {
	changesHands := m.listing.hasBegun && toLearner != m.learns
	m.learns = toLearner
	switch {
	case changesHands && toLearner:
		m.dfs.park()
		m.handOver(m.dfs.parked, !m.dfs.isSpent)
	case changesHands:
		m.handOver(m.learner.Unlisted())
	}
}

// handOver gives the leader what is left to list, if anything is.
func (m *mainSearch) handOver(rest search.Path, isAnyLeft bool) {
	m.listing.handOvers++
	switch {
	case !isAnyLeft:
		m.listing.isOver = true
	case m.learns:
		m.needLearner()
		m.learner.Enumerate(m.renamed(rest))
	default:
		m.send(rest)
	}
}
