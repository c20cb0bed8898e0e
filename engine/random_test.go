package engine_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"fdtui/engine"
	"fdtui/engine/internal/brute"
	"fdtui/model"
)

func randomProblem(t *testing.T, seed uint64, constraints int, reuse float64) brute.Problem {
	t.Helper()
	p, err := brute.RandomProblem(seed, constraints, reuse)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func randomDecision(s *engine.Solver, random *rand.Rand) engine.Decision {
	v := model.Var(random.IntN(s.Model().NumVars()))
	values := s.Domain(v)
	return engine.Decision{Var: v, Relation: engine.Relation(random.IntN(4)), Value: values[random.IntN(len(values))].Max}
}

func TestAllSchedulersReachTheSameFixpoint(t *testing.T) {
	fixpoints := 0
	for seed := range uint64(1500) {
		m, random := randomProblem(t, seed, 4+int(seed%14), 0.45).Model, rand.New(rand.NewPCG(seed, 3))
		var solvers []*engine.Solver
		for _, name := range engine.Schedulers() {
			solvers = append(solvers, start(t, m, name))
		}
		for solvers[0].Propagate(t.Context()) != engine.Solved {
			decision, state, domains := randomDecision(solvers[0], random), solvers[0].State(), solvers[0].Domains()
			for i, s := range solvers {
				if s.Propagate(t.Context()) != state || state != engine.Failed && len(domains.Differing(s.Domains())) > 0 {
					t.Fatalf("seed %d: %s differs from fifo", seed, engine.Schedulers()[i])
				}
				s.Decide(decision)
			}
			if state == engine.Failed {
				break
			}
			fixpoints++
		}
	}
	if fixpoints < 2000 {
		t.Errorf("only %d fixpoints were compared", fixpoints)
	}
}

// small returns a random problem that brute force can solve, or false.
func small(t *testing.T, seed uint64) (brute.Problem, bool) {
	p := randomProblem(t, seed, 2+int(seed%5), 0.7)
	return p, p.Assignments() < 20000 && p.NumVars() > 0
}

func randomPlan(p brute.Problem, goal model.Goal, random *rand.Rand) model.Plan {
	variables := []model.VariableChoice{
		model.InputOrder, model.FirstFail, model.AntiFirstFail, model.Smallest, model.Largest,
		model.Occurrence, model.MostConstrained, model.MaxRegret, model.DomWDeg,
	}
	values := []model.ValueChoice{
		model.Indomain, model.IndomainMin, model.IndomainMax, model.IndomainMiddle, model.IndomainMedian, model.IndomainRandom,
		model.IndomainSplit, model.IndomainSplitRandom, model.IndomainReverseSplit, model.IndomainInterval,
		model.OutdomainMin, model.OutdomainMax, model.OutdomainMedian, model.OutdomainRandom,
	}
	plan := model.Plan{Goal: goal, Objective: model.Var(random.IntN(p.NumVars()))}
	for range random.IntN(3) {
		vars := brute.Several(random.IntN(5), func() model.Var { return model.Var(random.IntN(p.NumVars())) })
		plan.Phases = append(plan.Phases, model.Phase{Vars: vars, Variable: variables[random.IntN(len(variables))], Value: values[random.IntN(len(values))]})
	}
	return plan
}

func allSolutions(t *testing.T, s *engine.Solver, options engine.SearchOptions) (solutions [][]int64, stats engine.Stats) {
	search := s.Search(options)
	for {
		// A small budget pauses the search in all sorts of places.
		found, ended, err := search.Advance(t.Context(), 7)
		if err != nil {
			t.Fatal(err)
		}
		if ended {
			return solutions, search.Stats()
		}
		if found {
			solution := make([]int64, s.Model().NumVars())
			for v := range solution {
				solution[v] = s.Value(model.Var(v))
			}
			solutions = append(solutions, solution)
		}
	}
}

func TestSearchMatchesBruteForce(t *testing.T) {
	satisfiable := 0
	for seed := range uint64(2500) {
		p, ok := small(t, seed)
		if !ok {
			continue
		}
		want, plan := p.Solutions(p.Domain), randomPlan(p, model.Goal(seed%3), rand.New(rand.NewPCG(seed, 4)))
		satisfiable += min(len(want), 1)
		b := p.Extend()
		b.Solve(plan)
		m, _ := b.Build()
		var first engine.Stats
		for i, scheduler := range engine.Schedulers() {
			got, stats := allSolutions(t, start(t, m, scheduler), engine.SearchOptions{DomainsOnly: true, Free: seed%7 == 0})
			if i == 0 {
				first = stats
			}
			if fault := judge(plan, got, want); fault != "" || stats != first {
				t.Fatalf("seed %d, %s: %s; %+v against fifo's %+v", seed, scheduler, fault, stats, first)
			}
		}
	}
	if satisfiable < 300 {
		t.Errorf("only %d models had a solution", satisfiable)
	}
}

func judge(plan model.Plan, got, want [][]int64) string {
	if plan.Goal == model.Satisfy || len(want) == 0 || len(got) == 0 {
		if slices.SortFunc(got, slices.Compare); !reflect.DeepEqual(got, want) {
			return fmt.Sprintf("%d solutions, want %d", len(got), len(want))
		}
		return ""
	}
	better := func(a, b []int64) int { return int(a[plan.Objective]-b[plan.Objective]) * (2*int(plan.Goal) - 3) }
	for i, solution := range got {
		if _, found := slices.BinarySearchFunc(want, solution, slices.Compare); !found || i > 0 && better(solution, got[i-1]) <= 0 {
			return fmt.Sprintf("%v is no solution, or no better than the last", solution)
		}
	}
	if better(slices.MaxFunc(want, better), got[len(got)-1]) != 0 {
		return "the last solution is not the best"
	}
	return ""
}

// TestSplitsLoseNoQueuedPropagator decides and undoes in the middle of propagation, with work in the heap.
func TestSplitsLoseNoQueuedPropagator(t *testing.T) {
	busySplits := 0
	for seed := range uint64(1500) {
		m, random := randomProblem(t, seed, 10+int(seed%12), 0.5).Model, rand.New(rand.NewPCG(seed, 5))
		s := start(t, m, "bcc-dynamic")
		splits := 0
		s.ObserveSplits(func(engine.Split) { splits++ })
		var decisions []engine.Decision
		var restores []func()
		for range 12 {
			if s.Advance(t.Context(), int64(random.IntN(3))) == engine.Failed || len(restores) > 0 && random.IntN(5) == 0 {
				if len(restores) == 0 {
					break
				}
				back := random.IntN(len(restores))
				restores[back]()
				restores, decisions = restores[:back], decisions[:back]
			}
			restores, decisions = append(restores, s.Save()), append(decisions, randomDecision(s, random))
			queued, before := queuedInOrder(t, s), splits
			if s.Decide(decisions[len(decisions)-1]); s.State() == engine.Failed {
				continue
			}
			after := queuedInOrder(t, s)
			if slices.ContainsFunc(queued, func(id model.ConstraintID) bool { return !slices.Contains(after, id) }) {
				t.Fatalf("seed %d: the heap held %v and now holds %v", seed, queued, after)
			}
			busySplits += min(len(queued), splits-before, 1)
		}
		fifo := start(t, m, "fifo")
		for _, decision := range decisions {
			fifo.Decide(decision)
		}
		if state := fifo.Propagate(t.Context()); s.Propagate(t.Context()) != state || state != engine.Failed && len(s.Domains().Differing(fifo.Domains())) > 0 {
			t.Fatalf("seed %d: bcc-dynamic and fifo differ after %v", seed, decisions)
		}
	}
	if busySplits < 300 {
		t.Errorf("only %d splits met a heap with work in it", busySplits)
	}
}

// queuedInOrder lists the heap, and checks that each queue waits at a visit to a BCC that holds it.
func queuedInOrder(t *testing.T, s *engine.Solver) (queued []model.ConstraintID) {
	t.Helper()
	heap, tree, previous := s.Heap(1000), s.Tree(engine.TreeOptions{}), int64(-1)
	for _, q := range heap.Queues {
		if visits := tree.Node(tree.RowOf(q.BCC), 1000).Visits; q.Number <= previous || !slices.Contains(visits, q.Number%heap.Period) {
			t.Fatalf("a queue at %d follows one at %d, and its BCC is visited at %v", q.Number, previous, visits)
		}
		for _, id := range q.Constraints {
			if !tree.Holds(q.BCC, engine.Member{Constraint: id}) || slices.Contains(queued, id) {
				t.Fatalf("constraint %d is queued twice, or outside its BCCs", id)
			}
			queued = append(queued, id)
		}
		previous = q.Number
	}
	return queued
}
