package rebuild

import (
	"slices"

	"fdtui/model"
)

// shareHelpers gives each item its own copy of the helpers that it relies on. The compiler unfolds a call
// such as `if b then x else y endif` once, into a free variable and helpers that tie it down, and every item
// with the same call uses that variable. It must stay tied down when the first of them is switched off.
func (r *rebuilder) shareHelpers() {
	finder := &freeFinder{rebuilder: r, reaches: make([]reach, len(r.variables)), seen: make([]int, len(r.variables))}
	helpers := map[model.Var][]*node{}
	byItem := make([][]*node, len(r.Items))
	for _, n := range r.roots {
		byItem[n.place.Item] = append(byItem[n.place.Item], n)
		if n.helper {
			finder.round++
			finder.visit(n, func(v model.Var) { helpers[v] = append(helpers[v], n) })
		}
	}
	if len(helpers) == 0 {
		return
	}
	for item, pending := range byItem {
		finder.round++
		copied := map[*node]bool{}
		for i := 0; i < len(pending); i++ {
			user := pending[i]
			finder.visit(user, func(v model.Var) {
				for _, helper := range helpers[v] {
					// Items are compiled in order, so a later one's helper takes v as an argument, and does not tie it.
					if helper.place.Item != item && helper.place.Item == helpers[v][0].place.Item && !copied[helper] {
						copied[helper] = true
						own := &node{Constraint: helper.Constraint, place: user.place, helper: true}
						pending, r.roots = append(pending, own), append(r.roots, own)
					}
				}
			})
		}
	}
}

// simplifyHelpers uses what each item forces on its own helpers. Under a guard, a[i] becomes a[j] with
// `i in range -> j = i` and a default for j otherwise; once the item forces the range, only j = i is left.
func (r *rebuilder) simplifyHelpers() {
	roots := r.roots
	r.roots, r.shared = nil, true
	for _, n := range roots {
		if n.helper && n.Kind == model.Or && n.Reify == model.Always && len(n.Vars) > 1 {
			r.postClause(n)
		} else {
			r.roots = append(r.roots, n)
		}
	}
}

// reach says whether a variable is, or is defined by way of, a hidden one that has no definition.
type reach uint8

const (
	unknown reach = iota
	reachesNone
	reachesSome
)

type freeFinder struct {
	*rebuilder
	reaches []reach
	seen    []int // the last round that met each variable
	round   int
}

// visit calls found for the free hidden variables that n depends on, each once a round.
func (f *freeFinder) visit(n *node, found func(model.Var)) {
	for v := range n.inputs {
		if f.seen[v] == f.round || !f.reachesFree(v) {
			continue
		}
		f.seen[v] = f.round
		if definition := f.variables[v].definition; definition != nil {
			f.visit(definition, found)
		} else {
			found(v)
		}
	}
}

func (f *freeFinder) reachesFree(v model.Var) bool {
	if f.reaches[v] == unknown {
		f.reaches[v] = reachesNone
		definition := f.variables[v].definition
		if f.isOpen(v) || definition != nil && slices.ContainsFunc(slices.Collect(definition.inputs), f.reachesFree) {
			f.reaches[v] = reachesSome
		}
	}
	return f.reaches[v] == reachesSome
}
