// Package outline finds the items of a MiniZinc file without parsing their expressions, so it serves for
// the whole language and for releases to come. It refuses nothing: faults are for the compiler to report.
package outline

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"fdtui/model"
)

// Kind says what an item is.
type Kind uint8

// The kinds of item.
const (
	Other Kind = iota
	Include
	Declaration
	Assignment
	Constraint
	Function
	Solve
	Output
)

// Item is the text between two semicolons at the top level.
type Item struct {
	Kind     Kind
	Name     string // what it declares, assigns or includes, or the name that a constraint was given
	Position model.Position
	Tokens   []Token
	Body     int     // the first token after a declaration's type, or after a constraint's keyword and name
	Loops    []Token // of a part of a constraint: the loop variables around it
}

// Items lists the items of a file in order.
func Items(file, text string) []Item {
	var items []Item
	for rest := tokens(text); len(rest) > 0; {
		end := outermost(rest, ";")
		if end > 0 {
			item := Item{Position: span(file, rest[0], rest[end-1]), Tokens: rest[:end]}
			item.classify()
			items = append(items, item)
		}
		rest = rest[min(end+1, len(rest)):]
	}
	return items
}

// outermost returns the index of the first token with the given text outside all brackets, or else the length.
func outermost(tokens []Token, text string) int {
	if i := slices.IndexFunc(tokens, func(t Token) bool { return t.Depth == 0 && t.Text == text }); i >= 0 {
		return i
	}
	return len(tokens)
}

func (item *Item) classify() {
	tokens := item.Tokens
	if len(tokens) < 2 {
		return
	}
	colon := outermost(tokens, ":")
	switch first := tokens[0].Text; {
	case first == "include" && tokens[1].isString():
		item.Kind, item.Name = Include, unquote(tokens[1].Text)
	case first == "constraint":
		item.Kind, item.Body = Constraint, 1
		if len(tokens) > 3 && tokens[1].Text == "::" && tokens[2].isString() {
			item.Name, item.Body = unquote(tokens[2].Text), 3
		}
	case first == "solve":
		item.Kind = Solve
	case first == "output":
		item.Kind, item.Body = Output, 1
	case first == "predicate" || first == "test":
		item.Kind, item.Name = Function, tokens[1].Text
	case first == "enum":
		item.Kind, item.Name, item.Body = Declaration, tokens[1].Text, 1
	case tokens[1].Text == "=":
		item.Kind, item.Name = Assignment, first
	case first == "type" || colon+1 >= len(tokens):
	case colon+2 < len(tokens) && tokens[colon+2].Text == "(":
		item.Kind, item.Name = Function, tokens[colon+1].Text
	default:
		item.Kind, item.Name, item.Body = Declaration, tokens[colon+1].Text, colon+1
	}
}

func unquote(literal string) string {
	if text, err := strconv.Unquote(literal); err == nil {
		return text
	}
	return literal[1 : len(literal)-1]
}

// TypeHas reports whether a word such as "var" is in the type of a declaration.
func (item *Item) TypeHas(word string) bool {
	return item.Kind == Declaration && outermost(item.Tokens[:item.Body], word) < item.Body
}

// HasValue reports whether a declaration gives a value.
func (item *Item) HasValue() bool { return outermost(item.Tokens, "=") < len(item.Tokens) }

// Find returns the index of the item that holds a line and column, or -1.
func Find(items []Item, line, column int) int {
	i, found := slices.BinarySearchFunc(items, 0, func(item Item, _ int) int {
		switch at := item.Position; {
		case at.EndLine < line || at.EndLine == line && at.EndColumn < column:
			return -1
		case at.Line > line || at.Line == line && at.Column > column:
			return 1
		}
		return 0
	})
	if !found {
		return -1
	}
	return i
}

// Conjuncts splits a constraint item at its outermost `/\`, unless an operator there binds more loosely.
func (item *Item) Conjuncts() []Item {
	body := item.Tokens[item.Body:]
	part := func(tokens []Token) Item {
		at := span(item.Position.File, tokens[0], tokens[len(tokens)-1])
		return Item{Kind: Constraint, Tokens: tokens, Position: at}
	}
	var parts []Item
	start := 0
	for i, token := range body {
		switch {
		case token.Depth > body[0].Depth:
		case token.Text == `/\` && i > start && i+1 < len(body):
			parts, start = append(parts, part(body[start:i])), i+1
		case slices.Contains([]string{`\/`, "->", "<-", "xor", "let", "if"}, token.Text),
			token.Text[0] >= utf8.RuneSelf:
			return []Item{part(body)}
		}
	}
	return append(parts, part(body[start:]))
}
