package subset

import (
	"slices"
	"strconv"

	"fdtui/model"
	"fdtui/model/internal/annotation"
	"fdtui/model/minizinc/internal/subset/syntax"
)

// solveItem is a checked solve item.
type solveItem struct {
	at        syntax.Span
	goal      model.Goal
	objective *node
	searches  []*node
}

func (s solveItem) expressions() []*node {
	if s.objective == nil {
		return s.searches
	}
	return append([]*node{s.objective}, s.searches...)
}

var (
	searchType = valueType{base: searchBase}
	goals      = map[string]model.Goal{"satisfy": model.Satisfy, "minimize": model.Minimize, "maximize": model.Maximize}
)

func (c *checker) checkSolve(item *syntax.Solve) solveItem {
	if item == nil {
		return solveItem{}
	}
	checked := solveItem{at: item.Span, goal: goals[item.Goal], searches: checkAll(item.Annotations, c.search)}
	if item.Objective != nil {
		checked.objective = c.number(item.Objective)
	}
	return checked
}

func (c *checker) search(e *syntax.Expr) *node {
	if e.Kind != syntax.Call && e.Kind != syntax.Name {
		decline(e.Span, "this form of search annotation")
	}
	switch form, isKnown := annotation.FormOf(e.Text); {
	case !isKnown:
		c.warn(e.Span, "%s", annotation.Unknown(e.Text))
	case !form.Takes(len(e.Args)):
		decline(e.Span, "%q with these arguments", e.Text)
	case len(e.Args) > 0 && form.Arguments[0] == annotation.Annotations:
		return c.sequence(e)
	case len(e.Args) > 0:
		return c.annotation(e, form)
	}
	return newNode(e.Span, opSequence, searchType, listNode(e.Span, searchBase))
}

func (c *checker) sequence(e *syntax.Expr) *node {
	if e.Args[0].Kind == syntax.Comprehension {
		return newNode(e.Span, opSequence, searchType, c.comprehension(e.Args[0], c.search))
	} else if e.Args[0].Kind != syntax.List || e.Args[0].Numbers != nil {
		decline(e.Span, "this form of %s", e.Text)
	}
	return newNode(e.Span, opSequence, searchType, list(e.Args[0], c.search))
}

// annotationCall is a checked annotation. Its choices and decimals are known already, and its other arguments are
// those of its node.
type annotationCall struct {
	annotation.Form
	arguments []annotation.Argument
	places    []syntax.Span
}

func (c *checker) annotation(e *syntax.Expr, form annotation.Form) *node {
	call := &annotationCall{Form: form, arguments: make([]annotation.Argument, len(e.Args))}
	var args []*node
	for i, written := range e.Args {
		call.places = append(call.places, written.Span)
		switch kind := form.Arguments[i]; {
		case kind == annotation.Decimal:
			call.arguments[i].Float = base10(written)
		case kind == annotation.Choice && written.Kind == syntax.Name:
			call.arguments[i].Word = written.Text
		case kind == annotation.Choice:
			decline(written.Span, "a search choice that is not a name")
		default:
			arg := c.check(written)
			if kind != annotation.Number {
				arg = elementsOf(arg, intBase)
			}
			isAmiss := arg == nil || kind == annotation.Number && (arg.typ.isArray() || arg.typ.base > intBase)
			if isAmiss || arg.typ.isVar && kind != annotation.Variables {
				decline(written.Span, "%q with these arguments", e.Text)
			}
			args = append(args, arg)
		}
	}
	checked := newNode(e.Span, opAnnotation, searchType, args...)
	checked.annotation = call
	return checked
}

func base10(e *syntax.Expr) float64 {
	if e.Kind == syntax.Number {
		return float64(e.Value)
	}
	value, err := strconv.ParseFloat(e.Text, 64)
	if e.Kind != syntax.Float || err != nil {
		decline(e.Span, "a base that is not a plain number")
	}
	return value
}

// solve sets the plan. The solve item becomes a source only if an expression in it needs a constraint.
func (f *flattener) solve(item solveItem) {
	plan := model.Plan{Goal: item.goal}
	f.source, f.solveAt, f.scope = noSource, item.at, scope{root: true}
	if item.objective != nil {
		plan.Objective = f.variableWithin(item.objective, everything)
		f.requireDefined(item.objective)
	}
	for _, search := range item.searches {
		f.annotate(&plan, search)
	}
	if cause := f.scope.undefined; cause != nil {
		decline(cause.at, "a search annotation that is undefined: %s", f.reasons[cause.at])
	}
	f.builder.Solve(plan)
}

func (f *flattener) annotate(plan *model.Plan, e *node) {
	if e.op == opSequence {
		f.each(e.args[0], func(search *node) bool {
			f.annotate(plan, search)
			return true
		})
		return
	}
	call, args := e.annotation, e.args
	arguments := slices.Clone(call.arguments)
	for i := range arguments {
		switch call.Arguments[i] {
		case annotation.Variables:
			arguments[i].Vars, args = f.searched(args[0]), args[1:]
		case annotation.Numbers:
			arguments[i].Ints, args = f.array(args[0]).numbers, args[1:]
		case annotation.Number:
			arguments[i].Int, args = f.integer(args[0]), args[1:]
		}
	}
	if err := call.Apply(plan, arguments, func(i int, message string) { f.warnOnce(call.places[i], "%s", message) }); err != nil {
		f.warnOnce(e.at, "%s", annotation.Ignored(call.Name, err))
	}
}

func (f *flattener) searched(vars *node) []model.Var {
	if vars.op == opName && vars.typ.isVar {
		return vars.symbol.value.array.vars
	}
	return f.variablesWithin(vars, everything).vars
}
