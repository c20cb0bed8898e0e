// Package annotation is the one reader of search annotations. It knows which there are, what arguments each takes, and
// what it does to a plan. FlatZinc, MiniZinc and the workbench's prompt only supply the values of the arguments.
package annotation

import (
	"errors"
	"fmt"
	"slices"

	"fdtui/model"
)

// Kind says what an argument is, and so which field of an Argument holds it.
type Kind uint8

// The kinds of argument.
const (
	Variables   Kind = iota // Vars
	Numbers                 // Ints
	Number                  // Int
	Decimal                 // Float
	Choice                  // Word
	Annotations             // a list of them, which the caller reads one by one
)

// Argument is the value of one argument.
type Argument struct {
	Vars  []model.Var
	Ints  []int64
	Int   int64
	Float float64
	Word  string
}

// Form is one annotation.
type Form struct {
	Name string
	// Arguments may be left out from the place Required on.
	Arguments []Kind
	Required  int
	// IsHint is set if a search can do without it. Solvers differ in the forms that they take, so a fault in its
	// arguments is only worth a warning.
	IsHint bool

	apply func(*call) error // nil if it does nothing itself
}

// call is an annotation that is being applied.
type call struct {
	name      string
	plan      *model.Plan
	arguments []Argument
	warn      func(argument int, message string)
}

// FormOf returns the annotation of a name.
func FormOf(name string) (Form, bool) {
	switch name {
	case "seq_search", "warm_start_array":
		return Form{name, []Kind{Annotations}, 1, false, nil}, true
	case "int_search", "bool_search":
		return Form{name, []Kind{Variables, Choice, Choice, Choice}, 3, false, (*call).intSearch}, true
	case "fdtui_member_search": // what the solver library makes of set_search
		return Form{name, []Kind{Variables, Numbers, Numbers, Choice, Choice, Choice}, 5, false, (*call).setSearch}, true
	case "restart_constant", "restart_linear", "restart_luby":
		return Form{name, []Kind{Number}, 1, true, (*call).restart}, true
	case "restart_geometric":
		return Form{name, []Kind{Decimal, Number}, 2, true, (*call).restart}, true
	case "warm_start":
		return Form{name, []Kind{Variables, Numbers}, 2, true, (*call).warmStart}, true
	case "relax_and_reconstruct":
		return Form{name, []Kind{Variables, Number, Numbers}, 2, true, (*call).relax}, true
	case "restart_none", "empty_annotation", "mzn_path":
		return Form{Name: name, IsHint: true}, true
	}
	return Form{}, false
}

// Takes reports whether it can have that many arguments.
func (f Form) Takes(count int) bool { return count >= f.Required && count <= len(f.Arguments) }

// Apply changes a plan, which keeps none of the arguments' slices. warn is told of each choice that the solver lacks.
// An error says why the annotation can have no effect.
func (f Form) Apply(plan *model.Plan, arguments []Argument, warn func(argument int, message string)) error {
	if !f.Takes(len(arguments)) {
		return ErrArguments
	} else if f.apply == nil {
		return nil
	}
	return f.apply(&call{f.Name, plan, arguments, warn})
}

// ErrArguments is the fault of arguments that are of the wrong number or kind.
var ErrArguments = errors.New("it does not take these arguments")

// Ignored words the warning about an annotation that has a fault.
func Ignored(name string, reason error) string {
	return fmt.Sprintf("the search annotation %q is ignored: %v", name, reason)
}

// Unknown words the warning about an annotation that has no form.
func Unknown(name string) string {
	return fmt.Sprintf("the search annotation %q is not supported, and is ignored", name)
}

func (c *call) intSearch() error {
	c.addPhase(nil, 1)
	return nil
}

func (c *call) setSearch() error {
	booleans, sets, elements := c.arguments[0].Vars, c.arguments[1].Ints, c.arguments[2].Ints
	if len(sets) != len(booleans) || len(elements) != len(booleans) {
		return errors.New("each of these booleans needs a set and an element")
	}
	var members []model.SetMember
	for i, set := range sets {
		members = append(members, model.SetMember{Set: set, Element: elements[i]})
	}
	c.addPhase(members, 3)
	return nil
}

// addPhase takes the choices from a place in the arguments on.
func (c *call) addPhase(members []model.SetMember, first int) {
	choices := c.arguments[first:]
	phase := model.Phase{
		Vars: slices.Clone(c.arguments[0].Vars), Members: members,
		Variable: model.VariableChoice(choices[0].Word), Value: model.ValueChoice(choices[1].Word),
	}
	const lacking = "the %s choice %q is not supported; %s is used instead"
	if !phase.Variable.Known() {
		c.warn(first, fmt.Sprintf(lacking, "variable", phase.Variable, model.InputOrder))
		phase.Variable = model.InputOrder
	}
	if !phase.Value.Known() {
		c.warn(first+1, fmt.Sprintf(lacking, "value", phase.Value, model.IndomainMin))
		phase.Value = model.IndomainMin
	}
	if len(choices) > 2 && choices[2].Word != "complete" {
		c.warn(first+2, fmt.Sprintf("the strategy %q is not supported; the search is complete", choices[2].Word))
	}
	c.plan.Phases = append(c.plan.Phases, phase)
}

func (c *call) restart() error {
	scale := c.arguments[len(c.arguments)-1].Int
	restart := model.Restart{Kind: model.RestartKind(c.name), Scale: scale, Base: c.arguments[0].Float}
	switch {
	case restart.Scale < 1:
		return errors.New("its scale must be at least 1")
	case restart.Kind == model.RestartGeometric && !(restart.Base >= 1):
		return errors.New("its base must be at least 1")
	case c.plan.Restart.Kind != "" && c.plan.Restart != restart:
		return fmt.Errorf("%s comes before it", c.plan.Restart.Kind)
	}
	c.plan.Restart = restart
	return nil
}

func (c *call) warmStart() error {
	c.startFrom(c.arguments[1].Ints)
	return nil
}

// startFrom allows for MiniZinc, which leaves the values short where the last ones were absent.
func (c *call) startFrom(values []int64) {
	vars := c.arguments[0].Vars
	for i := range min(len(vars), len(values)) {
		c.plan.WarmStart = append(c.plan.WarmStart, model.Assignment{Var: vars[i], Value: values[i]})
	}
}

func (c *call) relax() error {
	percent := c.arguments[1].Int
	switch {
	case percent < 0 || percent > 100:
		return fmt.Errorf("%d is no percentage", percent)
	case len(c.plan.Relax.Vars) > 0:
		return errors.New("another comes before it")
	}
	c.plan.Relax = model.Relaxation{Vars: slices.Clone(c.arguments[0].Vars), KeepPercent: int(percent)}
	if len(c.arguments) > 2 {
		c.startFrom(c.arguments[2].Ints)
	}
	return nil
}
