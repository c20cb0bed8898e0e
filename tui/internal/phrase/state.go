package phrase

import "fdtui/engine"

// Overflow stands for "failed" or "unsatisfiable" wherever the limit of 64 bits may be the cause.
const Overflow = "overflow"

// State says in a word how far a solver has come.
func State(solver *engine.Solver) string {
	state := solver.State()
	if state == engine.Failed && solver.Overflow() != nil {
		return Overflow
	}
	return state.String()
}
