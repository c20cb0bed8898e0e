package subset

import (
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
	isCall := e.Kind == syntax.Call
	switch {
	case !isCall && e.Kind != syntax.Name:
		decline(e.Span, "this form of search annotation")
	case isCall && (e.Text == "int_search" || e.Text == "bool_search"):
		return c.phase(e)
	case isCall && (e.Text == "seq_search" || e.Text == "warm_start_array"):
		if len(e.Args) == 1 && e.Args[0].Kind == syntax.List && e.Args[0].Numbers == nil {
			return newNode(e.Span, opSequence, searchType, list(e.Args[0], c.search))
		}
		if len(e.Args) == 1 && e.Args[0].Kind == syntax.Comprehension {
			return newNode(e.Span, opSequence, searchType, c.comprehension(e.Args[0], c.search))
		}
		decline(e.Span, "this form of %s", e.Text)
	case isCall && adviceShapes[e.Text] != nil:
		return c.advice(e)
	case e.Text != "restart_none":
		c.warn(e.Span, "the search annotation %q is not known, and is ignored", e.Text)
	}
	return newNode(e.Span, opSequence, searchType, listNode(e.Span, searchBase))
}

func (c *checker) phase(e *syntax.Expr) *node {
	if len(e.Args) != 3 && len(e.Args) != 4 {
		decline(e.Span, "%q with these arguments", e.Text)
	}
	for _, choice := range e.Args[1:] {
		if choice.Kind != syntax.Name {
			decline(choice.Span, "a search choice that is not a name")
		}
	}
	vars := elementsOf(c.check(e.Args[0]), intBase)
	if vars == nil {
		decline(e.Args[0].Span, "%q with these arguments", e.Text)
	}
	phase := &model.Phase{Variable: model.VariableChoice(e.Args[1].Text), Value: model.ValueChoice(e.Args[2].Text)}
	const unknownChoice = "the search choice %q is not known; %s is used instead"
	if !phase.Variable.Known() {
		c.warn(e.Args[1].Span, unknownChoice, phase.Variable, model.InputOrder)
		phase.Variable = model.InputOrder
	}
	if !phase.Value.Known() {
		c.warn(e.Args[2].Span, unknownChoice, phase.Value, model.IndomainMin)
		phase.Value = model.IndomainMin
	}
	checked := newNode(e.Span, opPhase, searchType, vars)
	checked.phase = phase
	return checked
}

// advice is an annotation that says more of the search than its phases do.
type advice struct {
	name string
	base float64 // of restart_geometric
}

// adviceShapes has a letter for each argument of each form: v for an array of variables, a for a fixed array, and n
// for a fixed number. The base of restart_geometric is not among them.
var adviceShapes = map[string][]string{
	"restart_constant": {"n"}, "restart_linear": {"n"}, "restart_luby": {"n"}, "restart_geometric": {"n"},
	"warm_start": {"va"}, "relax_and_reconstruct": {"vn", "vna"},
}

func (c *checker) advice(e *syntax.Expr) *node {
	a, arguments := &advice{name: e.Text}, e.Args
	if e.Text == string(model.RestartGeometric) && len(arguments) > 0 {
		a.base, arguments = base10(arguments[0]), arguments[1:]
	}
	for _, shape := range adviceShapes[e.Text] {
		if len(shape) != len(arguments) {
			continue
		}
		args := checkAll(arguments, c.check)
		for i, arg := range args {
			if arg.typ.isArray() == (shape[i] == 'n') || arg.typ.base > intBase || arg.typ.isVar && shape[i] != 'v' {
				decline(arg.at, "%q with these arguments", e.Text)
			}
		}
		checked := newNode(e.Span, opPhase, searchType, args...)
		checked.advice = a
		return checked
	}
	decline(e.Span, "%q with these arguments", e.Text)
	return nil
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
	switch {
	case e.op == opSequence:
		f.each(e.args[0], func(search *node) bool {
			f.annotate(plan, search)
			return true
		})
	case e.advice != nil:
		if err := f.advise(plan, e.advice, e.args); err != nil {
			f.warnOnce(e.at, "%s", annotation.Ignored(e.advice.name, err))
		}
	default:
		phase := *e.phase
		phase.Vars = f.searched(e.args[0])
		plan.Phases = append(plan.Phases, phase)
	}
}

func (f *flattener) advise(plan *model.Plan, a *advice, args []*node) error {
	switch a.name {
	case "warm_start":
		annotation.WarmStart(plan, f.searched(args[0]), f.array(args[1]).numbers)
		return nil
	case "relax_and_reconstruct":
		var start []int64
		if len(args) > 2 {
			start = f.array(args[2]).numbers
		}
		return annotation.Relax(plan, f.searched(args[0]), f.integer(args[1]), start)
	}
	restart := model.Restart{Kind: model.RestartKind(a.name), Scale: f.integer(args[0]), Base: a.base}
	return annotation.Restart(plan, restart)
}

func (f *flattener) searched(vars *node) []model.Var {
	if vars.op == opName && vars.typ.isVar {
		return vars.symbol.value.array.vars
	}
	return f.variablesWithin(vars, everything).vars
}
