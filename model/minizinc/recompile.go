package minizinc

import (
	"context"
	"errors"

	"fdtui/model"
	"fdtui/model/minizinc/internal/handover"
)

// IsGuarded reports whether the model came through the hand-over with KeepSource. MiniZinc then compiles it in another
// way than for solving, and faults of the compiler can make the two differ. Recompile and Mend serve to check that.
func (p *Problem) IsGuarded() bool { return p.compiled != nil && p.compiled.IsGuarded() }

// Route is a way to compile a guarded problem again.
type Route uint8

// The routes.
const (
	Plain   = Route(handover.Plain)   // as without KeepSource
	Named   = Route(handover.Named)   // the same, but with the declarations that KeepSource gives
	Guarded = Route(handover.Guarded) // as before
)

// Variant says how to compile a guarded problem again.
type Variant struct {
	Route       Route
	Without     []model.Position // of the source constraints to leave out; one that is a declaration stays
	Data        string           // more assignments, which may be to variables
	Constraints []string         // more constraints, as expressions
}

var errNotGuarded = errors.New("the problem was not handed over with KeepSource")

// Recompile compiles a guarded problem again from the text that was loaded. The result prints as DZN.
func (p *Problem) Recompile(ctx context.Context, v Variant) (*Problem, error) {
	if !p.IsGuarded() {
		return nil, errNotGuarded
	}
	variant := handover.Variant{
		Route: handover.Route(v.Route), Without: v.Without, Data: v.Data, Constraints: v.Constraints,
	}
	compiled, err := p.compiled.Recompile(ctx, variant)
	if err != nil {
		return nil, plain(err)
	}
	again := p.with(compiled)
	again.request = Request{Output: DZN}.withDefaults()
	return again, nil
}

// Mend compiles a guarded problem again with as few guards taken off as make isRight accept it, and adds a warning for
// each. The models that isRight is shown lack the source constraints at the given positions.
func (p *Problem) Mend(
	ctx context.Context, without []model.Position, isRight func(*model.Model) (bool, error),
) (*Problem, error) {
	if !p.IsGuarded() {
		return nil, errNotGuarded
	}
	compiled, err := p.compiled.Mend(ctx, without, isRight)
	if err != nil {
		return nil, plain(err)
	}
	return p.with(compiled), nil
}

func (p *Problem) with(compiled *handover.Result) *Problem {
	changed := *p
	changed.Model, changed.compiled = compiled.Model, compiled
	return &changed
}
