// Package handover has the minizinc program compile a model, and reads the FlatZinc that comes back.
//
// MiniZinc never sees the author's files, only decoded copies in a temporary folder that is gone when
// Compile returns. Every position that it reports is translated back.
package handover

import (
	"context"
	"errors"
	"os"

	"fdtui/model"
	"fdtui/model/internal/flat"
	"fdtui/model/minizinc/internal/outline"
)

// File is decoded text, under the name that messages give it.
type File struct {
	Name, Text string
	IsJSON     bool
	OnDisk     bool // Name is a path, beside which included files are sought
}

// Input is what to compile.
type Input struct {
	Program      string // from FindProgram
	Models, Data []File
	Defaults     File  // assignments for the parameters that nothing else assigns
	Checker      File  // a model that judges each solution, if its Text is not empty
	Solve        Solve // for the checker
	IncludeDirs  []string
	Included     map[string]string // texts that stand in for those of included files, by path
	Output       Output
	KeepSource   bool
	Progress     func(stage string)
	Log          func(line string) // told of what the model traces, and of faults in printing; may be nil
	Seed         int64             // of the model's random functions, so that each compilation draws the same numbers
	// Scales are those of an earlier compilation, so that a value of a decimal means the same in both.
	Scales Scales
}

// Result is a compiled model.
type Result struct {
	Model    *model.Model
	Includes []string            // the author's files that the models include
	Texts    map[string]string   // of those files, as they were compiled
	Outputs  []model.Declaration // what a Formatter must be told of each solution

	printing   printing
	provenance *provenance // nil unless the source was kept
}

// Compile runs MiniZinc. A model that MiniZinc finds inconsistent is no error, but has no solution.
func Compile(ctx context.Context, in Input) (*Result, error) {
	w, err := newWorkspace(in)
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(w.folder)
	if warning := w.localOptionalWarning(ctx); warning != nil {
		w.remarks = append(w.remarks, warning)
	}
	compile := w.compileForSolving
	if in.KeepSource {
		compile = w.compileWithSource
	} else if w.leavesAbsentValuesOpen() {
		compile = w.compileWithOptionals
	}
	result, err := compile(ctx)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return result, err
}

// compileForSolving lets MiniZinc simplify all that it can.
func (w *workspace) compileForSolving(ctx context.Context) (*Result, error) {
	text, messages, err := w.flatten(ctx, attempt{notes: w.askForOptionalValues(ctx)})
	if err != nil {
		return nil, err
	}
	m, err := w.read(ctx, text, nil)
	if refused, isFloat := errors.AsType[*flat.FloatError](err); isFloat {
		return nil, w.floatRefusal(ctx, refused)
	}
	if err != nil {
		return nil, err
	}
	if m, err = w.withWarnings(m, m, messages); err != nil {
		return nil, err
	}
	return w.result(m, m.Declarations())
}

// withWarnings gives m those of the compiler, and those of reading its FlatZinc into base, which may be m.
func (w *workspace) withWarnings(m, base *model.Model, messages []message) (*model.Model, error) {
	for _, warning := range base.Warnings() {
		*warning = *w.atSolveItem(warning.Message)
	}
	warnings := w.warnings(messages)
	if m != base {
		warnings = append(warnings, base.Warnings()...)
	}
	if len(warnings) == 0 {
		return m, nil
	}
	extended := m.Extend()
	for _, warning := range warnings {
		extended.Warn(warning)
	}
	return extended.Build()
}

// attempt says how to compile.
type attempt struct {
	flags      []string
	guarded    map[partID]bool // the conjuncts to put under a guard
	decomposed []model.Kind    // the globals not to keep whole under a guard
	tracing    tracing
	opensTurns bool
	notesCalls bool
	notes      string // more items, in a file of their own
}

// atSolveItem moves a warning about the FlatZinc's search annotations to where the author wrote them.
func (w *workspace) atSolveItem(text string) *model.Error {
	for _, candidate := range w.items {
		if candidate.Kind == outline.Solve {
			return w.fault(candidate.Position, text)
		}
	}
	return w.fault(model.Position{File: w.models[0].Name}, text)
}
