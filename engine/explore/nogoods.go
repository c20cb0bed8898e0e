package explore

import (
	"cmp"
	"context"
	"slices"

	"fdtui/engine"
	"fdtui/engine/internal/core"
	"fdtui/engine/internal/learn"
	"fdtui/engine/internal/portfolio"
	"fdtui/engine/internal/search"
	"fdtui/model"
)

// Nogood is one that a search has learned.
type Nogood struct {
	Facts []engine.Decision
	// Uses counts the failures that it took part in, its own included.
	Uses int64
	// Sources were used in deriving it, apart from those behind other nogoods. They are in ascending order.
	Sources []model.SourceID
}

// NogoodSurvey is what a search that always learns has kept. Its nogoods hold under the decisions made by hand, and
// with an objective, for solutions that are better than those that it had found.
type NogoodSurvey struct {
	Learned    int64
	IsComplete bool // the search reached the first solution, the optimum, or its end
	// Nogoods has the most used first, and among equals the shortest.
	Nogoods []Nogood
}

// mostUnits bounds how many nogoods of one fact a survey keeps.
const mostUnits = 10_000

// unheeding follows a search and does nothing. A search that is followed makes no variables of its own.
type unheeding struct{}

func (unheeding) Branch(int, []core.Decision) {}
func (unheeding) Fail()                       {}

// SurveyNogoods solves the model under the decisions made by hand and the present setup, learning from every failure,
// until the context ends.
func (e *Exploration) SurveyNogoods(ctx context.Context) (survey NogoodSurvey, err error) {
	e.resetProgress()
	var asked setup
	var decisions []engine.Decision
	e.locked(func() {
		asked, decisions = e.setup, e.handDecisions()
		if e.solver.State() == engine.Failed && e.Node().ByHand() {
			// Nothing lies below a failure.
			decisions = decisions[:len(decisions)-len(e.Node().decisions)]
		}
	})
	m, err := asked.searchModel()
	if err != nil {
		return survey, err
	}
	c, err := core.New(m, asked.scheduler, asked.options().Off)
	if err != nil {
		return survey, err
	}
	for _, decision := range decisions {
		c.Decide(atomOf(decision))
	}
	defer context.AfterFunc(ctx, func() { c.Stop.Store(true) })()
	var units []learn.Nogood
	var p *portfolio.Portfolio
	p = portfolio.New(c, portfolio.Options{
		Options:  search.Options{Free: asked.strategy.free, Watcher: unheeding{}},
		Learning: portfolio.Always, Scheduler: asked.scheduler,
		OnNogood: func(d *learn.Analysis) {
			survey.Learned++
			if len(d.Nogood) == 1 && len(units) < mostUnits {
				units = append(units, unit(p, d))
			}
		},
	})
	for !survey.IsComplete && ctx.Err() == nil {
		result := p.Advance(runsPerSlice)
		survey.IsComplete = result == search.Exhausted || result == search.Solution && m.Plan().Goal == model.Satisfy
		e.progress.runs.Store(c.Runs + c.RunsElsewhere)
		e.progress.nodes.Store(p.Tally().Nodes)
	}
	survey.Nogoods = ranked(m, append(p.Nogoods(), units...))
	return survey, nil
}

// unit keeps a nogood of one fact, which the solver keeps only as a smaller domain.
func unit(p *portfolio.Portfolio, d *learn.Analysis) learn.Nogood {
	nogood := learn.Nogood{Atoms: slices.Clone(d.Nogood), Uses: 1}
	for _, id := range d.Derivation.Constraints() {
		nogood.Constraints = append(nogood.Constraints, p.Origin(id))
	}
	return nogood
}

func ranked(m *model.Model, kept []learn.Nogood) []Nogood {
	nogoods := make([]Nogood, len(kept))
	for i, nogood := range kept {
		var sources []model.SourceID
		for _, id := range nogood.Constraints {
			sources = append(sources, m.SourceOf(id))
		}
		slices.Sort(sources)
		facts := decisionsOf(nogood.Atoms)
		slices.SortFunc(facts, func(a, b engine.Decision) int {
			return cmp.Or(cmp.Compare(a.Var, b.Var), cmp.Compare(a.Value, b.Value))
		})
		nogoods[i] = Nogood{facts, int64(nogood.Uses), slices.Clone(slices.Compact(sources))}
	}
	slices.SortStableFunc(nogoods, func(a, b Nogood) int {
		return cmp.Or(cmp.Compare(b.Uses, a.Uses), len(a.Facts)-len(b.Facts))
	})
	return nogoods
}
