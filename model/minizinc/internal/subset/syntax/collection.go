package syntax

import "fdtui/model/internal/limit"

const indexedLiteral = "an array literal with indexes"

// list parses a list or a comprehension, after its opening bracket.
func (p *parser) list(start Span, closing string) *Expr {
	e := p.newExpr(Expr{Kind: List})
	p.separated(closing, func() {
		element := p.expression()
		p.refuse(indexedLiteral, ":")
		if e.length() == 0 && p.accept("|") {
			e.Kind, e.Args = Comprehension, []*Expr{element}
			e.Generators = p.generators(p.clauses(closing))
		} else {
			p.addElement(e, element)
		}
	})
	return p.finish(start, e)
}

func (p *parser) matrix(start Span) *Expr {
	e, width := p.newExpr(Expr{Kind: Matrix}), 0
	p.refuse("an array literal of three dimensions", "|")
	for !p.at("|]") {
		row, before := p.token.Span, e.length()
		for more := true; more; more = p.accept(",") && !p.at("|") && !p.at("|]") {
			p.addElement(e, p.expression())
			p.refuse(indexedLiteral, ":")
		}
		if !p.at("|") && !p.at("|]") {
			p.unexpected(`",", "|" or "|]"`)
		}
		length := e.length() - before
		if e.Value > 0 && length != width {
			Stop(row.Through(p.previous).Fault("this row has length %d, and those before it have length %d", length, width))
		}
		e.Value, width = e.Value+1, length
		p.accept("|")
	}
	p.advance()
	return p.finish(start, e)
}

func (e *Expr) length() int { return len(e.Args) + len(e.Numbers) }

// addElement keeps only the values for as long as all are plain numbers, which is what data files hold.
func (p *parser) addElement(list, element *Expr) {
	if list.length() >= limit.Variables {
		Stop(element.PastLimit("this array has more than %d elements, which is the limit on variables",
			limit.Variables))
	}
	if element.Kind == Number && list.Args == nil {
		list.Numbers = append(list.Numbers, element.Value)
		p.held--
		return
	}
	for _, value := range list.Numbers {
		list.Args = append(list.Args, p.finish(element.Span, p.newExpr(Expr{Kind: Number, Value: value})))
	}
	list.Args, list.Numbers = append(list.Args, element), nil
}

// clause is an argument or a piece of a generator. Which, only shows after the closing bracket.
type clause struct{ expr, where *Expr }

// clauses parses up to the closing symbol, and leaves that.
func (p *parser) clauses(closing string) []clause {
	var clauses []clause
	for more := !p.at(closing); more; more = p.accept(",") && !p.at(closing) {
		c := clause{expr: p.expression()}
		p.refuse("named arguments", ":")
		if p.accept("where") {
			c.where = p.expression()
		}
		clauses = append(clauses, c)
	}
	if !p.at(closing) {
		p.unexpected(`"," or "` + closing + `"`)
	}
	return clauses
}

func (p *parser) generators(clauses []clause) []Generator {
	const wanted = `expected a generator, such as "i in 1..n"`
	var generators []Generator
	var names []*Expr
	for _, c := range clauses {
		switch e := c.expr; {
		case e.Kind == Name && c.where == nil:
			names = append(names, e)
		case e.Kind == Binary && e.Text == "in" && e.Args[0].Kind == Name:
			generators = append(generators, Generator{append(names, e.Args[0]), e.Args[1], c.where})
			names = nil
		case e.Kind == Binary && level(e.Text) == comparisonLevel && e.Text[0] == '=':
			Stop(e.Unsupported("a generator that assigns"))
		default:
			Stop(e.Fault(wanted))
		}
	}
	if len(names) > 0 || len(generators) == 0 {
		Stop(p.token.Fault(wanted + " before this"))
	}
	return generators
}

// call parses what follows the opening bracket of f(a, b), or of f(i in S)(body).
func (p *parser) call(name *Expr) *Expr {
	e := p.newExpr(Expr{Kind: Call, Text: name.Text})
	if t := p.token; name.Text == "restart_geometric" && t.kind == foreignToken && isDigit(t.text[0]) {
		e.Args = []*Expr{p.finish(t.Span, p.newExpr(Expr{Kind: Float, Text: p.advance().text}))}
		if !p.accept(",") {
			Stop(t.Unsupported("%s", quote(t.text)))
		}
	}
	clauses := p.clauses(")")
	if ahead := p.lexer; ahead.next().text == "(" {
		loop := p.newExpr(Expr{Kind: Comprehension, Generators: p.generators(clauses)})
		p.advance()
		p.advance()
		loop.Args = []*Expr{p.expression()}
		p.refuse("tuples and records", ",", ":")
		p.expect(")")
		e.Args = []*Expr{p.finish(name.Span, loop)}
		return p.finish(name.Span, e)
	}
	p.advance()
	for _, c := range clauses {
		if c.where != nil {
			p.unexpected(`"(" and the body of the loop`)
		}
		e.Args = append(e.Args, c.expr)
	}
	return p.finish(name.Span, e)
}
