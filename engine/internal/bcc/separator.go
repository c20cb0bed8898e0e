package bcc

import (
	"context"
	"slices"
)

// Variables tells Separator what the graph does not.
type Variables struct {
	// IsCandidate says whether a variable may be in the set. Pieces are measured by these.
	IsCandidate func(Node) bool
	// Roots returns the candidates whose fixing fixes a variable that is none, or nothing.
	Roots func(Node) []Node
	// Groups are sets that are worth trying whole, such as arrays.
	Groups [][]Node
}

// mostInSeparator is the size beyond which a set is no longer small.
const mostInSeparator = 32

// separation is one search for a separator. It knows the block's nodes by their places in nodes.
type separation struct {
	Variables
	ctx        context.Context
	tree       *Tree
	nodes      []Node
	edges      []Edge
	candidates []int32 // in the order of declaration
	place      map[Node]int32
	isGone     []bool // by graph node
	most, work int
	best       []int32
	bestPiece  int
}

// Separator looks for a small set of candidates without which no piece of a cyclic BCC has more than two thirds
// of those that are left. It tries hubs, groups and least cuts, for a few seconds at most, and changes nothing.
// No member of the result can be spared, but a smaller set may exist.
func (t *Tree) Separator(ctx context.Context, id ID, vars Variables) ([]Node, Forecast) {
	nodes, edges := t.survivors(&t.nodes[id], None)
	s := &separation{
		Variables: vars, ctx: ctx, tree: t, nodes: slices.Clone(nodes), edges: slices.Clone(edges),
		place: make(map[Node]int32, len(nodes)), isGone: make([]bool, len(t.home)),
	}
	for place, n := range s.nodes {
		s.place[n] = int32(place)
		if s.isCandidate(int32(place)) {
			s.candidates = append(s.candidates, int32(place))
		}
	}
	s.most = min(mostInSeparator, max(2, len(s.candidates)/4))
	s.search()
	if s.best == nil {
		return nil, Forecast{BCC: None}
	}
	s.decompose(s.best)
	separator := make([]Node, len(s.best))
	for i, place := range slices.Sorted(slices.Values(s.best)) {
		separator[i] = s.nodes[place]
	}
	return separator, t.finder.forecast(id, len(s.nodes))
}

func (s *separation) isCandidate(place int32) bool {
	return s.nodes[place] >= s.tree.firstVariable && s.IsCandidate(s.nodes[place])
}

func (s *separation) isOver() bool { return s.work > 4*forecastBudget || s.ctx.Err() != nil }

// standIn returns the one candidate that fixes a node, and else the node.
func (s *separation) standIn(n Node) int32 {
	if n >= s.tree.firstVariable && len(s.Roots(n)) == 1 {
		if root, inBlock := s.place[s.Roots(n)[0]]; inBlock {
			return root
		}
	}
	return s.place[n]
}

func (s *separation) search() {
	network, degree := newNetwork(len(s.nodes), s.isCandidate), make([]int, len(s.nodes))
	for _, e := range s.edges {
		variable := s.standIn(e.Variable)
		network.join(s.place[e.Constraint], variable)
		degree[variable]++
	}
	hubs := slices.SortedStableFunc(slices.Values(s.candidates), func(a, b int32) int { return degree[b] - degree[a] })
	for count := 1; count < 2*s.most; count *= 2 {
		s.try(hubs[:min(count, s.most, len(hubs))])
	}
	for _, group := range s.Groups {
		var places []int32
		for _, n := range group {
			if place, inBlock := s.place[n]; inBlock && s.isCandidate(place) {
				places = append(places, place)
			}
		}
		s.try(slices.Compact(slices.Sorted(slices.Values(places))))
	}
	// A hub is near to everything, so distances mean something only without the hubs.
	for count := 0; count < min(s.most, len(hubs)) && !s.isOver(); count = max(1, 2*count) {
		gone := hubs[:count]
		s.tryCut(network, s.candidates, gone)
		order := hubs[count:]
		for range 2 {
			order = network.byDistance(order[len(order)-1], gone)
			s.tryCut(network, order, gone)
		}
	}
}

// tryCut parts the first third of the candidates in some order from the last.
func (s *separation) tryCut(network *network, order, gone []int32) {
	order = slices.DeleteFunc(slices.Clone(order), func(n int32) bool {
		return !s.isCandidate(n) || slices.Contains(gone, n)
	})
	if s.isOver() || len(gone) > s.most {
		return
	}
	side := len(order) * 3 / 8
	cut, found := network.cut(order[:side], order[len(order)-side:], gone, s.most-len(gone))
	s.work, network.work = s.work+network.work, 0
	if found {
		s.try(slices.Concat(cut, gone))
	}
}

// try keeps what is needed of a set, if that splits the block and is better than the best so far.
func (s *separation) try(set []int32) {
	if len(set) == 0 || len(set) > s.most || s.isOver() {
		return
	}
	piece, splits := s.measure(set)
	if !splits {
		return
	}
	for i := len(set) - 1; i >= 0 && len(set) > 1 && !s.isOver(); i-- {
		fewer := slices.Delete(slices.Clone(set), i, i+1)
		if larger, still := s.measure(fewer); still {
			set, piece = fewer, larger
		}
	}
	if s.best == nil || len(set) < len(s.best) || len(set) == len(s.best) && piece < s.bestPiece {
		s.best, s.bestPiece = set, piece
	}
}

// measure counts the candidates of the piece that would have most, and reports whether that is few enough.
func (s *separation) measure(set []int32) (piece int, splits bool) {
	nodes, f := s.decompose(set), &s.tree.finder
	counts := make([]int, len(f.blocks))
	for _, m := range f.memberships {
		if n := nodes[m.node]; n >= s.tree.firstVariable && s.IsCandidate(n) {
			counts[m.block]++
			piece = max(piece, counts[m.block])
		}
	}
	left := len(s.candidates) - len(set)
	return piece, left > 1 && 3*piece <= 2*left
}

// decompose runs the finder on what a set leaves, and returns that.
func (s *separation) decompose(set []int32) []Node {
	t := s.tree
	clear(s.isGone)
	for _, place := range set {
		s.isGone[s.nodes[place]] = true
	}
	isLeft := func(n Node) bool { return !s.isGone[n] }
	t.liveNodes, t.liveEdges = t.liveNodes[:0], t.liveEdges[:0]
	for _, n := range s.nodes {
		if n >= t.firstVariable && len(s.Roots(n)) > 0 {
			s.isGone[n] = !slices.ContainsFunc(s.Roots(n), isLeft)
		}
		if isLeft(n) {
			t.liveNodes = append(t.liveNodes, n)
		}
	}
	for _, e := range s.edges {
		if isLeft(e.Variable) {
			t.liveEdges = append(t.liveEdges, e)
		}
	}
	t.finder.run(len(t.home), t.liveNodes, t.liveEdges)
	s.work += 2 * (len(s.nodes) + len(s.edges))
	return t.liveNodes
}
