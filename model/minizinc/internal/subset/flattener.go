package subset

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"fdtui/model"
	"fdtui/model/internal/limit"
	"fdtui/model/minizinc/internal/subset/syntax"
)

// flattener computes the fixed parts of nodes, and turns the rest into variables and constraints.
type flattener struct {
	ctx     context.Context
	builder *model.Builder

	steps                  int64
	variables, constraints int
	measuring              bool // nothing is posted or warned about
	roughly                bool // innermost filters are taken to pass

	scope      scope
	conditions []literal // under which the partial functions of the open scopes are defined
	reasons    map[syntax.Span]string
	warned     map[syntax.Span]bool

	source    model.SourceID
	solveAt   syntax.Span
	hasNoFile bool
	isFalse   bool    // the part has posted a false constraint
	holder    *symbol // the variable whose definition is being flattened
	loops     []*symbol
	part      part
	negation  *node // the outermost "not" around the part
	strength  model.Strength

	spare   []*formula
	places  []int32
	label   []byte
	turnEnd int // of the loop variables in label that enclose the whole conjunct
}

const noSource model.SourceID = -1

// part is the piece of the source that constraints now come from. The builder learns of it only when it
// gives rise to something.
type part struct {
	at      syntax.Span
	loops   int // how many of flattener.loops enclose it
	settled bool
	// conjunct is the expression around it that has to hold by itself, and turns the loops that enclose that.
	conjunct syntax.Span
	turns    int
}

// heldConstraint belongs to a definition, which is flattened with the declarations but posted in source order.
type heldConstraint struct {
	model.Constraint
	at, conjunct  syntax.Span
	indices, turn string
}

func newFlattener(ctx context.Context, builder *model.Builder) *flattener {
	return &flattener{ctx: ctx, builder: builder, reasons: map[syntax.Span]string{}, warned: map[syntax.Span]bool{}}
}

func (f *flattener) beginPart(e *node) {
	// Quoted without its "not", a part would say the opposite of what it means.
	conjunct := cmp.Or(f.negation, e)
	f.part, f.isFalse = part{at: e.at, loops: len(f.loops), conjunct: conjunct.at, turns: len(f.loops)}, false
}

func (f *flattener) settle() {
	if f.part.settled {
		return
	}
	if f.source == noSource {
		f.source = f.builder.AddSource(model.Source{Position: f.solveAt.Position()})
	}
	f.label = f.label[:0]
	for _, local := range f.loops[:f.part.turns] {
		f.label = local.appendLabel(f.label)
	}
	f.turnEnd = len(f.label)
	for _, local := range f.loops[f.part.turns:f.part.loops] {
		f.label = local.appendLabel(f.label)
	}
	at, conjunct := f.part.at, f.part.conjunct
	if f.hasNoFile {
		at, conjunct = syntax.Span{}, syntax.Span{}
	}
	f.builder.Within(f.source, int(at.Line), int(at.Column), string(f.label))
	f.enterInstance(conjunct, string(f.label[:f.turnEnd]), f.holder != nil || f.solveAt.File != nil)
	f.part.settled = true
}

// enterInstance makes a part an instance. That of a declaration or of the objective is no rule of the author's.
func (f *flattener) enterInstance(at syntax.Span, indices string, isDeclared bool) {
	role := model.Rule
	if isDeclared {
		role = model.Declared
	}
	if at.File != nil {
		f.builder.WithinInstance(at.Position(), model.Position{}, indices, role, false)
	}
}

// appendLabel adds a loop variable to text such as "i=3, day=Mon". One that runs over variables or sets is
// known by its place among them, as in "v=#2".
func (s *symbol) appendLabel(label []byte) []byte {
	if s.name == "" {
		return label
	}
	if len(label) > 0 {
		label = append(label, ", "...)
	}
	label = append(append(label, s.name...), '=')
	switch number, members := s.value.number, s.typ.enum.names(); {
	case s.typ.isVar || s.typ.base == setBase:
		label = append(label, '#')
	case s.typ.base == boolBase:
		return strconv.AppendBool(label, number == 1)
	case number >= 1 && number <= int64(len(members)):
		return append(label, members[number-1]...)
	}
	return strconv.AppendInt(label, s.value.number, 10)
}

