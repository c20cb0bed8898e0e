package bcc

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

// graph is a constraint graph with the nodes that have left it.
type graph struct {
	constraints, variables int
	edges                  []Edge
	gone                   []bool
}

func (g *graph) alive(n Node) bool { return !g.gone[n] }

func (g *graph) build(spacing Spacing) *Tree {
	g.gone = make([]bool, g.constraints+g.variables)
	slices.SortFunc(g.edges, func(a, b Edge) int { return int(cmp.Or(a.Constraint-b.Constraint, a.Variable-b.Variable)) })
	g.edges = slices.Compact(g.edges)
	nodes := make([]Node, len(g.gone))
	for n := range nodes {
		nodes[n] = Node(n)
	}
	tree := New(g.constraints, g.variables, g.alive)
	tree.Build(nodes, g.edges, spacing)
	return tree
}

// randomGraph joins each constraint to variables near one another, which gives cycles of all sizes.
func randomGraph(random *rand.Rand) *graph {
	g := &graph{constraints: random.IntN(16), variables: 1 + random.IntN(16)}
	spread := 2 + random.IntN(g.variables)
	for c := range g.constraints {
		near := random.IntN(g.variables)
		for range []int{0, 1, 2, 2, 2, 2, 3, 3, 4}[random.IntN(9)] {
			g.edges = append(g.edges, Edge{Node(c), Node(g.constraints + (near+random.IntN(spread))%g.variables)})
		}
	}
	return g
}

func cycle(n int) *graph {
	g := &graph{constraints: n, variables: n}
	for c := range n {
		g.edges = append(g.edges, Edge{Node(c), Node(n + c)}, Edge{Node(c), Node(n + (c+1)%n)})
	}
	return g
}

// partition is union-find without any cleverness.
type partition []int

func newPartition(n int) partition {
	p := make(partition, n)
	for i := range p {
		p[i] = i
	}
	return p
}

func (p partition) join(a, b int) {
	from, to := p[a], p[b]
	for i := range p {
		if p[i] == from {
			p[i] = to
		}
	}
}

func (g *graph) liveEdges() []Edge {
	return slices.DeleteFunc(slices.Clone(g.edges), func(e Edge) bool { return g.gone[e.Constraint] || g.gone[e.Variable] })
}

// naive finds BCCs and cut nodes from the definition: two edges that meet in a node are in one block if
// their other ends are still connected without that node.
func (g *graph) naive() (bccs [][]Node, cuts []Node) {
	edges := g.liveEdges()
	block := newPartition(len(edges))
	for n := range Node(len(g.gone)) {
		without := newPartition(len(g.gone))
		for _, e := range edges {
			if e.Constraint != n && e.Variable != n {
				without.join(int(e.Constraint), int(e.Variable))
			}
		}
		for i, a := range edges {
			for j, b := range edges[:i] {
				if a.Constraint == n && b.Constraint == n && without[a.Variable] == without[b.Variable] ||
					a.Variable == n && b.Variable == n && without[a.Constraint] == without[b.Constraint] {
					block.join(i, j)
				}
			}
		}
	}
	members, blocks := map[int][]Node{}, make([]int, len(g.gone))
	for i, e := range edges {
		members[block[i]] = append(members[block[i]], e.Constraint, e.Variable)
	}
	for _, nodes := range members {
		if slices.Sort(nodes); len(nodes) > 2 {
			bccs = append(bccs, slices.Compact(nodes))
			for _, n := range bccs[len(bccs)-1] {
				blocks[n]++
			}
		}
	}
	for n, count := range blocks {
		if count == 0 && !g.gone[n] {
			bccs = append(bccs, []Node{Node(n)})
		} else if count > 1 {
			cuts = append(cuts, Node(n))
		}
	}
	slices.SortFunc(bccs, slices.Compare)
	return bccs, cuts
}

func outlineOf(tree *Tree) []Row {
	var o Outline
	tree.Outline(&o, tree.alive, nil)
	return o.Rows
}

func visitsOf(tree *Tree, id ID) []Number {
	visits, _ := tree.Visits(id, 1<<20)
	return visits
}

func checkComponents(t *testing.T, g *graph, tree *Tree) {
	t.Helper()
	var bccs [][]Node
	var cuts []Node
	for _, row := range outlineOf(tree) {
		if tree.Kind(row.ID) == Cut {
			cuts = append(cuts, tree.Members(row.ID)...)
		} else {
			bccs = append(bccs, tree.Members(row.ID))
		}
	}
	slices.SortFunc(bccs, slices.Compare)
	slices.Sort(cuts)
	wantBCCs, wantCuts := g.naive()
	if !slices.EqualFunc(bccs, wantBCCs, slices.Equal) || !slices.Equal(cuts, wantCuts) {
		t.Fatalf("BCCs %v and cuts %v, want %v and %v", bccs, cuts, wantBCCs, wantCuts)
	}
}

