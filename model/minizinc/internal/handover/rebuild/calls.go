package rebuild

import (
	"slices"

	"fdtui/model"
)

// Call is a global as the author called it, over the variables of the base.
type Call struct {
	model.Call
	Place Place
}

// addCalls records the calls in the model's variables. They change nothing about the model, so a call on a variable
// that did not last is left out.
func (e *emitter) addCalls(needed, isSource []bool) {
	for _, call := range e.Calls {
		isWhole := isSource[call.Place.Item]
		rename := func(vars []model.Var) []model.Var {
			vars = slices.Clone(vars)
			for i := range vars {
				switch v := e.resolve(vars[i]); {
				case needed[v]:
					vars[i] = e.renamed[v]
				case e.variables[v].isFixed:
					vars[i] = e.builder.Constant(e.variables[v].value)
				default:
					isWhole = false
				}
			}
			return vars
		}
		renamed := model.Call{Global: call.Global, First: call.First, Present: rename(call.Present)}
		for _, argument := range call.Args {
			renamed.Args = append(renamed.Args, rename(argument))
		}
		if isWhole {
			e.within(call.Place)
			e.builder.AddCall(renamed)
		}
	}
}
