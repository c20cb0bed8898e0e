package model

import (
	"errors"
	"fmt"
	"iter"
	"slices"
)

// Kind says which relation a constraint is, and so how to read its Vars, Ints and Const.
type Kind uint8

// The kinds up to And can be reified. Div and Mod round towards zero, as in MiniZinc.
const (
	LinearEq     Kind = iota // sum of Ints[i]*Vars[i] = Const
	LinearLe                 // sum of Ints[i]*Vars[i] <= Const
	LinearNe                 // sum of Ints[i]*Vars[i] != Const
	Member                   // Vars[0] lies in a Set, whose ranges Ints holds as min, max, min, max, ...
	Or                       // some boolean Vars[i] equals Ints[i], which is 0 or 1
	And                      // every boolean Vars[i] equals Ints[i], which is 0 or 1
	Xor                      // an odd number of the boolean Vars are true
	Times                    // Vars[0] * Vars[1] = Vars[2]
	Div                      // Vars[0] div Vars[1] = Vars[2]
	Mod                      // Vars[0] mod Vars[1] = Vars[2]
	Pow                      // x^y = z for Vars x, y, z; a negative y means 1 div x^-y
	Abs                      // |Vars[0]| = Vars[1]
	Minimum                  // Vars[0] is the least of Vars[1:]
	Maximum                  // Vars[0] is the greatest of Vars[1:]
	Lookup                   // Ints[Vars[0]-Const] = Vars[1]
	Element                  // Vars[2:][Vars[0]-Const] = Vars[1]
	AllDifferent             // no two Vars are equal
	Table                    // Vars equal one of the Const rows that Ints holds one after another
	Regular                  // an automaton accepts Vars; Ints holds Q, S, the start, Q*S transitions, the final states
	Cumulative               // Vars holds n starts, n durations, n demands and the capacity
	Disjunctive              // Vars holds n starts and n durations; if Const is 1, empty tasks cannot lie inside others
	Circuit                  // Vars are the successors of the nodes Const, Const+1, ... on one cycle through all
	Inverse                  // Vars holds f then g; Ints holds len(f), the first index of f, and that of g
	Subcircuit               // as Circuit, but through only those nodes that are not their own successors
	Lex                      // the first half of Vars is lexicographically at most the second; if Const is 1, less
)

// Reification says how a constraint depends on its Control variable.
type Reification uint8

// The ways to reify.
const (
	Always  Reification = iota // the constraint holds
	Iff                        // Control is true exactly when it holds
	Implied                    // it holds if Control is true
)

// Strength asks for a level of propagation. It changes the work done, never the solutions.
type Strength uint8

// The strengths, as in MiniZinc's annotations.
const (
	DefaultStrength Strength = iota
	ValueStrength
	BoundsStrength
	DomainStrength
)

// Constraint is one relation: one node of the constraint graph, and one propagator.
type Constraint struct {
	Kind     Kind
	Reify    Reification
	Strength Strength
	// Defines marks a constraint that only gives the introduced variable Defined its meaning. Several
	// source constraints may share it, and it matters only while one that uses Defined is switched on.
	Defines bool
	Defined Var
	Control Var
	Const   int64
	// Scale is the factor that made its numbers whole, or 0 if they were. It changes only how
	// the constraint is written.
	Scale int64
	Vars  []Var
	Ints  []int64
}

// storedConstraint holds no pointer, so that the collector never scans a large model.
type storedConstraint struct {
	constant         int64
	vars, ints       span
	control, defined Var
	origin           int32
	kind             Kind
	reify            Reification
	strength         Strength
	defines          bool
}

type span struct{ start, end uint32 }

// Constraint returns the constraint with the given identity.
func (m *Model) Constraint(id ConstraintID) Constraint {
	c := &m.constraints[id]
	return Constraint{
		Kind: c.kind, Reify: c.reify, Strength: c.strength,
		Defines: c.defines, Defined: c.defined, Control: c.control, Const: c.constant, Scale: m.multiplied[id],
		Vars: m.varArena[c.vars.start:c.vars.end:c.vars.end],
		Ints: m.intArena[c.ints.start:c.ints.end:c.ints.end],
	}
}

