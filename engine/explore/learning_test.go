package explore

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"fdtui/engine"
	"fdtui/model"
)

// shop needs some hundreds of failures.
const shop = `int: n = 5; array[1..n, 1..3] of var 0..60: start; var 0..60: finish;
array[1..n, 1..3] of int: long = array2d(1..n, 1..3, [2 + (5 * j + 3 * k * j) mod 7 | j in 1..n, k in 1..3]);
constraint :: "in order" forall(j in 1..n, k in 1..2)(start[j, k] + long[j, k] <= start[j, k + 1]);
constraint :: "one at a time" forall(k in 1..3, i, j in 1..n where i < j)(
  start[i, k] + long[i, k] <= start[j, k] \/ start[j, k] + long[j, k] <= start[i, k]);
constraint :: "done" forall(j in 1..n)(start[j, 3] + long[j, 3] <= finish);
solve :: int_search(array1d(start), smallest, indomain_min) minimize finish;`

func TestASearchThatLearnsLeavesATreeThatReplays(t *testing.T) {
	m, optimum := written(t, shop), int64(0)
	for _, strategy := range []string{"plain free", "learn", "learn free", "auto"} {
		e := explorationOf(t, m, "auto")
		check(t, e.SetStrategy(t.Context(), strategy))
		found, err := e.BestSolution(t.Context())
		check(t, err)
		best := e.Solver().Value(m.Plan().Objective)
		if optimum == 0 {
			optimum = best
			continue
		}
		if found.Verdict != engine.Optimal || best != optimum || e.Node().Objective() != best || found.Bound != best {
			t.Fatalf("%s ends at %d with %+v, but the optimum is %d", strategy, best, found, optimum)
		}
		failures, blamed := e.Failures(), int64(0)
		for _, count := range failures.ByConstraint {
			blamed += count
		}
		if found.Nogoods == 0 || blamed == 0 || blamed+failures.ByNogoods < failures.Total*9/10 {
			t.Errorf("%s learned %d, and blames %d of %+v", strategy, found.Nogoods, blamed, failures)
		}
		revisitFailures(t, e)
	}
}

func TestANodeThatANogoodFailedFailsAgain(t *testing.T) {
	const shortRuler = `array[1..6] of var 0..16: mark; constraint forall(i in 1..5)(mark[i] < mark[i + 1]);
constraint :: "distinct" forall(i, j, k, l in 1..6 where i < j /\ k < l /\ i < k /\ j != l)(
  mark[j] - mark[i] != mark[l] - mark[k]);
solve satisfy;`
	e := explorationOf(t, written(t, shortRuler), "auto")
	check(t, e.SetStrategy(t.Context(), "learn"))
	var first Tally
	for range 2 {
		e.Jump(t.Context(), e.Root())
		found, err := e.NextSolution(t.Context())
		check(t, err)
		tally := e.Root().Tallies()[e.Root()]
		if first.Nodes == 0 {
			first = tally
		}
		if tally != first || tally.Failures != found.Failures {
			t.Errorf("the tree counts %+v, after %+v, of %+v", tally, first, found)
		}
		if revisitFailures(t, e) == 0 {
			t.Error("no node failed by a nogood")
		}
		e.searcher = nil
	}
}

// revisitFailures goes to the first few failed nodes of each kind, saves each, and counts those that nogoods failed.
func revisitFailures(t *testing.T, e *Exploration) int {
	var failed []*Node
	e.Root().tally(func(node *Node, _ Tally) { failed = append(failed, node) })
	visits := map[bool]int{}
	for _, node := range failed {
		if node.State() != engine.Failed || visits[node.Nogood() != nil] == 10 {
			continue
		}
		visits[node.Nogood() != nil]++
		e.Jump(t.Context(), node)
		again, misfits := replayed(t, e.Script(Subject{}), e.Model())
		if e.Node() != node || e.Solver().State() != engine.Failed || again.Solver().State() != engine.Failed ||
			len(misfits) > 0 || again.Node().IsAsserted() != node.IsAsserted() {
			t.Fatalf("%v does not fail again: %v\n%s", e.Solver().State(), misfits, e.Script(Subject{}))
		}
		lesson, err := e.Lesson(t.Context())
		check(t, err)
		if len(lesson.Nogood) == 0 || lesson.Target.Depth() >= node.Depth() {
			t.Fatalf("the lesson is %+v", lesson)
		}
	}
	return visits[true]
}

