// Package minizinc loads a model of any kind: FlatZinc directly, MiniZinc through a built-in reader for a
// subset of the language, and the rest by handing it over to the minizinc program.
//
// Whichever way a model comes in, it means the same, and a fault in it is a *model.Error at its author's
// own line. Nothing is left behind: no process, and no temporary file.
package minizinc

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"fdtui/model"
	"fdtui/model/flatzinc"
	"fdtui/model/internal/textfile"
	"fdtui/model/minizinc/internal/handover"
	"fdtui/model/minizinc/internal/subset"
)

// Reader says how a MiniZinc model is read.
type Reader string

// The readers. The empty one means Auto.
const (
	Auto     Reader = "auto"     // the built-in reader, and the minizinc program for what is beyond it
	Builtin  Reader = "builtin"  // only the built-in reader
	MiniZinc Reader = "minizinc" // only the minizinc program
)

// Request says what to load.
type Request struct {
	// Paths holds a model and its data files in any order. The model is a file, or else that path with
	// ".mzn" added, or else the name of a sample.
	Paths []string
	// Defines holds assignments, as in "n=5; l=10".
	Defines []string
	Reader  Reader
	// KeepSource makes the hand-over keep the author's names, and each constraint item apart from the others
	// so that it can be switched off. The solutions are the same, and loading takes longer.
	KeepSource bool
	// Progress, if set, is told of each stage as it begins.
	Progress func(stage string)
}

// Problem is a loaded model.
type Problem struct {
	Model *model.Model
	Files []string // every file on disk that it was read from
	Hint  string   // a sample's line on what to watch for

	compiled *handover.Result // nil unless the minizinc program made the model
}

// Load reads a model with its data. A fault in the input is a *model.Error, and once the context is done
// the error is that of the context.
func Load(ctx context.Context, r Request) (*Problem, error) {
	if !slices.Contains([]Reader{"", Auto, Builtin, MiniZinc}, r.Reader) {
		return nil, fmt.Errorf("unknown reader %q; choose %s, %s or %s", r.Reader, Auto, Builtin, MiniZinc)
	}
	if r.Progress == nil {
		r.Progress = func(string) {}
	}
	r.Progress("reading")
	in, err := gather(r.Paths, r.Defines)
	if err != nil {
		return nil, err
	}
	p := &Problem{Files: in.onDisk, Hint: in.hint}
	switch {
	case in.isFlat:
		p.Model, err = flatzinc.Read(ctx, in.models[0].Name, in.models[0].Text)
	case r.Reader == MiniZinc:
		err = p.handOver(ctx, r, in, &model.Error{Message: "the chosen reader is the minizinc program"})
	default:
		p.Model, err = readSubset(ctx, in)
		if beyond := unsupported(err); beyond != nil && r.Reader == Builtin {
			err = extended(beyond, "the built-in reader stops here; `--reader auto` hands such a model to MiniZinc")
		} else if beyond != nil {
			err = p.handOver(ctx, r, in, beyond)
		}
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

func readSubset(ctx context.Context, in *inputs) (*model.Model, error) {
	beyond := func(file, what string) error {
		return &subset.Unsupported{Fault: &model.Error{
			Position: model.Position{File: file}, Message: what + " is beyond the built-in reader",
		}}
	}
	if len(in.models) > 1 {
		return nil, beyond(in.models[1].Name, "a second model file")
	}
	input := subset.Input{Model: subset.File{Name: in.models[0].Name, Text: in.models[0].Text}}
	for _, data := range in.data {
		if data.IsJSON {
			return nil, beyond(data.Name, "JSON data")
		}
		input.Data = append(input.Data, subset.File{Name: data.Name, Text: data.Text})
	}
	if in.defaults.Text != "" {
		input.Defaults = []subset.File{{Name: in.defaults.Name, Text: in.defaults.Text}}
	}
	return subset.Read(ctx, input)
}

func unsupported(err error) *model.Error {
	if beyond, ok := errors.AsType[*subset.Unsupported](err); ok {
		return beyond.Fault
	}
	return nil
}

const installAdvice = "this needs MiniZinc 2.6 or later, and there is no `minizinc` on the PATH; install it with\n" +
	"`apt-get install minizinc`, with `brew install minizinc`, or from https://www.minizinc.org/software.html"

// handOver compiles with the minizinc program. The reason is the error to give if there is none.
func (p *Problem) handOver(ctx context.Context, r Request, in *inputs, reason *model.Error) error {
	program, found := handover.FindProgram()
	if !found {
		return extended(reason, installAdvice)
	}
	compiled, err := handover.Compile(ctx, handover.Input{
		Program: program, Models: in.models, Data: in.data, Defaults: in.defaults,
		KeepSource: r.KeepSource, Progress: r.Progress,
	})
	if err != nil {
		return err
	}
	p.Model, p.Files, p.compiled = compiled.Model, append(p.Files, compiled.Includes...), compiled
	return nil
}

func extended(fault *model.Error, advice string) *model.Error {
	return &model.Error{Position: fault.Position, Message: fault.Message + "\n" + advice, Excerpt: fault.Excerpt}
}

// AddConstraint returns m with one more source constraint, given as a MiniZinc expression over its
// declarations, such as "x + y <= 7". Every identity in m means the same in the result.
func AddConstraint(m *model.Model, text string) (*model.Model, error) {
	added, err := subset.AddConstraint(m, textfile.Clean(text))
	if beyond := unsupported(err); beyond != nil {
		return nil, beyond
	}
	return added, err
}
