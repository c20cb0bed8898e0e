package engine

import (
	"context"
	"strconv"

	"fdtui/engine/internal/bcc"
	"fdtui/engine/internal/schedule"
	"fdtui/model"
)

// Split tells how one BCC fell apart under bcc-dynamic. Its lists hold only their first few entries.
type Split struct {
	Label      string // of the BCC that broke
	Size       int    // its members before
	Lost       []Member
	Pieces     []Piece
	PieceCount int
	NewCuts    []Member
	OldCuts    []Member // those that are cut nodes no more
	Deltas     []DeltaChange
	Untouched  int // the subtrees that hung from it and kept their deltas
	// Scale is 1, or what every number was multiplied by because the reserved ones ran out.
	Scale int64
}

// Piece is a BCC or a cut node, as a split left it.
type Piece struct {
	ID      TreeID
	Label   string // empty for a cut node
	Members []Member
	Size    int
	Delta   int64
}

// DeltaChange is a tree node whose delta a split changed.
type DeltaChange struct {
	Piece
	Old int64
}

// longestSplitList is how many entries each list of a Split holds.
const longestSplitList = 24

// Splits reports whether the scheduler splits BCCs as nodes leave the graph.
func (s *Solver) Splits() bool {
	_, splits := s.core.Scheduler.(*schedule.Dynamic)
	return splits
}

// ObserveSplits has observer called at each split from now on, in place of any earlier one. It may be nil.
func (s *Solver) ObserveSplits(observer func(Split)) {
	dynamic, ok := s.core.Scheduler.(*schedule.Dynamic)
	if !ok {
		return
	}
	tree := dynamic.Tour().Tree()
	if tree.OnSplit = nil; observer != nil {
		tree.OnSplit = func(split bcc.Split) { observer(splitOf(s.graph(), tree, split)) }
	}
}

func splitOf(g *schedule.Graph, tree *bcc.Tree, from bcc.Split) Split {
	members := func(nodes []bcc.Node) []Member { return membersOf(g, nodes, longestSplitList) }
	piece := func(id bcc.ID) Piece {
		nodes := tree.Members(id)
		return Piece{TreeID(id), labelOf(tree, id), members(nodes), len(nodes), tree.Shown(tree.Delta(id))}
	}
	split := Split{
		Label: "b" + strconv.Itoa(from.Label), Size: from.Size, Lost: members(from.Lost), PieceCount: len(from.Pieces),
		NewCuts: members(from.NewCuts), OldCuts: members(from.OldCuts), Untouched: from.Untouched, Scale: from.Scale,
	}
	for _, id := range from.Pieces[:min(len(from.Pieces), longestSplitList)] {
		split.Pieces = append(split.Pieces, piece(id))
	}
	for _, change := range from.Deltas[:min(len(from.Deltas), longestSplitList)] {
		split.Deltas = append(split.Deltas, DeltaChange{piece(change.ID), change.Old})
	}
	return split
}

// Forecast says what fixing a variable would do to the largest BCC that holds it.
type Forecast struct {
	Label   string // of that BCC; empty if the variable is on no cycle
	Size    int    // its members that are still in the graph
	Pieces  int
	Largest int // the members of the largest piece
}

// Forecast tries out the loss of v from the graph. It takes time in the size of the BCC, and changes nothing.
func (s *Solver) Forecast(v model.Var) Forecast { return s.unlistedTree().Forecast(v) }

// Forecast is Solver.Forecast for this tree, which may ignore some constraints.
func (t *Tree) Forecast(v model.Var) Forecast {
	return forecastOf(t.tree, t.tree.Forecast(t.graph.VarNode(v)))
}

func forecastOf(tree *bcc.Tree, forecast bcc.Forecast) Forecast {
	if forecast.BCC == bcc.None {
		return Forecast{}
	}
	return Forecast{labelOf(tree, forecast.BCC), forecast.Size, forecast.Pieces, forecast.Largest}
}

// BestSplitter returns the variable, of those that candidate accepts, whose fixing takes most off the largest
// piece of its BCC. It reports false if none is on a cycle. In a graph too large to try them all within about
// a second, it tries those in most constraints.
func (s *Solver) BestSplitter(ctx context.Context, candidate func(model.Var) bool) (model.Var, bool) {
	return s.unlistedTree().BestSplitter(ctx, candidate)
}

// BestSplitter is Solver.BestSplitter for this tree, which may ignore some constraints.
func (t *Tree) BestSplitter(ctx context.Context, candidate func(model.Var) bool) (model.Var, bool) {
	return t.graph.Var(t.tree.BestSplitter(ctx, func(n bcc.Node) bool {
		v, _ := t.graph.Var(n)
		return candidate(v)
	}))
}
