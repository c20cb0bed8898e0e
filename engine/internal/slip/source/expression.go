package source

import (
	"slices"
	"strings"
)

// Level says how tightly a binary operator binds.
type Level uint8

// The levels, loosest first.
const (
	NoOperator Level = iota
	Equivalence
	Implication
	Disjunction
	Conjunction
	Comparison
	Membership
	SetUnion
	Range
	Addition
	Multiplication
	Power
	Concatenation
)

var levels = func() map[string]Level {
	all := map[string]Level{}
	for level, operators := range []string{
		"", "<-> ↔", "-> <- → ←", `\/ xor ∨`, `/\ ∧`, "= == != < <= > >= ~= ≠ ≤ ≥", "in subset superset ∈ ⊆ ⊇",
		"union diff symdiff ∪", ".. <.. ..< <..<", "+ - ~+ ~-", "* div mod / intersect ~* ∩", "^", "++ default",
	} {
		for operator := range strings.FieldsSeq(operators) {
			all[operator] = Level(level)
		}
	}
	return all
}()

// Level returns that of a node's operator, or NoOperator unless it is Binary.
func (n *Node) Level() Level {
	if !n.Is(Binary) {
		return NoOperator
	}
	return levels[n.Text]
}

// deepest bounds the nesting that the parser follows.
const deepest = 200

// parser reads one item. After a fault it sees only the end of the text, and so returns soon.
type parser struct {
	file   *File
	tokens []Token
	end    int // of the token before them
	depth  int
	failed bool
}

func (p *parser) peek(ahead int) Token {
	if ahead >= len(p.tokens) {
		return Token{At: p.end}
	}
	return p.tokens[ahead]
}

func (p *parser) at(texts ...string) bool { return slices.Contains(texts, p.peek(0).Text) }

func (p *parser) fail() { p.tokens, p.failed = nil, true }

func (p *parser) next() Token {
	t := p.peek(0)
	if len(p.tokens) == 0 {
		p.fail()
		return t
	}
	p.tokens, p.end = p.tokens[1:], t.End()
	return t
}

func (p *parser) accept(texts ...string) bool {
	if !p.at(texts...) {
		return false
	}
	p.next()
	return true
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.fail()
	}
}

// node ends at the last token that was read.
func (p *parser) node(kind Kind, start int, t Token, args ...*Node) *Node {
	return &Node{Kind: kind, File: p.file, Start: start, End: p.end, Text: t.Text, At: t.At, Args: args}
}

func (p *parser) expression() *Node { return p.binary(Equivalence) }

func (p *parser) binary(loosest Level) *Node {
	left := p.unary()
	for levels[p.peek(0).Text] >= loosest {
		operator := p.next()
		if levels[operator.Text] == Range && p.at("]", ",", ")") {
			return p.node(List, left.Start, operator, left)
		}
		left = p.node(Binary, left.Start, operator, left, p.binary(levels[operator.Text]+1))
		left.End = p.end
	}
	return left
}

func (p *parser) unary() *Node {
	if p.depth++; p.depth > deepest {
		p.fail()
	}
	defer func() { p.depth-- }()
	if p.at("-", "+", "not", "¬") {
		operator := p.next()
		operand := p.unary()
		return p.node(Unary, operator.At, operator, operand)
	}
	for n := p.atom(); ; {
		switch bracket := p.peek(0); {
		case p.accept("["):
			indexes := p.list("]")
			n = p.node(Index, n.Start, bracket, append([]*Node{n}, indexes...)...)
		case p.accept("."):
			p.next()
			n = p.node(List, n.Start, bracket, n)
		case p.at("::"):
			p.annotations()
			n.End = p.end
		default:
			return n
		}
	}
}

func (p *parser) annotations() {
	for p.accept("::") {
		if isCall := p.peek(0).IsWord() && p.peek(1).Text == "("; isCall || p.at("(", "if") {
			p.atom()
		} else {
			p.next()
		}
	}
}

// list reads expressions up to a closing bracket. It passes over the labels of indexes and fields.
func (p *parser) list(closer string) (elements []*Node) {
	for !p.failed && !p.accept(closer) {
		if element := p.expression(); !p.accept(":") {
			if elements = append(elements, element); !p.at(closer) {
				p.expect(",")
			}
		}
	}
	return elements
}

