package rebuild

import (
	"slices"

	"fdtui/model"
	"fdtui/model/internal/algebra"
)

// assertion is a boolean that an item forces.
type assertion struct {
	variable model.Var
	truth    bool
	item     int
}

// assertRoots posts what remains of each constraint that defines nothing, now that the guards are true.
func (r *rebuilder) assertRoots(nodes []*node) {
	for _, n := range nodes {
		if n.Defines {
			continue
		}
		n.helper = n.place.Guarded && n.guard == 0
		r.post(n)
	}
}

func (r *rebuilder) fail(cause *node) {
	never := model.Constraint{Kind: model.Or}
	r.roots = append(r.roots, &node{Constraint: never, place: cause.place, helper: cause.helper})
}

// post adds a constraint that holds, or else the simpler ones that it comes down to.
func (r *rebuilder) post(n *node) {
	if n.Reify != model.Always && r.variables[n.Control].isFixed {
		switch {
		case r.variables[n.Control].value == 1:
			n.Reify = model.Always
		case n.Reify == model.Implied:
			return
		case n.Kind <= model.And:
			n.Constraint = negation(n.Constraint)
		}
	}
	if n.Reify != model.Always {
		r.roots = append(r.roots, n)
		return
	}
	switch v, truth, isLiteral := r.asLiteral(n); {
	case isLiteral:
		r.assert(v, truth, n)
	case n.Kind == model.And:
		for i, v := range n.Vars {
			r.assert(v, n.Ints[i] == 1, n)
		}
	case n.Kind == model.Or:
		r.postClause(n)
	default:
		r.roots = append(r.roots, n)
	}
}

// asLiteral recognises bool_eq(b, true) and its like.
func (r *rebuilder) asLiteral(n *node) (v model.Var, truth, ok bool) {
	if n.Kind != model.LinearEq && n.Kind != model.LinearNe || len(n.Vars) != 1 || !r.Base.IsBool(n.Vars[0]) {
		return 0, false, false
	}
	ifFalse, ifTrue := n.Const == 0, n.Const == n.Ints[0]
	return n.Vars[0], ifTrue == (n.Kind == model.LinearEq), ifFalse != ifTrue
}

func (r *rebuilder) postClause(n *node) {
	var vars []model.Var
	var wanted []int64
	for i, v := range n.Vars {
		isForced := func(truth bool) bool {
			_, isAsserted := r.asserted[assertion{v, truth, n.place.Item}]
			return r.shared && isAsserted
		}
		switch known := r.variables[v]; {
		case known.isFixed && known.value == n.Ints[i]:
			return
		case known.isFixed:
		case isForced(n.Ints[i] == 1) && !known.unfolding:
			return
		case !isForced(n.Ints[i] == 0):
			vars, wanted = append(vars, v), append(wanted, n.Ints[i])
		}
	}
	if len(vars) == 1 {
		r.assert(vars[0], wanted[0] == 1, n)
		return
	}
	n.Vars, n.Ints = vars, wanted
	r.roots = append(r.roots, n)
}

// assert makes a boolean true or false on behalf of cause. If the boolean stands for a constraint, that
// constraint is posted instead. The definition is left as it is, since other items may use it too.
func (r *rebuilder) assert(v model.Var, truth bool, cause *node) {
	known, key := r.variables[v], assertion{v, truth, cause.place.Item}
	if known.isFixed {
		if r.recorded[v].isNever() {
			cause = &node{place: r.Locate(r.recorded[v].path), helper: cause.helper}
		}
		if (known.value == 1) != truth {
			r.fail(cause)
		}
		return
	}
	definition := known.definition
	if known.unfolding {
		// Met again inside its own definition, the boolean has to be posted as it is.
		definition = nil
	} else if by, isAsserted := r.asserted[key]; isAsserted && !r.needsOwnCopy(cause, by) {
		return
	}
	r.asserted[key] = cause.guard
	forced := &node{place: cause.place, guard: cause.guard, helper: cause.helper}
	// The definition has the finer place, unless it was made for an equal expression elsewhere.
	if definition != nil && definition.place.isWithin(cause.place) {
		forced.place = definition.place
	}
	switch {
	case definition != nil && definition.isReifiedDefinition() && (truth || definition.Kind <= model.And):
		forced.Constraint = definition.Constraint
		forced.Reify, forced.Defines = model.Always, false
		if !truth {
			forced.Constraint = negation(forced.Constraint)
		}
		r.postFor(v, forced)
	case definition != nil && r.relatesBooleans(definition):
		other := definition.Vars[1-slices.Index(definition.Vars, v)]
		forced.Constraint = literal(other, truth == (definition.Kind == model.LinearEq))
		r.postFor(v, forced)
	default:
		forced.Constraint = literal(v, truth)
		r.roots = append(r.roots, forced)
	}
}

// needsOwnCopy reports whether an instance must post again what another has, since either may be switched off.
func (r *rebuilder) needsOwnCopy(cause *node, other int) bool {
	return cause.guard != 0 && cause.guard != other && len(r.roots) < r.mostRoots
}

// postFor posts a constraint in place of the boolean that stands for it.
func (r *rebuilder) postFor(v model.Var, forced *node) {
	r.variables[v].unfolding = true
	r.post(forced)
	r.variables[v].unfolding = false
}

func literal(v model.Var, truth bool) model.Constraint {
	c := model.Constraint{Kind: model.Or, Vars: []model.Var{v}, Ints: []int64{0}}
	if truth {
		c.Ints[0] = 1
	}
	return c
}

// relatesBooleans recognises a = b and a != b.
func (r *rebuilder) relatesBooleans(n *node) bool {
	return n.comparesTwo() && (n.Kind == model.LinearEq || n.Kind == model.LinearNe) &&
		r.Base.IsBool(n.Vars[0]) && r.Base.IsBool(n.Vars[1])
}

func (n *node) comparesTwo() bool {
	return n.Reify == model.Always && n.Kind <= model.LinearNe && len(n.Vars) == 2 && n.Vars[0] != n.Vars[1] &&
		n.Const == 0 && n.Ints[0] != 0 && n.Ints[0] == -n.Ints[1]
}

func (n *node) isReifiedDefinition() bool {
	return n.Defines && n.Reify == model.Iff && n.Control == n.Defined
}

// negation returns the opposite of a constraint of a kind that can be reified, without its control.
func negation(c model.Constraint) model.Constraint {
	c.Reify, c.Ints = model.Always, slices.Clone(c.Ints)
	algebra.Negate(&c, model.Range{Min: -model.Infinity, Max: model.Infinity})
	return c
}
