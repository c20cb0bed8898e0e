package flatzinc_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"fdtui/model"
	"fdtui/model/flatzinc"
)

const variables = `var 1..9: x; var 1..9: y; var 1..9: z; var bool: a; var bool: b; var bool: r;
array [1..2] of int: weights = [2,-3]; set of int: odd = {1,3,5}; int: three = 3;
array [1..2] of var int: shifted :: output_array([4..5]) = [x,y];
array [1..4] of var int: grid :: output_array([0..1,3..4]) = [x,y,z,7];
`

func read(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := flatzinc.Read(t.Context(), "m.fzn", text)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func describe(m *model.Model) string {
	var all []string
	for id := range m.NumConstraints() {
		all = append(all, m.Describe(model.ConstraintID(id)))
	}
	return strings.Join(all, "; ")
}

var meanings = map[string]string{
	"int_eq(x,y)":                             "x = y",
	"int_ne(x,three)":                         "x != 3",
	"int_le(3,x)":                             "x >= 3",
	"int_lt(x,y)":                             "x < y",
	"int_ge(x,y)":                             "y <= x",
	"int_gt(x,0x10)":                          "x >= 17",
	"int_lt_reif(x,-0o10,r)":                  "r <-> (x <= -9)",
	"int_le_imp(x,y,r)":                       "r -> (x <= y)",
	"int_eq_reif(x,y,true)":                   "x = y",
	"int_eq_reif(x,y,false)":                  "0 <-> (x = y)",
	"int_eq(shifted[2],weights[1])":           "y = 2",
	"int_lin_eq(weights,[x,y],4)":             "2*x = 3*y + 4",
	"int_lin_ne([1,5],[x,2],4)":               "x != -6",
	"int_lin_lt(weights,shifted,0)":           "2*x < 3*y",
	"int_lin_ge_reif([1,1],[x,y],4,r)":        "r <-> (x + y >= 4)",
	"int_lin_gt([],[],0)":                     "0 <= -1",
	"int_lin_le([4],[4611686018427387904],0)": "4*4611686018427387904 <= 0",
	"bool_lin_eq([1,2],[a,b],x)":              "a + 2*b = x",
	"int_plus(x,y,z)":                         "x + y = z",
	"int_minus(x,1,z)":                        "x = z + 1",
	"int_times(x,y,z)":                        "z = x * y",
	"int_div(x,2,z)":                          "z = x div 2",
	"int_mod(x,y,z)":                          "z = x mod y",
	"int_pow(x,y,z)":                          "z = x ^ y",
	"int_pow_fixed(x,2,z)":                    "z = x ^ 2",
	"int_abs(x,y)":                            "y = abs(x)",
	"int_min(x,y,z)":                          "z = min([x, y])",
	"int_max(x,4,z)":                          "z = max([x, 4])",
	"array_int_maximum(z,[x,y])":              "z = max([x, y])",
	"array_int_minimum(z,weights)":            "z = min([2, -3])",
	"set_in(x,odd)":                           "x in {1,3,5}",
	"set_in_reif(x,2..infinity,r)":            "r <-> (x in 2..infinity)",
	"set_in(x,7..8 union {1} union 2..3)":     "x in {1..3,7..8}",
	"set_in_imp(x,{},r)":                      "r -> (x in {})",
	"bool2int(a,x)":                           "a = x",
	"bool_eq(a,true)":                         "a = true",
	"bool_lt_reif(a,b,r)":                     "r <-> (a < b)",
	"bool_not(a,b)":                           "a != b",
	"bool_xor(a,b)":                           "a != b",
	"bool_xor(a,b,r)":                         "r <-> (a != b)",
	"bool_xor_imp(a,b,r)":                     "r -> (a != b)",
	"bool_and(a,b)":                           `a /\ b`,
	"bool_or(a,b,r)":                          `r <-> (a \/ b)`,
	"array_bool_and([a,b],r)":                 `r <-> (a /\ b)`,
	"array_bool_or([a,b],true)":               `a \/ b`,
	"array_bool_or_imp([],r)":                 "r -> (false)",
	"bool_clause([a],[b,r])":                  `a \/ not b \/ not r`,
	"bool_clause_reif([a],[b],r)":             `r <-> (a \/ not b)`,
	"array_bool_xor([a,b])":                   "xorall([a, b])",
	"array_bool_xor_reif([a,b],r)":            "xorall([a, b, r, 1])",
	"array_int_element(x,weights,y)":          "[2, -3][x] = y",
	"array_bool_element(x,[true,false],a)":    "[1, 0][x] = a",
	"array_var_int_element(z,shifted,3)":      "shifted[z + 3] = 3",

	"array_var_int_element_nonshifted(z,shifted,3)":  "shifted[z] = 3",
	"array_var_int_element2d_nonshifted(x,y,grid,z)": "y in 3..4; 2*x + y = $7 + 3; grid[x,y] = z",

	"fzn_all_different_int([x,y,3])":            "alldifferent([x, y, 3])",
	"fdtui_table_int([x,y],[1,2,3,4,5,6])":      "table([x, y], 3 rows)",
	"fdtui_table_bool([a],[])":                  "table([a], 0 rows)",
	"fdtui_regular([x,y],2,1,[2,0],1,{2})":      "regular([x, y], 2 states)",
	"fdtui_cumulative([x,y],[1,2],[3,z],4)":     "cumulative([x, y], [1, 2], [3, z], 4)",
	"fdtui_disjunctive_strict([x,y],[1,z])":     "disjunctive([x, y], [1, z])",
	"fdtui_circuit([x,y],0)":                    "circuit([x, y])",
	"fdtui_inverse([x],0,[y,z],5) :: mine(1,2)": "inverse([x], [y, z])",
}

func TestBuiltinsKeepTheirMeaning(t *testing.T) {
	for call, want := range meanings {
		if got := describe(read(t, variables+"constraint "+call+";\nsolve satisfy;")); got != want {
			t.Errorf("%s reads as %q, want %q", call, got, want)
		}
	}
}

func TestNumbersOfGlobals(t *testing.T) {
	for call, want := range map[string]string{
		"fdtui_circuit([x,y],-2)":               "-2 []",
		"fzn_circuit([x,y])":                    "1 []",
		"fzn_circuit(shifted)":                  "4 []",
		"fdtui_inverse([x],0,[y,z],5)":          "0 [1 0 5]",
		"fdtui_regular([x],2,1,[2,0],1,0..7)":   "0 [2 1 1 2 0 1 2]",
		"fdtui_disjunctive([x],[y])":            "0 []",
		"fdtui_disjunctive_strict([x,y],[1,z])": "1 []",
		"fdtui_table_bool([a,b],[true,false])":  "1 [1 0]",
		"array_var_bool_element(x,[a,false],b)": "1 []",
	} {
		c := read(t, variables+"constraint "+call+";\nsolve satisfy;").Constraint(0)
		if got := fmt.Sprint(c.Const, c.Ints); got != want {
			t.Errorf("%s has the numbers %s, want %s", call, got, want)
		}
	}
}

func TestStrength(t *testing.T) {
	for call, want := range map[string]model.Strength{
		"int_eq_reif(x,y,r)":                               model.DomainStrength,
		"int_eq(x,y) :: boundsZ":                           model.BoundsStrength,
		"int_eq(x,y) :: bounds":                            model.BoundsStrength,
		"int_lin_eq([1,1],[x,y],3)":                        model.DefaultStrength,
		"int_lin_eq([1,1],[x,y],3) :: domain :: other":     model.DomainStrength,
		"all_different_int([x,y]) :: value_propagation":    model.ValueStrength,
		"all_different_int([x,y]) :: bounds_propagation":   model.BoundsStrength,
		"fzn_all_different_int([x,y])::domain_propagation": model.DomainStrength,
	} {
		if got := read(t, variables+"constraint "+call+";\nsolve satisfy;").Constraint(0).Strength; got != want {
			t.Errorf("%s has strength %d, want %d", call, got, want)
		}
	}
}

func TestIntroducedVariables(t *testing.T) {
	m := read(t, `var 1..3: X_INTRODUCED_0_;
var 0..9: total :: is_defined_var;
var bool: X_INTRODUCED_1_ ::var_is_introduced;
var 0..1: X_INTRODUCED_2_ ::var_is_introduced;
var 0..1: X_INTRODUCED_3_ ::var_is_introduced;
array [1..1] of var int: q = [X_INTRODUCED_0_];
array [1..1] of var int: shown :: output_array([1..1]) = [X_INTRODUCED_3_];
constraint int_le_reif(X_INTRODUCED_0_,2,X_INTRODUCED_1_) :: defines_var(X_INTRODUCED_1_);
constraint bool2int(X_INTRODUCED_1_,X_INTRODUCED_2_) :: defines_var(X_INTRODUCED_2_);
constraint bool2int(X_INTRODUCED_1_,X_INTRODUCED_3_) :: defines_var(X_INTRODUCED_3_);
constraint int_plus(X_INTRODUCED_2_,X_INTRODUCED_0_,total) :: defines_var(total) :: defines_var(gone[1]);
solve satisfy;`)
	if got, want := describe(m), "$2 <-> (q[1] <= 2); $2 = shown[1]; $2 + q[1] = total"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for id, want := range []bool{true, false, false} {
		if got := m.Constraint(model.ConstraintID(id)).Defines; got != want {
			t.Errorf("Defines of constraint %d is %t", id, got)
		}
	}
}

func TestHalfReificationDefinesNothing(t *testing.T) {
	m := read(t, "var 1..3: x; var bool: b ::var_is_introduced;\n"+
		"constraint int_le_imp(x,2,b) :: defines_var(b); solve satisfy;")
	if c := m.Constraint(0); c.Reify != model.Implied || c.Defines {
		t.Errorf("got %+v", c)
	}
}

func TestAssignedVariables(t *testing.T) {
	m := read(t, `var 1..9: x; var {2,4}: alias = x; var 1..3: fixed = 2; var 1..3: impossible = 5;
array [1..2] of var 0..1: fresh; float: f = 1.5e3; array [1..1] of set of int: sets = [{1,2}];
solve satisfy`)
	if got := describe(m); got != "x in {2,4}" {
		t.Errorf("the alias gives %q", got)
	}
	for name, want := range map[string]string{"alias": "1..9", "fixed": "2", "impossible": "{}", "fresh[2]": "0..1"} {
		if v, found := m.FindVar(name); !found || m.Domain(v).String() != want {
			t.Errorf("%s has the domain %s, want %s", name, m.Domain(v), want)
		}
	}
}

func TestSources(t *testing.T) {
	m := read(t, `var 1..9: x;
  constraint int_le(x,8);
constraint int_le(x,7) :: mzn_constraint_name("a \"cap\"");
constraint int_le(x,6) :: mzn_constraint_name("a \"cap\"");
constraint int_le(x,5) :: mzn_path("j.mzn|4|12|6|9|ca|forall;j.mzn|4|19|4|19|i=1;j.mzn|5|3|5|9|bin|'=';std.mzn|1|1|1|1|k=2;");
constraint int_le(x,4) :: mzn_path("j.mzn|4|12|6|9|ca|forall;j.mzn|4|19|4|19|i=2;|0|0|0|0|il|0;");
solve satisfy;`)
	var names []string
	for id := range m.NumConstraints() {
		names = append(names, m.ConstraintName(model.ConstraintID(id)))
	}
	if want := []string{"m.fzn:2", `a "cap" #1`, `a "cap" #2`, "j.mzn:5, i=1", "j.mzn:4, i=2"}; !slices.Equal(names, want) {
		t.Errorf("got %q, want %q", names, want)
	}
	if got := m.Text(m.Source(0).Position); m.NumSources() != 3 || got != "constraint int_le(x,8);" {
		t.Errorf("there are %d sources, and the first is %q", m.NumSources(), got)
	}
}

func TestSearch(t *testing.T) {
	m := read(t, variables+`solve :: seq_search([int_search([y,x],first_fail,indomain,complete), warm_start([x],[1]),
  seq_search([bool_search([a],impact,indomain_max)])]) :: restart_geometric(1.5e0,10) :: restart_luby(0)
  :: relax_and_reconstruct([y,z],70,[4]) :: warm_start([1.5],[2.5]) :: priority_search([x],[]) maximize z;`)
	want := "{2 2 [{[1 0] first_fail indomain []} {[3] input_order indomain_max []}] {restart_geometric 10 1.5} " +
		"[{0 1} {1 4}] {[1 2] 70}}"
	if got := fmt.Sprint(m.Plan()); got != want {
		t.Errorf("the plan is %s, want %s", got, want)
	}
	var places []string
	for _, warning := range m.Warnings() {
		places = append(places, warning.Excerpt[warning.Position.Column-1:warning.Position.EndColumn])
	}
	if want := []string{"impact", "restart_luby", "warm_start", "priority_search"}; !slices.Equal(places, want) {
		t.Errorf("the warnings are about %q, want %q", places, want)
	}
}

var faults = map[string]string{
	"var 1..3: x;":                                    `1:1: the file ends without a solve item`,
	"var 1..3: x\nsolve satisfy;":                     `2:1: expected ";", found "solve"`,
	"var 1..3: x; var bool: x;":                       `1:24: "x" is declared twice`,
	"% é\nconstraint int_le(y,1);":                    `2:19: unknown name "y"`,
	"var 0.0..1.0: speed; solve satisfy;":             `1:15: speed is a float decision`,
	"var float: speed; solve satisfy;":                `1:12: speed is a float decision`,
	"var set of 1..3: team;":                          `1:18: team is a set variable`,
	"int: n = 9223372036854775808;":                   `1:10: this number does not fit in 64 bits`,
	"int: n = -9223372036854775808;":                  `1:10: this number is too large`,
	"constraint int_le(1.5,2);":                       `1:20: expected ",", found "."`,
	"constraint gecode_nooverlap(1);":                 `1:12: unknown constraint "gecode_nooverlap"`,
	"constraint fdtui_circuit_reif([1],1,true);":      `1:12: unknown constraint`,
	"constraint int_lin_eq([1],[],0);":                `1:27: there are 1 coefficients for 0 variables`,
	"var 1..3: x;\nconstraint int_lin_eq([x],[1],0);": `2:24: expected a fixed value`,
	"constraint fdtui_table_int([1,2],[1]);":          `1:34: 1 values do not make rows of 2`,
	"array [1..2] of int: a = [1];":                   `1:22: a is declared with 2 elements`,
	"array [1..2000000000] of var bool: a;":           `1:1: the model passes the limit of`,
	"solve :: a(\"b) satisfy;":                        `1:12: this string is never closed`,
	"solve satisfy; solve satisfy;":                   `1:16: expected the end of the file`,
	"include \"globals.mzn\";":                        `1:1: expected a declaration, a constraint or a solve item`,

	"var 1..3: x;\nconstraint bool_clause([x],[]);\nsolve satisfy;":         `2:1: this constraint needs a boolean`,
	"var 0..1: x; var 0..1: y;\nconstraint fzn_circuit([x,y]);":             `2:24: this array starts at 1`,
	"var 0..1: i;\nconstraint array_var_int_element_nonshifted(i,[5,6],5);": `2:47: this array starts at 1`,
	"array [1..1] of var 1..2: a :: output_array([1..2]);":                  `1:27: the index sets in output_array do not fit`,
	"solve :: " + strings.Repeat("[", 5000):                                 `levels of nesting`,
}

func TestFaults(t *testing.T) {
	for text, want := range faults {
		_, err := flatzinc.Read(t.Context(), "m.fzn", text)
		fault, ok := errors.AsType[*model.Error](err)
		if !ok || !strings.Contains(fault.Error(), want) || fault.Excerpt == "" {
			t.Errorf("%.60q gives %v, want %s and an excerpt", text, err, want)
		}
	}
}

func TestReadStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := flatzinc.Read(ctx, "m.fzn", "solve satisfy;"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestAppendSolution(t *testing.T) {
	m := read(t, `var -5..5: x :: output_var; var bool: b :: output_var; var 1..2: unseen;
array [1..2] of var int: g :: output_array([0..0,-1..0]) = [x,7];
array [1..0] of var bool: none :: output_array([{}]) = [];
solve satisfy;`)
	value := func(v model.Var) int64 { return m.Bounds(v).Min }
	want := "x = -5;\nb = false;\ng = array2d(0..0, -1..0, [-5, 7]);\nnone = array1d(1..0, []);\n----------\n"
	text := flatzinc.AppendSolution(nil, m.Declarations(), value)
	if string(text) != want {
		t.Errorf("got\n%swant\n%s", text, want)
	}
	if allocations := testing.AllocsPerRun(5, func() { flatzinc.AppendSolution(text[:0], m.Declarations(), value) }); allocations > 0 {
		t.Errorf("%v allocations for one solution", allocations)
	}
}

// chain is FlatZinc in the style of the compiler's.
func chain(length int) string {
	var text strings.Builder
	text.WriteString("array [1..2] of int: step = [1,-1];\n")
	for i := range length + 1 {
		fmt.Fprintf(&text, "var 0..1000: X_INTRODUCED_%d_ ::var_is_introduced :: is_defined_var;\n", i)
	}
	for i := range length {
		fmt.Fprintf(&text, "constraint int_lin_eq(step,[X_INTRODUCED_%d_,X_INTRODUCED_%d_],1):: defines_var(X_INTRODUCED_%[1]d_);\n", i, i+1)
	}
	return text.String() + "solve satisfy;\n"
}

func TestAllocationsDoNotGrowWithTheFile(t *testing.T) {
	text := chain(20000)
	if allocations := testing.AllocsPerRun(1, func() { read(t, text) }); allocations > 100 {
		t.Errorf("%v allocations", allocations)
	}
}

func BenchmarkRead(b *testing.B) {
	text := chain(100000)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := flatzinc.Read(b.Context(), "chain.fzn", text); err != nil {
			b.Fatal(err)
		}
	}
}

func TestSearchInJSON(t *testing.T) {
	m := read(t, `{"variables": {"x": {"type": "int", "domain": [[1, 5]]}}, "constraints": [],
"solve": {"method": "minimize", "objective": "x", "ann": [
  {"id": "restart_geometric", "args": [1.5, 10]}, {"id": "relax_and_reconstruct", "args": [["x"], 70]},
  {"id": "warm_start_array", "args": [[{"id": "warm_start", "args": [["x"], [3]]}]]}]}}`)
	if got, want := fmt.Sprint(m.Plan(), m.Warnings()), "{1 0 [] {restart_geometric 10 1.5} [{0 3}] {[0] 70}} []"; got != want {
		t.Errorf("the plan is %s, want %s", got, want)
	}
}
