package outline_test

import (
	"fmt"
	"strings"
	"testing"

	"fdtui/model/minizinc/internal/outline"
)

func sketch(t outline.Type) string {
	switch t.Base {
	case outline.Array:
		return fmt.Sprintf("[%d]%s", len(t.IndexSets), sketch(*t.Element))
	case outline.Structure:
		var fields []string
		for _, field := range t.Fields {
			fields = append(fields, field.Name+":"+sketch(field.Type))
		}
		return "(" + strings.Join(fields, " ") + ")"
	}
	text := map[outline.Base]string{
		outline.Integer: "int", outline.Float: "float", outline.Boolean: "bool", outline.Inferred: "any", outline.Foreign: "other",
	}[t.Base]
	for i, has := range []bool{t.Set, t.Opt, t.Var} {
		if has {
			text = []string{"set-", "opt-", "var-"}[i] + text
		}
	}
	return text
}

func TestTypesAreReadThroughAliases(t *testing.T) {
	const aliases = "type Digit = var 0..9; type Pair = tuple(1..n + 1, bool); type Loop = tuple(Loop);"
	for text, want := range map[string]string{
		"array[1..f(1, 2), Row] of Digit":            "[2]var-int",
		"list of array[int] of var opt bool":         "[1][1]var-opt-bool",
		"var set of {1, 3}":                          "var-set-int",
		"var Pair ++ tuple(string)":                  "(1:var-int 2:var-bool 3:other)",
		"record(array[1..2] of Pair: a, Digit: 'b')": "(a:[1](1:int 2:bool) 'b':var-int)",
		"Loop": "(1:int)",
		"any":  "var-any",
	} {
		known, items := outline.Aliases{}, outline.Items("", aliases+text+": x")
		for i := range items {
			known.Add(&items[i])
		}
		if got := sketch(known.TypeOf(&items[len(items)-1])); got != want {
			t.Errorf("%s is read as %s, want %s", text, got, want)
		}
	}
}
