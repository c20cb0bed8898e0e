package subset

import (
	"fdtui/model"
	"fdtui/model/internal/limit"
	"fdtui/model/minizinc/internal/subset/syntax"
)

// checker resolves names and types. It looks at every expression once, whether or not a loop reaches it.
type checker struct {
	builder         *model.Builder // for warnings
	symbols         map[string]*symbol
	names           []string  // the keys of symbols, in the order of the source
	declared        []*symbol // in the order of the source
	ordered         []*symbol // the same without enums, except that each comes after those that it uses
	locals          []*symbol
	depth, warnings int
	included        []string // the functions that the includes have brought
}

func newChecker(builder *model.Builder) *checker {
	return &checker{builder: builder, symbols: map[string]*symbol{}}
}

func (c *checker) warn(at syntax.Span, format string, args ...any) {
	if c.warnings++; c.warnings <= mostWarnings {
		c.builder.Warn(at.Fault(format, args...))
	}
}

var (
	boolType = valueType{base: boolBase}
	intType  = valueType{base: intBase}
)

func (c *checker) check(e *syntax.Expr) *node {
	// The parser bounds each expression. This bounds a chain of declarations that use later ones.
	if c.depth > limit.Nesting {
		syntax.Stop(syntax.TooDeep(e.Span))
	}
	c.depth++
	checked := c.checkKind(e)
	c.depth--
	return checked
}

func (c *checker) checkKind(e *syntax.Expr) *node {
	switch e.Kind {
	case syntax.Number:
		return numberNode(e.Span, intBase, e.Value)
	case syntax.Boolean:
		return numberNode(e.Span, boolBase, e.Value)
	case syntax.Name:
		s := c.lookUp(e)
		c.checkDeclaration(s, e.Span)
		return nameNode(e.Span, s)
	case syntax.Unary:
		return c.unary(e)
	case syntax.Binary:
		return c.binary(e)
	case syntax.Chain:
		return c.chain(e)
	case syntax.Call:
		return c.call(e)
	case syntax.Index:
		return c.index(e)
	case syntax.If:
		return c.conditional(e)
	case syntax.List:
		return list(e, c.check)
	case syntax.Matrix:
		return c.matrix(e)
	case syntax.Comprehension:
		return c.comprehension(e, c.check)
	case syntax.Set:
		return c.setLiteral(e)
	case syntax.Annotated:
		return c.annotated(e)
	}
	decline(e.Span, "strings")
	return nil
}

// condition checks an expression that must be a boolean.
func (c *checker) condition(e *syntax.Expr) *node {
	checked := c.check(e)
	if !checked.typ.is(boolBase) {
		mismatch(checked, "a condition")
	}
	return checked
}

// number checks an expression that must be an integer, or a boolean that counts as 0 or 1.
func (c *checker) number(e *syntax.Expr) *node { return asNumber(c.check(e)) }

func asNumber(e *node) *node {
	if !e.typ.is(intBase) && !e.typ.is(boolBase) {
		mismatch(e, "an integer")
	}
	return e
}

func (c *checker) set(e *syntax.Expr) *node {
	checked := c.check(e)
	if !checked.typ.is(setBase) {
		mismatch(checked, "a set, such as 1..n")
	}
	return checked
}

func mismatch(e *node, wanted string) { fail(e.at, "expected %s, but this is %s", wanted, e.typ) }

// fixed declines a variable where the subset needs a parameter.
func fixed(e *node, construct string) *node {
	if e.typ.isVar {
		decline(e.at, "%s that depends on a variable", construct)
	}
	return e
}

func checkAll(exprs []*syntax.Expr, check func(*syntax.Expr) *node) []*node {
	nodes := make([]*node, len(exprs))
	for i, e := range exprs {
		nodes[i] = check(e)
	}
	return nodes
}

func (c *checker) unary(e *syntax.Expr) *node {
	switch e.Text {
	case "-":
		return newNode(e.Span, opNegate, intType, c.number(e.Args[0]))
	case "+":
		return sumNode(e.Span, c.number(e.Args[0]))
	}
	operand := c.check(e.Args[0])
	if operand.typ.is(intBase) {
		fail(e.Span, `"not" needs a condition and binds tightly, so write a comparison in brackets: not (x = y)`)
	} else if !operand.typ.is(boolBase) {
		mismatch(operand, "a condition")
	}
	return newNode(e.Span, opNot, boolType, operand)
}

func sumNode(at syntax.Span, terms ...*node) *node {
	return newNode(at, opSum, intType, listNode(at, intBase, terms...))
}

var binaryOperations = map[string]operation{
	"*": opTimes, "div": opDiv, "mod": opMod, "<->": opEqual, "xor": opNotEqual,
	"=": opEqual, "==": opEqual, "!=": opNotEqual, "<": opLess, "<=": opLessEqual, ">": opGreater, ">=": opGreaterEqual,
}

