package flat

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"fdtui/model"
	"fdtui/model/internal/annotation"
	"fdtui/model/internal/limit"
)

// mostWarnings keeps a generated solve item from burying the answer.
const mostWarnings = 20

// planner reads the annotations of the solve item.
type planner struct {
	*reader
	plan   model.Plan
	warned []string
}

func (r *reader) solveItem() {
	p := planner{reader: r}
	for r.acceptTwice(':') {
		p.search(0)
	}
	plan := p.plan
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
	case "seq_search", "warm_start_array":
		p.expect('(')
		p.search(depth + 1)
		p.expect(')')
	case "int_search", "bool_search":
		p.expect('(')
		p.phase(model.Phase{Vars: slices.Clone(p.vars())})
	case "fdtui_member_search":
		p.setPhase()
	case "restart_constant", "restart_linear", "restart_geometric", "restart_luby":
		p.advice(at, name, func() error { return p.restart(model.RestartKind(name)) })
	case "warm_start":
		p.advice(at, name, p.warmStart)
	case "relax_and_reconstruct":
		p.advice(at, name, p.relax)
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

// advice reads the arguments of an annotation that the search can do without, so that a fault is only a warning.
// Solvers differ in the forms that they take.
func (p *planner) advice(at place, name string, read func() error) {
	arguments := p.next()
	p.skipArguments()
	end := p.here()
	defer func() {
		if stopped := recover(); stopped != nil {
			_ = stopped.(refusal)
			p.warn(at, annotation.Ignored(name, errors.New("it does not take these arguments")))
		}
		p.moveTo(end)
	}()
	p.moveTo(arguments)
	p.expect('(')
	if err := read(); err != nil {
		p.warn(at, annotation.Ignored(name, err))
	}
}

func (p *planner) restart(kind model.RestartKind) (err error) {
	restart := model.Restart{Kind: kind}
	if kind == model.RestartGeometric {
		if restart.Base, err = strconv.ParseFloat(p.word(), 64); err != nil {
			return errors.New("its base is no number")
		}
		p.expect(',')
	}
	restart.Scale = p.number()
	p.expect(')')
	return annotation.Restart(&p.plan, restart)
}

func (p *planner) warmStart() error {
	vars := p.vars()
	p.expect(',')
	values := p.ints()
	p.expect(')')
	annotation.WarmStart(&p.plan, vars, values)
	return nil
}

func (p *planner) relax() error {
	vars := p.vars()
	p.expect(',')
	percent := p.number()
	var start []int64
	if p.accept(',') {
		start = p.ints()
	}
	p.expect(')')
	return annotation.Relax(&p.plan, vars, percent, start)
}

// setPhase reads what the solver library makes of set_search.
func (p *planner) setPhase() {
	p.expect('(')
	at, phase := p.next(), model.Phase{Vars: slices.Clone(p.vars())}
	p.expect(',')
	sets := p.ints()
	p.expect(',')
	elements := p.ints()
	if len(sets) != len(phase.Vars) || len(elements) != len(phase.Vars) {
		p.fail(at, "each of these booleans needs a set and an element")
	}
	for i, set := range sets {
		phase.Members = append(phase.Members, model.SetMember{Set: set, Element: elements[i]})
	}
	p.phase(phase)
}

// phase reads the choices that follow the variables.
func (p *planner) phase(phase model.Phase) {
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
	p.plan.Phases = append(p.plan.Phases, phase)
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
