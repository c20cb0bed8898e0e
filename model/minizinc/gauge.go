package minizinc

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"fdtui/model"
	"fdtui/model/minizinc/internal/amend"
)

// Gauge tells what value a limit needs for a solution to pass. It evaluates the author's own comparison, since a
// compiler may gather, negate or scale the numbers in it.
type Gauge struct {
	Limit
	// Model has the problem's declarations and none of its constraints. Once its variables are fixed to a solution's
	// values, Needed has the limit at which that solution only just passes. Value has the scale of Needed.
	Model  *model.Model
	Needed model.Var
}

// Gauges returns a gauge for each of some instances of m that compares declared variables with a constant. m is the
// problem's model, or one that extends it. It mostly takes one compilation for them all.
func (p *Problem) Gauges(ctx context.Context, m *model.Model, instances []model.InstanceID) map[model.InstanceID]Gauge {
	limits, gauges := map[model.InstanceID]amend.Limit{}, map[model.InstanceID]Gauge{}
	for _, id := range instances {
		if limit, found := amend.LimitOf(m, m.Instance(id)); found && limit.Needed != "" {
			limits[id] = limit
		}
	}
	instances = slices.Sorted(maps.Keys(limits))
	if len(instances) == 0 || p.addGauges(ctx, gauges, instances, limits) {
		return gauges
	}
	// The turns of one conjunct compile or fail together.
	byConjunct := map[model.Position][]model.InstanceID{}
	for _, id := range instances {
		byConjunct[m.Instance(id).Position] = append(byConjunct[m.Instance(id).Position], id)
	}
	for _, turns := range byConjunct {
		isGauged := len(turns) < len(instances) && p.addGauges(ctx, gauges, turns, limits)
		// No decimal is the least at which a strict comparison holds.
		if !isGauged && p.compiled != nil && !limits[turns[0]].IsStrict {
			p.addDecimalGauges(ctx, gauges, turns, limits)
		}
	}
	return gauges
}

func (p *Problem) addGauges(
	ctx context.Context, gauges map[model.InstanceID]Gauge, instances []model.InstanceID,
	limits map[model.InstanceID]amend.Limit,
) bool {
	names := func(id model.InstanceID) (value, needed string) {
		return fmt.Sprint(valueName, "_", id), fmt.Sprint("fdtui_needed_", id)
	}
	var declarations string
	for _, id := range instances {
		value, needed := names(id)
		declarations += valueDeclaration(value, limits[id].Text) + "var int: " + needed + " = " + limits[id].Needed + "; "
	}
	compiled, err := p.compileBeside(ctx, declarations)
	if err != nil {
		return false
	}
	for _, id := range instances {
		valueName, neededName := names(id)
		value, hasValue := compiled.FindVar(valueName)
		if needed, hasNeeded := compiled.FindVar(neededName); hasValue && hasNeeded {
			limit := Limit{Text: limits[id].Text, Value: compiled.Bounds(value).Min, Direction: limits[id].Direction}
			gauges[id] = Gauge{limit, compiled, needed}
		}
	}
	return true
}

// addDecimalGauges declares each limit in one array with what it needs, which gives them one scale.
func (p *Problem) addDecimalGauges(
	ctx context.Context, gauges map[model.InstanceID]Gauge, instances []model.InstanceID,
	limits map[model.InstanceID]amend.Limit,
) {
	var declarations string
	for _, id := range instances {
		declarations += fmt.Sprintf("array[1..2] of var float: %s_%d = [%s, %s]; ", valueName, id, limits[id].Text, limits[id].Needed)
	}
	compiled, err := p.compileBeside(ctx, declarations)
	if err != nil {
		return
	}
	for _, id := range instances {
		value, hasValue := compiled.FindVar(fmt.Sprintf("%s_%d[1]", valueName, id))
		if needed, hasNeeded := compiled.FindVar(fmt.Sprintf("%s_%d[2]", valueName, id)); hasValue && hasNeeded {
			limit := Limit{Text: limits[id].Text, Value: compiled.Bounds(value).Min, Direction: limits[id].Direction}
			gauges[id] = Gauge{limit, compiled, needed}
		}
	}
}
