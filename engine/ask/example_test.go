package ask_test

import (
	"context"
	"fmt"
	"log"

	"fdtui/engine"
	"fdtui/engine/ask"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// sample loads one of the models that come with fdtui. KeepSource keeps the author's constraints apart.
func sample(name string) *minizinc.Problem {
	problem, err := minizinc.Load(context.Background(), minizinc.Request{Paths: []string{name}, KeepSource: true})
	if err != nil {
		log.Fatal(err)
	}
	return problem
}

// A farm has 20 heads and 56 legs.
func ExampleAsker_Solve() {
	b := model.NewBuilder("farm")
	hens, goats := b.Int("hens", 0, 100), b.Int("goats", 0, 100)
	b.Linear([]int64{1, 1}, []model.Var{hens, goats}, model.LinearEq, 20)
	b.Linear([]int64{2, 4}, []model.Var{hens, goats}, model.LinearEq, 56)
	m, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	search, err := ask.About(&minizinc.Problem{Model: m}).Solve(ask.SolveOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for {
		found, err := search.Next(context.Background())
		if err != nil {
			log.Fatal(err)
		} else if !found {
			break
		}
		fmt.Println(search.Solver().Value(hens), "hens and", search.Solver().Value(goats), "goats")
	}
	fmt.Println(search.Verdict(), search.Confirmation().IsConfirmed)
	// Output:
	// 12 hens and 8 goats
	// all found true
}

func ExampleAsker_Counter() {
	ctx, problem := context.Background(), sample("bicycle")
	counter, err := ask.About(problem).Counter(ctx)
	if err != nil {
		log.Fatal(err)
	}
	frame, _ := problem.Model.FindVar("frame")
	count, err := counter.Count(ctx, engine.CountOptions{By: &frame})
	if err != nil {
		log.Fatal(err)
	}
	first := count.By[0]
	fmt.Println(count.Solutions, "bicycles,", first.Solutions, "of them", problem.Model.ValueName(frame, first.Value))
	// Output: 558 bicycles, 96 of them City
}

func ExampleAsker_Conflict() {
	problem := sample("roster")
	answer, err := ask.About(problem).Conflict(context.Background(), ask.WhyOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, culprit := range answer.Sources {
		fmt.Println(problem.Model.SourceName(culprit.Source))
	}
	// Output:
	// never two days running
	// Ben is away midweek
	// Ada teaches midweek
}

func ExampleAsker_Repairs() {
	problem := sample("roster")
	answer, err := ask.About(problem).Repairs(context.Background(), ask.RepairOptions{Most: 1})
	if err != nil {
		log.Fatal(err)
	}
	repair := answer.Repairs[0]
	fmt.Println("give up", len(repair.Concessions), "instance; smallest:", repair.IsSmallest)
	// Output: give up 1 instance; smallest: true
}

func ExampleAsker_WhyNot() {
	problem := sample("bicycle")
	frame, _ := engine.ParseDecision(problem.Model, "frame=Race")
	paint, _ := engine.ParseDecision(problem.Model, "paint=Black")
	answer, err := ask.About(problem, frame).WhyNot(context.Background(), paint, ask.WhyOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(answer.Decisions[0].Describe(problem.Model), "and", problem.Model.SourceName(answer.Sources[0].Source))
	// Output: frame = Race and team kit
}

func ExampleAsker_WhyNotBetter() {
	problem := sample("bakery")
	answer, err := ask.About(problem).WhyNotBetter(context.Background(), ask.WhyOptions{Worth: true})
	if err != nil {
		log.Fatal(err)
	}
	income, best := problem.Model.Plan().Objective, answer.Worth[0]
	fmt.Println("the optimum is", answer.Best.Value(income))
	fmt.Println("with", best.Easing.Term, "at", best.Easing.To, "it is", best.Solution.Value(income))
	// Output:
	// the optimum is 1643
	// with available[Mixer] at 71 it is 1658
}
