package syntax

import (
	"strconv"
	"strings"

	"fdtui/model"
)

// The levels of binary operators, loosest first. All group to the left, except that those from
// comparisonLevel to rangeLevel cannot follow one another at all.
const (
	noLevel = iota
	equivalenceLevel
	implicationLevel
	disjunctionLevel
	conjunctionLevel
	comparisonLevel
	membershipLevel
	rangeLevel
	additionLevel
	multiplicationLevel
	concatenationLevel
)

func level(operator string) int {
	switch operator {
	case "<->":
		return equivalenceLevel
	case "->", "<-":
		return implicationLevel
	case `\/`, "xor":
		return disjunctionLevel
	case `/\`:
		return conjunctionLevel
	case "=", "==", "!=", "<", "<=", ">", ">=":
		return comparisonLevel
	case "in":
		return membershipLevel
	case "..":
		return rangeLevel
	case "+", "-":
		return additionLevel
	case "*", "div", "mod":
		return multiplicationLevel
	case "++":
		return concatenationLevel
	}
	return noLevel
}

func (p *parser) expression() *Expr {
	return p.nested(func() *Expr { return p.binary(equivalenceLevel) })
}

func (p *parser) binary(loosest int) *Expr {
	left := p.unary()
	for current := level(p.token.text); current >= loosest; current = level(p.token.text) {
		switch p.token.text {
		case "+", "-":
			left = p.chain(left, "+")
		case `/\`, `\/`, "++":
			left = p.chain(left, p.token.text)
		default:
			operator := p.advance().text
			if current == rangeLevel {
				p.refuse("a range with an open end", "]", ",", ")", ":", ";", "where", "|")
			}
			left = p.finish(left.Span, p.newExpr(Expr{Kind: Binary, Text: operator, Args: []*Expr{left, p.binary(current + 1)}}))
			if current >= comparisonLevel && current <= rangeLevel && level(p.token.text) == current {
				Stop(p.token.Fault(`%q cannot follow %q; join two conditions with /\, or add brackets`, p.token.text, operator))
			}
		}
	}
	return left
}

// chain keeps a run of one associative operator flat, so that its length does not count as nesting.
func (p *parser) chain(first *Expr, operator string) *Expr {
	e := p.newExpr(Expr{Kind: Chain, Text: operator, Args: append(make([]*Expr, 0, 2), first)})
	for p.at(operator) || operator == "+" && p.at("-") {
		sign := p.advance()
		operand := p.binary(level(operator) + 1)
		if sign.text == "-" {
			operand = p.prefixed(sign, operand)
		}
		e.Args = append(e.Args, operand)
	}
	return p.finish(first.Span, e)
}

func (p *parser) unary() *Expr {
	if p.at("-") || p.at("+") || p.at("not") {
		operator := p.advance()
		return p.prefixed(operator, p.nested(p.unary))
	}
	e := p.atom()
	for p.accept("[") {
		access := p.newExpr(Expr{Kind: Index, Args: append(make([]*Expr, 0, 2), e)})
		p.separated("]", func() { access.Args = append(access.Args, p.expression()) })
		e = p.finish(e.Span, access)
	}
	if annotations := p.annotations(); annotations != nil {
		e = p.finish(e.Span, p.newExpr(Expr{Kind: Annotated, Args: append([]*Expr{e}, annotations...)}))
	}
	return e
}

func (p *parser) prefixed(operator token, operand *Expr) *Expr {
	if operator.text == "-" && operand.Kind == Number {
		operand.Span, operand.Value = operator.Through(operand.Span), -operand.Value
		return operand
	}
	return p.finish(operator.Span, p.newExpr(Expr{Kind: Unary, Text: operator.text, Args: []*Expr{operand}}))
}

func (p *parser) annotations() []*Expr {
	var annotations []*Expr
	for p.accept("::") {
		if t := p.token; p.accept("output") {
			annotations = append(annotations, p.finish(t.Span, p.newExpr(Expr{Kind: Name, Text: t.text})))
		} else {
			annotations = append(annotations, p.atom())
		}
		p.refuse("an annotation taken from an array", "[")
	}
	return annotations
}

func (p *parser) atom() *Expr {
	switch t := p.token; {
	case t.kind == numberToken:
		value, err := strconv.ParseInt(p.advance().text, 10, 64)
		if err != nil || value >= model.Infinity {
			Stop(t.Fault("this number is too large for exact 64-bit arithmetic"))
		}
		return p.finish(t.Span, p.newExpr(Expr{Kind: Number, Value: value}))
	case t.kind == stringToken:
		return p.finish(t.Span, p.newExpr(Expr{Kind: String, Text: unquote(p.advance().text)}))
	case t.kind == nameToken:
		name := p.name()
		if p.accept("(") {
			return p.call(name)
		}
		return name
	case p.accept("true"):
		return p.finish(t.Span, p.newExpr(Expr{Kind: Boolean, Value: 1}))
	case p.accept("false"):
		return p.finish(t.Span, p.newExpr(Expr{Kind: Boolean}))
	case p.accept("("):
		e := p.expression()
		p.refuse("tuples and records", ",", ":")
		p.expect(")")
		e.Span = t.Through(p.previous)
		return e
	case p.accept("if"):
		e := p.conditional(t.Span)
		p.expect("endif")
		e.Span = t.Through(p.previous)
		return e
	case p.accept("["):
		return p.list(t.Span, "]")
	case p.accept("{"):
		return p.finish(t.Span, p.newExpr(Expr{Kind: Set, Args: []*Expr{p.list(t.Span, "}")}}))
	case p.accept("[|"):
		return p.matrix(t.Span)
	}
	p.refuse("a range with an open end", "..")
	p.unexpected("an expression")
	return nil
}

// conditional parses what follows "if" or "elseif", up to the "endif".
func (p *parser) conditional(start Span) *Expr {
	e := p.newExpr(Expr{Kind: If, Args: []*Expr{p.expression()}})
	p.expect("then")
	e.Args = append(e.Args, p.expression())
	if next := p.token.Span; p.accept("elseif") {
		rest := p.nested(func() *Expr { return p.conditional(next) })
		if len(rest.Args) < 3 {
			Stop(next.Unsupported(`an "elseif" without "else"`))
		}
		e.Args = append(e.Args, rest)
	} else if p.accept("else") {
		e.Args = append(e.Args, p.expression())
	}
	return p.finish(start, e)
}

var escapes = strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\'`, `'`, `\n`, "\n", `\t`, "\t")

func unquote(literal string) string { return escapes.Replace(literal[1 : len(literal)-1]) }
