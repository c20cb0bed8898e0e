// Package flat parses FlatZinc, for package flatzinc and for the hand-over to MiniZinc.
//
// It makes one pass and builds no tree: each item goes to a model.Builder as soon as it is read, through
// buffers that the next item reuses. Every fault is a *model.Error with a position.
package flat

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"fdtui/model"
	"fdtui/model/internal/limit"
)

// Listener takes the constraints in place of the model, so that it can rework them. It must copy any slice
// that it keeps. Globals reach it with their _reif forms, which a model cannot hold.
type Listener interface {
	// Variable gives the mzn_path of a new variable, and whether the compiler introduced it.
	Variable(v model.Var, path string, introduced bool)
	// Constraint gives a constraint with its mzn_path.
	Constraint(c model.Constraint, path string)
	// Require gives the boolean of an fdtui_require, which has to be true, with its mzn_path.
	Require(holds model.Var, path string)
	// Note gives the arguments of fdtui_note, through which a model can tell its reader about itself.
	Note(label string, numbers []int64, vars []model.Var, path string)
}

// FloatError is the refusal of a float variable.
type FloatError struct {
	Fault *model.Error
	Path  string // the variable's mzn_path, if it has one
}

func (e *FloatError) Error() string { return e.Fault.Error() }

// Unwrap returns the refusal as a plain fault.
func (e *FloatError) Unwrap() error { return e.Fault }

// itemsPerCheck is how many items are read between two looks at the context.
const itemsPerCheck = 4096

type reader struct {
	scanner
	symbols
	builder  *model.Builder
	listener Listener
	item     place // where the current item begins

	constraint             model.Constraint
	ownInts                []int64 // the buffer for constraint.Ints, which borrows a table so that the builder can share it
	constraints, arguments int
	annotated              annotations
	doubtsIndexes          bool // it has warned of an array whose first index is lost
	sources                map[model.Source]model.SourceID

	intBuffer   []int64
	varBuffer   []model.Var
	rangeBuffer [1]model.Range
}

// Read parses FlatZinc or its JSON form, which has "\n" between its lines. The listener may be nil.
func Read(ctx context.Context, name, text string, listener Listener) (m *model.Model, err error) {
	r := &reader{
		scanner:  scanner{file: name, text: text, line: 1},
		symbols:  symbols{named: map[string]symbol{}},
		builder:  model.NewBuilder(modelName(name)),
		listener: listener,
		sources:  map[model.Source]model.SourceID{},
	}
	defer func() {
		switch stopped := recover().(type) {
		case nil:
		case refusal:
			m, err = nil, stopped.error
		default:
			panic(stopped)
		}
	}()
	r.builder.AddFile(name, text)
	if startsAsJSON(text) {
		r.translate(ctx)
	}
	r.reserve()
	if err := r.items(ctx); err != nil {
		return nil, err
	}
	return r.builder.Build()
}

func modelName(file string) string {
	file = strings.TrimSuffix(filepath.Base(file), ".json")
	return strings.TrimSuffix(file, filepath.Ext(file))
}

// reserve sizes the model from the layout that compilers use: one item a line, declarations first.
func (r *reader) reserve() {
	const shortestItem = 24
	split := max(0, strings.Index(r.text, "\nconstraint "))
	count := func(text string) int { return min(strings.Count(text, "\n")+1, len(text)/shortestItem) }
	variables, constraints := min(count(r.text[:split]), limit.Variables), min(count(r.text[split:]), limit.Constraints)
	if r.listener != nil {
		constraints = 0
	}
	r.builder.Grow(variables+variables/16, constraints)
	r.roles = make([]role, 0, variables+variables/16)
	r.numbered = make([]symbol, 0, 2*variables)
}

func (r *reader) items(ctx context.Context) error {
	for count := 0; ; count++ {
		if count%itemsPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if r.atEnd() {
			r.fail(r.item, "the file ends without a solve item; was it cut short?")
		}
		r.item = r.here()
		r.intBuffer, r.varBuffer = r.intBuffer[:0], r.varBuffer[:0]
		switch {
		case r.keyword("constraint"):
			r.constraintItem()
		case r.keyword("predicate"):
			r.expectName()
			r.skipValue()
			r.expect(';')
		case r.keyword("solve"):
			r.solveItem()
			return nil
		default:
			r.declaration()
		}
	}
}

