package ask

import (
	"context"
	"math/big"
	"sync"

	"fdtui/engine"
	"fdtui/engine/internal/confirm"
	"fdtui/model"
)

// Counter answers questions about all solutions, without listing them. It has the rules of an [engine.Counter], and
// counts in the plain compilation of a guarded model. Any number of goroutines may ask.
type Counter struct {
	own func() (*engine.Counter, error)
	// twin is nil if the model has no guards, or else for the reason in finding.
	twin    *confirm.Twin
	finding confirm.Finding
}

// Count is a number of solutions.
type Count struct {
	engine.Count
	Confirmation
}

// Viability sorts the values of some variables into those that a solution has and the dead ends.
type Viability struct {
	Values []engine.Viability // in the order of the variables
	Confirmation
}

// Counter makes ready to count, which for a guarded model takes a compilation.
func (a *Asker) Counter(ctx context.Context) (*Counter, error) {
	c := &Counter{own: sync.OnceValues(func() (*engine.Counter, error) {
		solver, err := a.situation.NewSolver("auto")
		if err != nil {
			return nil, err
		}
		return solver.Counter(), nil
	})}
	if t := a.begin(); a.situation.Problem().IsGuarded() {
		c.twin, c.finding = t.checker.Twin(ctx, t.premises())
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if c.twin != nil {
		return c, nil
	}
	_, err := c.own()
	return c, err
}

// Over returns a counter that tells solutions apart by some variables or arrays alone.
func (c *Counter) Over(names ...string) (_ *Counter, err error) {
	over := *c
	over.own = sync.OnceValues(func() (*engine.Counter, error) {
		own, err := c.own()
		if err != nil {
			return nil, err
		}
		return own.Over(names...)
	})
	if c.twin == nil {
		_, err = over.own()
		return &over, err
	}
	over.twin = new(*c.twin)
	over.twin.Counter, err = c.twin.Counter.Over(names...)
	return &over, err
}

// choose returns the best counter that has some variables, and those as it knows them.
func (c *Counter) choose(vars []model.Var, confirmation *Confirmation) (*engine.Counter, []model.Var, error) {
	finding := c.finding
	if c.twin != nil {
		var others []model.Var
		if others, finding = c.twin.To(vars); finding.Outcome == confirm.Confirmed {
			confirmation.note(finding)
			return c.twin.Counter, others, nil
		}
	}
	confirmation.note(finding)
	own, err := c.own()
	return own, vars, err
}

// Count counts the solutions. With an error, such as that of the context, it also returns what it has counted.
func (c *Counter) Count(ctx context.Context, options engine.CountOptions) (Count, error) {
	count := Count{Count: engine.Count{Solutions: new(big.Int)}}
	var vars []model.Var
	if options.By != nil {
		vars = append(vars, *options.By)
	}
	counter, vars, err := c.choose(vars, &count.Confirmation)
	if err != nil {
		return count, err
	}
	if options.By != nil {
		options.By = &vars[len(vars)-1]
	}
	count.Count, err = counter.Count(ctx, options)
	if c.twin != nil && counter == c.twin.Counter {
		for i, part := range count.Parts {
			count.Parts[i].Vars = c.twin.From(part.Vars)
		}
	}
	return count, err
}

// Viability looks for a solution with each value of each variable, the earlier variables first. With an error, such as
// that of the context, it also returns what it has found.
func (c *Counter) Viability(ctx context.Context, vars []model.Var) (found Viability, err error) {
	counter, vars, err := c.choose(vars, &found.Confirmation)
	if err != nil {
		return found, err
	}
	found.Values, err = counter.Viability(ctx, vars)
	return found, err
}