// Operands yields Vars, repeats and constants included, and then Control if the constraint is reified.
func (c Constraint) Operands() iter.Seq[Var] {
	return func(yield func(Var) bool) {
		for _, v := range c.Vars {
			if !yield(v) {
				return
			}
		}
		if c.Reify != Always {
			yield(c.Control)
		}
	}
}

// Scope lists the variables of a constraint, each once and in the order written, without constants.
func (m *Model) Scope(id ConstraintID) []Var {
	c := m.Constraint(id)
	scope := make([]Var, 0, len(c.Vars)+1)
	seen := map[Var]bool{}
	for v := range c.Operands() {
		if !seen[v] && !m.IsConstant(v) {
			seen[v] = true
			scope = append(scope, v)
		}
	}
	return scope
}

// Set returns the set of a Member constraint.
func (c Constraint) Set() Set {
	set := make(Set, len(c.Ints)/2)
	for i := range set {
		set[i] = Range{c.Ints[2*i], c.Ints[2*i+1]}
	}
	return set
}

// In returns the constraint that v lies in set.
func In(v Var, set Set) Constraint {
	bounds := make([]int64, 0, 2*len(set))
	for _, r := range set {
		bounds = append(bounds, r.Min, r.Max)
	}
	return Constraint{Kind: Member, Vars: []Var{v}, Ints: bounds}
}

// checkShape lets every later reader of a constraint index its arguments without looking.
func (c *Constraint) checkShape() error {
	if c.Reify > Implied || c.Reify != Always && c.Kind > And {
		return errors.New("this kind of constraint cannot be reified")
	}
	if !c.fitsKind() {
		return fmt.Errorf("%d variables and %d numbers do not fit this kind of constraint", len(c.Vars), len(c.Ints))
	}
	if c.Kind != Member && (outOfRange(c.Const) || slices.ContainsFunc(c.Ints, outOfRange)) {
		return errors.New("a number in this constraint is too large for exact 64-bit arithmetic")
	}
	return nil
}

func outOfRange(value int64) bool { return value >= Infinity || value <= -Infinity }

func (c *Constraint) fitsKind() bool {
	vars, ints := len(c.Vars), len(c.Ints)
	switch c.Kind {
	case LinearEq, LinearLe, LinearNe:
		return vars == ints
	case Member:
		return vars == 1 && ints%2 == 0 && slices.IsSorted(c.Ints)
	case Or, And:
		return vars == ints && allWithin(c.Ints, 0, 1)
	case Times, Div, Mod, Pow:
		return vars == 3
	case Abs:
		return vars == 2
	case Minimum, Maximum:
		return vars >= 1
	case Lookup:
		return vars == 2 && indexesFit(c.Const)
	case Element:
		return vars >= 2 && indexesFit(c.Const)
	case Xor, AllDifferent:
		return true
	case Table:
		return c.Const >= 0 && c.Const < 1<<32 && int64(ints) == c.Const*int64(vars)
	case Regular:
		return isAutomaton(c.Ints)
	case Cumulative:
		return vars%3 == 1
	case Disjunctive, Lex:
		return vars%2 == 0
	case Circuit, Subcircuit:
		return indexesFit(c.Const)
	case Inverse:
		return ints == 3 && allWithin(c.Ints[:1], 0, int64(vars)) && indexesFit(c.Ints[1]) && indexesFit(c.Ints[2])
	}
	return false
}

// indexesFit reports whether an array that starts at first can end within the range of values.
func indexesFit(first int64) bool { return first > -Infinity+1<<32 && first < Infinity-1<<32 }

// isAutomaton accepts states 1..Q and symbols 1..S, where a transition to 0 rejects.
func isAutomaton(ints []int64) bool {
	size := int64(len(ints))
	if size < 3 || !allWithin(ints[:2], 1, size) {
		return false
	}
	states, end := ints[0], 3+ints[0]*ints[1]
	return end <= size && allWithin(ints[2:3], 1, states) &&
		allWithin(ints[3:end], 0, states) && allWithin(ints[end:], 1, states)
}

func allWithin(values []int64, low, high int64) bool {
	return !slices.ContainsFunc(values, func(value int64) bool { return value < low || value > high })
}
