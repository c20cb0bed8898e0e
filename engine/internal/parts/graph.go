package parts

import "math"

// lists holds many short lists in one slice.
type lists[T any] struct {
	starts []int32
	items  []T
}

func (l *lists[T]) at(i int32) []T { return l.items[l.starts[i]:l.starts[i+1]] }

// node is a variable, or after the last of those a constraint.
type node = int32

// graph joins the constraints that were live when it was made to the variables that were unfixed.
type graph struct {
	*root
	vars   []Var // without those that were dropped
	scopes lists[Var]
	usedBy lists[Prop]
	// firstConstraint is the node of constraint 0.
	firstConstraint node
}

// newGraph leaves out the variables that the definitions define, and retires those definitions.
func newGraph(r *root, dropped []definition) *graph {
	m := r.model
	g := &graph{root: r, firstConstraint: node(m.NumVars())}
	isDropped := make([]bool, m.NumVars())
	for _, d := range dropped {
		isDropped[d.defined] = true
		r.store.Retire(d.by)
	}
	for x := range Var(m.NumVars()) {
		if !r.store.IsFixed(x) && !isDropped[x] {
			g.vars = append(g.vars, x)
		}
	}
	g.listScopes()
	g.listUses()
	r.steps += int64(g.nodes() + 2*g.edges())
	return g
}

func (g *graph) listScopes() {
	seenIn := make([]Prop, g.model.NumVars())
	g.scopes.starts = make([]int32, 1, g.model.NumConstraints()+1)
	for id := range Prop(g.model.NumConstraints()) {
		if !g.store.IsRetired(id) {
			for x := range g.model.Constraint(id).Operands() {
				if seenIn[x] != id+1 && !g.store.IsFixed(x) && g.joins(id, x) {
					seenIn[x] = id + 1
					g.scopes.items = append(g.scopes.items, x)
				}
			}
		}
		g.scopes.starts = append(g.scopes.starts, int32(len(g.scopes.items)))
	}
}

func (g *graph) listUses() {
	starts, items := make([]int32, g.model.NumVars()+1), make([]Prop, g.edges())
	for _, x := range g.scopes.items {
		starts[x]++
	}
	for x := 1; x < len(starts); x++ {
		starts[x] += starts[x-1]
	}
	for id := Prop(g.model.NumConstraints()) - 1; id >= 0; id-- {
		for _, x := range g.scope(id) {
			starts[x]--
			items[starts[x]] = id
		}
	}
	g.usedBy = lists[Prop]{starts, items}
}

func (g *graph) scope(id Prop) []Var { return g.scopes.at(int32(id)) }

func (g *graph) uses(x Var) []Prop { return g.usedBy.at(int32(x)) }

func (g *graph) nodes() int { return g.model.NumVars() + g.model.NumConstraints() }

func (g *graph) edges() int { return len(g.scopes.items) }

func (g *graph) nodeOf(id Prop) node { return g.firstConstraint + node(id) }

// binds reports whether a constraint of x still has a say in its value.
func (g *graph) binds(id Prop, x Var) bool { return !g.store.IsRetired(id) && g.joins(id, x) }

// bits is the information in a value of x.
func (g *graph) bits(x Var) float64 { return math.Log2(float64(g.store.Size(x))) }
