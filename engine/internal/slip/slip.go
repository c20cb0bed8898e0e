// Package slip looks for the typing mistake that leaves a MiniZinc model without a solution.
//
// A single slip lies in every conflict, so the finder first asks which rules leave a solution when they are gone. In
// those, and in the predicates, data and declarations that they use, it proposes the small edits that undo what people
// mistype. Each has odds, from its kind and from evidence in the text. The likeliest are tried first, many in one
// compilation where compiling is slow. An edit is offered only once it has been compiled by itself and has a solution.
//
// Effort is counted in work, so the answer is the same on every machine unless a context ends first.
package slip

import (
	"context"
	"slices"

	"fdtui/engine/internal/diagnose"
	"fdtui/engine/internal/slip/source"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// Subject is a problem without a solution.
type Subject struct {
	Problem *minizinc.Problem
	// Theory has the problem's model, or one that extends it. What is firm in the question is never edited.
	Theory   *diagnose.Theory
	Question diagnose.Question
	// Earlier, if set, is the model as it was when it last had a solution.
	Earlier *model.Model
	// Load, if set, makes the trial of an edit, for a subject that has more to it than the problem's text.
	Load func(context.Context, minizinc.Edit) (Trial, error)
	// IsRelaxed says that some of the problem's constraints do not hold, so that its text alone cannot rule out an edit.
	IsRelaxed bool
}

// Finding is a change that gives the subject a solution: an edit, or else the removal of a whole rule.
type Finding struct {
	Route
	Odds float64

	Edit *minizinc.Edit
	// Lines holds the whole lines that the edit lies in.
	Lines string
	Rule  diagnose.Instances

	// Model has the edit made, and Solution is one of its solutions, or one without the rule.
	Model    *model.Model
	Solution []int64
}

// finder is one search for a slip.
type finder struct {
	Subject
	program     *source.Program
	rules, kept []*rule
	removals    *diagnose.Removals

	suspects       map[*source.Node]suspect
	bearsOnDomains map[*source.Symbol]bool
	accesses       map[*source.Symbol][]access // nil until they are needed
	undefined      []*source.Node
	earlierLines   map[string]map[string]bool // by file, without their spaces

	outcomesWithout map[string]outcome // by the numbers of the rules
	candidates      []*candidate
	findings        []Finding
}

// Find looks for slips until the best few can hardly change, or its effort is used up. show is told of the findings so
// far, in no order, and of the causes, each time that there are more.
func Find(ctx context.Context, subject Subject, few int, show func([]Finding, []Cause)) {
	f := &finder{
		Subject: subject, program: source.Parse(subject.Problem.Texts()),
		suspects: map[*source.Node]suspect{}, bearsOnDomains: map[*source.Symbol]bool{},
		earlierLines: map[string]map[string]bool{}, outcomesWithout: map[string]outcome{},
	}
	m := subject.Theory.Model
	f.rules, f.kept = rulesOf(f.program, m, subject.Question.Open), rulesOf(f.program, m, subject.Question.Firm)
	var groups []diagnose.Instances
	for _, r := range f.rules {
		groups = append(groups, r.instances)
	}
	var verdict diagnose.Verdict
	if f.removals, verdict = f.Theory.NewRemovals(ctx, f.Question.Firm, groups, locatingEffort); verdict != diagnose.Unsatisfiable {
		return
	}
	f.findRules(ctx)
	causes := Causes(ctx, subject, f.removals.Conflict())
	show(slices.Clone(f.findings), causes)
	for _, cause := range causes {
		f.undefined = append(f.undefined, nodeAt(f.program, cause.Position))
	}
	f.findBearingOnDomains(ctx)
	f.propose(ctx)
	newTester(f).run(ctx, few, func() { show(slices.Clone(f.findings), causes) })
}

// ruleOdds stands for all the slips in one rule that no proposed edit undoes.
const ruleOdds = 0.15

// findRules adds a finding for each conjunct without which there is a solution, in whichever calls it is reached.
func (f *finder) findRules(ctx context.Context) {
	isSeen := map[*source.Node]bool{}
	for first, r := range f.rules {
		text, gone := r.narrowest(), []int{first}
		if r.Role != model.Rule || text != nil && isSeen[text] || isDefinition(f.program, f.Theory.Model, r) {
			continue
		}
		for number, other := range f.rules[first+1:] {
			if text != nil && other.conjunct != nil && text.Holds(other.narrowest()) {
				gone = append(gone, first+1+number)
			}
		}
		isSeen[text] = true
		verdict, solution := f.removals.Without(ctx, gone)
		if verdict != diagnose.Satisfiable {
			continue
		}
		finding := Finding{Route: Route{Position: r.Position}, Odds: ruleOdds, Model: f.Theory.Model, Solution: solution}
		for _, number := range gone {
			finding.Rule = append(finding.Rule, f.rules[number].instances...)
		}
		if slices.Sort(finding.Rule); text != nil {
			finding.Route = f.routeTo(text, text.Position())
			finding.Odds *= f.oddsOfChange(finding.Position)
		}
		f.findings = append(f.findings, finding)
	}
	// Of two rules of which one lies in the other, the narrower says more.
	all := slices.Clone(f.findings)
	f.findings = slices.DeleteFunc(f.findings, func(outer Finding) bool {
		return slices.ContainsFunc(all, func(inner Finding) bool {
			_, isPart := slices.BinarySearch(outer.Rule, inner.Rule[0])
			return isPart && len(inner.Rule) < len(outer.Rule)
		})
	})
}

// propose lists the candidates with their odds.
func (f *finder) propose(ctx context.Context) {
	oddsOfPlace := func(n *source.Node) float64 {
		if odds := f.suspectAt(ctx, n).odds; odds > 0 && ctx.Err() == nil {
			return odds * f.oddsOfDatum(ctx, n)
		}
		return 0
	}
	f.candidates = propose(f.program, func(n *source.Node) bool { return oddsOfPlace(n) > 0 })
	habits := habitsOf(f.program)
	for _, c := range f.candidates {
		c.odds *= oddsOfPlace(c.node) * habits.odds(c) * f.oddsOfUndefined(c.node) * f.oddsOfEditing(c)
	}
	for _, c := range f.undoings() {
		if c.odds *= changedLineOdds * undoingOdds; f.suspectAt(ctx, c.node).odds > 0 {
			f.candidates = append(f.candidates, c)
		}
	}
	f.candidates = distinct(f.candidates)
}
