package flatzinc_test

import (
	"fmt"
	"strings"
	"testing"

	"fdtui/model"
	"fdtui/model/flatzinc"
)

const asJSON = `{"solve": {"method": "maximize", "objective": "x",
  "ann": [{"id": "int_search", "args": ["q", "first_fail", "indomain_max", "complete"]}]},
"variables": {
  "x": {"type": "int", "domain": [[1, 2], [7, 4000000000]]},
  "my y": {"type": "int"},
  "b": {"type": "bool", "domain": [[true, true]]},
  "c": {"type": "bool", "introduced": true, "defined": true},
  "z": {"type": "int", "rhs": 4}
},
"arrays": {
  "w": {"a": [2, -3]}, "q": {"a": ["x", 5]}, "flags": {"a": ["b", false]},
  "f": {"a": [1.5]}, "s": {"a": [{"set": []}]}
},
"constraints": [
  {"id": "int_lin_le_reif", "args": ["w", ["x", "my y"], 0, "c"], "defines": "c"},
  {"id": "set_in", "args": ["my y", {"set": [[-infinity, -1], [3, 4]]}],
   "ann": ["domain", {"id": "mzn_constraint_name", "args": [{"string": "a; \"b\""}]}]}
],
"output": ["q", "flags", "z"], "version": "1.0"}`

func TestJSONMeansWhatFlatZincDoes(t *testing.T) {
	m := read(t, asJSON)
	if got, want := describe(m), "b in true; $3 <-> (2*x <= 3*'my y'); 'my y' in {-infinity..-1,3..4}"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	solution := flatzinc.AppendSolution(nil, m.Declarations(), func(v model.Var) int64 { return m.Bounds(v).Max })
	const want = "z = 4;\nq = array1d(1..2, [4000000000, 5]);\nflags = array1d(1..2, [true, false]);\n----------\n"
	if string(solution) != want {
		t.Errorf("got\n%s", solution)
	}
	plan := m.Plan()
	got := fmt.Sprintf("%d %t %s %t %s", len(m.Domain(0)), plan.Goal == model.Maximize, plan.Phases[0].Value,
		m.Constraint(1).Defines, m.Source(2).Name)
	if got != `2 true indomain_max true a; "b"` {
		t.Errorf("got %s", got)
	}
	got = m.Text(m.Source(1).Position)
	if !strings.HasPrefix(got, `{"id": "int_lin`) || !strings.HasSuffix(got, `"c"}`) {
		t.Errorf("the second source is %s", got)
	}
}

func TestFaultsInJSONPointAtTheJSON(t *testing.T) {
	for _, c := range []struct{ change, to, want string }{
		{`"set_in"`, `"theirs"`, `16:3: unknown constraint "theirs"`},
		{`["x", 5]`, `["nobody", 5]`, `11:29: unknown name "nobody"`},
		{`{"type": "int"}`, `{"type": "int"}, "g": {"type": "float"}`, `5:33: g is a float decision`},
		{`{"type": "int"}`, `{}`, `5:11: this object has no "type"`},
		{`"z"]`, `"gone"]`, `19:11: the output has "gone"`},
		{`0, "c"]`, `0; "c"]`, `never closed`},
		{`, "version": "1.0"}`, ``, `19:30: expected "," or "}"`},
	} {
		_, err := flatzinc.Read(t.Context(), "m.json", strings.Replace(asJSON, c.change, c.to, 1))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s gives %v, want %s", c.to, err, c.want)
		}
	}
}
