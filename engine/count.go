package engine

import (
	"context"
	"errors"
	"math/big"

	"fdtui/engine/internal/parts"
	"fdtui/model"
)

// Counter answers questions about all the solutions that a solver had left at one moment, without listing them.
// It is a copy: the solver may go on, and any number of goroutines may ask.
//
// Solutions are told apart by the variables of output declarations alone, as in a Search, and an absent
// variable is absent in one way only. An objective is ignored, so every solution counts, however poor.
type Counter struct {
	model   *model.Model
	options Options
	domains Domains
	failed  bool
	// overflow is why a failure proves nothing.
	overflow error
	// over, unless it is nil, tells solutions apart in place of the output declarations.
	over []element
}

// Counter copies the solver's present state, which need not be a fixpoint.
func (s *Solver) Counter() *Counter {
	c := &Counter{model: s.Model(), options: Options{Scheduler: s.scheduler, Off: s.off}, domains: s.Domains()}
	if s.core.HasFailed() {
		c.failed, c.overflow = true, s.Overflow()
	}
	return c
}

// CountOptions say what to count. The zero value asks for the total.
type CountOptions struct {
	// By, if set, splits the count by the values of a variable.
	By *model.Var
	// Parts asks for the count of each independent part too. It does not go with By.
	Parts bool
	// CacheBytes bounds the memory for parts that may recur. The default is 256 MiB.
	CacheBytes int
}

// Count is a number of solutions. Unless it is exact, each of its numbers is a lower bound.
type Count struct {
	Solutions *big.Int
	Exact     bool
	// By lists the values that have solutions, in ascending order. Where solutions do not show the variable, one of
	// them may allow it several values, and then counts for each.
	By []ValueCount
	// Absent counts the solutions in which that variable is optional and absent, and is nil if there are none.
	Absent *big.Int
	// Parts lists the parts that have been counted to the end; their counts are exact. A variable is in none if it is
	// fixed, or if it only sums up others. The product over all parts is Solutions.
	Parts []PartCount
}

// ValueCount is how many solutions give a variable one value.
type ValueCount struct {
	Value     int64
	Solutions *big.Int
}

// PartCount is how many ways there are to solve some variables that no constraint links with the others.
type PartCount struct {
	Vars      []model.Var
	Solutions *big.Int
}

// Count counts the solutions. If the context ends first, or the model needs more than 64 bits, or its solutions may
// have no end, it returns that error together with what it has counted.
func (c *Counter) Count(ctx context.Context, options CountOptions) (Count, error) {
	none := Count{Solutions: new(big.Int)}
	switch {
	case options.By != nil && !c.owns(*options.By):
		return none, errors.New("the model has no such variable to count by")
	case options.By != nil && options.Parts:
		return none, errors.New("a count can be split by value or by part, but not by both")
	case options.CacheBytes < 0:
		return none, errors.New("the size of the cache cannot be negative")
	}
	projection, err := c.project(options.By)
	if err != nil {
		return none, err
	}
	solver, err := c.propagated(ctx, projection.model)
	if solver == nil {
		none.Exact = err == nil
		return none, err
	}
	options.By = projection.by
	count, err := newCountRace(solver, options).run(ctx)
	projection.restore(&count, c.model)
	return count, err
}

// propagated returns a new solver at the fixpoint, for the counter's model or one that extends it. With neither that nor
// an error, there is no solution.
func (c *Counter) propagated(ctx context.Context, m *model.Model) (*Solver, error) {
	if c.failed {
		return nil, c.overflow
	}
	s, err := New(m, c.options)
	if err != nil {
		return nil, err
	}
	for v := range model.Var(c.model.NumVars()) {
		s.core.Store.KeepSet(v, c.domains.Of(v))
	}
	switch s.Propagate(ctx) {
	case Failed:
		return nil, s.Overflow()
	case Propagating:
		return nil, ctx.Err()
	}
	return s, nil
}

// problem is the solver's present state, for a search by parts.
func (s *Solver) problem() parts.Problem {
	return parts.Problem{Model: s.Model(), Off: s.off, Domain: s.Domains().Of}
}

// Viability sorts the values that a variable has left.
type Viability struct {
	// Viable holds those that some solution has, and Unknown those that one may have. The rest are in none.
	Viable, Unknown model.Set
}

// Viability looks for a solution with each value of each variable, the earlier variables first. If the context ends
// first it returns that error together with what it has found. Without an error, values can still be unknown: those
// of a constrained variable with more than 4,096, or any, where it would have to try those of an unbounded one.
func (c *Counter) Viability(ctx context.Context, vars []model.Var) ([]Viability, error) {
	found := make([]Viability, len(vars))
	for i, v := range vars {
		if !c.owns(v) {
			return nil, errors.New("the model has no such variable")
		}
		found[i].Unknown = c.domains.Of(v)
	}
	solver, err := c.propagated(ctx, c.model)
	switch {
	case err != nil:
		return found, err
	case solver == nil:
		return make([]Viability, len(vars)), nil
	}
	study, err := parts.NewViability(solver.problem(), vars)
	if err != nil {
		return found, err
	}
	for err == nil && study.Advance(workSlice) == parts.Paused {
		err = ctx.Err()
	}
	for i, v := range vars {
		found[i].Viable, found[i].Unknown = study.Of(v)
	}
	return found, err
}

func (c *Counter) owns(v model.Var) bool { return v >= 0 && int(v) < c.model.NumVars() }
