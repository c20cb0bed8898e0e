package flatzinc_test

import (
	"slices"
	"strings"
	"testing"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/flatzinc"
)

// withFloats declares x in 0..3, f as its float, and r, which each case has to define.
const withFloats = "var 0..3: x; var float: f; var bool: b; var bool: c;\nconstraint int2float(x,f);\n"

// floatMeanings gives the values of r, and then what follows its domain in a model.
var floatMeanings = map[string][2]string{
	"0.0 0.7 1.4 2.1":   {"0.0..2.099999999999999", "float_lin_eq([0.7,-1.0],[f,r],-0.0)"},
	"0.0 0.3333 0.6667": {"float", "float_lin_eq([0.3333333333333333,-1.0],[f,r],0.0); float_lt(r,1.0)"},
	"0.1 2.1 3.1":       {"0.0..1.099999999999999 union 1.100000000000001..9.0", "float_plus(f,0.1,r)"},
	"0.5 1.0 1.5":       {"4.940656458412465e-324..1e300", "float_times(f,0.5,r)"},
	"0.0 1.0 4.0 9.0":   {"float", "float_pow(f,2.0,r)"},
	"0.1 0.15 0.3":      {"float", "float_div(0.3,g,r)"},
	"1.25 2.0 3.0":      {"float", "float_max(f,1.25,r)"},
	"0.0 0.5":           {"float", "array_float_minimum(r,[f,0.5])"},
	"0.2 0.3":           {"float", "array_float_element(x,[0.1,0.2,0.3],r); float_lin_le([-1.0],[r],-0.1999)"},
	"0.25 1.0 3.0":      {"float", "array_var_float_element(x,[f,0.25,f],r)"},
	"0.5 2.5":           {"{0.5,1.5,2.5}", "float_ne(r,1.5)"},
	"-0.5 0.5":          {"{-0.5,0.5,0.75}", "float_abs(r,0.5)"},
	"0.0 1.0 4.9":       {"float", "float_le_reif(f,1.5,b); float_eq_imp(r,f,b); float_lt_reif(1.5,f,c); float_eq_reif(r,4.9,c)"},
	"1.5 2.5":           {"float", "float_eq_reif(r,1.5,b); float_eq_reif(r,2.5,c); bool_not(b,c)"},
	"":                  {"float", "float_eq(r,f); float_lin_eq([0.1],[f],0.25)"},
}

func floatModel(meaning [2]string) string {
	return "var 0.0..3.0: g; var " + meaning[0] + ": r :: output_var;" + withFloats + "constraint float_eq(f,g);\nconstraint " +
		strings.ReplaceAll(meaning[1], "; ", ";\nconstraint ") + ";\nsolve satisfy;"
}

func valuesOfR(t *testing.T, m *model.Model) string {
	solver, err := engine.New(m, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	r, _ := m.FindVar("r")
	var values []string
	search := solver.Search(engine.SearchOptions{})
	for found, _ := search.Next(t.Context()); found; found, _ = search.Next(t.Context()) {
		values = append(values, m.ValueName(r, solver.Value(r)))
	}
	slices.Sort(values)
	return strings.Join(slices.Compact(values), " ")
}

func TestFloatsAreExact(t *testing.T) {
	for want, meaning := range floatMeanings {
		m, err := flatzinc.Read(t.Context(), "m.fzn", floatModel(meaning))
		if err != nil {
			t.Errorf("%s: %v", meaning, err)
		} else if got := valuesOfR(t, m); got != want {
			t.Errorf("%s gives %s, want %s", meaning, got, want)
		}
	}
}

func TestFloatsThatAreRefused(t *testing.T) {
	for meaning, want := range map[[2]string]string{
		{"float", "float_le(f,r)"}: "1:29: r is a float decision",
		// Nothing says that either case holds.
		{"float", "float_eq_reif(r,1.5,b); float_eq_reif(r,f,c)"}:                                               "1:29: r is a float decision",
		{"float", "float_lt_reif(f,1.0,b); float_eq_imp(r,f,b); float_lt_reif(1.0,f,c); float_eq_imp(r,4.9,c)"}: "r is a float decision",
		{"float", "float_sqrt(f,r)"}:                      "4:12: this constraint takes sqrt of a variable",
		{"float", "float_pow(2.0,f,r)"}:                   "4:12: this constraint is a power",
		{"float", "float_div(1.0,f,r)"}:                   "4:12: this constraint divides by a variable",
		{"float", "float_lin_eq([1e-25,-1.0],[f,r],0.0)"}: "4:12: this constraint has too many digits",
		{"float", "float_lin_eq([4e18,-1.0],[f,r],0.0)"}:  "4:12: this constraint has too many digits",
	} {
		if _, err := flatzinc.Read(t.Context(), "m.fzn", floatModel(meaning)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %s", meaning, err, want)
		}
	}
}

func TestASumOfFloatsStaysOneLinearConstraint(t *testing.T) {
	m, err := flatzinc.Read(t.Context(), "m.json", `{
"variables": {"x": {"type": "int", "domain": [[0, 9]]}, "y": {"type": "int", "domain": [[0, 9]]},
  "f": {"type": "float", "introduced": true}, "g": {"type": "float", "introduced": true, "domain": [[0, 9.0]]},
  "cost": {"type": "float", "domain": [[-infinity, 10.97]]}},
"arrays": {"prices": {"a": [1.25, 0.8, -1.0]}, "costs": {"a": ["cost", 0.125]}},
"constraints": [{"id": "float_lin_eq", "args": ["prices", ["f", "g", "cost"], -0.0]},
  {"id": "int2float", "args": ["x", "f"]}, {"id": "int2float", "args": ["y", "g"]}],
"output": ["cost", "costs"], "solve": {"method": "maximize", "objective": "cost"}}`)
	if err != nil {
		t.Fatal(err)
	}
	cost := m.Plan().Objective
	if got := m.Describe(0) + " in " + m.SetName(cost, m.Domain(cost)); got != "cost = 1.25*x + 0.8*y in 0.0..10.95" {
		t.Errorf("got %s", got)
	}
	greatest := func(v model.Var) int64 { return m.Bounds(v).Max }
	want := "cost = 10.95;\ncosts = array1d(1..2, [10.95, 0.125]);\n----------\n"
	if got := string(flatzinc.AppendSolution(nil, m.Declarations(), greatest)); got != want {
		t.Errorf("got %s", got)
	}
	for typed, want := range map[string]string{
		"cost < 2": "cost <= 1.95", "cost < 2.01": "cost <= 2.0", "cost > 2.01": "cost >= 2.05", "cost = .8": "cost = 0.8",
		"cost = 2.01": "cost cannot be 2.01; the nearest values are 2.0 and 2.05",
	} {
		if d, err := engine.ParseDecision(m, typed); err == nil && d.Describe(m) != want || err != nil && err.Error() != want {
			t.Errorf("%s gives %s, %v", typed, d.Describe(m), err)
		}
	}
}
