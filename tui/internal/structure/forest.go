package structure

import "fdtui/model"

// forest is a union-find over the variables.
type forest []model.Var

// link joins two variables.
type link [2]model.Var

func newForest(variables int) forest {
	f := make(forest, variables)
	for v := range f {
		f[v] = model.Var(v)
	}
	return f
}

func (f forest) root(v model.Var) model.Var {
	for f[v] != v {
		f[v] = f[f[v]]
		v = f[v]
	}
	return v
}

func (f forest) join(l link) {
	a, b := f.root(l[0]), f.root(l[1])
	f[max(a, b)] = min(a, b)
}

func (f forest) joinAll(links []link) {
	for _, l := range links {
		f.join(l)
	}
}

// forget undoes the links, which must be all that have been joined.
func (f forest) forget(links []link) {
	for _, l := range links {
		f[l[0]], f[l[1]] = l[0], l[1]
	}
}
