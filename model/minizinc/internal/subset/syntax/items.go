package syntax

import (
	"context"

	"fdtui/model/internal/limit"
)

var beginning = cursor{line: 1, column: 1}

// Parse reads a model or a data file.
func Parse(ctx context.Context, file *File) (items Items, err error) {
	defer Catch(&err)
	scratch := make([]Expr, scratchSize)
	for p := newParser(ctx, file, beginning); p.token.kind != endToken; {
		p.item(&items, scratch)
		if p.token.kind != endToken {
			p.expect(";")
		}
	}
	return items, nil
}

// ParseExpr reads a file that holds one expression. It may be dressed as a constraint item.
func ParseExpr(ctx context.Context, file *File) (e *Expr, err error) {
	defer Catch(&err)
	p := newParser(ctx, file, beginning)
	p.accept("constraint")
	e = p.expression()
	p.accept(";")
	if p.token.kind != endToken {
		p.unexpected("the end of the constraint")
	}
	return e, nil
}

// Rereader parses the expressions of constraint items again. Each tree lasts until the next is asked for.
type Rereader struct {
	parser  parser
	scratch [scratchSize]Expr
}

// Expr returns the expression of an item. Only the end of ctx can make that fail.
func (r *Rereader) Expr(ctx context.Context, c *Constraint) (e *Expr, err error) {
	defer Catch(&err)
	r.parser.begin(ctx, c.File, c.body)
	r.parser.scratch = r.scratch[:]
	return r.parser.expression(), nil
}

func (p *parser) item(items *Items, scratch []Expr) {
	start := p.token.Span
	switch {
	case p.accept("include"):
		if p.token.kind != stringToken {
			p.unexpected("a file name in quotes")
		}
		items.Includes = append(items.Includes, p.atom())
	case p.accept("constraint"):
		items.Constraints = append(items.Constraints, p.constraint(start, scratch))
	case p.accept("solve"):
		if items.Solve != nil {
			Stop(start.Fault("a model has one solve item, and there is one on line %d already", items.Solve.Line))
		}
		items.Solve = p.solve(start)
	case p.accept("output"):
		p.skipOutput()
	case p.at(";"):
		p.unexpected("an item")
	case p.atAssignment():
		name := p.name()
		p.advance()
		value := p.expression()
		items.Assignments = append(items.Assignments, Assignment{start.Through(p.previous), name, value, len(items.Constraints)})
	default:
		d := p.declaration()
		d.Span, d.After = start.Through(p.previous), len(items.Constraints)
		items.Declarations = append(items.Declarations, d)
	}
}

func (p *parser) atAssignment() bool {
	ahead := p.lexer
	next := ahead.next().text
	return p.token.kind == nameToken && (next == "=" || next == "==")
}

func (p *parser) constraint(start Span, scratch []Expr) Constraint {
	var c Constraint
	if p.accept("::") {
		if p.token.kind != stringToken {
			Stop(p.token.Unsupported("a constraint name that is not a plain string"))
		}
		c.Name = unquote(p.advance().text)
	}
	held := p.held
	c.body, p.scratch, p.mayExpand = p.before, scratch, false
	if e := p.expression(); e.Kind == Annotated && c.Name == "" {
		for _, annotation := range e.Args[1:] {
			if annotation.Kind == String {
				c.Name = annotation.Text
			}
		}
	}
	c.Span, c.MayExpand, p.held, p.scratch = start.Through(p.previous), p.mayExpand, held, nil
	return c
}

func (p *parser) solve(start Span) *Solve {
	s := &Solve{Annotations: p.annotations(), Goal: p.token.text}
	if p.accept("minimize") || p.accept("maximize") {
		s.Objective = p.expression()
	} else if !p.accept("satisfy") {
		p.unexpected(`"satisfy", "minimize" or "maximize"`)
	}
	s.Span = start.Through(p.previous)
	return s
}

// skipOutput passes to the end of an output item. It stops short of a word that can only begin another
// item, so that a missing semicolon does not swallow a constraint.
func (p *parser) skipOutput() {
	var open []Span
	for ; p.token.kind != endToken; p.advance() {
		switch p.token.text {
		case "(", "[", "{", "[|":
			open = append(open, p.token.Span)
		case ")", "]", "}", "|]":
			if len(open) == 0 {
				return
			}
			open = open[:len(open)-1]
		case ";", ":", "constraint", "solve", "include", "output", "var", "array", "int", "enum", "predicate", "function":
			if len(open) == 0 {
				return
			}
		}
		if len(open) > limit.Nesting {
			Stop(TooDeep(p.token.Span))
		}
	}
	if len(open) > 0 {
		Stop(open[len(open)-1].Fault("this bracket is never closed"))
	}
}

func (p *parser) declaration() *Declaration {
	d := &Declaration{IsEnum: p.accept("enum")}
	if !d.IsEnum {
		first := p.token
		d.Type = p.declaredType()
		if first.kind == nameToken && !p.at(":") && p.token.kind != foreignToken {
			hint := Suggest(first.text, []string{"constraint", "solve", "include", "output", "array", "var", "int", "bool", "enum"})
			Stop(first.Fault("expected a declaration, an assignment or a constraint here%s", hint))
		}
		p.expect(":")
	}
	d.Name = p.name()
	p.refuse("functions", "(")
	d.Annotations = p.annotations()
	if p.accept("=") || p.accept("==") {
		d.Value = p.expression()
	}
	return d
}

const maxDimensions = 3

func (p *parser) declaredType() Type {
	var t Type
	if start := p.token.Span; p.accept("array") {
		p.expect("[")
		p.separated("]", func() {
			var index *Expr
			if !p.accept("int") {
				p.refuse("this kind of index set", "bool", "par", "var", "set")
				index = p.expression()
			}
			t.Indexes = append(t.Indexes, index)
		})
		if len(t.Indexes) == 0 {
			Stop(p.previous.Fault("an array needs an index set, as in array[1..n]"))
		}
		if len(t.Indexes) > maxDimensions {
			Stop(start.Through(p.previous).Unsupported("arrays of more than three dimensions"))
		}
		p.expect("of")
		p.refuse("arrays of arrays", "array")
	}
	t.IsVar = !p.accept("par") && p.accept("var")
	if t.IsVar {
		p.refuse("set variables", "set")
	}
	if t.IsSet = p.accept("set"); t.IsSet {
		p.expect("of")
		p.refuse("sets of booleans", "bool")
	}
	if t.IsBool = p.accept("bool"); !t.IsBool && !p.accept("int") {
		t.Domain = p.expression()
	}
	return t
}
