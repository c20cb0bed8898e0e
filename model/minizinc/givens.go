package minizinc

import (
	"context"
	"maps"
	"slices"

	"fdtui/model"
	"fdtui/model/minizinc/internal/amend"
	"fdtui/model/minizinc/internal/handover"
)

// withGivens returns the problem with each value that is given to a variable as a constraint. A reader makes constants
// of those, so the model is read once more without them. If it cannot be, it stays as it is.
func (p *Problem) withGivens(ctx context.Context) *Problem {
	given := p.constantDeclarations()
	if len(given) == 0 {
		return p
	}
	in, places := p.withdrawGivens(given)
	if len(places) == 0 {
		return p
	}
	open, err := p.reread(ctx, in, p.request.KeepSource)
	if err != nil || (open.compiled == nil) != (p.compiled == nil) {
		return p
	}
	b := open.Model.Extend()
	for _, file := range slices.Concat(p.inputs.models, p.inputs.data) {
		isGiving := func(at model.Position) bool { return at.File == file.Name }
		if slices.ContainsFunc(slices.Collect(maps.Values(places)), isGiving) {
			b.AddFile(file.Name, file.Text)
		}
	}
	for _, d := range open.Model.Declarations() {
		if at, isGiven := places[d.Name]; isGiven && len(d.Vars) == len(given[d.Name].Vars) {
			p.postGivens(b, d, given[d.Name], at)
			delete(places, d.Name)
		}
	}
	if open.Model, err = b.Build(); err != nil || len(places) > 0 {
		return p
	}
	if open.compiled != nil {
		open.compiled = open.compiled.StandingFor(p.compiled)
	}
	open.request, open.written = p.request, p.inputs
	return open
}

// constantDeclarations returns the declarations of bounded variables of which some are constants.
func (p *Problem) constantDeclarations() map[string]model.Declaration {
	m, found := p.Model, map[string]model.Declaration{}
	isFixed := func(v model.Var) bool { return m.Bounds(v).Min == m.Bounds(v).Max }
	for _, d := range m.Declarations() {
		if d.Scale == 0 && slices.ContainsFunc(d.Vars, isFixed) {
			found[d.Name] = d
		}
	}
	if len(found) == 0 || p.inputs.isFlat {
		return nil
	}
	var bounded []string
	for _, file := range p.inputs.models {
		bounded = append(bounded, amend.Givens(file.Text)...)
	}
	maps.DeleteFunc(found, func(name string, _ model.Declaration) bool { return !slices.Contains(bounded, name) })
	return found
}

func (p *Problem) withdrawGivens(given map[string]model.Declaration) (*inputs, map[string]model.Position) {
	wanted := func(name string) bool { return given[name].Name != "" }
	isVariable := func(name string) bool {
		return slices.ContainsFunc(p.Model.Declarations(), func(d model.Declaration) bool { return d.Name == name })
	}
	in, places := *p.inputs, map[string]model.Position{}
	in.models, in.data = slices.Clone(in.models), slices.Clone(in.data)
	for _, files := range [][]handover.File{in.models, in.data} {
		for i, file := range files {
			var found map[string]model.Position
			if file.IsJSON {
				files[i].Text, found = amend.WithdrawFromJSON(file.Name, file.Text, wanted)
			} else {
				files[i].Text, found = amend.Withdraw(file.Name, file.Text, wanted, isVariable)
			}
			maps.Copy(places, found)
		}
	}
	return &in, places
}

// postGivens makes one source constraint of a declaration's values, with an instance for each.
func (p *Problem) postGivens(b *model.Builder, open, given model.Declaration, at model.Position) {
	source := b.AddSource(model.Source{Name: "given " + open.Name, Position: at})
	for i, v := range open.Vars {
		if value := p.Model.Bounds(given.Vars[i]); value.Min == value.Max {
			name := open.ElementName(i)
			b.Within(source, at.Line, at.Column, name)
			b.WithinInstance(at, model.Position{}, name, model.Given, false)
			b.Linear([]int64{1}, []model.Var{v}, model.LinearEq, value.Min)
		}
	}
}

// reread reads other inputs as the problem's were read, and tells nobody of it.
func (p *Problem) reread(ctx context.Context, in *inputs, keepSource bool) (*Problem, error) {
	quiet := p.request
	quiet.Progress, quiet.Log, quiet.KeepSource = func(string) {}, func(string) {}, keepSource
	again, err := read(ctx, quiet, in)
	return again, plain(err)
}
