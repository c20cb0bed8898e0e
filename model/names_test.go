package model_test

import (
	"slices"
	"testing"

	"fdtui/model"
)

func build(t *testing.T, b *model.Builder) *model.Model {
	t.Helper()
	m, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestVariableNamesLeadBackToTheirVariables(t *testing.T) {
	b := model.NewBuilder("roster")
	cells := []model.Var{b.NewVar(model.Interval(1, 3)), b.NewVar(model.Interval(1, 3)), b.Constant(2), b.NewVar(model.Interval(1, 3))}
	b.Declare(model.Declaration{Name: "shift", Vars: cells, Enum: []string{"Off", "Early", "Late"}, Dims: []model.Dimension{
		{Range: model.Range{Min: 1, Max: 2}, Enum: []string{"Ann", "to_enum(N,2)"}}, {Range: model.Range{Min: 0, Max: 1}},
	}})
	b.Declare(model.Declaration{Name: "first", Vars: cells[:1]})
	flag, helper := b.Bool("shifty"), b.NewBool()
	m := build(t, b)

	for name, v := range map[string]model.Var{"shift[Ann,0]": cells[0], "shift[to_enum(N,2),1]": cells[3], "shifty": flag, "$5": helper} {
		if found, ok := m.FindVar(name); m.VarName(v) != name || !ok || found != v {
			t.Errorf("variable %d is called %s, and %s finds %d, %t", v, m.VarName(v), name, found, ok)
		}
	}
	for name, v := range map[string]model.Var{"first": cells[0], "shift[1, 1]": cells[1]} {
		if found, ok := m.FindVar(name); !ok || found != v {
			t.Errorf("%q finds %d, %t", name, found, ok)
		}
	}
	for _, name := range []string{"shift", "shift[Ann]", "shift[Ann,2]", "shift[Bob,0]", "$0", "$99", ""} {
		if _, ok := m.FindVar(name); ok {
			t.Errorf("%q finds a variable", name)
		}
	}
	got := []string{m.VarName(cells[2]), m.ValueName(cells[0], 3), m.ValueName(helper, 1), m.SetName(cells[1], model.Interval(1, 2))}
	if want := []string{"2", "Late", "true", "Off..Early"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if value, ok := m.FindValue(cells[0], "Early"); !ok || value != 2 {
		t.Errorf("Early is %d, %t", value, ok)
	}
	if _, ok := m.FindValue(cells[0], "true"); ok {
		t.Error("a shift can be true")
	}
}

func TestConstraintNamesAreDistinct(t *testing.T) {
	b := model.NewBuilder("jobs")
	b.AddFile("dir/jobs.mzn", "var 1..9: x;\nconstraint forall(i in 1..2)( % each\n  x != i);\n")
	x := b.Int("x", 1, 9)
	post := func() { b.Linear([]int64{1}, []model.Var{x}, model.LinearNe, 1) }
	post()
	at := model.Position{File: "dir/jobs.mzn", Line: 2, Column: 1, EndLine: 3, EndColumn: 9}
	b.Within(b.AddSource(model.Source{Position: at}), 3, 3, "i=1")
	post()
	post()
	b.Within(b.AddSource(model.Source{Name: "deadline", Position: at}), 3, 3, "i=2")
	post()
	m := build(t, b)

	var got []string
	for id := range model.ConstraintID(m.NumConstraints()) {
		got = append(got, m.ConstraintName(id))
	}
	if want := []string{"c1", "jobs.mzn:3, i=1 #1", "jobs.mzn:3, i=1 #2", "deadline, i=2"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if got, want := m.Text(at), "constraint forall(i in 1..2)( x != i)"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestDescribe(t *testing.T) {
	const x, y, day, flag = 0, 1, 2, 3
	linear := func(kind model.Kind, total int64, vars []model.Var, coefficients ...int64) model.Constraint {
		return model.Constraint{Kind: kind, Const: total, Vars: vars, Ints: coefficients}
	}
	for want, c := range map[string]model.Constraint{
		"x = 10*y + 2":           linear(model.LinearEq, 2, []model.Var{x, y}, 1, -10),
		"x + 3 <= y":             linear(model.LinearLe, -3, []model.Var{x, y}, 1, -1),
		"x < y":                  linear(model.LinearLe, -1, []model.Var{x, y}, 1, -1),
		"x + y >= 4":             linear(model.LinearLe, -4, []model.Var{x, y}, -1, -1),
		"day != Tue":             linear(model.LinearNe, 2, []model.Var{day}, 1),
		"day in Mon..Tue":        model.In(day, model.Interval(1, 2)),
		"flag -> (not flag)":     {Kind: model.Or, Vars: []model.Var{flag}, Ints: []int64{0}, Reify: model.Implied, Control: flag},
		"[7, 8][x + 1] = y":      {Kind: model.Lookup, Vars: []model.Var{x, y}, Ints: []int64{7, 8}},
		"inverse([x], [y, day])": {Kind: model.Inverse, Vars: []model.Var{x, y, day}, Ints: []int64{1, 1, 1}},
	} {
		b := model.NewBuilder("m")
		b.Int("x", 0, 9)
		b.Int("y", 0, 9)
		b.Declare(model.Declaration{Name: "day", Vars: []model.Var{b.NewVar(model.Interval(1, 3))}, Enum: []string{"Mon", "Tue", "Wed"}})
		b.Bool("flag")
		b.Post(c)
		if got := build(t, b).Describe(0); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
