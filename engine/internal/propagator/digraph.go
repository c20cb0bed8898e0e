package propagator

// digraph is a directed graph that is built anew in each run, one node after another.
type digraph struct {
	starts  []int32 // the arcs of a node are targets[starts[node]:starts[node+1]]
	targets []int32

	component []int32 // after findComponents, equal for two nodes exactly if each reaches the other
	reachedAt []int32
	waiting   []int32 // nodes reached whose component is not known yet
	path      []visit
	ends      []end
}

type visit struct {
	node, nextArc int32
	earliest      int32 // the least reachedAt among the waiting nodes that it is known to reach
}

const none = -1

func (g *digraph) reset() { g.starts, g.targets = append(g.starts[:0], 0), g.targets[:0] }

// addArc adds an arc from the node being built.
func (g *digraph) addArc(target int32) { g.targets = append(g.targets, target) }

func (g *digraph) endNode() { g.starts = append(g.starts, int32(len(g.targets))) }

func (g *digraph) arcs(node int32) []int32 { return g.targets[g.starts[node]:g.starts[node+1]] }

// findComponents counts and labels the strongly connected components, by Tarjan's method.
func (g *digraph) findComponents() (count int32) {
	nodes := len(g.starts) - 1
	g.component, g.reachedAt = filled(g.component, nodes, none), filled(g.reachedAt, nodes, none)
	for root := range int32(nodes) {
		if g.reachedAt[root] == none {
			g.enter(root)
		}
		for len(g.path) > 0 {
			top := &g.path[len(g.path)-1]
			if next := g.nextUnreached(top); next != none {
				g.enter(next)
				continue
			}
			g.path = g.path[:len(g.path)-1]
			if top.earliest < g.reachedAt[top.node] {
				parent := &g.path[len(g.path)-1]
				parent.earliest = min(parent.earliest, top.earliest)
				continue
			}
			for _, member := range g.waiting[top.earliest:] {
				g.component[member] = count
			}
			g.waiting = g.waiting[:top.earliest]
			count++
		}
	}
	return count
}

// end is what smallestEnd knows of a component.
type end struct {
	size              int32
	isLeft, isEntered bool
}

// smallestEnd returns the smallest component that no arc leaves or that none enters, and whether any enters it.
// With none either way it counts as entered.
func (g *digraph) smallestEnd() (component int32, isEntered bool) {
	g.ends = filled(g.ends, len(g.component), end{})
	for node, own := range g.component {
		g.ends[own].size++
		for _, target := range g.arcs(int32(node)) {
			if other := g.component[target]; other != own {
				g.ends[own].isLeft, g.ends[other].isEntered = true, true
			}
		}
	}
	// Tarjan's method finishes first a component that no arc leaves.
	for i, e := range g.ends {
		if e.size > 0 && e.size < g.ends[component].size && (!e.isLeft || !e.isEntered) {
			component = int32(i)
		}
	}
	return component, !g.ends[component].isLeft
}

// enter numbers a node by its place among the waiting ones, which are the only ones ever compared.
func (g *digraph) enter(node int32) {
	g.reachedAt[node] = int32(len(g.waiting))
	g.path = append(g.path, visit{node, g.starts[node], g.reachedAt[node]})
	g.waiting = append(g.waiting, node)
}

func (g *digraph) nextUnreached(v *visit) int32 {
	for i, target := range g.targets[v.nextArc:g.starts[v.node+1]] {
		if at := g.reachedAt[target]; at == none {
			v.nextArc += int32(i) + 1
			return target
		} else if at < v.earliest && g.component[target] == none {
			v.earliest = at
		}
	}
	return none
}
