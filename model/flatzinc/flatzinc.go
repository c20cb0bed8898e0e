// Package flatzinc reads FlatZinc, the language that MiniZinc compiles to, and its JSON form, and writes solutions.
//
// It takes every integer and boolean builtin, with the _reif and _imp forms, and the global constraints of
// fdtui's solver library. Floats become decimals, exactly, if the integers determine them. Other floats and set
// variables are refused.
package flatzinc

import (
	"context"
	"errors"

	"fdtui/model"
	"fdtui/model/internal/flat"
)

// Read parses the text of the file with the given name. The text has "\n" between its lines, and the model
// keeps it. The error is a *model.Error, or else that of the context.
//
// Variables keep their order. Each constraint is a source constraint of its own, unless mzn_path or
// mzn_constraint_name annotations tie it to others.
func Read(ctx context.Context, name, text string) (*model.Model, error) {
	m, err := flat.Read(ctx, name, text, nil)
	if fault, ok := errors.AsType[*model.Error](err); ok {
		return nil, fault
	}
	return m, err
}
