package explore

import (
	"cmp"
	"fmt"
	"hash/fnv"
	"slices"

	"fdtui/engine"
	"fdtui/model"
)

// Baseline is the last profile that was taken under other conditions, to set beside a new one.
type Baseline struct {
	engine.Stats
	Total      Cost
	IsComplete bool
	// Sources has the costliest of its source constraints that the model still has.
	Sources map[model.SourceID]Cost
	// IsWhole says that a source constraint that Sources lacks did no work then.
	IsWhole bool
	// WasEdited says that the model's text or data has changed since. Added and Removed list the other changes,
	// as lines of a script.
	WasEdited      bool
	Added, Removed []string
}

// profileRecord is what outlasts a profile. It knows source constraints by their words, so that it still fits
// after an edit, and a script holds it as JSON.
type profileRecord struct {
	Edition    string       `json:"edition"`
	Conditions []string     `json:"conditions"`
	Nodes      int64        `json:"nodes"`
	Complete   bool         `json:"complete"`
	Total      costRecord   `json:"total"`
	Sources    []costRecord `json:"sources"`
}

type costRecord struct {
	Source   string `json:"source,omitzero"`
	Line     int    `json:"line,omitzero"`
	Runs     int64  `json:"runs"`
	Pruned   int64  `json:"pruned"`
	Failures int64  `json:"failures"`
	Work     int64  `json:"work"`
}

// mostRecorded is how many source constraints a profileRecord holds.
const mostRecorded = 100

func (c costRecord) cost() Cost {
	return Cost{Runs: c.Runs, Pruned: c.Pruned, Failures: c.Failures, Work: c.Work}
}

// editionOf tells one text of a model and its data from another.
func editionOf(m *model.Model) string {
	hash := fnv.New64a()
	fmt.Fprintln(hash, m.NumVars(), m.NumConstraints())
	for _, name := range m.Files() {
		for _, line := range m.Lines(name) {
			fmt.Fprintln(hash, line)
		}
	}
	return fmt.Sprintf("%016x", hash.Sum64())
}

func wordsOf(m *model.Model, source model.SourceID) string {
	return cmp.Or(m.Source(source).Name, textOf(m, source), m.SourceName(source))
}

// record keeps a profile, and returns the one to set beside it, if there is any.
func (e *Exploration) record(p Profile) *Baseline {
	m := e.Model()
	r := profileRecord{
		Edition: editionOf(e.setup.written), Conditions: e.setup.lines(), Nodes: p.Nodes, Complete: p.IsComplete,
		Total: costRecord{Runs: p.Total.Runs, Pruned: p.Total.Pruned, Failures: p.Failures, Work: p.Total.Work},
	}
	for _, d := range e.handDecisions() {
		r.Conditions = append(r.Conditions, "fix "+d.Describe(m))
	}
	for _, s := range p.Sources[:min(len(p.Sources), mostRecorded)] {
		line := m.Source(s.Source).Position.Line
		r.Sources = append(r.Sources, costRecord{wordsOf(m, s.Source), line, s.Runs, s.Pruned, s.Failures, s.Work})
	}
	// Taking the same profile twice must not push out the one that it is being compared with.
	others := slices.DeleteFunc(slices.Clone(e.profiles), func(old profileRecord) bool {
		return old.Edition == r.Edition && slices.Equal(old.Conditions, r.Conditions)
	})
	if len(others) == 0 {
		e.profiles = []profileRecord{r}
		return nil
	}
	e.profiles = []profileRecord{others[len(others)-1], r}
	return e.profiles[0].baselineFor(m, r)
}

func (r profileRecord) baselineFor(m *model.Model, present profileRecord) *Baseline {
	without := func(lines, others []string) []string {
		return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) })
	}
	return &Baseline{
		Stats: engine.Stats{Nodes: r.Nodes, Failures: r.Total.Failures}, Total: r.Total.cost(), IsComplete: r.Complete,
		Sources: r.costsIn(m), IsWhole: len(r.Sources) < mostRecorded, WasEdited: r.Edition != present.Edition,
		Added: without(present.Conditions, r.Conditions), Removed: without(r.Conditions, present.Conditions),
	}
}

// costsIn finds each source constraint by its words, the first of several for the first. One whose words an edit
// has changed is found by its line.
func (r profileRecord) costsIn(m *model.Model) map[model.SourceID]Cost {
	byWords, byLine := map[string][]model.SourceID{}, map[int]model.SourceID{}
	for source := range model.SourceID(m.NumSources()) {
		words := wordsOf(m, source)
		byWords[words], byLine[m.Source(source).Position.Line] = append(byWords[words], source), source
	}
	costs := map[model.SourceID]Cost{}
	var reworded []costRecord
	inOrder := slices.SortedStableFunc(slices.Values(r.Sources), func(a, b costRecord) int { return a.Line - b.Line })
	for _, c := range inOrder {
		if same := byWords[c.Source]; len(same) > 0 {
			costs[same[0]], byWords[c.Source] = c.cost(), same[1:]
		} else {
			reworded = append(reworded, c)
		}
	}
	for _, c := range reworded {
		source, found := byLine[c.Line]
		if _, taken := costs[source]; found && !taken && c.Line > 0 {
			costs[source] = c.cost()
		}
	}
	return costs
}
