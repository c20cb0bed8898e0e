package minizinc

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"

	"fdtui/model"
	"fdtui/model/minizinc/internal/amend"
	"fdtui/model/minizinc/internal/graft"
	"fdtui/model/minizinc/internal/handover"
)

// DeclaredRanges says, by the names of their declarations, where the model bounds its integer variables. Any other
// variable is unbounded, or has the bounds of its definition. It is nil unless the problem was read from MiniZinc.
func (p *Problem) DeclaredRanges() map[string]model.Position {
	if p.inputs == nil || p.inputs.isFlat {
		return nil
	}
	places := map[string]model.Position{}
	for _, file := range cmp.Or(p.written, p.inputs).models {
		for _, r := range amend.Ranges(file.Name, file.Text) {
			places[r.Name] = r.Position
		}
	}
	return places
}

// Redeclare reads the problem again, with the upper or the lower end of one of DeclaredRanges moved to a value.
func (p *Problem) Redeclare(ctx context.Context, name string, upper bool, value int64) (*Problem, error) {
	if _, known := p.DeclaredRanges()[name]; !known {
		return nil, errors.New("the model declares no range for " + model.Printable(name))
	}
	in := *cmp.Or(p.written, p.inputs)
	in.models, in.scales = slices.Clone(in.models), handover.ScalesOf(p.Model)
	end := model.Number{Steps: value, Scale: in.scales[name]}.Literal()
	for i, file := range in.models {
		for _, r := range amend.Ranges(file.Name, file.Text) {
			if r.Name == name {
				in.models[i].Text = r.Redeclared(file.Text, upper, end)
			}
		}
	}
	again, err := p.reread(ctx, &in, p.request.KeepSource)
	if err != nil {
		return nil, err
	}
	if again.request = p.request; p.request.KeepGivens {
		again = again.withGivens(ctx)
	}
	return again, ctx.Err()
}

// valueName is the variable by whose domain Evaluate learns a value.
const valueName = "fdtui_value"

// Evaluate returns the value of an integer expression over the problem's parameters.
func (p *Problem) Evaluate(ctx context.Context, expression string) (int64, error) {
	answer, err := p.compileBeside(ctx, valueDeclaration(valueName, expression))
	if err != nil {
		return 0, err
	}
	v, found := answer.FindVar(valueName)
	if !found {
		return 0, errors.New("the model's declarations have no solution")
	}
	return answer.Bounds(v).Min, nil
}

// valueDeclaration declares a variable whose least value is that of an expression. With one value only, it would be
// compiled away.
func valueDeclaration(name, expression string) string {
	return "var (" + expression + ")..(" + expression + ") + 1: " + name + "; "
}

// compileBeside compiles some more declarations with the problem's own and its data, and none of its constraints.
func (p *Problem) compileBeside(ctx context.Context, declarations string) (*model.Model, error) {
	if p.inputs == nil || p.inputs.isFlat {
		return nil, errors.New("the model has no parameters")
	}
	in := *p.inputs
	in.models, in.checker, in.scales = slices.Clone(in.models), handover.File{}, handover.ScalesOf(p.Model)
	for i, file := range in.models {
		others := []string{declarations}
		for _, name := range p.Model.Files() {
			if name != file.Name {
				others = append(others, p.Model.Lines(name)...)
			}
		}
		in.models[i].Text = graft.Vocabulary(file.Text, others)
	}
	in.models[0].Text = declarations + "solve satisfy; " + in.models[0].Text
	asking := Problem{request: Request{Reader: p.request.Reader, Output: DZN}.withDefaults()}
	answer, err := asking.reread(ctx, &in, p.compiled != nil)
	if err != nil {
		return nil, err
	}
	return answer.Model, nil
}

// Limit is the constant with which an instance compares its variables, as its author wrote it.
type Limit struct {
	// Text has the values of the loop variables in their place, as in "due[Desk]".
	Text  string
	Value int64
	// Direction is 1 if raising it allows more, -1 if lowering it does, and 0 in an equation.
	Direction int64
}

// LimitOf returns the limit of the instance that a linear constraint of m states, if it has one that moves in step
// with the constraint's total. m is the problem's model, or one that extends it.
func (p *Problem) LimitOf(ctx context.Context, m *model.Model, statement model.ConstraintID) (Limit, bool) {
	limit, found := amend.LimitOf(m, m.Instance(m.InstanceOf(statement)))
	mayBeDivided := limit.IsScaled || limit.Needed == ""
	if !found || m.Constraint(statement).Scale > 1 || mayBeDivided && p.compiled != nil && len(m.Constraint(statement).Vars) == 1 {
		return Limit{}, false
	}
	value, err := p.valueOf(ctx, limit.Text)
	return Limit{limit.Text, value, limit.Direction}, err == nil
}

func (p *Problem) valueOf(ctx context.Context, expression string) (int64, error) {
	if value, err := strconv.ParseInt(expression, 10, 64); err == nil {
		return value, nil
	}
	return p.Evaluate(ctx, expression)
}
