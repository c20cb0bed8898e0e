package minizinc

import (
	"context"
	"errors"
	"io"
	"slices"
	"sync"

	"fdtui/model"
	"fdtui/model/flatzinc"
	"fdtui/model/minizinc/internal/handover"
)

// OutputMode is a form in which solutions are printed, as in `minizinc --output-mode`.
type OutputMode string

// The output modes. The empty one prints as DZN does, and also lets OutputText show the output item.
const (
	DZN  OutputMode = handover.DZN  // an assignment for each variable
	Item OutputMode = handover.Item // the model's output item, and without one, DZN
	JSON OutputMode = handover.JSON // an object with a key for each variable
)

// Printer writes the solutions of one problem, each followed by a line of ten dashes. A model that came
// through the hand-over is printed by MiniZinc itself, which alone knows the sets and the values that it
// compiled away. Where MiniZinc fails, Request.Log is told, and the solver's own values are written.
type Printer struct {
	w            io.Writer
	formatter    *handover.Formatter // in front of w, if MiniZinc does the printing
	declarations []model.Declaration
	appendRaw    func([]byte, []model.Declaration, func(model.Var) int64) []byte
	buffer       []byte
}

// Print starts a printer. Until Close returns, nothing else may write to w, and it may be written from
// another goroutine. The end of the context loses no solution that Solution has accepted, so a search that
// is interrupted can still print its best.
func (p *Problem) Print(ctx context.Context, w io.Writer) (*Printer, error) {
	printer := &Printer{w: w, declarations: p.Model.Declarations(), appendRaw: flatzinc.AppendSolution}
	if p.compiled != nil {
		printer.declarations = p.compiled.RawDeclarations()
	}
	if plan := p.Model.Plan(); p.request.OutputObjective && plan.Goal != model.Satisfy {
		objective := model.Declaration{
			Name: "_objective", Vars: []model.Var{plan.Objective}, Scale: p.Model.Scale(plan.Objective), Output: true,
		}
		isShown := func(d model.Declaration) bool { return d.Name == objective.Name && d.Output }
		if !slices.ContainsFunc(printer.declarations, isShown) {
			printer.declarations = append(slices.Clip(printer.declarations), objective)
		}
	}
	if p.request.Output == JSON {
		printer.appendRaw = appendJSON
	}
	compiled := p.compiled
	if p.output != nil && p.request.Output == Item {
		var err error
		compiled, err = p.compileOutput(ctx)
		if err != nil && p.output.hasItem {
			p.request.Log("warning: the values are printed in place of the output item: " + err.Error())
		}
	}
	if compiled != nil {
		printer.formatter = compiled.Formatter(ctx, w)
	}
	return printer, nil
}

// Solution prints the solution in which each variable has the given value.
func (p *Printer) Solution(value func(model.Var) int64) error {
	p.buffer = p.appendRaw(p.buffer[:0], p.declarations, value)
	if p.formatter != nil {
		return p.formatter.Solution(value, slices.Clone(p.buffer))
	}
	_, err := p.w.Write(p.buffer)
	return err
}

// Close returns once every solution has been written. It may be called again.
func (p *Printer) Close() error {
	if p.formatter == nil {
		return nil
	}
	return p.formatter.Close()
}

// HasOutputText reports whether the model has an output item or a solution checker, and the minizinc program is at
// hand to evaluate it. With the Builtin reader it is not, since that choice starts no program.
func (p *Problem) HasOutputText() bool {
	if p.compiled != nil {
		return p.compiled.HasItem() || p.inputs.checker.Text != ""
	}
	if p.output == nil || !p.output.hasItem || p.request.Reader == Builtin {
		return false
	}
	_, isInstalled := handover.FindProgram()
	return isInstalled
}

// OutputText returns what the model's output item traces and prints for a solution, with any checker's report.
// It runs minizinc, which takes a few tenths of a second, and is safe for concurrent use. The text is the model's own,
// and may hold control characters.
func (p *Problem) OutputText(ctx context.Context, value func(model.Var) int64) (string, error) {
	if !p.HasOutputText() {
		return "", errors.New("this takes a model with an output item, and the minizinc program")
	}
	compiled := p.compiled
	if compiled == nil {
		var err error
		if compiled, err = p.compileOutput(ctx); err != nil {
			return "", err
		}
	}
	return compiled.ItemText(ctx, value)
}

// lazyOutput is the output model for a model of the built-in reader's, which is compiled only if it is asked for.
type lazyOutput struct {
	hasItem bool

	mutex    sync.Mutex
	compiled *handover.Result
}

func (p *Problem) compileOutput(ctx context.Context) (*handover.Result, error) {
	p.output.mutex.Lock()
	defer p.output.mutex.Unlock()
	if p.output.compiled != nil {
		return p.output.compiled, nil
	}
	program, isInstalled := handover.FindProgram()
	if !isInstalled {
		return nil, errors.New(installAdvice)
	}
	in := p.inputs.forHandover(program, p.request)
	in.Output.Mode, in.Progress = handover.Item, func(string) {}
	compiled, err := handover.CompileOutput(ctx, in, p.Model)
	p.output.compiled = compiled
	return compiled, plain(err)
}
