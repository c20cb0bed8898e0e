package model

import (
	"errors"
	"math/big"
	"strconv"
	"strings"

	"fdtui/model/internal/decimal"
)

// NewDecimal is NewVar for a number with decimals, which it holds as a whole count of steps of 1/scale. Its domain and
// all constraints are on that count. Only its values are written and read otherwise.
func (b *Builder) NewDecimal(domain Set, scale int64) Var {
	v := b.NewVar(domain)
	if scale < 1 {
		b.fail(errors.New("the scale of a decimal has to be positive"))
		return v
	}
	if b.m.scales == nil {
		b.m.scales = map[Var]int64{}
	}
	b.m.scales[v] = scale
	return v
}

// Scale returns how many steps make one, if v is a decimal, and else 0. With a scale of 20, the value 219 is 10.95.
func (m *Model) Scale(v Var) int64 { return m.scales[v] }

// Neighbours is FindValue for a number that may lie between two steps of a decimal. It returns the values next below
// and above, which are otherwise the same.
func (m *Model) Neighbours(v Var, text string) (below, above int64, ok bool) {
	scale := m.Scale(v)
	if scale == 0 {
		value, ok := m.findInteger(v, text)
		return value, value, ok
	}
	if constant, isConstant := m.findConstant(text); isConstant {
		text = formatInt(constant)
	}
	below, above, ok = decimal.Parse(strings.TrimSpace(text), scale)
	return below, above, ok && !outOfRange(below) && !outOfRange(above)
}

// Number is an integer, or a decimal as a count of steps of 1/Scale.
type Number struct{ Steps, Scale int64 }

// Number returns a value of v, or a difference of two, as a number in its author's units.
func (m *Model) Number(v Var, value int64) Number { return Number{value, m.Scale(v)} }

// String writes the number for people: one that never ends, such as a third, is rounded.
func (n Number) String() string {
	if n.Scale == 0 || outOfRange(n.Steps) {
		return formatInt(n.Steps)
	}
	return decimal.Format(n.Steps, n.Scale)
}

// Literal writes the number for programs, with all the digits of a float.
func (n Number) Literal() string {
	if n.Scale == 0 {
		return strconv.FormatInt(n.Steps, 10)
	}
	return decimal.Literal(n.Steps, n.Scale)
}

// MarshalJSON writes the Literal.
func (n Number) MarshalJSON() ([]byte, error) { return []byte(n.Literal()), nil }

// Written writes a constant of the constraint, or a change in one, in its author's units.
func (c Constraint) Written(constant int64) string {
	if c.Scale <= 1 {
		return formatInt(constant)
	}
	return strings.TrimSuffix(Number{constant, c.Scale}.String(), ".0")
}

// Factor writes the size of a linear constraint's coefficient in its author's units, such as "1.25" or "1".
func (m *Model) Factor(c Constraint, term int) string {
	size := max(c.Ints[term], -c.Ints[term])
	if c.Scale == 0 && m.Scale(c.Vars[term]) == 0 {
		return formatInt(size)
	}
	factor := big.NewRat(size, max(c.Scale, 1))
	factor.Mul(factor, big.NewRat(max(m.Scale(c.Vars[term]), 1), 1))
	if places, ends := factor.FloatPrec(); ends {
		return factor.FloatString(places)
	}
	return "(" + factor.String() + ")"
}
