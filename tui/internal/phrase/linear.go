package phrase

import (
	"cmp"
	"slices"
	"strconv"

	"fdtui/model"
)

// sum is some terms of a linear constraint, without their signs.
type sum struct {
	vars  []model.Var
	sizes []string
}

// sides parts the terms of a linear constraint, but for one, into the positive and the negative.
func (w *writer) sides(c model.Constraint, except int) (positive, negative sum) {
	for i, v := range c.Vars {
		switch size := w.Model.Factor(c, i); {
		case i == except:
		case c.Ints[i] < 0:
			negative.vars, negative.sizes = append(negative.vars, v), append(negative.sizes, size)
		default:
			positive.vars, positive.sizes = append(positive.vars, v), append(positive.sizes, size)
		}
	}
	return positive, negative
}

func (w *writer) sum(s sum) term {
	if set, isWhole := w.countedSet(s); isWhole {
		return word("card(" + set + ")")
	}
	return chain(len(s.vars), " + ", addition, func(i int) term {
		if s.sizes[i] == "1" {
			return w.value(s.vars[i])
		}
		return term{s.sizes[i] + "*" + w.value(s.vars[i]).at(whole), multiplication}
	})
}

// countedSet recognises the sum over all that one set may hold.
func (w *writer) countedSet(s sum) (string, bool) {
	if len(s.vars) < 2 || slices.ContainsFunc(s.sizes, func(size string) bool { return size != "1" }) {
		return "", false
	}
	d, offset := w.setOf(s.vars[0])
	if d == nil {
		return "", false
	}
	size := d.Dims[len(d.Dims)-1].Len()
	_, set, _ := w.memberOfSet(s.vars[0])
	return set, slices.Equal(s.vars, d.Vars[offset/size*size:][:size])
}

func plus(t term, c model.Constraint, constant int64) term {
	switch {
	case constant > 0:
		return term{t.at(addition) + " + " + c.Written(constant), addition}
	case constant < 0:
		return term{t.at(addition) + " - " + c.Written(-constant), addition}
	}
	return t
}

// linear moves negative terms to the right, which is how most such constraints were written.
func (w *writer) linear(c model.Constraint, truth bool) term {
	relation := [...]comparator{"=", "<=", "!="}[c.Kind]
	if !truth {
		relation = relation.opposite()
	}
	left, right := w.sides(c, -1)
	switch {
	case len(c.Vars) == 0:
		return relation.between(word("0"), word(strconv.FormatInt(c.Const, 10)))
	case len(right.vars) == 0 && w.hasDecimals(c):
		return relation.between(w.sum(left), word(c.Written(c.Const)))
	case len(left.vars) == 0 && w.hasDecimals(c):
		return relation.mirrored().between(w.sum(right), word(c.Written(-c.Const)))
	case len(right.vars) == 0:
		return w.bounded(left, relation, c.Const)
	case len(left.vars) == 0:
		return w.bounded(right, relation.mirrored(), -c.Const)
	case w.hasDecimals(c):
	case len(c.Vars) == 2 && c.Const == 0 && c.Ints[0] == -c.Ints[1] && w.Model.IsConstant(right.vars[0]):
		return w.bounded(sum{left.vars, []string{"1"}}, relation, w.Model.Bounds(right.vars[0]).Min)
	case len(c.Vars) == 2 && c.Const == 0 && c.Ints[0] == -c.Ints[1] && w.Model.IsConstant(left.vars[0]):
		return w.bounded(sum{right.vars, []string{"1"}}, relation.mirrored(), w.Model.Bounds(left.vars[0]).Min)
	}
	if solved, isSolved := w.asWritten(c); isSolved && truth {
		return solved
	}
	less, more := w.sum(left), w.sum(right)
	switch {
	case c.Kind == model.LinearLe && c.Const == -1:
		relation = map[comparator]comparator{"<=": "<", ">": ">="}[relation]
	case c.Const < 0:
		less = plus(less, c, -c.Const)
	default:
		more = plus(more, c, c.Const)
	}
	if mirrored := relation.mirrored().between(more, less); w.said.has(mirrored) {
		return mirrored
	}
	return relation.between(less, more)
}

func (w *writer) hasDecimals(c model.Constraint) bool {
	return c.Scale > 1 || slices.ContainsFunc(c.Vars, func(v model.Var) bool { return w.Model.Scale(v) != 0 })
}

// standsAlone reports whether the author's coefficient of a term is 1 or -1.
func (w *writer) standsAlone(c model.Constraint, term int) bool {
	return w.Model.Factor(c, term) == "1"
}

// asWritten solves an equation for the variable that the author put alone on its left.
func (w *writer) asWritten(c model.Constraint) (term, bool) {
	subject := w.said.subject()
	for i, v := range c.Vars {
		if c.Kind != model.LinearEq || subject == "" {
			break
		}
		if name := cmp.Or(w.Model.LocalName(v), w.Model.VarName(v)); name == subject && w.standsAlone(c, i) {
			value := w.isolated(c, i)
			return comparator("=").between(w.value(v), value), true
		}
	}
	return term{}, false
}

// bounded compares a sum with a number, as the author did if that can be found.
func (w *writer) bounded(s sum, relation comparator, value int64) term {
	if written, name, found := w.said.bound(w.Model, s.vars[0], relation, value); found {
		if _, err := strconv.Atoi(name); err == nil || len(s.vars) == 1 && s.sizes[0] == "1" || !w.isValueName(s.vars[0], name) {
			return written.between(w.sum(s), word(name))
		}
	}
	if len(s.vars) == 1 && s.sizes[0] == "1" {
		return relation.between(w.sum(s), word(w.Model.ValueName(s.vars[0], value)))
	}
	return relation.between(w.sum(s), word(strconv.FormatInt(value, 10)))
}

func (w *writer) isValueName(v model.Var, name string) bool {
	value, _ := w.Model.FindValue(v, name)
	return w.Model.ValueName(v, value) == name
}

// solved writes what a constraint makes of v, if that needs no division.
func (w *writer) solved(id model.ConstraintID, v model.Var) (term, bool) {
	c := w.Model.Constraint(id)
	if result, isFunction := resultOf(c); isFunction && result == v {
		return w.function(id), true
	}
	if c.Reify == model.Iff && c.Control == v {
		return w.relation(id, true), true
	}
	own := slices.Index(c.Vars, v)
	if c.Kind != model.LinearEq || c.Reify != model.Always || own < 0 || !w.standsAlone(c, own) {
		return term{}, false
	}
	return w.isolated(c, own), true
}

// isolated writes the other side of an equation that has been solved for a term whose coefficient is 1 or -1.
func (w *writer) isolated(c model.Constraint, own int) term {
	added, taken := w.sides(c, own)
	if c.Ints[own] > 0 {
		added, taken = taken, added
	}
	constant := c.Const * int64(cmp.Compare(c.Ints[own], 0))
	written := term{c.Written(constant), addition}
	if len(added.vars) > 0 {
		written = w.sum(added)
	} else {
		constant = 0
	}
	if len(taken.vars) > 0 {
		written = term{written.at(addition) + " - " + w.sum(taken).at(multiplication), addition}
	}
	return plus(written, c, constant)
}
