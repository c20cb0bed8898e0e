package model

import (
	"regexp"
	"slices"
	"strings"
)

// describeAccess writes what an Element or a Lookup picks, by its array's name where that can be found.
func (m *Model) describeAccess(id ConstraintID) string {
	c := m.Constraint(id)
	entries := joinFirst(len(c.Ints), ", ", func(i int) string { return c.Written(c.Ints[i]) })
	if c.Kind == Element {
		for i := range m.declarations {
			if access, ok := m.accessInto(&m.declarations[i], id); ok {
				return access
			}
		}
		entries = joinFirst(len(c.Vars)-2, ", ", func(i int) string { return m.operandName(c, c.Vars[2+i]) })
	}
	if access, ok := m.accessAsWritten(m.Origin(id)); ok {
		return access
	}
	return "[" + entries + "][" + m.VarName(c.Vars[0]) + plusConstant(1-c.Const) + "]"
}

// accessInto writes an Element that picks from all of an array, or from one of its rows or columns.
func (m *Model) accessInto(d *Declaration, id ConstraintID) (string, bool) {
	c := m.Constraint(id)
	index, entries := c.Vars[0], c.Vars[2:]
	if len(entries) == 0 || len(entries) > len(d.Vars) {
		return "", false
	}
	if len(d.Dims) > 1 && slices.Equal(entries, d.Vars) {
		if indexes, ok := m.indexesBehind(d, id); ok {
			return d.Name + "[" + strings.Join(indexes, ",") + "]", true
		}
		return "array1d(" + d.Name + ")[" + m.VarName(index) + plusConstant(1-c.Const) + "]", true
	}
	first := slices.Index(d.Vars, entries[0])
	for i, dim := range d.Dims {
		if first >= 0 && d.isLine(entries, first, i) {
			indexes := d.labels(first)
			indexes[i] = m.VarName(index) + plusConstant(dim.Min-c.Const)
			return d.Name + "[" + strings.Join(indexes, ",") + "]", true
		}
	}
	return "", false
}

// stride returns how far apart in Vars the neighbours along a dimension lie.
func (d *Declaration) stride(dimension int) int {
	stride := 1
	for _, dim := range d.Dims[dimension+1:] {
		stride *= dim.Len()
	}
	return stride
}

// isLine reports whether entries are all the variables along a dimension, from Vars[first] on.
func (d *Declaration) isLine(entries []Var, first, dimension int) bool {
	stride, length := d.stride(dimension), d.Dims[dimension].Len()
	if len(entries) != length || first/stride%length != 0 {
		return false
	}
	for i, v := range entries {
		if d.Vars[first+i*stride] != v {
			return false
		}
	}
	return true
}

// nearestDefinition is how far before an Element the readers put the sum that gives its index.
const nearestDefinition = 4

// indexesBehind undoes the sum by which flattening made one index of several, if each was a variable or fixed.
func (m *Model) indexesBehind(d *Declaration, id ConstraintID) ([]string, bool) {
	element := m.Constraint(id)
	for before := id - 1; before >= max(0, id-nearestDefinition); before-- {
		sum := m.Constraint(before)
		at := slices.Index(sum.Vars, element.Vars[0])
		if sum.Kind != LinearEq || sum.Reify != Always || at < 0 || max(sum.Ints[at], -sum.Ints[at]) != 1 {
			continue
		}
		sign := sum.Ints[at]
		// This becomes the offset of the entry at which each variable index is at its least.
		offset, variable := sign*sum.Const-element.Const, map[int]Var{}
		for i, v := range sum.Vars {
			if i == at {
				continue
			}
			dimension := d.dimensionWithStride(-sign * sum.Ints[i])
			if _, taken := variable[dimension]; dimension < 0 || taken {
				return nil, false
			}
			variable[dimension] = v
			offset += int64(d.stride(dimension)) * d.Dims[dimension].Min
		}
		return m.indexesFrom(d, offset, variable)
	}
	return nil, false
}

func (d *Declaration) dimensionWithStride(stride int64) int {
	for i, dim := range d.Dims {
		if int64(d.stride(i)) == stride && dim.Len() > 1 {
			return i
		}
	}
	return -1
}

func (m *Model) indexesFrom(d *Declaration, offset int64, variable map[int]Var) ([]string, bool) {
	if offset < 0 || offset >= int64(len(d.Vars)) {
		return nil, false
	}
	indexes := d.labels(int(offset))
	for dimension, v := range variable {
		if int(offset)/d.stride(dimension)%d.Dims[dimension].Len() != 0 {
			return nil, false
		}
		indexes[dimension] = m.VarName(v)
	}
	return indexes, true
}

var (
	accessStart = regexp.MustCompile(`^\w+ ?\[`)
	word        = regexp.MustCompile(`\w+`)
)

// longestAccess is the length beyond which the author's text would crowd out the rest of a formula.
const longestAccess = 80

// accessAsWritten returns the array access that begins at an origin, with the values of the loop variables put in.
// A model keeps no names of parameters but those in its text.
func (m *Model) accessAsWritten(origin Origin) (string, bool) {
	at := origin.Position
	at.EndLine, at.EndColumn = at.Line, at.Column+longestAccess
	written := m.Text(at)
	if !accessStart.MatchString(written) {
		return "", false
	}
	depth := 0
	for i, r := range written {
		switch {
		case r == '[':
			depth++
		case r == ']' && depth > 1:
			depth--
		case r == ']':
			access := strings.ReplaceAll(written[:i+1], ", ", ",")
			return word.ReplaceAllStringFunc(access, origin.valueOf), origin.mayBeVariable(access)
		}
	}
	return "", false
}

// mayBeVariable tells an access by a variable from the x[i] that merely begins an expression, such as x[i] ^ y.
func (o Origin) mayBeVariable(access string) bool {
	return slices.ContainsFunc(word.FindAllString(access, -1)[1:], func(name string) bool {
		return o.valueOf(name) == name && strings.Trim(name, "0123456789") != ""
	})
}

// valueOf returns the value of the innermost loop variable of that name, or else the name.
func (o Origin) valueOf(name string) string {
	for _, loop := range slices.Backward(strings.Split(o.Indices, ", ")) {
		if value, ok := strings.CutPrefix(loop, name+"="); ok && !strings.HasPrefix(value, "#") {
			return value
		}
	}
	return name
}
