package model

import (
	"errors"
	"strings"
)

// parameter is a constant of the author's, or an array of them. Only its Name and Dims say anything of the declaration.
type parameter struct {
	Declaration
	values []int64
}

// Parameter records a named constant, or an array of them in row-major order, so that its name can stand for its value.
// It constrains nothing. The model keeps the slices.
func (b *Builder) Parameter(name string, dims []Dimension, values []int64) {
	if cells(dims) != len(values) {
		b.fail(errors.New("the values of " + name + " do not fit its index sets"))
		return
	}
	b.m.parameters = append(b.m.parameters, parameter{Declaration{Name: name, Dims: dims}, values})
}

func cells(dims []Dimension) int {
	count := 1
	for _, dim := range dims {
		count *= dim.Len()
	}
	return count
}

// findConstant returns the value of a parameter such as "n" or "due[Desk]", or of a variable that is declared with one.
func (m *Model) findConstant(name string) (int64, bool) {
	name = strings.TrimSpace(name)
	for i := range m.parameters {
		if offset, ok := m.parameters[i].find(name); ok {
			return m.parameters[i].values[offset], !outOfRange(m.parameters[i].values[offset])
		}
	}
	if v, ok := m.FindVar(name); ok && m.Bounds(v).Min == m.Bounds(v).Max && m.Scale(v) == 0 {
		return m.Bounds(v).Min, true
	}
	return 0, false
}

// NameLocal gives an introduced variable the name that its author gave it in a let. Several may have one name, and
// they stay introduced.
func (b *Builder) NameLocal(v Var, name string) {
	if !b.owns(v) {
		b.fail(errors.New("the local variable " + name + " is of another model"))
		return
	}
	if b.m.localNames == nil {
		b.m.localNames = map[Var]string{}
	}
	b.m.localNames[v] = name
}

// LocalName returns the name that an introduced variable has in a let, or nothing.
func (m *Model) LocalName(v Var) string { return m.localNames[v] }