func (f *flattener) emit(c model.Constraint) {
	if f.constraints++; f.constraints > limit.Constraints {
		tooManyConstraints(f.part.at)
	}
	f.settle()
	if f.holder == nil {
		f.builder.Post(c)
		return
	}
	c.Vars, c.Ints = slices.Clone(c.Vars), slices.Clone(c.Ints)
	f.holder.held = append(f.holder.held, heldConstraint{c, f.part.at, f.part.conjunct, string(f.label), string(f.label[:f.turnEnd])})
}

func (f *flattener) postHeld(s *symbol) {
	for _, c := range s.held {
		f.poll()
		f.builder.Within(s.source, int(c.at.Line), int(c.at.Column), c.indices)
		f.enterInstance(c.conjunct, c.turn, true)
		f.builder.Post(c.Constraint)
	}
	s.held = nil
}

// newVariable adds a variable of the current part. The domain does not matter for a boolean.
func (f *flattener) newVariable(b base, domain model.Set) model.Var {
	f.countVariables(f.part.at, 1)
	f.charge(f.part.at, holes(domain))
	f.settle()
	return f.plainVariable(b, domain)
}

// holes counts as steps, since each variable and each constraint keeps its own copy of a set.
func holes(set model.Set) uint64 { return uint64(max(len(set), 1) - 1) }

func (f *flattener) plainVariable(b base, domain model.Set) model.Var {
	if b == boolBase {
		return f.builder.NewBool()
	}
	return f.builder.NewVar(domain)
}

func (f *flattener) poll() {
	if err := f.ctx.Err(); err != nil {
		syntax.Stop(err)
	}
}

// scope is the nearest boolean expression around the one being flattened. In MiniZinc's relational semantics
// that is what becomes false when a partial function inside it has no value.
type scope struct {
	root       bool  // it must hold, so a partial function may simply be required to have a value
	undefined  *node // a function that has no value, whatever the variables are
	conditions int   // where its own begin in flattener.conditions
}

// open begins a scope, and returns the one to go back to.
func (f *flattener) open(root bool) scope {
	outer := f.scope
	f.scope = scope{root: root, conditions: len(f.conditions)}
	return outer
}

// mostWarnings keeps a generated model from burying its reader in them.
const mostWarnings = 20

// close goes back to the outer scope, and reports whether nothing in the closed one was undefined.
func (f *flattener) close(outer scope) bool {
	e := f.scope.undefined
	f.conditions, f.scope = f.conditions[:f.scope.conditions], outer
	if e != nil {
		f.warnOnce(e.at, "%s, so the condition around this is false", f.reasons[e.at])
	}
	return e == nil
}

func (f *flattener) warnOnce(at syntax.Span, format, detail string) {
	if !f.measuring && len(f.warned) < mostWarnings && !f.warned[at] {
		f.warned[at] = true
		f.builder.Warn(at.Fault(format, detail))
	}
}

// undefine notes that e has no value. The caller goes on with any value of the right type.
func (f *flattener) undefine(e *node, reason func() string) {
	if f.scope.undefined != nil {
		return
	}
	f.scope.undefined = e
	if f.reasons[e.at] == "" {
		f.reasons[e.at] = reason()
	}
}

// requireDefined ends a definition or an objective. Where one over variables has no value, the whole model
// is the condition that becomes false.
func (f *flattener) requireDefined(e *node) {
	if !e.typ.isVar {
		f.refuseUndefined()
	}
	f.post(f.fixedFormula(f.close(scope{root: true})))
}

// refuseUndefined serves where there is no condition to become false, as in the value of a parameter.
func (f *flattener) refuseUndefined() {
	if e := f.scope.undefined; e != nil {
		fail(e.at, "%s", f.reasons[e.at])
	}
}
