package diagnose

import (
	"slices"

	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// penalties is a model in which each open instance may be broken, and whose objective counts those that are. It is an
// optimisation like any other, so every means of the solver works on it.
type penalties struct {
	*excerpt
	// holds has a boolean for each group, which is true only if the group's instances hold.
	holds []model.Var
}

func (t *Theory) newPenalties(firm Instances, groups []Instances) penalties {
	isFirm := t.InForce(firm)
	usersOf, sets := t.findUsers(isFirm, groups)
	isIn, conditional := make([]bool, len(isFirm)), make([]int, len(sets)) // how many constraints each set guards
	for id := range model.ConstraintID(len(isIn)) {
		if isIn[id] = isFirm[id] || usersOf[id] != 0; isFirm[id] || t.isHarmless(id) || t.isTotal(id) {
			usersOf[id] = 0
		}
		for set := usersOf[id]; set != 0; set = sets[set].others {
			conditional[set]++
		}
	}
	guarded := make([]int, len(groups))
	for set, count := range conditional[1:] {
		guarded[sets[set+1].last] += count
	}
	p := penalties{excerpt: t.newExcerpt(isIn, nil)}
	for range groups {
		p.holds = append(p.holds, p.NewBool())
	}
	guardFor := p.guardsFor(sets, p.holds)
	for id := range model.ConstraintID(len(isIn)) {
		switch set := sets[usersOf[id]]; {
		case !isIn[id]:
		case usersOf[id] == 0:
			p.copy(id, domain.NoVar)
		default:
			p.postUnder(t.Model.Constraint(id), guardFor(usersOf[id]), set.others == 0 && guarded[set.last] == 1)
		}
	}
	p.minimiseBroken(t.Model.Plan())
	return p
}

func (p penalties) minimiseBroken(plan model.Plan) {
	all := int64(len(p.holds))
	plan.Goal, plan.Objective, plan.WarmStart = model.Minimize, p.NewVar(model.Interval(0, all)), nil
	p.Post(model.Constraint{
		Kind: model.LinearEq, Vars: append(slices.Clone(p.holds), plan.Objective), Ints: slices.Repeat([]int64{1}, len(p.holds)+1),
		Const: all, Defines: true, Defined: plan.Objective,
	})
	for _, holds := range p.holds {
		plan.WarmStart = append(plan.WarmStart, model.Assignment{Var: holds, Value: 1})
	}
	p.Solve(plan)
}

// postUnder makes a constraint hold if a guard is true. If it is all that the guard stands for, it decides the guard.
func (p penalties) postUnder(c model.Constraint, guard model.Var, isAlone bool) {
	if c.Defines = false; c.Reify == model.Always && c.Kind <= model.And {
		if c.Reify, c.Control = model.Implied, guard; isAlone {
			c.Reify, c.Defines, c.Defined = model.Iff, true, guard
		}
		p.Post(c)
		return
	}
	// No other kind has a conditional form. It holds of copies, which equal the variables if the guard is true.
	copies := map[model.Var]model.Var{}
	copyOf := func(v model.Var) model.Var {
		if _, isMade := copies[v]; isMade {
			return copies[v]
		} else if bounds := p.Bounds(v); bounds.Min >= bounds.Max {
			return v
		}
		if p.original.IsBool(v) {
			copies[v] = p.NewBool()
		} else {
			copies[v] = p.NewVar(p.original.Domain(v))
		}
		p.Post(model.Constraint{
			Kind: model.LinearEq, Vars: []model.Var{v, copies[v]}, Ints: []int64{1, -1}, Reify: model.Implied, Control: guard,
		})
		return copies[v]
	}
	c.Vars = slices.Clone(c.Vars)
	for i, v := range c.Vars {
		c.Vars[i] = copyOf(v)
	}
	if c.Reify != model.Always {
		c.Control = copyOf(c.Control)
	}
	p.Post(c)
}

// isTotal reports whether a constraint defines a variable that has room for every result, and so rules nothing out.
func (t *Theory) isTotal(id model.ConstraintID) bool {
	m, c := t.Model, t.Model.Constraint(id)
	if !c.Defines || c.Reify != model.Always || len(t.supports[c.Defined]) != 1 || m.HasHoles(c.Defined) {
		return false
	}
	// Narrow bounds keep the arithmetic below within 64 bits.
	const widest = 1 << 20
	place := slices.Index(c.Vars, c.Defined)
	for i, v := range c.Vars {
		definition, isDefined := m.Definition(v)
		if bounds := m.Bounds(v); i != place && (isDefined && definition >= id || max(-bounds.Min, bounds.Max) > widest) {
			return false
		}
	}
	if place < 0 || c.Kind == model.LinearEq && (max(c.Const, -c.Const, slices.Max(c.Ints), -slices.Min(c.Ints)) > widest) {
		return false
	}
	results, isKnown := resultsOf(m, c, place)
	return isKnown && m.Bounds(c.Defined).Min <= results.Min && results.Max <= m.Bounds(c.Defined).Max
}

// resultsOf bounds what a function gives to the variable at one place. It reports false unless it always gives a value.
func resultsOf(m *model.Model, c model.Constraint, place int) (r model.Range, isKnown bool) {
	hull := func(values ...int64) model.Range {
		return model.Range{Min: slices.Min(values), Max: slices.Max(values)}
	}
	endsOf := func(vars []model.Var) (least, greatest []int64) {
		for _, v := range vars {
			least, greatest = append(least, m.Bounds(v).Min), append(greatest, m.Bounds(v).Max)
		}
		return least, greatest
	}
	first := m.Bounds(c.Vars[0])
	switch {
	case c.Kind == model.LinearEq && max(c.Ints[place], -c.Ints[place]) == 1:
		r = hull(c.Const * c.Ints[place])
		for i, v := range c.Vars {
			if factor := -c.Ints[i] * c.Ints[place]; i != place {
				term := hull(factor*m.Bounds(v).Min, factor*m.Bounds(v).Max)
				r = model.Range{Min: r.Min + term.Min, Max: r.Max + term.Max}
			}
		}
		return r, true
	case c.Kind == model.Times && place == 2:
		second := m.Bounds(c.Vars[1])
		return hull(first.Min*second.Min, first.Min*second.Max, first.Max*second.Min, first.Max*second.Max), true
	case c.Kind == model.Abs && place == 1:
		return hull(max(0, first.Min, -first.Max), max(first.Max, -first.Min)), true
	case c.Kind == model.Minimum && place == 0 && len(c.Vars) > 1:
		least, greatest := endsOf(c.Vars[1:])
		return hull(slices.Min(least), slices.Min(greatest)), true
	case c.Kind == model.Maximum && place == 0 && len(c.Vars) > 1:
		least, greatest := endsOf(c.Vars[1:])
		return hull(slices.Max(least), slices.Max(greatest)), true
	case place != 1 || first.Min < c.Const || first.Min > first.Max:
	case c.Kind == model.Lookup && first.Max < c.Const+int64(len(c.Ints)):
		return hull(c.Ints[first.Min-c.Const : first.Max-c.Const+1]...), true
	case c.Kind == model.Element && first.Max < c.Const+int64(len(c.Vars)-2):
		return hull(slices.Concat(endsOf(c.Vars[2:][first.Min-c.Const : first.Max-c.Const+1]))...), true
	}
	return r, false
}