func (c *checker) binary(e *syntax.Expr) *node {
	switch op := binaryOperations[e.Text]; e.Text {
	case "*", "div", "mod":
		return newNode(e.Span, op, intType, checkAll(e.Args, c.number)...)
	case "<->", "xor":
		return newNode(e.Span, op, boolType, checkAll(e.Args, c.condition)...)
	case "->", "<-":
		return c.implication(e)
	case "..":
		low, high := fixed(c.number(e.Args[0]), "a range"), fixed(c.number(e.Args[1]), "a range")
		if low.typ.base == boolBase && high.typ.base == boolBase {
			decline(e.Span, "sets of booleans")
		}
		return newNode(e.Span, opRange, valueType{base: setBase, enum: commonEnum(low.typ.enum, high.typ.enum)}, low, high)
	case "in":
		member, set := c.check(e.Args[0]), c.check(e.Args[1])
		if set.typ.isArray() {
			decline(e.Span, `"in" on an array`)
		} else if !set.typ.is(setBase) {
			mismatch(set, "a set, such as 1..n")
		}
		return newNode(e.Span, opIn, boolType, asNumber(member), set)
	default:
		sides := checkAll(e.Args, c.check)
		isCollection := func(e *node) bool { return e.typ.isArray() || e.typ.is(setBase) }
		if isCollection(sides[0]) && isCollection(sides[1]) {
			decline(e.Span, "comparisons of sets or arrays")
		}
		return newNode(e.Span, op, boolType, asNumber(sides[0]), asNumber(sides[1]))
	}
}

func (c *checker) implication(e *syntax.Expr) *node {
	sides, premise := checkAll(e.Args, c.check), 0
	for _, side := range sides {
		if e.Text == "<-" && side.typ.is(intBase) {
			fail(e.Span, `"<-" is an implication between conditions; to compare with a negative number, write "< -"`)
		} else if !side.typ.is(boolBase) {
			mismatch(side, "a condition")
		}
	}
	if e.Text == "<-" {
		premise = 1
	}
	sides[premise] = newNode(e.Span, opNot, boolType, sides[premise])
	return newNode(e.Span, opAny, boolType, listNode(e.Span, boolBase, sides...))
}

func (c *checker) chain(e *syntax.Expr) *node {
	switch e.Text {
	case "+":
		return sumNode(e.Span, checkAll(e.Args, c.number)...)
	case "++":
		return c.concatenation(e)
	case `/\`:
		return newNode(e.Span, opAll, boolType, listNode(e.Span, boolBase, checkAll(e.Args, c.condition)...))
	}
	return newNode(e.Span, opAny, boolType, listNode(e.Span, boolBase, checkAll(e.Args, c.condition)...))
}

func (c *checker) conditional(e *syntax.Expr) *node {
	test, then, otherwise := fixed(c.condition(e.Args[0]), `an "if"`), c.check(e.Args[1]), numberNode(e.Span, boolBase, 1)
	if len(e.Args) > 2 {
		otherwise = c.check(e.Args[2])
	} else if !then.typ.is(boolBase) {
		decline(e.Span, `an "if" without "else" that is not a condition`)
	}
	if len(then.typ.indexes) != len(otherwise.typ.indexes) {
		decline(e.Span, `an "if" that gives %s or %s`, then.typ, otherwise.typ)
	}
	typ := join(then.typ, otherwise)
	for i, index := range then.typ.indexes {
		typ.indexes = append(typ.indexes, commonEnum(index, otherwise.typ.indexes[i]))
	}
	return newNode(e.Span, opIf, typ, test, then, otherwise)
}

// join returns the type that holds both the single values of t and those of e.
func join(t valueType, e *node) valueType {
	joined := valueType{base: max(t.base, e.typ.base), enum: commonEnum(t.enum, e.typ.enum)}
	if lesser := min(t.base, e.typ.base); joined.base == setBase && lesser != setBase && lesser != anyBase {
		fail(e.at, "sets and single values cannot be mixed here")
	}
	return joined
}

var strengths = map[string]model.Strength{
	"domain": model.DomainStrength, "domain_propagation": model.DomainStrength,
	"bounds": model.BoundsStrength, "bounds_propagation": model.BoundsStrength,
	"value_propagation": model.ValueStrength,
}

func (c *checker) annotated(e *syntax.Expr) *node {
	checked := c.check(e.Args[0])
	for _, annotation := range e.Args[1:] {
		if strength, known := strengths[annotation.Text]; known && annotation.Kind == syntax.Name {
			checked.strength = strength
		} else if annotation.Kind != syntax.String {
			decline(annotation.Span, "this annotation")
		}
	}
	return checked
}
