package model_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"fdtui/model"
)

func TestBuildReportsTheFirstMistake(t *testing.T) {
	const x = 0
	post := func(c model.Constraint) func(*model.Builder) { return func(b *model.Builder) { b.Post(c) } }
	for _, test := range []struct {
		want    string
		mistake func(*model.Builder)
	}{
		{"do not fit this kind", post(model.Constraint{Kind: model.Times, Vars: []model.Var{x}})},
		{"do not fit this kind", post(model.Constraint{Kind: model.Regular, Ints: []int64{1, 1, 1, 2}})},
		{"do not fit this kind", post(model.Constraint{Kind: 200})},
		{"cannot be reified", post(model.Constraint{Kind: model.AllDifferent, Reify: model.Iff})},
		{"another model", post(model.Constraint{Kind: model.AllDifferent, Vars: []model.Var{7}})},
		{"needs a boolean", post(model.Constraint{Kind: model.Xor, Vars: []model.Var{x}})},
		{"too large", post(model.Constraint{Kind: model.LinearEq, Const: model.Infinity})},
		{"too large", func(b *model.Builder) { b.Constant(model.Infinity) }},
		{"index sets", func(b *model.Builder) { b.Declare(model.Declaration{Name: "none"}) }},
		{"the plan", func(b *model.Builder) { b.Solve(model.Plan{Goal: model.Minimize, Objective: 7}) }},
		{"the plan", func(b *model.Builder) { b.Solve(model.Plan{Phases: []model.Phase{{Value: "guess"}}}) }},
	} {
		b := model.NewBuilder("m")
		b.AddFile("m.mzn", "first\nsecond\n")
		b.Int("x", 0, 9)
		b.Within(b.AddSource(model.Source{Position: model.Position{File: "m.mzn", Line: 1}}), 2, 1, "")
		test.mistake(b)
		b.Declare(model.Declaration{Name: "later"})
		_, err := b.Build()
		fault, ok := errors.AsType[*model.Error](err)
		if !ok || !strings.Contains(fault.Message, test.want) || strings.Contains(fault.Message, "later") || fault.Excerpt != "second" {
			t.Errorf("got %v, want %q at the second line", err, test.want)
		}
	}
}

func TestMergeRewritesEveryUse(t *testing.T) {
	b := model.NewBuilder("m")
	x, middle, alias := b.Int("x", 0, 9), b.NewVar(model.Interval(2, 20)), b.NewVar(model.SetOf(1, 3, 4))
	b.Linear([]int64{2}, []model.Var{alias}, model.LinearLe, 6)
	b.Solve(model.Plan{Goal: model.Maximize, Objective: alias, Phases: []model.Phase{{Vars: []model.Var{middle}}}})
	b.Merge(alias, middle)
	b.Merge(middle, x)
	m := build(t, b)
	if m.Describe(0) != "2*x <= 6" || m.Domain(x).String() != "3..4" || m.Plan().Objective != x || m.Plan().Phases[0].Vars[0] != x {
		t.Errorf("got %s over %s with the plan %v", m.Describe(0), m.Domain(x), m.Plan())
	}
	if !m.IsConstant(alias) {
		t.Error("the alias is still a variable to search on")
	}
}

func TestModelsShareNothingThatCanChange(t *testing.T) {
	b := model.NewBuilder("m")
	vars, coefficients := []model.Var{b.Int("x", 0, 9), b.Int("y", 0, 9)}, []int64{1, 1}
	b.Linear(coefficients, vars, model.LinearEq, 4)
	coefficients[0], vars[0] = 5, vars[1]
	first := build(t, b)

	var extended []*model.Model
	for total := range int64(2) {
		more := first.Extend()
		more.Linear([]int64{total + 2}, vars[:1], model.LinearNe, total)
		extended = append(extended, build(t, more))
	}
	got := []string{first.Describe(0), extended[0].Describe(1), extended[1].Describe(1)}
	if want := []string{"x + y = 4", "2*y != 0", "3*y != 1"}; first.NumConstraints() != 1 || !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestScopeListsEachVariableOnce(t *testing.T) {
	b := model.NewBuilder("m")
	x, control := b.Int("x", 0, 9), b.Bool("b")
	b.Post(model.Constraint{Vars: []model.Var{x, b.Constant(3), x}, Ints: []int64{1, 1, 1}, Reify: model.Iff, Control: control})
	b.Post(model.In(x, model.SetOf(1)))
	m := build(t, b)
	if got := m.Scope(0); !slices.Equal(got, []model.Var{x, control}) || m.Describe(1) != "x in 1" {
		t.Errorf("the scope is %v, and the next constraint %s", got, m.Describe(1))
	}
}
