package engine

import (
	"fmt"
	"slices"
	"strings"

	"fdtui/model"
)

// Over returns a counter that tells solutions apart by some variables alone. Each name is that of a declaration, or of
// one element of an array.
func (c *Counter) Over(names ...string) (*Counter, error) {
	over := *c
	over.over = []element{}
	for _, name := range names {
		named := elementsOf(c.model, func(d *model.Declaration, offset int) bool { return isNamed(d, offset, name) })
		isEmpty := func(d model.Declaration) bool { return d.Name == name }
		if len(named) == 0 && !slices.ContainsFunc(c.model.Declarations(), isEmpty) {
			return nil, fmt.Errorf("the model has no variable %q", name)
		}
		over.over = append(over.over, named...)
	}
	return &over, nil
}

// isNamed reports whether a name stands for an element, or for the array, set or record that it is a part of.
func isNamed(d *model.Declaration, offset int, name string) bool {
	if d.Name == name || d.Name == "'"+name+"'" {
		return true
	}
	own, wanted := strings.ReplaceAll(d.ElementName(offset), " ", ""), strings.ReplaceAll(name, " ", "")
	if row, isIndexed := strings.CutSuffix(wanted, "]"); isIndexed && strings.HasPrefix(own, row+",") {
		return true
	}
	rest, found := strings.CutPrefix(own, wanted)
	return found && wanted != "" && (rest == "" || rest[0] == '.' || rest[0] == '[')
}

// element is a declared variable, with the boolean that says whether it occurs if it is optional.
type element struct {
	value, presence model.Var
	isOptional      bool
}

func elementsOf(m *model.Model, isWanted func(d *model.Declaration, offset int) bool) (elements []element) {
	declarations := m.Declarations()
	for i := range declarations {
		d := &declarations[i]
		for offset, v := range d.Vars {
			switch {
			case !isWanted(d, offset):
			case d.Optional:
				elements = append(elements, element{v, declarations[i+1].Vars[offset], true})
			default:
				elements = append(elements, element{value: v})
			}
		}
	}
	return elements
}

// projection is a model in which the shown variables differ exactly where two solutions are to count as two.
type projection struct {
	model *model.Model
	by    *model.Var
	// absent is the value of by that stands for no value, if byIsOptional.
	absent       int64
	byIsOptional bool
}

// project returns the counter's own model unless that shows too much.
func (c *Counter) project(by *model.Var) (p projection, err error) {
	m := c.model
	p = projection{model: m, by: by}
	if c.over == nil && !slices.ContainsFunc(m.Declarations(), func(d model.Declaration) bool { return d.Optional }) {
		return p, nil
	}
	b, elements := m.Extend(), c.over
	b.Within(b.AddSource(model.Source{Name: "what is counted"}), 0, 0, "")
	if elements == nil {
		elements = elementsOf(m, func(d *model.Declaration, _ int) bool { return d.Output })
	}
	var split element
	if by != nil {
		split = elementOf(m, *by)
	}
	if split.isOptional {
		p.absent, p.byIsOptional = valueForAbsent(m, *by), true
		p.by = new(valueOrAbsent(b, m, split))
	}
	var shown []model.Var
	isTied := tiedToZero(m)
	for _, e := range elements {
		switch {
		case !e.isOptional:
			shown = append(shown, e.value)
		case e == split:
			shown = append(shown, e.presence, *p.by)
		case isTied[e]:
			shown = append(shown, e.presence, e.value)
		default:
			shown = append(shown, e.presence, valueOrAbsent(b, m, e))
		}
	}
	b.ShowOnly(shown)
	p.model, err = b.Build()
	return p, err
}

// elementOf goes by the first declaration that holds a variable, as its name does.
func elementOf(m *model.Model, v model.Var) element {
	return append(elementsOf(m, func(d *model.Declaration, offset int) bool { return d.Vars[offset] == v }), element{})[0]
}

// tiedToZero finds the optional variables that are 0 exactly when they are absent, and so need no more care.
func tiedToZero(m *model.Model) map[element]bool {
	isTied := map[element]bool{}
	for id := range model.ConstraintID(m.NumConstraints()) {
		if c := m.Constraint(id); c.Kind == model.LinearNe && c.Reify == model.Iff && c.Const == 0 && len(c.Vars) == 1 {
			isTied[element{c.Vars[0], c.Control, true}] = true
		}
	}
	return isTied
}

// valueForAbsent is outside the domain of v, unless that has no bound, and then it cannot be counted anyway.
func valueForAbsent(m *model.Model, v model.Var) int64 {
	if least := m.Bounds(v).Min; least > -model.Infinity+1 {
		return least - 1
	}
	return 0
}

// valueOrAbsent adds a variable that equals an optional one while that occurs, and has one value while it does not.
func valueOrAbsent(b *model.Builder, m *model.Model, e element) model.Var {
	absent := valueForAbsent(m, e.value)
	v := b.NewVar(model.Interval(min(absent, m.Bounds(e.value).Min), max(absent, m.Bounds(e.value).Max)))
	b.Post(model.Constraint{
		Kind: model.Element, Vars: []model.Var{e.presence, v, b.Constant(absent), e.value}, Defines: true, Defined: v,
	})
	return v
}

// restore puts a count of the projection in the terms of the model that it was made from.
func (p projection) restore(count *Count, original *model.Model) {
	if p.byIsOptional {
		if i := slices.IndexFunc(count.By, func(each ValueCount) bool { return each.Value == p.absent }); i >= 0 {
			count.Absent = count.By[i].Solutions
			count.By = slices.Delete(count.By, i, i+1)
		}
	}
	for i, part := range count.Parts {
		count.Parts[i].Vars = slices.DeleteFunc(part.Vars, func(v model.Var) bool { return int(v) >= original.NumVars() })
	}
}
