package diagnose

import (
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// excerpt builds a model of some of a theory's constraints. It has the theory's variables under their numbers.
type excerpt struct {
	*model.Builder
	// strengthens has all_different find that there are too few values, which search alone takes for ever to.
	strengthens bool
	original    *model.Model
	// origins and guards have an entry for each constraint that has been added.
	origins []model.ConstraintID
	guards  []model.Var
}

// noOrigin is the origin of a constraint that the theory lacks.
const noOrigin model.ConstraintID = -1

// newExcerpt fixes the variables that none of the constraints uses, so that no search has to. domainOf may be nil.
func (t *Theory) newExcerpt(constraints []bool, domainOf func(model.Var) model.Set) *excerpt {
	m := t.Model
	if domainOf == nil {
		domainOf = m.Domain
	}
	isUsed := make([]bool, m.NumVars())
	if m.Plan().Goal != model.Satisfy {
		isUsed[m.Plan().Objective] = true
	}
	for id, isIn := range constraints {
		for v := range m.Constraint(model.ConstraintID(id)).Operands() {
			isUsed[v] = isUsed[v] || isIn
		}
	}
	x := &excerpt{Builder: model.NewBuilder(m.Name()), original: m}
	x.Within(x.AddSource(model.Source{}), 0, 0, "")
	for v := range model.Var(m.NumVars()) {
		if isUsed[v] {
			x.NewVar(domainOf(v))
		} else {
			x.NewVar(oneValue(m.Domain(v)))
		}
	}
	for _, d := range m.Declarations() {
		x.Declare(d)
	}
	x.Solve(m.Plan())
	t.spend(int64(m.NumVars() + m.NumConstraints()))
	return x
}

// oneValue returns a finite value of a domain, if it has any.
func oneValue(values model.Set) model.Set {
	switch {
	case len(values) == 0:
		return values
	case values[0].Min > -model.Infinity:
		return model.SetOf(values[0].Min)
	}
	return model.SetOf(min(values[0].Max, 0))
}

// excerptOf returns an excerpt with the constraints in it.
func (t *Theory) excerptOf(constraints []bool) *excerpt {
	x := t.newExcerpt(constraints, nil)
	x.copyAll(constraints)
	return x
}

func (x *excerpt) copyAll(constraints []bool) {
	for id, isIn := range constraints {
		if isIn {
			x.copy(model.ConstraintID(id), domain.NoVar)
		}
	}
}

// widestMatched is the widest domain on which an all_different is strengthened to a matching.
const widestMatched = 256

func (x *excerpt) copy(id model.ConstraintID, guard model.Var) {
	c := x.original.Constraint(id)
	if x.strengthens && c.Kind == model.AllDifferent && c.Strength != model.DomainStrength {
		c.Strength = model.DomainStrength
		for _, v := range c.Vars {
			if bounds := x.Bounds(v); uint64(bounds.Max-bounds.Min) > widestMatched {
				c.Strength = model.BoundsStrength
			}
		}
	}
	x.Post(c)
	x.origins, x.guards = append(x.origins, id), append(x.guards, guard)
}

func (x *excerpt) imply(cause, effect model.Var) {
	x.Post(model.Constraint{Kind: model.Or, Vars: []model.Var{cause, effect}, Ints: []int64{0, 1}})
	x.origins, x.guards = append(x.origins, noOrigin), append(x.guards, domain.NoVar)
}

// users is a set of groups: the last, and the number of the set of the others. Set 0 is empty.
type users struct{ last, others int }

// guardedExcerpt returns an excerpt in which the firm instances hold, and each group under a boolean of its own.
func (t *Theory) guardedExcerpt(firm Instances, groups []Instances) (x *excerpt, switches []model.Var) {
	isFirm := t.InForce(firm)
	usersOf, sets := t.findUsers(isFirm, groups)
	isIn := make([]bool, len(isFirm))
	for id := range isIn {
		isIn[id] = isFirm[id] || usersOf[id] != 0
	}
	x = t.newExcerpt(isIn, nil)
	x.strengthens = true
	for range groups {
		switches = append(switches, x.NewBool())
	}
	guardFor := x.guardsFor(sets, switches)
	for id := range model.ConstraintID(len(isIn)) {
		switch {
		case !isIn[id]:
		case isFirm[id] || t.isHarmless(id):
			x.copy(id, domain.NoVar)
		default:
			x.copy(id, guardFor(usersOf[id]))
		}
	}
	return x, switches
}

// guardsFor returns what gives each set of users a boolean that is true if the switch of any of them is. Constraints
// with the same users share a guard, which keeps nogoods short.
func (x *excerpt) guardsFor(sets []users, switches []model.Var) func(set int) model.Var {
	shared := map[int]model.Var{}
	return func(set int) model.Var {
		if sets[set].others == 0 {
			return switches[sets[set].last]
		}
		if _, known := shared[set]; !known {
			shared[set] = x.NewBool()
			for rest := set; rest != 0; rest = sets[rest].others {
				x.imply(switches[sets[rest].last], shared[set])
			}
		}
		return shared[set]
	}
}

// findUsers returns, for each constraint that is not firm, the number of the set of the groups that need it.
func (t *Theory) findUsers(isFirm []bool, groups []Instances) (usersOf []int, sets []users) {
	usersOf, sets = make([]int, len(isFirm)), []users{{last: -1}}
	for group, instances := range groups {
		grown := map[int]int{}
		t.reach(t.constraintsOf(instances), func(id model.ConstraintID) bool {
			before := usersOf[id]
			if isFirm[id] || sets[before].last == group {
				return false
			}
			if grown[before] == 0 {
				grown[before], sets = len(sets), append(sets, users{group, before})
			}
			usersOf[id] = grown[before]
			return true
		})
	}
	return usersOf, sets
}
