package ask_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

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