// checkTour walks each tree in the order of its numbers. Every move must follow an edge of the graph, and
// each such tree edge must be crossed once in each direction.
func checkTour(t *testing.T, g *graph, tree *Tree) {
	t.Helper()
	adjacent := map[[2]ID]bool{}
	for _, e := range g.liveEdges() {
		shared := false
		tree.BCCsOf(e.Constraint, func(id ID) { shared = shared || slices.Contains(tree.Members(id), e.Variable) })
		if a, b := tree.Home(e.Constraint), tree.Home(e.Variable); !shared {
			adjacent[[2]ID{a, b}], adjacent[[2]ID{b, a}] = true, true
		}
	}
	rows, at, treeOf := outlineOf(tree), map[Number]ID{}, map[ID]ID{}
	walks := map[ID][]Number{}
	for _, row := range rows {
		if treeOf[row.ID] = row.ID; row.Parent != None {
			treeOf[row.ID] = treeOf[rows[row.Parent].ID]
		}
		for _, n := range tree.Members(row.ID) {
			if home := tree.Home(n); home != row.ID {
				adjacent[[2]ID{home, row.ID}], adjacent[[2]ID{row.ID, home}] = true, true
			}
		}
		for _, visit := range visitsOf(tree, row.ID) {
			if _, taken := at[visit]; taken || visit < 0 || visit >= tree.Period() || visit%tree.unit != 0 {
				t.Fatalf("visit %d is taken, fractional or outside the period %d", visit, tree.Period())
			}
			at[visit], walks[treeOf[row.ID]] = row.ID, append(walks[treeOf[row.ID]], visit)
		}
	}
	for _, walk := range walks {
		slices.Sort(walk)
		for i, visit := range walk {
			if move := [2]ID{at[visit], at[walk[(i+1)%len(walk)]]}; move[0] != move[1] {
				if !adjacent[move] {
					t.Fatalf("the tour moves along %v, which is no edge or has been crossed already", move)
				}
				delete(adjacent, move)
			}
		}
	}
	if len(adjacent) > 0 {
		t.Fatalf("the tour never crosses %v", adjacent)
	}
}

// checkNextVisit compares NextVisit with the paper's definition, at the moments next to every visit.
func checkNextVisit(t *testing.T, g *graph, tree *Tree, random *rand.Rand) {
	t.Helper()
	rows, period := outlineOf(tree), tree.Period()
	for _, n := range random.Perm(g.constraints) {
		if g.gone[n] {
			continue
		}
		near := visitsOf(tree, rows[random.IntN(len(rows))].ID)
		now := (near[random.IntN(len(near))] + Number(random.IntN(2))*tree.unit) % period
		visit, distance := tree.NextVisit(Node(n), now)
		want := period
		for _, row := range rows {
			if tree.Kind(row.ID) != Cut && slices.Contains(tree.Members(row.ID), Node(n)) {
				for _, moment := range visitsOf(tree, row.ID) {
					want = min(want, (moment-now+period)%period)
				}
			}
		}
		if distance != want || tree.Moment(visit) != (now+want)%period || !slices.Contains(tree.Members(tree.At(visit)), Node(n)) {
			t.Fatalf("from %d the next visit of %d is %d away, want %d", now, n, distance, want)
		}
		if tree.Preceding(tree.Following(visit)) != visit {
			t.Fatalf("Preceding does not undo Following at visit %d", visit)
		}
	}
}

func picture(tree *Tree) string {
	text := ""
	for _, row := range outlineOf(tree) {
		text += fmt.Sprintln(row, tree.Label(row.ID), tree.Members(row.ID), tree.Shown(tree.Delta(row.ID)), visitsOf(tree, row.ID))
	}
	return text
}

func TestWakingE4At15PutsItAt19(t *testing.T) {
	// SEND+MORE=MONEY: e1 to e5 are 0 to 4, and D S E N M O Y R C1 C2 C3 C4 are 5 to 16.
	g := &graph{constraints: 5, variables: 12}
	for c, vars := range [][]Node{{5, 7, 11, 13}, {13, 8, 12, 7, 14}, {14, 7, 10, 8, 15}, {15, 6, 9, 10, 16}, {16, 9}} {
		for _, x := range vars {
			g.edges = append(g.edges, Edge{Node(c), x})
		}
	}
	if _, distance := g.build(Dense).NextVisit(3, 15); 15+distance != 19 {
		t.Errorf("e4 goes to %d", 15+distance)
	}
}

func TestBuildMatchesTheDefinition(t *testing.T) {
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 0))
		g := randomGraph(random)
		tree := g.build(Spacing(seed % 2))
		checkComponents(t, g, tree)
		checkTour(t, g, tree)
		checkNextVisit(t, g, tree, random)
	}
}

