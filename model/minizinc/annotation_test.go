package minizinc_test

import (
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"fdtui/engine"
	"fdtui/model"
	"fdtui/model/minizinc"
)

// byEachRoute loads a model with the built-in reader, if it can, and through MiniZinc with and without guards.
func byEachRoute(t *testing.T, text string, builtin bool, check func(*testing.T, *model.Model)) {
	paths := saveModel(t, text)
	routes := map[string]minizinc.Request{}
	if builtin {
		routes["builtin"] = minizinc.Request{Paths: paths, Reader: minizinc.Builtin}
	}
	if _, err := exec.LookPath("minizinc"); err == nil {
		routes["plain"], routes["guarded"] = handedOver(paths, false), handedOver(paths, true)
	}
	for name, request := range routes {
		t.Run(name, func(t *testing.T) { check(t, load(t, request).Model) })
	}
}

func solverOf(t *testing.T, m *model.Model) *engine.Solver {
	t.Helper()
	s, err := engine.New(m, engine.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestEveryRouteKeepsTheAnnotations(t *testing.T) {
	t.Parallel()
	byEachRoute(t, `array[1..4] of var 0..9: x; var bool: b; var 0..9: spare :: no_output;
constraint sum(x) + b + spare >= 5;
solve :: restart_geometric(1.5, 20) :: restart_none :: restart_luby(3)
  :: seq_search([warm_start_array([warm_start([x[2], spare], [7, 4]), warm_start([b], [true])]),
                 int_search(x, input_order, indomain_min)])
  :: relax_and_reconstruct([x[3], x[4]], 80, [2, 3]) minimize sum(x);`, true, func(t *testing.T, m *model.Model) {
		plan := m.Plan()
		var starts, relaxed []string
		for _, start := range plan.WarmStart {
			starts = append(starts, fmt.Sprint(start.Value))
		}
		for _, v := range plan.Relax.Vars {
			relaxed = append(relaxed, m.VarName(v))
		}
		slices.Sort(starts)
		got := fmt.Sprint(starts, relaxed, plan.Relax.KeepPercent, len(plan.Phases), len(m.Warnings()))
		if want := "[1 2 3 4 7] [x[3] x[4]] 80 1 1"; got != want {
			t.Errorf("got %s, want %s; the warnings are %v", got, want, m.Warnings())
		}
		// MiniZinc keeps the annotations of an item in no order.
		geometric := model.Restart{Kind: model.RestartGeometric, Scale: 20, Base: 1.5}
		if luby := (model.Restart{Kind: model.RestartLuby, Scale: 3}); plan.Restart != geometric && plan.Restart != luby {
			t.Errorf("it restarts by %v", plan.Restart)
		}
		for _, learning := range []engine.Learning{"", engine.LearnAuto, engine.LearnOn} {
			s := solverOf(t, m)
			if found, err := s.Search(engine.SearchOptions{Learning: learning}).Next(t.Context()); !found {
				t.Fatal(err)
			}
			var values []int64
			for _, name := range []string{"x[1]", "x[2]", "x[3]", "x[4]", "b"} {
				v, _ := m.FindVar(name)
				values = append(values, s.Value(v))
			}
			if !slices.Equal(values, []int64{0, 7, 2, 3, 1}) {
				t.Errorf("with learning %q, the first solution is %v", learning, values)
			}
		}
	})
}

func TestRestartsComeAsOftenAsAsked(t *testing.T) {
	const pigeons = `array[1..7] of var 1..6: x; constraint forall(i, j in 1..7 where i < j)(x[i] != x[j]);
solve :: int_search(x, input_order, indomain_min) :: %s satisfy;`
	for annotation, want := range map[string]string{
		"restart_none": "[720 0 0 0]", "restart_constant(7)": "[7 7 7 7]", "restart_linear(5)": "[5 10 15 20]",
		"restart_geometric(1.5, 8)": "[8 12 18 27]", "restart_geometric(2, 3)": "[3 6 12 24]",
		"restart_luby(10)": "[10 10 20 10]",
	} {
		m := load(t, minizinc.Request{Paths: saveModel(t, fmt.Sprintf(pigeons, annotation)), Reader: minizinc.Builtin}).Model
		var search *engine.Search
		var failuresByRun [5]int
		search = solverOf(t, m).Search(engine.SearchOptions{
			OnFailure: func() { failuresByRun[min(search.Stats().Restarts, 4)]++ },
		})
		if found, err := search.Next(t.Context()); found || err != nil || len(m.Warnings()) > 0 {
			t.Errorf("%s: %v, %v, %v", annotation, found, err, m.Warnings())
		}
		if got := fmt.Sprint(failuresByRun[:4]); got != want {
			t.Errorf("under %s the first runs fail %s times, want %s", annotation, got, want)
		}
	}
}

func TestRelaxationReachesWhatDepthFirstSearchDoesNot(t *testing.T) {
	// Depth first, x[1] changes only after a proof that 14 pigeons do not fit 13 holes.
	const text = `array[1..2] of var 0..1: x; array[1..14] of var 1..14: p;
constraint forall(i, j in 1..14 where i < j)(p[i] != p[j]);
constraint forall(i in 1..14)(p[i] + x[2] <= 14);
solve :: int_search(x ++ p, input_order, indomain_min) %s maximize 2 * x[1] + x[2];`
	for annotation, want := range map[string]int64{"": 0, ":: relax_and_reconstruct(x ++ p, 70)": 2} {
		m := load(t, minizinc.Request{Paths: saveModel(t, fmt.Sprintf(text, annotation)), Reader: minizinc.Builtin}).Model
		s, best := solverOf(t, m), int64(-1)
		search := s.Search(engine.SearchOptions{Learning: engine.LearnAuto})
		for found := true; found && best < 2; {
			if found, _, _ = search.Advance(t.Context(), 1_500_000); found {
				best = s.Value(m.Plan().Objective)
			}
		}
		if best != want {
			t.Errorf("with %q the search reaches %d, want %d", annotation, best, want)
		}
	}
}

func TestSetSearchPicksSetsAndMembers(t *testing.T) {
	needMiniZinc(t)
	t.Parallel()
	const text = `var set of 2..6: a; var set of {1, 4, 5}: b; var set of 3..4: c; var set of {3, 8, 9}: d;
array[1..4] of var set of int: all = [a, b, {7}, c];
constraint card(a) + card(b) + card(c) + card(d) >= 1;
solve :: set_search(all ++ [d], first_fail, outdomain_max) satisfy;`
	byEachRoute(t, text, false, func(t *testing.T, m *model.Model) {
		read := m.Plan().Phases[0]
		if read.Variable != model.FirstFail || read.Value != model.OutdomainMax || len(m.Warnings()) > 0 {
			t.Fatalf("the phase is %v, and the warnings are %v", read, m.Warnings())
		}
		for choices, want := range map[string]string{
			"input_order indomain_min": "0:2 in, 0:3 in", "input_order indomain_max": "0:6 in, 0:5 in",
			"input_order outdomain_min": "0:2 out, 0:3 out", "input_order indomain_median": "0:4 in, 0:3 in",
			"first_fail outdomain_max": "3:4 out, 3:3 out", "anti_first_fail indomain_min": "0:2 in, 0:3 in",
			"smallest indomain_min": "1:1 in, 0:2 in", "largest indomain_max": "4:9 in, 4:8 in",
			"max_regret indomain_middle": "4:8 in, 4:3 in",
		} {
			variable, value, _ := strings.Cut(choices, " ")
			phase, b := read, m.Extend()
			phase.Variable, phase.Value = model.VariableChoice(variable), model.ValueChoice(value)
			b.Solve(model.Plan{Phases: []model.Phase{phase}})
			changed, err := b.Build()
			if err != nil {
				t.Fatal(err)
			}
			var made []string
			options := engine.SearchOptions{OnBranch: func(_ int, decisions []engine.Decision) {
				member := phase.Members[slices.Index(phase.Vars, decisions[0].Var)]
				made = append(made, fmt.Sprintf("%d:%d %s", member.Set-1, member.Element, []string{"out", "in"}[decisions[0].Value]))
			}}
			if found, err := solverOf(t, changed).Search(options).Next(t.Context()); !found {
				t.Fatal(err)
			}
			if got := strings.Join(made[:2], ", "); got != want {
				t.Errorf("%s begins with %s, want %s", choices, got, want)
			}
		}
	})
}

func TestASetCanStartWarm(t *testing.T) {
	t.Parallel()
	byEachRoute(t, `var set of 1..4: s; var 0..4: size = card(s);
solve :: warm_start([s], [{1, 3, 4}]) satisfy;`, false, func(t *testing.T, m *model.Model) {
		s := solverOf(t, m)
		found, err := s.Search(engine.SearchOptions{}).Next(t.Context())
		if starts := m.Plan().WarmStart; !found || len(starts) != 4 || s.Value(starts[1].Var) != 0 || s.Value(starts[2].Var) != 1 {
			t.Errorf("found %v, %v, from %v", found, err, starts)
		}
	})
}
