package simplify

import (
	"fdtui/engine/internal/domain"
	"fdtui/model"
)

// Order is a boolean that is true if one task comes before another. The next variable is its opposite.
type Order struct {
	Var           model.Var
	First, Second model.Var // their starts
}

// mostOrders bounds the booleans that are added to one model.
const mostOrders = 50_000

func (r *Result) orderTasks(b *model.Builder, c model.Constraint, origin model.ConstraintID, store *domain.Store) {
	n := len(c.Vars) / 2
	if len(r.Orders)+n*(n-1)/2 > mostOrders {
		return
	}
	starts, durations := c.Vars[:n], c.Vars[n:]
	precedes := func(control model.Var, i, j int) model.Constraint {
		return model.Constraint{
			Kind: model.LinearLe, Reify: model.Implied, Control: control,
			Vars: []model.Var{starts[i], durations[i], starts[j]}, Ints: []int64{1, 1, -1},
		}
	}
	for i := range n {
		for j := range i {
			// A task that may be empty could lie both before and after another.
			mayBeEmpty := store.Min(durations[i]) == 0 || store.Min(durations[j]) == 0
			if mayBeEmpty || store.IsFixed(starts[i]) && store.IsFixed(starts[j]) {
				continue
			}
			before, after := b.NewBool(), b.NewBool()
			r.Orders = append(r.Orders, Order{before, starts[i], starts[j]})
			r.post(b, model.Constraint{Kind: model.Xor, Vars: []model.Var{before, after}}, origin)
			r.post(b, precedes(before, i, j), origin)
			r.post(b, precedes(after, j, i), origin)
		}
	}
}
