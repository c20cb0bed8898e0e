package schedule

import (
	"fdtui/engine/internal/bcc"
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// Graph is the constraint graph of a solver: its top-priority propagators that are not retired, and its
// variables that are not fixed.
type Graph struct {
	Model *model.Model
	Store *domain.Store
}

// VarNode returns the graph node of a variable. That of a propagator is its own number.
func (g *Graph) VarNode(x model.Var) bcc.Node {
	return bcc.Node(g.Model.NumConstraints()) + bcc.Node(x)
}

// Var returns the variable that a graph node is, or false if it is a propagator.
func (g *Graph) Var(n bcc.Node) (model.Var, bool) {
	x := model.Var(n - g.VarNode(0))
	return x, x >= 0
}

// Alive reports whether a node is in the graph now.
func (g *Graph) Alive(n bcc.Node) bool {
	if x, ok := g.Var(n); ok {
		return !g.Store.IsFixed(x)
	}
	return !g.Store.IsRetired(Prop(n)) && !g.Store.IsLowPriority(Prop(n))
}

// Matters is Alive for the nodes of a tree, but false too for a propagator at rest with every variable fixed.
// That one is entailed, and has not retired only because nothing that it watches has woken it.
func (g *Graph) Matters(n bcc.Node) bool {
	if x, isVar := g.Var(n); isVar {
		return !g.Store.IsFixed(x)
	}
	if queued := g.Store.IsQueued(Prop(n)); queued || g.Store.IsRetired(Prop(n)) {
		return queued
	}
	for x := range g.Model.Constraint(Prop(n)).Operands() {
		if !g.Store.IsFixed(x) {
			return true
		}
	}
	return false
}

// NewTree returns the tree of the nodes that included accepts.
func (g *Graph) NewTree(included func(bcc.Node) bool, spacing bcc.Spacing) *bcc.Tree {
	tree := g.emptyTree()
	new(listing).build(g, tree, included, spacing)
	return tree
}

func (g *Graph) emptyTree() *bcc.Tree {
	return bcc.New(g.Model.NumConstraints(), g.Model.NumVars(), g.Alive)
}

// listing is the graph as lists, kept by whoever builds trees again and again.
type listing struct {
	nodes  []bcc.Node
	edges  []bcc.Edge
	lastIn []bcc.Node // for each variable, the last constraint given an edge to it
}

// outside marks a variable that gets no edges.
const outside = bcc.None - 1

func (l *listing) build(g *Graph, tree *bcc.Tree, included func(bcc.Node) bool, spacing bcc.Spacing) {
	m, firstVar := g.Model, g.VarNode(0)
	if l.lastIn == nil {
		l.nodes = make([]bcc.Node, 0, m.NumConstraints()+m.NumVars())
		l.edges, l.lastIn = make([]bcc.Edge, 0, g.edges()), make([]bcc.Node, m.NumVars())
	}
	l.nodes, l.edges = l.nodes[:0], l.edges[:0]
	for x := range l.lastIn {
		if l.lastIn[x] = outside; included(firstVar + bcc.Node(x)) {
			l.lastIn[x] = bcc.None
		}
	}
	for n := range firstVar {
		if !included(n) {
			continue
		}
		l.nodes = append(l.nodes, n)
		for x := range m.Constraint(Prop(n)).Operands() {
			if l.lastIn[x] != outside && l.lastIn[x] != n {
				l.lastIn[x], l.edges = n, append(l.edges, bcc.Edge{Constraint: n, Variable: firstVar + bcc.Node(x)})
			}
		}
	}
	for x, last := range l.lastIn {
		if last != outside {
			l.nodes = append(l.nodes, firstVar+bcc.Node(x))
		}
	}
	tree.Build(l.nodes, l.edges, spacing)
}

// edges is no less than the number of edges that the graph ever has.
func (g *Graph) edges() (count int) {
	for id := range Prop(g.Model.NumConstraints()) {
		for range g.Model.Constraint(id).Operands() {
			count++
		}
	}
	return count
}
