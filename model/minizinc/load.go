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
	"fdtui/model/minizinc/internal/handover"
	"fdtui/model/minizinc/internal/missing"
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
	// ".mzn" added, or else the name of a sample. A solution checker, parameter files and a project may be among them.
	Paths []string
	// Defines holds assignments, as in "n=5; l=10".
	Defines []string
	Reader  Reader
	// Seed, if set, seeds the model's random functions. Otherwise a parameter file does, or each load draws anew.
	Seed *int64
	// KeepSource makes the hand-over keep the author's names, and each constraint item apart from the others
	// so that it can be switched off. The solutions are the same, and loading takes longer.
	KeepSource bool
	// KeepGivens makes a constraint of each value that the data gives to a variable, so that it too can be blamed and
	// switched off. Such a variable then counts as one that solutions show.
	KeepGivens bool
	// Progress, if set, is told of each stage as it begins.
	Progress func(stage string)

	// IncludeDirs holds more folders in which to look for included files.
	IncludeDirs []string
	// Output is the form in which Problem.Print will write solutions, and OutputObjective adds _objective to them.
	Output          OutputMode
	OutputObjective bool
	// Log, if set, is told of each line that the model traces, and of faults in printing. The lines are the model's
	// own text, and they may come from any goroutine, for as long as the problem is used.
	Log func(line string)
	// OfferData, if set, is told of the data files near a model that would give it the parameters that it lacks.
	OfferData func(paths []string)
	// Solve, if set, returns the value of each variable in a solution of m, or nil if there is none. Only a solution
	// checker with constraints of its own needs it.
	Solve func(ctx context.Context, m *model.Model) ([]int64, error)
}

// Problem is a loaded model.
type Problem struct {
	Model *model.Model
	Files []string // every file on disk that it was read from
	Hint  string   // a sample's line on what to watch for

	request  Request
	inputs   *inputs
	written  *inputs          // nil unless givens have been withdrawn from inputs
	compiled *handover.Result // nil unless the minizinc program made the model
	output   *lazyOutput      // nil unless the built-in reader made it
}

// Load reads a model with its data. A fault in the input is a *model.Error, and once the context is done
// the error is that of the context.
func Load(ctx context.Context, r Request) (*Problem, error) {
	if !slices.Contains([]Reader{"", Auto, Builtin, MiniZinc}, r.Reader) {
		return nil, fmt.Errorf("unknown reader %q; choose %s, %s or %s", r.Reader, Auto, Builtin, MiniZinc)
	}
	if !slices.Contains([]OutputMode{"", DZN, Item, JSON}, r.Output) {
		return nil, fmt.Errorf("unknown output mode %q; choose %s, %s or %s", r.Output, DZN, Item, JSON)
	}
	r = r.withDefaults()
	r.Progress("reading")
	in, err := gather(r)
	if err != nil {
		return nil, err
	}
	p, err := read(ctx, r, in)
	if lacking, ok := errors.AsType[*missing.Error](err); ok {
		p, err = readWithData(ctx, r, in, lacking)
	}
	if err != nil {
		return nil, plain(err)
	}
	if r.KeepGivens {
		p = p.withGivens(ctx)
	}
	return p, p.warn(in.warnings)
}

func (r Request) withDefaults() Request {
	if r.Progress == nil {
		r.Progress = func(string) {}
	}
	if r.Log == nil {
		r.Log = func(string) {}
	}
	if r.OfferData == nil {
		r.OfferData = func([]string) {}
	}
	if r.Solve == nil {
		r.Solve = solveUnconstrained
	}
	return r
}

// plain takes from a fault what only this package has a use for.
func plain(err error) error {
	if fault, ok := errors.AsType[*model.Error](err); ok {
		return fault
	}
	return err
}

func (p *Problem) warn(warnings []*model.Error) (err error) {
	if len(warnings) == 0 {
		return nil
	}
	warned := p.Model.Extend()
	for _, warning := range warnings {
		warned.Warn(warning)
	}
	p.Model, err = warned.Build()
	return err
}