func (p *parser) atom() *Node {
	switch t := p.next(); {
	case t.IsNumber():
		return p.node(Number, t.At, t)
	case t.Text == "(":
		parts := p.list(")")
		if len(parts) == 1 {
			return p.node(Brackets, t.At, t, parts...)
		}
		return p.node(List, t.At, t, parts...)
	case t.Text == "[" || t.Text == "{":
		return p.collection(t)
	case t.Text == "[|":
		return p.matrix(t)
	case t.Text == "if":
		return p.conditional(t)
	case t.Text == "let":
		return p.let(t)
	case t.Text == "..":
		if !p.at("]", ",", ")") {
			p.binary(Addition)
		}
		return p.node(Literal, t.At, t)
	case t.Text == "true" || t.Text == "false" || t.Text == "_" || t.Text == "<>":
		return p.node(Literal, t.At, t)
	case t.IsWord() && p.accept("("):
		return p.call(t)
	case t.IsWord():
		return p.node(Name, t.At, t)
	case t.Text == "" || t.Text[0] != '"' && !isDigit(t.Text[0]):
		p.fail()
		fallthrough
	default:
		return p.node(Literal, t.At, t)
	}
}

func (p *parser) collection(opener Token) *Node {
	closer := map[string]string{"[": "]", "{": "}"}[opener.Text]
	if p.accept(closer) {
		return p.node(List, opener.At, opener)
	}
	first := p.expression()
	if p.accept(":") {
		first = p.expression()
	}
	if p.accept("|") {
		generators := p.generators(closer)
		return p.node(Comprehension, opener.At, opener, append(generators, first)...)
	}
	p.accept(",")
	rest := p.list(closer)
	return p.node(List, opener.At, opener, append([]*Node{first}, rest...)...)
}

func (p *parser) matrix(opener Token) *Node {
	var elements []*Node
	columns := 0
	for !p.failed && !p.accept("|]") {
		if p.accept("|") {
			if columns == 0 {
				columns = len(elements)
			}
		} else if element := p.expression(); !p.accept(":") {
			elements = append(elements, element)
			p.accept(",")
		}
	}
	n := p.node(List, opener.At, opener, elements...)
	n.Columns = columns
	return n
}

func (p *parser) call(name Token) *Node {
	if !p.isLoop() {
		args := p.list(")")
		return p.node(Call, name.At, name, args...)
	}
	generators := p.generators(")")
	p.expect("(")
	body := p.expression()
	p.expect(")")
	return p.node(Loop, name.At, name, append(generators, body)...)
}

// isLoop reports whether another bracket follows the one that is open.
func (p *parser) isLoop() bool {
	depth := 1
	for i, t := range p.tokens {
		switch t.Text {
		case "(":
			depth++
		case ")":
			if depth--; depth == 0 {
				return p.peek(i+1).Text == "("
			}
		}
	}
	return false
}

func (p *parser) generators(closer string) (generators []*Node) {
	for !p.failed && !p.accept(closer) {
		start := p.peek(0).At
		var names []*Symbol
		for len(names) == 0 || p.accept(",") {
			names = append(names, &Symbol{Name: p.next().Text, Role: LoopVariable})
		}
		relation := p.next()
		if relation.Text != "in" && relation.Text != "=" {
			p.fail()
		}
		parts := []*Node{p.expression()}
		if p.accept("where") {
			parts = append(parts, p.expression())
		}
		generator := p.node(Generator, start, relation, parts...)
		generator.Declared, generators = names, append(generators, generator)
		p.accept(",")
	}
	return generators
}

func (p *parser) conditional(keyword Token) *Node {
	var parts []*Node
	for len(parts) == 0 || p.accept("elseif") {
		parts = append(parts, p.expression())
		p.expect("then")
		parts = append(parts, p.expression())
	}
	if p.accept("else") {
		parts = append(parts, p.expression())
	}
	p.expect("endif")
	return p.node(If, keyword.At, keyword, parts...)
}

func (p *parser) let(keyword Token) *Node {
	var parts []*Node
	p.expect("{")
	for !p.failed && !p.accept("}") {
		if p.at("constraint") {
			parts = append(parts, p.constraint())
		} else {
			parts = append(parts, p.declaration(Local))
		}
		p.accept(",", ";")
	}
	p.expect("in")
	parts = append(parts, p.expression())
	return p.node(Let, keyword.At, keyword, parts...)
}
