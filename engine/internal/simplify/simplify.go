// Package simplify rewrites a model for searching, once propagation has done what it can.
//
// The result has the same variables under the same numbers, and perhaps more. It has the solver's present domains,
// lacks the constraints that are entailed or off, and lets one variable stand for all that are equal to it.
package simplify

import (
	"math"

	"fdtui/engine/internal/core"
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// Result is a simplified model, and the way between its solutions and the original's.
type Result struct {
	*model.Model
	// Merged counts the variables that others stand for.
	Merged int
	// Orders holds the booleans that were added for pairs of tasks.
	Orders []Order

	standIn []model.Var
	origins []model.ConstraintID
}

// Model simplifies the model of a solver that is at a fixpoint. With orderTasks it adds a boolean for the order of
// each two tasks that cannot overlap, which gives nogoods a better language than start times.
func Model(c *core.Core, orderTasks bool) (*Result, error) {
	m, store := c.Model, c.Store
	r, b := &Result{standIn: make([]model.Var, m.NumVars())}, model.NewBuilder(m.Name())
	b.Grow(m.NumVars(), 0)
	b.Within(b.AddSource(model.Source{}), 0, 0, "")
	for x := range model.Var(m.NumVars()) {
		r.standIn[x] = b.NewVar(store.Set(x))
	}
	for _, d := range m.Declarations() {
		b.Declare(d)
	}
	for id := range model.ConstraintID(m.NumConstraints()) {
		if store.IsRetired(id) {
			continue
		}
		constraint := m.Constraint(id)
		if x, y, ok := equality(constraint, store); ok {
			r.merge(b, x, y)
			continue
		}
		r.post(b, constraint, id)
		if orderTasks && constraint.Kind == model.Disjunctive {
			r.orderTasks(b, constraint, id, store)
		}
	}
	for x := range r.standIn {
		r.standIn[x] = r.find(model.Var(x))
	}
	b.Solve(m.Plan())
	var err error
	r.Model, err = b.Build()
	return r, err
}

func (r *Result) post(b *model.Builder, c model.Constraint, origin model.ConstraintID) {
	b.Post(c)
	r.origins = append(r.origins, origin)
}

// equality recognises a constraint that by now says only that two variables are equal.
func equality(c model.Constraint, store *domain.Store) (x, y model.Var, ok bool) {
	if c.Kind == model.Element && store.IsFixed(c.Vars[0]) {
		return c.Vars[1], c.Vars[2+store.Min(c.Vars[0])-c.Const], true
	}
	inForce := c.Reify == model.Always || store.Min(c.Control) == 1
	if c.Kind != model.LinearEq || !inForce {
		return 0, 0, false
	}
	var open []int
	rest, size := c.Const, 0.0
	for i, v := range c.Vars {
		switch {
		case store.IsFixed(v):
			rest, size = rest-c.Ints[i]*store.Min(v), size+math.Abs(float64(c.Ints[i])*float64(store.Min(v)))
		case len(open) == 2:
			return 0, 0, false
		default:
			open = append(open, i)
		}
	}
	if len(open) != 2 || rest != 0 || size > 1<<61 || c.Ints[open[0]] == 0 || c.Ints[open[0]] != -c.Ints[open[1]] {
		return 0, 0, false
	}
	return c.Vars[open[0]], c.Vars[open[1]], true
}

func (r *Result) find(x model.Var) model.Var {
	for r.standIn[x] != x {
		r.standIn[x] = r.standIn[r.standIn[x]]
		x = r.standIn[x]
	}
	return x
}

// merge lets the earlier variable stand for both, as that is more likely to be the author's.
func (r *Result) merge(b *model.Builder, x, y model.Var) {
	x, y = r.find(x), r.find(y)
	if x != y {
		r.standIn[max(x, y)] = min(x, y)
		b.Merge(max(x, y), min(x, y))
		r.Merged++
	}
}

// Rename returns an atom of the original model as one of the simplified.
func (r *Result) Rename(a domain.Atom) domain.Atom {
	a.Var = r.standIn[a.Var]
	return a
}

// IsOriginal reports whether a variable is one of the original model.
func (r *Result) IsOriginal(x model.Var) bool { return int(x) < len(r.standIn) }

// Origin returns the original constraint behind one of the simplified model.
func (r *Result) Origin(id model.ConstraintID) model.ConstraintID { return r.origins[id] }

// Complete turns a solution of either model into one of both, in place.
func (r *Result) Complete(solution []int64) []int64 {
	solution = append(solution, make([]int64, r.NumVars()-len(solution))...)
	for x, standIn := range r.standIn {
		solution[x] = solution[standIn]
	}
	for _, o := range r.Orders {
		solution[o.Var], solution[o.Var+1] = 0, 1
		if solution[o.First] < solution[o.Second] {
			solution[o.Var], solution[o.Var+1] = 1, 0
		}
	}
	return solution
}
