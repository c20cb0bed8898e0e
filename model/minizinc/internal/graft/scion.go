package graft

import (
	"slices"
	"strings"
	"unicode"

	"fdtui/model"
	"fdtui/model/minizinc/internal/outline"
)

// Item returns the text of File for a posted expression. It refuses a text that would be several items.
func Item(expression string) (string, error) {
	item := "constraint " + expression
	if items := outline.Items(File, item); len(items) > 1 {
		return "", &model.Error{Position: items[1].Position, Excerpt: item, Message: "post one constraint at a time"}
	}
	return item + "\n", nil
}

// Vocabulary returns a model's text with its constraint, solve and output items blanked out, so that positions
// stay. The variables that have a value go too, since they can be much of the work, unless something that
// stays or one of the other texts mentions them.
func Vocabulary(text string, others []string) string {
	items := outline.Items("", text)
	extent := func(i int) (start, end int) {
		if i+1 == len(items) {
			return items[i].Tokens[0].Offset, len(text)
		}
		return items[i].Tokens[0].Offset, items[i+1].Tokens[0].Offset
	}
	stays, defined, pending := make([]bool, len(items)), map[string]int{}, slices.Clone(others)
	keep := func(i int) {
		start, end := extent(i)
		stays[i], pending = true, append(pending, text[start:end])
	}
	for i, item := range items {
		switch {
		case item.Kind == outline.Constraint || item.Kind == outline.Solve || item.Tokens[0].Text == "output":
		case item.TypeHas("var") && item.HasValue() && !strings.ContainsFunc(item.Name, endsWord):
			defined[item.Name] = i
		default:
			keep(i)
		}
	}
	for next := 0; next < len(pending); next++ {
		for word := range strings.FieldsFuncSeq(pending[next], endsWord) {
			if i, known := defined[word]; known && !stays[i] {
				keep(i)
			}
		}
	}
	result := []byte(text)
	for i := range items {
		start, end := extent(i)
		for at := start; at < end && !stays[i]; at++ {
			if result[at] != '\n' {
				result[at] = ' '
			}
		}
	}
	return string(result)
}

func endsWord(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }
