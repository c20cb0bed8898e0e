package confirm

import (
	"context"

	"fdtui/engine"
	"fdtui/model"
)

// assignment is a value for each variable of a model.
type assignment struct {
	model *model.Model
	value func(model.Var) int64
}

// copy outlasts the solver that holds the values.
func (a assignment) copy() assignment {
	values := make([]int64, a.model.NumVars())
	for v := range values {
		values[v] = a.value(model.Var(v))
	}
	return assignment{a.model, func(v model.Var) int64 { return values[v] }}
}

// judge answers many questions about one model, each from the start.
type judge struct {
	solver  *engine.Solver
	restore func()
	pairing *pairing // from the model of the latest question
}

func newJudge(ctx context.Context, m *model.Model) (*judge, error) {
	solver, err := engine.New(m, engine.Options{})
	if err != nil {
		return nil, err
	}
	return &judge{solver: solver, restore: solver.Save()}, ctx.Err()
}

func accepts(ctx context.Context, m *model.Model, a assignment) (bool, error) {
	j, err := newJudge(ctx, m)
	if err != nil {
		return false, err
	}
	return j.accepts(ctx, a)
}

// assign starts afresh with the values of an assignment to another compilation.
func (j *judge) assign(a assignment) {
	if j.pairing == nil || j.pairing.from != a.model {
		j.pairing = newPairing(a.model, j.solver.Model())
	}
	j.restore()
	for _, p := range j.pairing.pairs {
		if p.occurs(a) {
			j.solver.Decide(engine.Decision{Var: p.to, Relation: engine.Equal, Value: a.value(p.from)})
		}
	}
}

// accepts reports whether the model has a solution that agrees with an assignment to another compilation of it.
func (j *judge) accepts(ctx context.Context, a assignment) (bool, error) {
	j.assign(a)
	switch j.solver.Propagate(ctx) {
	case engine.Solved:
		return true, nil
	case engine.Failed:
		return false, j.solver.Overflow()
	}
	return j.solver.Search(engine.SearchOptions{AnySolution: true, Learning: engine.LearnAuto}).Next(ctx)
}

func (j *judge) search(decisions []engine.Decision, options engine.SearchOptions) *engine.Search {
	j.restore()
	for _, decision := range decisions {
		j.solver.Decide(decision)
	}
	options.AnySolution = true
	return j.solver.Search(options)
}

// solution lasts until the next question.
func (j *judge) solution() assignment { return assignment{j.solver.Model(), j.solver.Value} }

// Read returns the value that a variable of another compilation takes once a solution of m is put in, if that fixes it.
func Read(ctx context.Context, m *model.Model, value func(model.Var) int64, other *model.Model, v model.Var) (int64, bool) {
	j, err := newJudge(ctx, other)
	if err != nil {
		return 0, false
	}
	j.assign(assignment{m, value})
	state := j.solver.Propagate(ctx)
	return j.solver.Value(v), (state == engine.Fixpoint || state == engine.Solved) && j.solver.Size(v) == 1
}
