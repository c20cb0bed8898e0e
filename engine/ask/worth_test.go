package ask_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"fdtui/engine"
	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// plan is a model with an objective, and a line for each limit after one for the declarations.
type plan struct {
	limits []limit
	goal   string
}

type limit struct {
	format      string // with a %d for the value
	value, ease int64
}

func (p plan) String() string {
	text := "array[1..5] of var 0..6: x;\n"
	for _, l := range p.limits {
		text += fmt.Sprintf("constraint "+l.format+";\n", l.value)
	}
	return text + "solve " + p.goal + ";\n"
}

// randomPlan has a solution, since it sets each limit near what one assignment needs.
func randomPlan(r *rand.Rand) (p plan) {
	planted := []int64{r.Int64N(5), r.Int64N(5), r.Int64N(5), r.Int64N(5), r.Int64N(5)}
	weightedSum := func(count int) (text string, value int64) {
		var terms []string
		for _, i := range r.Perm(len(planted))[:count] {
			weight := 1 + r.Int64N(4)
			terms, value = append(terms, fmt.Sprintf("%d*x[%d]", weight, i+1)), value+weight*planted[i]
		}
		return strings.Join(terms, " + "), value
	}
	for range 6 {
		sum, value := weightedSum(2 + r.IntN(4))
		slack := r.Int64N(3)
		p.limits = append(p.limits, []limit{
			{sum + " <= %d", value + slack, 1}, {"%d > " + sum, value + slack + 1, 1},
			{sum + " >= %d", value - slack, -1}, {"%d <= " + sum + " + 2", value + 2 - slack, -1},
		}[r.IntN(4)])
	}
	sum, _ := weightedSum(len(planted))
	p.goal = []string{"minimize ", "maximize "}[r.IntN(2)] + sum
	return p
}

// optimumOf uses plain search, which shares nothing with what is tested.
func optimumOf(t *testing.T, text string) (best int64) {
	t.Helper()
	m := loadWith(t, minizinc.Builtin, text).Model
	solver, err := engine.New(m, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	search := solver.Search(engine.SearchOptions{})
	for found, _ := search.Next(t.Context()); found; found, _ = search.Next(t.Context()) {
		best = solver.Value(m.Plan().Objective)
	}
	return best
}

func TestEachWorthIsWhatTheEditedSourceGives(t *testing.T) {
	t.Parallel()
	for reader, seeds := range map[minizinc.Reader]uint64{minizinc.Builtin: 40, minizinc.MiniZinc: 1} {
		t.Run(string(reader), func(t *testing.T) {
			t.Parallel()
			gains := 0
			for seed := range seeds {
				written := randomPlan(rand.New(rand.NewPCG(seed+1, 3)))
				problem, optimum := loadWith(t, reader, written.String()), optimumOf(t, written.String())
				answer, err := ask.About(problem).WhyNotBetter(t.Context(), ask.WhyOptions{Worth: true})
				if err != nil || !answer.IsConfirmed {
					t.Fatalf("seed %d: %v, %+v", seed, err, answer.Confirmation)
				}
				for i, l := range written.limits {
					eased := plan{slices.Clone(written.limits), written.goal}
					eased.limits[i].value += l.ease
					want := optimumOf(t, eased.String())
					place := slices.IndexFunc(answer.Worth, func(w explore.Worth) bool {
						return problem.Model.Instance(w.Instance).Position.Line == i+2
					})
					if place < 0 && want == optimum {
						continue
					} else if place < 0 {
						t.Fatalf("seed %d: limit %d is not listed, and gives %d for %d in\n%s", seed, i+1, want, optimum, written)
					}
					w := answer.Worth[place]
					got := w.Solution.Value(problem.Model.Plan().Objective)
					if got != want || w.Gains != (want != optimum) || !w.Solution.IsOptimal || w.Easing.From != l.value || w.Easing.To != l.value+l.ease {
						t.Fatalf("seed %d: limit %d gives %d, not %d with %+v, in\n%s", seed, i+1, want, got, w.Easing, written)
					}
					if w.Gains {
						gains++
					}
				}
			}
			if 2*gains < int(seeds) {
				t.Errorf("only %d limits were worth anything", gains)
			}
		})
	}
}

// shortOfSupply is a transport problem whose towns need a little more than the plants have. Each plant counts in a
// unit of its own, so the sum needs weights.
func shortOfSupply(r *rand.Rand) string {
	const plants, towns = 4, 7
	supply, demand, per := make([]int64, plants), make([]int64, towns), make([]int64, plants)
	for i := range supply {
		supply[i], per[i] = 100+r.Int64N(100), 1+r.Int64N(3)
		demand[r.IntN(towns)] += supply[i]
	}
	for range 50 {
		from, to := r.IntN(towns), r.IntN(towns)
		moved := demand[from] / 2
		demand[from] -= moved
		demand[to] += moved
	}
	for i := range demand {
		demand[i]++
	}
	list := func(numbers []int64) string { return strings.ReplaceAll(fmt.Sprint(numbers), " ", ", ") }
	return fmt.Sprintf(`array[1..4] of int: supply = %s; array[1..4] of int: per = %s; array[1..7] of int: demand = %s;
array[1..4, 1..7] of var 0..900: ship;
constraint forall(p in 1..4)(sum(t in 1..7)(per[p] * ship[p,t]) <= per[p] * supply[p]);
constraint forall(t in 1..7)(sum(p in 1..4)(ship[p,t]) >= demand[t]);
constraint forall(t in 1..7)(ship[1,t] <= ship[2,t] + 500);
solve satisfy;`, list(supply), list(per), list(demand))
}

func TestASumIsFoundAndAddsUp(t *testing.T) {
	t.Parallel()
	for seed := range uint64(3) {
		problem := loadWith(t, minizinc.Builtin, shortOfSupply(rand.New(rand.NewPCG(seed, 4))))
		answer, err := ask.About(problem).Conflict(t.Context(), ask.WhyOptions{Argue: true})
		if err != nil || answer.Grain != explore.ByInstance || len(answer.Sources) != 2 || len(answer.Steps) != 1 || answer.Steps[0].Sum == nil {
			t.Fatalf("seed %d: %v, %+v", seed, err, answer)
		}
		m, left, right := problem.Model, map[model.Var]int64{}, int64(0)
		for _, addend := range answer.Steps[0].Sum.Addends {
			most := int64(0)
			for i, id := range addend.Instances {
				statement, _ := m.Statements(id)
				c := m.Constraint(statement)
				for k, v := range c.Vars {
					left[v] += addend.Times[i] * c.Ints[k]
				}
				most += addend.Times[i] * c.Const
			}
			if right += most; most != addend.Most || slices.Min(addend.Times) < 1 {
				t.Errorf("seed %d: %+v adds up to %d", seed, addend, most)
			}
		}
		least := int64(0)
		for v, coefficient := range left {
			least += min(coefficient*m.Bounds(v).Min, coefficient*m.Bounds(v).Max)
		}
		if least <= right || least != answer.Steps[0].Sum.Least {
			t.Errorf("seed %d: the sum says %d <= %d, and claims a least of %d", seed, least, right, answer.Steps[0].Sum.Least)
		}
	}
}
