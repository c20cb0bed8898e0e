package pane

import (
	"context"
	"sync"

	"fdtui/model"
	"fdtui/model/minizinc"
	"fdtui/tui/internal/picture"
	"fdtui/tui/internal/theme"
	"fdtui/tui/internal/values"
	"fdtui/tui/internal/workspace"
)

// printer has minizinc evaluate the model's output item, in the background and for one solution at a time.
type printer struct {
	output   picture.Output
	canPrint bool
	// printed is the reading that the output is of.
	printed    values.Key
	isPrinting bool

	ctx  context.Context
	stop context.CancelFunc
	// running is held while minizinc runs.
	running *sync.Mutex
}

func newPrinter(problem *minizinc.Problem) printer {
	ctx, stop := context.WithCancel(context.Background())
	return printer{canPrint: problem.HasOutputText(), ctx: ctx, stop: stop, running: &sync.Mutex{}}
}

// CanPrint reports whether the model has an output item, and minizinc is there to evaluate it.
func (p *printer) CanPrint() bool { return p.canPrint }

// StopPrinting returns once no minizinc is left running.
func (p *printer) StopPrinting() {
	p.stop()
	p.running.Lock()
	defer p.running.Unlock()
}

// print brings the output up to a reading, which must be a solution. Until then the old text stands, faded.
func (p *printer) print(w *workspace.Workspace, reading values.Reading) {
	if p.printed == reading.Key {
		p.output.IsStale = false
		return
	}
	p.output.IsStale = true
	if p.isPrinting {
		return
	}
	p.isPrinting = true
	// The solver may have moved on before minizinc is done.
	solution := make([]int64, w.Index().Model().NumVars())
	for v := range solution {
		solution[v], _ = reading.Value(model.Var(v))
	}
	problem := w.Problem
	w.Background(func() func() {
		text, err := p.run(problem, solution)
		return func() {
			p.printed, p.isPrinting = reading.Key, false
			if err != nil {
				p.output.Set(theme.Bad, err.Error())
			} else {
				p.output.Set(theme.Plain, text)
			}
		}
	})
}

func (p *printer) run(problem *minizinc.Problem, solution []int64) (string, error) {
	p.running.Lock()
	defer p.running.Unlock()
	if err := p.ctx.Err(); err != nil {
		return "", err
	}
	return problem.OutputText(p.ctx, func(v model.Var) int64 { return solution[v] })
}
