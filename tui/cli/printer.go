package cli

import (
	"context"
	"io"

	"fdtui/model"
	"fdtui/model/minizinc"
)

// solutionPrinter prints the solutions of a search whose problem may be replaced on the way.
type solutionPrinter struct {
	out     io.Writer
	problem *minizinc.Problem
	printer *minizinc.Printer
}

func (p *solutionPrinter) prepare(ctx context.Context, problem *minizinc.Problem) error {
	if problem == p.problem {
		return nil
	}
	if err := p.close(); err != nil {
		return err
	}
	printer, err := problem.Print(ctx, p.out)
	if err == nil {
		p.problem, p.printer = problem, printer
	}
	return err
}

func (p *solutionPrinter) print(ctx context.Context, problem *minizinc.Problem, value func(model.Var) int64) error {
	if err := p.prepare(ctx, problem); err != nil {
		return err
	}
	return p.printer.Solution(value)
}

func (p *solutionPrinter) close() error {
	if p.printer == nil {
		return nil
	}
	return p.printer.Close()
}