func TestNoLessonCutsOffASolution(t *testing.T) {
	lessons := 0
	randomExplorations(t, 600, func(e *Exploration, random *rand.Rand, seed uint64) {
		m := e.Model()
		if m.NumSources() > 1 && seed%4 == 0 {
			check(t, e.Switch(t.Context(), 0, false))
		}
		for range 12 {
			v := model.Var(random.IntN(m.NumVars()))
			if domain := e.Solver().Domain(v); e.Solver().State() != engine.Failed && domain.Size() > 1 {
				e.Decide(engine.Decision{Var: v, Relation: engine.Relation(random.IntN(4)), Value: domain[0].Min + random.Int64N(2)})
			}
			if random.IntN(3) > 0 {
				e.Propagate(t.Context())
			}
		}
		if e.Solver().State() != engine.Failed || e.Solver().Overflow() != nil {
			return
		}
		lesson, err := e.Lesson(t.Context())
		if errors.Is(err, errNothingToLearn) {
			t.Fatalf("seed %d: %v", seed, err)
		}
		check(t, err)
		var facts []engine.Decision
		for _, fact := range lesson.Nogood {
			facts = append(facts, fact.Decision)
		}
		impossible := [][]engine.Decision{facts}
		for _, step := range lesson.Steps {
			for _, fact := range step.Facts {
				impossible = append(impossible, append(slices.Clip(step.Premises), decisionOf(atomOf(fact).Opposite())))
			}
			if step.Facts == nil {
				impossible = append(impossible, step.Premises)
			}
		}
		if len(facts) > 0 {
			lessons++
			e.Jump(t.Context(), lesson.Target)
			impossible = append(impossible, append(e.Decisions(), facts[0]))
		}
		for _, decisions := range impossible {
			s, err := e.setup.newSolver()
			check(t, err)
			for _, decision := range decisions {
				s.Decide(decision)
			}
			if found, _ := s.Search(engine.SearchOptions{AnySolution: true}).Next(t.Context()); found {
				t.Fatalf("seed %d: %v has a solution, against %+v", seed, decisions, lesson)
			}
		}
	})
	if lessons < 50 {
		t.Errorf("only %d failures had a nogood", lessons)
	}
}

func TestLongNodesCountForTheirSize(t *testing.T) {
	e := explorationOf(t, pigeons(t, 3), "fifo")
	for range 200 {
		e.addChild(e.root, make([]engine.Decision, 2000), toFixpoint, true)
		if e.isOvergrown() {
			e.thin()
		}
	}
	if kept, all := len(e.root.children), e.root.Tallies()[e.root].Nodes; kept*2000 > mostNodes*factsPerNode || all != 201 {
		t.Errorf("%d long nodes are kept, and %d counted", kept, all)
	}
}

func TestAStrategyTakesEveryAnnotation(t *testing.T) {
	m := written(t, `array[1..3] of var 0..9: x;
solve :: restart_luby(5) :: warm_start([x[1]], [4]) :: int_search(x, input_order, indomain_min) minimize sum(x);`)
	for text, want := range map[string]string{
		"x indomain_max": "{restart_luby 5 0} [{0 4}] {[] 0}",
		"plain restart_geometric(1.5, 10) warm_start(x, [3, 1, 2])":               "{restart_geometric 10 1.5} [{0 3} {1 1} {2 2}] {[] 0}",
		"free :: restart_none :: relax_and_reconstruct([x[2], x[3]], 70, [5, 6])": "{ 0 0} [{1 5} {2 6}] {[1 2] 70}",
		"restart_luby(0)": "write restart_none", "warm_start(x, [1])": "3 variables, but 1", "relax_and_reconstruct(x, 101)": "no percentage",
	} {
		e := explorationOf(t, m, "auto")
		err := e.SetStrategy(t.Context(), text)
		got := fmt.Sprint(err)
		if err == nil {
			again, _ := replayed(t, e.Script(Subject{}), m)
			searched, err := again.setup.searchModel()
			check(t, err)
			got = fmt.Sprint(searched.Plan().Restart, searched.Plan().WarmStart, searched.Plan().Relax)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s gives %s, want %s", text, got, want)
		}
	}
}
