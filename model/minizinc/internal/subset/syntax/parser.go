package syntax

import (
	"context"
	"fmt"
	"slices"

	"fdtui/model/internal/limit"
)

type parser struct {
	ctx      context.Context
	lexer    lexer
	token    token
	before   cursor // where the lexer stood before it read token
	previous Span
	depth    int
	held     int // expressions that are kept in memory
	// scratch, while it has room, takes the expressions of a constraint item, which the next one overwrites.
	scratch []Expr
	// mayExpand is set at anything that can stand for more work than its text shows.
	mayExpand bool
}

func newParser(ctx context.Context, file *File, at cursor) *parser {
	p := new(parser)
	p.begin(ctx, file, at)
	return p
}

func (p *parser) begin(ctx context.Context, file *File, at cursor) {
	*p = parser{ctx: ctx, lexer: lexer{file: file, cursor: at}}
	p.token.Span = p.lexer.here()
	p.advance()
}

// scratchSize holds the items of a generated model, which are many and short.
const scratchSize = 256

func (p *parser) newExpr(e Expr) *Expr {
	if len(p.scratch) == 0 {
		kept := e
		return &kept
	}
	place := &p.scratch[0]
	*place, p.scratch = e, p.scratch[1:]
	return place
}

func (p *parser) advance() token {
	if err := p.ctx.Err(); err != nil {
		Stop(err)
	}
	passed := p.token
	p.previous, p.before = passed.Span, p.lexer.cursor
	p.token = p.lexer.next()
	return passed
}

func (p *parser) at(symbol string) bool { return p.token.kind == symbolToken && p.token.text == symbol }

func (p *parser) accept(symbol string) bool {
	found := p.at(symbol)
	if found {
		p.advance()
	}
	return found
}

func (p *parser) expect(symbol string) {
	if !p.accept(symbol) {
		p.unexpected(`"` + symbol + `"`)
	}
}

var strayHints = map[string]string{
	"&": `; "and" is written /\`, "|": `; "or" is written \/`, "!": `; negation is written "not"`, "#": "; a comment begins with %",
}

func (p *parser) unexpected(wanted string) {
	switch t := p.token; {
	case t.kind == endToken:
		Stop(p.previous.Fault("expected %s after this, but the text ends", wanted))
	case t.kind == foreignToken && t.text[0] == '"':
		Stop(t.Unsupported("strings"))
	case t.kind == foreignToken:
		Stop(t.Unsupported("%s", quote(t.text)))
	case wanted == `";"` && t.Line > p.previous.EndLine && t.kind != strayToken:
		Stop(p.previous.Fault(`expected ";" after this, before %s on line %d`, quote(t.text), t.Line))
	default:
		Stop(t.Fault("expected %s, but found %s%s", wanted, quote(t.text), strayHints[t.text]))
	}
}

func quote(text string) string {
	if text == `/\` || text == `\/` {
		return `"` + text + `"`
	}
	return fmt.Sprintf("%.40q", text)
}

// refuse stops at any of the symbols, which here would begin a construct outside the subset.
func (p *parser) refuse(construct string, symbols ...string) {
	for _, symbol := range symbols {
		if p.at(symbol) {
			Stop(p.token.Unsupported("%s", construct))
		}
	}
}

// TooDeep returns the fault for passing limit.Nesting.
func TooDeep(at Span) *PastLimit {
	return at.PastLimit("this is nested more than %d deep, which is the limit on nesting", limit.Nesting)
}

// nested parses with the given rule, one level deeper.
func (p *parser) nested(rule func() *Expr) *Expr {
	if p.depth++; p.depth > limit.Nesting {
		Stop(TooDeep(p.token.Span))
	}
	e := rule()
	p.depth--
	return e
}

// finish completes an expression that began at start and ends with the token just passed.
func (p *parser) finish(start Span, e *Expr) *Expr {
	e.Span = start.Through(p.previous)
	for _, arg := range e.Args {
		e.height = max(e.height, arg.height+1)
	}
	p.mayExpand = p.mayExpand || e.mayExpand()
	for _, g := range e.Generators {
		e.height = max(e.height, g.Source.height) + int32(min(len(g.Names), limit.Nesting+1))
		if g.Where != nil {
			e.height = max(e.height, g.Where.height+1)
		}
	}
	if e.height > limit.Nesting {
		Stop(TooDeep(e.Span))
	}
	if p.held++; p.held > limit.Terms {
		Stop(e.PastLimit("more than %d terms are written out up to here, which is the limit on terms", limit.Terms))
	}
	return e
}

func (e *Expr) mayExpand() bool {
	if e.Kind == Index {
		return e.Args[0].Kind != Name || slices.ContainsFunc(e.Args[1:], func(index *Expr) bool { return index.Kind != Number })
	}
	return e.Kind == Call || e.Kind == Comprehension
}

func (p *parser) name() *Expr {
	if p.token.kind != nameToken {
		p.unexpected("a name")
	}
	t := p.advance()
	return p.finish(t.Span, p.newExpr(Expr{Kind: Name, Text: t.text}))
}

// separated parses elements with commas between them, and perhaps after them, up to a closing symbol.
func (p *parser) separated(closing string, element func()) {
	for !p.at(closing) {
		element()
		if !p.accept(",") {
			break
		}
	}
	if !p.accept(closing) {
		p.unexpected(`"," or "` + closing + `"`)
	}
}
