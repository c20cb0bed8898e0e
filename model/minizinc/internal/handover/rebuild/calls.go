package rebuild

import "fdtui/model"

// Call is a global as the author called it, over the variables of the base.
type Call struct {
	model.Call
	Place Place
}
