package explore

import (
	"slices"

	"fdtui/engine"
	"fdtui/model"
)

// Contestant is one entry of a comparison: what it solves, and how.
type Contestant struct {
	Label     string
	Decisions []engine.Decision // made before any propagation

	model   *model.Model
	options engine.Options
	search  engine.SearchOptions
}

func (s setup) contestant(label string, decisions []engine.Decision) (Contestant, error) {
	m, err := s.searchModel()
	return Contestant{label, decisions, m, s.options(), s.searchOptions()}, err
}

// underEach enters one contestant under each scheduler. Their searches are plain and look only at domains, so that
// all explore the same tree.
func underEach(schedulers []string, c Contestant) []Contestant {
	contestants := make([]Contestant, len(schedulers))
	for i, name := range schedulers {
		c.Label, c.options.Scheduler, c.search.DomainsOnly, c.search.Learning = name, name, true, ""
		contestants[i] = c
	}
	return contestants
}

// handDecisions lists the decisions on the way here that a person made.
func (e *Exploration) handDecisions() (decisions []engine.Decision) {
	for _, f := range e.path {
		if f.node.ByHand() {
			decisions = append(decisions, f.node.decisions...)
		}
	}
	return decisions
}

// Contestant returns the present setup under the decisions made by hand, searching by a strategy as SetStrategy
// takes it. Its label is that strategy.
func (e *Exploration) Contestant(strategy string) (c Contestant, err error) {
	s := e.setup
	if s.strategy, err = parseStrategy(s.model, strategy); err != nil {
		return c, err
	}
	return s.contestant(strategy, e.handDecisions())
}

// Versions returns the models that led to the present one, oldest first, and that one last: the model before its
// last edit, as it is written, and before the last post. Those that do not differ are left out. All have the
// present scheduler, and the present strategy and decisions by hand where those fit.
func (e *Exploration) Versions() ([]Contestant, error) {
	type version struct {
		label string
		setup
	}
	now := e.setup
	versions := []version{{"as written", setup{model: now.written, written: now.written}}}
	if now.beforePost != nil {
		isOlder := func(source model.SourceID) bool { return int(source) >= now.beforePost.NumSources() }
		off := slices.DeleteFunc(slices.Clone(now.off), isOlder)
		isNewer := func(id model.InstanceID) bool { return int(id) >= now.beforePost.NumInstances() }
		dropped := slices.DeleteFunc(slices.Clone(now.dropped), isNewer)
		before := setup{model: now.beforePost, written: now.written, off: off, dropped: dropped}
		versions = append(versions, version{"before the post", before})
	}
	versions = slices.CompactFunc(versions, func(a, b version) bool { return a.sameConstraints(b.setup) })
	if versions[len(versions)-1].sameConstraints(now) {
		versions = versions[:len(versions)-1]
	}
	if e.beforeEdit != nil {
		versions = slices.Insert(versions, 0, version{"before the edit", *e.beforeEdit})
	}
	var contestants []Contestant
	for _, v := range append(versions, version{"now", now}) {
		v.scheduler = now.scheduler
		if fitting, err := parseStrategy(v.model, now.strategy.text); err == nil {
			v.strategy = fitting
		}
		c, err := v.contestant(v.label, translated(e.handDecisions(), now, v.setup))
		if err != nil {
			return nil, err
		}
		contestants = append(contestants, c)
	}
	return contestants, nil
}

// translated returns those of the decisions that mean something under another setup.
func translated(decisions []engine.Decision, from, to setup) (fitting []engine.Decision) {
	for _, d := range decisions {
		// The name of an introduced variable is a number, which an edit may give to another.
		if from.written != to.written && from.model.IsIntroduced(d.Var) {
			continue
		}
		if same, err := engine.ParseDecision(to.model, d.Describe(from.model)); err == nil {
			fitting = append(fitting, same)
		}
	}
	return fitting
}

// Succeed notes that this exploration takes over from one of the same model before it was read again, so that
// Versions has that model too. It reports whether the text has changed.
func (e *Exploration) Succeed(previous *Exploration) bool {
	if editionOf(previous.setup.written) == editionOf(e.setup.written) {
		e.beforeEdit = previous.beforeEdit
		return false
	}
	before := previous.setup
	e.beforeEdit = &before
	return true
}
