package slip

import (
	"slices"
	"strings"

	"fdtui/engine/internal/slip/source"
)

var functionsMeant = map[string][]respelling{
	"forall":              {{"exists", up, 0.3}},
	"exists":              {{"forall", down, 0.4}},
	"sum":                 {{"max", across, 0.08}, {"min", across, 0.02}, {"product", across, 0.02}},
	"product":             {{"sum", across, 0.3}},
	"max":                 {{"min", down, 0.5}, {"sum", across, 0.1}},
	"min":                 {{"max", up, 0.5}, {"sum", across, 0.03}},
	"maximum":             {{"minimum", across, 0.5}},
	"minimum":             {{"maximum", across, 0.5}},
	"lb":                  {{"ub", up, 0.3}},
	"ub":                  {{"lb", down, 0.3}},
	"lb_array":            {{"ub_array", up, 0.3}},
	"ub_array":            {{"lb_array", down, 0.3}},
	"row":                 {{"col", across, 0.4}},
	"col":                 {{"row", across, 0.4}},
	"index_set_1of2":      {{"index_set_2of2", across, 0.4}},
	"index_set_2of2":      {{"index_set_1of2", across, 0.4}},
	"alldifferent":        {{"alldifferent_except_0", up, 0.05}},
	"all_different":       {{"alldifferent_except_0", up, 0.05}},
	"all_equal":           {{"all_different", across, 0.1}},
	"circuit":             {{"subcircuit", up, 0.1}},
	"increasing":          {{"decreasing", across, 0.4}},
	"decreasing":          {{"increasing", across, 0.4}},
	"strictly_increasing": {{"increasing", up, 0.5}, {"strictly_decreasing", across, 0.3}},
	"strictly_decreasing": {{"decreasing", up, 0.5}, {"strictly_increasing", across, 0.3}},
	"lex_less":            {{"lex_lesseq", up, 0.7}, {"lex_greater", across, 0.3}},
	"lex_greater":         {{"lex_greatereq", up, 0.7}, {"lex_less", across, 0.3}},
	"lex_lesseq":          {{"lex_greatereq", across, 0.3}},
	"lex_greatereq":       {{"lex_lesseq", across, 0.3}},
	"at_most":             {{"at_least", across, 0.5}},
	"at_least":            {{"at_most", across, 0.5}},
	"exactly":             {{"at_most", up, 0.15}, {"at_least", up, 0.15}},
	"count_leq":           {{"count_geq", across, 1}},
	"count_geq":           {{"count_leq", across, 1}},
	"count_lt":            {{"count_gt", across, 1}, {"count_leq", up, 0.5}},
	"count_gt":            {{"count_lt", across, 1}, {"count_geq", up, 0.5}},
}

func (p *proposer) functions(n *source.Node) {
	if n.Kind != source.Call && n.Kind != source.Loop || len(n.Args) == 0 {
		return
	}
	if n.Symbol != nil {
		p.ownFunctions(n)
		return
	}
	for _, meant := range functionsMeant[n.Text] {
		switch {
		case n.Kind == source.Call && len(n.Args) > 1 && meant.to == "sum":
		case meant.to == "exists":
			p.respell(n, meant.to, meant.moves, meant.odds*oddsOfExists(n))
		default:
			p.respell(n, meant.to, meant.moves, meant.odds)
		}
	}
}

