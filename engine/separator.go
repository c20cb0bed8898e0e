package engine

import (
	"context"
	"slices"

	"fdtui/engine/internal/bcc"
	"fdtui/model"
)

// Separator looks for a small set of the author's variables whose fixing splits the tree's largest BCC, so that
// no piece has more than two thirds of the others. It returns nothing if it finds none within a few seconds.
func (t *Tree) Separator(ctx context.Context) ([]model.Var, Forecast) {
	if t.outline.Largest == bcc.None || t.tree.Kind(t.outline.Largest) != bcc.Cyclic {
		return nil, Forecast{}
	}
	g := t.graph
	roots := t.roots()
	vars := bcc.Variables{
		IsCandidate: func(n bcc.Node) bool { return !g.Model.IsIntroduced(model.Var(n - g.VarNode(0))) },
		Roots:       func(n bcc.Node) []bcc.Node { return roots[n-g.VarNode(0)] },
	}
	for _, d := range g.Model.Declarations() {
		if len(d.Vars) > 1 {
			group := make([]bcc.Node, len(d.Vars))
			for i, v := range d.Vars {
				group[i] = g.VarNode(v)
			}
			vars.Groups = append(vars.Groups, group)
		}
	}
	nodes, forecast := t.tree.Separator(ctx, t.outline.Largest, vars)
	var separator []model.Var
	for _, n := range nodes {
		v, _ := g.Var(n)
		separator = append(separator, v)
	}
	return separator, forecastOf(t.tree, forecast)
}

// mostRoots is how many of the author's variables an introduced one is followed back to.
const mostRoots = 4

// roots lists, for each introduced variable with a definition, the unfixed variables of the author's that
// determine it. It has nothing for one with too many.
func (t *Tree) roots() [][]bcc.Node {
	g, m := t.graph, t.graph.Model
	definitions := map[model.Var]model.ConstraintID{}
	for id := range model.ConstraintID(m.NumConstraints()) {
		if c := m.Constraint(id); c.Defines && c.Reify != model.Implied && m.IsIntroduced(c.Defined) {
			definitions[c.Defined] = id
		}
	}
	roots := make([][]bcc.Node, m.NumVars())
	var find func(model.Var) []bcc.Node
	find = func(v model.Var) []bcc.Node {
		id, pending := definitions[v]
		if !m.IsIntroduced(v) {
			return []bcc.Node{g.VarNode(v)}
		} else if !pending {
			return roots[v]
		}
		delete(definitions, v)
		var found []bcc.Node
		for input := range m.Constraint(id).Operands() {
			if input == v || g.Store.IsFixed(input) {
				continue
			}
			more := find(input)
			found = slices.Compact(slices.Sorted(slices.Values(append(found, more...))))
			if len(more) == 0 || len(found) > mostRoots {
				return nil
			}
		}
		roots[v] = found
		return found
	}
	for v := range model.Var(m.NumVars()) {
		find(v)
	}
	return roots
}
