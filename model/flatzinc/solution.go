package flatzinc

import (
	"strconv"

	"fdtui/model"
)

// AppendSolution appends a solution to text: a line such as "x = 3;" or "q = array1d(1..2, [2, 1]);" for
// each Output declaration, then the line of ten dashes. It allocates only to lengthen text.
func AppendSolution(text []byte, declarations []model.Declaration, value func(model.Var) int64) []byte {
	for i := range declarations {
		d := &declarations[i]
		if !d.Output {
			continue
		}
		text = append(append(text, d.Name...), " = "...)
		if len(d.Dims) == 0 {
			text = appendValue(text, d, value(d.Vars[0]))
		} else {
			text = appendArray(text, d, value)
		}
		text = append(text, ";\n"...)
	}
	return append(text, "----------\n"...)
}

func appendArray(text []byte, d *model.Declaration, value func(model.Var) int64) []byte {
	text = append(strconv.AppendInt(append(text, "array"...), int64(len(d.Dims)), 10), "d("...)
	for _, dim := range d.Dims {
		text = append(appendIndexSet(text, dim), ", "...)
	}
	text = append(text, '[')
	for i, v := range d.Vars {
		if i > 0 {
			text = append(text, ", "...)
		}
		text = appendValue(text, d, value(v))
	}
	return append(text, "])"...)
}

// appendIndexSet writes the indexes of an enum by name, since MiniZinc reads no numbers back in their place.
func appendIndexSet(text []byte, dim model.Dimension) []byte {
	switch {
	case dim.Enum == nil:
		return strconv.AppendInt(append(strconv.AppendInt(text, dim.Min, 10), ".."...), dim.Max, 10)
	case dim.Len() == 0:
		return append(text, "{}"...)
	}
	return append(append(append(text, dim.Label(0)...), ".."...), dim.Label(dim.Len()-1)...)
}

func appendValue(text []byte, d *model.Declaration, value int64) []byte {
	if d.Scale != 0 {
		return append(text, model.Number{Steps: value, Scale: d.Scale}.Literal()...)
	}
	if d.Bool || d.Enum != nil {
		return append(text, d.ValueName(value)...)
	}
	return strconv.AppendInt(text, value, 10)
}
