package amend

import (
	"fmt"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/minizinc/internal/outline"
)

// Limit is the side of a comparison that has no variable.
type Limit struct {
	// Text has the values of the loop variables in their place.
	Text string
	// Direction is 1 if raising it allows more, -1 if lowering it does, and 0 in an equation.
	Direction int64
	// Needed is the value of the limit at which the comparison only just holds, as an expression over the variables. It is
	// empty if they have names that mean nothing outside their predicate or let.
	Needed   string
	IsStrict bool
	// IsScaled is set if the other side may be a multiple of a variable, which a compiler divides out.
	IsScaled bool
}

// LimitOf finds the limit in the conjunct of an instance, if that is one comparison of variables with a constant.
func LimitOf(m *model.Model, instance model.Instance) (Limit, bool) {
	at := instance.Position
	if instance.Body.Line != 0 {
		at = instance.Body
	}
	items := outline.Items("", m.Text(at))
	if at.EndLine == 0 || len(items) != 1 {
		return Limit{}, false
	}
	left, relation, right := splitComparison(items[0].Tokens)
	variables := map[string]bool{}
	for _, d := range m.Declarations() {
		variables[d.Name] = true
	}
	// What a let or a predicate declares may be a variable, and may hide a parameter of the same name.
	locals := localNames(m, at)
	for name := range locals {
		variables[name] = true
	}
	isVariable := func(t outline.Token) bool { return variables[t.Text] }
	direction := map[string]int64{"<": 1, "<=": 1, ">": -1, ">=": -1}[relation]
	if relation == "" || slices.ContainsFunc(left, isVariable) == slices.ContainsFunc(right, isVariable) {
		return Limit{}, false
	} else if slices.ContainsFunc(right, isVariable) {
		left, right, direction = right, left, -direction
	}
	limit := Limit{Text: bound(m.Text(at), right, instance.Indices), Direction: direction, IsScaled: mayScale(left, isVariable)}
	if !slices.ContainsFunc(left, func(t outline.Token) bool { return locals[t.Text] }) {
		limit.Needed = "(" + bound(m.Text(at), left, instance.Indices) + ")"
		limit.IsStrict = relation == "<" || relation == ">"
		if limit.IsStrict {
			limit.Needed += fmt.Sprintf(" + (%d)", direction)
		}
	}
	return limit, true
}

// splitComparison returns no relation unless there is exactly one, and nothing that binds more loosely.
func splitComparison(tokens []outline.Token) (left []outline.Token, relation string, right []outline.Token) {
	for len(tokens) > 2 && tokens[0].Text == "(" && len(outline.Inside(tokens)) == len(tokens)-2 {
		tokens = outline.Inside(tokens)
	}
	start, end := -1, -1
	for i, t := range tokens {
		switch {
		case t.Depth > tokens[0].Depth:
		case slices.Contains([]string{"->", "<-", `\/`, `/\`, "!", "not", "xor", "let", "if", "in", "::"}, t.Text):
			return nil, "", nil
		case strings.Trim(t.Text, "<>=") != "":
		case start < 0:
			start, end, relation = i, i+1, t.Text
		case i == end:
			end, relation = i+1, relation+t.Text
		default:
			return nil, "", nil
		}
	}
	if start <= 0 || end == len(tokens) {
		return nil, "", nil
	}
	return tokens[:start], relation, tokens[end:]
}

// localNames returns what is declared inside the item at a position.
func localNames(m *model.Model, at model.Position) map[string]bool {
	names, items := map[string]bool{}, outline.Items(at.File, strings.Join(m.Lines(at.File), "\n"))
	if i := outline.Find(items, at.Line, at.Column); i >= 0 {
		for place, t := range items[i].Tokens[1:] {
			if items[i].Tokens[place].Text == ":" && t.Depth > 0 {
				names[t.Text] = true
			}
		}
	}
	return names
}

func mayScale(side []outline.Token, isVariable func(outline.Token) bool) bool {
	variables, inIndex := 0, 0
	for _, t := range side {
		switch {
		case t.Text == "[":
			inIndex++
		case t.Text == "]":
			inIndex--
		case inIndex > 0:
		case t.Text == "*" || t.Text == "sum":
			return true
		case isVariable(t) && t.Depth == side[0].Depth:
			variables++
		}
	}
	return variables > 1
}

// bound writes some tokens of a text with the values of the loop variables in their place.
func bound(text string, tokens []outline.Token, indices string) string {
	values := map[string]string{}
	for binding := range strings.SplitSeq(indices, ", ") {
		name, value, _ := strings.Cut(binding, "=")
		if values[name] = value; strings.HasPrefix(value, "-") {
			values[name] = "(" + value + ")"
		}
	}
	var written strings.Builder
	for i, t := range tokens {
		if i > 0 {
			written.WriteString(text[tokens[i-1].End():t.Offset])
		}
		if value, isBound := values[t.Text]; isBound {
			written.WriteString(value)
		} else {
			written.WriteString(t.Text)
		}
	}
	return written.String()
}