func read(ctx context.Context, r Request, in *inputs) (p *Problem, err error) {
	p = &Problem{Files: slices.Clone(in.onDisk), Hint: in.hint, request: r, inputs: in}
	switch {
	case in.isFlat:
		p.Model, err = flatzinc.Read(ctx, in.models[0].Name, in.models[0].Text)
	case r.Reader == MiniZinc:
		err = p.handOver(ctx, r, in, &model.Error{Message: "the chosen reader is the minizinc program"})
	default:
		p.Model, err = readSubset(ctx, in)
		if err != nil {
			return p, p.askMiniZinc(ctx, r, in, err)
		}
		p.output = &lazyOutput{hasItem: in.models[0].HasOutputItem()}
	}
	return p, err
}

// askMiniZinc hands over a model at which the built-in reader stopped. Even what looks like a mistake may be a later
// release's language, so MiniZinc has the last word wherever it is installed.
func (p *Problem) askMiniZinc(ctx context.Context, r Request, in *inputs, stopped error) error {
	if beyond := unsupported(stopped); beyond != nil && r.Reader == Builtin {
		return extended(beyond, "the built-in reader stops here; `--reader auto` hands such a model to MiniZinc")
	} else if beyond != nil {
		return p.handOver(ctx, r, in, beyond)
	}
	mistake, isMistake := errors.AsType[*model.Error](stopped)
	_, isInstalled := handover.FindProgram()
	isCertain := errors.As(stopped, new(*subset.PastLimit)) || errors.As(stopped, new(*missing.Error))
	if !isMistake || isCertain || !isInstalled || r.Reader == Builtin {
		return stopped
	}
	err := p.handOver(ctx, r, in, mistake)
	// Unless MiniZinc stops at another place, the built-in reader has more to say about it.
	theirs, isRefused := errors.AsType[*model.Error](err)
	if isRefused && (theirs.Position.Line == 0 || overlap(mistake.Position, theirs.Position)) {
		return mistake
	}
	return err
}

func overlap(a, b model.Position) bool {
	return a.File == b.File && a.Line == b.Line && a.Column <= max(b.Column, b.EndColumn) &&
		b.Column <= max(a.Column, a.EndColumn)
}

func readSubset(ctx context.Context, in *inputs) (*model.Model, error) {
	input, err := in.forSubset()
	if err != nil {
		return nil, err
	}
	return subset.Read(ctx, input)
}

// forSubset returns a *subset.Unsupported if there are files of a kind that the built-in reader does not take.
func (in *inputs) forSubset() (subset.Input, error) {
	beyond := func(file, what string) (subset.Input, error) {
		return subset.Input{}, &subset.Unsupported{Fault: fileFault(file, what+" is beyond the built-in reader")}
	}
	if len(in.models) > 1 {
		return beyond(in.models[1].Name, "a second model file")
	}
	if in.checker.Text != "" {
		return beyond(in.checker.Name, "a solution checker")
	}
	input := subset.Input{Model: subset.File{Name: in.models[0].Name, Text: in.models[0].Text}}
	for _, data := range in.data {
		if data.IsJSON {
			return beyond(data.Name, "JSON data")
		}
		input.Data = append(input.Data, subset.File{Name: data.Name, Text: data.Text})
	}
	if in.defaults.Text != "" {
		input.Defaults = []subset.File{{Name: in.defaults.Name, Text: in.defaults.Text}}
	}
	return input, nil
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
	compiled, err := handover.Compile(ctx, in.forHandover(program, r))
	if err != nil {
		return err
	}
	p.Model, p.Files, p.compiled = compiled.Model, append(p.Files, compiled.Includes...), compiled
	return nil
}

func (in *inputs) forHandover(program string, r Request) handover.Input {
	return handover.Input{
		Program: program, Models: in.models, Data: in.data, Defaults: in.defaults,
		Checker: in.checker, Solve: r.Solve, IncludeDirs: in.includeDirs, Included: in.included,
		Seed: in.seed, Scales: in.scales,
		Output:     handover.Output{Mode: string(r.Output), Objective: r.OutputObjective},
		KeepSource: r.KeepSource, Progress: r.Progress, Log: r.Log,
	}
}

func extended(fault *model.Error, advice string) *model.Error {
	return &model.Error{Position: fault.Position, Message: fault.Message + "\n" + advice, Excerpt: fault.Excerpt}
}
