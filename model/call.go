package model

import (
	"errors"
	"slices"
)

// Call is a global constraint as its author called it, whatever constraints a reader then made of it. It
// constrains nothing: it says what the variables stand for, so that they can be drawn.
type Call struct {
	Global Global
	// Args holds the arrays, all of one length, in the order of MiniZinc. A capacity follows as an array of one.
	Args [][]Var
	// Present says for each of Args[0] whether it occurs, if they are optional.
	Present []Var
	// First is the index of the first element, which is what the successors of a circuit count from.
	First  int64
	Origin Origin
}

// Global names a family of global constraints that take the same arguments.
type Global string

// The families that a model remembers.
const (
	CallsDisjunctive Global = "disjunctive" // starts, durations
	CallsCumulative  Global = "cumulative"  // starts, durations, demands, capacity
	CallsDiffn       Global = "diffn"       // x, y, widths, heights
	CallsCircuit     Global = "circuit"     // successors; in a subcircuit, a node that is left out is its own
)

// Calls lists the calls that the reader knew of, in the order of the source.
func (m *Model) Calls() []Call { return m.calls }

// AddCall records a call, at the origin that Within last set. The model keeps its slices.
func (b *Builder) AddCall(c Call) {
	if !c.fits() || !b.owns(slices.Concat(c.Args...)...) || !b.owns(c.Present...) {
		b.fail(errors.New("the arguments do not fit a call of " + string(c.Global)))
		return
	}
	if b.origin != noOrigin {
		c.Origin = b.m.origin(b.origin)
	}
	b.m.calls = append(b.m.calls, c)
}

func (c Call) fits() bool {
	if len(c.Args) == 0 {
		return false
	}
	n := len(c.Args[0])
	lengths := map[Global][]int{
		CallsDisjunctive: {n, n}, CallsCumulative: {n, n, n, 1}, CallsDiffn: {n, n, n, n}, CallsCircuit: {n},
	}
	hasLength := func(argument []Var, length int) bool { return len(argument) == length }
	return slices.EqualFunc(c.Args, lengths[c.Global], hasLength) && (c.Present == nil || len(c.Present) == n)
}
