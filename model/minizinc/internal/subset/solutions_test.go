package subset

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"fdtui/model"
)

func input(text string) Input { return Input{Model: File{Name: "m.mzn", Text: text}} }

func read(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := Read(t.Context(), input(text))
	if err != nil {
		t.Fatalf("%v\nin:\n%s", err, text)
	}
	return m
}

func describeAll(m *model.Model) []string {
	var texts []string
	for id := range model.ConstraintID(m.NumConstraints()) {
		texts = append(texts, m.Describe(id))
	}
	return texts
}

// solutions tries all values of all variables, so that these tests need no solver. It gives the output
// variables once for each way to complete them, sorted.
func solutions(m *model.Model, counts func(model.Constraint) bool) []string {
	due := make([][]model.Constraint, m.NumVars()+1)
	for id := range model.ConstraintID(m.NumConstraints()) {
		if c := m.Constraint(id); counts(c) {
			last := slices.Max(append([]model.Var{-1}, m.Scope(id)...))
			due[last+1] = append(due[last+1], c)
		}
	}
	values := make([]int64, m.NumVars())
	for v := range values {
		values[v] = m.Bounds(model.Var(v)).Min
	}
	var found []string
	var extend func(v model.Var)
	extend = func(v model.Var) {
		if slices.ContainsFunc(due[v], func(c model.Constraint) bool { return !satisfied(c, values) }) {
			return
		}
		if int(v) == m.NumVars() {
			found = append(found, printed(m, values))
			return
		}
		for _, r := range m.Domain(v) {
			for value := r.Min; value <= r.Max; value++ {
				values[v] = value
				extend(v + 1)
			}
		}
	}
	extend(0)
	slices.Sort(found)
	return found
}

func everyConstraint(model.Constraint) bool { return true }

func printed(m *model.Model, values []int64) string {
	var words []string
	for _, d := range m.Declarations() {
		for _, v := range d.Vars {
			if d.Output {
				words = append(words, fmt.Sprint(values[v]))
			}
		}
	}
	return strings.Join(words, " ")
}

func satisfied(c model.Constraint, values []int64) bool {
	x := make([]int64, len(c.Vars))
	for i, v := range c.Vars {
		x[i] = values[v]
	}
	return holds(c, x) == (c.Reify == model.Always || values[c.Control] == 1)
}

func holds(c model.Constraint, x []int64) bool {
	var sum int64
	matches := 0
	for i := range min(len(x), len(c.Ints)) {
		sum += c.Ints[i] * x[i]
		matches += int(bit(c.Ints[i] == x[i]))
	}
	picks := func(entries []int64) bool {
		place := x[0] - c.Const
		return place >= 0 && place < int64(len(entries)) && entries[place] == x[1]
	}
	switch c.Kind {
	case model.LinearEq:
		return sum == c.Const
	case model.LinearLe:
		return sum <= c.Const
	case model.LinearNe:
		return sum != c.Const
	case model.Member:
		return c.Set().Contains(x[0])
	case model.Or:
		return matches > 0
	case model.And:
		return matches == len(x)
	case model.Times:
		return x[0]*x[1] == x[2]
	case model.Div:
		return x[1] != 0 && x[0]/x[1] == x[2]
	case model.Mod:
		return x[1] != 0 && x[0]%x[1] == x[2]
	case model.Abs:
		return max(x[0], -x[0]) == x[1]
	case model.Minimum:
		return x[0] == slices.Min(x[1:])
	case model.Maximum:
		return x[0] == slices.Max(x[1:])
	case model.Lookup:
		return picks(c.Ints)
	case model.Element:
		return picks(x[2:])
	case model.AllDifferent:
		return model.SetOf(x...).Size() == uint64(len(x))
	}
	panic(fmt.Sprint("the reader is not meant to post kind ", c.Kind))
}
