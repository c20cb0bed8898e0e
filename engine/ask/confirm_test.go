package ask_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"fdtui/engine"
	"fdtui/engine/ask"
	"fdtui/engine/explore"
	"fdtui/model"
	"fdtui/model/minizinc"
)

func needMiniZinc(t *testing.T) string {
	t.Helper()
	program, err := exec.LookPath("minizinc")
	if err != nil {
		t.Skip("skipped: there is no minizinc on the PATH")
	}
	return program
}

func load(t *testing.T, text string) *minizinc.Problem {
	t.Helper()
	return loadWith(t, minizinc.MiniZinc, text)
}

func loadWith(t *testing.T, reader minizinc.Reader, text string) *minizinc.Problem {
	t.Helper()
	if reader == minizinc.MiniZinc {
		needMiniZinc(t)
	}
	path := filepath.Join(t.TempDir(), "m.mzn")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	request := minizinc.Request{Paths: []string{path}, Reader: reader, KeepSource: true}
	problem, err := minizinc.Load(t.Context(), request)
	if err != nil {
		t.Fatal(err)
	}
	return problem
}

// solve returns the values of x in the order found, the verdict, and the warnings with their lines.
func solve(t *testing.T, problem *minizinc.Problem) (values []int64, verdict engine.Verdict, warnings string) {
	t.Helper()
	search, err := ask.About(problem).Solve(ask.SolveOptions{})
	for found := err == nil; found; {
		if found, err = search.Next(t.Context()); found {
			x, _ := search.Problem().Model.FindVar("x")
			values = append(values, search.Solver().Value(x))
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, warning := range search.Confirmation().Warnings {
		warnings += fmt.Sprintf("%d: %s\n", warning.Position.Line, warning.Message)
	}
	return values, search.Verdict(), warnings
}

// A function with a fixed result loses the constraints in its let under a guard.
const capped = "var 0..5: x; function int: cap(var int: v) = let { constraint v <= 2 } in 7;\n"

func TestOnlyTheConstraintAtFaultLosesItsGuard(t *testing.T) {
	t.Parallel()
	problem := load(t, capped+"constraint x != 1;\nconstraint x < cap(x);\nconstraint x != 4;")
	values, verdict, warnings := solve(t, problem)
	if !slices.Equal(values, []int64{0, 2}) || verdict != engine.AllFound {
		t.Errorf("got %v, %s", values, verdict)
	}
	if strings.Count(warnings, "changes the meaning") != 1 || !strings.Contains(warnings, "3: MiniZinc changes") {
		t.Errorf("the warnings are:\n%s", warnings)
	}
}

// faultyMiniZinc puts on the PATH a minizinc that edits the FlatZinc where its arguments match a pattern of the shell,
// unless it is given a solution as data. It stands for the faults that nobody has found yet.
func faultyMiniZinc(t *testing.T, pattern, edit string) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("skipped: this needs a shell")
	}
	folder := t.TempDir()
	script := fmt.Sprintf(`#!/bin/sh
'%s' "$@" || exit
for argument; do [ "$previous" = --fzn ] && file=$argument; previous=$argument; done
[ -n "$file" ] || exit 0
case "$*" in
*solution.dzn*) ;;
%s) sed '%s' "$file" > "$file.new" && mv "$file.new" "$file" ;;
esac
`, needMiniZinc(t), pattern, edit)
	if err := os.WriteFile(filepath.Join(folder, "minizinc"), []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", folder+string(os.PathListSeparator)+os.Getenv("PATH"))
}

func TestAFalseOptimumFromAnUnknownCauseDoesNotStand(t *testing.T) {
	faultyMiniZinc(t, "*-O0*", `s/^var 0\.\.5: x/var 0..1: x/`)
	values, verdict, warnings := solve(t, load(t, "var 0..5: x; constraint x < 4; solve maximize x;"))
	if values[len(values)-1] != 3 || !slices.IsSorted(values) || verdict != engine.Optimal {
		t.Errorf("got %v, %s", values, verdict)
	}
	if !strings.Contains(warnings, "lacks a solution") {
		t.Errorf("the warnings are:\n%s", warnings)
	}
}

func TestDataSettlesThatThePlainModelIsTheWrongOne(t *testing.T) {
	faultyMiniZinc(t, "*--keep-paths*) ;; *", `s/^var 1\.\.2: x/var 2..3: x/`)
	values, verdict, warnings := solve(t, load(t, "var 1..5: x; constraint x < 3;"))
	if !slices.Equal(values, []int64{1, 2}) || verdict != engine.AllFound {
		t.Errorf("got %v, %s", values, verdict)
	}
	if !strings.Contains(warnings, "wrongly for plain solving") || strings.Count(warnings, "\n") != 1 {
		t.Errorf("the warnings are:\n%s", warnings)
	}
}

func TestAClaimIsCheckedWithoutWhatIsSwitchedOff(t *testing.T) {
	t.Parallel()
	problem := load(t, "var 0..5: x;\nconstraint x > 3;\nconstraint x < 2;\nconstraint x != 0;")
	x, err := explore.Open(problem, "fifo")
	if err != nil {
		t.Fatal(err)
	}
	confirmNone := func(ctx context.Context) ask.Confirmation {
		c, _ := ask.At(x.Situation(explore.Question{}), nil).ConfirmNoMore(ctx, &ask.Found{})
		return c
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if c := confirmNone(stopped); c.IsConfirmed || !strings.Contains(c.Doubt, "stopped") {
		t.Errorf("a check that was stopped gives %+v", c)
	}
	for _, off := range []model.SourceID{2, 1} {
		if err := x.Switch(t.Context(), off, false); err != nil {
			t.Fatal(err)
		}
		if c := confirmNone(t.Context()); c.IsConfirmed != (off == 2) {
			t.Errorf("without source %d the claim that there is no solution gives %+v", off, c)
		}
	}
}

// Without learning the check does not end, and the test runs into its deadline.
func TestTheCheckLearns(t *testing.T) {
	t.Parallel()
	text, err := os.ReadFile(filepath.Join("testdata", "shop8x8.mzn"))
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	answer, err := ask.About(load(t, string(text))).Conflict(ctx, ask.WhyOptions{})
	if err != nil || answer.Verdict != explore.Unsatisfiable || !answer.IsConfirmed {
		t.Errorf("%v, verdict %d, %+v", err, answer.Verdict, answer.Confirmation)
	}
}

func TestEachQuestionIsAnsweredForTheModelAsWritten(t *testing.T) {
	t.Parallel()
	problem := load(t, capped+"var 0..9: y; var 0..9: z;\nconstraint y = cap(x);\nconstraint z <= x + 1;\nsolve maximize x + z;")
	decide := func(text string) engine.Decision {
		decision, err := engine.ParseDecision(problem.Model, text)
		if err != nil {
			t.Fatal(err)
		}
		return decision
	}
	asker := ask.About(problem, decide("z >= 1"))
	whyNot, err := asker.WhyNot(t.Context(), decide("x = 4"), ask.WhyOptions{})
	if err != nil || whyNot.Verdict != explore.Unsatisfiable || whyNot.Mended == nil || !whyNot.IsConfirmed {
		t.Errorf("why not: %v, verdict %d, %+v", err, whyNot.Verdict, whyNot.Confirmation)
	}
	better, err := asker.WhyNotBetter(t.Context(), ask.WhyOptions{})
	if err != nil || better.Mended == nil || better.Best.Value(better.Mended.Model.Plan().Objective) != 5 {
		t.Errorf("why not better: %v, %+v, %+v", err, better.Best, better.Confirmation)
	}
	counter, err := asker.Counter(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if count, err := counter.Count(t.Context(), engine.CountOptions{}); err != nil || count.Solutions.Int64() != 6 || !count.IsConfirmed {
		t.Errorf("count: %v, %+v", err, count)
	}
	viability, err := counter.Viability(t.Context(), []model.Var{decide("x = 0").Var})
	if err != nil || !slices.Equal(viability.Values[0].Viable, model.Interval(0, 2)) || !viability.IsConfirmed {
		t.Errorf("dead ends: %v, %+v", err, viability)
	}
}

func TestAWhatIfIsConfirmedOrSaysWhyNot(t *testing.T) {
	t.Parallel()
	x, err := explore.Open(load(t, "array[1..2] of var 0..3: x;\nconstraint forall(i in 1..2)(x[i] < i);"), "fifo")
	if err != nil {
		t.Fatal(err)
	}
	expect := func(change error, want int64, isConfirmed bool) {
		t.Helper()
		counter, err := ask.At(x.Situation(explore.Question{}), nil).Counter(t.Context())
		if err != nil || change != nil {
			t.Fatal(err, change)
		}
		count, err := counter.Count(t.Context(), engine.CountOptions{})
		if err != nil || count.Solutions.Int64() != want || count.IsConfirmed != isConfirmed || (count.Doubt == "") != isConfirmed {
			t.Errorf("%v, %+v", err, count)
		}
	}
	expect(x.Post(t.Context(), "x[1] != x[2]"), 1, true)
	expect(x.SwitchInstances(t.Context(), explore.FindInstances(x.Model(), "2, i=2"), false), 3, false)
	expect(x.Switch(t.Context(), 0, false), 12, true)
}

func TestAStopDuringTheCheckLosesNothing(t *testing.T) {
	t.Parallel()
	search, err := ask.About(load(t, "array[1..5] of var 1..3: x; constraint forall(i in 1..4)(x[i] != x[i + 1]);")).Solve(ask.SolveOptions{})
	if err != nil {
		t.Fatal(err)
	}
	seen, stops, r := map[string]bool{}, 0, rand.New(rand.NewPCG(1, 5))
	for patience := time.Duration(1); search.Verdict() != engine.AllFound; {
		ctx, stop := context.WithTimeout(t.Context(), time.Duration(r.Int64N(int64(patience))))
		found, err := search.Next(ctx)
		if err != nil && ctx.Err() == nil || search.Confirmation().Mended != nil {
			t.Fatalf("%v, %+v", err, search.Confirmation())
		}
		if stop(); !found {
			stops, patience = stops+1, patience+patience/2+1
			continue
		}
		var values []int64
		for _, v := range search.Problem().Model.Declarations()[0].Vars {
			values = append(values, search.Solver().Value(v))
		}
		if seen[fmt.Sprint(values)] {
			t.Fatalf("%v is given twice", values)
		}
		seen[fmt.Sprint(values)] = true
	}
	if len(seen) != 48 || stops < 5 {
		t.Errorf("%d solutions in %d stops", len(seen), stops)
	}
}

func TestAStopWhileMendingIsNoError(t *testing.T) {
	t.Parallel()
	problem := load(t, capped+"constraint x > 3;\nconstraint x < cap(x);")
	for name, question := range map[string]func(context.Context) (explore.Verdict, ask.Confirmation, error){
		"conflict": func(ctx context.Context) (explore.Verdict, ask.Confirmation, error) {
			answer, err := ask.About(problem).Conflict(ctx, ask.WhyOptions{})
			return answer.Verdict, answer.Confirmation, err
		},
		"repairs": func(ctx context.Context) (explore.Verdict, ask.Confirmation, error) {
			answer, err := ask.About(problem).Repairs(ctx, ask.RepairOptions{Most: 1})
			return answer.Verdict, answer.Confirmation, err
		},
	} {
		verdict := explore.Unknown
		for patience := 50 * time.Millisecond; verdict != explore.Unsatisfiable; patience += patience / 2 {
			ctx, stop := context.WithTimeout(t.Context(), patience)
			found, confirmation, err := question(ctx)
			stop()
			if verdict = found; err != nil || found == explore.Satisfiable && (confirmation.IsConfirmed || len(confirmation.Warnings) > 0) {
				t.Fatalf("%s after %v: verdict %d, %+v, %v", name, patience, found, confirmation, err)
			}
		}
	}
}

func TestEditsAreOfferedWhereTheCompilerLeavesNothingToRepair(t *testing.T) {
	t.Parallel()
	problem := load(t, `array[1..2] of int: hour = [3, 20]; array[1..2] of var 1..24: later;
constraint forall(i in 1..2)(let { 0..24: h = (hour[i] - 9) mod 24 } in later[i] = h);`)
	answer, err := ask.About(problem).Repairs(t.Context(), ask.RepairOptions{Most: 1, MostLikely: 3})
	isPlus := func(m ask.Mistake) bool { return m.Repair.Edit != nil && m.Repair.Edit.To == "+" }
	if err != nil || answer.Verdict != explore.Unsatisfiable || !slices.ContainsFunc(answer.Likely, isPlus) {
		t.Errorf("got %+v; %v", answer, err)
	}
}
