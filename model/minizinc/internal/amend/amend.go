// Package amend finds the numbers that a repair can change in a model's text: givens, declared ranges, and the constant
// side of a comparison. Its edits add no line, so the lines of what they leave stay as they were.
package amend

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"fdtui/model"
	"fdtui/model/minizinc/internal/outline"
)

// Range is where a declaration of integer variables writes their domain.
type Range struct {
	Name     string
	Position model.Position
	tokens   []outline.Token
}

// leafOf returns the type of the variables of a declaration, if they are plain integers or booleans.
func leafOf(declaration *outline.Item) (outline.Type, bool) {
	if !declaration.TypeHas("var") {
		return outline.Type{}, false
	}
	t := outline.Aliases{}.TypeOf(declaration)
	if t.Base == outline.Array {
		t = *t.Element
	}
	isUnbounded := len(t.Domain) == 1 && t.Domain[0].Text == "int"
	return t, !t.Opt && !t.Set && (t.Base == outline.Boolean || t.Base == outline.Integer && !isUnbounded)
}

// Ranges lists the declarations of a file that bound their variables.
func Ranges(file, text string) (ranges []Range) {
	for _, item := range outline.Items(file, text) {
		if t, ok := leafOf(&item); ok && t.Base == outline.Integer {
			first, last := t.Domain[0], t.Domain[len(t.Domain)-1]
			at := model.Position{
				File: file, Line: first.Line, Column: first.Column,
				EndLine: last.Line, EndColumn: last.Column + utf8.RuneCountInString(last.Text) - 1,
			}
			ranges = append(ranges, Range{item.Name, at, t.Domain})
		}
	}
	return ranges
}

// Redeclared returns the text of the range's file with one end of it moved.
func (r Range) Redeclared(text string, upper bool, value string) string {
	start, end := r.tokens[0].Offset, r.tokens[len(r.tokens)-1].End()
	old, number := text[start:end], "("+value+")"
	if upper {
		return text[:start] + "min(" + old + ").." + number + text[end:]
	}
	return text[:start] + number + "..max(" + old + ")" + text[end:]
}

// Givens lists the bounded variables of a model's text, to which data may give values.
func Givens(text string) (names []string) {
	for _, item := range outline.Items("", text) {
		if _, ok := leafOf(&item); ok {
			names = append(names, item.Name)
		}
	}
	return names
}

// Withdraw returns a model or data file without the values that it gives to the wanted names, and where those were. A
// value that mentions a variable stays.
func Withdraw(file, text string, wanted, isVariable func(name string) bool) (string, map[string]model.Position) {
	rest, places := []byte(text), map[string]model.Position{}
	for _, item := range outline.Items(file, text) {
		isValued := item.Kind == outline.Assignment || item.Kind == outline.Declaration && item.HasValue()
		if !isValued || !wanted(item.Name) {
			continue
		}
		value := item.Tokens[len(outline.Split(item.Tokens, "=")[0]):]
		if slices.ContainsFunc(value, func(t outline.Token) bool { return isVariable(t.Text) }) {
			continue
		}
		start, end := value[0].Offset, value[len(value)-1].End()
		if item.Kind == outline.Assignment {
			start, end = item.Tokens[0].Offset, end+strings.IndexByte(text[end:], ';')+1
		}
		for at := start; at < end; at++ {
			if rest[at] != '\n' {
				rest[at] = ' '
			}
		}
		places[item.Name] = item.Position
	}
	return string(rest), places
}

// WithdrawFromJSON is Withdraw for JSON data.
func WithdrawFromJSON(file, text string, wanted func(name string) bool) (string, map[string]model.Position) {
	var fields map[string]json.RawMessage
	if json.Unmarshal([]byte(text), &fields) != nil {
		return text, nil
	}
	places := map[string]model.Position{}
	for name := range fields {
		if wanted(name) {
			before, _, _ := strings.Cut(text, strconv.Quote(name))
			places[name] = model.Position{File: file, Line: 1 + strings.Count(before, "\n"), Column: 1}
			delete(fields, name)
		}
	}
	rest, err := json.Marshal(fields)
	if err != nil || len(places) == 0 {
		return text, nil
	}
	return string(rest), places
}
