package rebuild

import (
	"slices"

	"fdtui/model"
)

// mergeCopies lets each boolean stand for the integer that bool2int made of it.
func (r *rebuilder) mergeCopies(nodes []*node) {
	for _, n := range nodes {
		if !n.Defines || n.Kind != model.LinearEq || !n.comparesTwo() || n.Defined != n.Vars[1] {
			continue
		}
		boolean, integer := n.Vars[0], n.Vars[1]
		isWhole := r.Base.Domain(integer).Contains(0) && r.Base.Domain(integer).Contains(1)
		if r.Base.IsBool(boolean) && !r.Base.IsBool(integer) && r.Base.Scale(integer) == 0 && r.isOpen(integer) && isWhole {
			r.variables[integer].alias, n.dropped = boolean, true
		}
	}
	for _, n := range nodes {
		r.rename(n)
	}
}

// isOpen reports whether v is hidden, and nothing says yet what it stands for.
func (r *rebuilder) isOpen(v model.Var) bool {
	known := r.variables[v]
	return known.hidden && !known.isFixed && known.alias == v && known.definition == nil
}

func (r *rebuilder) resolve(v model.Var) model.Var {
	for r.variables[v].alias != v {
		v = r.variables[v].alias
	}
	return v
}

func (r *rebuilder) rename(n *node) {
	n.Vars = slices.Clone(n.Vars)
	for i, v := range n.Vars {
		n.Vars[i] = r.resolve(v)
	}
	if n.Reify != model.Always {
		n.Control = r.resolve(n.Control)
	}
}

// findDefinitions gives each hidden variable at most one definition. The compiler's word comes first, but it
// forgets the result of a predicate that the library unfolds.
func (r *rebuilder) findDefinitions(nodes []*node) {
	define := func(n *node, v model.Var) {
		n.Defines, n.Defined, r.variables[v].definition = true, v, n
	}
	for _, n := range nodes {
		claimed := n.Defines
		n.Defines = false
		if claimed && r.isOpen(n.Defined) && slices.Contains(slices.Collect(n.Operands()), n.Defined) {
			define(n, n.Defined)
		}
	}
	for _, n := range nodes {
		if v, ok := n.result(); ok && !n.Defines && r.isOpen(v) {
			define(n, v)
		}
	}
}

// result returns the variable that a constraint computes from its others, if it is of such a kind.
func (n *node) result() (model.Var, bool) {
	switch {
	case n.Reify != model.Always:
		return n.Control, n.Reify == model.Iff && !slices.Contains(n.Vars, n.Control)
	case n.Kind == model.Lookup || n.Kind == model.Element:
		return n.Vars[1], n.Vars[0] != n.Vars[1] && !slices.Contains(n.Vars[2:], n.Vars[1])
	}
	return 0, false
}

// dropUnused removes the definitions of booleans that nothing needs any more. That of an integer stays as a
// plain constraint: the function may be partial, or a constraint may have become the domain of its result.
func (r *rebuilder) dropUnused(nodes []*node) {
	pending := slices.DeleteFunc(slices.Clone(nodes), func(n *node) bool { return !n.Defines })
	for _, n := range slices.Concat(pending, r.roots) {
		for v := range n.inputs {
			r.variables[v].uses++
		}
	}
	for len(pending) > 0 {
		n := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if n.dropped || !n.Defines || r.variables[n.Defined].uses > 0 {
			continue
		}
		r.variables[n.Defined].definition = nil
		if !n.isReifiedDefinition() && !r.relatesBooleans(n) {
			n.Defines, r.roots = false, append(r.roots, n)
			continue
		}
		n.dropped = true
		for v := range n.inputs {
			if r.variables[v].uses--; r.variables[v].definition != nil {
				pending = append(pending, r.variables[v].definition)
			}
		}
	}
}

// fuseEqualities writes `t = f(x)` and `t = y` as `y = f(x)` where nothing else uses t, as the compiler
// does without guards. The domain of t goes with it, and so must rule out no value of y.
func (r *rebuilder) fuseEqualities() {
	for i, n := range r.roots {
		isValue := n.Reify == model.Always && len(n.Vars) == 1 && n.Kind == model.LinearEq && n.Ints[0] == 1
		if !isValue && (n.Kind != model.LinearEq || !n.comparesTwo()) {
			continue
		}
		for side, t := range n.Vars {
			known := &r.variables[t]
			definition := known.definition
			if definition == nil || known.uses != 1 || definition.place.Item != n.place.Item {
				continue
			}
			switch {
			case isValue && r.Base.Domain(t).Contains(n.Const):
				known.isFixed, known.value = true, n.Const
			case !isValue && r.Base.Scale(t) == r.Base.Scale(n.Vars[1-side]) &&
				len(r.Base.Domain(n.Vars[1-side]).Without(r.Base.Domain(t))) == 0:
				known.alias = n.Vars[1-side]
			default:
				continue
			}
			known.definition, definition.Defines = nil, false
			r.rename(definition)
			r.roots[i] = definition
			break
		}
	}
}

// inOrder lists the constraints item by item, each definition before its first use.
func (r *rebuilder) inOrder() []*node {
	var ordered []*node
	listed := make([]bool, len(r.variables))
	var list func(n *node)
	require := func(v model.Var) {
		if definition := r.variables[v].definition; definition != nil && !listed[v] {
			listed[v] = true
			list(definition)
		}
	}
	list = func(n *node) {
		for v := range n.inputs {
			// A definition that nothing traces belongs where it is first needed.
			if definition := r.variables[v].definition; definition != nil && definition.place.Item == len(r.Items)-1 {
				definition.place = n.place
			}
			require(v)
		}
		ordered = append(ordered, n)
	}
	for _, n := range r.roots {
		list(n)
	}
	// What is left defines itself in a circle. It may still rule out values, so it must not look optional.
	for v := range r.variables {
		if definition := r.variables[v].definition; definition != nil && !listed[v] {
			require(model.Var(v))
			definition.Defines = false
		}
	}
	slices.SortStableFunc(ordered, func(a, b *node) int { return a.place.Item - b.place.Item })
	return ordered
}
