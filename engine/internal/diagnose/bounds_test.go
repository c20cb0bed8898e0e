package diagnose

import (
	"testing"

	"fdtui/model"
)

func TestAnIntegerThatStandsForATruthIsNotWidened(t *testing.T) {
	for name, use := range map[string]func(flag, x model.Var) model.Constraint{
		"a control": func(flag, x model.Var) model.Constraint {
			return model.Constraint{Kind: model.LinearLe, Vars: []model.Var{x}, Ints: []int64{1}, Const: 2, Reify: model.Iff, Control: flag}
		},
		"a literal": func(flag, _ model.Var) model.Constraint {
			return model.Constraint{Kind: model.Or, Vars: []model.Var{flag}, Ints: []int64{1}}
		},
	} {
		b := model.NewBuilder(name)
		flag, x := b.Int("flag", 0, 1), b.Int("x", 1, 3)
		b.Post(use(flag, x))
		b.Linear([]int64{-1, -1}, []model.Var{flag, x}, model.LinearLe, -9)
		m, err := b.Build()
		if err != nil {
			t.Fatal(err)
		}
		var all Instances
		for id := range model.InstanceID(m.NumInstances()) {
			all = append(all, id)
		}
		beyond, err := NewTheory(m).RestsOn(t.Context(), all, Bound{Vars: []model.Var{flag}, IsUpper: true}, nil, Unlimited)
		if err != nil || len(beyond) > 0 {
			t.Errorf("as %s, %v went beyond; %v", name, beyond, err)
		}
	}
}
