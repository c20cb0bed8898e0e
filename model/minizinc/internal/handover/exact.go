package handover

import (
	"slices"
	"strings"

	"fdtui/model/minizinc/internal/outline"
)

// No solver library can keep MiniZinc from deciding two kinds of comparison in floating point. It takes x >= 0.55 * 100
// for x >= 56, since the product is a little above 55. And it makes of total != 1.5 a bound next to 1.5, if that is the
// end of total's range, which its 16 digits then lose. So these go through functions of fdtui_decimals.mzn.
const (
	tidyFunction    = "fdtui_tidy"
	differsFunction = "fdtui_differs"
)

// exactEdits returns apart the edits that close a bracket, which have to come before any other at their place.
func (w *workspace) exactEdits(each *item) (closing, others []edit) {
	if w.floatNames == nil || each.isLeftInexact {
		return nil, nil
	}
	wrap := func(function string, first, last outline.Token) {
		others = append(others, edit{first, first.Offset, first.Offset, " " + function + "("})
		closing = append(closing, edit{last, last.End(), last.End(), ")"})
	}
	v := w.floatNames
	hasLocalFloats := slices.ContainsFunc(each.Tokens, func(t outline.Token) bool { return t.Text == "float" })
	isLimit := func(side, other []outline.Token) bool {
		return v.isFixed(side) && !v.isFixed(other) && v.mentionsFloats(side) && !v.mentionsFloats(other) &&
			slices.ContainsFunc(side, isNoNumeral)
	}
	for _, c := range outline.Comparisons(expressionOf(each)) {
		mayVary := hasLocalFloats || !v.isFixed(c.Left) || !v.isFixed(c.Right)
		switch {
		case c.Relation == "!=" && mayVary && (hasLocalFloats || v.mentionsFloats(c.Left) || v.mentionsFloats(c.Right)):
			wrap(differsFunction, c.Left[0], c.Right[len(c.Right)-1])
			others = append(others, edit{c.Operator[0], c.Operator[0].Offset, c.Operator[1].End(), ", "})
		case isLimit(c.Right, c.Left):
			wrap(tidyFunction, c.Right[0], c.Right[len(c.Right)-1])
		case isLimit(c.Left, c.Right) && c.Relation != "=":
			wrap(tidyFunction, c.Left[0], c.Left[len(c.Left)-1])
		}
	}
	return closing, others
}

func isNoNumeral(t outline.Token) bool { return strings.Trim(t.Text, "0123456789.") != "" }

// expressionOf returns the body of a constraint, or the value of a function or a variable.
func expressionOf(each *item) []outline.Token {
	switch {
	case each.Kind == outline.Constraint:
		return each.Tokens[each.Body:]
	case each.HasValue() && (each.Kind == outline.Function || each.TypeHas("var")):
		return each.Tokens[len(outline.Split(each.Tokens, "=")[0])+1:]
	}
	return nil
}

// findFloats readies exactEdits, if the model has floats at all.
func (w *workspace) findFloats() {
	isSign := func(t outline.Token) bool { return t.Text == "float" || t.Text == "/" }
	hasFloats := func(each *item) bool {
		return outline.HasFloat(each.Tokens) || slices.ContainsFunc(each.Tokens, isSign)
	}
	if slices.ContainsFunc(w.items, hasFloats) {
		w.floatNames = w.readVocabulary()
	}
}

// dropExactEdits reports whether an error may come from those edits, as when sets are compared, and then leaves the
// item as it was written.
func (w *workspace) dropExactEdits(m message) bool {
	isTheirs := strings.Contains(m.Message, tidyFunction) || strings.Contains(m.Message, differsFunction)
	at, _ := w.locate(m)
	each := w.itemAt(at)
	if each == nil || !isTheirs && !strings.Contains(m.What, "syntax") {
		return false
	}
	edits, _ := w.exactEdits(each)
	each.isLeftInexact = true
	return len(edits) > 0
}