// oddsOfExists says how much a forall looks like a search for a witness.
func oddsOfExists(loop *source.Node) float64 {
	body := loop.Last().Bare()
	isRule := body.Level() == source.Implication || body.Level() == source.Equivalence || body.Is(source.Binary, "!=") ||
		body.Is(source.Loop, "forall", "exists") || body.Kind == source.Call && body.Symbol == nil
	isInner := len(loop.Locals()) > 0
	return when(isRule, 0.2) * when(!isInner, 0.3) * when(body.Is(source.Binary, `/\`), 1.5)
}

// ownFunctions proposes another of the author's functions that takes the same arguments.
func (p *proposer) ownFunctions(call *source.Node) {
	isAlike := func(a, b *source.Symbol) bool { return a.Shape == b.Shape }
	others := slices.DeleteFunc(slices.Clone(p.Globals), func(s *source.Symbol) bool {
		return s == call.Symbol || s.Role != source.Function || s.Shape != call.Symbol.Shape || s.Declaration.Holds(call) ||
			!slices.EqualFunc(s.Parameters, call.Symbol.Parameters, isAlike)
	})
	for _, other := range others {
		p.respell(call, other.Name, across, 0.1/float64(len(others))*when(len(call.Symbol.Uses) == 1, 0.3))
	}
}

// symmetric lists the functions whose arguments can change places to no effect.
var symmetric = strings.Fields("min max inverse disjoint")

// arguments proposes that two arguments of a call change places.
func (p *proposer) arguments(call *source.Node) {
	if call.Kind != source.Call || slices.Contains(symmetric, call.Text) {
		return
	}
	for j, second := range call.Args {
		for i, first := range call.Args[:j] {
			a, b := source.ShapeOf(first), source.ShapeOf(second)
			if a.Like(b) && (a.IsVar == b.IsVar || takesVariables(call, i) && takesVariables(call, j)) {
				// A global's first array is mostly one of variables.
				isOdd := call.Symbol == nil && i == 0 && a.Dimensions > 0 && !a.IsVar && b.IsVar
				p.swap(call, first, second, 0.3/float64(len(call.Args)-1)*when(j > i+1, 0.3)*when(isOdd, 20))
			}
		}
	}
}

// takesVariables reports whether an argument of a call may be a variable. Of the library it knows the usual cases.
func takesVariables(call *source.Node, place int) bool {
	if call.Symbol != nil {
		return place < len(call.Symbol.Parameters) && call.Symbol.Parameters[place].IsVar
	}
	return slices.ContainsFunc(strings.Fields("cumulative disjunctive diffn lex_ count element"), func(prefix string) bool {
		return strings.HasPrefix(call.Text, prefix)
	})
}

// indexes proposes that two indexes of an access change places.
func (p *proposer) indexes(access *source.Node) {
	if access.Kind != source.Index {
		return
	}
	for j := 2; j < len(access.Args); j++ {
		for i := 1; i < j; i++ {
			first, second := access.Args[i], access.Args[j]
			odds := fitAsIndex(first.Symbol, access, j) * fitAsIndex(second.Symbol, access, i) /
				fitAsIndex(first.Symbol, access, i) / fitAsIndex(second.Symbol, access, j)
			if areSameType(indexSetOf(access, i), indexSetOf(access, j)) {
				p.swap(access, first, second, 0.25*odds)
			} else if odds > 1 {
				p.swap(access, first, second, odds)
			}
		}
	}
}

// indexSetOf returns the declared set of one index of an access, or nil.
func indexSetOf(access *source.Node, place int) *source.Node {
	if array := access.Args[0].Symbol; array != nil && place >= 1 && place <= len(array.IndexSets) {
		return array.IndexSets[place-1]
	}
	return nil
}

// fitAsIndex says whether a symbol, which may be nil, ranges over the very set that an index is declared with.
func fitAsIndex(s *source.Symbol, access *source.Node, place int) float64 {
	set := indexSetOf(access, place)
	return when(s != nil && set != nil && s.Domain != nil && s.Domain.Compact() == set.Compact(), 4)
}

// enumOf returns the enum that a set, which may be nil, is known to be or to be a part of.
func enumOf(set *source.Node) *source.Symbol {
	switch {
	case set == nil:
		return nil
	case set.Symbol != nil && set.Symbol.IsEnum:
		return set.Symbol
	case set.Parent.Is(source.Assignment) && set.Parent.Symbol != nil && set.Parent.Symbol.IsEnum:
		return set.Parent.Symbol
	case set.Parent.Is(source.Declaration) && set.Parent.Declared[0].IsEnum:
		return set.Parent.Declared[0]
	}
	return nil
}

func areSameType(a, b *source.Node) bool { return enumOf(a) == enumOf(b) }

// mostNames are proposed for one name.
const mostNames = 6

// names proposes another name of the same type: the wrong loop variable, or the wrong one of two arrays.
func (p *proposer) names(n *source.Node) {
	s := n.Symbol
	if n.Kind != source.Name || s == nil || s.Declaration == n {
		return
	}
	var others []*source.Symbol
	isSeen := map[string]bool{s.Name: true}
	for _, other := range slices.Concat(n.Locals(), p.Globals) {
		if other.Role != source.Function && !isSeen[other.Name] && canStandFor(other, s) && !dependsOn(other, n) && !isOpposite(n, other) {
			others = append(others, other)
		}
		isSeen[other.Name] = true
	}
	var found []*candidate
	for _, other := range others {
		// With more to choose from, each is less likely.
		odds := oddsOfName(n, other) / float64(1+len(others))
		found = append(found, &candidate{node: n, start: n.At, end: n.At + len(n.Text), to: other.Name, odds: odds})
	}
	slices.SortStableFunc(found, byOdds)
	for _, c := range found[:min(len(found), mostNames)] {
		p.splice(n, c.start, c.end, c.to, across, c.odds)
	}
}

func canStandFor(other, s *source.Symbol) bool {
	isLoop := s.Role == source.LoopVariable
	hasSameRole := isLoop == (other.Role == source.LoopVariable) || !isLoop && len(other.Uses) == 0
	return hasSameRole && other.Like(s.Shape) && other.IsVar == s.IsVar &&
		areSameType(other.Domain, s.Domain) && slices.EqualFunc(other.IndexSets, s.IndexSets, areSameType) &&
		other.IsEnum == s.IsEnum && (!s.IsEnum || other.Role != source.Global || s.Role != source.Global)
}

// isOpposite reports whether a name is compared with a loop variable, but for offsets. With that variable on both sides
// the comparison would be the same in every turn, which only switches a rule off.
func isOpposite(n *source.Node, other *source.Symbol) bool {
	isOffset := func(n *source.Node) bool { return n.Level() == source.Addition && n.Last().Is(source.Number) }
	for isOffset(n.Parent) {
		n = n.Parent
	}
	if other.Role != source.LoopVariable || n.Parent.Level() != source.Comparison {
		return false
	}
	side := n.Parent.Args[1-n.Place()]
	for isOffset(side) {
		side = side.Args[0]
	}
	return side.Kind == source.Name && side.Symbol == other
}

// dependsOn reports whether a symbol's own declaration or value holds a node.
func dependsOn(s *source.Symbol, n *source.Node) bool {
	return s.Role == source.Global && (s.Declaration.Holds(n) || s.Value.Holds(n))
}

func oddsOfName(n *source.Node, other *source.Symbol) float64 {
	s, parent := n.Symbol, n.Parent
	isLocal := func(s *source.Symbol) bool { return s.Role != source.Global && s.Role != source.Member }
	odds := 0.15 * when(s.Role == source.LoopVariable, 2) * when(areSpelledAlike(s.Name, other.Name), 2) *
		when(isLocal(s) != isLocal(other), 0.3)
	// What is declared is meant to be used, though a parameter or a let name is often left over.
	odds *= when(len(other.Uses) == 0, 3*when(other.Role == source.LoopVariable || other.Role == source.Parameter, 15))
	odds *= when(len(s.Uses) == 1, 0.2*when(isLocal(s), 0.1))
	odds *= when(!slices.EqualFunc(s.IndexSets, other.IndexSets, areWrittenAlike), 0.2)
	if parent.Kind == source.Index && n != parent.Args[0] {
		odds *= fitAsIndex(other, parent, n.Place()) / fitAsIndex(s, parent, n.Place())
		own, isOwnKnown := spanOfSymbol(s)
		if span, isKnown := spanOfSymbol(other); isKnown && isOwnKnown && !leavesRange(n, 0, 0) {
			odds *= when(leavesRange(n, span.Min-own.Min, span.Max-own.Max), 0.02)
		}
	}
	if parent.Kind == source.Index || parent.Kind == source.List || parent.Kind == source.Call {
		// x[i,i] is rarer than x[i,j], and a name is seldom listed twice.
		odds *= when(isBeside(n, s), 5) * when(isBeside(n, other), 0.1)
	}
	return odds
}

// isBeside reports whether a symbol is another part of a node's parent.
func isBeside(n *source.Node, s *source.Symbol) bool {
	return slices.ContainsFunc(s.Uses, func(use *source.Node) bool { return use != n && use.Parent == n.Parent })
}

func areWrittenAlike(a, b *source.Node) bool { return a.Compact() == b.Compact() }

// areSpelledAlike reports whether two names share at least half of the longer one at their two ends.
func areSpelledAlike(a, b string) bool {
	longer, shared := max(len(a), len(b)), 0
	for ; a != "" && b != "" && a[0] == b[0]; shared++ {
		a, b = a[1:], b[1:]
	}
	for ; a != "" && b != "" && a[len(a)-1] == b[len(b)-1]; shared++ {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return 2*shared >= longer || longer == 1
}
