package explore

import (
	"cmp"
	"context"
	"slices"

	"fdtui/engine"
	"fdtui/model"
)

// Cost is what some constraints did in a search.
type Cost struct {
	Runs, Pruned, Failures int64
	// Work is the runs, each weighted by the number of variables in its constraint.
	Work int64
	// Echoes counts the runs that pruned after the constraint's own last pruning had come back to wake it.
	Echoes int64
	// Busiest is the one of them with most work, and Loop one with most echoes and the partner that woke it.
	Busiest model.ConstraintID
	Loop    [2]model.ConstraintID
}

// SourceCost is the cost of one source constraint.
type SourceCost struct {
	Cost
	Source model.SourceID
}

// BCCCost is the cost of one node of the tree before search.
type BCCCost struct {
	Cost
	// Node has no members for the propagators of lower priority, which are outside the graph.
	Node engine.TreeNode
}

// Profile says where a search spends its work. Its lists have the costliest first.
type Profile struct {
	engine.Stats
	Total      Cost
	IsComplete bool // the search reached the first solution, the optimum, or its end
	Sources    []SourceCost
	BCCs       []BCCCost
	Before     *Baseline // nil if there is no earlier profile under other conditions
}

// echoReach is the longest cycle of wakings that counts as an echo.
const echoReach = 4

// Profile solves the model by plain search, under the decisions made by hand and the present setup, until the context
// ends.
// If the search ends on an overflow, that is the error.
func (e *Exploration) Profile(ctx context.Context) (Profile, error) {
	e.resetProgress()
	var asked setup
	var decisions []engine.Decision
	e.locked(func() { asked, decisions = e.setup, e.handDecisions() })
	m := asked.model
	s, err := asked.newSearchSolver()
	if err != nil {
		return Profile{}, err
	}
	costs := make([]Cost, m.NumConstraints())
	s.Observe(newCostCounter(costs))
	for _, decision := range decisions {
		s.Decide(decision)
		s.Settle()
	}
	var p Profile
	for search := s.Search(asked.plainOptions()); !p.IsComplete && ctx.Err() == nil; {
		found, ended, err := search.Advance(ctx, runsPerSlice)
		if ended && err != nil {
			return Profile{}, err
		}
		p.Stats, p.IsComplete = search.Stats(), ended || found && m.Plan().Goal == model.Satisfy
		e.progress.runs.Store(s.Runs())
		e.progress.nodes.Store(p.Nodes)
	}
	static, err := engine.New(m, engine.Options{Scheduler: "bcc", Off: asked.options().Off})
	if err == nil {
		p.group(m, costs, static.Tree(engine.TreeOptions{}))
		e.locked(func() {
			if asked.equal(e.setup) && slices.Equal(decisions, e.handDecisions()) {
				p.Before = e.record(p)
			}
		})
	}
	return p, err
}

func newCostCounter(costs []Cost) func(engine.Sighting) {
	// wokenBy holds, for each queued propagator, the chain of runs that led to its waking, each number plus one.
	wokenBy := make([][echoReach]model.ConstraintID, len(costs))
	return func(run engine.Sighting) {
		cost, chain := &costs[run.Constraint], wokenBy[run.Constraint]
		wokenBy[run.Constraint] = [echoReach]model.ConstraintID{}
		cost.Runs++
		if run.Failed {
			cost.Failures++
			return
		}
		if !run.Pruned {
			return
		}
		cost.Pruned++
		if slices.Contains(chain[:], run.Constraint+1) {
			cost.Echoes, cost.Loop = cost.Echoes+1, [2]model.ConstraintID{run.Constraint, chain[0] - 1}
		}
		copy(chain[1:], chain[:])
		chain[0] = run.Constraint + 1
		for _, woken := range run.Woke {
			wokenBy[woken] = chain
		}
	}
}

func (p *Profile) group(m *model.Model, costs []Cost, tree *engine.Tree) {
	add := func(total *Cost, id model.ConstraintID) {
		cost := costs[id]
		if total.Runs == 0 || cost.Work > costs[total.Busiest].Work {
			total.Busiest = id
		}
		if cost.Echoes > 0 && (total.Echoes == 0 || cost.Echoes > costs[total.Loop[0]].Echoes) {
			total.Loop = cost.Loop
		}
		total.Runs += cost.Runs
		total.Pruned += cost.Pruned
		total.Failures += cost.Failures
		total.Work += cost.Work
		total.Echoes += cost.Echoes
	}
	sourceAt, bccAt := map[model.SourceID]int{}, map[engine.TreeID]int{}
	for id := range model.ConstraintID(len(costs)) {
		if costs[id].Runs == 0 {
			continue
		}
		costs[id].Work = costs[id].Runs * int64(max(1, len(m.Constraint(id).Vars)))
		source, home := m.SourceOf(id), tree.Home(engine.Member{Constraint: id})
		if _, known := sourceAt[source]; !known {
			sourceAt[source], p.Sources = len(p.Sources), append(p.Sources, SourceCost{Source: source})
		}
		if _, known := bccAt[home]; !known {
			bccAt[home], p.BCCs = len(p.BCCs), append(p.BCCs, BCCCost{})
			if home >= 0 {
				p.BCCs[bccAt[home]].Node = tree.Node(tree.RowOf(home), 6)
			}
		}
		add(&p.Total, id)
		add(&p.Sources[sourceAt[source]].Cost, id)
		add(&p.BCCs[bccAt[home]].Cost, id)
	}
	slices.SortStableFunc(p.Sources, func(a, b SourceCost) int { return cmp.Compare(b.Work, a.Work) })
	slices.SortStableFunc(p.BCCs, func(a, b BCCCost) int { return cmp.Compare(b.Work, a.Work) })
}
