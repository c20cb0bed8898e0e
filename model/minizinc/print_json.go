package minizinc

import (
	"encoding/json"
	"strconv"
	"strings"

	"fdtui/model"
)

// appendJSON appends a solution as `minizinc --output-mode json` writes it.
func appendJSON(text []byte, declarations []model.Declaration, value func(model.Var) int64) []byte {
	text = append(text, "{\n"...)
	separator := ""
	for i := range declarations {
		d := &declarations[i]
		if !d.Output {
			continue
		}
		text = appendQuoted(append(append(text, separator...), "  "...), d.Name)
		text = appendNested(append(text, " : "...), d, d.Dims, d.Vars, value)
		separator = ",\n"
	}
	return append(text, "\n}\n----------\n"...)
}

func appendQuoted(text []byte, name string) []byte {
	quoted, _ := json.Marshal(strings.Trim(name, "'"))
	return append(text, quoted...)
}

// appendNested writes the part of a declaration that has the given dimensions left.
func appendNested(
	text []byte, d *model.Declaration, dims []model.Dimension, vars []model.Var, value func(model.Var) int64,
) []byte {
	switch {
	case len(vars) == 0:
		return append(text, "[]"...)
	case len(dims) == 0 && d.Enum != nil:
		return append(appendQuoted(append(text, `{"e":`...), d.ValueName(value(vars[0]))), '}')
	case len(dims) == 0 && d.Bool:
		return strconv.AppendBool(text, value(vars[0]) != 0)
	case len(dims) == 0:
		return append(text, model.Number{Steps: value(vars[0]), Scale: d.Scale}.Literal()...)
	}
	text = append(text, '[')
	width := len(vars) / dims[0].Len()
	for start := 0; start < len(vars); start += width {
		if start > 0 {
			text = append(text, ", "...)
		}
		text = appendNested(text, d, dims[1:], vars[start:start+width], value)
	}
	return append(text, ']')
}
