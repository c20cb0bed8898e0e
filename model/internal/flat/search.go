package flat

import (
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
		plan.Goal = model.Minimize
	case r.keyword("maximize"):
		plan.Goal = model.Maximize
	default:
		r.expected(`"satisfy", "minimize" or "maximize"`)
	}
	if plan.Goal != model.Satisfy {
		r.objective(&plan.Objective)
	}
	if !r.atEnd() {
		r.expect(';')
	}
	if !r.atEnd() {
		r.expected("the end of the file after the solve item")
	}
	r.scaleFloats()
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
	name := p.expectName()
	switch form, isKnown := annotation.FormOf(name); {
	case !isKnown:
		p.warn(at, annotation.Unknown(name))
		p.skipArguments()
	case len(form.Arguments) == 0:
		p.skipArguments()
	case form.IsHint:
		p.hint(at, form)
	default:
		if err := p.apply(form, depth); err != nil {
			p.fail(at, name+": "+err.Error())
		}
	}
}

func (p *planner) skipArguments() {
	if p.peek() == '(' {
		p.skipValue()
	}
}

// hint turns any fault in the arguments into a warning.
func (p *planner) hint(at place, form annotation.Form) {
	arguments := p.next()
	p.skipArguments()
	end := p.here()
	defer func() {
		if stopped := recover(); stopped != nil {
			_ = stopped.(refusal)
			p.warn(at, annotation.Ignored(form.Name, annotation.ErrArguments))
		}
		p.moveTo(end)
	}()
	p.moveTo(arguments)
	if err := p.apply(form, 0); err != nil {
		p.warn(at, annotation.Ignored(form.Name, err))
	}
}

func (p *planner) apply(form annotation.Form, depth int) error {
	var arguments []annotation.Argument
	var places []place
	p.expect('(')
	for i, kind := range form.Arguments {
		if i >= form.Required && p.peek() != ',' {
			break
		} else if i > 0 {
			p.expect(',')
		}
		places = append(places, p.next())
		arguments = append(arguments, p.argument(kind, depth))
	}
	p.expect(')')
	return form.Apply(&p.plan, arguments, func(i int, message string) { p.warn(places[i], message) })
}

func (p *planner) argument(kind annotation.Kind, depth int) (a annotation.Argument) {
	switch at := p.next(); kind {
	case annotation.Variables:
		a.Vars = p.vars()
	case annotation.Numbers:
		a.Ints = p.ints()
	case annotation.Number:
		a.Int = p.number()
	case annotation.Decimal:
		var err error
		if a.Float, err = strconv.ParseFloat(p.word(), 64); err != nil {
			p.fail(at, "expected a number")
		}
	case annotation.Choice:
		a.Word = p.expectName()
		p.skipArguments()
	case annotation.Annotations:
		p.search(depth + 1)
	}
	return a
}

func (p *planner) warn(at place, message string) {
	if len(p.warned) < mostWarnings && !slices.Contains(p.warned, message) {
		p.warned = append(p.warned, message)
		p.builder.Warn(p.fault(at, message))
	}
}
