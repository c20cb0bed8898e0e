package rebuild

import (
	"slices"

	"fdtui/model"
	"fdtui/model/internal/algebra"
)

// emitter copies what is left into the new model.
type emitter struct {
	*rebuilder
	builder   *model.Builder
	sources   []model.SourceID // by item
	renamed   []model.Var      // by variable of the base
	current   Place
	isHelping bool
}

func (r *rebuilder) emit(b *model.Builder, kept []*node) []model.Declaration {
	e := &emitter{rebuilder: r, builder: b, renamed: make([]model.Var, len(r.variables)), current: Place{Item: -1}}
	needed := make([]bool, len(r.variables))
	for v := range r.visible {
		needed[v] = true
	}
	isSource := make([]bool, len(r.Items))
	for _, n := range kept {
		isSource[n.place.Item] = true
		for v := range n.Operands() {
			needed[v] = true
		}
	}
	e.sources = make([]model.SourceID, len(r.Items))
	for i, item := range r.Items {
		if isSource[i] = isSource[i] || item.IsConstraint; isSource[i] {
			e.sources[i] = b.AddSource(item.Source)
		}
	}
	b.Grow(len(r.variables), len(kept))
	e.addVariables(needed, isSource, kept)
	for _, d := range e.declarations(r.Declarations) {
		b.Declare(d)
	}
	for _, n := range kept {
		e.post(n)
	}
	e.addCalls(needed, isSource)
	e.solve()
	return e.declarations(r.Outputs)
}

func (e *emitter) addVariables(needed, isSource []bool, kept []*node) {
	firstUse := make([]*node, len(e.variables))
	for _, n := range slices.Backward(kept) {
		for v := range n.Operands() {
			firstUse[v] = n
		}
	}
	for v, known := range e.variables {
		// An empty domain makes the model unsatisfiable even if nothing uses its variable.
		domain := e.Base.Domain(model.Var(v))
		if !needed[v] && len(domain) > 0 {
			continue
		}
		if known.definition != nil {
			e.within(known.definition.place)
		} else if e.recorded[v].introduced && !known.isFixed {
			if place := e.Locate(e.recorded[v].path); isSource[place.Item] {
				e.within(place)
			} else if firstUse[v] != nil {
				e.within(firstUse[v].place)
			}
		}
		switch {
		case known.isFixed:
			e.renamed[v] = e.builder.Constant(known.value)
		case e.Base.IsBool(model.Var(v)):
			e.renamed[v] = e.builder.NewBool()
		case e.Base.Scale(model.Var(v)) != 0:
			e.renamed[v] = e.builder.NewDecimal(domain, e.Base.Scale(model.Var(v)))
		default:
			e.renamed[v] = e.builder.NewVar(domain)
		}
		if name := e.LocalName(e.recorded[v].path); name != "" && !known.isFixed {
			e.builder.NameLocal(e.renamed[v], name)
		}
	}
}

func (e *emitter) within(place Place) { e.enter(place, false) }

func (e *emitter) enter(place Place, isHelper bool) {
	if place == e.current && isHelper == e.isHelping {
		return
	}
	e.current, e.isHelping = place, isHelper
	e.builder.Within(e.sources[place.Item], place.Line, place.Column, place.Indices)
	item, role, instance := e.Items[place.Item], model.Rule, place.Instance
	if !item.IsConstraint {
		role = model.Declared
	}
	if instance.Position.Line == 0 {
		instance.Position = item.Source.Position
	}
	e.builder.WithinInstance(instance.Position, instance.Body, instance.Turn, role, isHelper)
}

func (e *emitter) vars(vars []model.Var) []model.Var {
	renamed := make([]model.Var, len(vars))
	for i, v := range vars {
		renamed[i] = e.renamed[v]
	}
	return renamed
}

func (e *emitter) declarations(declarations []model.Declaration) []model.Declaration {
	renamed := slices.Clone(declarations)
	for i := range renamed {
		renamed[i].Vars = e.vars(renamed[i].Vars)
	}
	return renamed
}

func (e *emitter) post(n *node) {
	c := n.Constraint
	if c.Kind <= model.LinearNe {
		c = e.withoutFixedTerms(c)
	}
	c.Vars, c.Control, c.Defined = e.vars(c.Vars), 0, 0
	if c.Reify != model.Always {
		c.Control = e.renamed[n.Control]
	}
	if c.Defines {
		c.Defined = e.renamed[n.Defined]
	}
	e.enter(n.place, n.helper)
	e.builder.Post(c)
}

// withoutFixedTerms folds into the total those terms that do not overflow it.
func (e *emitter) withoutFixedTerms(c model.Constraint) model.Constraint {
	vars, coefficients := c.Vars, c.Ints
	c.Vars, c.Ints = nil, nil
	for i, v := range vars {
		if known := e.variables[v]; known.isFixed {
			folded := algebra.Fold(&c, coefficients[i], known.value)
			if folded {
				continue
			}
		}
		c.Vars, c.Ints = append(c.Vars, v), append(c.Ints, coefficients[i])
	}
	return c
}

func (e *emitter) solve() {
	plan := e.Base.Plan()
	plan.Phases = slices.Clone(plan.Phases)
	for i := range plan.Phases {
		plan.Phases[i].Vars = e.vars(plan.Phases[i].Vars)
	}
	plan.Relax.Vars, plan.WarmStart = e.vars(plan.Relax.Vars), slices.Clone(plan.WarmStart)
	for i, start := range plan.WarmStart {
		plan.WarmStart[i].Var = e.renamed[start.Var]
	}
	if plan.Goal != model.Satisfy {
		plan.Objective = e.renamed[plan.Objective]
	}
	e.builder.Solve(plan)
}
