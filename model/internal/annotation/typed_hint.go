package annotation

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"

	"fdtui/model"
)

// typedHint is an annotation that is no phase, with its arguments.
var typedHint = regexp.MustCompile(
	`(?:::\s*)?\b(restart_none\b|(?:restart_\w+|warm_start|relax_and_reconstruct)\s*\([^()]*\))`)

// applyHint changes a plan as a match of typedHint says. It takes the place of the model's own of that kind.
func applyHint(m *model.Model, plan *model.Plan, text string) error {
	words := typedWord.FindAllString(text, -1)
	form, isKnown := FormOf(words[0])
	arguments, err := typedArguments(m, form, words[1:])
	var alone model.Plan
	if err == nil {
		err = form.Apply(&alone, arguments, nil)
	}
	isRestart := len(form.Arguments) == 0 || form.Arguments[0] != Variables
	switch {
	case isRestart && (err != nil || !isKnown):
		return errors.New("write restart_none, restart_geometric(1.5, 100), or restart_luby, _linear or _constant(100)")
	case errors.Is(err, ErrArguments):
		return errors.New("write warm_start(x, [3, 1, 2]) or relax_and_reconstruct(x, 80)")
	case err != nil:
		return err
	case isRestart:
		plan.Restart = alone.Restart
	case alone.Relax.Vars != nil:
		plan.Relax = alone.Relax
	}
	if alone.WarmStart != nil {
		plan.WarmStart = alone.WarmStart
	}
	return nil
}

// typedArguments shares out words, which have lost their brackets, among the arguments of a form.
func typedArguments(m *model.Model, form Form, words []string) (arguments []Argument, err error) {
	for i := 0; i < len(form.Arguments) && len(words) > 0 && err == nil; i++ {
		var a Argument
		switch form.Arguments[i] {
		case Variables:
			for ; len(words) > 0 && varsNamed(m, words[0]) != nil; words = words[1:] {
				a.Vars = append(a.Vars, varsNamed(m, words[0])...)
			}
			if a.Vars == nil {
				return nil, ErrArguments
			}
		case Numbers:
			if a.Ints, err = typedValues(m, form.Name, arguments[0].Vars, words); err != nil {
				return nil, err
			}
			words = nil
		case Number:
			a.Int, err = strconv.ParseInt(words[0], 10, 64)
			words = words[1:]
		case Decimal:
			a.Float, err = strconv.ParseFloat(words[0], 64)
			words = words[1:]
		}
		arguments = append(arguments, a)
	}
	if err != nil || len(words) > 0 {
		return nil, ErrArguments
	}
	return arguments, nil
}

func typedValues(m *model.Model, name string, vars []model.Var, words []string) ([]int64, error) {
	if len(words) != len(vars) {
		return nil, fmt.Errorf("%s has %d variables, but %d values", name, len(vars), len(words))
	}
	values := make([]int64, len(vars))
	for i, v := range vars {
		var ok bool
		if values[i], ok = m.FindValue(v, words[i]); !ok {
			return nil, fmt.Errorf("%q is not a value for %s", words[i], m.VarName(v))
		}
	}
	return values, nil
}
