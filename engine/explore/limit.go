package explore

import (
	"context"

	"fdtui/engine/internal/confirm"
	"fdtui/engine/internal/diagnose"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// inAuthorsTerms undoes what flattening does to the constants of some easings, which a solution needs. It gathers all
// numbers in one total, of either sign and perhaps scaled.
func (q *Inquiry) inAuthorsTerms(
	ctx context.Context, easings []diagnose.Easing, solution []int64,
) map[model.InstanceID]*Easing {
	var instances []model.InstanceID
	for _, each := range easings {
		instances = append(instances, each.Instance)
	}
	gauges, worded := q.setup.problem.Gauges(ctx, q.setup.model, instances), map[model.InstanceID]*Easing{}
	for _, each := range easings {
		worded[each.Instance] = q.worded(ctx, each, gauges, solution)
	}
	return worded
}

// worded leaves the easing without a term unless the author's value is certain.
func (q *Inquiry) worded(
	ctx context.Context, found diagnose.Easing, gauges map[model.InstanceID]minizinc.Gauge, solution []int64,
) *Easing {
	m := q.setup.model
	easing := &Easing{From: found.From, To: found.To, IsNearest: found.IsNearest, constant: found.To}
	statement, _ := q.theory.Statement(found.Instance)
	instance := m.Instance(found.Instance)
	easing.Scale = m.Constraint(statement).Scale
	switch gauge, hasGauge := gauges[found.Instance]; {
	case m.Constraint(statement).Kind == model.Cumulative:
		easing.Term = "the capacity"
	case instance.Role == model.Given:
		easing.Term = instance.Indices
	case hasGauge:
		needed, isRead := confirm.Read(ctx, m, Solution{Values: solution}.Value, gauge.Model, gauge.Needed)
		if isRead && needed != gauge.Value && (needed-gauge.Value)*gauge.Direction >= 0 {
			easing.Term, easing.From, easing.To, easing.Scale = gauge.Text, gauge.Value, needed, gauge.Model.Scale(gauge.Needed)
		}
	case instance.Body.Line != 0:
		// A predicate's arguments cannot be gauged, but the limit of an inequality moves in step with its total.
		if limit, ok := q.setup.problem.LimitOf(ctx, m, statement); ok && limit.Direction != 0 {
			easing.Term, easing.From, easing.To = limit.Text, limit.Value, limit.Value+limit.Direction*(found.To-found.From)
		}
	}
	return easing
}
