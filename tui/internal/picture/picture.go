// Package picture draws a model's variables as what its constraints say that they are: tasks on a chart,
// rectangles, a route, or a grid. A picture draws any reading, so it shows domains as well as solutions.
//
// It knows neither the solver nor the keys. It is made once for a model, and builds only the rows that are visible.
package picture

import (
	"slices"

	"fdtui/model"
	"fdtui/tui/internal/text"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/values"
)

// Picture is one way to look at the variables.
type Picture interface {
	// Name gives the kind of picture, and what tells it from the others of that kind.
	Name() (kind Kind, subject string)
	// Draw returns at most height lines, and no more than it needs.
	Draw(s Scene, width, height int) Drawing
	// Move moves the cursor by that many steps, or scrolls.
	Move(across, down int)
}

// Selecting is a picture with a cursor on its variables.
type Selecting interface {
	Picture
	Selected() model.Var
	// Seek puts the cursor on a variable, if that is in the picture.
	Seek(model.Var)
	// Click puts the cursor on what was last drawn there, and reports whether anything was.
	Click(column, row int) bool
}

// Kind is a kind of picture.
type Kind string

// The kinds.
const (
	AsSchedule  Kind = "schedule"
	AsPacking   Kind = "packing"
	AsRoute     Kind = "route"
	AsOutput    Kind = "output"
	AsGrid      Kind = "grid"
	AsValues    Kind = "values"
	AsObjective Kind = "objective"
)

// Scene is what there is to draw.
type Scene struct {
	values.Reading
	Theme *theme.Theme
	// ShowsCursor is set if the picture's cursor is the selection.
	ShowsCursor bool
}

// Drawing is a drawn picture, with the words that explain it.
type Drawing struct {
	Lines []text.Line
	Foot  text.Line
}

// layoutKey says what a layout was worked out for.
type layoutKey struct {
	values.Key
	width, height int
}

// FromConstraints returns the pictures that a model's constraints give.
func FromConstraints(m *model.Model) (pictures []Picture) {
	calls, names := callsOf(m), newNamer(m)
	for _, call := range calls {
		if call.Global == model.CallsDiffn {
			pictures = append(pictures, newPacking(names, call))
		}
	}
	for _, call := range calls {
		if call.Global == model.CallsCircuit {
			pictures = append(pictures, newRoute(names, call))
		}
	}
	// Beside either of those, a cumulative is mostly redundant.
	if schedule := newSchedule(names, calls); len(schedule.tasks) > 0 {
		pictures = append(pictures, schedule)
	}
	return pictures
}

// callsOf returns what the author called. Where a source constraint has no call on record, as in FlatZinc or
// behind another global, the constraints that it became speak for it.
func callsOf(m *model.Model) []model.Call {
	calls, recorded := slices.Clone(m.Calls()), map[model.SourceID]bool{}
	for _, call := range calls {
		recorded[call.Origin.Source] = true
	}
	for id := range model.ConstraintID(m.NumConstraints()) {
		call, isGlobal := asCall(m.Constraint(id))
		if isGlobal && !recorded[m.SourceOf(id)] {
			call.Origin = m.Origin(id)
			calls = append(calls, call)
		}
	}
	return slices.DeleteFunc(calls, func(call model.Call) bool { return len(call.Args[0]) == 0 })
}

func asCall(c model.Constraint) (model.Call, bool) {
	switch v := c.Vars; c.Kind {
	case model.Disjunctive:
		n := len(v) / 2
		return model.Call{Global: model.CallsDisjunctive, Args: [][]model.Var{v[:n], v[n:]}}, true
	case model.Cumulative:
		n := len(v) / 3
		args := [][]model.Var{v[:n], v[n : 2*n], v[2*n : 3*n], v[3*n:]}
		return model.Call{Global: model.CallsCumulative, Args: args}, true
	case model.Circuit, model.Subcircuit:
		return model.Call{Global: model.CallsCircuit, Args: [][]model.Var{v}, First: c.Const}, true
	default:
		return model.Call{}, false
	}
}

// legend joins the words for a picture's foot.
func legend(parts ...string) (line text.Line) {
	for _, part := range parts {
		if part != "" && len(line) > 0 {
			line = line.Add(theme.Faint, "  ")
		}
		line = line.Add(theme.Faint, part)
	}
	return line
}
