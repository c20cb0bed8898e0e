package confirm

import (
	"context"
	"maps"
	"slices"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// WhatIfs is how the constraints that a claim is made under differ from the author's.
type WhatIfs struct {
	// Off lists the source constraints that are switched off, and Amended those that hold only in part.
	Off, Amended []model.SourceID
	// Posts holds the added constraints, as MiniZinc expressions.
	Posts map[model.SourceID]string
}

// Equal reports whether the two mean the same to a plain compilation.
func (w WhatIfs) Equal(other WhatIfs) bool {
	return slices.Equal(w.Off, other.Off) && slices.Equal(w.Amended, other.Amended) && maps.Equal(w.Posts, other.Posts)
}

// Checker checks claims about one problem under some what-ifs. It belongs to one goroutine at a time, but for Fork.
type Checker struct {
	// Options are those for searching the plain model.
	Options engine.SearchOptions

	problem *minizinc.Problem
	whatIfs WhatIfs
	// isLoose is set if the plain model lacks the whole of a constraint that holds in part. It can then still show that
	// there is no solution, or that an assignment is none.
	isLoose      bool
	compilations map[minizinc.Route]*compilation
	references   map[minizinc.Route]*reference
}

// compilation is made by the first who needs it, while the others wait.
type compilation struct {
	lock    chan struct{} // unlike a mutex, a channel can be waited for until a context ends
	problem *minizinc.Problem
	err     error
}

// reference is a compilation, and a solver for it.
type reference struct {
	problem *minizinc.Problem
	judge   *judge
}

// New returns a checker that searches as hard as fdtui can.
func New(problem *minizinc.Problem, whatIfs WhatIfs) *Checker {
	c := &Checker{
		Options: engine.SearchOptions{Free: true, Learning: engine.LearnAuto},
		problem: problem, whatIfs: whatIfs, isLoose: len(whatIfs.Amended) > 0,
		compilations: map[minizinc.Route]*compilation{}, references: map[minizinc.Route]*reference{},
	}
	for _, route := range []minizinc.Route{minizinc.Plain, minizinc.Named, minizinc.Guarded} {
		c.compilations[route] = &compilation{lock: make(chan struct{}, 1)}
	}
	return c
}

// Fork returns a checker for another goroutine, which shares the compilations.
func (c *Checker) Fork() *Checker {
	fork := *c
	fork.references = map[minizinc.Route]*reference{}
	return &fork
}

// IsFor reports whether the checker was made for a problem and its what-ifs.
func (c *Checker) IsFor(problem *minizinc.Problem, whatIfs WhatIfs) bool {
	return c.problem == problem && c.whatIfs.Equal(whatIfs)
}

// Without returns a checker with more source constraints switched off.
func (c *Checker) Without(sources []model.SourceID) *Checker {
	whatIfs := c.whatIfs
	whatIfs.Off = slices.Compact(slices.Sorted(slices.Values(slices.Concat(whatIfs.Off, sources))))
	whatIfs.Amended = slices.DeleteFunc(slices.Clone(whatIfs.Amended), func(source model.SourceID) bool {
		return slices.Contains(sources, source)
	})
	if whatIfs.Equal(c.whatIfs) {
		return c
	}
	return New(c.problem, whatIfs)
}

// only returns a checker with all but some source constraints switched off.
func (c *Checker) only(sources []model.SourceID) *Checker {
	others := slices.Collect(maps.Keys(c.whatIfs.Posts))
	for source := range model.SourceID(c.problem.Model.NumSources()) {
		others = append(others, source)
	}
	return c.Without(slices.DeleteFunc(others, func(source model.SourceID) bool { return slices.Contains(sources, source) }))
}

func (c *Checker) leftOut() []model.SourceID { return slices.Concat(c.whatIfs.Off, c.whatIfs.Amended) }

// without lists where the author wrote the constraints that the plain model is to lack.
func (c *Checker) without() (places []model.Position) {
	for _, source := range c.leftOut() {
		if m := c.problem.Model; int(source) < m.NumSources() {
			places = append(places, m.Source(source).Position)
		}
	}
	return places
}

func (c *Checker) variant(route minizinc.Route, data string) minizinc.Variant {
	variant, leftOut := minizinc.Variant{Route: route, Without: c.without(), Data: data}, c.leftOut()
	for _, source := range slices.Sorted(maps.Keys(c.whatIfs.Posts)) {
		if !slices.Contains(leftOut, source) {
			variant.Constraints = append(variant.Constraints, c.whatIfs.Posts[source])
		}
	}
	return variant
}

func (c *Checker) compile(ctx context.Context, route minizinc.Route) (*minizinc.Problem, error) {
	shared := c.compilations[route]
	select {
	case shared.lock <- struct{}{}:
		defer func() { <-shared.lock }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if shared.problem == nil && shared.err == nil {
		problem, err := c.problem.Recompile(ctx, c.variant(route, ""))
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		shared.problem, shared.err = problem, err
	}
	return shared.problem, shared.err
}

func (c *Checker) reference(ctx context.Context, route minizinc.Route) (*reference, error) {
	if known := c.references[route]; known != nil {
		return known, nil
	}
	problem, err := c.compile(ctx, route)
	if err != nil {
		return nil, err
	}
	judge, err := newJudge(ctx, problem.Model)
	if err != nil {
		return nil, err
	}
	c.references[route] = &reference{problem, judge}
	return c.references[route], nil
}
