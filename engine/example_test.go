package engine_test

import (
	"context"
	"fmt"
	"log"

	"fdtui/engine"
	"fdtui/model"
)

// A farm has 20 heads and 56 legs.
func Example() {
	b := model.NewBuilder("farm")
	hens, goats := b.Int("hens", 0, 100), b.Int("goats", 0, 100)
	b.Linear([]int64{1, 1}, []model.Var{hens, goats}, model.LinearEq, 20)
	b.Linear([]int64{2, 4}, []model.Var{hens, goats}, model.LinearEq, 56)
	m, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	solver, err := engine.New(m, engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if found, _ := solver.Search(engine.SearchOptions{}).Next(context.Background()); found {
		fmt.Println(solver.Value(hens), "hens and", solver.Value(goats), "goats")
	}
	// Output: 12 hens and 8 goats
}
