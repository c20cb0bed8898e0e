package phrase

import (
	"testing"

	"fdtui/engine"
	"fdtui/model"
)

func TestFactsAreInTheAuthorsWords(t *testing.T) {
	b := model.NewBuilder("facts")
	b.Within(b.AddSource(model.Source{Position: model.Position{File: "facts.mzn", Line: 4}}), 4, 1, "i=2")
	x, y, on := b.Int("x", 0, 9), b.Int("y", 0, 9), b.Bool("on")
	gap, size := b.NewVar(model.Interval(-20, 20)), b.NewVar(model.Interval(0, 20))
	before, either, free := b.NewBool(), b.NewBool(), b.NewBool()
	define := func(v model.Var, c model.Constraint) {
		c.Defines, c.Defined = true, v
		if c.Reify == model.Iff {
			c.Control = v
		}
		b.Post(c)
	}
	define(gap, model.Constraint{Kind: model.LinearEq, Vars: []model.Var{x, y, gap}, Ints: []int64{1, -2, -1}, Const: -3})
	define(size, model.Constraint{Kind: model.Abs, Vars: []model.Var{gap, size}})
	define(before, model.Constraint{
		Kind: model.LinearLe, Reify: model.Iff, Vars: []model.Var{x, y}, Ints: []int64{1, -1}, Const: -3,
	})
	define(either, model.Constraint{Kind: model.Or, Reify: model.Iff, Vars: []model.Var{before, on}, Ints: []int64{0, 1}})
	m, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	for want, fact := range map[string]engine.Decision{
		"x <= 4":                                {Var: x, Relation: engine.AtMost, Value: 4},
		"on = false":                            {Var: on, Relation: engine.AtMost},
		"x - 2*y + 3 >= 1":                      {Var: gap, Relation: engine.AtLeast, Value: 1},
		"abs(x - 2*y + 3) != 2":                 {Var: size, Relation: engine.NotEqual, Value: 2},
		"x + 3 <= y":                            {Var: before, Relation: engine.AtLeast, Value: 1},
		"x + 3 > y":                             {Var: before, Relation: engine.NotEqual, Value: 1},
		`x + 3 <= y /\ not on`:                  {Var: either},
		"not <a condition of facts.mzn:4, i=2>": {Var: free},
	} {
		if got := (Book{Model: m}).Fact(fact); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