func TestSplitsAndUndosMatchAFreshComputation(t *testing.T) {
	type level struct {
		mark    Mark
		gone    []bool
		picture string
	}
	var splits, ranOut, dissolved int
	for seed := range uint64(1200) {
		random := rand.New(rand.NewPCG(seed, 1))
		g := randomGraph(random)
		tree := g.build(BySize)
		tree.OnSplit = func(s Split) {
			splits, ranOut, dissolved = splits+1, ranOut+int(min(s.Scale-1, 1)), dissolved+len(s.OldCuts)
		}
		var levels []level
		for range 14 {
			if len(levels) > 0 && random.IntN(4) == 0 {
				back := random.IntN(len(levels))
				tree.Undo(levels[back].mark)
				if copy(g.gone, levels[back].gone); picture(tree) != levels[back].picture {
					t.Fatalf("seed %d: undo gave\n%swant\n%s", seed, picture(tree), levels[back].picture)
				}
				levels = levels[:back]
				continue
			}
			levels = append(levels, level{tree.Mark(), slices.Clone(g.gone), picture(tree)})
			for range 1 + random.IntN(2) {
				if n := Node(random.IntN(len(g.gone))); !g.gone[n] {
					g.gone[n] = true
					tree.Lose(n)
				}
			}
			// Some splits are put off, as they are when the allowance has run out.
			for tree.HasPending() && random.IntN(6) != 0 {
				tree.SplitNext()
			}
			if !tree.HasPending() {
				checkComponents(t, g, tree)
				checkTour(t, g, tree)
			}
			checkNextVisit(t, g, tree, random)
		}
	}
	if splits < 1000 || ranOut < 100 || dissolved < 100 {
		t.Errorf("only %d splits, %d that ran out of numbers and %d dissolved cut nodes", splits, ranOut, dissolved)
	}
}

func TestALeafCycleRunsOutOfNumbers(t *testing.T) {
	g := cycle(50)
	tree := g.build(BySize)
	var scale int64
	tree.OnSplit = func(s Split) { scale = s.Scale }
	g.gone[50] = true
	tree.Lose(50)
	tree.SplitNext()
	// A path of 99 nodes needs 196 numbers, and the cycle had reserved 100.
	if period := tree.Shown(tree.Period()); scale != 2 || period != 200 {
		t.Errorf("scale %d and period %d, want 2 and 200", scale, period)
	}
	checkTour(t, g, tree)
}

func TestASplitLeavesDistantNodesAsTheyWere(t *testing.T) {
	// A chain of four-node cycles, each joined to the next by a bridge.
	const links = 40
	g := &graph{constraints: 2 * links, variables: 2 * links}
	for c := range Node(2 * links) {
		first := 2*links + c/2*2
		g.edges = append(g.edges, Edge{c, first}, Edge{c, first + 1})
		if c%2 == 1 && c+1 < 2*links {
			g.edges = append(g.edges, Edge{c, first + 2})
		}
	}
	tree := g.build(BySize)
	before, lost := slices.Clone(tree.nodes), Node(3*links+1)
	broken := tree.Home(lost)
	g.gone[lost] = true
	tree.Lose(lost)
	if work := tree.SplitNext(); work > 20 {
		t.Errorf("the split did %d units of work", work)
	}
	for id, old := range before {
		if now := tree.nodes[id]; ID(id) != broken && (now.span != old.span || old.parent != broken && now != old) {
			t.Errorf("tree node %d changed from %+v to %+v", id, old, now)
		}
	}
	checkTour(t, g, tree)
}

func TestForecastsMatchTheDefinition(t *testing.T) {
	for seed := range uint64(300) {
		g := randomGraph(rand.New(rand.NewPCG(seed, 2)))
		tree := g.build(BySize)
		gains := map[Node]int{None: 0}
		for n := Node(g.constraints); int(n) < len(g.gone); n++ {
			forecast := tree.Forecast(n)
			if forecast.BCC == None {
				continue
			}
			rest := graph{edges: g.edges, gone: make([]bool, len(g.gone))}
			for other := range Node(len(g.gone)) {
				rest.gone[other] = other == n || !slices.Contains(tree.Members(forecast.BCC), other)
			}
			pieces, _ := rest.naive()
			largest := len(slices.MaxFunc(pieces, func(a, b []Node) int { return len(a) - len(b) }))
			if forecast.Pieces != len(pieces) || forecast.Largest != largest {
				t.Fatalf("seed %d: forecast %+v for %d, want the pieces %v", seed, forecast, n, pieces)
			}
			gains[n] = forecast.Size - largest
		}
		best := tree.BestSplitter(t.Context(), func(Node) bool { return true })
		if most := slices.Max(slices.Collect(maps.Values(gains))); gains[best] != most {
			t.Fatalf("seed %d: the best splitter gains %d, and another %d", seed, gains[best], most)
		}
	}
}
