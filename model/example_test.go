package model_test

import (
	"fmt"
	"log"

	"fdtui/model"
)

// The example of package engine goes on to solve such a model.
func ExampleBuilder() {
	b := model.NewBuilder("crates")
	small, large := b.Int("small", 0, 9), b.Int("large", 0, 9)
	both := []model.Var{small, large}
	b.Linear([]int64{3, 5}, both, model.LinearLe, 31)
	b.Post(model.Constraint{Kind: model.AllDifferent, Vars: both})
	b.Solve(model.Plan{Goal: model.Maximize, Objective: large})
	m, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	for id := range model.ConstraintID(m.NumConstraints()) {
		fmt.Println(m.Describe(id))
	}
	// Output:
	// 3*small + 5*large <= 31
	// alldifferent([small, large])
}
