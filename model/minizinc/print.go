package minizinc

import (
	"context"
	"io"

	"fdtui/model"
	"fdtui/model/flatzinc"
	"fdtui/model/minizinc/internal/handover"
)

// Printer writes the solutions of one problem, each followed by a line of ten dashes. A model that came
// through the hand-over is printed by MiniZinc itself, which alone knows the sets and the values that it
// compiled away.
type Printer struct {
	w            io.Writer
	formatter    *handover.Formatter // in front of w, if MiniZinc does the printing
	declarations []model.Declaration
	buffer       []byte
}

// Print starts a printer. Until Close returns, nothing else may write to w, and it may be written from
// another goroutine. The end of the context loses no solution that Solution has accepted, so a search that
// is interrupted can still print its best.
func (p *Problem) Print(ctx context.Context, w io.Writer) (*Printer, error) {
	if p.compiled == nil {
		return &Printer{w: w, declarations: p.Model.Declarations()}, nil
	}
	formatter, err := p.compiled.Formatter(ctx, w)
	if err != nil {
		return nil, err
	}
	return &Printer{w: formatter, formatter: formatter, declarations: p.compiled.Outputs}, nil
}

// Solution prints the solution in which each variable has the given value.
func (p *Printer) Solution(value func(model.Var) int64) error {
	p.buffer = flatzinc.AppendSolution(p.buffer[:0], p.declarations, value)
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
