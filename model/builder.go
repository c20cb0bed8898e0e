package model

import (
	"errors"
	"maps"
	"slices"
)

const noOrigin = -1

// sharedTableSize is the length from which constraints that are given the same Ints share one copy.
const sharedTableSize = 16

// Builder collects a model. It remembers the first mistake, and Build returns it.
type Builder struct {
	m         *Model
	constants map[int64]Var
	tables    map[*int64]span
	fileIndex map[string]int32
	conjuncts map[conjunct]int32
	merged    map[Var]Var
	origin    int32
	err       error
}

// NewBuilder starts an empty model.
func NewBuilder(name string) *Builder {
	return &Builder{
		m:         &Model{name: name},
		constants: map[int64]Var{},
		tables:    map[*int64]span{},
		fileIndex: map[string]int32{},
		conjuncts: map[conjunct]int32{},
		origin:    noOrigin,
	}
}

// Extend starts a new model as a copy of m, in which all identities mean what they mean in m.
func (m *Model) Extend() *Builder {
	b := NewBuilder(m.name)
	b.m = &Model{
		name: m.name, variables: slices.Clone(m.variables), sparse: slices.Clone(m.sparse),
		constraints: slices.Clone(m.constraints), varArena: slices.Clone(m.varArena), intArena: slices.Clip(m.intArena),
		declarations: slices.Clone(m.declarations), sources: slices.Clip(m.sources), origins: slices.Clip(m.origins),
		labelArena: slices.Clip(m.labelArena), files: slices.Clone(m.files), plan: m.plan, warnings: slices.Clip(m.warnings),
	}
	b.m.calls, b.m.conjuncts = slices.Clone(m.calls), slices.Clip(m.conjuncts)
	b.m.parameters, b.m.localNames = slices.Clip(m.parameters), maps.Clone(m.localNames)
	b.m.scales, b.m.multiplied = maps.Clone(m.scales), maps.Clone(m.multiplied)
	for i, f := range m.files {
		b.fileIndex[f.name] = int32(i)
	}
	return b
}

// Grow makes room for that many more variables and constraints, which spares a reader the copying.
func (b *Builder) Grow(variables, constraints int) {
	m := b.m
	m.variables = slices.Grow(m.variables, variables)
	m.constraints = slices.Grow(m.constraints, constraints)
	m.sources = slices.Grow(m.sources, constraints)
	m.origins = slices.Grow(m.origins, constraints)
	m.varArena = slices.Grow(m.varArena, 2*constraints)
	m.intArena = slices.Grow(m.intArena, 2*constraints)
}

// Int declares an integer variable over low..high that is part of a solution.
func (b *Builder) Int(name string, low, high int64) Var {
	v := b.NewVar(Interval(low, high))
	b.Declare(Declaration{Name: name, Vars: []Var{v}, Output: true})
	return v
}

// Bool declares a boolean variable that is part of a solution.
func (b *Builder) Bool(name string) Var {
	v := b.NewBool()
	b.Declare(Declaration{Name: name, Vars: []Var{v}, Bool: true, Output: true})
	return v
}

// NewVar adds an integer variable, which counts as introduced until a declaration names it.
func (b *Builder) NewVar(domain Set) Var {
	b.m.variables = append(b.m.variables, variable{origin: b.origin})
	v := Var(len(b.m.variables) - 1)
	b.setDomain(v, domain)
	return v
}

// NewBool is NewVar for a boolean.
func (b *Builder) NewBool() Var {
	b.m.variables = append(b.m.variables, variable{bounds: Range{0, 1}, origin: b.origin, isBool: true})
	return Var(len(b.m.variables) - 1)
}

// Constant returns the variable that stands for a literal. False is 0 and true is 1.
func (b *Builder) Constant(value int64) Var {
	v, known := b.constants[value]
	if !known {
		v = b.NewVar(Set{{value, value}})
		b.m.variables[v].isConstant = true
		b.constants[value] = v
	}
	return v
}

// Bounds returns the least and greatest value that v has so far.
func (b *Builder) Bounds(v Var) Range { return b.m.Bounds(v) }

// IsConstant reports whether v only stands for a literal.
func (b *Builder) IsConstant(v Var) bool { return b.m.IsConstant(v) }

func (b *Builder) setDomain(v Var, domain Set) {
	stored := &b.m.variables[v]
	stored.bounds, stored.sparse = Range{1, 0}, 0
	if len(domain) == 0 {
		return
	}
	first, last := domain[0], domain[len(domain)-1]
	if last.Min >= Infinity || first.Max <= -Infinity {
		b.fail(errors.New("a value is too large for exact 64-bit arithmetic"))
		return
	}
	stored.bounds = Range{max(first.Min, -Infinity), min(last.Max, Infinity)}
	if len(domain) > 1 {
		b.m.sparse = append(b.m.sparse, domain.Intersect(Set{stored.bounds}))
		stored.sparse = int32(len(b.m.sparse))
	}
}

// Declare names a variable or an array. The model keeps the declaration's slices.
func (b *Builder) Declare(d Declaration) {
	if cells(d.Dims) != len(d.Vars) || !b.owns(d.Vars...) {
		b.fail(errors.New("the variables of " + d.Name + " do not fit its index sets"))
		return
	}
	b.m.declarations = append(b.m.declarations, d)
}

