package outline

import (
	"slices"
	"strconv"
)

// Base says what the values of a type are.
type Base uint8

// The bases.
const (
	Integer Base = iota // or members of an enum, or whatever else a domain holds
	Boolean
	Float
	Array
	Structure // a tuple or a record
	Inferred  // any
	Foreign   // strings and annotations
)

// Type is the shape of a declared type.
type Type struct {
	Base          Base
	Var, Opt, Set bool
	Domain        []Token   // of an Integer, as written
	IndexSets     [][]Token // of an Array
	Element       *Type     // of an Array
	Fields        []Field   // of a Structure
}

// Field is a part of a record, or of a tuple, where its name is its number.
type Field struct {
	Name string
	Type Type
}

// HasVariables reports whether any part of the type is, or may be, a variable.
func (t *Type) HasVariables() bool {
	if t.Base == Array {
		return t.Element.HasVariables()
	}
	return t.Var || slices.ContainsFunc(t.Fields, func(field Field) bool { return field.Type.HasVariables() })
}

// Aliases holds the text of each type alias, by its name.
type Aliases map[string][]Token

// Add records an item if it is an alias.
func (a Aliases) Add(item *Item) {
	if equals := outermost(item.Tokens, "="); item.Tokens[0].Text == "type" && equals < len(item.Tokens) {
		a[item.Tokens[1].Text] = item.Tokens[equals+1:]
	}
}

// TypeOf returns the type of a declaration.
func (a Aliases) TypeOf(declaration *Item) Type {
	return a.Parse(declaration.Tokens[:declaration.Body-1])
}

// Parse reads a type. Of a faulty one it makes what it can.
func (a Aliases) Parse(tokens []Token) Type { return a.parse(tokens, false) }

func (a Aliases) parse(tokens []Token, isVar bool) Type {
	if len(tokens) == 0 {
		return Type{Base: Foreign}
	}
	first, rest := tokens[0].Text, tokens[1:]
	if parts := Split(tokens, "+"); first != "array" && len(parts) > 2 && len(parts[1]) == 0 {
		return a.concatenation(parts, isVar)
	}
	switch first {
	case "var", "par":
		return a.parse(rest, first == "var")
	case "opt":
		t := a.parse(rest, isVar)
		t.Opt = true
		return t
	case "set":
		t := a.parse(after(rest, "of"), isVar)
		t.Set = true
		return t
	case "array", "list":
		element := a.parse(after(rest, "of"), isVar)
		indexSets := Split(Inside(rest), ",")
		if first == "list" {
			indexSets = make([][]Token, 1)
		}
		return Type{Base: Array, IndexSets: indexSets, Element: &element}
	case "tuple", "record":
		return a.structure(Split(Inside(rest), ","), isVar)
	case "any":
		return Type{Base: Inferred, Var: true}
	case "bool":
		return Type{Base: Boolean, Var: isVar}
	case "float":
		return Type{Base: Float, Var: isVar}
	case "string", "ann":
		return Type{Base: Foreign}
	}
	if text, isAlias := a[first]; isAlias && len(rest) == 0 {
		// An alias that is part of itself ends here as a plain name.
		delete(a, first)
		defer func() { a[first] = text }()
		return a.parse(text, isVar)
	}
	return Type{Base: Integer, Var: isVar, Domain: tokens}
}

func (a Aliases) structure(fields [][]Token, isVar bool) Type {
	t := Type{Base: Structure}
	for i, tokens := range fields {
		name := strconv.Itoa(i + 1)
		if colon := len(tokens) - 2; colon > 0 && tokens[colon].Text == ":" {
			name, tokens = tokens[colon+1].Text, tokens[:colon]
		}
		t.Fields = append(t.Fields, Field{name, a.parse(tokens, isVar)})
	}
	return t
}

// concatenation joins the records or tuples of `A ++ B`.
func (a Aliases) concatenation(parts [][]Token, isVar bool) Type {
	t := Type{Base: Structure}
	for _, part := range parts {
		for _, field := range a.parse(part, isVar).Fields {
			if _, err := strconv.Atoi(field.Name); err == nil {
				field.Name = strconv.Itoa(len(t.Fields) + 1)
			}
			t.Fields = append(t.Fields, field)
		}
	}
	return t
}

// Split cuts tokens at each separator that is outside their brackets. Nothing follows a last separator.
func Split(tokens []Token, separator string) [][]Token {
	var parts [][]Token
	start := 0
	for i, token := range tokens {
		if token.Depth == tokens[0].Depth && token.Text == separator {
			parts, start = append(parts, tokens[start:i]), i+1
		}
	}
	if start < len(tokens) {
		parts = append(parts, tokens[start:])
	}
	return parts
}

// Inside returns what stands in the brackets that tokens begin with.
func Inside(tokens []Token) []Token {
	end := 1
	for end < len(tokens) && tokens[end].Depth > tokens[0].Depth {
		end++
	}
	return tokens[min(1, len(tokens)):min(end, len(tokens))]
}

// after returns what follows the first such word outside the brackets of tokens.
func after(tokens []Token, word string) []Token {
	at := slices.IndexFunc(tokens, func(t Token) bool { return t.Depth == tokens[0].Depth && t.Text == word })
	if at < 0 {
		return nil
	}
	return tokens[at+1:]
}