func (r *reader) constraintItem() {
	at := r.next()
	name := r.expectName()
	entry, known := predicates[name]
	if !known || entry.listenerOnly && r.listener == nil {
		r.unknownPredicate(at, name)
		return
	}
	c := &r.constraint
	*c = model.Constraint{Vars: c.Vars[:0], Ints: r.ownInts[:0]}
	r.expect('(')
	entry.arguments(r)
	if c.Kind != model.Lookup && c.Kind != model.Table {
		r.ownInts = c.Ints
	}
	if entry.reify != model.Always && (!entry.optionalControl || r.peek() == ',') {
		r.control(entry.reify)
	}
	r.expect(')')
	r.annotations()
	r.expect(';')
	if name == "bool2int" && r.mergeCopy() {
		return
	}
	if r.annotated.strength != model.DefaultStrength {
		c.Strength = r.annotated.strength
	}
	// The compiler says that a half-reified constraint defines its control, which may yet be false when it holds.
	isOpen := entry.reify == model.Implied && r.listener == nil
	if v := r.annotated.defines; v != noVar && r.roles[v] == introduced && !isOpen {
		c.Defines, c.Defined = true, v
	}
	r.post(c)
}

func (r *reader) control(reify model.Reification) {
	r.expect(',')
	c, at := &r.constraint, r.next()
	switch control := r.operand(); {
	case control.variable != noVar:
		c.Reify, c.Control = reify, control.variable
	case control.value == 0:
		c.Reify, c.Control = reify, r.constant(0)
	case control.value != 1:
		r.fail(at, "expected a boolean")
	}
}

// mergeCopy drops a bool2int whose integer is nothing but the compiler's copy of the boolean.
func (r *reader) mergeCopy() bool {
	vars := r.constraint.Vars
	if r.listener != nil || len(vars) != 2 || r.roles[vars[1]] != introduced || r.roles[vars[0]] == literal {
		return false
	}
	r.builder.Merge(vars[1], vars[0])
	r.roles[vars[1]] = authored
	return true
}

func (r *reader) unknownPredicate(at place, name string) {
	switch {
	case r.listener != nil && name == "fdtui_require":
		r.expect('(')
		holds := r.variable()
		r.expect(')')
		r.annotations()
		r.expect(';')
		r.listener.Require(holds, r.annotated.path)
	case r.listener != nil && strings.HasPrefix(name, "fdtui_note"):
		r.expect('(')
		label := unquote(r.quoted())
		r.expect(',')
		numbers := r.ints()
		r.expect(',')
		vars := r.vars()
		r.expect(')')
		r.annotations()
		r.listener.Note(label, numbers, vars, r.annotated.path)
		r.expect(';')
	case strings.Contains(name, "float"):
		r.fail(at, fmt.Sprintf("%s is a constraint on floats, and fdtui solves over integers and booleans only", name))
	default:
		r.fail(at, fmt.Sprintf("unknown constraint %q; open the .mzn instead, or compile it with "+
			"`minizinc -c --solver fdtui` after `fdtui register`", name))
	}
}

func (r *reader) post(c *model.Constraint) {
	if r.constraints++; r.constraints > limit.Constraints {
		r.fail(r.item, fmt.Sprintf("the model passes the limit of %d constraints", limit.Constraints))
	}
	// A short file can use one long array many times over.
	if r.arguments += len(c.Vars); r.arguments > limit.Expansion {
		r.fail(r.item, fmt.Sprintf("the constraints pass the limit of %d arguments in all", limit.Expansion))
	}
	if r.listener != nil {
		r.listener.Constraint(*c, r.annotated.path)
		return
	}
	if r.annotated.path == "" || !r.withinPath(r.annotated.path) {
		r.withinItem()
	}
	r.builder.Post(*c)
}

// withinItem makes the current item a source constraint, or part of the one that has its name.
func (r *reader) withinItem() {
	start, end := r.item, r.here()
	if r.translated != nil {
		start, end = r.translated.span(start.line)
	}
	source := model.Source{Name: r.annotated.name, Position: model.Position{
		File: r.file, Line: start.line, Column: start.column(), EndLine: end.line, EndColumn: end.column() - 1,
	}}
	var id model.SourceID
	if source.Name == "" {
		id = r.builder.AddSource(source)
	} else {
		id = r.sharedSource(model.Source{Name: source.Name}, source)
	}
	r.builder.Within(id, start.line, start.column(), "")
}

// withinPath makes the outermost expression of a path the source constraint of what follows.
func (r *reader) withinPath(path string) bool {
	trail := ParsePath(path, func(string) bool { return false })
	if trail.Outer.Line == 0 {
		return false
	}
	id := r.sharedSource(model.Source{Position: trail.Outer}, model.Source{Name: r.annotated.name, Position: trail.Outer})
	r.builder.Within(id, trail.Inner.Line, trail.Inner.Column, trail.Indices())
	return true
}

func (r *reader) sharedSource(key, source model.Source) model.SourceID {
	id, known := r.sources[key]
	if !known {
		id = r.builder.AddSource(source)
		r.sources[key] = id
	}
	return id
}
