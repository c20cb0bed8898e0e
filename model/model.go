// Package model says what a problem is: variables, constraints, a search plan, and the names and source
// positions that their author gave them. It knows nothing of how a problem is solved.
//
// A [Builder] makes a [Model]. A Model is immutable, so any number of solvers can share one. The slices
// that its methods return are views into it and must not be changed.
package model

import "sync"

// Var identifies a variable by its order of declaration. Constants are variables with one value,
// booleans are variables over 0..1, and decimals count steps: see [Model.Scale].
type Var int32

// ConstraintID identifies a constraint by its order of posting.
type ConstraintID int32

// Model is a finished problem.
type Model struct {
	name        string
	variables   []variable
	sparse      []Set
	constraints []storedConstraint
	varArena    []Var
	intArena    []int64

	declarations []Declaration
	parameters   []parameter
	localNames   map[Var]string
	calls        []Call
	sources      []storedSource
	origins      []storedOrigin
	conjuncts    []conjunct
	labelArena   []byte
	files        []*file

	scales     map[Var]int64          // of the decimals
	multiplied map[ConstraintID]int64 // the Scale of each constraint that has one

	plan     Plan
	warnings []*Error

	partsOnce sync.Once
	parts     []int32

	referencesOnce sync.Once
	crossReferences
}

type variable struct {
	bounds      Range
	sparse      int32 // one more than its index in Model.sparse; 0 for a plain range
	declaration int32 // one more than the index of the declaration that names it; 0 for none
	offset      int32 // its place in that declaration
	origin      int32
	isBool      bool
	isConstant  bool
}

// Name is the model's short name, usually that of its file without the extension.
func (m *Model) Name() string { return m.name }

// NumVars counts the variables, constants and introduced ones included.
func (m *Model) NumVars() int { return len(m.variables) }

// NumConstraints counts the constraints.
func (m *Model) NumConstraints() int { return len(m.constraints) }

// Bounds returns the least and greatest declared value of v. Min exceeds Max for an empty domain.
func (m *Model) Bounds(v Var) Range { return m.variables[v].bounds }

// HasHoles reports whether the declared domain of v lacks a value between its bounds.
func (m *Model) HasHoles(v Var) bool { return m.variables[v].sparse != 0 }

// Domain returns the declared values of v.
func (m *Model) Domain(v Var) Set {
	stored := m.variables[v]
	if stored.sparse != 0 {
		return m.sparse[stored.sparse-1]
	}
	return Interval(stored.bounds.Min, stored.bounds.Max)
}

// IsBool reports whether v was declared as a boolean.
func (m *Model) IsBool(v Var) bool { return m.variables[v].isBool }

// IsConstant reports whether v only stands for a literal.
func (m *Model) IsConstant(v Var) bool { return m.variables[v].isConstant }

// IsIntroduced reports whether v came from flattening an expression, and so has no name of the author's.
func (m *Model) IsIntroduced(v Var) bool {
	return m.variables[v].declaration == 0 && !m.variables[v].isConstant
}

// Declarations lists the named variables and arrays in the order of the source.
func (m *Model) Declarations() []Declaration { return m.declarations }

// Plan returns the goal and the search strategy.
func (m *Model) Plan() Plan { return m.plan }

// Warnings lists what the reader passed over, such as unknown annotations.
func (m *Model) Warnings() []*Error { return m.warnings }
