// Package flat parses FlatZinc, for package flatzinc and for the hand-over to MiniZinc.
//
// It makes one pass and builds no tree: each item goes to a model.Builder as soon as it is read, through
// buffers that the next item reuses. Every fault is a *model.Error with a position.
package flat

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fdtui/model"
	"fdtui/model/internal/limit"
	"fdtui/model/internal/scaling"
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
	// Merged says that the compiler has made one float stand for two integers.
	Merged()
	// Note gives the arguments of fdtui_note, through which a model can tell its reader about itself.
	Note(label string, numbers []int64, vars []model.Var, path string)
}

// itemsPerCheck is how many items are read between two looks at the context.
const itemsPerCheck = 4096

type reader struct {
	scanner
	symbols
	builder  *model.Builder
	listener Listener
	item     place // where the current item begins

	declarations []model.Declaration // which wait for the floats, to keep their order
	floats       floats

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
func Read(ctx context.Context, name, text string, listener Listener) (*model.Model, error) {
	return ReadScaled(ctx, name, text, listener, func(string) int64 { return 0 })
}

// ObjectiveName stands for the objective where a name is needed.
const ObjectiveName = "_objective"

// ReadScaled is Read for a model that has been read before, and whose floats are to keep their scales. It asks for that of
// each name and of each note's label, and takes 0 for unknown.
func ReadScaled(
	ctx context.Context, name, text string, listener Listener, scaleOf func(name string) int64,
) (m *model.Model, err error) {
	r := &reader{
		scanner:  scanner{file: name, text: text, line: 1},
		symbols:  symbols{named: map[string]symbol{}},
		builder:  model.NewBuilder(modelName(name)),
		listener: listener,
		sources:  map[model.Source]model.SourceID{},
		floats: floats{
			literals: map[string]*scaling.Float{}, converted: map[*scaling.Float]model.Var{}, scaleOf: scaleOf,
		},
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
	for _, d := range r.declarations {
		r.builder.Declare(d)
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
	if r.floats.problem.HasVariables() {
		r.floats.problem.Know(*c)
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
		if r.floats.problem.HasVariables() {
			r.floats.problem.Know(model.In(holds, model.SetOf(1)))
		}
	case r.listener != nil && strings.HasPrefix(name, "fdtui_note"):
		r.note(at, name == "fdtui_note_float")
	case floatPredicates[name].arguments != nil:
		r.floatConstraint(at, floatPredicates[name])
	case isTranscendental(name):
		r.refuseFunction(at, name)
	default:
		r.fail(at, fmt.Sprintf("unknown constraint %q; open the .mzn instead, or compile it with "+
			"`minizinc -c --solver fdtui` after `fdtui register`", name))
	}
}

func (r *reader) note(at place, isOfFloats bool) {
	r.expect('(')
	label := unquote(r.quoted())
	r.expect(',')
	numbers := slices.Clone(r.ints())
	r.expect(',')
	var vars []model.Var
	var row []*scaling.Float
	if isOfFloats {
		row = r.floatArray()
	} else {
		vars = r.vars()
	}
	r.expect(')')
	r.annotations()
	r.expect(';')
	path := r.annotated.path
	if !isOfFloats {
		r.listener.Note(label, numbers, vars, path)
		return
	}
	r.show(label, row, r.keepItem("", at), func(vars []model.Var, _ int64) { r.listener.Note(label, numbers, vars, path) })
}

// countArguments is needed since a short file can use one long array many times over.
func (r *reader) countArguments(count int) {
	if r.arguments += count; r.arguments > limit.Expansion {
		r.fail(r.item, fmt.Sprintf("the constraints pass the limit of %d arguments in all", limit.Expansion))
	}
}

func (r *reader) post(c *model.Constraint) {
	if r.constraints++; r.constraints > limit.Constraints {
		r.fail(r.item, fmt.Sprintf("the model passes the limit of %d constraints", limit.Constraints))
	}
	r.countArguments(len(c.Vars))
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
