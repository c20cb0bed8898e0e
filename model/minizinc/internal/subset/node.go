package subset

import (
	"fmt"
	"slices"

	"fdtui/model"
	"fdtui/model/minizinc/internal/subset/syntax"
)

// base is the type of a single value, or of the elements of an array.
type base uint8

const (
	anyBase base = iota // the elements of []
	boolBase
	intBase
	setBase
	searchBase
)

type enum struct {
	name    string
	members []string
}

// anyEnum is the enum of the elements of [] and {}, which fits every other.
var anyEnum = &enum{}

func (e *enum) names() []string {
	if e == nil {
		return nil
	}
	return e.members
}

// fits reports whether a value of enum e may stand where one of the wanted enum is expected.
func (e *enum) fits(wanted *enum) bool { return wanted == nil || e == wanted || e == anyEnum }

func commonEnum(a, b *enum) *enum {
	switch {
	case a == anyEnum:
		return b
	case a == b || b == anyEnum:
		return a
	}
	return nil
}

type valueType struct {
	base    base
	isVar   bool
	enum    *enum   // nil for plain integers
	indexes []*enum // one for each dimension of an array
}

var oneDimension = []*enum{nil}

func (t valueType) isArray() bool { return len(t.indexes) > 0 }

func (t valueType) is(b base) bool { return t.base == b && !t.isArray() }

func (t valueType) element() valueType { return t.arrayOver(nil) }

func (t valueType) arrayOver(indexes []*enum) valueType {
	t.indexes = indexes
	return t
}

func (t valueType) String() string {
	elements := [...]string{"values", "booleans", "integers", "sets", "annotations"}[t.base]
	switch len(t.indexes) {
	case 0:
		return [...]string{"a value", "a boolean", "an integer", "a set", "an annotation"}[t.base]
	case 1:
		return "an array of " + elements
	}
	return fmt.Sprintf("a %d-dimensional array of %s", len(t.indexes), elements)
}

// operation says what a node computes from its args.
type operation uint8

const (
	opNumber operation = iota // number; false is 0 and true is 1
	opName                    // the value of symbol
	opIndex                   // args[0][args[1:]]
	opIf                      // args[1] or args[2], as the fixed args[0] says

	opSum // of the array args[0]; so are opMin, opMax, opAll, opAny, opAllDifferent and opSet
	opMin
	opMax
	opNegate
	opTimes
	opDiv
	opMod
	opAbs
	opCard
	opLength

	opNot
	opAll
	opAny
	opEqual
	opNotEqual
	opLess
	opLessEqual
	opGreater
	opGreaterEqual
	opIn
	opAllDifferent
	opGlobal // globals[number] on the args

	opRange
	opSet
	opIndexSet // of dimension number of args[0], counted from 0

	opList    // the args are the elements
	opLoop    // [args[0] | generators]
	opConcat  // the args are arrays
	opReshape // the array args[0], with the index sets args[1:]

	opAnnotation // gives its args to annotation
	opSequence   // of the array args[0]
)

// node is a checked expression.
type node struct {
	at            syntax.Span
	op            operation
	strength      model.Strength
	loops         bool  // it goes through a loop or an array, so the work depends on the data
	isConditional bool  // a fixed condition decides whether some of it is flattened at all
	weight        int32 // about how many constraints it gives, if neither is so
	terms         int32 // how often it names a variable
	typ           valueType
	number        int64
	symbol        *symbol
	args          []*node
	generators    []generator
	annotation    *annotationCall
}

// generator gives local each value of source, a set or an array, for which where holds. where may be nil.
type generator struct {
	local         *symbol
	source, where *node
	interval      [1]model.Range // room for the value of a source that is a range
}

// newNode makes a node that is variable if any of its args is.
func newNode(at syntax.Span, op operation, typ valueType, args ...*node) *node {
	e := &node{at: at, op: op, typ: typ, args: args}
	for _, arg := range args {
		e.typ.isVar = e.typ.isVar || arg.typ.isVar
	}
	for _, arg := range e.evaluatedArgs() {
		e.loops, e.isConditional = e.loops || arg.loops, e.isConditional || arg.isConditional
		e.weight, e.terms = e.weight+arg.weight, e.terms+arg.terms
	}
	e.weight, e.terms = e.weight+e.ownWeight(), max(e.terms, int32(bit(e.typ.isVar)))
	e.loops = e.loops || op == opLoop || op == opIndex && e.isFunction()
	isFixed := func(operand *node) bool { return !operand.typ.isVar }
	if e.typ.isVar && (op == opIf || (op == opAll || op == opAny) && slices.ContainsFunc(args[0].args, isFixed)) {
		e.isConditional = true
	}
	return e
}

func nameNode(at syntax.Span, s *symbol) *node {
	return &node{at: at, op: opName, typ: s.typ, symbol: s, loops: s.typ.isArray(), terms: int32(bit(s.typ.isVar))}
}

func numberNode(at syntax.Span, b base, number int64) *node {
	return &node{at: at, op: opNumber, typ: valueType{base: b}, number: number}
}

// listNode makes an array of elements that are known to fit the given base.
func listNode(at syntax.Span, b base, elements ...*node) *node {
	return newNode(at, opList, valueType{base: b, indexes: oneDimension}, elements...)
}

// evaluatedArgs leaves out a named array that is only looked into, not gone through.
func (e *node) evaluatedArgs() []*node {
	if (e.op == opIndex || e.op == opLength || e.op == opIndexSet) && e.args[0].op == opName {
		return e.args[1:]
	}
	return e.args
}

func (e *node) ownWeight() int32 {
	if e.isFunction() || e.typ.isVar && e.op >= opEqual && e.op <= opGlobal {
		return 1
	}
	return 0
}

// extraSteps is what a turn of a loop with the body e costs beyond the first step. A wide body takes memory
// as a longer loop would.
func (e *node) extraSteps() uint64 { return uint64(max(e.terms, 1) - 1) }

// isFunction reports whether e is not linear in its variables, and so needs a constraint of its own.
func (e *node) isFunction() bool {
	switch e.op {
	case opTimes:
		return e.args[0].typ.isVar && e.args[1].typ.isVar
	case opDiv, opMod, opAbs, opMin, opMax:
		return e.typ.isVar
	case opIndex:
		for _, index := range e.args[1:] {
			if index.typ.isVar {
				return true
			}
		}
	}
	return false
}

// isPlain reports whether e is a fixed value or a variable that exists already.
func (e *node) isPlain() bool {
	return !e.typ.isVar || e.op == opName || e.op == opIndex && !e.isFunction()
}
