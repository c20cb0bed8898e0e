package explore

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"fdtui/model"
)

// adviceCall is an annotation that is no phase, with its arguments.
var adviceCall = regexp.MustCompile(
	`(?:::\s*)?\b(restart_none\b|(?:restart_\w+|warm_start|relax_and_reconstruct)\s*\([^()]*\))`)

// advise changes a plan as a match of adviceCall says. It takes the place of the model's own of that kind.
func advise(m *model.Model, plan *model.Plan, call string) error {
	words := strategyWord.FindAllString(call, -1)
	name, arguments := words[0], words[1:]
	if name != "warm_start" && name != "relax_and_reconstruct" {
		return setRestart(plan, model.RestartKind(name), arguments)
	}
	var vars []model.Var
	for ; len(arguments) > 0 && varsNamed(m, arguments[0]) != nil; arguments = arguments[1:] {
		vars = append(vars, varsNamed(m, arguments[0])...)
	}
	if len(vars) == 0 || len(arguments) == 0 {
		return errors.New("write warm_start(x, [3, 1, 2]) or relax_and_reconstruct(x, 80)")
	}
	if name == "relax_and_reconstruct" {
		percent, err := strconv.Atoi(arguments[0])
		if err != nil || percent < 0 || percent > 100 {
			return fmt.Errorf("%q is no percentage", arguments[0])
		}
		plan.Relax, arguments = model.Relaxation{Vars: vars, KeepPercent: percent}, arguments[1:]
	}
	if len(arguments) == 0 {
		return nil
	}
	if len(arguments) != len(vars) {
		return fmt.Errorf("%s has %d variables, but %d values", name, len(vars), len(arguments))
	}
	plan.WarmStart = nil
	for i, v := range vars {
		value, ok := m.FindValue(v, arguments[i])
		if !ok {
			return fmt.Errorf("%q is not a value for %s", arguments[i], m.VarName(v))
		}
		plan.WarmStart = append(plan.WarmStart, model.Assignment{Var: v, Value: value})
	}
	return nil
}

func setRestart(plan *model.Plan, kind model.RestartKind, arguments []string) error {
	usage := errors.New("write restart_none, restart_geometric(1.5, 100), or restart_luby, _linear or _constant(100)")
	restart := model.Restart{Kind: kind}
	switch {
	case kind == "restart_none":
		plan.Restart = model.Restart{}
		return nil
	case kind == model.RestartGeometric && len(arguments) == 2:
		restart.Base, _ = strconv.ParseFloat(arguments[0], 64)
		if !(restart.Base >= 1) {
			return usage
		}
	case len(arguments) != 1,
		!slices.Contains([]model.RestartKind{model.RestartLuby, model.RestartLinear, model.RestartConstant}, kind):
		return usage
	}
	restart.Scale, _ = strconv.ParseInt(arguments[len(arguments)-1], 10, 64)
	if restart.Scale < 1 {
		return usage
	}
	plan.Restart = restart
	return nil
}

func declarationNamed(m *model.Model, name string) (model.Declaration, bool) {
	for _, d := range m.Declarations() {
		if d.Name == name {
			return d, true
		}
	}
	return model.Declaration{}, false
}

// varsNamed returns the elements of an array, one variable, or nil.
func varsNamed(m *model.Model, name string) []model.Var {
	if d, ok := declarationNamed(m, name); ok {
		return d.Vars
	}
	if v, ok := m.FindVar(name); ok && !m.IsConstant(v) {
		return []model.Var{v}
	}
	return nil
}

// appendMembers adds what the booleans of a declaration of sets stand for.
func appendMembers(members []model.SetMember, d model.Declaration) []model.SetMember {
	elements, first := d.Dims[len(d.Dims)-1], len(members)
	for i := range d.Vars {
		member := model.SetMember{Set: int64(first + i/elements.Len()), Element: elements.Min + int64(i%elements.Len())}
		members = append(members, member)
	}
	return members
}
