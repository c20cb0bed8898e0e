package model

import "slices"

// Merge makes alias another name for target, which keeps only the values that they share. A reader uses it
// where flattening made a copy that the author never wrote, as bool2int does. Neither may be a constant.
func (b *Builder) Merge(alias, target Var) {
	alias, target = b.representative(alias), b.representative(target)
	if alias == target {
		return
	}
	if b.merged == nil {
		b.merged = map[Var]Var{}
	}
	b.merged[alias] = target
	if b.m.variables[alias].bounds != b.m.variables[target].bounds || b.m.HasHoles(alias) {
		b.setDomain(target, b.m.Domain(target).Intersect(b.m.Domain(alias)))
	}
}

func (b *Builder) representative(v Var) Var {
	root := v
	for next, ok := b.merged[root]; ok; next, ok = b.merged[root] {
		root = next
	}
	for v != root {
		next := b.merged[v]
		b.merged[v], v = root, next
	}
	return root
}

// applyMerges rewrites every use of an alias, and leaves an unused constant in its place.
func (b *Builder) applyMerges() {
	if len(b.merged) == 0 {
		return
	}
	m := b.m
	target := make([]Var, len(m.variables))
	for v := range target {
		target[v] = Var(v)
	}
	for alias := range b.merged {
		target[alias] = b.representative(alias)
		m.variables[alias] = variable{isConstant: true, origin: noOrigin}
	}
	renamed := func(vars []Var) []Var {
		for i, v := range vars {
			vars[i] = target[v]
		}
		return vars
	}
	renamed(m.varArena)
	for i := range m.constraints {
		c := &m.constraints[i]
		if c.reify != Always {
			c.control = target[c.control]
		}
		if c.defines {
			c.defined = target[c.defined]
		}
	}
	for i := range m.declarations {
		m.declarations[i].Vars = renamed(slices.Clone(m.declarations[i].Vars))
	}
	for i := range m.calls {
		c := &m.calls[i]
		c.Args, c.Present = slices.Clone(c.Args), renamed(slices.Clone(c.Present))
		for j, argument := range c.Args {
			c.Args[j] = renamed(slices.Clone(argument))
		}
	}
	m.plan.Phases = slices.Clone(m.plan.Phases)
	for i := range m.plan.Phases {
		m.plan.Phases[i].Vars = renamed(slices.Clone(m.plan.Phases[i].Vars))
	}
	m.plan.Relax.Vars, m.plan.WarmStart = renamed(slices.Clone(m.plan.Relax.Vars)), slices.Clone(m.plan.WarmStart)
	for i, start := range m.plan.WarmStart {
		m.plan.WarmStart[i].Var = target[start.Var]
	}
	if m.plan.Goal != Satisfy {
		m.plan.Objective = target[m.plan.Objective]
	}
}
