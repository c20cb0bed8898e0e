package source

import (
	"slices"
	"strings"
)

// parse reads each item by itself, so that one that is beyond the parser costs no other.
func (f *File) parse() {
	f.scan()
	if strings.HasSuffix(strings.ToLower(f.Name), ".json") && len(f.Tokens) > 2 {
		f.parseItems(f.Tokens[1:len(f.Tokens)-1], ",")
	} else {
		f.parseItems(f.Tokens, ";")
	}
}

func (f *File) parseItems(tokens []Token, separator string) {
	start, depth := 0, 0
	for i, t := range append(slices.Clip(tokens), Token{Text: separator}) {
		switch t.Text {
		case "(", "[", "{", "[|":
			depth++
		case ")", "]", "}", "|]":
			depth = max(0, depth-1)
		}
		if t.Text != separator || depth > 0 {
			continue
		}
		p := &parser{file: f, tokens: tokens[start:i]}
		if item := p.item(); item != nil && !p.failed && len(p.tokens) == 0 {
			f.Items = append(f.Items, item)
		}
		start = i + 1
	}
}

// item returns nil for an item that has no bearing on the solutions.
func (p *parser) item() *Node {
	switch first := p.peek(0); {
	case p.at("", "include", "output", "annotation", "type"):
		return nil
	case p.at("constraint"):
		return p.constraint()
	case p.accept("solve"):
		p.annotations()
		if p.accept("satisfy") {
			return p.node(Solve, first.At, first)
		}
		p.next()
		objective := p.expression()
		return p.node(Solve, first.At, first, objective)
	case p.peek(1).Text == "=" || p.peek(1).Text == ":" && first.Text[0] == '"':
		p.next()
		p.next()
		value := p.expression()
		return p.node(Assignment, first.At, Token{strings.Trim(first.Text, `"`), first.At}, value)
	}
	return p.declaration(Global)
}

func (p *parser) constraint() *Node {
	keyword := p.next()
	if p.accept("::") {
		p.next()
	}
	body := p.expression()
	return p.node(Constraint, keyword.At, keyword, body)
}

func (p *parser) declaration(role Role) *Node {
	start, s := p.peek(0).At, &Symbol{Role: role}
	var parts []*Node
	switch keyword := p.peek(0).Text; {
	case p.accept("predicate", "test"):
		s.Base, s.IsVar = Bool, keyword == "predicate"
	case p.accept("enum"):
		s.IsEnum, s.Base = true, Set
	default:
		p.accept("function")
		parts = p.typeOf(s)
		p.expect(":")
	}
	name := p.next()
	if s.Name = name.Text; p.accept("(") {
		for s.Role = Function; !p.failed && !p.accept(")"); p.accept(",") {
			parameter := p.declaration(Parameter)
			parts, s.Parameters = append(parts, parameter), append(s.Parameters, parameter.Declared[0])
		}
	}
	if p.annotations(); p.accept("=") {
		s.Value = p.expression()
		parts = append(parts, s.Value)
	}
	n := p.node(Declaration, start, name, parts...)
	n.Declared = []*Symbol{s}
	return n
}

// typeOf reads a type into a symbol, and returns the expressions in it.
func (p *parser) typeOf(s *Symbol) (parts []*Node) {
	if p.accept("array") {
		for p.expect("["); !p.failed && !p.accept("]"); p.accept(",") {
			indexes := p.expression()
			parts, s.IndexSets = append(parts, indexes), append(s.IndexSets, indexes)
		}
		p.expect("of")
	} else if p.accept("list") {
		s.IndexSets = []*Node{p.node(Literal, p.end, Token{})}
		p.expect("of")
	}
	s.Dimensions = len(s.IndexSets)
	for s.Base = Int; p.at("var", "par", "opt", "set", "of"); {
		switch p.next().Text {
		case "var":
			s.IsVar = true
		case "set":
			s.Base = Set
		}
	}
	switch {
	case p.accept("int"):
	case p.accept("bool"):
		s.Base = Bool
	case p.accept("float", "string", "ann", "any"):
		s.Base, s.IsVar = Unknown, true
	case p.accept("tuple", "record"):
		for p.expect("("); !p.failed && !p.accept(")"); p.accept(",") {
			if p.typeOf(&Symbol{}); p.accept(":") {
				p.next()
			}
		}
		s.Base, s.IsVar = Unknown, true
	default:
		s.Domain = p.binary(SetUnion)
		parts = append(parts, s.Domain)
	}
	return parts
}
