package engine

import (
	"errors"
	"fmt"
	"strings"

	"fdtui/engine/internal/core"
	"fdtui/model"
)

// Relation is how a decision compares a variable with a value.
type Relation uint8

// The relations.
const (
	Equal    = Relation(core.Equal)
	NotEqual = Relation(core.NotEqual)
	AtMost   = Relation(core.AtMost)
	AtLeast  = Relation(core.AtLeast)
)

func (r Relation) String() string { return [...]string{"=", "!=", "<=", ">="}[r] }

// Decision narrows one variable.
type Decision struct {
	Var      model.Var
	Relation Relation
	Value    int64
}

func (d Decision) inCore() core.Decision {
	return core.Decision{Var: d.Var, Relation: core.Relation(d.Relation), Value: d.Value}
}

func decisionOf(d core.Decision) Decision { return Decision{d.Var, Relation(d.Relation), d.Value} }

// Describe writes the decision in the model's names, as ParseDecision reads it.
func (d Decision) Describe(m *model.Model) string {
	return m.VarName(d.Var) + " " + d.Relation.String() + " " + m.ValueName(d.Var, d.Value)
}

// Allowed returns the values that the decision lets its variable keep.
func (d Decision) Allowed() model.Set {
	switch d.Relation {
	case NotEqual:
		return model.Interval(-model.Infinity, model.Infinity).Without(model.SetOf(d.Value))
	case AtMost:
		return model.Interval(-model.Infinity, d.Value)
	case AtLeast:
		return model.Interval(d.Value, model.Infinity)
	}
	return model.SetOf(d.Value)
}

// ParseDecision reads a decision such as "E=5", "day[2] != Mon" or "x < 7".
func ParseDecision(m *model.Model, text string) (Decision, error) {
	// The search starts from the right, because a quoted name may hold any character.
	end := strings.LastIndexAny(text, "=<>") + 1
	start := len(strings.TrimRight(text[:end], "=<>!"))
	forms := map[string]Decision{
		"=": {Relation: Equal}, "==": {Relation: Equal}, "!=": {Relation: NotEqual},
		"<=": {Relation: AtMost}, "<": {Relation: AtMost, Value: -1},
		">=": {Relation: AtLeast}, ">": {Relation: AtLeast, Value: 1},
	}
	d, ok := forms[text[start:end]]
	if !ok {
		return d, errors.New("write a variable, one of = != < <= > >=, and a value, as in x[1]=5")
	}
	name, valueText := strings.TrimSpace(text[:start]), strings.TrimSpace(text[end:])
	if d.Var, ok = m.FindVar(name); !ok {
		// A shell takes the quotes off a quoted name.
		d.Var, ok = m.FindVar("'" + name + "'")
	}
	if !ok {
		return d, fmt.Errorf("the model has no variable %q", name)
	}
	below, above, ok := m.Neighbours(d.Var, valueText)
	switch {
	case !ok:
		return d, fmt.Errorf("%q is not a value for %s", valueText, model.Printable(name))
	case below == above:
		d.Value += below
	case d.Relation == AtMost:
		d.Value = below
	case d.Relation == AtLeast:
		d.Value = above
	default:
		return d, fmt.Errorf("%s cannot be %s; the nearest values are %s and %s",
			model.Printable(name), valueText, m.ValueName(d.Var, below), m.ValueName(d.Var, above))
	}
	return d, nil
}
