package slip

import (
	"context"
	"slices"
	"strings"

	"fdtui/engine/internal/diagnose"
	"fdtui/engine/internal/slip/source"
)

// locatingEffort is spent on finding out which rules leave a solution when they are gone.
const locatingEffort diagnose.Effort = 10_000_000

// suspect is a conjunct or a declaration, with what is known about its part in the failure.
type suspect struct {
	// odds is 0 if no edit here can give a solution, since the rules that it leaves alone have none.
	odds float64
	size int // of the rules that depend on it
}

// suspectAt returns the suspect that a node lies in.
func (f *finder) suspectAt(ctx context.Context, n *source.Node) suspect {
	conjunct := conjunctOf(n)
	s, isKnown := f.suspects[conjunct]
	if !isKnown {
		s = f.examine(ctx, conjunct)
		f.suspects[conjunct] = s
	}
	return s
}

func (f *finder) examine(ctx context.Context, conjunct *source.Node) (s suspect) {
	isEdited := func(r *rule) bool { return r.conjunct != nil && overlap(r.conjunct, conjunct) }
	if conjunct.Kind == source.Solve || slices.ContainsFunc(f.kept, isEdited) {
		return s
	}
	changed := dependents(f.rules, conjunct)
	for _, number := range changed {
		s.size += f.rules[number].size
	}
	declared := subjectOf(conjunct.Item())
	switch verdict, _ := f.removals.Without(ctx, changed); verdict {
	case diagnose.Satisfiable:
		s.odds = 1
	case diagnose.Unsatisfiable:
		// A declaration gives a domain too, which stays when the rules are gone.
		if declared != nil && declared.Role == source.Global && f.bearsOnDomains[declared] {
			s.odds = 1
		}
	default:
		s.odds = 0.5
	}
	return s
}

// findBearingOnDomains notes the names on which the variables depend that fail without any rule, or under the firm ones.
func (f *finder) findBearingOnDomains(ctx context.Context) {
	all := make([]int, len(f.rules))
	for number := range all {
		all[number] = number
	}
	verdict, _ := f.removals.Without(ctx, all)
	failsAlone := verdict == diagnose.Unsatisfiable
	for _, s := range f.program.Globals {
		if s.Role == source.Global && s.IsVar && (failsAlone || len(f.Question.Firm) > 0 && f.isInFirm(s)) {
			f.bearsOnDomains[s] = true
			if s.Declaration.Reach(f.bearsOnDomains); s.Value != nil {
				s.Value.Reach(f.bearsOnDomains)
			}
		}
	}
	for _, r := range f.kept {
		for s := range r.reached {
			f.bearsOnDomains[s] = true
		}
	}
}

// isInFirm reports whether a decision or a kept rule is about a declared variable.
func (f *finder) isInFirm(s *source.Symbol) bool {
	for _, v := range f.Theory.Scope(f.Question.Firm...) {
		if name, _, _ := strings.Cut(f.Theory.Model.VarName(v), "["); name == s.Name {
			return true
		}
	}
	return false
}

// access is an element of an array that the conflict uses. An index that is not known is missing.
type access map[int]int64

// narrowingEffort is spent on narrowing the conflict down to the turns that say which data it uses.
const narrowingEffort diagnose.Effort = 2_000_000

// findAccesses notes the elements of arrays that one conflict uses.
func (f *finder) findAccesses(ctx context.Context) {
	conflict := diagnose.Conflict{Verdict: diagnose.Unsatisfiable, Instances: f.removals.Conflict()}
	conflict, _ = f.Theory.Refine(ctx, f.Question.Firm, conflict, narrowingEffort, nil)
	f.accesses = map[*source.Symbol][]access{}
	for _, r := range rulesOf(f.program, f.Theory.Model, conflict.Instances) {
		for s := range r.reached {
			if s.Dimensions > 0 && s.Value != nil {
				f.accesses[s] = append(f.accesses[s], f.accessesOf(r, s)...)
			}
		}
	}
}

// mostTurns are looked at for each rule. A conflict with more says little about any one datum.
const mostTurns = 100

func (f *finder) accessesOf(r *rule, array *source.Symbol) (accesses []access) {
	uses := slices.DeleteFunc(slices.Clone(array.Uses), func(use *source.Node) bool {
		return !r.conjunct.Holds(use) && !r.body.Holds(use)
	})
	isWhole := func(use *source.Node) bool { return use.Parent.Kind != source.Index || use != use.Parent.Args[0] }
	if len(uses) == 0 || len(r.instances) > mostTurns || slices.ContainsFunc(uses, isWhole) {
		return []access{{}}
	}
	for _, id := range r.instances {
		bindings := f.program.Bind(f.Theory.Model.Instance(id).Indices)
		for _, use := range uses {
			known := access{}
			for i, index := range use.Parent.Args[1:] {
				if value, isKnown := bindings.Value(index); isKnown {
					known[i] = value
				}
			}
			accesses = append(accesses, known)
		}
	}
	return accesses
}

// longList is the length from which the data of a list is too much to try blindly.
const longList = 200

// oddsOfDatum says whether the conflict uses a node, if that is an element of an array.
func (f *finder) oddsOfDatum(ctx context.Context, n *source.Node) float64 {
	if n.Kind != source.Number || n.Parent.Kind != source.List {
		return 1
	}
	array, indexes := n.Datum()
	if array != nil && f.accesses == nil {
		f.findAccesses(ctx)
	}
	odds := when(array != nil && !array.IsVar, 0.01)
	for _, known := range f.accesses[array] {
		isUsed := true
		for i, value := range known {
			isUsed = isUsed && i < len(indexes) && indexes[i] == value
		}
		if isUsed {
			odds = max(odds, when(len(known) > 0, 3))
		}
	}
	if value, _ := (source.Bindings{}).Value(n); len(n.Parent.Args) >= longList && odds <= 1 && neighboursOf(n).fit(value) > 0.5 {
		return 0
	}
	return odds
}

// oddsOfUndefined favours the edits that bear on an expression that has no value.
func (f *finder) oddsOfUndefined(n *source.Node) float64 {
	const factor = 6
	for _, undefined := range f.undefined {
		if undefined.Holds(n) {
			return factor
		}
		for use := range undefined.All() {
			if s := use.Symbol; s != nil && (s.Role == source.LoopVariable && s.Declaration.Holds(n) || s.IsVar && s.Domain.Holds(n)) {
				return factor
			}
		}
	}
	return 1
}
