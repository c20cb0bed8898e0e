package bcc

import (
	"context"
	"slices"
)

// Split tells what one split did. Its slices are good until the tree next changes.
type Split struct {
	Label     int // of the BCC that broke
	Size      int // its members before
	Lost      []Node
	Pieces    []ID // the BCCs that it fell into
	NewCuts   []Node
	OldCuts   []Node // those that are cut nodes no more
	Deltas    []DeltaChange
	Untouched int // the subtrees that hung from it and kept their deltas
	// Scale is 1, or what every number was multiplied by because the reserve ran out.
	Scale int64
}

// DeltaChange is a tree node that was there before a split and whose delta it changed, as shown.
type DeltaChange struct {
	ID       ID
	Old, New int64
}

func (t *Tree) describeSplit(broken ID, old *treeNode, survivors []Node) Split {
	last := &t.changes[len(t.changes)-1]
	s := Split{
		Label: int(old.label), Size: int(old.members.count),
		Untouched: len(t.region.hanging), Scale: int64(last.unit / t.unit),
	}
	for _, n := range view(t.members, old.members) {
		if len(survivors) > 0 && survivors[0] == n {
			survivors = survivors[1:]
		} else {
			s.Lost = append(s.Lost, n)
		}
	}
	s.Pieces = make([]ID, 0, len(t.nodes)-last.nodes+1)
	if t.nodes[broken].kind == Cyclic {
		s.Pieces = append(s.Pieces, broken)
	}
	for id := t.region.firstNew; int(id) < len(t.nodes); id++ {
		switch t.nodes[id].kind {
		case Cut:
			s.NewCuts = append(s.NewCuts, t.Members(id)[0])
		case Single, Cyclic:
			s.Pieces = append(s.Pieces, id)
		case Holder:
		}
	}
	for _, before := range t.oldNodes[last.oldNodes:] {
		switch now := &t.nodes[before.id]; {
		case now.kind == Holder && before.node.kind == Cut:
			s.OldCuts = append(s.OldCuts, t.Members(before.id)[0])
		case now.kind != Holder && now.span != before.node.span:
			s.Deltas = append(s.Deltas, DeltaChange{before.id, int64(before.node.span / last.unit), t.Shown(now.span)})
		}
	}
	return s
}

// Forecast says what would become of the largest cyclic BCC around a node if the node left the graph.
type Forecast struct {
	BCC     ID  // None if the node is in no cyclic BCC
	Size    int // its members that are still in the graph
	Pieces  int
	Largest int // the members of the largest piece
}

// Forecast tries out the removal of n, and changes nothing.
func (t *Tree) Forecast(n Node) Forecast {
	id := t.largestAround(n)
	if id == None {
		return Forecast{BCC: None}
	}
	nodes, edges := t.survivors(&t.nodes[id], n)
	t.finder.run(len(t.home), nodes, edges)
	return t.finder.forecast(id, len(nodes)+1)
}

// forecast describes the last run as what became of a BCC of that size.
func (f *finder) forecast(id ID, size int) Forecast {
	forecast := Forecast{BCC: id, Size: size, Pieces: f.singles() + len(f.blocks), Largest: min(f.singles(), 1)}
	if largest := f.largest(); largest != None {
		forecast.Largest = int(f.blocks[largest].nodes)
	}
	return forecast
}

func (t *Tree) largestAround(n Node) ID {
	largest := ID(None)
	t.BCCsOf(n, func(id ID) {
		node := &t.nodes[id]
		if node.kind == Cyclic && (largest == None || node.members.count > t.nodes[largest].members.count) {
			largest = id
		}
	})
	return largest
}

// forecastBudget bounds the nodes and edges that BestSplitter looks at, to about a second's work.
const forecastBudget = 1 << 26

// BestSplitter returns the candidate whose removal takes most off the largest piece of its BCC, or None.
// In a large graph it tries those with most edges first, and may not get to them all.
func (t *Tree) BestSplitter(ctx context.Context, candidate func(Node) bool) Node {
	degree := make([]int32, len(t.home))
	var nodes []Node
	for n := t.firstVariable; int(n) < len(t.home); n++ {
		if t.alive(n) && candidate(n) && t.largestAround(n) != None {
			nodes = append(nodes, n)
		}
	}
	for i := range t.nodes {
		if t.nodes[i].kind == Cyclic {
			for _, e := range view(t.edges, t.nodes[i].inner) {
				degree[e.Variable]++
			}
		}
	}
	slices.SortStableFunc(nodes, func(a, b Node) int { return int(degree[b] - degree[a]) })
	best, bestGain, work := Node(None), 0, 0
	for _, n := range nodes {
		if work > forecastBudget || ctx.Err() != nil {
			break
		}
		block := &t.nodes[t.largestAround(n)]
		if int(block.members.count)-1 <= bestGain {
			continue
		}
		forecast := t.Forecast(n)
		if gain := forecast.Size - forecast.Largest; gain > bestGain {
			best, bestGain = n, gain
		}
		work += int(block.members.count + block.inner.count)
	}
	return best
}
