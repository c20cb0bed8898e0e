package flatzinc_test

import (
	"errors"
	"strings"
	"testing"

	"fdtui/model"
	"fdtui/model/flatzinc"
)

// FuzzRead checks that any text gives a fault with a position, or a model that can be shown and printed.
func FuzzRead(f *testing.F) {
	for call := range meanings {
		f.Add(variables + "constraint " + call + ";\nsolve :: int_search(grid,smallest,indomain_split) minimize x;")
	}
	for text := range faults {
		f.Add(text)
	}
	for _, meaning := range floatMeanings {
		f.Add(floatModel(meaning))
	}
	f.Add(chain(2))
	f.Add(asJSON)
	f.Add(`predicate p(array [int] of var int: x); var bool: 'b c' ::var_is_introduced :: mzn_path("f|1|1|1|1|i=1;") = true;solve satisfy;`)
	f.Fuzz(func(t *testing.T, text string) {
		m, err := flatzinc.Read(t.Context(), "m.fzn", text)
		if err != nil {
			if fault, ok := errors.AsType[*model.Error](err); !ok || fault.Position.Line == 0 || fault.Error() == "" {
				t.Fatalf("the error has no position: %v", err)
			}
			return
		}
		for id := range model.ConstraintID(m.NumConstraints()) {
			if m.Describe(id) == "" || m.ConstraintName(id) == "" {
				t.Fatalf("constraint %d cannot be shown", id)
			}
		}
		for v := range model.Var(m.NumVars()) {
			if m.VarName(v) == "" {
				t.Fatalf("variable %d has no name", v)
			}
		}
		solution := flatzinc.AppendSolution(nil, m.Declarations(), func(v model.Var) int64 { return m.Bounds(v).Min })
		if !strings.HasSuffix(string(solution), "----------\n") {
			t.Fatalf("the solution is %q", solution)
		}
	})
}
