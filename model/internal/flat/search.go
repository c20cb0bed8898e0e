package flat

import (
	"fmt"
	"slices"

	"fdtui/model"
	"fdtui/model/internal/limit"
)

// mostWarnings keeps a generated solve item from burying the answer.
const mostWarnings = 20

// planner reads the annotations of the solve item.
type planner struct {
	*reader
	phases []model.Phase
	warned []string
}

func (r *reader) solveItem() {
	p := planner{reader: r}
	for r.acceptTwice(':') {
		p.search(0)
	}
	plan := model.Plan{Phases: p.phases}
	switch {
	case r.keyword("satisfy"):
	case r.keyword("minimize"):
		plan.Goal, plan.Objective = model.Minimize, r.variable()
	case r.keyword("maximize"):
		plan.Goal, plan.Objective = model.Maximize, r.variable()
	default:
		r.expected(`"satisfy", "minimize" or "maximize"`)
	}
	if !r.atEnd() {
		r.expect(';')
	}
	if !r.atEnd() {
		r.expected("the end of the file after the solve item")
	}
	r.builder.Solve(plan)
}

func (p *planner) search(depth int) {
	at := p.next()
	if depth > limit.Nesting {
		p.fail(at, fmt.Sprintf("the annotations pass the limit of %d levels of nesting", limit.Nesting))
	}
	if p.accept('[') {
		for first := true; p.more(first, ']'); first = false {
			p.search(depth + 1)
		}
		return
	}
	switch name := p.expectName(); name {
	case "seq_search":
		p.expect('(')
		p.search(depth + 1)
		p.expect(')')
	case "int_search", "bool_search":
		p.phase()
	case "mzn_path", "restart_none", "empty_annotation":
		p.skipArguments()
	default:
		p.warn(at, fmt.Sprintf("the search annotation %q is not supported, and is ignored", name))
		p.skipArguments()
	}
}

func (p *planner) skipArguments() {
	if p.peek() == '(' {
		p.skipValue()
	}
}

func (p *planner) phase() {
	p.expect('(')
	phase := model.Phase{Vars: slices.Clone(p.vars())}
	at, name := p.choice()
	if phase.Variable = model.VariableChoice(name); !phase.Variable.Known() {
		phase.Variable = model.InputOrder
		p.warn(at, fmt.Sprintf("the variable choice %q is not supported; %s is used instead", name, phase.Variable))
	}
	at, name = p.choice()
	if phase.Value = model.ValueChoice(name); !phase.Value.Known() {
		phase.Value = model.IndomainMin
		p.warn(at, fmt.Sprintf("the value choice %q is not supported; %s is used instead", name, phase.Value))
	}
	if p.peek() == ',' {
		if at, name = p.choice(); name != "complete" {
			p.warn(at, fmt.Sprintf("the strategy %q is not supported; the search is complete", name))
		}
	}
	p.expect(')')
	p.phases = append(p.phases, phase)
}

func (p *planner) choice() (place, string) {
	p.expect(',')
	at, name := p.next(), p.expectName()
	p.skipArguments()
	return at, name
}

func (p *planner) warn(at place, message string) {
	if len(p.warned) < mostWarnings && !slices.Contains(p.warned, message) {
		p.warned = append(p.warned, message)
		p.builder.Warn(p.fault(at, message))
	}
}