// ShowOnly makes some variables alone tell solutions apart, whatever the declarations so far say.
func (b *Builder) ShowOnly(vars []Var) {
	for i := range b.m.declarations {
		b.m.declarations[i].Output = false
	}
	b.Declare(Declaration{Name: "shown", Dims: []Dimension{{Range: Range{1, int64(len(vars))}}}, Vars: vars, Output: true})
}

// Linear posts that the sum of coefficients[i]*vars[i] compares with total as kind says: LinearEq,
// LinearLe or LinearNe.
func (b *Builder) Linear(coefficients []int64, vars []Var, kind Kind, total int64) {
	b.Post(Constraint{Kind: kind, Ints: coefficients, Vars: vars, Const: total})
}

// Post adds a constraint, and copies its slices. It belongs to the origin that Within last set; before
// any such call it is a source constraint of its own.
func (b *Builder) Post(c Constraint) {
	if err := b.check(&c); err != nil {
		b.fail(err)
		return
	}
	m, origin := b.m, b.origin
	if origin == noOrigin {
		origin = b.addOrigin(b.AddSource(Source{}), 0, 0, "")
	}
	if c.Scale > 1 {
		if m.multiplied == nil {
			m.multiplied = map[ConstraintID]int64{}
		}
		m.multiplied[ConstraintID(len(m.constraints))] = c.Scale
	}
	vars := span{uint32(len(m.varArena)), uint32(len(m.varArena) + len(c.Vars))}
	m.varArena = append(m.varArena, c.Vars...)
	m.constraints = append(m.constraints, storedConstraint{
		constant: c.Const, vars: vars, ints: b.storeInts(c.Ints), control: c.Control, defined: c.Defined,
		origin: origin, kind: c.Kind, reify: c.Reify, strength: c.Strength, defines: c.Defines,
	})
}

func (b *Builder) check(c *Constraint) error {
	if err := c.checkShape(); err != nil {
		return err
	}
	if !b.owns(c.Vars...) || c.Reify != Always && !b.owns(c.Control) || c.Defines && !b.owns(c.Defined) {
		return errors.New("a constraint uses a variable of another model")
	}
	notBoolean := func(v Var) bool { return b.Bounds(v).Min < 0 || b.Bounds(v).Max > 1 }
	logical := c.Kind == Or || c.Kind == And || c.Kind == Xor
	if c.Reify != Always && notBoolean(c.Control) || logical && slices.ContainsFunc(c.Vars, notBoolean) {
		return errors.New("this constraint needs a boolean where it is given an integer")
	}
	return nil
}

func (b *Builder) owns(vars ...Var) bool {
	return !slices.ContainsFunc(vars, func(v Var) bool { return v < 0 || int(v) >= len(b.m.variables) })
}

func (b *Builder) storeInts(ints []int64) span {
	m := b.m
	stored := span{uint32(len(m.intArena)), uint32(len(m.intArena) + len(ints))}
	if len(ints) >= sharedTableSize {
		if known, ok := b.tables[&ints[0]]; ok && slices.Equal(m.intArena[known.start:known.end], ints) {
			return known
		}
		b.tables[&ints[0]] = stored
	}
	m.intArena = append(m.intArena, ints...)
	return stored
}

// Solve sets the goal and the search strategy. Without it the goal is Satisfy.
func (b *Builder) Solve(plan Plan) {
	fits := plan.Goal == Satisfy || plan.Goal <= Maximize && b.owns(plan.Objective)
	for _, phase := range plan.Phases {
		fits = fits && b.owns(phase.Vars...) &&
			(phase.Variable == "" || phase.Variable.Known()) && (phase.Value == "" || phase.Value.Known()) &&
			(len(phase.Members) == 0 || len(phase.Members) == len(phase.Vars))
	}
	for _, start := range plan.WarmStart {
		fits = fits && b.owns(start.Var)
	}
	if !fits || !b.owns(plan.Relax.Vars...) {
		b.fail(errors.New("the plan has an unknown goal, variable or choice"))
		return
	}
	b.m.plan = plan
}

// Warn records something that was passed over.
func (b *Builder) Warn(warning *Error) { b.m.warnings = append(b.m.warnings, warning) }

func (b *Builder) fail(cause error) {
	switch {
	case b.err != nil:
	case b.origin == noOrigin:
		b.err = &Error{Message: cause.Error()}
	default:
		b.err = b.m.Fault(b.m.origin(b.origin).Position, cause.Error())
	}
}

// Build returns the model, or the first mistake as an *Error. The builder must not be used again.
func (b *Builder) Build() (*Model, error) {
	if b.err != nil {
		return nil, b.err
	}
	b.applyMerges()
	m := b.m
	for i, d := range m.declarations {
		for offset, v := range d.Vars {
			if stored := &m.variables[v]; stored.declaration == 0 && !stored.isConstant {
				stored.declaration, stored.offset = int32(i+1), int32(offset)
			}
		}
	}
	b.m = nil
	return m, nil
}
