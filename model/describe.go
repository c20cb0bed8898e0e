package model

import (
	"fmt"
	"strings"
)

// longestList is how many arguments Describe writes before it only counts the rest.
const longestList = 24

// Describe writes a constraint as a formula over the author's names, such as "C3 + S + M = O + 10*C4".
func (m *Model) Describe(id ConstraintID) string {
	c := m.Constraint(id)
	switch c.Reify {
	case Iff:
		return m.VarName(c.Control) + " <-> (" + m.describe(id) + ")"
	case Implied:
		return m.VarName(c.Control) + " -> (" + m.describe(id) + ")"
	}
	return m.describe(id)
}

func (m *Model) describe(id ConstraintID) string {
	c := m.Constraint(id)
	name := func(i int) string { return m.operandName(c, c.Vars[i]) }
	list := func(vars []Var) string {
		return "[" + joinFirst(len(vars), ", ", func(i int) string { return m.operandName(c, vars[i]) }) + "]"
	}
	switch n := len(c.Vars); c.Kind {
	case LinearEq, LinearLe, LinearNe:
		return m.describeLinear(c)
	case Member:
		return name(0) + " in " + m.SetName(c.Vars[0], c.Set())
	case Or:
		return m.describeLiterals(c, ` \/ `, "false")
	case And:
		return m.describeLiterals(c, ` /\ `, "true")
	case Xor:
		return "xorall(" + list(c.Vars) + ")"
	case Times, Div, Mod, Pow:
		return fmt.Sprintf("%s = %s %s %s", name(2), name(0), [...]string{"*", "div", "mod", "^"}[c.Kind-Times], name(1))
	case Abs:
		return name(1) + " = abs(" + name(0) + ")"
	case Minimum:
		return name(0) + " = min(" + list(c.Vars[1:]) + ")"
	case Maximum:
		return name(0) + " = max(" + list(c.Vars[1:]) + ")"
	case Lookup, Element:
		return m.describeAccess(id) + " = " + m.resultName(c)
	case AllDifferent:
		return "alldifferent(" + list(c.Vars) + ")"
	case Table:
		return fmt.Sprintf("table(%s, %d rows)", list(c.Vars), c.Const)
	case Regular:
		return fmt.Sprintf("regular(%s, %d states)", list(c.Vars), c.Ints[0])
	case Cumulative:
		return fmt.Sprintf("cumulative(%s, %s, %s, %s)", list(c.Vars[:n/3]), list(c.Vars[n/3:2*(n/3)]), list(c.Vars[2*(n/3):n-1]), name(n-1))
	case Disjunctive:
		return "disjunctive(" + list(c.Vars[:n/2]) + ", " + list(c.Vars[n/2:]) + ")"
	case Circuit:
		return "circuit(" + list(c.Vars) + ")"
	case Lex:
		relation := "lex_lesseq("
		if c.Const == 1 {
			relation = "lex_less("
		}
		return relation + list(c.Vars[:n/2]) + ", " + list(c.Vars[n/2:]) + ")"
	case Subcircuit:
		return "subcircuit(" + list(c.Vars) + ")"
	default:
		return "inverse(" + list(c.Vars[:c.Ints[0]]) + ", " + list(c.Vars[c.Ints[0]:]) + ")"
	}
}

// operandName writes a constant in the constraint's units.
func (m *Model) operandName(c Constraint, v Var) string {
	if c.Scale > 1 && m.IsConstant(v) {
		return c.Written(m.Bounds(v).Min)
	}
	return m.VarName(v)
}

// resultName names what an Element or a Lookup equals. A constant is written as the entries are.
func (m *Model) resultName(c Constraint) string {
	if result := c.Vars[1]; c.Kind == Element && len(c.Vars) > 2 && m.IsConstant(result) {
		return m.ValueName(c.Vars[2], m.Bounds(result).Min)
	}
	return m.VarName(c.Vars[1])
}

func (m *Model) describeLiterals(c Constraint, connective, empty string) string {
	if len(c.Vars) == 0 {
		return empty
	}
	return joinFirst(len(c.Vars), connective, func(i int) string {
		if c.Ints[i] == 0 {
			return "not " + m.VarName(c.Vars[i])
		}
		return m.VarName(c.Vars[i])
	})
}

// describeLinear moves negative terms to the right, which is how most such constraints were written.
func (m *Model) describeLinear(c Constraint) string {
	var left, right []int
	for i, coefficient := range c.Ints {
		if coefficient < 0 {
			right = append(right, i)
		} else {
			left = append(left, i)
		}
	}
	side := func(terms []int) string {
		return joinFirst(len(terms), " + ", func(i int) string { return m.describeTerm(c, terms[i]) })
	}
	number := func(value int64) string {
		if len(c.Vars) == 1 && (c.Ints[0] == 1 || c.Ints[0] == -1) && m.Factor(c, 0) == "1" {
			return m.ValueName(c.Vars[0], value)
		}
		return c.Written(value)
	}
	relation := [...]string{" = ", " <= ", " != "}[c.Kind]
	switch {
	case len(c.Vars) == 0:
		return "0" + relation + number(c.Const)
	case len(right) == 0:
		return side(left) + relation + number(c.Const)
	case len(left) == 0:
		return side(right) + strings.Replace(relation, "<", ">", 1) + number(-c.Const)
	case c.Kind == LinearLe && c.Const == -1:
		return side(left) + " < " + side(right)
	case c.Const < 0:
		return side(left) + " + " + c.Written(-c.Const) + relation + side(right)
	case c.Const > 0:
		return side(left) + relation + side(right) + " + " + c.Written(c.Const)
	}
	return side(left) + relation + side(right)
}

func (m *Model) describeTerm(c Constraint, i int) string {
	name := m.VarName(c.Vars[i])
	if len(c.Vars) == 2 && m.IsConstant(c.Vars[i]) && c.Const == 0 && c.Ints[0] == -c.Ints[1] {
		name = m.ValueName(c.Vars[1-i], m.Bounds(c.Vars[i]).Min)
	}
	if factor := m.Factor(c, i); factor != "1" {
		return factor + "*" + name
	}
	return name
}

func plusConstant(value int64) string {
	switch {
	case value > 0:
		return " + " + formatInt(value)
	case value < 0:
		return " - " + formatInt(-value)
	}
	return ""
}

func joinFirst(count int, separator string, item func(int) string) string {
	items := make([]string, min(count, longestList))
	for i := range items {
		items[i] = item(i)
	}
	if count > longestList {
		items = append(items, fmt.Sprintf("(%d more)", count-longestList))
	}
	return strings.Join(items, separator)
}
