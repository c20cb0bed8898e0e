package subset

import (
	"fdtui/model"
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
	case isCall && e.Text == "seq_search":
		if len(e.Args) == 1 && e.Args[0].Kind == syntax.List && e.Args[0].Numbers == nil {
			return newNode(e.Span, opSequence, searchType, list(e.Args[0], c.search))
		}
		if len(e.Args) == 1 && e.Args[0].Kind == syntax.Comprehension {
			return newNode(e.Span, opSequence, searchType, c.comprehension(e.Args[0], c.search))
		}
		decline(e.Span, "this form of seq_search")
	}
	c.warn(e.Span, "the search annotation %q is not known, and is ignored", e.Text)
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

// solve sets the plan. The solve item becomes a source only if an expression in it needs a constraint.
func (f *flattener) solve(item solveItem) {
	plan := model.Plan{Goal: item.goal}
	f.source, f.isFalse, f.solveAt, f.scope = noSource, false, item.at, scope{root: true}
	if item.objective != nil {
		plan.Objective = f.variableWithin(item.objective, everything)
		f.requireDefined(item.objective)
	}
	for _, search := range item.searches {
		plan.Phases = f.appendPhases(plan.Phases, search)
	}
	if cause := f.scope.undefined; cause != nil {
		decline(cause.at, "a search annotation that is undefined: %s", f.reasons[cause.at])
	}
	f.builder.Solve(plan)
}

func (f *flattener) appendPhases(phases []model.Phase, e *node) []model.Phase {
	if e.op == opSequence {
		f.each(e.args[0], func(search *node) bool {
			phases = f.appendPhases(phases, search)
			return true
		})
		return phases
	}
	phase := *e.phase
	if vars := e.args[0]; vars.op == opName && vars.typ.isVar {
		phase.Vars = vars.symbol.value.array.vars
	} else {
		phase.Vars = f.variablesWithin(vars, everything).vars
	}
	return append(phases, phase)
}
