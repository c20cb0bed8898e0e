// Package subset reads a subset of MiniZinc with nothing installed, and keeps the model as it was written:
// one comparison is one constraint, and no variable is merged with another. docs/subset.md has the grammar.
//
// Whatever it accepts means what it means in MiniZinc. Text that may be valid MiniZinc but lies outside the
// subset gives an [*Unsupported]; a limit passed gives a [*PastLimit], and what looks like a mistake gives a plain
// [*model.Error], though a later release of MiniZinc may take it.
//
// The checker turns syntax into typed nodes, in which names are resolved and operators are reduced to a few.
// The flattener computes what is fixed and posts the rest. It measures loops before it unfolds them, so that
// a model past a limit is refused before the memory is used.
package subset

import (
	"context"
	"path/filepath"
	"strings"

	"fdtui/model"
	"fdtui/model/minizinc/internal/subset/syntax"
)

// File is a named text in UTF-8, with "\n" between its lines.
type File = syntax.File

// Unsupported reports a construct that only the minizinc program can judge. It unwraps to its Fault.
type Unsupported = syntax.Unsupported

// PastLimit reports a model that is too large to be worth handing over. It unwraps to its Fault.
type PastLimit = syntax.PastLimit

// Input is a model and its data.
type Input struct {
	Model    File
	Data     []File // .dzn files and -D texts
	Defaults []File // assignments that count only for parameters that nothing else sets
}

// Read builds the model. If ctx ends first, it returns the error of ctx.
func Read(ctx context.Context, in Input) (m *model.Model, err error) {
	defer syntax.Catch(&err)
	items := must(syntax.Parse(ctx, &in.Model))
	name := filepath.Base(in.Model.Name)
	builder := model.NewBuilder(strings.TrimSuffix(name, filepath.Ext(name)))
	builder.AddFile(in.Model.Name, in.Model.Text)
	for _, file := range in.Data {
		builder.AddFile(file.Name, file.Text)
	}

	c := newChecker(builder)
	c.bind(&items, parseData(ctx, in.Data), parseData(ctx, in.Defaults))
	c.checkDeclarations()
	goal := c.checkSolve(items.Solve)

	f := newFlattener(ctx, builder)
	builder.Grow(0, len(items.Constraints))
	sources := f.addSources(items.Constraints, c.declared)
	for _, s := range c.ordered {
		f.declare(s)
	}
	var rereader syntax.Rereader
	constraint := func(item *syntax.Constraint) *node { return c.condition(must(rereader.Expr(ctx, item))) }
	f.reserve(func(measure func(*node)) {
		for i := range items.Constraints {
			if item := &items.Constraints[i]; item.MayExpand {
				measure(constraint(item))
			} else {
				f.expect(&node{at: item.Span}, 1)
			}
		}
		for _, e := range goal.expressions() {
			measure(e)
		}
	})
	for id, source := range sources {
		if source.constraint != nil {
			f.constrain(model.SourceID(id), constraint(source.constraint))
		} else {
			f.postHeld(source.defined)
		}
	}
	f.solve(goal)
	return builder.Build()
}

func parseData(ctx context.Context, files []File) []syntax.Assignment {
	const onlyAssignments = "a data file holds only assignments, such as n = 5; this belongs in the model"
	var assignments []syntax.Assignment
	for i := range files {
		switch items := must(syntax.Parse(ctx, &files[i])); {
		case len(items.Includes) > 0:
			fail(items.Includes[0].Span, onlyAssignments)
		case len(items.Declarations) > 0:
			fail(items.Declarations[0].Span, onlyAssignments)
		case len(items.Constraints) > 0:
			fail(items.Constraints[0].Span, onlyAssignments)
		case items.Solve != nil:
			fail(items.Solve.Span, onlyAssignments)
		default:
			assignments = append(assignments, items.Assignments...)
		}
	}
	return assignments
}

func must[T any](result T, err error) T {
	if err != nil {
		syntax.Stop(err)
	}
	return result
}

// fail stops the reading at what is a mistake in the language that this reader knows.
func fail(at syntax.Span, format string, args ...any) { syntax.Stop(at.Fault(format, args...)) }

// decline stops the reading at a construct, which the arguments describe, that MiniZinc may well accept.
func decline(at syntax.Span, format string, args ...any) {
	syntax.Stop(at.Unsupported(format, args...))
}
