package phrase

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"fdtui/engine"
	"fdtui/model"
)

// Unfolding stops where more would not fit on a line anyway.
const (
	deepestUnfolding = 3
	longestUnfolded  = 160
)

// introducedName takes in a "not", so that the opposite of a comparison can be written as one.
var introducedName = regexp.MustCompile(`(\bnot )?\$\d+`)

// enclosed matches an expression that needs no brackets, such as next[x[2] + 1] or abs(x).
var enclosed = regexp.MustCompile(`^\w+(\[([^][]|\[[^][]*\])*\]|\(([^()]|\([^()]*\))*\))?$`)

// unfolder writes introduced variables as what they stand for.
type unfolder struct {
	Book
	// opaque names a variable that has no definition, or one that lies too deep.
	opaque func(model.Var) string
}

// Formula writes a constraint, with the definitions of introduced variables in their place where those are short.
func (b Book) Formula(id model.ConstraintID) string {
	return unfolder{b, b.Model.VarName}.unfold(b.Model.Describe(id), id, deepestUnfolding)
}

// PlainFormula is Formula without any number of a variable: what cannot be written out is named by its origin.
func (b Book) PlainFormula(id model.ConstraintID) string {
	return unfolder{b, b.origin}.unfold(b.Model.Describe(id), id, deepestUnfolding)
}

// Fact writes an atom in the author's words: an introduced boolean as its formula, and an introduced integer as its
// expression.
func (b Book) Fact(d engine.Decision) string {
	m, u := b.Model, unfolder{b, b.origin}
	isBoolean := m.IsBool(d.Var) && d.Allowed().Contains(0) != d.Allowed().Contains(1)
	switch {
	case isBoolean && !m.IsIntroduced(d.Var):
		return m.VarName(d.Var) + " = " + fmt.Sprint(d.Allowed().Contains(1))
	case isBoolean:
		return u.condition(d.Var, d.Allowed().Contains(1), deepestUnfolding)
	case !m.IsIntroduced(d.Var):
		return d.Describe(m)
	}
	return u.expression(d.Var, deepestUnfolding) + " " + d.Relation.String() + " " + m.ValueName(d.Var, d.Value)
}

// origin names an introduced variable by the place that it came from, as in "<a term of L14>".
func (b Book) origin(v model.Var) string {
	what := "a term"
	if b.Model.IsBool(v) {
		what = "a condition"
	}
	switch origin, known := b.Model.VarOrigin(v); {
	case !known || origin.Position.Line == 0:
		return "<" + what + ">"
	case origin.Indices != "":
		return fmt.Sprintf("<%s of L%d, %s>", what, origin.Position.Line, origin.Indices)
	default:
		return fmt.Sprintf("<%s of L%d>", what, origin.Position.Line)
	}
}

// unfold replaces the introduced variables in a formula, but for the one that the constraint own defines.
func (u unfolder) unfold(formula string, own model.ConstraintID, depth int) string {
	added := 0
	return introducedName.ReplaceAllStringFunc(formula, func(match string) string {
		name, isNegated := strings.CutPrefix(match, "not ")
		v, known := u.Model.FindVar(name)
		if !known {
			return match
		}
		definition, isDefined := u.Model.Definition(v)
		if !isDefined || definition == own || depth == 0 || added > longestUnfolded {
			return strings.TrimSuffix(match, name) + u.opaque(v)
		}
		var written string
		if u.Model.IsBool(v) {
			written = u.condition(v, !isNegated, depth-1)
		} else {
			written = u.expression(v, depth-1)
		}
		added += len(written)
		if enclosed.MatchString(written) || strings.HasSuffix(written, u.opaque(v)) {
			return written
		}
		return "(" + written + ")"
	})
}

// opposites pairs the relations as Describe writes them.
var opposites = strings.NewReplacer(
	" <= ", " > ", " < ", " >= ", " >= ", " < ", " = ", " != ", " != ", " = ", " in ", " not in ",
)

// condition writes that an introduced boolean is true, or false.
func (u unfolder) condition(v model.Var, truth bool, depth int) string {
	m := u.Model
	id, isDefined := m.Definition(v)
	if isDefined && m.Constraint(id).Reify == model.Iff && m.Constraint(id).Control == v {
		formula := strings.TrimSuffix(strings.TrimPrefix(m.Describe(id), m.VarName(v)+" <-> ("), ")")
		switch {
		case truth:
			return u.unfold(formula, id, depth)
		case m.Constraint(id).Kind <= model.Member:
			return u.unfold(opposites.Replace(formula), id, depth)
		}
		return "not (" + u.unfold(formula, id, depth) + ")"
	}
	written := u.expression(v, depth)
	switch {
	case truth:
		return written
	case enclosed.MatchString(written) || written == u.opaque(v):
		return "not " + written
	}
	return "not (" + written + ")"
}

// expression writes the value of an introduced variable.
func (u unfolder) expression(v model.Var, depth int) string {
	m := u.Model
	id, isDefined := m.Definition(v)
	if !isDefined {
		return u.opaque(v)
	}
	name, definition := m.VarName(v), m.Describe(id)
	solved, ok := strings.CutPrefix(definition, name+" = ")
	if !ok {
		solved, ok = strings.CutSuffix(definition, " = "+name)
	}
	if !ok {
		solved, ok = solvedFor(m, v, m.Constraint(id))
	}
	if !ok {
		return u.opaque(v)
	}
	return u.unfold(solved, id, depth)
}

// mostTerms is how many terms of a sum solvedFor writes.
const mostTerms = 12

// solvedFor writes what an equation makes of v, if that needs no division.
func solvedFor(m *model.Model, v model.Var, c model.Constraint) (string, bool) {
	own := slices.Index(c.Vars, v)
	if c.Kind != model.LinearEq || c.Reify != model.Always || own < 0 || c.Ints[own]*c.Ints[own] != 1 {
		return "", false
	}
	var added, taken []string
	term := func(coefficient int64, name string) {
		size := max(coefficient, -coefficient)
		if name == "" {
			name = fmt.Sprint(size)
		} else if size != 1 {
			name = fmt.Sprint(size, "*", name)
		}
		if coefficient > 0 {
			added = append(added, name)
		} else if coefficient < 0 {
			taken = append(taken, name)
		}
	}
	for i, x := range c.Vars[:min(len(c.Vars), mostTerms)] {
		if i != own {
			term(-c.Ints[i]*c.Ints[own], m.VarName(x))
		}
	}
	term(c.Const*c.Ints[own], "")
	if len(added) == 0 {
		added = []string{"0"}
	}
	sum := strings.Join(append([]string{strings.Join(added, " + ")}, taken...), " - ")
	if len(c.Vars) > mostTerms {
		sum += " + ..."
	}
	return sum, true
}
