package handover

import (
	"fmt"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/minizinc/internal/outline"
)

// parameter is a constant of the author's, or an array of them.
type parameter struct {
	name   string
	dims   []model.Dimension
	values []int64
}

// largestNoted keeps large tables of data from being written out and read once more.
const largestNoted = 2000

// isNumeric reports whether a parameter is an integer, a boolean or an array of those, which constraints may use.
func (d *declared) isNumeric() bool {
	leaf := d.Type
	if leaf.Base == outline.Array {
		leaf = *leaf.Element
	}
	var domain strings.Builder
	for _, token := range leaf.Domain {
		domain.WriteString(token.Text)
	}
	hasFraction := strings.Contains(strings.ReplaceAll(domain.String(), "..", " "), ".")
	isOutputOnly := func(t outline.Token) bool { return t.Text == "output_only" }
	return (leaf.Base == outline.Integer || leaf.Base == outline.Boolean) && !leaf.Set && !leaf.Opt &&
		!hasFraction && !slices.ContainsFunc(d.Tokens, isOutputOnly)
}

// parameterNote returns a constraint that notes the values of a numeric parameter.
func (p place) parameterNote(t outline.Type) string {
	elements := "[" + p.expression + "]"
	if t.Base == outline.Array {
		elements = "array1d(" + p.expression + ")"
	}
	words, numbers := []string{quote(parameterLabel), p.name}, fmt.Sprint(p.declaration)
	for _, set := range p.indexSets(t) {
		words = append(words, set.enum)
		numbers += fmt.Sprintf(", min(%s) + 0, max(%[1]s) + 0", set.expression)
	}
	// An infinite value cannot be written as FlatZinc.
	return fmt.Sprintf(`if length(%[1]s) in 1..%[2]d then if forall(fdtui_e in %[1]s)(fdtui_e < infinity /\ fdtui_e > -infinity) `+
		`then fdtui_note_int(join("\t", [%[3]s]), [%[4]s] ++ [fdtui_e + 0 | fdtui_e in %[1]s], []) else true endif else true endif`,
		elements, largestNoted, strings.Join(words, ", "), numbers)
}

// readParameter returns nothing for a note whose numbers do not fit its words.
func readParameter(words []string, numbers []int64, enums map[string][]string) []parameter {
	if len(words) < 2 || len(numbers) <= 1+2*len(words[2:]) {
		return nil
	}
	p, count := parameter{name: words[1], values: numbers[1+2*len(words[2:]):]}, 1
	for i, first := range words[2:] {
		dim := model.Dimension{Range: model.Range{Min: numbers[1+2*i], Max: numbers[2+2*i]}, Enum: enums[first]}
		p.dims, count = append(p.dims, dim), count*dim.Len()
	}
	if count != len(p.values) {
		return nil
	}
	return []parameter{p}
}
