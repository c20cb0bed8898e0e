package minizinc

import (
	"context"
	"errors"
	"slices"

	"fdtui/model"
	"fdtui/model/internal/textfile"
	"fdtui/model/minizinc/internal/graft"
	"fdtui/model/minizinc/internal/handover"
	"fdtui/model/minizinc/internal/subset"
)

// AddConstraint returns m with one more source constraint, given as a MiniZinc expression over its
// declarations, such as "x + y <= 7". Every identity in m means the same in the result.
func AddConstraint(m *model.Model, text string) (*model.Model, error) {
	added, err := subset.AddConstraint(m, textfile.Clean(text))
	return added, plain(err)
}

// AddConstraint is like the function of that name, but takes whatever a constraint item of the problem could
// hold: its parameters, functions and set variables, and any global. m is the problem's model, or one that
// AddConstraint has made from it. What is beyond the built-in reader goes to the minizinc program, unless the
// problem was loaded with that reader alone.
func (p *Problem) AddConstraint(ctx context.Context, m *model.Model, text string) (*model.Model, error) {
	if p.inputs == nil || p.inputs.isFlat {
		return AddConstraint(m, text)
	}
	text = textfile.Clean(text)
	added, err := p.addAsItem(ctx, m, text)
	if err == nil || ctx.Err() != nil {
		return added, err
	}
	// The names on the screen also work where they are no MiniZinc, such as that of a set's member.
	if added, plainErr := AddConstraint(m, text); plainErr == nil {
		return added, nil
	}
	return nil, plain(err)
}

func (p *Problem) addAsItem(ctx context.Context, m *model.Model, text string) (*model.Model, error) {
	reason := &model.Error{Message: "this model was compiled by the minizinc program"}
	if p.compiled == nil {
		input, err := p.inputs.forSubset()
		if err != nil {
			return nil, err
		}
		added, err := subset.AddConstraintWithin(ctx, input, m, text)
		reason = unsupported(err)
		switch {
		case reason == nil:
			return added, err
		case p.request.Reader == Builtin:
			return nil, reason
		}
	}
	item, err := graft.Item(text)
	if err != nil {
		return nil, err
	}
	scion, err := p.compileItem(ctx, item, reason)
	// The globals are included only if need be, since the model may have its own of the same names.
	if err != nil && ctx.Err() == nil {
		withGlobals, retryErr := p.compileItem(ctx, item+`; include "globals.mzn";`, reason)
		fault, ok := errors.AsType[*model.Error](retryErr)
		if retryErr == nil || ok && fault.Position.File == graft.File {
			scion, err = withGlobals, retryErr
		}
	}
	if err != nil {
		return nil, err
	}
	return graft.Onto(m, scion, "posted: "+text)
}

// compileItem compiles a constraint item with the problem's declarations and data, and none of its constraints.
func (p *Problem) compileItem(ctx context.Context, item string, reason *model.Error) (*model.Model, error) {
	in := *p.inputs
	in.models, in.checker, in.scales = slices.Clone(in.models), handover.File{}, handover.ScalesOf(p.Model)
	for i, file := range in.models {
		others := []string{item}
		for _, name := range p.Model.Files() {
			if name != file.Name {
				others = append(others, p.Model.Lines(name)...)
			}
		}
		in.models[i].Text = graft.Vocabulary(file.Text, others)
	}
	in.models = append(in.models, handover.File{Name: graft.File, Text: item})
	scion := &Problem{}
	err := scion.handOver(ctx, Request{KeepSource: true}.withDefaults(), &in, reason)
	return scion.Model, err
}
