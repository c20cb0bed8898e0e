// Package missing holds the fault of a model that lacks its data, which both readers report.
package missing

import "fdtui/model"

// Error lists the parameters that have no value.
type Error struct {
	Fault      *model.Error
	Parameters []string
}

func (e *Error) Error() string { return e.Fault.Error() }

// Unwrap returns the plain fault.
func (e *Error) Unwrap() error { return e.Fault }
