package minizinc

import (
	"slices"

	"fdtui/model"
	"fdtui/model/minizinc/internal/outline"
)

// OutputItemUses sorts the variables that tell solutions apart by whether the model's output item mentions them. To
// those used it adds the defined variables that the item mentions. Without an output item it returns neither.
func (p *Problem) OutputItemUses() (used, unused []string) {
	if p.inputs == nil || p.inputs.isFlat {
		return nil, nil
	}
	var items []outline.Item
	for _, file := range p.inputs.models {
		items = append(items, outline.Items(file.Name, file.Text)...)
	}
	mentioned, hasOutput := outline.MentionedByOutput(items)
	for _, item := range items {
		switch {
		case !hasOutput || !item.IsVariable():
		case mentioned[item.Name]:
			used = append(used, item.Name)
		case !item.HasValue() && p.tellsApart(&item):
			unused = append(unused, item.Name)
		}
	}
	return used, unused
}

func (p *Problem) tellsApart(item *outline.Item) bool {
	m := p.Model
	i := slices.IndexFunc(m.Declarations(), func(d model.Declaration) bool { return d.Name == item.Name })
	if i < 0 {
		// Plain FlatZinc has no name for an optional variable.
		return item.TypeHas("opt")
	}
	isOpen := func(v model.Var) bool { return m.Bounds(v).Min != m.Bounds(v).Max }
	return m.Declarations()[i].Output && slices.ContainsFunc(m.Declarations()[i].Vars, isOpen)
}
